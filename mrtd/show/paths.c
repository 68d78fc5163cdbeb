// SPDX-License-Identifier: GPL-2.0-or-later
/* show mrt path and show mrt gadag: which way would it go? */
#include "mrtd/compat.h"

#include "mrtd/core/neighbour.h"
#include "mrtd/show/show.h"
#include "mrtd/show/target.h"
#include "mrtd/frr/zebra.h"

/* Each router on a path costs one computation, in this event. No packet's TTL allows more hops. */
#define MAX_PATH_ROUTERS 255

/* A breadth-first walk over every equal-cost branch of one colour. */
struct walk {
	const struct target *target;
	const struct topology *topology;
	/* Not the daemon's, whose source must stay this router. */
	struct mrt_workspace *workspace;
	size_t count;
	struct {
		uint32_t router;
		uint32_t hop;
	} reached[MAX_PATH_ROUTERS];
	bool truncated;
};

static void reach(struct walk *walk, uint32_t router, uint32_t hop)
{
	if (router == walk->target->node)
		return;
	for (size_t i = 0; i < walk->count; i++)
		if (walk->reached[i].router == router)
			return;
	if (walk->count == MAX_PATH_ROUTERS) {
		walk->truncated = true;
		return;
	}
	walk->reached[walk->count].router = router;
	walk->reached[walk->count++].hop = hop;
}

static const char *interface_of(const struct area *area, uint32_t link)
{
	const struct neighbour *neighbour;

	FOR_EACH_NEIGHBOUR (area, neighbour)
		if (neighbour->link == link)
			return zebra_interface_name(neighbour->adjacency.ifindex);
	return NULL;
}

static void describe_step(struct json_object *json, const struct walk *walk, size_t from,
			  const struct mrt_next_hop *next)
{
	const struct topology_link *link = &walk->topology->links[next->link];
	uint32_t router = walk->reached[from].router;
	int end = link->node[1] == router;

	put_number(json, "hop", walk->reached[from].hop);
	put_node(json, "from", walk->topology, router);
	put_node(json, "to", walk->topology, next->router);
	put_number(json, "metric", link->metric[end]);
	if (link->node[!end] != next->router)
		put_node(json, "lan", walk->topology, link->node[!end]);
	if (from == 0)
		put_text(json, "interface", interface_of(walk->target->area, next->link));
}

static void describe_colour(struct json_object *json, struct walk *walk, enum colour colour)
{
	const struct trees *trees = walk->target->area->trees;
	struct json_object *steps;

	put_address(json, "address",
		    &trees_island_advert(trees, walk->target->node)->address[colour]);
	steps = put_array(json, "hops");
	walk->count = 0;
	walk->truncated = false;
	reach(walk, trees->snapshot->self, 1);

	for (size_t i = 0; i < walk->count; i++) {
		struct mrt_next_hops next;

		if (mrt_move_source(walk->workspace, walk->reached[i].router) != MRT_OK) {
			walk->truncated = true;
			break;
		}
		next = mrt_color_next_hops(walk->workspace, walk->target->node,
					   library_colour(colour));
		for (uint32_t j = 0; j < next.count; j++) {
			describe_step(append_object(steps), walk, i, &next.hops[j]);
			reach(walk, next.hops[j].router, walk->reached[i].hop + 1);
		}
	}
	put_flag(json, "truncated", walk->truncated);
}

static enum mrt_status describe_paths(struct json_object *json, const struct target *target)
{
	const struct trees *trees = target->area->trees;
	struct walk walk = { target, trees->snapshot->topology, mrt_workspace_new() };
	enum mrt_status status = MRT_ERROR_MEMORY;

	if (walk.workspace)
		status = mrt_compute(walk.workspace, trees->graph, trees->snapshot->self,
				     mrt_root(trees->workspace), MRT_LOWPOINT);
	if (status == MRT_OK) {
		put_area(json, &target->area->key);
		put_node(json, "router", walk.topology, target->node);
		for (enum colour colour = 0; colour < COLOUR_COUNT; colour++)
			describe_colour(put_object(json, colour_name(colour)), &walk, colour);
	}
	mrt_workspace_free(walk.workspace);
	return status;
}

