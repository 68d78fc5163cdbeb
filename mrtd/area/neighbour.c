// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/area/neighbour.h"
#include "mrtd/area/repair.h"
#include "mrtd/clock.h"
#include "mrtd/intern.h"
#include "mrtd/log.h"
#include "mrtd/zebra.h"

DEFINE_MTYPE_STATIC(MRTD, NEIGHBOUR, "MRT neighbor");

static bool same_adjacency(const struct igp_adjacency *a, const struct igp_adjacency *b)
{
	return a->ifindex == b->ifindex && a->on_lan == b->on_lan &&
	       !area_key_compare(&a->area, &b->area) &&
	       !node_key_compare(&a->neighbour, &b->neighbour);
}

static struct neighbour *find_neighbour(struct area *area, const struct igp_adjacency *adjacency)
{
	struct neighbour *neighbour;

	frr_each (neighbour_list, &area->neighbours, neighbour)
		if (same_adjacency(&neighbour->adjacency, adjacency))
			return neighbour;
	return NULL;
}

static const struct igp_adjacency *find_adjacency(const struct feed_status *status,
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

	frr_each (neighbour_list, &area->neighbours, neighbour)
		if (neighbour->adjacency.ifindex == ifindex && neighbour->segment_repair)
			return neighbour->segment_repair;
	return NULL;
}

