// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * libfrr frees a vty without notice when its client leaves. So a job keeps no pointer to it, and
 * writes through a vty of its own, on a duplicate of the socket.
 */
#include "mrtd/compat.h"

#include "lib/buffer.h"

#include "mrtd/frr/memory.h"
#include "mrtd/show/job.h"

#define MAX_JOBS 32

DEFINE_MTYPE_STATIC(MRTD, JOB, "Running command");
DECLARE_DLIST(job_list, struct job, item);

static struct job_list_head jobs = INIT_DLIST(jobs);

static void job_free(struct job *job)
{
	job_list_del(&jobs, job);
	event_cancel(&job->writer);
	job->type->release(job);
	vty_set_include(job->vty, NULL);
	buffer_reset(job->vty->obuf);
	vty_close(job->vty);
	XFREE(MTYPE_JOB, job);
}

static void write_reply(struct event *event)
{
	struct job *job = EVENT_ARG(event);
	buffer_status_t status = buffer_flush_available(job->vty->obuf, job->vty->wfd);

	if (status == BUFFER_ERROR || (status == BUFFER_EMPTY && job->ended)) {
		job_free(job);
	} else if (status == BUFFER_PENDING) {
		job_flush(job);
	} else if (job->type->resume) {
		job->type->resume(job);
		job_flush(job);
	}
}

void job_flush(struct job *job)
{
	event_add_write(master, write_reply, job, job->vty->wfd, &job->writer);
}

bool job_is_possible(const struct request *request)
{
	return request->vty->type == VTY_SHELL_SERV;
}

/* The filter is that of "COMMAND | include PATTERN". */
static struct vty *take_over(struct vty *client, int descriptor)
{
	struct vty *vty = vty_new();

	vty->type = VTY_SHELL_SERV;
	vty->wfd = descriptor;
	vty->filter = client->filter;
	vty->include = client->include;
	client->filter = false;
	return vty;
}

struct job *job_start(const struct request *request, const struct job_type *type)
{
	struct job *job;
	int descriptor;

	if (!job_is_possible(request)) {
		request_refuse(request, "needsVtysh",
			       "This reply takes too long for a telnet session; use vtysh");
		return NULL;
	}
	if (job_list_count(&jobs) == MAX_JOBS) {
		request_refuse(request, "busy", "%d commands are still replying", MAX_JOBS);
		return NULL;
	}
	descriptor = fcntl(request->vty->wfd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
	if (descriptor < 0) {
		request_refuse(request, "systemError", "Cannot keep the session: %s",
			       safe_strerror(errno));
		return NULL;
	}

	job = XCALLOC(MTYPE_JOB, sizeof(*job));
	job->type = type;
	job->vty = take_over(request->vty, descriptor);
	job_list_add_tail(&jobs, job);
	job_flush(job);
	return job;
}

void job_end(struct job *job, int status)
{
	const uint8_t end_of_reply[] = { 0, 0, 0, status };

	buffer_put(job->vty->obuf, end_of_reply, sizeof(end_of_reply));
	job->ended = true;
	job_flush(job);
}

void jobs_cancel(void)
{
	struct job *job;

	while ((job = job_list_first(&jobs)))
		job_free(job);
}
