// SPDX-License-Identifier: GPL-2.0-or-later
/* All that the module knows about ospf6d. */
#include "mrtd/compat.h"

#include "lib/bfd.h"
#include "lib/if.h"
#include "lib/linklist.h"
#include "lib/vty.h"

#include "ospf6d/ospf6_proto.h"
#include "ospf6d/ospf6_lsa.h"
#include "ospf6d/ospf6_lsdb.h"
#include "ospf6d/ospf6_route.h"
#include "ospf6d/ospf6_top.h"
#include "ospf6d/ospf6_area.h"
#include "ospf6d/ospf6_interface.h"
#include "ospf6d/ospf6_message.h"
#include "ospf6d/ospf6_neighbor.h"
#include "ospf6d/ospf6_flood.h"
#include "ospf6d/ospf6_zebra.h"
#if __has_include("ospf6d/ospf6_tlv.h") /* which later releases split from the next */
#include "ospf6d/ospf6_tlv.h"
#endif
#include "ospf6d/ospf6_gr.h"
#include "ospf6d/ospf6d.h"

#include "mrtd/modules/igp.h"
#include "mrtd/modules/ospf_table.h"

const enum igp igp_protocol = IGP_OSPF6;
const struct record_type igp_record_types[] = {
	{ .type = OSPF6_LSTYPE_ROUTER },
	{ .type = OSPF6_LSTYPE_NETWORK },
	{ .type = OSPF6_LSTYPE_INTER_ROUTER },
	{ .type = OSPF6_LSTYPE_INTRA_PREFIX },
	{ .type = ADVERT_OSPF6_LS_TYPE },
	{ .type = OSPF6_LSTYPE_INTER_PREFIX, .bulk = true },
	{ .type = OSPF6_LSTYPE_TYPE_7, .bulk = true },
	{ .type = OSPF6_LSTYPE_AS_EXTERNAL, .bulk = true, .as_scope = true },
};
const size_t igp_record_type_count = array_size(igp_record_types);
struct zebra_privs_t *const igp_privileges = &ospf6d_privs;

/* ospf6d's own hooks, which ours pass each call on to. Those of all areas are the same. */
static struct database_hooks {
	void (*add)(struct ospf6_lsa *lsa);
	void (*remove)(struct ospf6_lsa *lsa);
} area_hooks, as_hooks;

struct zclient *igp_zclient(void)
{
	return zclient;
}

static struct ospf6 *instance(void)
{
	struct ospf6 *top = ospf6_lookup_by_vrf_id(VRF_DEFAULT);

	return top && top->router_id ? top : NULL;
}

static struct ospf6_area *find_area(uint32_t id)
{
	return instance() ? ospf6_area_lookup(htonl(id), instance()) : NULL;
}

/* Database */

static uint64_t id_of(const struct ospf6_lsa *lsa)
{
	return lsa_table_id(lsa->header->adv_router, lsa->header->id);
}

static void hint(const struct ospf6_lsa *lsa, const struct ospf6_area *area)
{
	struct wire_table table = { area ? ntohl(area->area_id) : 0, !area,
				    ntohs(lsa->header->type) };

	module_hint(&table, id_of(lsa));
}

static void area_lsa_added(struct ospf6_lsa *lsa)
{
	hint(lsa, lsa->lsdb->data);
	area_hooks.add(lsa);
}

static void area_lsa_removed(struct ospf6_lsa *lsa)
{
	hint(lsa, lsa->lsdb->data);
	area_hooks.remove(lsa);
}

static void as_lsa_added(struct ospf6_lsa *lsa)
{
	hint(lsa, NULL);
	as_hooks.add(lsa);
}

static void as_lsa_removed(struct ospf6_lsa *lsa)
{
	hint(lsa, NULL);
	as_hooks.remove(lsa);
}

/* ospf6d has no hook for a new instance or area, so this is done whenever one is described. */
static void watch(struct ospf6_lsdb *database, struct database_hooks *theirs,
		  struct database_hooks ours)
{
	if (!theirs->add)
		*theirs = (struct database_hooks){ database->hook_add, database->hook_remove };
	if (!theirs->add || !theirs->remove || database->hook_add != theirs->add ||
	    database->hook_remove != theirs->remove)
		return;
	database->hook_add = ours.add;
	database->hook_remove = ours.remove;
	module_rescan_database();
}

static struct ospf6_lsdb *database_of(const struct wire_table *table)
{
	struct ospf6_area *area;

	if (table->as_scope)
		return instance() ? instance()->lsdb : NULL;
	area = find_area(table->area);
	return area ? area->lsdb : NULL;
}

