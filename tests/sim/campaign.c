// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/campaign.h"

struct work {
	const struct recipe *recipe;
	uint64_t events;
	struct campaign *campaign;
	int taken;
};

static _Thread_local uint32_t current = NONE;

uint32_t campaign_current_scenario(void)
{
	return current;
}

char *campaign_scenario(const struct recipe *recipe, uint64_t events, uint32_t number)
{
	uint64_t left = events - (uint64_t)number * EVENTS_PER_SCENARIO;

	return generate(recipe, number, MIN(left, EVENTS_PER_SCENARIO));
}

static void *play_scenarios(void *argument)
{
	struct work *work = argument;

	while ((current = g_atomic_int_add(&work->taken, 1)) < work->campaign->scenario_count) {
		char *text = campaign_scenario(work->recipe, work->events, current), *fault;
		struct scenario *scenario = scenario_parse(text, &fault);

		if (!scenario)
			g_error("a made-up scenario is faulty: %s", fault);
		work->campaign->results[current] = play(scenario, NULL);
		scenario_free(scenario);
		g_free(text);
	}
	current = NONE;
	return NULL;
}

struct campaign campaign_run(const struct recipe *recipe, uint64_t events, uint32_t threads)
{
	struct campaign campaign = {
		.scenario_count = (events + EVENTS_PER_SCENARIO - 1) / EVENTS_PER_SCENARIO,
	};
	struct work work = { recipe, events, &campaign, 0 };
	GThread **helpers = g_new(GThread *, threads);

	campaign.results = g_new0(struct result, campaign.scenario_count);
	for (uint32_t i = 1; i < threads; i++)
		helpers[i] = g_thread_new("sim", play_scenarios, &work);
	play_scenarios(&work);
	for (uint32_t i = 1; i < threads; i++)
		g_thread_join(helpers[i]);
	g_free(helpers);

	for (uint32_t i = 0; i < campaign.scenario_count; i++) {
		const struct result *result = &campaign.results[i];

		campaign.total.events += result->events;
		campaign.total.digest = stable_hash_number(campaign.total.digest, result->digest);
		for (int count = 0; count < COUNT_KINDS; count++)
			campaign.total.counts[count] += result->counts[count];
	}
	return campaign;
}
