// SPDX-License-Identifier: GPL-2.0-or-later
/* From the records that FRR flooded (capture.py), our graph and claims give FRR's own metrics. */
#include <sys/socket.h>

#include "tests/topology/suites.h"

#define MAX_NODES 16
#define UNREACHED UINT32_MAX

static const struct {
	const char *name;
	struct area_key area;
} captures[] = {
	{ "ospf/area-0", { 0, IGP_OSPF, 0 } },	     { "ospf/area-1", { 1, IGP_OSPF, 0 } },
	{ "ospf6/area-0", { 0, IGP_OSPF6, 0 } },     { "ospf6/area-1", { 1, IGP_OSPF6, 0 } },
	{ "isis/narrow-1", { 1, IGP_ISIS, 0 } },     { "isis/narrow-2", { 2, IGP_ISIS, 0 } },
	{ "isis/wide-1", { 1, IGP_ISIS, 0 } },	     { "isis/wide-2", { 2, IGP_ISIS, 0 } },
	{ "isis/transition-1", { 1, IGP_ISIS, 0 } }, { "isis/transition-2", { 2, IGP_ISIS, 0 } },
	{ "isis/topologies-1", { 1, IGP_ISIS, 0 } }, { "isis/topologies-2", { 2, IGP_ISIS, 0 } },
};

/* Bellman-Ford */
static void find_distances(const struct topology *topology, uint32_t source,
			   uint64_t distance[MAX_NODES])
{
	ck_assert(source < topology->node_count && topology->node_count <= MAX_NODES);
	for (uint32_t i = 0; i < MAX_NODES; i++)
		distance[i] = i == source ? 0 : UNREACHED;
	for (uint32_t step = 0; step < 2 * topology->link_count * MAX_NODES; step++) {
		const struct topology_link *link =
			&topology->links[step / 2 % topology->link_count];
		uint32_t from = link->node[step % 2];
		uint32_t to = link->node[1 - step % 2];

		if ((from == source || !topology->nodes[from].no_transit) &&
		    distance[from] + link->metric[step % 2] < distance[to])
			distance[to] = distance[from] + link->metric[step % 2];
	}
}

static uint64_t best_metric(const struct topology *topology, const struct growing_array *claims,
			    const struct node_key *router, const struct net_prefix *prefix)
{
	uint64_t distance[MAX_NODES];
	uint64_t best = UINT64_MAX;

	find_distances(topology, topology_find_node(topology, router), distance);
	for (uint32_t i = 0; i < claims->count; i++) {
		const struct found_claim *found = (struct found_claim *)claims->items + i;
		uint32_t owner = topology_find_node(topology, &found->claim.owner);
		const struct topology_border *border;
		uint64_t cost = found->claim.cost;

		if (memcmp(&found->prefix, prefix, sizeof(*prefix)) != 0)
			continue;
		/* isisd also computes a route to a subnet of its own, through a neighbour. */
		if (topology->area.igp == IGP_ISIS && found->claim.owner.id == router->id)
			continue;
		if (owner == TOPOLOGY_NONE) {
			ck_assert(topology_find_borders(topology, found->claim.owner.id, &border));
			owner = border->abr;
		}
		if (found->claim.kind != CLAIM_EXTERNAL_2)
			cost += distance[owner];
		if (join_numbers(found->claim.kind, cost) < best)
			best = join_numbers(found->claim.kind, cost);
	}
	return (uint32_t)best;
}

static const char *read_capture(const char *name, const char *suffix, size_t *length)
{
	char path[IDENTITY_TEXT_SIZE];

	snprintf(path, sizeof(path), "%s.%s", name, suffix);
	return read_seed(path, length);
}

START_TEST(routes_have_frrs_metrics)
{
	char router_text[IDENTITY_TEXT_SIZE];
	char prefix_text[IDENTITY_TEXT_SIZE];
	size_t length;
	const char *text = read_capture(captures[_i].name, "lsdb", &length);
	bool multi_topology = strstr(captures[_i].name, "topologies");
	const struct topology *topology;
	struct growing_array claims;
	int compared = 0;
	int used;

	flooded.area = captures[_i].area;
	database_add_all(&flooded, (const uint8_t *)text, length);
	topology = build();
	claims = database_claims(&flooded);
	ck_assert_uint_eq(topology->one_way_links, 0);
	ck_assert(topology->has_multi_topology == multi_topology);
	text = read_capture(captures[_i].name, "routes", &length);
	while (sscanf(text, "%63s %63s%n", router_text, prefix_text, &used) == 2) {
		uint64_t metric = strtoul(text + used, (char **)&text, 10);
		struct node_key router;
		struct net_prefix prefix;
		uint64_t ours;

		ck_assert(node_key_parse(flooded.area.igp, router_text, &router));
		ck_assert(net_prefix_parse(prefix_text, &prefix));
		if (multi_topology && prefix.address.family == AF_INET6)
			continue;
		ours = best_metric(topology, &claims, &router, &prefix);
		ck_assert_msg(ours == metric, "%s: %s to %s costs %u, and in FRR %u",
			      captures[_i].name, router_text, prefix_text, (uint32_t)ours,
			      (uint32_t)metric);
		compared++;
	}
	ck_assert_int_gt(compared, 10);
	free(claims.items);
}
END_TEST

void add_captured_tests(TCase *tests)
{
	tcase_add_loop_test(tests, routes_have_frrs_metrics, 0, COUNT_OF(captures));
}
