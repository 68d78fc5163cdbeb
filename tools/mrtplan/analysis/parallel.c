// SPDX-License-Identifier: GPL-2.0-or-later
/* Spreads numbered jobs over the cores. */
#include "tools/mrtplan/analysis/parallel.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#define MOST_THREADS 256
#define PROGRESS_INTERVAL_US 100000
#define ERASE_LINE "\r\033[K"

struct jobs {
	atomic_uint next;
	uint32_t count;
	uint32_t threads;
	void (*work)(struct jobs *jobs, void *context);
	void *context;
	GThread *caller; /* the only thread that prints */
};

static struct {
	char task[80];
	unsigned int runs, finished_runs;
	gint64 due;
	bool on_terminal;
} progress;

static gint wanted_threads;

const GOptionEntry parallel_options[] = {
	{ "jobs", 0, 0, G_OPTION_ARG_INT, &wanted_threads,
	  "Threads to use (default: one for each core)", "N" },
	G_OPTION_ENTRY_NULL,
};

void progress_begin(unsigned int runs, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_vsnprintf(progress.task, sizeof(progress.task), format, arguments);
	va_end(arguments);
	progress.runs = runs;
	progress.finished_runs = 0;
	progress.due = 0;
	progress.on_terminal = isatty(STDERR_FILENO);
}

void progress_end(void)
{
	if (progress.on_terminal)
		fputs(ERASE_LINE, stderr);
	progress.on_terminal = false;
}

static void show_progress(double share_of_run)
{
	gint64 now = g_get_monotonic_time();

	if (now < progress.due)
		return;
	progress.due = now + PROGRESS_INTERVAL_US;
	fprintf(stderr, ERASE_LINE "%s: %.0f %%", progress.task,
		100 * (progress.finished_runs + share_of_run) / progress.runs);
}

void jobs_note_progress(struct jobs *jobs, uint32_t job, double share)
{
	uint32_t finished = job - job % jobs->threads;

	if (progress.on_terminal && g_thread_self() == jobs->caller)
		show_progress((finished + share * MIN(jobs->threads, jobs->count - finished)) /
			      jobs->count);
}

bool jobs_take(struct jobs *jobs, uint32_t *job)
{
	*job = atomic_fetch_add(&jobs->next, 1);
	if (*job >= jobs->count)
		return false;
	jobs_note_progress(jobs, *job, 0);
	return true;
}

/* g_get_num_processors() would count cores that this process may not use. */
uint32_t parallel_threads(void)
{
	cpu_set_t cores;

	if (wanted_threads > 0)
		return (uint32_t)MIN(wanted_threads, MOST_THREADS);
	if (sched_getaffinity(0, sizeof(cores), &cores))
		return g_get_num_processors();
	return (uint32_t)CPU_COUNT(&cores);
}

static gpointer run_thread(gpointer context)
{
	struct jobs *jobs = context;

	jobs->work(jobs, jobs->context);
	return NULL;
}

void parallel_run(uint32_t count, void (*work)(struct jobs *jobs, void *context), void *context)
{
	uint32_t wanted = MIN(MIN(parallel_threads(), count), MOST_THREADS), started = 0;
	struct jobs jobs = { 0, count, wanted, work, context, g_thread_self() };
	GThread *threads[MOST_THREADS];

	while (started + 1 < wanted &&
	       (threads[started] = g_thread_try_new("mrtplan", run_thread, &jobs, NULL)))
		started++;
	run_thread(&jobs);
	while (started)
		g_thread_join(threads[--started]);
	progress.finished_runs++;
}
