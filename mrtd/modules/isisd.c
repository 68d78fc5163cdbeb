// SPDX-License-Identifier: GPL-2.0-or-later
/* All that the module knows about isisd. */
#include "mrtd/compat.h"

#include "lib/bfd.h"
#include "lib/checksum.h"
#include "lib/if.h"
#include "lib/linklist.h"
#include "lib/md5.h"
#include "lib/northbound.h"
#include "lib/spf_backoff.h"
#include "lib/stream.h"

#include "isisd/isisd.h"
#include "isisd/isis_adjacency.h"
#include "isisd/isis_circuit.h"
#include "isisd/isis_lsp.h"
#include "isisd/isis_spf.h"
#include "isisd/isis_spf_private.h"
#include "isisd/isis_tlvs.h"
#include "isisd/isis_zebra.h"

#include "mrtd/modules/igp.h"

/* Offsets in an LSP (ISO 10589, 9.8). */
#define LSP_LENGTH_AT 8
#define LSP_LIFETIME_AT 10
#define LSP_ID_AT 12
#define LSP_CHECKSUM_AT 24
#define LSP_HEADER_SIZE 27

#define LSP_ID_SIZE 8
#define LAN_ID_SIZE 7
#define AUTHENTICATION_HEADER_SIZE 3
#define HMAC_SIZE 16
#define LEAST_LIFETIME 300

const enum igp igp_protocol = IGP_ISIS;
const struct record_type igp_record_types[] = { { .type = 0 } };
const size_t igp_record_type_count = array_size(igp_record_types);
struct zebra_privs_t *const igp_privileges = &isisd_privs;

struct zclient *igp_zclient(void)
{
	return zclient;
}

/* isisd calls an instance an area. The first one with an address is exported. */
static struct isis_area *instance(void)
{
	struct isis *isis = isis_lookup_by_vrfid(VRF_DEFAULT);
	struct isis_area *area;
	struct listnode *node;

	if (!isis || !isis->sysid_set)
		return NULL;
	for (ALL_LIST_ELEMENTS_RO(isis->area_list, node, area)) {
		if (listcount(area->area_addrs))
			return area;
	}
	return NULL;
}

static struct isis_area *instance_at(uint32_t level)
{
	struct isis_area *area = instance();

	return area && (level == IS_LEVEL_1 || level == IS_LEVEL_2) && (area->is_type & level)
		       ? area
		       : NULL;
}

static uint64_t read_id(const uint8_t *bytes, size_t size)
{
	uint64_t id = 0;

	for (size_t i = 0; i < size; i++)
		id = id << 8 | bytes[i];
	return id;
}

/* A router is its system ID and a pseudonode number of 0 (RFC 7811, 5.1). */
static uint64_t router_of(const uint8_t *system_id)
{
	return read_id(system_id, ISIS_SYS_ID_LEN) << 8;
}

/* Database */

static struct isis_lsp *seek_lsp(struct isis_area *area, int level, uint64_t from)
{
	uint64_t id = htobe64(from);
	struct isis_lsp wanted;

	memcpy(wanted.hdr.lsp_id, &id, LSP_ID_SIZE);
	return lspdb_find_gteq(&area->lspdb[level - 1], &wanted);
}

static uint64_t id_of(const struct isis_lsp *lsp)
{
	return read_id(lsp->hdr.lsp_id, LSP_ID_SIZE);
}

static struct isis_lsp *find_lsp(struct isis_area *area, int level, uint64_t id)
{
	struct isis_lsp *lsp = seek_lsp(area, level, id);

	return lsp && id_of(lsp) == id ? lsp : NULL;
}

/* A sequence number of 0 holds the place of an LSP that has been asked for. */
static bool is_live(const struct isis_lsp *lsp)
{
	return lsp && lsp->hdr.rem_lifetime && lsp->hdr.seqno && lsp->pdu;
}

bool igp_seek(const struct wire_table *table, uint64_t from, struct igp_record *record)
{
	struct isis_area *area = instance_at(table->area);
	struct isis_lsp *lsp = area ? seek_lsp(area, table->area, from) : NULL;

	if (!lsp)
		return false;
	*record = (struct igp_record){ .id = id_of(lsp), .live = is_live(lsp) };
	if (record->live) {
		record->sequence = lsp->hdr.seqno;
		record->checksum = lsp->hdr.checksum;
		record->length = MIN(lsp->hdr.pdu_len, stream_get_endp(lsp->pdu));
		record->bytes = STREAM_DATA(lsp->pdu);
	}
	return true;
}

static void hint(int level, uint64_t id)
{
	module_hint(&(struct wire_table){ .area = level }, id);
}

