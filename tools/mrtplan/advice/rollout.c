// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtplan rollout: the order in which to give routers mrtd, and the coverage after each wave. */
#include <inttypes.h>

#include "tools/mrtplan/advice/advice.h"
#include "tools/mrtplan/advice/order.h"
#include "tools/mrtplan/analysis/evaluate.h"
#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/command.h"
#include "tools/mrtplan/deployment.h"
#include "tools/mrtplan/json_output.h"
#include "tools/mrtplan/prose.h"

#define LISTED_ROUTERS 8

static gboolean as_json;
static gint most_waves = 10;

static const GOptionEntry options[] = {
	{ "waves", 0, 0, G_OPTION_ARG_INT, &most_waves,
	  "Deploy in N waves of equal size; 0 for a router at a time (default: 10)", "N" },
	{ "json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Write JSON, with every router", NULL },
	G_OPTION_ENTRY_NULL,
};

struct wave {
	const uint32_t *routers;
	uint32_t count;
	uint32_t members; /* once it is done */
	struct score score;
};

/* The first wave is the start, and adds no router. */
struct schedule {
	struct network *network;
	struct wave *waves;
	uint32_t wave_count;
};

static uint32_t count_nodes(const struct network *network, bool (*test)(const struct node *node))
{
	uint32_t count = 0;

	for (uint32_t index = 0; index < network->nodes->len; index++)
		count += test(network_node(network, index));
	return count;
}

static bool deploy(struct schedule *schedule, const GArray *order, GError **error)
{
	const uint32_t *routers = (const void *)order->data;
	uint32_t steps = most_waves ? MIN((uint32_t)most_waves, order->len) : order->len, done = 0;

	schedule->wave_count = steps + 1;
	schedule->waves = g_new0(struct wave, schedule->wave_count);
	for (uint32_t step = 0; step <= steps; step++) {
		struct wave *wave = &schedule->waves[step];

		wave->routers = routers + done;
		for (; (uint64_t)done * steps < (uint64_t)step * order->len; done++, wave->count++)
			network_node(schedule->network, routers[done])->runs_mrt = true;
		wave->members = count_nodes(schedule->network, node_is_member);
		if (!score_count(schedule->network, &wave->score, error))
			return false;
	}
	return true;
}

static void print_text(const struct schedule *schedule)
{
	const struct score *start = &schedule->waves->score;
	struct sheet *sheet = sheet_new("rrrrl", "Wave|With mrtd|Protected|%|Add");

	for (uint32_t step = !schedule->waves->members; step < schedule->wave_count; step++) {
		const struct wave *wave = &schedule->waves[step];
		g_autofree char *names =
			names_join(schedule->network, wave->routers, wave->count, LISTED_ROUTERS);

		sheet_add(sheet, "%u", step);
		sheet_add(sheet, "%u", wave->members);
		sheet_add(sheet, "%" PRIu64, wave->score.protected);
		sheet_add_percent(sheet,
				  mean_of(100.0 * (double)wave->score.protected, start->scenarios));
		sheet_add(sheet, "%s", step ? names : "(those that run it now)");
	}
	advice_print_title("Roll-out", schedule->network);
	page_say(&text_page,
		 "What mrtd protects after each wave, of all %" PRIu64 " scenarios; %" PRIu64
		 " are protectable.",
		 start->scenarios, start->protectable);
	page_show(&text_page, sheet);
}

static void print_json(const struct schedule *schedule)
{
	struct json_object *document = json_new_document(), *list;
	const struct wave *start = schedule->waves;

	json_add_count(document, "scenarios", start->score.scenarios);
	json_add_count(document, "protectable", start->score.protectable);
	json_add_count(document, "mrtRouters", start->members);
	json_add_count(document, "protected", start->score.protected);
	list = json_add_array(document, "waves");
	for (const struct wave *wave = start + 1; wave < start + schedule->wave_count; wave++) {
		struct json_object *object = json_add_object(list, NULL);
		struct json_object *names = json_add_array(object, "add");

		for (uint32_t at = 0; at < wave->count; at++)
			json_add_text(names, NULL,
				      network_name(schedule->network, wave->routers[at]));
		json_add_count(object, "mrtRouters", wave->members);
		json_add_count(object, "protected", wave->score.protected);
	}
	json_print(document);
}

static bool rollout(struct network *network, G_GNUC_UNUSED char **operands, GError **error)
{
	struct schedule schedule = { .network = network };
	g_autoptr(GArray) order = NULL;
	struct atlas *atlas;
	bool done;

	if (most_waves < 0)
		return fail_usage(error, "--waves takes 0 or more");
	/* A file that does not say who runs MRT has everyone run it. */
	if (!count_nodes(network, node_awaits_mrt))
		for (uint32_t index = 0; index < network->nodes->len; index++)
			network_node(network, index)->runs_mrt = false;
	atlas = atlas_new(network, error);
	if (!atlas)
		return false;
	order = order_find(atlas);
	atlas_free(atlas);
	done = deploy(&schedule, order, error);
	if (done)
		(as_json ? print_json : print_text)(&schedule);
	g_free(schedule.waves);
	return done;
}

const struct command rollout_command = {
	.name = "rollout",
	.summary = "Order the routers so that deploying mrtd gives the most coverage soonest",
	.options = options,
	.shared_options = { deployment_options, parallel_options },
	.run = rollout,
};
