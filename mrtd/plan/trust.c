// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>
#include <string.h>

#include "mrtd/plan/trust.h"

#define TRUST_LINK_ONLY 0x2
#define TRUST_ROUTER_ONLY 0x4
#define TRUST_BOTH 0x8

trust_t trust_after_loss(bool on_link, bool at_router)
{
	return (on_link ? TRUST_LINK_ONLY | TRUST_BOTH : 0) |
	       (at_router ? TRUST_ROUTER_ONLY | TRUST_BOTH : 0);
}

bool trust_covers(trust_t trust, uint32_t avoids)
{
	unsigned int way =
		(avoids & MRT_AVOIDS_LINK ? 1 : 0) | (avoids & MRT_AVOIDS_ROUTER ? 2 : 0);

	return trust & (1U << way);
}

/* The index in `to` of a node of `from`. */
static uint32_t same_node(const struct topology *from, uint32_t node, const struct topology *to)
{
	return topology_find_node(to, &from->nodes[node].key);
}

/* A colour path needs every router on it to keep forwarding, and its end to keep its address. */
static bool routers_are_unchanged(const struct trees *trees, const struct snapshot *now)
{
	const struct topology *before = trees->snapshot->topology;

	for (uint32_t i = 0; i < before->node_count; i++) {
		uint32_t node = same_node(before, i, now->topology);
		const struct advert *old = trees_island_advert(trees, i);
		const struct advert *advert = snapshot_member_advert(now, node);

		if (node == TOPOLOGY_NONE)
			continue;
		if (before->nodes[i].drained != now->topology->nodes[node].drained ||
		    before->nodes[i].no_transit != now->topology->nodes[node].no_transit)
			return false;
		if (old && (!advert || memcmp(old->address, advert->address, sizeof(old->address))))
			return false;
	}
	return true;
}

static bool touches(const struct topology_link *link, uint32_t node)
{
	return link->node[0] == node || link->node[1] == node;
}

static uint32_t far_end(const struct topology_link *link, uint32_t node)
{
	return link->node[link->node[0] == node];
}

/* Whether `before` has the link, with `a` and `b` for its ends. */
static bool had_link(const struct topology *before, const struct topology_link *link, uint32_t a,
		     uint32_t b)
{
	uint32_t first, count;

	if (a == TOPOLOGY_NONE || b == TOPOLOGY_NONE)
		return false;
	count = topology_find_links(before, a, b, &first);
	for (const struct topology_link *old = &before->links[first]; count; count--, old++)
		if (old->metric[old->node[0] != a] == link->metric[0] &&
		    old->metric[old->node[0] == a] == link->metric[1])
			return true;
	return false;
}

/* Whether the link existed, if node `lan` of `now` is taken for `old_lan` of `before`. */
static bool link_existed(const struct topology *before, const struct topology *now,
			 const struct topology_link *link, uint32_t lan, uint32_t old_lan)
{
	return had_link(before, link,
			link->node[0] == lan ? old_lan : same_node(now, link->node[0], before),
			link->node[1] == lan ? old_lan : same_node(now, link->node[1], before));
}

/* A new DR names its LAN anew (RFC 2328, 12.4.2). That joins no routers that were not joined. */
static bool lan_existed(const struct topology *before, const struct topology *now, uint32_t lan,
			uint32_t member)
{
	member = same_node(now, member, before);
	for (uint32_t j = 0; j < before->link_count; j++) {
		uint32_t old = far_end(&before->links[j], member);
		bool same = touches(&before->links[j], member) && before->nodes[old].key.pseudonode;

		for (uint32_t i = 0; same && i < now->link_count; i++)
			same = !touches(&now->links[i], lan) ||
			       link_existed(before, now, &now->links[i], lan, old);
		if (same)
			return true;
	}
	return false;
}

