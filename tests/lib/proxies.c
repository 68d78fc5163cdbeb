// SPDX-License-Identifier: GPL-2.0-or-later
/* Named proxy-nodes: their attachment, their two trees and their alternates. */
#include "tests/lib/scene.h"

#define PREFIXES_PER_ISLAND 4

struct proxy_scene {
	struct mrt_proxy proxies[MAX_NODES]; /* as each router attached it */
	struct mrt_attachment attachments[2];
	struct mrt_next_hops hops[2][MAX_NODES];
	struct walks walks[2];
	uint64_t beyond[2]; /* what each colour meets after its attachment router */
};

static bool is_loop_free(const struct scene *scene, uint32_t neighbor)
{
	bool passes_on = !bars_transit(&scene->sample, neighbor);
	uint64_t met = 0;

	/* To be delivered on a LAN of the island is not to enter the island. */
	for (uint32_t at = 0; at < scene->prefix.count; at++) {
		const struct mrt_owner *owner = &scene->prefix.owners[at];

		met |= owner_paths(scene, neighbor, owner) &
		       ~(BIT(owner->node) & scene->sample.lans);
		passes_on |= owner->node == neighbor && owner_paths(scene, neighbor, owner);
	}
	return passes_on && !(met & scene->island) && met & BIT(neighbor);
}

/* The cost of a router's cheapest way to the prefix that needs no other router of the island. */
static uint64_t attachment_cost(const struct scene *scene, uint32_t router)
{
	const struct sample *sample = &scene->sample;
	struct mrt_next_hops neighbors = mrt_adjacencies(scene->workspaces[router]);
	uint64_t best = FAR;

	for (uint32_t at = 0; at < scene->prefix.count; at++) {
		const struct mrt_owner *owner = &scene->prefix.owners[at];

		if (owner->node == router && owner->cost < best)
			best = owner->cost;
		for_each_bit (link, oracle_bundle(sample, router, owner->node))
			if (lan_of(sample, link) && sample->links[link].metric + owner->cost < best)
				best = sample->links[link].metric + owner->cost;
	}
	for (uint32_t at = 0; at < neighbors.count; at++) {
		struct mrt_next_hop hop = neighbors.hops[at];
		uint64_t cost = metric_from(&sample->links[hop.link], router) +
				prefix_distance(scene, hop.router);

		if (cost < best && is_loop_free(scene, hop.router))
			best = cost;
	}
	return best;
}

static void check_attachments(const struct scene *scene, const struct mrt_attachment chosen[2])
{
	const struct mrt_node *nodes = scene->sample.nodes;
	uint32_t x = chosen[MRT_BLUE].router, y = chosen[MRT_RED].router;

	expect(scene, x == y || nodes[x].key.id < nodes[y].key.id);
	for_each_bit (router, scene->routers) {
		uint64_t cost = attachment_cost(scene, router);

		if (router == x || router == y) {
			expect(scene, cost == chosen[router == y].cost);
			continue;
		}
		for (int at = 0; at < 2 && cost < FAR; at++)
			expect(scene, x != y && (cost > chosen[at].cost ||
						 (cost == chosen[at].cost &&
						  nodes[router].key.id >
							  nodes[chosen[at].router].key.id)));
	}
}

static void attach_everywhere(struct scene *scene, struct proxy_scene *proxy)
{
	for_each_bit (router, scene->routers) {
		struct mrt_workspace *workspace = scene->workspaces[router];
		struct mrt_proxy *own = &proxy->proxies[router];

		require_ok(mrt_proxy_attach(workspace, scene->prefix.owners, scene->prefix.count,
					    own));
		for (enum mrt_color color = MRT_BLUE; color <= MRT_RED; color++) {
			struct mrt_attachment *agreed = &proxy->attachments[color];

			if (router == (uint64_t)__builtin_ctzll(scene->routers))
				*agreed = own->attachments[color];
			expect(scene, own->attachments[color].router == agreed->router &&
					      own->attachments[color].neighbor == agreed->neighbor);
			require_ok(mrt_proxy_next_hops(workspace, own, color,
						       &proxy->hops[color][router]));
		}
	}
}