/* isisd regenerates its own LSPs and those of its pseudonodes without a hook. */
void igp_look_for_changes(void)
{
	for (int level = IS_LEVEL_1; level <= IS_LEVEL_2; level++) {
		struct isis_area *area = instance_at(level);
		struct isis_lsp *lsp;

		if (!area)
			continue;
		for (lsp = seek_lsp(area, level, router_of(area->isis->sysid) << 8);
		     lsp && memcmp(lsp->hdr.lsp_id, area->isis->sysid, ISIS_SYS_ID_LEN) == 0;
		     lsp = lspdb_next(&area->lspdb[level - 1], lsp))
			hint(level, id_of(lsp));
	}
}

/* Status */

static bool serves_level(const struct isis_adjacency *adj, int level)
{
	if (adj->circuit->circ_type == CIRCUIT_T_BROADCAST)
		return adj->level == level;
	return adj->adj_usage == ISIS_ADJ_LEVEL1AND2 ||
	       adj->adj_usage == (level == IS_LEVEL_1 ? ISIS_ADJ_LEVEL1 : ISIS_ADJ_LEVEL2);
}

static struct node_key segment_of(const struct isis_circuit *circuit, int level)
{
	const uint8_t *lan_id =
		level == IS_LEVEL_1 ? circuit->u.bc.l1_desig_is : circuit->u.bc.l2_desig_is;

	if (LSP_PSEUDO_ID(lan_id) == 0)
		return (struct node_key){ 0 };
	return node_key_isis(read_id(lan_id, LAN_ID_SIZE));
}

static void describe_adjacency(const struct isis_adjacency *adj, int level)
{
	const struct isis_circuit *circuit = adj->circuit;
	const struct prefix_ipv4 *address =
		circuit->ip_addrs ? listnode_head(circuit->ip_addrs) : NULL;
	struct wire_adjacency adjacency = {
		.area = level,
		.ifindex = circuit->interface->ifindex,
		.neighbour = router_of(adj->sysid),
		.local_id = address ? ntohl(address->prefix.s_addr) : 0,
		.metric = circuit->area->newmetric ? circuit->te_metric[level - 1]
						   : circuit->metric[level - 1],
		.on_lan = circuit->circ_type == CIRCUIT_T_BROADCAST,
		.established = true,
		.has_bfd = adj->bfd_session && bfd_sess_status(adj->bfd_session) == BSS_UP,
	};

	if (adjacency.on_lan)
		adjacency.segment = segment_of(circuit, level);
	/* isisd's next hops use the first address of each family. */
	if (adj->ipv4_address_count)
		memcpy(adjacency.ipv4, adj->ipv4_addresses, sizeof(adjacency.ipv4));
	if (adj->ll_ipv6_count)
		memcpy(adjacency.ipv6, adj->ll_ipv6_addrs, sizeof(adjacency.ipv6));
	module_add_adjacency(&adjacency);
}

static uint32_t longest_spf_delay_ms(const struct isis_area *area, int level)
{
	struct spf_backoff *backoff = area->spf_delay_ietf[level - 1];
	long delay_ms;

	if (!backoff)
		return area->min_spf_interval[level - 1] * 1000;
	delay_ms = MAX(spf_backoff_init_delay(backoff), spf_backoff_short_delay(backoff));
	return MAX(delay_ms, spf_backoff_long_delay(backoff));
}

/* The area's own counter of runs is indexed wrongly in some releases. */
static uint32_t spf_runs(const struct isis_area *area, int level)
{
	uint32_t runs = 0;

	for (int tree = SPFTREE_IPV4; tree <= SPFTREE_IPV6; tree++) {
		if (area->spftree[tree][level - 1])
			runs = MAX(runs, area->spftree[tree][level - 1]->runcount);
	}
	return runs;
}

static void describe_level(struct isis_area *area, int level)
{
	struct wire_area description = {
		.id = level,
		.spf_runs = spf_runs(area, level),
		.longest_delay_ms = area->lsp_gen_interval[level - 1] * 1000 +
				    longest_spf_delay_ms(area, level),
		.has_ipv4 = area->ip_circuits > 0,
		.has_ipv6 = area->ipv6_circuits > 0,
	};
	struct isis_adjacency *adj;
	struct listnode *node;

	module_add_area(&description, area->spf_timer[level - 1]);
	for (ALL_LIST_ELEMENTS_RO(area->adjacency_list, node, adj)) {
		if (adj->adj_state == ISIS_ADJ_UP && adj->circuit->interface &&
		    (adj->circuit->is_type & level) && serves_level(adj, level))
			describe_adjacency(adj, level);
	}
}

