// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/feed/lifeline.h"

#include "lib/libfrr.h"

#include "mrtd/feed/wire.h"

/* More than a socket's buffer holds, so that only a babbling peer is left partly unread. */
#define MAX_PACKETS_AT_ONCE 1024
/* A hung process's other threads stay below this much processor time in a tick. */
#define BUSY_CPU_US (LIFELINE_TICK_MS * 1000 / 50)

bool lifeline_address(struct sockaddr_un *address, const char *name)
{
	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	return snprintf(address->sun_path, sizeof(address->sun_path), "%s/%s", frr_runstatedir,
			name) < (int)sizeof(address->sun_path);
}

int lifeline_connect(const char *name, int type)
{
	struct sockaddr_un address;
	int fd;

	if (!lifeline_address(&address, name))
		return -1;
	fd = socket(AF_UNIX, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (fd >= 0 && connect(fd, (struct sockaddr *)&address, sizeof(address)) < 0) {
		close(fd);
		return -1;
	}
	return fd;
}

void lifeline_open(struct lifeline *line, int fd)
{
	struct ucred peer = { 0 };
	socklen_t size = sizeof(peer);

	getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size);
	*line = (struct lifeline){ .fd = fd, .peer = peer.pid };
}

void lifeline_close(struct lifeline *line)
{
	if (line->fd >= 0) {
		/* Closing alone says nothing to the peer if a child process shares the socket. */
		shutdown(line->fd, SHUT_RDWR);
		close(line->fd);
	}
	*line = (struct lifeline){ .fd = -1 };
}

bool lifeline_send(const struct lifeline *line, const void *packet, size_t length)
{
	return send(line->fd, packet, length, MSG_DONTWAIT | MSG_NOSIGNAL) == (ssize_t)length;
}

bool lifeline_receive(struct lifeline *line, lifeline_packet_fn *take, void *context)
{
	uint8_t packet[sizeof(struct wire_order) + 1];

	for (int i = 0; i < MAX_PACKETS_AT_ONCE; i++) {
		ssize_t length = recv(line->fd, packet, sizeof(packet), MSG_DONTWAIT);

		/* The peer closed with packets unread. Its last ones come after this error. */
		if (length < 0 && errno == ECONNRESET)
			continue;
		if (length < 0)
			return errno == EAGAIN || errno == EINTR;
		line->silent_ticks = 0;
		line->idle_ticks = 0;
		line->hung = false;
		if (length == 0 || !take(context, packet, length))
			return false;
	}
	return true;
}

/* A peer in another PID namespace has no clock that we can read, and never seems busy. */
static bool peer_has_worked(struct lifeline *line)
{
	int64_t before = line->peer_cpu_us;
	struct timespec used;
	clockid_t clock;

	if (line->peer == 0 || clock_getcpuclockid(line->peer, &clock) != 0 ||
	    clock_gettime(clock, &used) != 0)
		return false;
	line->peer_cpu_us = (int64_t)used.tv_sec * 1000000 + used.tv_nsec / 1000;
	return line->peer_cpu_us - before >= BUSY_CPU_US;
}

void lifeline_judge(struct lifeline *line, const struct lifeline_hold_time *hold_time)
{
	if (line->hung || line->silent_ticks++ == 0)
		return;
	line->idle_ticks = peer_has_worked(line) ? 0 : line->idle_ticks + 1;
	line->hung = line->idle_ticks >= hold_time->idle || line->silent_ticks > hold_time->busy;
}
