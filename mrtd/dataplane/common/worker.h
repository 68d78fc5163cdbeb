// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * One system call can walk a whole routing table: a filtered dump, a change of the tunnel device,
 * the first rule. So all of those, and every dump, are jobs for a thread that the loop never
 * awaits.
 */
#ifndef MRTD_DATAPLANE_COMMON_WORKER_H
#define MRTD_DATAPLANE_COMMON_WORKER_H

#include <pthread.h>
#include <stdbool.h>

struct worker {
	bool busy, threaded;
	void (*job)(void), (*done)(void);
	pthread_t thread;
	struct event *ended;
};

/* The job may not log or cancel events. The event loop calls `done` after it. */
void worker_start(struct worker *worker, void (*job)(void), void (*done)(void));
/* If there is a job, waits for it and calls `done`. */
void worker_wait(struct worker *worker);
/* The same, but gives up after this long. */
void worker_wait_for(struct worker *worker, long milliseconds);
/* A thread that holds mrtd's capabilities for good and takes no signal. Returns a negative errno.
 */
int worker_spawn(pthread_t *thread, void *(*run)(void *), void *argument);

#endif
