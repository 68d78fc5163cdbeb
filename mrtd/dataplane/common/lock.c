// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <sys/un.h>

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/lock.h"

/* An abstract socket belongs to its network namespace, and vanishes with its process. */
static const struct sockaddr_un lock_address = { AF_UNIX, "\0mrtd" };
static int lock = -1;
static struct event *acceptor;

/* Any user can take the name, so only a holder like ourselves counts. */
static bool is_held_by_mrtd(int probe)
{
	struct ucred holder;
	socklen_t size = sizeof(holder);

	if (connect(probe, (const struct sockaddr *)&lock_address, sizeof(lock_address)) < 0)
		return false;
	return getsockopt(probe, SOL_SOCKET, SO_PEERCRED, &holder, &size) == 0 &&
	       (holder.uid == 0 || holder.uid == geteuid());
}

/* Callers only want our credentials, but would fill the backlog. */
static void turn_caller_away(struct event *event)
{
	int caller = accept(lock, NULL, NULL);

	if (caller >= 0)
		close(caller);
	event_add_read(backend.loop, turn_caller_away, NULL, lock, &acceptor);
}

bool lock_acquire(void)
{
	if (lock >= 0)
		return true;
	lock = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (lock < 0)
		return warn_unless_done(-errno, "open a socket");
	if (bind(lock, (const struct sockaddr *)&lock_address, sizeof(lock_address)) == 0) {
		listen(lock, SOMAXCONN);
		turn_caller_away(NULL);
	} else if (is_held_by_mrtd(lock)) {
		lock_release();
		warn_add("anotherMrtd", "Run one mrtd in each network namespace.",
			 "Another mrtd programs this network namespace.");
	}
	return lock >= 0;
}

void lock_release(void)
{
	event_cancel(&acceptor);
	if (lock >= 0)
		close(lock);
	lock = -1;
}
