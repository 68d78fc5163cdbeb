// SPDX-License-Identifier: GPL-2.0-or-later
/* Tunnel endpoints, compared with a trial of every router of the island. */
#include "tests/lib/scene.h"

#define PREFIXES_PER_ISLAND 3

/* One way in which a router may be trusted to pass a packet on to the prefix. */
struct onward {
	uint64_t met;
	uint64_t cost;
};

/*
 * A router follows its shortest paths. It uses its own advertisement, or a LAN of its own that
 * has the prefix, if that is no dearer or if it is known to deliver.
 */
static uint32_t list_onward(const struct scene *scene, uint32_t router, struct onward *ways)
{
	uint64_t shortest = prefix_distance(scene, router);
	uint32_t count = 0;

	if (shortest < FAR)
		ways[count++] = (struct onward){ prefix_paths(scene, router), shortest };
	for (uint32_t at = 0; at < scene->prefix.count; at++) {
		const struct mrt_owner *owner = &scene->prefix.owners[at];
		uint64_t lan = BIT(owner->node) & scene->sample.lans;

		if (owner->node == router && (owner->flags || owner->cost == shortest))
			ways[count++] = (struct onward){ 0, owner->cost };
		for_each_bit (link, lan ? oracle_bundle(&scene->sample, router, owner->node) : 0)
			if (scene->sample.links[link].metric + owner->cost == shortest) {
				ways[count++] = (struct onward){ lan, shortest };
				break;
			}
	}
	return count;
}

/* Higher is better. A lost neighbour's LAN only matters if the neighbour cannot be avoided. */
static uint32_t worth(uint32_t avoids)
{
	return avoids & MRT_AVOIDS_ROUTER ? 3 : avoids & MRT_AVOIDS_LINK ? 2 : avoids != 0;
}

static uint32_t onward_avoids(const struct scene *scene, struct onward way)
{
	return truly_avoids(scene, (struct mrt_next_hops){ 0 }, way.met);
}

static void check_tunnel(const struct scene *scene, const struct mrt_endpoint *endpoint)
{
	const struct mrt_alternate *alternate = &endpoint->alternate;
	struct onward ways[MAX_OWNERS + 1];
	bool is_safe = false;

	expect(scene, scene->routers & ~BIT(scene->source) & BIT(endpoint->router));
	expect(scene, alternate->choice != MRT_USE_NOTHING && alternate->avoids);
	for (enum mrt_color color = MRT_BLUE; color <= MRT_RED; color++) {
		struct mrt_next_hops hops = mrt_color_next_hops(scene->workspaces[scene->source],
								endpoint->router, color);
		uint64_t met = scene->walks[endpoint->router][color].from[scene->source].nodes;

		if (names_color(alternate->choice, color))
			expect(scene, !(alternate->avoids & ~truly_avoids(scene, hops, met)));
		if (color == first_color(alternate->choice))
			expect(scene, same_hops(alternate->next_hops, hops));
	}
	for (uint32_t left = list_onward(scene, endpoint->router, ways); left--;)
		is_safe |= !(alternate->avoids & ~onward_avoids(scene, ways[left])) &&
			   endpoint->cost == scene->distances[scene->source][endpoint->router] +
						     ways[left].cost;
	expect(scene, is_safe);
}

/* The alternates to single routers are sound and complete, as alternates.c shows. */
static void check_none_is_better(const struct scene *scene, const struct mrt_endpoint *endpoint)
{
	uint32_t found = worth(endpoint->alternate.avoids);
	struct onward ways[MAX_OWNERS + 1];

	for_each_bit (router, scene->routers & ~BIT(scene->source)) {
		struct mrt_alternate tunnel;

		require_ok(mrt_select_alternate(scene->workspaces[scene->source], router,
						&scene->failure, &tunnel));
		if (tunnel.choice == MRT_USE_PARALLEL)
			continue;
		for (uint32_t left = list_onward(scene, router, ways); left--;) {
			uint32_t rival = worth(tunnel.avoids & onward_avoids(scene, ways[left]));
			uint64_t cost = scene->distances[scene->source][router] + ways[left].cost;

			expect(scene, rival <= found);
			expect(scene, !rival || rival < found || cost >= endpoint->cost ||
					      endpoint->alternate.choice == MRT_USE_PARALLEL);
		}
	}
}

