// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/privs.h"

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/worker.h"

int worker_spawn(pthread_t *thread, void *(*run)(void *), void *argument)
{
	sigset_t all, previous;
	int error = 0;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &previous);
	frr_with_privs (thread_privileges) {
		error = pthread_create(thread, NULL, run, argument);
	}
	pthread_sigmask(SIG_SETMASK, &previous, NULL);
	return -error;
}

static void end_job(struct event *event)
{
	worker_wait(EVENT_ARG(event));
}

static void *run_job(void *argument)
{
	struct worker *worker = argument;

	worker->job();
	event_add_event(backend.loop, end_job, worker, 0, &worker->ended);
	return NULL;
}

void worker_start(struct worker *worker, void (*job)(void), void (*done)(void))
{
	*worker = (struct worker){ .busy = true, .job = job, .done = done };
	worker->threaded = worker_spawn(&worker->thread, run_job, worker) == 0;
	if (!worker->threaded)
		run_job(worker);
}

void worker_wait_for(struct worker *worker, long milliseconds)
{
	struct timeval end;

	gettimeofday(&end, NULL);
	timeradd(&end, (&(struct timeval){ .tv_usec = milliseconds * 1000 }), &end);
	if (worker->busy && worker->threaded &&
	    pthread_timedjoin_np(worker->thread, NULL,
				 &(struct timespec){ end.tv_sec, end.tv_usec * 1000 }) != 0)
		return;
	worker->threaded = false;
	worker_wait(worker);
}

void worker_wait(struct worker *worker)
{
	if (!worker->busy)
		return;
	if (worker->threaded)
		pthread_join(worker->thread, NULL);
	event_cancel(&worker->ended);
	worker->busy = false;
	worker->done();
}
