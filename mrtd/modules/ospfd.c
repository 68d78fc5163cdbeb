// SPDX-License-Identifier: GPL-2.0-or-later
/* All that the module knows about ospfd. */
#include "mrtd/compat.h"

#include "lib/bfd.h"
#include "lib/if.h"
#include "lib/linklist.h"
#include "lib/vty.h"

#include "ospfd/ospfd.h"
#include "ospfd/ospf_interface.h"
#include "ospfd/ospf_ism.h"
#include "ospfd/ospf_asbr.h"
#include "ospfd/ospf_lsa.h"
#include "ospfd/ospf_lsdb.h"
#include "ospfd/ospf_neighbor.h"
#include "ospfd/ospf_nsm.h"
#include "ospfd/ospf_flood.h"
#include "ospfd/ospf_opaque.h"
#include "ospfd/ospf_gr.h"

#include "mrtd/modules/igp.h"
#include "mrtd/modules/ospf_table.h"

#define FLUSHED_READ_AT_ONCE 2048
#define CLOCK_SEQUENCE_NUMBERS 0xf0000000 /* for 25 years; the rest are for counting on */

const enum igp igp_protocol = IGP_OSPF;
const struct record_type igp_record_types[] = {
	{ .type = OSPF_ROUTER_LSA },
	{ .type = OSPF_NETWORK_LSA },
	{ .type = OSPF_ASBR_SUMMARY_LSA },
	{ .type = OSPF_OPAQUE_AREA_LSA },
	{ .type = OSPF_SUMMARY_LSA, .bulk = true },
	{ .type = OSPF_AS_NSSA_LSA, .bulk = true },
	{ .type = OSPF_AS_EXTERNAL_LSA, .bulk = true, .as_scope = true },
};
const size_t igp_record_type_count = array_size(igp_record_types);
struct zebra_privs_t *const igp_privileges = &ospfd_privs;

static bool has_opaque_type;

struct zclient *igp_zclient(void)
{
	return zclient;
}

static struct ospf *instance(void)
{
	struct ospf *ospf = ospf_lookup_by_vrf_id(VRF_DEFAULT);

	return ospf && ospf->oi_running && ospf->router_id.s_addr ? ospf : NULL;
}

static struct ospf_area *find_area(uint32_t id)
{
	struct ospf *ospf = instance();

	return ospf ? ospf_area_lookup_by_area_id(ospf, (struct in_addr){ htonl(id) }) : NULL;
}

/* Status */

static struct node_key segment_of(struct ospf_interface *oi)
{
	struct ospf_neighbor *designated = ospf_nbr_lookup_by_addr(oi->nbrs, &DR(oi));

	if (!designated || !DR(oi).s_addr)
		return (struct node_key){ 0 };
	return node_key_network(ntohl(DR(oi).s_addr), ntohl(designated->router_id.s_addr));
}

/* Our end of the link as the router LSA gives it (RFC 2328, 12.4.1; RFC 6987, 2). */
static struct wire_adjacency near_end(struct ospf_interface *oi)
{
	struct wire_adjacency adjacency = {
		.area = ntohl(oi->area->area_id.s_addr),
		.ifindex = oi->ifp->ifindex,
		.local_id = ntohl(oi->address->u.prefix4.s_addr),
		.metric = oi->output_cost,
		.on_lan = oi->type == OSPF_IFTYPE_BROADCAST || oi->type == OSPF_IFTYPE_NBMA,
	};

	if (oi->type == OSPF_IFTYPE_POINTOPOINT && !oi->ptp_dmvpn &&
	    CHECK_FLAG(oi->connected->flags, ZEBRA_IFA_UNNUMBERED))
		adjacency.local_id = oi->ifp->ifindex;
	if (CHECK_FLAG(oi->area->stub_router_state, OSPF_AREA_IS_STUB_ROUTED))
		adjacency.metric = OSPF_OUTPUT_COST_INFINITE;
	if (adjacency.on_lan)
		adjacency.segment = segment_of(oi);
	return adjacency;
}

/* RFC 3623, 3: a neighbour that restarts gracefully still forwards, whatever its state. */
static bool is_listed(const struct ospf_neighbor *nbr)
{
	return nbr->state >= NSM_TwoWay || (nbr->state > NSM_Down && OSPF_GR_IS_ACTIVE_HELPER(nbr));
}

