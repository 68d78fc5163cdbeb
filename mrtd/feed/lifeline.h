// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The direct connection between mrtd and a module, and each end's judgement of the other. It avoids
 * zebra, where a heartbeat could wait behind a million routes.
 */
#ifndef MRTD_FEED_LIFELINE_H
#define MRTD_FEED_LIFELINE_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>
#include <sys/un.h>

#define LIFELINE_TICK_MS 250
#define LIFELINE_TICKS(seconds) ((seconds)*1000 / LIFELINE_TICK_MS)

/* How long a peer may be silent, in our own ticks: time that we spend busy does not count. */
struct lifeline_hold_time {
	unsigned int idle; /* while it uses no processor time */
	unsigned int busy;
};

struct lifeline {
	int fd; /* -1 when closed */
	pid_t peer;
	int64_t peer_cpu_us;
	unsigned int silent_ticks;
	unsigned int idle_ticks;
	bool hung;
};

/* Returns false if the packet is unacceptable. */
typedef bool lifeline_packet_fn(void *context, const void *packet, size_t length);

/* The address of a socket in FRR's state folder. Returns false if the path is too long. */
bool lifeline_address(struct sockaddr_un *address, const char *name);
/* Returns a socket that never blocks, or -1. */
int lifeline_connect(const char *name, int type);

void lifeline_open(struct lifeline *line, int fd);
void lifeline_close(struct lifeline *line);

/* Returns false if the peer has no room for the packet, or is gone. */
bool lifeline_send(const struct lifeline *line, const void *packet, size_t length);
/* Passes on the waiting packets. Returns false once the peer is gone or a packet is refused. */
bool lifeline_receive(struct lifeline *line, lifeline_packet_fn *take, void *context);
/* Updates `hung`. Call it once a tick, after lifeline_receive(). */
void lifeline_judge(struct lifeline *line, const struct lifeline_hold_time *hold_time);

#endif