/* A new or cheaper link can bend a neighbour's or an endpoint's path back through us. */
static bool links_were_only_lost(const struct topology *before, const struct topology *now)
{
	uint32_t renamed = TOPOLOGY_NONE;

	for (uint32_t i = 0; i < now->link_count; i++) {
		const struct topology_link *link = &now->links[i];
		uint32_t lan = link->node[!now->nodes[link->node[0]].key.pseudonode];

		if (lan == renamed || link_existed(before, now, link, TOPOLOGY_NONE, TOPOLOGY_NONE))
			continue;
		if (!now->nodes[lan].key.pseudonode ||
		    !lan_existed(before, now, lan, far_end(link, lan)))
			return false;
		renamed = lan;
	}
	return true;
}

/*
 * Marks the router, and the LANs that leave the graph with it: those that only join it to one
 * other, and those that it speaks for, until another is elected.
 */
static bool *mark_router(const struct topology *topology, uint32_t router)
{
	uint32_t *degree = calloc(topology->node_count, sizeof(*degree));
	bool *marked = degree ? calloc(topology->node_count, sizeof(*marked)) : NULL;

	if (marked && router != MRT_NO_INDEX) {
		for (uint32_t i = 0; i < topology->link_count; i++) {
			degree[topology->links[i].node[0]]++;
			degree[topology->links[i].node[1]]++;
		}
		marked[router] = true;
		for (uint32_t i = 0; i < topology->link_count; i++) {
			const struct topology_link *link = &topology->links[i];
			uint32_t lan = far_end(link, router);

			if (touches(link, router) && topology->nodes[lan].key.pseudonode)
				marked[lan] = degree[lan] == 2 ||
					      node_key_speaks_for(&topology->nodes[router].key,
								  &topology->nodes[lan].key);
		}
	}
	free(degree);
	return marked;
}

static trust_t trust_after_lost_links(const struct trees *trees, const struct topology *now,
				      const struct mrt_failure *failure)
{
	const struct topology *before = trees->snapshot->topology;
	uint32_t segment = trees_segment_of(trees, failure->link);
	bool *at_router = mark_router(before, failure->router);
	bool *lost = calloc(before->link_count, sizeof(*lost));
	trust_t trust = at_router && lost ? TRUST_ALL : TRUST_NONE;

	if (trust)
		topology_find_lost_links(before, now, lost);
	for (uint32_t i = 0; trust && i < before->link_count; i++) {
		const struct topology_link *link = &before->links[i];

		/* Links deep in a part that was cut off only follow from the loss at its edge. */
		if (!lost[i] || (same_node(before, link->node[0], now) == TOPOLOGY_NONE &&
				 same_node(before, link->node[1], now) == TOPOLOGY_NONE))
			continue;
		trust &= trust_after_loss(i == failure->link || touches(link, segment),
					  at_router[link->node[0]] || at_router[link->node[1]]);
	}
	free(lost);
	free(at_router);
	return trust;
}

bool trust_awaits_election(const struct trees *trees, uint32_t router)
{
	const struct topology *topology = trees->snapshot->topology;

	for (uint32_t lan = 0; router != MRT_NO_INDEX && lan < topology->node_count; lan++) {
		uint32_t members = 0;

		if (!topology->nodes[lan].key.pseudonode ||
		    !node_key_speaks_for(&topology->nodes[router].key, &topology->nodes[lan].key))
			continue;
		for (uint32_t i = 0; i < topology->link_count; i++)
			members += touches(&topology->links[i], lan);
		if (members > 2)
			return true;
	}
	return false;
}

trust_t trust_after_changes(const struct trees *trees, const struct snapshot *now,
			    const struct mrt_failure *failure)
{
	if (now->digest == trees->snapshot->digest)
		return TRUST_ALL;
	if (!routers_are_unchanged(trees, now) ||
	    !links_were_only_lost(trees->snapshot->topology, now->topology))
		return TRUST_NONE;
	return trust_after_lost_links(trees, now->topology, failure);
}
