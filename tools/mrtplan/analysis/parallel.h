// SPDX-License-Identifier: GPL-2.0-or-later
/* Spreads numbered jobs over the cores, and shows their progress on a terminal. */
#ifndef MRTPLAN_ANALYSIS_PARALLEL_H
#define MRTPLAN_ANALYSIS_PARALLEL_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* The option --jobs. */
extern const GOptionEntry parallel_options[];

struct jobs;

/* Runs `work` once on each thread, and waits. It takes jobs until none is left. */
void parallel_run(uint32_t count, void (*work)(struct jobs *jobs, void *context), void *context);
bool jobs_take(struct jobs *jobs, uint32_t *job);
/* For long jobs, which the threads take in step: how much of this one is done, from 0 to 1. */
void jobs_note_progress(struct jobs *jobs, uint32_t job, double share);
uint32_t parallel_threads(void);

/* Names what the next `runs` calls of parallel_run() do together. */
void progress_begin(unsigned int runs, const char *format, ...) G_GNUC_PRINTF(2, 3);
void progress_end(void);

#endif
