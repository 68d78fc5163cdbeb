// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/emit.h"
#include "mrtd/core/neighbour.h"
#include "mrtd/core/repair.h"
#include "mrtd/topology/array.h"

static bool same_wire(const struct igp_adjacency *a, const struct igp_adjacency *b)
{
	return a->ifindex == b->ifindex && a->on_lan == b->on_lan &&
	       !area_key_compare(&a->area, &b->area) &&
	       !node_key_compare(&a->neighbour, &b->neighbour);
}

/* OSPFv2 forms an adjacency in each subnet of a link. */
static bool same_adjacency(const struct igp_adjacency *a, const struct igp_adjacency *b)
{
	return same_wire(a, b) && (a->area.igp != IGP_OSPF || a->local_id == b->local_id);
}

static struct neighbour *find_neighbour(struct area *area, const struct igp_adjacency *adjacency)
{
	struct neighbour *neighbour;

	FOR_EACH_NEIGHBOUR (area, neighbour)
		if (same_adjacency(&neighbour->adjacency, adjacency))
			return neighbour;
	return NULL;
}

static const struct igp_adjacency *find_adjacency(const struct igp_status *status,
						  const struct neighbour *neighbour)
{
	for (size_t i = 0; i < status->adjacency_count; i++)
		if (same_adjacency(&status->adjacencies[i], &neighbour->adjacency))
			return &status->adjacencies[i];
	return NULL;
}

static struct repair *find_segment_repair(struct area *area, uint32_t ifindex)
{
	struct neighbour *neighbour;

	FOR_EACH_NEIGHBOUR (area, neighbour)
		if (neighbour->adjacency.ifindex == ifindex && neighbour->segment_repair)
			return neighbour->segment_repair;
	return NULL;
}

/* Returns whether it got a table that it lacked. */
static bool provide_repairs(struct area *area, struct neighbour *neighbour)
{
	const struct igp_adjacency *adjacency = &neighbour->adjacency;
	struct repair_key key = {
		.area = area->key,
		.ifindex = adjacency->ifindex,
		.on_lan = adjacency->on_lan,
		.neighbour = adjacency->neighbour,
	};
	bool provided = false;

	if (!neighbour->repair) {
		neighbour->repair = repair_new(area, &key);
		provided = neighbour->repair;
	}
	if (adjacency->on_lan && !neighbour->segment_repair) {
		key.whole_segment = true;
		key.neighbour = (struct node_key){ 0 };
		neighbour->segment_repair = find_segment_repair(area, key.ifindex);
		if (!neighbour->segment_repair)
			neighbour->segment_repair = repair_new(area, &key);
		provided |= neighbour->segment_repair != NULL;
	}
	return provided;
}

static bool comes_before(const struct igp_adjacency *a, const struct igp_adjacency *b)
{
	if (a->ifindex != b->ifindex)
		return a->ifindex < b->ifindex;
	return (node_key_compare(&a->neighbour, &b->neighbour)
			?: compare_numbers(a->local_id, b->local_id)) < 0;
}

static void neighbour_new(struct area *area, const struct igp_adjacency *adjacency)
{
	struct neighbour *neighbour = core_allocate(MEMORY_NEIGHBOUR, sizeof(*neighbour)), *later;

	neighbour->area = area;
	neighbour->adjacency = *adjacency;
	neighbour->link = neighbour->router = TOPOLOGY_NONE;
	FOR_EACH_NEIGHBOUR (area, later)
		if (comes_before(adjacency, &later->adjacency))
			break;
	if (later)
		TAILQ_INSERT_BEFORE(later, neighbour, item);
	else
		TAILQ_INSERT_TAIL(&area->neighbours, neighbour, item);
	area->neighbour_count++;
}