static void describe_interface(struct ospf_interface *oi)
{
	struct wire_adjacency adjacency = near_end(oi);

	for (struct route_node *node = route_top(oi->nbrs); node; node = route_next(node)) {
		struct ospf_neighbor *nbr = node->info;

		if (!nbr || nbr == oi->nbr_self || !is_listed(nbr))
			continue;
		adjacency.neighbour = ntohl(nbr->router_id.s_addr);
		memcpy(adjacency.ipv4, &nbr->address.u.prefix4, sizeof(adjacency.ipv4));
		adjacency.established = nbr->state == NSM_Full || OSPF_GR_IS_ACTIVE_HELPER(nbr) ||
					(nbr->state == NSM_TwoWay && oi->state == ISM_DROther &&
					 !IPV4_ADDR_SAME(&nbr->address.u.prefix4, &DR(oi)) &&
					 !IPV4_ADDR_SAME(&nbr->address.u.prefix4, &BDR(oi)));
		adjacency.has_bfd = nbr->bfd_session && bfd_sess_status(nbr->bfd_session) == BSS_UP;
		module_add_adjacency(&adjacency);
	}
}

static bool holds_others(struct ospf_lsdb *database, int type)
{
	return ospf_lsdb_count(database, type) > ospf_lsdb_count_self(database, type);
}

static void describe_area(struct ospf *ospf, struct ospf_area *area)
{
	struct wire_area description = {
		.id = ntohl(area->area_id.s_addr),
		.spf_runs = area->spf_calculation,
		.longest_delay_ms =
			ospf->min_ls_interval + MAX(ospf->spf_delay, ospf->spf_max_holdtime),
		.has_ipv4 = true,
		.takes_externals = area->external_routing == OSPF_AREA_DEFAULT,
	};
	struct ospf_interface *oi;
	struct listnode *node;

	module_add_area(&description, ospf->t_spf_calc);
	if (holds_others(ospf->lsdb, OSPF_AS_EXTERNAL_LSA) ||
	    holds_others(area->lsdb, OSPF_AS_NSSA_LSA))
		module_add_externals(ospf->t_ase_calc);
	for (ALL_LIST_ELEMENTS_RO(area->oiflist, node, oi)) {
		if (oi->type != OSPF_IFTYPE_VIRTUALLINK && oi->state > ISM_Loopback)
			describe_interface(oi);
	}
}

void igp_describe(struct igp_description *description)
{
	struct ospf_area *area;
	struct listnode *node;
	struct ospf *ospf;

	for (ALL_LIST_ELEMENTS_RO(om->ospf, node, ospf)) {
		if (ospf->vrf_id != VRF_DEFAULT)
			description->problems |= FEED_INSTANCE_IN_VRF;
	}
	ospf = instance();
	if (!ospf) {
		description->problems |= FEED_NO_INSTANCE;
		return;
	}
	if (!CHECK_FLAG(ospf->config, OSPF_OPAQUE_CAPABLE))
		description->problems |= FEED_OPAQUE_OFF;
	description->self = ntohl(ospf->router_id.s_addr);
	description->min_arrival_ms = ospf->min_ls_arrival;
	description->grace_period_s =
		ospf->gr_info.restart_support ? ospf->gr_info.grace_period : 0;
	description->restarting =
		ospf->gr_info.restart_in_progress || ospf->gr_info.finishing_restart;
	for (ALL_LIST_ELEMENTS_RO(ospf->areas, node, area)) {
		if (listcount(area->oiflist))
			describe_area(ospf, area);
	}
}

/* Database */

static struct ospf_lsdb *database_of(const struct wire_table *table)
{
	struct ospf_area *area;

	if (table->as_scope)
		return instance() ? instance()->lsdb : NULL;
	area = find_area(table->area);
	return area ? area->lsdb : NULL;
}

static uint64_t id_of(const struct ospf_lsa *lsa)
{
	return lsa_table_id(lsa->data->id.s_addr, lsa->data->adv_router.s_addr);
}

