// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/typesafe.h"

#include "mrtd/dataplane/common/carrier.h"

#define RETRY_MS 50

PREDECL_RBTREE_UNIQ(watches);

struct watch {
	struct watches_item item;
	uint32_t ifindex;
	bool carrier;
};

static int compare_watches(const struct watch *a, const struct watch *b)
{
	return numcmp(a->ifindex, b->ifindex);
}

DECLARE_RBTREE_UNIQ(watches, struct watch, item, compare_watches);

static struct watches_head watches[1] = { INIT_RBTREE_UNIQ(watches[0]) };
static struct event *retry;

static struct watch *find(uint32_t ifindex)
{
	return watches_find(watches, &(struct watch){ .ifindex = ifindex });
}

bool carrier_is_watched(uint32_t ifindex)
{
	return find(ifindex) != NULL;
}

/* A query that fails is no loss of carrier, so it is put again later. */
static bool query(uint32_t ifindex, struct link *link)
{
	int result = link_query(backend.main_socket, ifindex, NULL, link);

	if (result == 0 || result == -ENODEV)
		return true;
	*link = (struct link){ .carrier = true };
	event_add_timer_msec(backend.loop, carrier_refresh, NULL, RETRY_MS, &retry);
	return false;
}

bool carrier_watch(uint32_t ifindex)
{
	struct watch *watch = find(ifindex);
	struct link link;

	if (watch)
		return watch->carrier;
	if (query(ifindex, &link) && link.deleted)
		return false;
	watch = XCALLOC(MTYPE_KERNEL, sizeof(*watch));
	watch->ifindex = ifindex;
	watch->carrier = link.carrier;
	watches_add(watches, watch);
	return watch->carrier;
}

void carrier_update(const struct link *link)
{
	struct watch *watch = find(link->ifindex);
	const bool changed = watch && watch->carrier != link->carrier;

	if (changed)
		watch->carrier = link->carrier;
	if (watch && link->deleted) {
		watches_del(watches, watch);
		XFREE(MTYPE_KERNEL, watch);
	}
	/* While it was down, the kernel may have dropped its routes without a word. */
	if (changed && link->carrier)
		backend_routes_drifted();
	if (changed && backend.started)
		backend.report(&(struct core_event){
			CORE_INTERFACE, .interface = { link->ifindex, link->carrier } });
}

void carrier_refresh(struct event *event)
{
	struct watch *watch;
	struct link link;

	frr_each_safe (watches, watches, watch)
		if (query(watch->ifindex, &link))
			carrier_update(&link);
}

void carrier_forget_all(void)
{
	struct watch *watch;

	event_cancel(&retry);
	while ((watch = watches_pop(watches)))
		XFREE(MTYPE_KERNEL, watch);
}