static void neighbour_free(struct area *area, struct neighbour *neighbour)
{
	if (neighbour->repair)
		repair_handle(neighbour->repair, REPAIR_SHUTDOWN);
	TAILQ_REMOVE(&area->neighbours, neighbour, item);
	area->neighbour_count--;
	area->replan = true;
	if (neighbour->segment_repair && !find_segment_repair(area, neighbour->adjacency.ifindex))
		repair_handle(neighbour->segment_repair, REPAIR_SHUTDOWN);
	core_deallocate(MEMORY_NEIGHBOUR, neighbour);
}

static void review_neighbour(struct neighbour *neighbour)
{
	struct core *core = neighbour->area->core;
	const bool carrier = has_carrier(core, neighbour->adjacency.ifindex);
	/* A new DR sends adjacencies back through ExStart, and they forward all the while. */
	const bool working = neighbour->present && carrier &&
			     (neighbour->adjacency.established || neighbour->working);

	if (working == neighbour->working)
		return;
	neighbour->working = working;
	neighbour->changed_at = core->now;
	neighbour->area->replan = true;
	emit(core,
	     (struct core_effect){ EFFECT_NEIGHBOUR_CHANGED,
				   .neighbour = { neighbour->adjacency, working } },
	     NULL);
	if (working)
		return;
	if (neighbour->segment_repair && repair_has_failed(neighbour->segment_repair))
		repair_handle(neighbour->segment_repair, REPAIR_FAILED);
	/* A LAN's carrier is the segment's concern. */
	if (neighbour->repair &&
	    (carrier || !neighbour->adjacency.on_lan || repair_is_on(neighbour->repair)))
		repair_handle(neighbour->repair, REPAIR_FAILED);
}

static void follow_adjacency(struct area *area, struct neighbour *neighbour,
			     const struct igp_adjacency *adjacency)
{
	struct igp_adjacency *known = &neighbour->adjacency;

	area->replan |= neighbour->present != (adjacency != NULL);
	neighbour->present = adjacency;
	if (!adjacency)
		return;
	area->replan |= net_address_compare(&known->ipv4, &adjacency->ipv4) ||
			net_address_compare(&known->ipv6, &adjacency->ipv6);
	*known = *adjacency;
}

static void mark_sole_neighbours(struct area *area)
{
	struct neighbour *neighbour, *other;

	FOR_EACH_NEIGHBOUR (area, neighbour) {
		neighbour->sole = !neighbour->adjacency.on_lan;
		FOR_EACH_NEIGHBOUR (area, other)
			if (other != neighbour &&
			    other->adjacency.ifindex == neighbour->adjacency.ifindex)
				neighbour->sole = false;
	}
}

static bool link_is_taken(struct area *area, uint32_t link, uint32_t router)
{
	struct neighbour *neighbour;

	FOR_EACH_NEIGHBOUR (area, neighbour)
		if (neighbour->link == link && neighbour->router == router)
			return true;
	return false;
}

/* A neighbour keeps its place until the trees swap, even if its LAN elects another DR. */
static void place_newcomers(struct area *area)
{
	const struct snapshot *snapshot = area->trees->snapshot;
	size_t count = area->neighbour_count, i = 0;
	struct igp_adjacency *adjacencies = scratch_new(count * sizeof(*adjacencies));
	uint32_t *links = scratch_new(count * sizeof(*links));
	struct neighbour *neighbour;
	bool matched;

	FOR_EACH_NEIGHBOUR (area, neighbour)
		adjacencies[i++] = neighbour->adjacency;
	matched = topology_match_adjacencies(snapshot->topology, snapshot->self, adjacencies, count,
					     links);
	i = 0;
	FOR_EACH_NEIGHBOUR (area, neighbour) {
		uint32_t router = topology_find_node(snapshot->topology, &adjacencies[i].neighbour);
		uint32_t link = links[i++];

		if (!matched || neighbour_is_placed(neighbour) || link == TOPOLOGY_NONE ||
		    router == TOPOLOGY_NONE || link_is_taken(area, link, router))
			continue;
		neighbour->link = link;
		neighbour->router = router;
		area->replan = true;
	}
	scratch_free(adjacencies);
	scratch_free(links);
}