bool igp_seek(const struct wire_table *table, uint64_t from, struct igp_record *record)
{
	struct ospf6_lsdb *database = database_of(table);
	uint16_t type = htons(table->type);
	uint64_t router_and_id = htobe64(from);
	struct prefix key = { .family = AF_INET6,
			      .prefixlen = (sizeof(type) + sizeof(router_and_id)) * 8 };
	struct ospf6_lsa *lsa;

	memcpy(key.u.prefix6.s6_addr, &type, sizeof(type));
	memcpy(key.u.prefix6.s6_addr + sizeof(type), &router_and_id, sizeof(router_and_id));
	lsa = database ? lsa_table_seek(database->table, &key) : NULL;
	if (!lsa || lsa->header->type != type)
		return false;
	*record = (struct igp_record){
		.id = id_of(lsa),
		.live = !OSPF6_LSA_IS_MAXAGE(lsa),
		.sequence = lsa->header->seqnum,
		.checksum = lsa->header->checksum,
		.length = ntohs(lsa->header->length),
		.bytes = lsa->header,
	};
	return true;
}

/* An LSA that ospf6d flushes in place is removed, with a hook, as soon as it is acknowledged. */
void igp_look_for_changes(void)
{
}

/* Status */

static struct node_key segment_of(struct ospf6_interface *oi)
{
	struct ospf6_neighbor *designated = ospf6_neighbor_lookup(oi->drouter, oi);

	if (oi->state == OSPF6_INTERFACE_DR)
		return node_key_network(oi->interface->ifindex, ntohl(oi->drouter));
	if (designated)
		return node_key_network(designated->ifindex, ntohl(oi->drouter));
	return (struct node_key){ 0 };
}

/* RFC 5187, 2: a neighbour that restarts gracefully still forwards, whatever its state. */
static bool is_listed(const struct ospf6_neighbor *on)
{
	return on->state >= OSPF6_NEIGHBOR_TWOWAY ||
	       (on->state > OSPF6_NEIGHBOR_DOWN && OSPF6_GR_IS_ACTIVE_HELPER(on));
}

static void describe_interface(struct ospf6_interface *oi)
{
	struct wire_adjacency adjacency = {
		.area = ntohl(oi->area->area_id),
		.ifindex = oi->interface->ifindex,
		.local_id = oi->interface->ifindex,
		.metric = oi->cost,
		.on_lan = oi->type == OSPF_IFTYPE_BROADCAST,
	};
	struct ospf6_neighbor *on;
	struct listnode *node;

	if (adjacency.on_lan)
		adjacency.segment = segment_of(oi);
	for (ALL_LIST_ELEMENTS_RO(oi->neighbor_list, node, on)) {
		if (!is_listed(on))
			continue;
		adjacency.neighbour = ntohl(on->router_id);
		memcpy(adjacency.ipv6, &on->linklocal_addr, sizeof(adjacency.ipv6));
		adjacency.established =
			on->state == OSPF6_NEIGHBOR_FULL || OSPF6_GR_IS_ACTIVE_HELPER(on) ||
			(on->state == OSPF6_NEIGHBOR_TWOWAY &&
			 oi->state == OSPF6_INTERFACE_DROTHER && on->router_id != oi->drouter &&
			 on->router_id != oi->bdrouter);
		adjacency.has_bfd = on->bfd_session && bfd_sess_status(on->bfd_session) == BSS_UP;
		module_add_adjacency(&adjacency);
	}
}

static void describe_area(struct ospf6 *top, struct ospf6_area *area)
{
	/* ospf6d does not space its LSAs, but its neighbours may refuse one that comes too soon. */
	struct wire_area description = {
		.id = ntohl(area->area_id),
		.spf_runs = area->spf_calculation,
		.longest_delay_ms =
			top->lsa_minarrival + MAX(top->spf_delay, top->spf_max_holdtime),
		.has_ipv6 = true,
		.takes_externals = !IS_AREA_STUB(area) && !IS_AREA_NSSA(area),
	};
	struct ospf6_interface *oi;
	struct listnode *node;

	watch(area->lsdb, &area_hooks, (struct database_hooks){ area_lsa_added, area_lsa_removed });
	module_add_area(&description, top->t_spf_calc);
	if (top->lsdb->count > top->lsdb_self->count ||
	    igp_seek(&(struct wire_table){ description.id, .type = OSPF6_LSTYPE_TYPE_7 }, 0,
		     &(struct igp_record){ 0 }))
		module_add_externals(top->t_ase_calc);
	for (ALL_LIST_ELEMENTS_RO(area->if_list, node, oi)) {
		if (oi->area == area && oi->state > OSPF6_INTERFACE_LOOPBACK)
			describe_interface(oi);
	}
}