void igp_describe(struct igp_description *description)
{
	struct isis_area *area = instance();
	struct listnode *node;
	struct isis *isis;

	for (ALL_LIST_ELEMENTS_RO(im->isis, node, isis)) {
		if (isis->vrf_id != VRF_DEFAULT && listcount(isis->area_list))
			description->problems |= FEED_INSTANCE_IN_VRF;
	}
	if (!area) {
		description->problems |= FEED_NO_INSTANCE;
		return;
	}
	if (listcount(area->isis->area_list) > 1)
		description->problems |= FEED_EXTRA_INSTANCE;
	description->self = router_of(area->isis->sysid);
	for (int level = IS_LEVEL_1; level <= IS_LEVEL_2; level++) {
		if (area->is_type & level)
			describe_level(area, level);
	}
}

/*
 * Advert: a fragment that is missing from fragment 0's list, so that isisd neither rebuilds nor
 * purges it. isisd has no place for TLVs that it does not know, so they go straight into the PDU.
 * When isisd repacks the PDU to outbid a stale copy, they are lost, and the module floods them
 * again.
 */

static uint64_t advert_id(const struct own_advert *advert)
{
	return advert->origin << 8 | ADVERT_ISIS_FRAGMENT;
}

static const struct isis_passwd *password_of(const struct isis_area *area, int level)
{
	return level == IS_LEVEL_1 ? &area->area_passwd : &area->domain_passwd;
}

static size_t advert_offset(const struct isis_passwd *password)
{
	if (password->type == ISIS_PASSWD_TYPE_UNUSED)
		return LSP_HEADER_SIZE;
	return LSP_HEADER_SIZE + AUTHENTICATION_HEADER_SIZE +
	       (password->type == ISIS_PASSWD_TYPE_HMAC_MD5 ? HMAC_SIZE : password->len);
}

static bool is_packed_with(const struct isis_lsp *lsp, const struct isis_passwd *password)
{
	const struct isis_auth *auth = lsp->tlvs ? (void *)lsp->tlvs->isis_auth.head : NULL;

	if (!auth)
		return password->type == ISIS_PASSWD_TYPE_UNUSED;
	return auth->type == password->type && auth->plength == password->len &&
	       memcmp(auth->passwd, password->passwd, password->len) == 0;
}

static bool is_fresh(const struct isis_lsp *lsp)
{
	int level = lsp->level - 1;

	return lsp->hdr.rem_lifetime > LEAST_LIFETIME &&
	       lsp->hdr.rem_lifetime + lsp->area->lsp_refresh[level] >
		       lsp->area->max_lsp_lifetime[level];
}

bool igp_advert_is_current(const struct own_advert *advert)
{
	struct isis_area *area = instance_at(advert->area);
	struct isis_lsp *lsp = area ? find_lsp(area, advert->area, advert_id(advert)) : NULL;
	const struct isis_passwd *password;
	size_t offset;

	if (!is_live(lsp) || lsp->lspu.zero_lsp)
		return advert->length == 0;
	password = password_of(area, lsp->level);
	offset = advert_offset(password);
	return advert->length && is_fresh(lsp) && is_packed_with(lsp, password) &&
	       stream_get_endp(lsp->pdu) == offset + advert->length &&
	       memcmp(STREAM_DATA(lsp->pdu) + offset, advert->bytes, advert->length) == 0;
}

static struct isis_lsp *new_fragment(struct isis_lsp *first, const struct own_advert *advert)
{
	uint64_t id = htobe64(advert_id(advert));
	struct isis_lsp *lsp =
		lsp_new(first->area, (uint8_t *)&id, 0, 0, 0, 0, first, first->level);

	lsp_insert(&first->area->lspdb[first->level - 1], lsp);
	return lsp;
}

static void take_from_isisd(struct isis_lsp *lsp)
{
	if (lsp->lspu.zero_lsp)
		listnode_delete(lsp->lspu.zero_lsp->lspu.frags, lsp);
	lsp->lspu.zero_lsp = NULL;
}

/* Leaves the next sequence number, the header and the authentication TLV in a PDU of full size. */
static void start_pdu(struct isis_lsp *lsp, uint16_t lifetime)
{
	isis_free_tlvs(lsp->tlvs);
	lsp->tlvs = isis_alloc_tlvs();
	if (lifetime == 0 && lsp->area->purge_originator)
		isis_tlvs_set_purge_originator(lsp->tlvs, lsp->area->isis->sysid, NULL);
	stream_free(lsp->pdu);
	lsp->pdu = stream_new(LLC_LEN + lsp->area->lsp_mtu);
	lsp->hdr.rem_lifetime = lifetime;
	lsp->age_out = ZERO_AGE_LIFETIME;
	lsp_inc_seqno(lsp, 0);
}

