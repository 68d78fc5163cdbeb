// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/lib/scene.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

void scene_print(const struct scene *scene)
{
	const struct mrt_failure *failure = &scene->failure;

	sample_print(&scene->sample);
	printf("  source %u, destination %d; lost: link %u, router %d%s\n", scene->source,
	       (int)scene->destination, failure->link, (int)failure->router,
	       failure->segment ? ", segment" : "");
	for (uint32_t at = 0; at < scene->prefix.count; at++)
		printf("  owner %u: cost %" PRIu64 ", flags %u\n", scene->prefix.owners[at].node,
		       scene->prefix.owners[at].cost, scene->prefix.owners[at].flags);
	fflush(stdout);
}

bool has_hop(struct mrt_next_hops set, uint32_t link, uint32_t router)
{
	for (uint32_t at = 0; at < set.count; at++)
		if (set.hops[at].link == link && set.hops[at].router == router)
			return true;
	return false;
}

bool same_hops(struct mrt_next_hops a, struct mrt_next_hops b)
{
	return a.count == b.count &&
	       (!a.count || !memcmp(a.hops, b.hops, a.count * sizeof(*a.hops)));
}

static void check_hop(const struct scene *scene, uint32_t router, struct mrt_next_hop hop)
{
	const struct sample *sample = &scene->sample;
	uint32_t far = other_end(&sample->links[hop.link], router);

	expect(scene, far != MRT_NO_INDEX && scene->eligible.links & BIT(hop.link));
	expect(scene, scene->island & BIT(far) && scene->island & BIT(hop.router));
	expect(scene, far == hop.router ||
			      (sample->lans & BIT(far) &&
			       oracle_bundle(sample, far, hop.router) & scene->eligible.links));
}

/* A router is done once all its next hops are, so one that is never done is on a loop. */
void scene_walk(struct scene *scene, const struct mrt_next_hops *hops, uint64_t ends,
		struct walks *walks)
{
	uint64_t done = ends, before = 0;

	*walks = (struct walks){ 0 };
	while (done != before) {
		before = done;
		for_each_bit (router, scene->routers & ~done) {
			struct parts met = { 0 };
			uint64_t next = 0;

			scene->source = router;
			expect(scene, hops[router].count > 0);
			for (uint32_t at = 0; at < hops[router].count; at++) {
				struct mrt_next_hop hop = hops[router].hops[at];

				next |= BIT(hop.router);
				met.nodes |= BIT(hop.router) | lan_of(&scene->sample, hop.link) |
					     walks->from[hop.router].nodes;
				met.links |= BIT(hop.link) | walks->from[hop.router].links;
			}
			if (next & ~done)
				continue;
			for (uint32_t at = 0; at < hops[router].count; at++)
				check_hop(scene, router, hops[router].hops[at]);
			walks->from[router] = met;
			done |= BIT(router);
		}
	}
	expect(scene, !(scene->routers & ~done));
}

static void walk_to_every_node(struct scene *scene)
{
	struct mrt_next_hops hops[MAX_NODES];

	for_each_bit (destination, scene->island) {
		scene->destination = destination;
		for (enum mrt_color color = MRT_BLUE; color <= MRT_RED; color++) {
			for_each_bit (router, scene->routers)
				hops[router] = mrt_color_next_hops(scene->workspaces[router],
								   destination, color);
			scene_walk(scene, hops, BIT(destination),
				   &scene->walks[destination][color]);
		}
	}
}

static void examine_islands(struct scene *scene, void (*examine)(struct scene *scene))
{
	uint64_t left = scene->eligible.nodes & ~scene->sample.lans;

	for (; left; left &= ~scene->island) {
		scene->source = __builtin_ctzll(left);
		scene->island = scene_joined(scene, (struct parts){ 0 });
		scene->routers = scene->island & ~scene->sample.lans;
		scene->prefix.count = 0;
		for_each_bit (router, scene->routers)
			require_ok(mrt_compute(scene->workspaces[router], scene->graph, router,
					       MRT_NO_INDEX, scene->construction));
		walk_to_every_node(scene);
		examine(scene);
	}
}

