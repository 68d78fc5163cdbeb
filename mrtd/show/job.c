// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * libfrr frees a vty without notice when its client leaves. So a job keeps no pointer to it, and
 * writes through a vty of its own, on a duplicate of the socket. Its thread must not log.
 */
#include "mrtd/compat.h"

#include <poll.h>
#include <semaphore.h>

#include "lib/buffer.h"
#include "lib/network.h"

#include "mrtd/frr/memory.h"
#include "mrtd/show/job.h"

#define MAX_JOBS 32

DEFINE_MTYPE_STATIC(MRTD, JOB, "Running command");

/* A workspace serves one thread, so a job computes the installed trees again. */
struct area_copy {
	struct area area;
	struct snapshot *installed;
};

static struct job {
	struct request request;
	TAILQ_HEAD(, area) areas;
	job_fn *run; /* NULL while the job is free */
	void *context;

	bool threaded;
	pthread_t thread;
	atomic_bool abandoned; /* by the client, or by the daemon */
	struct event *pending;
	void (*called)(void *argument);
	void *argument;
	sem_t returned;
} jobs[MAX_JOBS];

static void copy_areas(struct job *job)
{
	TAILQ_INIT(&job->areas);
	for (const struct area *area = job->request.areas; area; area = TAILQ_NEXT(area, link)) {
		struct area_copy *copy = XMALLOC(MTYPE_TMP, sizeof(*copy));

		copy->area = *area;
		copy->area.trees = NULL;
		copy->area.snapshot = area->snapshot ? snapshot_retain(area->snapshot) : NULL;
		copy->installed = area->trees ? snapshot_retain(area->trees->snapshot) : NULL;
		TAILQ_INSERT_TAIL(&job->areas, &copy->area, link);
	}
	job->request.areas = TAILQ_FIRST(&job->areas);
}

bool job_compute_trees(struct job *job)
{
	struct area *area;

	FOR_EACH_AREA (job, area) {
		struct snapshot *installed = ((struct area_copy *)area)->installed;

		if (installed && scope_holds(&job->request.scope, &area->key) &&
		    trees_compute(installed, &area->trees) != MRT_OK)
			return !request_refuse(&job->request, "systemError", "Out of memory");
	}
	return true;
}

static void job_free(struct job *job)
{
	struct area *area;

	if (job->threaded) {
		event_cancel(&job->pending);
		vty_set_include(job->request.vty, NULL);
		vty_close(job->request.vty);
	}
	while ((area = TAILQ_FIRST(&job->areas))) {
		TAILQ_REMOVE(&job->areas, area, link);
		snapshot_release(((struct area_copy *)area)->installed);
		snapshot_release(area->snapshot);
		trees_free(area->trees);
		XFREE(MTYPE_TMP, area);
	}
	XFREE(MTYPE_JOB, job->context);
	job->run = NULL;
}

static void send_all(struct job *job, const char *bytes, size_t length)
{
	struct pollfd client = { job->request.vty->wfd, POLLOUT };

	while (length && !job->abandoned && poll(&client, 1, -1)) {
		ssize_t sent = send(client.fd, bytes, length, MSG_NOSIGNAL);

		if (sent < 0 && !ERRNO_IO_RETRY(errno))
			job->abandoned = true;
		bytes += MAX(sent, 0);
		length -= MAX(sent, 0);
	}
}

bool job_flush(struct job *job)
{
	if (job->threaded) {
		char *text = buffer_getstr(job->request.vty->obuf);

		buffer_reset(job->request.vty->obuf);
		send_all(job, text, strlen(text));
		XFREE(MTYPE_TMP, text);
	}
	return !job->abandoned;
}

static void call(struct event *event)
{
	struct job *job = EVENT_ARG(event);

	job->called(job->argument);
	sem_post(&job->returned);
}

void job_call(struct job *job, void (*function)(void *argument), void *argument)
{
	job->called = function;
	job->argument = argument;
	if (!job->threaded) {
		function(argument);
	} else if (!job->abandoned) {
		event_add_event(master, call, job, 0, &job->pending);
		sem_wait(&job->returned);
	}
}

static void reap(struct event *event)
{
	struct job *job = EVENT_ARG(event);

	pthread_join(job->thread, NULL);
	job_free(job);
}

static void *work(void *argument)
{
	struct job *job = argument;
	const char end_of_reply[] = { 0, 0, 0, (char)job->run(job, &job->request, job->context) };

	job_flush(job);
	send_all(job, end_of_reply, sizeof(end_of_reply));
	event_add_event(master, reap, job, 0, &job->pending);
	return NULL;
}

/* Returns an errno. The filter is that of "| include"; signals are left to the main loop. */
static int start_thread(struct job *job, struct vty *client)
{
	struct vty *vty = job->request.vty = vty_new();
	sigset_t all, previous;
	int error;

	vty->type = VTY_SHELL_SERV;
	vty->filter = client->filter;
	vty->include = client->include;
	client->filter = false;
	vty->wfd = fcntl(client->wfd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
	if (vty->wfd < 0)
		return errno;
	sem_init(&job->returned, 0, 0);
	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &previous);
	error = pthread_create(&job->thread, NULL, work, job);
	pthread_sigmask(SIG_SETMASK, &previous, NULL);
	return error;
}

int job_start(const struct request *request, bool may_block, job_fn *run, const void *context,
	      size_t size)
{
	const bool threaded = request->vty->type == VTY_SHELL_SERV;
	struct job *job = jobs;
	int status, error;

	if (!threaded && !may_block)
		return request_refuse(request, "needsVtysh",
				      "This reply takes too long for a telnet session; use vtysh");
	while (job->run)
		if (++job == jobs + MAX_JOBS)
			return request_refuse(request, "busy", "%d commands are still replying",
					      MAX_JOBS);
	*job = (struct job){ .request = *request, .run = run, .threaded = threaded };
	job->context = size ? memcpy(XMALLOC(MTYPE_JOB, size), context, size) : NULL;
	copy_areas(job);

	error = threaded ? start_thread(job, request->vty) : 0;
	if (threaded && !error)
		return CMD_SUSPEND;
	status = error ? request_refuse(request, "systemError", "Cannot keep the session: %s",
					safe_strerror(error))
		       : run(job, &job->request, job->context);
	job_free(job);
	return status;
}

struct view {
	describe_area_fn *describe;
	print_fn *print;
};

static int show_copies(struct job *job, const struct request *request, void *context)
{
	const struct view *view = context;

	return job_compute_trees(job) ? reply_areas(request, view->describe, view->print)
				      : COMMAND_FAILED;
}

int job_show_areas(struct vty *vty, int argc, struct cmd_token *argv[], describe_area_fn *describe,
		   print_fn *print)
{
	const struct view view = { describe, print };
	struct request request;

	if (!request_open(&request, vty, argc, argv))
		return COMMAND_FAILED;
	return job_start(&request, true, show_copies, &view, sizeof(view));
}

void jobs_cancel(void)
{
	for (struct job *job = jobs; job < jobs + MAX_JOBS; job++) {
		if (!job->run)
			continue;
		job->abandoned = true;
		shutdown(job->request.vty->wfd, SHUT_RDWR);
		sem_post(&job->returned);
		pthread_join(job->thread, NULL);
		job_free(job);
	}
}
