// SPDX-License-Identifier: GPL-2.0-or-later
/* show mrt: am I protected? */
#include "mrtd/compat.h"

#include "mrtd/core/repair.h"
#include "mrtd/clock.h"
#include "mrtd/show/coverage.h"
#include "mrtd/show/request.h"
#include "mrtd/show/show.h"
#include "mrtd/show/summary.h"
#include "mrtd/show/warnings.h"

static size_t count_active_repairs(const struct area *area)
{
	const struct repair *repair;
	size_t count = 0;

	FOR_EACH_REPAIR (area, repair)
		count += repair_is_on(repair);
	return count;
}

static const struct {
	const char *code, *text;
} waits[] = {
	[WAIT_CONFIGURATION] = { "configuration", "a change of configuration to take effect" },
	[WAIT_ZEBRA] = { "zebra", "zebra" },
	[WAIT_LIMIT] = { "limit", "the routes to fall below their limit" },
	[WAIT_DATAPLANE] = { "dataPlane", "the tunnel and rules to be set up" },
	[WAIT_DATABASE] = { "database", "the IGP's database" },
	[WAIT_REPAIR] = { "repair", "a repair to end" },
	[WAIT_SPF] = { "spf", "the IGP's SPF" },
	[WAIT_SWAP] = { "trees", "the next computation of the trees" },
	[WAIT_ADVERT] = { "advert", "the IGP to flood this router's advert" },
	[WAIT_AGREEMENT] = { "agreement", "other routers to advertise the same trees" },
	[WAIT_CONVERGENCE] = { "convergence", "other routers to converge after a flap" },
	[WAIT_INSTALLATION] = { "installation", "routes to be installed and read back" },
	[WAIT_PROBES] = { "probes", "probes to come back" },
};

void summary_describe_router(struct json_object *json)
{
	enum wait wait = status_wait(router_core());

	if (wait == WAIT_NONE && router_dataplane()->is_writing())
		wait = WAIT_INSTALLATION;
	put_flag(json, "enabled", router_core()->settings.enabled);
	put_flag(json, "settled", wait == WAIT_NONE);
	put_text(json, "waitingFor", waits[wait].code);
	put_text(json, "waitingForText", waits[wait].text);
	put_text(json, "policy",
		 router_core()->settings.policy == POLICY_MRT_ONLY ? "mrtOnly" : "shortcutsFirst");
	put_number(json, "activeRepairs", router_core()->repairs_on);
}

static void append_warning(void *array, const struct warning *warning)
{
	struct json_object *json = append_object(array);

	put_text(json, "code", warning->code);
	put_text(json, "message", warning->message);
	put_text(json, "cure", warning->cure);
}

void summary_describe_warnings(struct json_object *array)
{
	warnings_report(append_warning, array);
}

static size_t count_routers(const struct topology *topology)
{
	size_t count = 0;

	for (uint32_t i = 0; i < topology->node_count; i++)
		count += !topology->nodes[i].key.pseudonode;
	return count;
}

static void describe_island(struct json_object *json, const struct area *area)
{
	const struct trees *trees = area->trees;

	put_flag(json, "member", trees);
	put_number(json, "islandSize", trees ? mrt_island_size(trees->workspace) : 0);
	put_number(json, "areaSize", area->snapshot ? count_routers(area->snapshot->topology) : 0);
	if (trees) {
		put_node(json, "root", trees->snapshot->topology, mrt_root(trees->workspace));
		put_digest(json, "digest", area->installed_digest);
	}
	put_number(json, "disagreeingRouters", area->disagreeing);
}

void summary_describe_area(struct json_object *json, const struct area *area)
{
	int64_t swap_at = area_swap_time(area);

	put_node_by_key(json, "routerId", &area->key, &area->self);
	describe_island(json, area);
	put_address(json, "redAddress", &area->advert.address[COLOUR_RED]);
	put_address(json, "blueAddress", &area->advert.address[COLOUR_BLUE]);
	put_number(json, "activeRepairs", count_active_repairs(area));

	put_number(json, "convergenceTimeMs", area->wait_ms);
	put_flag(json, "treesCurrent", area->trees && !area->outdated_since);
	put_flag(json, "awaitingSpf", area->awaiting_spf);
	if (swap_at != TIME_NEVER && !area->awaiting_spf)
		put_number(json, "nextComputationInMs", MAX(swap_at - clock_ms(), 0));
	put_time(json, "lastSpf", area->spf_at);
	put_time(json, "lastComputation", area->computed_at);
	put_number(json, "computations", area->computations);
	if (area->computations)
		put_number(json, "computationTimeUs", area->computation_us);
}

static void describe_area(struct json_object *json, const struct area *area)
{
	summary_describe_area(json, area);
	coverage_describe(put_object(json, "coverage"), area, AF_UNSPEC);
}