/* Whether any path at all, inside the island or not, leads to an owner other than the source. */
static bool has_path_left(const struct scene *scene)
{
	const struct sample *sample = &scene->sample;
	const struct mrt_failure *failure = &scene->failure;
	struct mrt_next_hops neighbors = mrt_adjacencies(scene->workspaces[scene->source]);
	uint64_t down = BIT(scene->source) | (failure->segment ? lan_of(sample, failure->link) : 0);
	distance_matrix distances;

	oracle_distances(sample, down, distances);
	for (uint32_t at = 0; at < neighbors.count; at++) {
		struct mrt_next_hop hop = neighbors.hops[at];

		if (lan_of(sample, hop.link) & down ||
		    (hop.link == failure->link && hop.router == failure->router))
			continue;
		for (uint32_t index = 0; index < scene->prefix.count; index++) {
			uint32_t owner = scene->prefix.owners[index].node;

			if (!(down & BIT(owner)) && distances[hop.router][owner] < FAR &&
			    (owner == hop.router || !bars_transit(sample, hop.router)))
				return true;
		}
	}
	return false;
}

/* A tie between the source's own advertisement and a path elsewhere may go either way. */
static bool may_be_local(const struct scene *scene)
{
	struct onward ways[MAX_OWNERS + 1];
	uint32_t count = list_onward(scene, scene->source, ways);

	for (uint32_t at = 1; at < count; at++)
		if (ways[at].cost == ways[0].cost)
			return true;
	return false;
}

static uint32_t reasons_seen;

static void check_endpoint(const struct scene *scene)
{
	struct mrt_endpoint endpoint;

	require_ok(mrt_select_endpoint(scene->workspaces[scene->source], scene->prefix.owners,
				       scene->prefix.count, &scene->failure, &endpoint));
	reasons_seen |= BIT(endpoint.reason);
	expect(scene, (endpoint.reason == MRT_ENDPOINT_UNREACHABLE) ==
			      (prefix_distance(scene, scene->source) == FAR));
	if (endpoint.reason != MRT_ENDPOINT_FOUND)
		expect(scene, endpoint.router == MRT_NO_INDEX && !endpoint.alternate.choice);
	switch (endpoint.reason) {
	case MRT_ENDPOINT_UNREACHABLE:
		return;
	case MRT_ENDPOINT_LOCAL:
		expect(scene, may_be_local(scene));
		return;
	case MRT_ENDPOINT_CUT_OFF:
		expect(scene, !has_path_left(scene));
		break;
	case MRT_ENDPOINT_NONE_SAFE:
		expect(scene, has_path_left(scene));
		break;
	case MRT_ENDPOINT_FOUND:
		if (endpoint.alternate.choice == MRT_USE_PARALLEL)
			check_parallel(scene, &endpoint.alternate);
		else
			check_tunnel(scene, &endpoint);
		break;
	}
	check_none_is_better(scene, &endpoint);
}

static void check_endpoints(struct scene *scene)
{
	struct mrt_failure failures[MAX_FAILURES];

	scene->destination = MRT_NO_INDEX;
	for (int round = 0; round < PREFIXES_PER_ISLAND; round++) {
		scene->prefix = sample_prefix(&scene->sample);
		for_each_bit (source, scene->routers) {
			scene->source = source;
			for (uint32_t left = scene_failures(scene, failures); left--;) {
				scene->failure = failures[left];
				check_endpoint(scene);
			}
		}
	}
}

START_TEST(the_endpoint_is_safe_and_the_best_of_all_routers)
{
	for_each_scene(_i == MRT_DESTINATION_ROOTED ? 400 : 2000, _i, check_endpoints);
	ck_assert_uint_eq(reasons_seen, BIT(MRT_ENDPOINT_NONE_SAFE + 1) - 1);
}
END_TEST

void add_endpoint_tests(TCase *tests)
{
	tcase_add_loop_test(tests, the_endpoint_is_safe_and_the_best_of_all_routers, 0,
			    CONSTRUCTIONS);
}