static uint64_t follow_exit(const struct scene *scene, const struct mrt_attachment *attachment,
			    struct mrt_next_hops hops)
{
	uint64_t met = 0;

	expect(scene, !hops.count == (attachment->neighbor == MRT_NO_INDEX));
	for (uint32_t at = 0; at < hops.count; at++) {
		expect(scene, hops.hops[at].router == attachment->neighbor);
		expect(scene, is_loop_free(scene, attachment->neighbor));
		met |= lan_of(&scene->sample, hops.hops[at].link) |
		       prefix_paths(scene, attachment->neighbor);
	}
	return met;
}

static bool reaches_an_attachment(const struct scene *scene, const struct proxy_scene *proxy,
				  uint64_t down)
{
	return scene_joined(scene, (struct parts){ .nodes = down }) &
	       (BIT(proxy->attachments[MRT_BLUE].router) | BIT(proxy->attachments[MRT_RED].router));
}

static void check_alternate(const struct scene *scene, const struct proxy_scene *proxy)
{
	const struct mrt_failure *failure = &scene->failure;
	uint32_t source = scene->source;
	struct mrt_alternate alternate;

	require_ok(mrt_proxy_alternate(scene->workspaces[source], &proxy->proxies[source], failure,
				       &alternate));
	if (alternate.choice == MRT_USE_PARALLEL)
		check_parallel(scene, &alternate);
	for (enum mrt_color color = MRT_BLUE; color <= MRT_RED; color++) {
		struct mrt_next_hops hops = proxy->hops[color][source];
		uint64_t met = proxy->walks[color].from[source].nodes | proxy->beyond[color];

		if (!names_color(alternate.choice, color))
			continue;
		expect(scene, !(alternate.avoids & ~truly_avoids(scene, hops, met)));
		expect(scene, color != first_color(alternate.choice) ||
				      same_hops(alternate.next_hops, hops));
	}
	if (!failure->segment && scene->island & BIT(failure->router) &&
	    reaches_an_attachment(scene, proxy, BIT(failure->router)))
		expect(scene, alternate.avoids & MRT_AVOIDS_ROUTER);
}

static void check_source(struct scene *scene, const struct proxy_scene *proxy)
{
	struct mrt_failure failures[MAX_FAILURES];

	for_each_bit (shared, proxy->walks[MRT_BLUE].from[scene->source].nodes &
				      proxy->walks[MRT_RED].from[scene->source].nodes)
		expect(scene, !reaches_an_attachment(scene, proxy, BIT(shared)));
	for (uint32_t left = scene_failures(scene, failures); left--;) {
		scene->failure = failures[left];
		check_alternate(scene, proxy);
	}
}

static void check_proxy(struct scene *scene)
{
	struct proxy_scene proxy = { 0 };

	attach_everywhere(scene, &proxy);
	/* Where a LAN is free to enter, reaching it cannot be told from crossing it. */
	if (scene->sample.lowest_metric || !scene->sample.lans)
		check_attachments(scene, proxy.attachments);
	if (proxy.attachments[MRT_BLUE].router == MRT_NO_INDEX)
		return;
	for (enum mrt_color color = MRT_BLUE; color <= MRT_RED; color++) {
		const struct mrt_attachment *attachment = &proxy.attachments[color];

		scene_walk(scene, proxy.hops[color], BIT(attachment->router), &proxy.walks[color]);
		proxy.beyond[color] =
			follow_exit(scene, attachment, proxy.hops[color][attachment->router]);
	}
	for_each_bit (source, scene->routers) {
		scene->source = source;
		check_source(scene, &proxy);
	}
}

static void check_proxies(struct scene *scene)
{
	scene->destination = MRT_NO_INDEX;
	for (int round = 0; round < PREFIXES_PER_ISLAND; round++) {
		scene->prefix = sample_prefix(&scene->sample);
		check_proxy(scene);
	}
}

START_TEST(proxies_attach_at_the_cheapest_routers_and_are_protected)
{
	for_each_scene(3000, _i, check_proxies);
}
END_TEST

void add_proxy_tests(TCase *tests)
{
	tcase_add_loop_test(tests, proxies_attach_at_the_cheapest_routers_and_are_protected, 0,
			    CONSTRUCTIONS);
}
