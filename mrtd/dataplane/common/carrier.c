// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/typesafe.h"

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/carrier.h"

#define RETRY_MS 50

PREDECL_RBTREE_UNIQ(watches);

struct watch {
	struct watches_item item;
	uint32_t ifindex;
	bool carrier;
	bool reported; /* the carrier, as the core knows it */
	bool dipped;   /* it was lost since the last report, if only for a moment */
};

static int compare_watches(const struct watch *a, const struct watch *b)
{
	return numcmp(a->ifindex, b->ifindex);
}

DECLARE_RBTREE_UNIQ(watches, struct watch, item, compare_watches);

static struct watches_head watches[1] = { INIT_RBTREE_UNIQ(watches[0]) };
static struct event *reporter, *retry;

static struct watch *find(uint32_t ifindex)
{
	return watches_find(watches, &(struct watch){ .ifindex = ifindex });
}

bool carrier_is_watched(uint32_t ifindex)
{
	return find(ifindex) != NULL;
}

/* Interfaces that come and go never get the same index again. */
static void forget_deleted(void)
{
	struct watch *watch;
	struct link link;

	frr_each_safe (watches, watches, watch) {
		if (watch->carrier || watch->reported ||
		    link_query(backend.main_socket, watch->ifindex, NULL, &link) != -ENODEV)
			continue;
		watches_del(watches, watch);
		XFREE(MTYPE_KERNEL, watch);
	}
}

static void refresh(struct event *event)
{
	carrier_refresh();
}

/* A query that fails is no loss of carrier, so it is put again later. */
static int query(uint32_t ifindex, struct link *link)
{
	int result = link_query(backend.main_socket, ifindex, NULL, link);

	if (result < 0 && result != -ENODEV)
		event_add_timer_msec(backend.loop, refresh, NULL, RETRY_MS, &retry);
	return result;
}

bool carrier_watch(uint32_t ifindex)
{
	struct watch *watch = find(ifindex);
	struct link link;
	int result;

	if (watch)
		return watch->carrier;
	result = query(ifindex, &link);
	if (result == -ENODEV)
		return false;
	forget_deleted();
	watch = XCALLOC(MTYPE_KERNEL, sizeof(*watch));
	watch->ifindex = ifindex;
	watch->carrier = watch->reported = link.carrier || result < 0;
	watches_add(watches, watch);
	return watch->carrier;
}

static struct watch *next_change(uint32_t from_ifindex)
{
	struct watch *watch =
		watches_find_gteq(watches, &(struct watch){ .ifindex = from_ifindex });

	while (watch && watch->reported == watch->carrier && !watch->dipped)
		watch = watches_next(watches, watch);
	return watch;
}

/* The core may stop the data plane, so no watch is held across a report. */
void carrier_report_changes(void)
{
	struct watch *watch;
	uint32_t ifindex = 0;

	while ((watch = next_change(ifindex))) {
		ifindex = watch->ifindex;
		watch->reported = !watch->reported;
		watch->dipped = false;
		backend.report(&(struct core_event){ .type = CORE_INTERFACE,
						     .interface = { ifindex, watch->reported } });
	}
}

static void report_changes(struct event *event)
{
	carrier_report_changes();
}

void carrier_update(const struct link *link)
{
	struct watch *watch = find(link->ifindex);

	if (!watch || watch->carrier == link->carrier)
		return;
	watch->carrier = link->carrier;
	watch->dipped |= watch->reported && !link->carrier;
	/* While it was down, the kernel may have dropped its routes without a word. */
	if (link->carrier)
		backend_routes_drifted();
	event_add_event(backend.loop, report_changes, NULL, 0, &reporter);
}

void carrier_refresh(void)
{
	struct watch *watch;
	struct link link;

	frr_each (watches, watches, watch) {
		int result = query(watch->ifindex, &link);

		if (result == 0 || result == -ENODEV)
			carrier_update(&link);
	}
}

void carrier_forget_all(void)
{
	struct watch *watch;

	event_cancel(&reporter);
	event_cancel(&retry);
	while ((watch = watches_pop(watches)))
		XFREE(MTYPE_KERNEL, watch);
}
