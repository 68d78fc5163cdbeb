// SPDX-License-Identifier: GPL-2.0-or-later
/* A command whose reply goes on over many events, so that the daemon keeps working meanwhile. */
#ifndef MRTD_SHOW_JOB_H
#define MRTD_SHOW_JOB_H

#include "mrtd/show/request.h"

PREDECL_DLIST(job_list);

struct job;

struct job_type {
	/* Optional. Prints a little more, once the client has read all so far. */
	void (*resume)(struct job *job);
	/* Runs once, also if the client leaves. */
	void (*release)(struct job *job);
};

struct job {
	struct job_list_item item;
	const struct job_type *type;
	void *context;	 /* for the command to set */
	struct vty *vty; /* the job's own, to print to */
	struct event *writer;
	bool ended;
};

/* Only vtysh's protocol lets a reply outlast its command; a telnet session cannot wait. */
bool job_is_possible(const struct request *request);
/* Refuses the request and returns NULL, or else the command must return CMD_SUSPEND. */
struct job *job_start(const struct request *request, const struct job_type *type);
/* Sends what was printed outside resume(). */
void job_flush(struct job *job);
void job_end(struct job *job, int status);

void jobs_cancel(void);

#endif