void igp_describe(struct igp_description *description)
{
	struct ospf6_area *area;
	struct listnode *node;
	struct ospf6 *top;

	for (ALL_LIST_ELEMENTS_RO(om6->ospf6, node, top)) {
		if (top->vrf_id != VRF_DEFAULT)
			description->problems |= FEED_INSTANCE_IN_VRF;
	}
	top = instance();
	if (!top) {
		description->problems |= FEED_NO_INSTANCE;
		return;
	}
	description->self = ntohl(top->router_id);
	description->min_arrival_ms = top->lsa_minarrival;
	description->grace_period_s = top->gr_info.restart_support ? top->gr_info.grace_period : 0;
	description->restarting =
		top->gr_info.restart_in_progress || top->gr_info.finishing_restart;
	watch(top->lsdb, &as_hooks, (struct database_hooks){ as_lsa_added, as_lsa_removed });
	for (ALL_LIST_ELEMENTS_RO(top->area_list, node, area)) {
		if (listcount(area->if_list))
			describe_area(top, area);
	}
}

/* Advert: once it is originated, ospf6d refreshes it and defends it against newer copies. */

static struct ospf6_lsa *find_advert(struct ospf6_lsdb *database, const struct own_advert *advert)
{
	return ospf6_lsdb_lookup(htons(ADVERT_OSPF6_LS_TYPE), 0, htonl(advert->origin), database);
}

bool igp_advert_is_current(const struct own_advert *advert)
{
	struct ospf6_area *area = find_area(advert->area);
	struct ospf6_lsa *lsa = area ? find_advert(area->lsdb, advert) : NULL;

	/* A copy from an earlier life is not among ospf6d's own, and ospf6d flushes it. */
	if (!lsa || OSPF6_LSA_IS_MAXAGE(lsa) || !find_advert(area->lsdb_self, advert))
		return advert->length == 0;
	return advert->length &&
	       ntohs(lsa->header->length) == sizeof(*lsa->header) + advert->length &&
	       memcmp(lsa->header + 1, advert->bytes, advert->length) == 0;
}

static void originate(struct ospf6_area *area, const struct own_advert *advert)
{
	struct {
		struct ospf6_lsa_header header;
		uint8_t body[ADVERT_MAX_SIZE];
	} lsa = { .header = {
			  .type = htons(ADVERT_OSPF6_LS_TYPE),
			  .adv_router = area->ospf6->router_id,
			  .length = htons(sizeof(lsa.header) + advert->length),
		  } };

	lsa.header.seqnum =
		ospf6_new_ls_seqnum(lsa.header.type, 0, lsa.header.adv_router, area->lsdb);
	memcpy(lsa.body, advert->bytes, advert->length);
	ospf6_lsa_checksum(&lsa.header);
	ospf6_lsa_originate_area(ospf6_lsa_create(&lsa.header), area);
}

/* ospf6d originates nothing that equals the copy from before a graceful restart. */
static void adopt(struct ospf6_area *area, const struct own_advert *advert)
{
	struct ospf6_lsa *lsa = find_advert(area->lsdb, advert);

	if (!lsa || find_advert(area->lsdb_self, advert))
		return;
	ospf6_lsdb_add(ospf6_lsa_copy(lsa), area->lsdb_self);
	event_add_event(master, ospf6_lsa_refresh, lsa, 0, &lsa->refresh);
}

const char *igp_flood_advert(const struct own_advert *advert)
{
	struct ospf6_area *area = find_area(advert->area);
	struct ospf6_lsa *old = area ? find_advert(area->lsdb, advert) : NULL;

	if (!area)
		return "its area is gone";
	if (advert->length % 4)
		return "its length is not a multiple of four";
	/* RFC 2328, 12.1.6 */
	if (advert->length && old && ntohl(old->header->seqnum) == OSPF_MAX_SEQUENCE_NUMBER) {
		if (!OSPF6_LSA_IS_MAXAGE(old))
			ospf6_lsa_purge(old);
		return "its sequence number has to wrap first";
	}
	if (advert->length) {
		originate(area, advert);
		adopt(area, advert);
	} else if (old) {
		hint(old, area);
		ospf6_lsa_purge(old);
	}
	return NULL;
}

/* Hooks */

static void report_loss(struct ospf6_interface *oi, uint64_t neighbour)
{
	if (oi->area && oi->area->ospf6 == instance() && !instance()->gr_info.prepare_in_progress)
		module_adjacency_lost(ntohl(oi->area->area_id), oi->interface->ifindex, neighbour);
}

static int neighbour_changed(struct ospf6_neighbor *on, int state, int old_state)
{
	if (state < old_state && !is_listed(on))
		report_loss(on->ospf6_if, ntohl(on->router_id));
	module_wake();
	return 0;
}

/* ospf6d deletes the neighbours of an interface that goes down without calling their hook. */
static int interface_changed(struct ospf6_interface *oi, int state, int old_state)
{
	if (state == OSPF6_INTERFACE_DOWN)
		report_loss(oi, MODULE_ANY_NEIGHBOUR);
	module_wake();
	return 0;
}

void igp_start(void)
{
	hook_register(ospf6_neighbor_change, neighbour_changed);
	hook_register(ospf6_interface_change, interface_changed);
}
