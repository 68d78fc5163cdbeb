// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/area/advertise.h"
#include "mrtd/area/neighbour.h"
#include "mrtd/area/repair.h"
#include "mrtd/area/swap.h"
#include "mrtd/clock.h"
#include "mrtd/install/colour_routes.h"
#include "mrtd/install/install.h"
#include "mrtd/intern.h"
#include "mrtd/rib/group.h"
#include "mrtd/router.h"

DEFINE_MTYPE_STATIC(MRTD, AREA, "MRT area");

struct area_list_head areas = INIT_DLIST(areas);

struct area *area_find(const struct area_key *key)
{
	struct area *area;

	frr_each (area_list, &areas, area)
		if (!area_key_compare(&area->key, key))
			return area;
	return NULL;
}

static void set_igp_interfaces(void)
{
	struct neighbour *neighbour;
	uint32_t *ifindexes;
	struct area *area;
	size_t count = 0;

	frr_each (area_list, &areas, area)
		count += neighbour_list_count(&area->neighbours);
	ifindexes = XCALLOC(MTYPE_TMP, count * sizeof(*ifindexes));
	count = 0;
	frr_each (area_list, &areas, area)
		frr_each (neighbour_list, &area->neighbours, neighbour)
			ifindexes[count++] = neighbour->adjacency.ifindex;
	kernel_set_interfaces(ifindexes, count);
	XFREE(MTYPE_TMP, ifindexes);
}

void areas_replan(void)
{
	set_igp_interfaces();
	groups_invalidate();
	colour_routes_invalidate();
}

static void review(struct event *event)
{
	struct area *area = EVENT_ARG(event);
	const struct feed_status *feed = feed_status(area->key.igp);
	bool changed = neighbours_update(area, feed);
	int64_t now = clock_ms(), next = CLOCK_NEVER;
	struct repair *repair;

	area->reviewed = true;
	if (swap_snapshot_time(area) <= now)
		changed |= swap_take_snapshot(area);
	advertise_update(area);
	swap_assess(area);

	if (area_swap_time(area) <= now) {
		swap_trees(area);
		advertise_update(area);
		swap_assess(area);
		changed = true;
	}
	if (changed)
		areas_replan();

	frr_each (repair_list, &area->repairs, repair)
		next = MIN(next, repair_review(repair));
	if (neighbours_prune(area)) {
		areas_replan();
		area_review_soon(area);
	}
	/* Backups wait for the areas to be quiet. */
	install_soon();

	next = MIN(next, MIN(swap_snapshot_time(area), area_swap_time(area)));
	if (next != CLOCK_NEVER)
		event_add_timer_msec(master, review, area, MAX(next - clock_ms(), 0) + 1,
				     &area->review);
}

void area_review_soon(struct area *area)
{
	if (!area->reviewed && area->review)
		return;
	area->reviewed = false;
	event_cancel(&area->review);
	event_add_event(master, review, area, 0, &area->review);
}

void areas_review_soon(void)
{
	struct area *area;

	frr_each (area_list, &areas, area)
		area_review_soon(area);
}

static struct area *area_new(const struct igp_area *igp, const struct node_key *self)
{
	struct area *area = XCALLOC(MTYPE_AREA, sizeof(*area));
	struct area *previous = NULL, *other;

	area->key = igp->key;
	area->self = *self;
	area->records_changed = true;
	neighbour_list_init(&area->neighbours);
	repair_list_init(&area->repairs);

	frr_each (area_list, &areas, other)
		if (area_key_compare(&other->key, &area->key) < 0)
			previous = other;
	area_list_add_after(&areas, previous, area);
	return area;
}

static void area_free(struct area *area)
{
	neighbours_remove_all(area);
	feed_advertise(&area->key, NULL, 0);
	event_cancel(&area->review);
	trees_free(area->trees);
	snapshot_release(area->snapshot);
	area_list_del(&areas, area);
	XFREE(MTYPE_AREA, area);

	advertise_set_addresses();
	areas_replan();
}

/* Under a new router ID, the area starts afresh. */
static bool is_in_feed(const struct area *area, const struct feed_status *feed)
{
	for (size_t i = 0; i < feed->area_count; i++)
		if (!area_key_compare(&feed->areas[i].key, &area->key))
			return !node_key_compare(&feed->self, &area->self);
	return false;
}

void areas_follow_feed(enum igp igp)
{
	const struct feed_status *feed = feed_status(igp);
	struct area *area;

	frr_each_safe (area_list, &areas, area)
		if (area->key.igp == igp && !is_in_feed(area, feed))
			area_free(area);

	for (size_t i = 0; i < feed->area_count; i++) {
		const struct igp_area *reported = &feed->areas[i];

		area = area_find(&reported->key);
		if (!area)
			area = area_new(reported, &feed->self);
		if (reported->spf_runs != area->igp.spf_runs)
			area->spf_at = clock_ms();
		if (reported->takes_externals != area->igp.takes_externals)
			groups_invalidate();
		area->igp = *reported;
		area_review_soon(area);
	}
}

void areas_remove_all(void)
{
	struct area *area;

	frr_each_safe (area_list, &areas, area)
		area_free(area);
}

bool area_drops_repairs(const struct area *area)
{
	return area->igp.has_ipv4 && kernel_strict_interface();
}

bool area_is_quiet(const struct area *area)
{
	const struct repair *repair;

	frr_each (repair_list_const, &area->repairs, repair)
		if (repair->state == REPAIR_HOLDING)
			return false;
	return !area->outdated_since;
}
