// SPDX-License-Identifier: GPL-2.0-or-later
/* Islands, roots, shortest paths and the two trees, judged by brute force. */
#include "tests/lib/scene.h"

static void check_island(struct scene *scene)
{
	const struct mrt_node *nodes = scene->sample.nodes;

	for_each_bit (source, scene->routers) {
		struct mrt_workspace *workspace = scene->workspaces[source];
		uint32_t root = mrt_root(workspace);

		scene->source = source;
		expect(scene, scene->routers & BIT(root));
		for_each_bit (rival, scene->routers)
			expect(scene,
			       nodes[root].root_priority < nodes[rival].root_priority ||
				       (nodes[root].root_priority == nodes[rival].root_priority &&
					nodes[root].key.id >= nodes[rival].key.id));
		expect(scene,
		       (int)mrt_island_size(workspace) == __builtin_popcountll(scene->routers));
		for (uint32_t node = 0; node < scene->sample.node_count; node++)
			expect(scene,
			       mrt_in_island(workspace, node) == !!(scene->island & BIT(node)));
	}
}

static void check_directions(struct scene *scene)
{
	const struct sample *sample = &scene->sample;

	for (uint32_t index = 0; index < sample->link_count; index++) {
		const struct mrt_link *link = &sample->links[index];
		struct parts bundle = { .links = oracle_bundle(sample, link->from, link->to) };
		enum mrt_direction direction =
			mrt_link_direction(scene->workspaces[scene->source], index);
		bool inside = !link->flags && scene->island & BIT(link->from) &&
			      scene->island & BIT(link->to);
		bool is_cut = inside && scene_joined(scene, bundle) != scene->island;

		expect(scene, (direction != MRT_NOT_IN_GADAG) == inside);
		expect(scene, (direction == MRT_BOTH_WAYS) == is_cut);
		for_each_bit (router, scene->routers)
			expect(scene,
			       mrt_link_direction(scene->workspaces[router], index) == direction);
	}
}

/* The colours may share only the nodes, and bundles of links, that lie on every path. */
static void check_disjoint(struct scene *scene)
{
	const struct walks *walks = scene->walks[scene->destination];
	struct parts blue = walks[MRT_BLUE].from[scene->source];
	struct parts red = walks[MRT_RED].from[scene->source];
	uint64_t goal = BIT(scene->destination);

	for_each_bit (node, blue.nodes & red.nodes)
		expect(scene, !(scene_joined(scene, (struct parts){ .nodes = BIT(node) }) & goal));
	for_each_bit (index, blue.links) {
		const struct mrt_link *link = &scene->sample.links[index];
		struct parts bundle = { .links = oracle_bundle(&scene->sample, link->from,
							       link->to) };

		expect(scene, !(bundle.links & red.links) || !(scene_joined(scene, bundle) & goal));
	}
}

static void check_trees(struct scene *scene)
{
	check_island(scene);
	check_directions(scene);
	for_each_bit (source, scene->routers) {
		for_each_bit (destination, scene->island) {
			scene->source = source;
			scene->destination = destination;
			check_disjoint(scene);
		}
	}
}

START_TEST(trees_arrive_and_are_maximally_disjoint)
{
	for_each_scene(4000, _i, check_trees);
}
END_TEST

/* The cost of the hop from the source over a link to a router, or FAR if there is no such hop. */
static uint64_t hop_metric(const struct scene *scene, uint32_t link, uint32_t router)
{
	const struct sample *sample = &scene->sample;
	uint32_t far = other_end(&sample->links[link], scene->source);

	if (far == MRT_NO_INDEX || router == scene->source)
		return FAR;
	if (far == router || (sample->lans & BIT(far) && oracle_bundle(sample, far, router)))
		return metric_from(&sample->links[link], scene->source);
	return FAR;
}

static void check_primary_hops(struct scene *scene, distance_matrix around_source)
{
	const struct sample *sample = &scene->sample;
	uint32_t destination = scene->destination, count = 0;
	uint64_t total = scene->distances[scene->source][destination];
	struct mrt_next_hops primary =
		mrt_primary_next_hops(scene->workspaces[scene->source], destination);

	for (uint32_t link = 0; total < FAR && link < sample->link_count; link++) {
		if (other_end(&sample->links[link], scene->source) == MRT_NO_INDEX)
			continue;
		for (uint32_t next = 0; next < sample->node_count; next++) {
			bool passes_on = !bars_transit(sample, next) && !(sample->lans & BIT(next));

			if (destination == scene->source || (next != destination && !passes_on) ||
			    hop_metric(scene, link, next) + around_source[next][destination] !=
				    total)
				continue;
			expect(scene, count < primary.count && primary.hops[count].link == link &&
					      primary.hops[count].router == next);
			count++;
		}
	}
	expect(scene, count == primary.count);
}

static uint64_t as_oracle(uint64_t distance)
{
	return distance == MRT_UNREACHABLE ? FAR : distance;
}

static void check_shortest_paths(struct scene *scene)
{
	uint64_t from[MAX_NODES], to[MAX_NODES];
	distance_matrix around_source;

	for_each_bit (source, scene->routers) {
		scene->source = source;
		oracle_distances(&scene->sample, BIT(source), around_source);
		require_ok(mrt_distances_from(scene->graph, source, from));
		require_ok(mrt_distances_to(scene->graph, source, to));
		for (uint32_t node = 0; node < scene->sample.node_count; node++) {
			scene->destination = node;
			expect(scene, as_oracle(from[node]) == scene->distances[source][node]);
			expect(scene, as_oracle(to[node]) == scene->distances[node][source]);
			expect(scene, mrt_distance(scene->workspaces[source], node) == from[node]);
			check_primary_hops(scene, around_source);
		}
	}
}

START_TEST(primary_next_hops_are_those_of_all_shortest_paths)
{
	for_each_scene(2000, MRT_LOWPOINT, check_shortest_paths);
}
END_TEST

void add_tree_tests(TCase *tests)
{
	tcase_add_loop_test(tests, trees_arrive_and_are_maximally_disjoint, 0, CONSTRUCTIONS);
	tcase_add_test(tests, primary_next_hops_are_those_of_all_shortest_paths);
}
