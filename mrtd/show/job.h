// SPDX-License-Identifier: GPL-2.0-or-later
/* A long command replies from a thread of its own, which never reads the live state. */
#ifndef MRTD_SHOW_JOB_H
#define MRTD_SHOW_JOB_H

#include "mrtd/show/request.h"

struct job;

/* Returns the command's status. The request's arguments are gone, and its areas are copies. */
typedef int job_fn(struct job *job, const struct request *request, void *context);

/*
 * Copies the context. The command must return the result, which is CMD_SUSPEND if the job runs on.
 * Only vtysh's protocol lets a reply outlast its command: for telnet the job is run at once if it
 * `may_block` the main loop, and refused if not.
 */
int job_start(const struct request *request, bool may_block, job_fn *run, const void *context,
	      size_t size);
/* As show_areas(), for descriptions that grow with the area and read nothing else. */
int job_show_areas(struct vty *vty, int argc, struct cmd_token *argv[], describe_area_fn *describe,
		   print_fn *print);
void jobs_cancel(void);

/* The rest is for a running job. Its areas have no trees before this, which may refuse. */
bool job_compute_trees(struct job *job);
/* Has the main loop call a function, unless the client has left. */
void job_call(struct job *job, void (*function)(void *argument), void *argument);
/* Sends what has been printed. Returns false once the client has left. */
bool job_flush(struct job *job);

#endif