void neighbours_place(struct area *area)
{
	struct neighbour *neighbour;

	FOR_EACH_NEIGHBOUR (area, neighbour)
		neighbour->link = neighbour->router = TOPOLOGY_NONE;
	if (area->trees)
		place_newcomers(area);
}

void neighbours_follow_igp(struct area *area, const struct igp_status *status)
{
	struct neighbour *neighbour;

	for (size_t i = 0; i < status->adjacency_count; i++) {
		const struct igp_adjacency *adjacency = &status->adjacencies[i];

		if (!area_key_compare(&adjacency->area, &area->key) &&
		    !find_neighbour(area, adjacency))
			neighbour_new(area, adjacency);
	}
	FOR_EACH_NEIGHBOUR (area, neighbour)
		follow_adjacency(area, neighbour, find_adjacency(status, neighbour));
}

void neighbours_review(struct area *area)
{
	struct neighbour *neighbour;
	bool unplaced = false;

	area->neighbour_lost = false;
	FOR_EACH_NEIGHBOUR (area, neighbour) {
		area->replan |= neighbour->present && provide_repairs(area, neighbour);
		review_neighbour(neighbour);
		unplaced |= !neighbour_is_placed(neighbour);
		area->neighbour_lost |= neighbour_is_placed(neighbour) && !neighbour->working;
	}
	if (area->replan)
		mark_sole_neighbours(area);
	if (unplaced && area->trees)
		place_newcomers(area);
}

static bool is_under_repair(const struct neighbour *neighbour)
{
	return (neighbour->repair && repair_is_on(neighbour->repair)) ||
	       (neighbour->segment_repair && repair_is_on(neighbour->segment_repair));
}

void neighbours_prune(struct area *area, bool all)
{
	for (struct neighbour *each = TAILQ_FIRST(&area->neighbours), *next; each; each = next) {
		next = TAILQ_NEXT(each, item);
		if (all || (!each->present && !is_under_repair(each)))
			neighbour_free(area, each);
	}
	if (area->replan)
		mark_sole_neighbours(area);
}

bool neighbour_is_placed(const struct neighbour *neighbour)
{
	return neighbour->link != TOPOLOGY_NONE;
}

const struct neighbour *neighbour_first_on_wire(const struct neighbour *neighbour)
{
	const struct neighbour *first;

	FOR_EACH_NEIGHBOUR (neighbour->area, first)
		if (same_wire(&first->adjacency, &neighbour->adjacency))
			break;
	return first;
}

struct next_hop neighbour_next_hop(const struct neighbour *neighbour, uint32_t family)
{
	const struct igp_adjacency *adjacency = &neighbour->adjacency;

	return (struct next_hop){ adjacency->ifindex,
				  family == AF_INET ? adjacency->ipv4 : adjacency->ipv6 };
}

static bool has_address(const struct neighbour *neighbour, const struct next_hop *hop)
{
	struct next_hop own = neighbour_next_hop(neighbour, hop->gateway.family);

	return !memcmp(&own, hop, sizeof(own));
}

/* The same router may be back under another ID, or in another area. */
static bool is_taken_over(const struct neighbour *lost, const struct next_hop *hop)
{
	struct neighbour *neighbour;
	struct area *area;

	FOR_EACH_AREA (lost->area->core, area)
		FOR_EACH_NEIGHBOUR (area, neighbour)
			if (neighbour->working && neighbour->changed_at >= lost->changed_at &&
			    has_address(neighbour, hop))
				return true;
	return false;
}

bool neighbour_is_next_hop(const struct neighbour *neighbour, const struct next_hop *hop)
{
	if (hop->ifindex != neighbour->adjacency.ifindex || hop->gateway.family == AF_UNSPEC)
		return false;
	if (!neighbour->sole && !has_address(neighbour, hop))
		return false;
	return neighbour->present || !is_taken_over(neighbour, hop);
}