static void print_paths(struct vty *vty, struct json_object *json)
{
	static const struct field columns[] = {
		{ "Hop", "hop", AS_NUMBER },
		{ "From", "from", AS_NAME },
		{ "To", "to", AS_NAME },
		{ "Metric", "metric", AS_NUMBER },
		{ "Interface", "interface" },
		{ "Across LAN", "lan", AS_NAME },
		{ NULL },
	};
	char router[TEXT_SIZE], area[TEXT_SIZE];

	vty_out(vty, "Paths to %s in %s\n", styled(json, "router", AS_NODE, router),
		area_title(json, area));
	for (enum colour colour = 0; colour < COLOUR_COUNT; colour++) {
		struct json_object *path = member_of(json, colour_name(colour));

		vty_out(vty, "\n%s, to %s\n", colour == COLOUR_RED ? "Red" : "Blue",
			text_of(path, "address"));
		print_table(vty, member_of(path, "hops"), columns, "No path.");
		if (flag_of(path, "truncated"))
			vty_out(vty, "  The rest is not shown; \"mrtplan path\" has no limit.\n");
	}
}

DEFUN(show_mrt_path, show_mrt_path_cmd,
      "show mrt path ROUTER$router " SCOPE_SYNTAX " [json]",
      SHOW_STR
      MRT_STR
      "The Red and Blue paths to a router, hop by hop\n"
      ROUTER_HELP
      SCOPE_HELP
      JSON_STR)
{
	struct request request;
	struct json_object *json;
	enum mrt_status status;
	struct target target;

	if (!request_open(&request, vty, argc, argv) || !target_find(&request, &target))
		return COMMAND_FAILED;
	json = json_object_new_object();
	status = describe_paths(json, &target);
	if (status == MRT_OK)
		return request_reply(&request, json, print_paths);
	json_object_put(json);
	return request_refuse(&request, "systemError", "Cannot compute the paths: %s",
			      mrt_status_text(status));
}

/* Asking for directions leaves the source where it is, so the daemon's workspace serves. */
static void describe_gadag(struct json_object *json, const struct area *area)
{
	const struct topology *topology = area->trees ? area->trees->snapshot->topology : NULL;
	struct json_object *list;

	if (topology)
		put_node(json, "root", topology, mrt_root(area->trees->workspace));
	list = put_array(json, "links");
	for (uint32_t i = 0; topology && i < topology->link_count; i++) {
		enum mrt_direction direction = mrt_link_direction(area->trees->workspace, i);
		const struct topology_link *link = &topology->links[i];
		int from = direction == MRT_BACKWARD;
		struct json_object *entry;

		if (direction == MRT_NOT_IN_GADAG)
			continue;
		entry = append_object(list);
		put_node(entry, "from", topology, link->node[from]);
		put_node(entry, "to", topology, link->node[!from]);
		put_number(entry, "metric", link->metric[from]);
		put_flag(entry, "bothWays", direction == MRT_BOTH_WAYS);
	}
}

static void print_gadag(struct vty *vty, struct json_object *json)
{
	static const struct field columns[] = {
		{ "From", "from", AS_NAME },
		{ "To", "to", AS_NAME },
		{ "Metric", "metric", AS_NUMBER },
		{ "Both ways", "bothWays" },
		{ NULL },
	};
	char root[TEXT_SIZE];

	if (!member_of(json, "root")) {
		vty_out(vty, "  This router is in no island.\n");
		return;
	}
	vty_out(vty, "  The root is %s.\n", styled(json, "root", AS_NODE, root));
	print_table(vty, member_of(json, "links"), columns, "No links.");
}

DEFUN(show_mrt_gadag, show_mrt_gadag_cmd,
      "show mrt gadag " SCOPE_SYNTAX " [json]",
      SHOW_STR
      MRT_STR
      "The directed graph that both trees come from\n"
      SCOPE_HELP
      JSON_STR)
{
	return show_areas(vty, argc, argv, describe_gadag, print_gadag);
}

void path_commands_init(void)
{
	install_element(VIEW_NODE, &show_mrt_path_cmd);
	install_element(VIEW_NODE, &show_mrt_gadag_cmd);
}