static void print_coverage(struct vty *vty, struct json_object *coverage)
{
	long long total = number_of(coverage, "totalRoutes");
	long long protected = number_of(coverage, "protectedRoutes");
	/* Rounded down, so that 100 % means all. */
	long long per_mille = total ? protected * 1000 / total : 0;

	print_title(vty, "Protected routes");
	if (!total) {
		vty_out(vty, "no route to protect\n");
		return;
	}
	vty_out(vty, "%lld of %lld (%lld.%lld%%): %s node, %s link, %s none\n", protected, total,
		per_mille / 10, per_mille % 10, text_of(coverage, "nodeProtectedRoutes"),
		text_of(coverage, "linkProtectedRoutes"), text_of(coverage, "unprotectedRoutes"));
}

static void print_trees(struct vty *vty, struct json_object *area)
{
	char text[TEXT_SIZE];

	print_title(vty, "Trees");
	if (flag_of(area, "treesCurrent"))
		vty_out(vty, "current");
	else
		vty_out(vty, "%s", flag_of(area, "member") ? "outdated" : "none");
	if (flag_of(area, "awaitingSpf"))
		vty_out(vty, ", waiting for the IGP's SPF");
	if (number_of(area, "nextComputationInMs"))
		vty_out(vty, ", next in %s",
			styled(area, "nextComputationInMs", AS_MILLISECONDS, text));
	if (number_of(area, "disagreeingRouters"))
		vty_out(vty, ", other digest on %s of the island's routers",
			text_of(area, "disagreeingRouters"));
	else if (flag_of(area, "treesCurrent"))
		vty_out(vty, ", agreed by the island");
	vty_out(vty, "\n");
}

static void print_area(struct vty *vty, struct json_object *area)
{
	static const struct field lines[] = {
		{ "Digest", "digest" },
		{ "GADAG root", "root", AS_NODE },
		{ "This router", "routerId", AS_NODE },
		{ "Red address", "redAddress" },
		{ "Blue address", "blueAddress" },
		{ "Convergence time", "convergenceTimeMs", AS_MILLISECONDS },
		{ "Last SPF", "lastSpf", AS_TIME },
		{ "Last computation", "lastComputation", AS_TIME },
		{ "Computed in", "computationTimeUs", AS_MICROSECONDS },
		{ NULL },
	};

	print_coverage(vty, member_of(area, "coverage"));
	print_title(vty, "Island");
	if (flag_of(area, "member"))
		vty_out(vty, "%s of the area's %s routers\n", text_of(area, "islandSize"),
			text_of(area, "areaSize"));
	else
		vty_out(vty, "this router is in none\n");
	print_trees(vty, area);
	print_form(vty, area, lines);
}

static void print_summary(struct vty *vty, struct json_object *json)
{
	struct json_object *warnings = member_of(json, "warnings");
	long long active = number_of(json, "activeRepairs");

	if (!flag_of(json, "enabled")) {
		vty_out(vty, "MRT fast reroute is disabled; \"mrt enable\" starts it.\n");
		return;
	}
	if (active)
		vty_out(vty, "MRT fast reroute is enabled, with %lld %s on.\n\n", active,
			active == 1 ? "repair" : "repairs");
	else if (flag_of(json, "settled"))
		vty_out(vty, "MRT fast reroute is enabled and settled.\n\n");
	else
		vty_out(vty, "MRT fast reroute is enabled and not settled: it waits for %s.\n\n",
			text_of(json, "waitingForText"));
	print_areas(vty, json, print_area);

	for (size_t i = 0; i < length_of(warnings); i++) {
		struct json_object *warning = item_of(warnings, i);

		vty_out(vty, "\nWarning (%s): %s\n", text_of(warning, "code"),
			text_of(warning, "message"));
		if (member_of(warning, "cure"))
			vty_out(vty, "  Cure: %s\n", text_of(warning, "cure"));
	}
}

DEFUN(show_mrt, show_mrt_cmd,
      "show mrt " SCOPE_SYNTAX " [json]",
      SHOW_STR
      MRT_STR
      SCOPE_HELP
      JSON_STR)
{
	struct request request;
	struct json_object *json;

	if (!request_open(&request, vty, argc, argv))
		return COMMAND_FAILED;
	json = json_object_new_object();
	summary_describe_router(json);
	coverage_describe(put_object(json, "coverage"), NULL, AF_UNSPEC);
	summary_describe_warnings(put_array(json, "warnings"));
	put_areas(json, &request, describe_area);
	return request_reply(&request, json, print_summary);
}

void summary_commands_init(void)
{
	install_element(VIEW_NODE, &show_mrt_cmd);
}
