// SPDX-License-Identifier: GPL-2.0-or-later
/* show mrt island and show mrt topology: who is in the area, and do they all agree? */
#include "mrtd/compat.h"

#include "mrtd/show/job.h"
#include "mrtd/show/show.h"
#include "mrtd/topology/export.h"

/* The router's index in the installed trees, or TOPOLOGY_NONE if it is outside their island. */
static uint32_t place_in_island(const struct area *area, const struct node_key *key)
{
	uint32_t node;

	if (!area->trees)
		return TOPOLOGY_NONE;
	node = topology_find_node(area->trees->snapshot->topology, key);
	return mrt_in_island(area->trees->workspace, node) ? node : TOPOLOGY_NONE;
}

static const char *why_outside(const struct area *area, uint32_t index)
{
	const struct topology_node *node = &area->snapshot->topology->nodes[index];

	if (area->snapshot->membership[index] != MEMBERSHIP_OK)
		return membership_describe(area->snapshot->membership[index]);
	if (node->drained || node->no_transit)
		return "is drained";
	if (area->outdated_since)
		return "may join at the next computation";
	return area->trees ? "has no eligible link to the island"
			   : "is in no island with this router";
}

static void describe_router(struct json_object *json, const struct area *area, uint32_t index)
{
	const struct topology_node *node = &area->snapshot->topology->nodes[index];
	const struct advert *advert = node->advert;
	uint32_t place = place_in_island(area, &node->key);

	put_node(json, "router", area->snapshot->topology, index);
	put_flag(json, "inIsland", place != TOPOLOGY_NONE);
	if (place != TOPOLOGY_NONE)
		put_flag(json, "agrees", !area_node_disagrees(area, place));
	else
		put_text(json, "whyOutside", why_outside(area, index));
	if (!advert)
		return;
	put_digest(json, "digest", advert->installed_digest);
	put_number(json, "rootPriority", advert->root_priority);
	put_number(json, "convergenceTimeMs", advert->convergence_ms);
	put_address(json, "redAddress", &advert->address[COLOUR_RED]);
	put_address(json, "blueAddress", &advert->address[COLOUR_BLUE]);
}

static void describe_routers(struct json_object *json, const struct area *area)
{
	const struct topology *topology = area->snapshot ? area->snapshot->topology : NULL;
	struct json_object *list;

	put_digest(json, "digest", area->trees ? area->installed_digest : 0);
	put_time(json, "disagreementBegan", area->disagreed_at);
	list = put_array(json, "routers");
	for (uint32_t i = 0; topology && i < topology->node_count; i++)
		if (!topology->nodes[i].key.pseudonode)
			describe_router(append_object(list), area, i);
}

static void print_routers(struct vty *vty, struct json_object *json)
{
	static const struct field lines[] = {
		{ "Disagreement began", "disagreementBegan", AS_TIME },
		{ NULL },
	};
	static const struct field columns[] = {
		{ "Router", "router", AS_NODE },
		{ "Priority", "rootPriority", AS_NUMBER },
		{ "Red address", "redAddress" },
		{ "Blue address", "blueAddress" },
		{ "Digest", "digest" },
		{ "Agrees", "agrees" },
		{ "Left out because it", "whyOutside" },
		{ NULL },
	};

	print_form(vty, json, lines);
	print_table(vty, member_of(json, "routers"), columns, "No topology yet.");
}

DEFUN(show_mrt_island, show_mrt_island_cmd,
      "show mrt island " SCOPE_SYNTAX " [json]",
      SHOW_STR
      MRT_STR
      "Each router's advert, and whether it has the same trees\n"
      SCOPE_HELP
      JSON_STR)
{
	return job_show_areas(vty, argc, argv, describe_routers, print_routers);
}

static void describe_links(struct json_object *json, const struct area *area)
{
	const struct topology *topology = area->snapshot ? area->snapshot->topology : NULL;
	struct json_object *list = put_array(json, "links");

	for (uint32_t i = 0; topology && i < topology->link_count; i++) {
		const struct topology_link *link = &topology->links[i];
		struct json_object *entry = append_object(list);

		put_node(entry, "from", topology, link->node[0]);
		put_node(entry, "to", topology, link->node[1]);
		put_number(entry, "metric", link->metric[0]);
		put_number(entry, "reverseMetric", link->metric[1]);
		if (link->drained || link->ineligible)
			put_text(entry, "excluded", link->drained ? "drained" : "ineligible");
	}
}

static void print_links(struct vty *vty, struct json_object *json)
{
	static const struct field columns[] = {
		{ "From", "from", AS_NAME },	   { "To", "to", AS_NAME },
		{ "Metric", "metric", AS_NUMBER }, { "Back", "reverseMetric", AS_NUMBER },
		{ "Excluded", "excluded" },	   { NULL },
	};

	print_table(vty, member_of(json, "links"), columns, "No links.");
}

static int export_topology(struct job *job, const struct request *request, void *unused)
{
	struct json_object *document = export_new_document();

	for (const struct area *area = request->areas; area; area = TAILQ_NEXT(area, link)) {
		const struct snapshot *snapshot = area->snapshot;

		if (document && snapshot && scope_holds(&request->scope, &area->key) &&
		    !export_add_area(document, snapshot->topology, snapshot->membership,
				     snapshot->self)) {
			json_object_put(document);
			document = NULL;
		}
	}
	if (!document)
		return request_refuse(request, "systemError", "Out of memory");
	return vty_json(request->vty, document);
}

DEFUN(show_mrt_topology, show_mrt_topology_cmd,
      "show mrt topology " SCOPE_SYNTAX " [json]",
      SHOW_STR
      MRT_STR
      "The network as mrtd reads it from the IGP\n"
      SCOPE_HELP
      "As a file for mrtplan\n")
{
	struct request request;

	if (!has_keyword(argc, argv, "json"))
		return job_show_areas(vty, argc, argv, describe_links, print_links);
	if (!request_open(&request, vty, argc, argv))
		return COMMAND_FAILED;
	return job_start(&request, true, export_topology, NULL, 0);
}

void island_commands_init(void)
{
	install_element(VIEW_NODE, &show_mrt_island_cmd);
	install_element(VIEW_NODE, &show_mrt_topology_cmd);
}