/* Returns whether it got a table that it lacked. */
static bool provide_repairs(struct area *area, struct neighbour *neighbour)
{
	const struct igp_adjacency *adjacency = &neighbour->adjacency;
	struct kernel_table_key key = {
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
	return a->ifindex != b->ifindex ? a->ifindex < b->ifindex
					: node_key_compare(&a->neighbour, &b->neighbour) < 0;
}

static void neighbour_new(struct area *area, const struct igp_adjacency *adjacency)
{
	struct neighbour *neighbour = XCALLOC(MTYPE_NEIGHBOUR, sizeof(*neighbour));
	struct neighbour *previous = NULL, *other;

	neighbour->adjacency = *adjacency;
	neighbour->link = neighbour->router = TOPOLOGY_NONE;
	frr_each (neighbour_list, &area->neighbours, other)
		if (comes_before(&other->adjacency, adjacency))
			previous = other;
	neighbour_list_add_after(&area->neighbours, previous, neighbour);
}

static void neighbour_free(struct area *area, struct neighbour *neighbour)
{
	if (neighbour->repair)
		repair_retire(neighbour->repair);
	neighbour_list_del(&area->neighbours, neighbour);
	if (neighbour->segment_repair && !find_segment_repair(area, neighbour->adjacency.ifindex))
		repair_retire(neighbour->segment_repair);
	XFREE(MTYPE_NEIGHBOUR, neighbour);
}

static void set_working(const struct area *area, struct neighbour *neighbour, bool working)
{
	char name[IDENTITY_TEXT_SIZE];

	DEBUGD(&debug_repairs, "Neighbor %s on %s is %s",
	       node_key_format(area->key.igp, &neighbour->adjacency.neighbour, name),
	       zebra_interface_name(neighbour->adjacency.ifindex), working ? "up" : "down");
	neighbour->working = working;
	neighbour->changed_at = clock_ms();
	if (working)
		return;
	if (neighbour->segment_repair && repair_has_failed(neighbour->segment_repair))
		repair_note_failure(neighbour->segment_repair);
	if (neighbour->repair)
		repair_note_failure(neighbour->repair);
}

static bool follow_adjacency(struct area *area, struct neighbour *neighbour,
			     const struct igp_adjacency *adjacency)
{
	struct igp_adjacency *known = &neighbour->adjacency;
	bool changed = neighbour->present != (adjacency != NULL);
	bool working;

	neighbour->present = adjacency;
	if (adjacency) {
		changed |= net_address_compare(&known->ipv4, &adjacency->ipv4) ||
			   net_address_compare(&known->ipv6, &adjacency->ipv6);
		*known = *adjacency;
		changed |= provide_repairs(area, neighbour);
	}

	/* A new DR sends adjacencies back through ExStart, and they forward all the while. */
	working = adjacency && kernel_has_carrier(known->ifindex) &&
		  (known->established || neighbour->working);
	if (working == neighbour->working)
		return changed;
	set_working(area, neighbour, working);
	return true;
}

static void mark_sole_neighbours(struct area *area)
{
	struct neighbour *neighbour, *other;

	frr_each (neighbour_list, &area->neighbours, neighbour) {
		neighbour->sole = !neighbour->adjacency.on_lan;
		frr_each (neighbour_list, &area->neighbours, other)
			if (other != neighbour &&
			    other->adjacency.ifindex == neighbour->adjacency.ifindex)
				neighbour->sole = false;
	}
}

static bool link_is_taken(struct area *area, uint32_t link, uint32_t router)
{
	struct neighbour *neighbour;

	frr_each (neighbour_list, &area->neighbours, neighbour)
		if (neighbour->link == link && neighbour->router == router)
			return true;
	return false;
}

/* A neighbour keeps its place until the trees swap, even if its LAN elects another DR. */
static bool place_newcomers(struct area *area)
{
	const struct snapshot *snapshot = area->trees->snapshot;
	size_t count = neighbour_list_count(&area->neighbours), i = 0;
	struct igp_adjacency *adjacencies = XCALLOC(MTYPE_TMP, count * sizeof(*adjacencies));
	uint32_t *links = XCALLOC(MTYPE_TMP, count * sizeof(*links));
	struct neighbour *neighbour;
	bool matched, placed = false;

	frr_each (neighbour_list, &area->neighbours, neighbour)
		adjacencies[i++] = neighbour->adjacency;
	matched = topology_match_adjacencies(snapshot->topology, snapshot->self, adjacencies, count,
					     links);
	i = 0;
	frr_each (neighbour_list, &area->neighbours, neighbour) {
		uint32_t router = topology_find_node(snapshot->topology, &adjacencies[i].neighbour);
		uint32_t link = links[i++];

		if (!matched || neighbour_is_placed(neighbour) || link == TOPOLOGY_NONE ||
		    router == TOPOLOGY_NONE || link_is_taken(area, link, router))
			continue;
		neighbour->link = link;
		neighbour->router = router;
		placed = true;
	}
	XFREE(MTYPE_TMP, adjacencies);
	XFREE(MTYPE_TMP, links);
	return placed;
}

void neighbours_place(struct area *area)
{
	struct neighbour *neighbour;

	frr_each (neighbour_list, &area->neighbours, neighbour)
		neighbour->link = neighbour->router = TOPOLOGY_NONE;
	if (area->trees)
		place_newcomers(area);
}

bool neighbours_update(struct area *area, const struct feed_status *status)
{
	struct neighbour *neighbour;
	bool changed = false, unplaced = false;

	for (size_t i = 0; i < status->adjacency_count; i++) {
		const struct igp_adjacency *adjacency = &status->adjacencies[i];

		if (!area_key_compare(&adjacency->area, &area->key) &&
		    !find_neighbour(area, adjacency))
			neighbour_new(area, adjacency);
	}
	frr_each (neighbour_list, &area->neighbours, neighbour) {
		changed |= follow_adjacency(area, neighbour, find_adjacency(status, neighbour));
		unplaced |= !neighbour_is_placed(neighbour);
	}
	if (changed)
		mark_sole_neighbours(area);
	if (unplaced && area->trees)
		changed |= place_newcomers(area);
	return changed;
}

static bool is_under_repair(const struct neighbour *neighbour)
{
	return (neighbour->repair && repair_is_on(neighbour->repair)) ||
	       (neighbour->segment_repair && repair_is_on(neighbour->segment_repair));
}

bool neighbours_prune(struct area *area)
{
	struct neighbour *neighbour;
	bool pruned = false;

	frr_each_safe (neighbour_list, &area->neighbours, neighbour) {
		if (neighbour->present || is_under_repair(neighbour))
			continue;
		neighbour_free(area, neighbour);
		pruned = true;
	}
	if (pruned)
		mark_sole_neighbours(area);
	return pruned;
}

void neighbours_remove_all(struct area *area)
{
	struct neighbour *neighbour;

	frr_each_safe (neighbour_list, &area->neighbours, neighbour)
		neighbour_free(area, neighbour);
}

bool neighbour_is_placed(const struct neighbour *neighbour)
{
	return neighbour->link != TOPOLOGY_NONE;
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

	frr_each (area_list, &areas, area)
		frr_each (neighbour_list, &area->neighbours, neighbour)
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
