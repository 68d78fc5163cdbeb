// SPDX-License-Identifier: GPL-2.0-or-later
/* show mrt path and show mrt gadag: which way would it go? */
#include "mrtd/compat.h"

#include "mrtd/core/neighbour.h"
#include "mrtd/frr/zebra.h"
#include "mrtd/show/job.h"
#include "mrtd/show/show.h"
#include "mrtd/show/target.h"

/* Each router on a path costs one computation. No packet's TTL allows more hops. */
#define MAX_PATH_ROUTERS 255

/* A breadth-first walk over every equal-cost branch of one colour. */
struct walk {
	struct job *job;
	const struct trees *trees; /* the job's own, so their source may move */
	uint32_t target;
	size_t count;
	struct {
		uint32_t router;
		uint32_t hop;
	} reached[MAX_PATH_ROUTERS];
	bool truncated;
	struct json_object *step; /* the latest */
	uint32_t link;
};

static void reach(struct walk *walk, uint32_t router, uint32_t hop)
{
	if (router == walk->target)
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

/* On the main loop. */
static void name_interface(void *context)
{
	const struct walk *walk = context;
	const struct area *area = area_find(router_core(), &walk->trees->snapshot->topology->area);
	const struct neighbour *neighbour;

	if (area && area->trees && area->trees->snapshot == walk->trees->snapshot)
		FOR_EACH_NEIGHBOUR (area, neighbour)
			if (neighbour->link == walk->link)
				put_text(walk->step, "interface",
					 zebra_interface_name(neighbour->adjacency.ifindex));
}

static void describe_step(struct walk *walk, size_t from, const struct mrt_next_hop *next)
{
	const struct topology *topology = walk->trees->snapshot->topology;
	const struct topology_link *link = &topology->links[next->link];
	uint32_t router = walk->reached[from].router;
	int end = link->node[1] == router;

	walk->link = next->link;
	put_number(walk->step, "hop", walk->reached[from].hop);
	put_node(walk->step, "from", topology, router);
	put_node(walk->step, "to", topology, next->router);
	put_number(walk->step, "metric", link->metric[end]);
	if (link->node[!end] != next->router)
		put_node(walk->step, "lan", topology, link->node[!end]);
	if (from == 0)
		job_call(walk->job, name_interface, walk);
}

static void describe_colour(struct json_object *json, struct walk walk, enum colour colour)
{
	const struct trees *trees = walk.trees;
	struct json_object *steps;

	put_address(json, "address",
		    &snapshot_member_advert(trees->snapshot, walk.target)->address[colour]);
	steps = put_array(json, "hops");
	reach(&walk, trees->snapshot->self, 1);

	for (size_t i = 0; i < walk.count; i++) {
		struct mrt_next_hops next;

		if (mrt_move_source(trees->workspace, walk.reached[i].router) != MRT_OK) {
			walk.truncated = true;
			break;
		}
		next = mrt_color_next_hops(trees->workspace, walk.target, library_colour(colour));
		for (uint32_t j = 0; j < next.count; j++) {
			walk.step = append_object(steps);
			describe_step(&walk, i, &next.hops[j]);
			reach(&walk, next.hops[j].router, walk.reached[i].hop + 1);
		}
	}
	put_flag(json, "truncated", walk.truncated);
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

static int show_paths(struct job *job, const struct request *request, void *target)
{
	struct json_object *json;
	struct walk walk;

	if (!job_compute_trees(job))
		return COMMAND_FAILED;
	walk = (struct walk){ job, request->areas->trees, *(uint32_t *)target };
	json = json_object_new_object();
	put_area(json, &request->areas->key);
	put_node(json, "router", walk.trees->snapshot->topology, walk.target);
	for (enum colour colour = 0; colour < COLOUR_COUNT; colour++)
		describe_colour(put_object(json, colour_name(colour)), walk, colour);
	return request_reply(request, json, print_paths);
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
	uint32_t target;

	if (!request_open(&request, vty, argc, argv) || !target_find(&request, &target))
		return COMMAND_FAILED;
	return job_start(&request, true, show_paths, &target, sizeof(target));
}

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
	return job_show_areas(vty, argc, argv, describe_gadag, print_gadag);
}

void path_commands_init(void)
{
	install_element(VIEW_NODE, &show_mrt_path_cmd);
	install_element(VIEW_NODE, &show_mrt_gadag_cmd);
}
