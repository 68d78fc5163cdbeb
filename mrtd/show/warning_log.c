// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/frr/log.h"
#include "mrtd/show/warnings.h"

#define INTERVAL_MS 3000
/* Those beyond are in "show mrt" alone. */
#define MAX_WARNINGS 64

struct sightings {
	size_t count;
	struct {
		uint64_t hash;
		bool logged;
	} warnings[MAX_WARNINGS];
};

static struct sightings previous;
static struct event *timer;

static void note(void *context, const struct warning *warning)
{
	uint64_t hash = stable_hash(0, warning->message, strlen(warning->message));
	struct sightings *current = context;
	size_t i = 0;

	if (current->count == MAX_WARNINGS)
		return;
	while (i < previous.count && previous.warnings[i].hash != hash)
		i++;
	if (i < previous.count && !previous.warnings[i].logged)
		flog_warn(EC_MRT_WARNING, "%s %s", warning->message, warning->cure);
	current->warnings[current->count].hash = hash;
	current->warnings[current->count++].logged = i < previous.count;
}

static void check(struct event *event)
{
	struct sightings current = { 0 };

	warnings_report(note, &current);
	previous = current;
	warning_log_init();
}

void warning_log_init(void)
{
	event_add_timer_msec(master, check, NULL, INTERVAL_MS, &timer);
}

void warning_log_finish(void)
{
	event_cancel(&timer);
}