bool igp_seek(const struct wire_table *table, uint64_t from, struct igp_record *record)
{
	struct ospf_lsdb *database = database_of(table);
	struct prefix key = { .family = AF_UNSPEC, .prefixlen = 64 };
	struct ospf_lsa *lsa;

	key.u.lp.id.s_addr = htonl(from >> 32);
	key.u.lp.adv_router.s_addr = htonl(from);
	lsa = database ? lsa_table_seek(database->type[table->type].db, &key) : NULL;
	if (!lsa)
		return false;
	*record = (struct igp_record){
		.id = id_of(lsa),
		.live = !IS_LSA_MAXAGE(lsa),
		.sequence = lsa->data->ls_seqnum,
		.checksum = lsa->data->checksum,
		.length = MIN(ntohs(lsa->data->length), lsa->size),
		.bytes = lsa->data,
	};
	return true;
}

static int lsa_changed(struct ospf_lsa *lsa)
{
	struct wire_table table = { .type = lsa->data->type };

	if (table.type == OSPF_AS_EXTERNAL_LSA)
		table.as_scope = true;
	else if (lsa->area)
		table.area = ntohl(lsa->area->area_id.s_addr);
	module_hint(&table, id_of(lsa));
	return 0;
}

/*
 * ospfd flushes its own LSAs in place, and calls no hook until it deletes them a minute later. They
 * are on its MaxAge list meanwhile, which is read a part at a time whenever its size has changed.
 */
void igp_look_for_changes(void)
{
	static unsigned long known_size;
	static struct prefix resume;
	struct route_table *list = instance() ? instance()->maxage_lsa : NULL;
	struct route_node *node;

	if (!list || (!resume.prefixlen && route_table_count(list) == known_size))
		return;
	if (resume.prefixlen) {
		node = route_table_get_next(list, &resume);
	} else {
		known_size = route_table_count(list);
		node = route_top(list);
	}
	resume.prefixlen = 0;
	for (int read = 0; node; node = route_next(node)) {
		struct ospf_lsa *lsa = node->info;

		if (!lsa)
			continue;
		if (!CHECK_FLAG(lsa->flags, OSPF_LSA_DISCARD))
			lsa_changed(lsa);
		if (++read == FLUSHED_READ_AT_ONCE) {
			resume = node->p;
			route_unlock_node(node);
			return;
		}
	}
}

/* Advert */

static struct ospf_lsa *find_advert(struct ospf_area *area, const struct own_advert *advert)
{
	return ospf_lsdb_lookup_by_id(area->lsdb, OSPF_OPAQUE_AREA_LSA,
				      (struct in_addr){ htonl(ADVERT_OSPF_LS_ID) },
				      (struct in_addr){ htonl(advert->origin) });
}

bool igp_advert_is_current(const struct own_advert *advert)
{
	struct ospf_area *area = find_area(advert->area);
	struct ospf_lsa *lsa = area ? find_advert(area, advert) : NULL;

	/* ospfd flushes what it had under a former router ID, which may now be another's. */
	if (!lsa || !IS_LSA_SELF(lsa) || IS_LSA_MAXAGE(lsa))
		return advert->length == 0;
	return advert->length && lsa->refresh_list >= 0 &&
	       lsa->size == OSPF_LSA_HEADER_SIZE + advert->length &&
	       memcmp(lsa->data + 1, advert->bytes, advert->length) == 0;
}

/*
 * The numbers follow the clock, so that an advert outbids those of an earlier life. Neighbours keep
 * a flushed LSA for a minute and refuse lower numbers meanwhile, and ospfd's database exchange
 * overlooks a copy that differs in its checksum alone.
 */
static int32_t next_sequence(const struct ospf_lsa *old)
{
	struct timeval now;
	int64_t sequence;

	gettimeofday(&now, NULL);
	sequence = ((int64_t)now.tv_sec * 1000 + now.tv_usec / 1000) / MODULE_ADVERT_GAP_MS;
	sequence = (int32_t)OSPF_INITIAL_SEQUENCE_NUMBER + sequence % CLOCK_SEQUENCE_NUMBERS;
	return old ? MAX(sequence, (int32_t)ntohl(old->data->ls_seqnum) + 1) : sequence;
}