/* The workspaces serve one graph after another, so anything stale in them would show. */
void for_each_scene(uint32_t usual, enum mrt_construction construction,
		    void (*examine)(struct scene *scene))
{
	static struct scene scene;
	uint32_t count = sample_count(construction == MRT_LOWPOINT ? usual : usual / 4);

	scene.construction = construction;
	for (uint32_t node = 0; node < MAX_NODES; node++)
		scene.workspaces[node] = mrt_workspace_new();
	for (uint32_t seed = 0; seed < count; seed++) {
		sample_generate(&scene.sample, seed);
		scene.graph = sample_graph(&scene.sample);
		scene.eligible = oracle_eligible(&scene.sample);
		oracle_distances(&scene.sample, 0, scene.distances);
		examine_islands(&scene, examine);
		mrt_graph_free(scene.graph);
	}
	for (uint32_t node = 0; node < MAX_NODES; node++)
		mrt_workspace_free(scene.workspaces[node]);
}

uint64_t scene_joined(const struct scene *scene, struct parts down)
{
	return oracle_joined(&scene->sample, scene->source, scene->eligible, down);
}

uint32_t scene_failures(const struct scene *scene, struct mrt_failure failures[MAX_FAILURES])
{
	struct mrt_next_hops neighbors = mrt_adjacencies(scene->workspaces[scene->source]);
	uint32_t count = 0;

	expect(scene, 3 * neighbors.count <= MAX_FAILURES);
	for (uint32_t at = 0; at < neighbors.count; at++) {
		struct mrt_next_hop hop = neighbors.hops[at];

		failures[count++] = (struct mrt_failure){ hop.link, hop.router, false };
		if (!lan_of(&scene->sample, hop.link))
			continue;
		failures[count++] = (struct mrt_failure){ hop.link, hop.router, true };
		if (!at || neighbors.hops[at - 1].link != hop.link)
			failures[count++] = (struct mrt_failure){ hop.link, MRT_NO_INDEX, true };
	}
	return count;
}

uint64_t prefix_distance(const struct scene *scene, uint32_t node)
{
	uint64_t best = FAR;

	for (uint32_t at = 0; at < scene->prefix.count; at++) {
		const struct mrt_owner *owner = &scene->prefix.owners[at];

		if (scene->distances[node][owner->node] + owner->cost < best)
			best = scene->distances[node][owner->node] + owner->cost;
	}
	return best;
}

uint64_t owner_paths(const struct scene *scene, uint32_t node, const struct mrt_owner *owner)
{
	uint64_t total = prefix_distance(scene, node), met = 0;

	for (uint32_t via = 0; total < FAR && via < scene->sample.node_count; via++) {
		uint64_t cost = scene->distances[node][via] + scene->distances[via][owner->node];

		if ((via == owner->node || !bars_transit(&scene->sample, via)) &&
		    cost + owner->cost == total)
			met |= BIT(via);
	}
	return met;
}

uint64_t prefix_paths(const struct scene *scene, uint32_t node)
{
	uint64_t met = 0;

	for (uint32_t at = 0; at < scene->prefix.count; at++)
		met |= owner_paths(scene, node, &scene->prefix.owners[at]);
	return met;
}

uint32_t truly_avoids(const struct scene *scene, struct mrt_next_hops first, uint64_t met)
{
	const struct mrt_failure *failure = &scene->failure;
	uint32_t avoids = MRT_AVOIDS_ADJACENCY;

	if (has_hop(first, failure->link, failure->router) || met & BIT(scene->source))
		return 0;
	if (!(met & lan_of(&scene->sample, failure->link)))
		avoids |= MRT_AVOIDS_LINK;
	if (failure->router != MRT_NO_INDEX && !(met & BIT(failure->router)))
		avoids |= MRT_AVOIDS_ROUTER;
	return failure->segment && !(avoids & MRT_AVOIDS_LINK) ? 0 : avoids;
}

void check_parallel(const struct scene *scene, const struct mrt_alternate *alternate)
{
	struct mrt_next_hops spares = alternate->next_hops;
	uint32_t neighbor = scene->failure.router;
	uint64_t met;

	expect(scene, spares.count > 0 && neighbor != MRT_NO_INDEX);
	expect(scene, prefix_distance(scene, neighbor) < FAR);
	met = BIT(neighbor) | prefix_paths(scene, neighbor);
	for (uint32_t at = 0; at < spares.count; at++) {
		uint64_t lan = lan_of(&scene->sample, spares.hops[at].link);

		expect(scene, spares.hops[at].router == neighbor);
		expect(scene, scene->eligible.links & BIT(spares.hops[at].link));
		expect(scene, !(lan & ~scene->eligible.nodes));
		expect(scene,
		       !lan || oracle_bundle(&scene->sample, __builtin_ctzll(lan), neighbor) &
				       scene->eligible.links);
		met |= lan;
	}
	expect(scene, alternate->avoids & MRT_AVOIDS_ADJACENCY);
	expect(scene, !(alternate->avoids & ~truly_avoids(scene, spares, met)));
}