static void finish_pdu(struct isis_lsp *lsp, const struct isis_passwd *password)
{
	uint8_t *pdu = STREAM_DATA(lsp->pdu);
	size_t length = stream_get_endp(lsp->pdu);

	lsp->hdr.pdu_len = length;
	stream_putw_at(lsp->pdu, LSP_LENGTH_AT, length);
	if (password->type == ISIS_PASSWD_TYPE_HMAC_MD5) {
		uint8_t *value = pdu + LSP_HEADER_SIZE + AUTHENTICATION_HEADER_SIZE;
		uint8_t digest[HMAC_SIZE];

		/* RFC 5304, 2 */
		memset(value, 0, HMAC_SIZE);
		stream_putw_at(lsp->pdu, LSP_LIFETIME_AT, 0);
		stream_putw_at(lsp->pdu, LSP_CHECKSUM_AT, 0);
		hmac_md5(pdu, length, (uint8_t *)password->passwd, password->len, digest);
		memcpy(value, digest, HMAC_SIZE);
		stream_putw_at(lsp->pdu, LSP_LIFETIME_AT, lsp->hdr.rem_lifetime);
	}
	lsp->hdr.checksum = ntohs(fletcher_checksum(pdu + LSP_ID_AT, length - LSP_ID_AT,
						    LSP_CHECKSUM_AT - LSP_ID_AT));
}

static void flood(struct isis_lsp *lsp)
{
	lsp_flood(lsp, NULL);
	hint(lsp->level, id_of(lsp));
}

static void purge(struct isis_lsp *lsp)
{
	if (!is_live(lsp) || lsp->lspu.zero_lsp)
		return;
	lsp->own_lsp = 0;
	start_pdu(lsp, 0);
	flood(lsp);
}

static const char *obstacle_to(const struct own_advert *advert, struct isis_area *area,
			       const struct isis_lsp *first, const struct isis_lsp *old)
{
	if (!first)
		return "isisd has no LSP of its own yet";
	if (is_live(old) && old->lspu.zero_lsp)
		return "isisd needs all 256 LSP fragments";
	if (advert_offset(password_of(area, first->level)) + advert->length > area->lsp_mtu)
		return "it does not fit in lsp-mtu";
	/* ISO 10589, 7.3.16.1; one number is kept for the purge. */
	if (old && old->hdr.seqno >= UINT32_MAX - 1)
		return "its sequence number has to wrap first";
	return NULL;
}

const char *igp_flood_advert(const struct own_advert *advert)
{
	struct isis_area *area = instance_at(advert->area);
	struct isis_lsp *first, *lsp;
	const char *obstacle;

	if (!area)
		return "its level is gone";
	first = find_lsp(area, advert->area, advert->origin << 8);
	lsp = find_lsp(area, advert->area, advert_id(advert));
	obstacle = advert->length ? obstacle_to(advert, area, first, lsp) : NULL;
	if (advert->length == 0 || obstacle) {
		purge(lsp);
		return obstacle;
	}
	if (!lsp)
		lsp = new_fragment(first, advert);
	take_from_isisd(lsp);
	lsp->own_lsp = 1;
	lsp->hdr.lsp_bits = first->hdr.lsp_bits & LSPBIT_IST;
	start_pdu(lsp, area->max_lsp_lifetime[lsp->level - 1]);
	stream_put(lsp->pdu, advert->bytes, advert->length);
	finish_pdu(lsp, password_of(area, lsp->level));
	flood(lsp);
	return NULL;
}

/* Hooks */

static int adjacency_changed(struct isis_adjacency *adj)
{
	const struct isis_circuit *circuit = adj->circuit;

	if (adj->adj_state != ISIS_ADJ_UP && circuit->interface &&
	    circuit->interface->vrf->vrf_id == VRF_DEFAULT) {
		for (int level = IS_LEVEL_1; level <= IS_LEVEL_2; level++) {
			if (circuit->circ_type != CIRCUIT_T_BROADCAST || adj->level == level)
				module_adjacency_lost(level, circuit->interface->ifindex,
						      router_of(adj->sysid));
		}
	}
	module_wake();
	return 0;
}

/* Reads the hexadecimal digits of "0000.0000.0001.00-00". */
static uint64_t parse_lsp_id(const char *text)
{
	char digits[2 * LSP_ID_SIZE + 1] = "";

	for (size_t count = 0; *text && count < 2 * LSP_ID_SIZE; text++) {
		if (isxdigit((unsigned char)*text))
			digits[count++] = *text;
	}
	return strtoull(digits, NULL, 16);
}

/* The one sign of a received LSP. It comes before isisd stores it, and does not name the level. */
static int notified(const char *xpath, struct list *arguments)
{
	struct yang_data *id;

	if (strcmp(xpath, "/frr-isisd:lsp-received") != 0 || !arguments)
		return 0;
	id = yang_data_list_find(arguments, "%s/lsp-id", xpath);
	for (int level = IS_LEVEL_1; id && id->value && level <= IS_LEVEL_2; level++)
		hint(level, parse_lsp_id(id->value));
	return 0;
}

void igp_start(void)
{
	hook_register(isis_adj_state_change_hook, adjacency_changed);
	hook_register(nb_notification_send, notified);
}