static const char *originate(struct ospf_area *area, const struct ospf_lsa *old,
			     const struct own_advert *advert)
{
	struct ospf_lsa *lsa = ospf_lsa_new_and_data(OSPF_LSA_HEADER_SIZE + advert->length);

	*lsa->data = (struct lsa_header){
		.options = OSPF_OPTION_O | LSA_OPTIONS_GET(area) | LSA_OPTIONS_NSSA_GET(area),
		.type = OSPF_OPAQUE_AREA_LSA,
		.id = { htonl(ADVERT_OSPF_LS_ID) },
		.adv_router = area->ospf->router_id,
		.ls_seqnum = htonl(next_sequence(old)),
		.length = htons(lsa->size),
	};
	memcpy(lsa->data + 1, advert->bytes, advert->length);
	lsa->area = area;
	lsa->vrf_id = area->ospf->vrf_id;
	SET_FLAG(lsa->flags, OSPF_LSA_SELF | OSPF_LSA_SELF_CHECKED);

	if (!ospf_lsa_install(area->ospf, NULL, lsa))
		return "ospfd did not install the LSA";
	area->ospf->lsa_originate_count++;
	ospf_flood_through_area(area, NULL, lsa);
	return NULL;
}

const char *igp_flood_advert(const struct own_advert *advert)
{
	struct ospf_area *area = find_area(advert->area);
	struct ospf_lsa *old = area ? find_advert(area, advert) : NULL;
	bool exhausted = old && ntohl(old->data->ls_seqnum) == OSPF_MAX_SEQUENCE_NUMBER;

	if (!area || !has_opaque_type)
		return "another part of ospfd has taken its opaque type";
	if (advert->length % 4)
		return "its length is not a multiple of four";
	if (advert->length && !exhausted)
		return originate(area, old, advert);
	if (old && !IS_LSA_MAXAGE(old)) {
		ospf_refresher_unregister_lsa(area->ospf, old);
		ospf_lsa_flush(area->ospf, old);
		lsa_changed(old);
	}
	/* RFC 2328, 12.1.6 */
	return advert->length ? "its sequence number has to wrap first" : NULL;
}

/*
 * ospfd calls this when the LSA is due for a refresh, when a newer copy has come in, and to have it
 * flushed. An LSA that is off the refresh list is not current, so the module replaces it.
 */
static struct ospf_lsa *advert_challenged(struct ospf_lsa *lsa)
{
	if (CHECK_FLAG(lsa->flags, OSPF_LSA_DISCARD) || !IS_LSA_SELF(lsa))
		return NULL;
	ospf_refresher_unregister_lsa(lsa->area->ospf, lsa);
	if (IS_LSA_MAXAGE(lsa) || lsa->data->id.s_addr != htonl(ADVERT_OSPF_LS_ID))
		ospf_lsa_flush(lsa->area->ospf, lsa);
	lsa_changed(lsa);
	return NULL;
}

/* Hooks */

static int advert_invited(void *area)
{
	module_wake();
	return 0;
}

/*
 * A restart takes BFD down with it. ospfd then deletes even a neighbour that it helps, but leaves
 * the link in its router LSA, and so goes on using it (RFC 5882, 4.3.2).
 */
static void report_loss(const struct ospf_neighbor *nbr)
{
	uint32_t area = ntohl(nbr->oi->area->area_id.s_addr), id = ntohl(nbr->router_id.s_addr);
	uint32_t ifindex = nbr->oi->ifp->ifindex;

	if (!OSPF_GR_IS_ACTIVE_HELPER(nbr) ||
	    !module_adjacency_helped(area, ifindex, id, nbr->gr_helper_info.t_grace_timer))
		module_adjacency_lost(area, ifindex, id);
}

static int neighbour_changed(struct ospf_neighbor *nbr, int state, int old_state)
{
	struct ospf_interface *oi = nbr->oi;

	if (state < old_state && !is_listed(nbr) && oi->area && oi->ospf->vrf_id == VRF_DEFAULT &&
	    !oi->ospf->gr_info.prepare_in_progress)
		report_loss(nbr);
	module_wake();
	return 0;
}

static int interface_changed(struct ospf_interface *oi, int state, int old_state)
{
	module_wake();
	return 0;
}

void igp_start(void)
{
	has_opaque_type = ospf_register_opaque_functab(
				  OSPF_OPAQUE_AREA_LSA, ADVERT_OSPF_OPAQUE_TYPE, NULL, NULL, NULL,
				  NULL, NULL, NULL, NULL, NULL, advert_invited, advert_challenged,
				  lsa_changed, lsa_changed) == 0;
	hook_register(ospf_nsm_change, neighbour_changed);
	hook_register(ospf_ism_change, interface_changed);
}
