// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/frr/zebra.h"

#include <poll.h>

#include "lib/if.h"
#include "lib/vrf.h"
#include "lib/zclient.h"

#include "mrtd/feed/feed.h"

/*
 * Route types are compiled into FRR. This one has a kernel protocol number that a restarted zebra
 * takes for its own and sweeps; the instance keeps our routes apart from sharpd's.
 */
#define ROUTE_TYPE ZEBRA_ROUTE_SHARP
#define ROUTE_INSTANCE 221

#define WATCH_INTERVAL_MS 500

static struct {
	struct zclient *client;
	core_event_fn *report;
	bool was_connected;
	bool following;
	uint32_t tables[TABLE_BACKUP + 1];
	struct event *watch;
} zebra;

static uint8_t source_of(uint8_t type)
{
	switch (type) {
	case ZEBRA_ROUTE_OSPF:
		return IGP_OSPF;
	case ZEBRA_ROUTE_OSPF6:
		return IGP_OSPF6;
	case ZEBRA_ROUTE_ISIS:
		return IGP_ISIS;
	default:
		return SOURCE_OTHER;
	}
}

static struct net_prefix decode_prefix(const struct prefix *prefix)
{
	struct net_address address = { .family = prefix->family };

	memcpy(address.bytes, prefix->u.val, net_address_size(&address));
	return net_prefix_make(&address, prefix->prefixlen);
}

static struct next_hop decode_hop(const struct zapi_nexthop *from, bool from_igp)
{
	struct next_hop hop = { .ifindex = from->ifindex };
	const uint8_t *gateway = from->gate.ipv6.s6_addr;

	/* No adjacency is in another VRF, and its addresses are not ours to resolve. */
	if (from->type == NEXTHOP_TYPE_BLACKHOLE || from->vrf_id != VRF_DEFAULT)
		return (struct next_hop){ 0 };

	if (from->type == NEXTHOP_TYPE_IPV4 || from->type == NEXTHOP_TYPE_IPV4_IFINDEX) {
		hop.gateway.family = AF_INET;
	} else if (from->type != NEXTHOP_TYPE_IFINDEX && IN6_IS_ADDR_V4MAPPED(&from->gate.ipv6)) {
		hop.gateway.family = AF_INET;
		gateway += IPV6_MAX_BYTELEN - IPV4_MAX_BYTELEN;
	} else if (from->type != NEXTHOP_TYPE_IFINDEX) {
		hop.gateway.family = AF_INET6;
	}
	memcpy(hop.gateway.bytes, gateway, net_address_size(&hop.gateway));

	if (!from_igp && (from->type == NEXTHOP_TYPE_IPV4 || from->type == NEXTHOP_TYPE_IPV6))
		hop.ifindex = 0;
	return hop;
}

static struct selected_route *decode_route(const struct zapi_route *route)
{
	struct selected_route *selected =
		XCALLOC(MTYPE_TMP, selected_route_size(route->nexthop_num));

	selected->source = source_of(route->type);
	selected->type = route->type;
	selected->hop_count = route->nexthop_num;
	for (size_t i = 0; i < route->nexthop_num; i++)
		selected->hops[i] = decode_hop(&route->nexthops[i], selected->source < IGP_COUNT);
	return selected;
}

static int route_changed(ZAPI_CALLBACK_ARGS)
{
	static struct zapi_route route;
	struct selected_route *selected;

	if (!zebra.following || vrf_id != VRF_DEFAULT ||
	    zapi_route_decode(zclient->ibuf, &route) < 0 ||
	    CHECK_FLAG(route.message, ZAPI_MESSAGE_SRCPFX))
		return 0;

	selected = cmd == ZEBRA_REDISTRIBUTE_ROUTE_ADD ? decode_route(&route) : NULL;
	zebra.report(&(struct core_event){ CORE_ROUTE,
					   .route = { decode_prefix(&route.prefix), selected } });
	XFREE(MTYPE_TMP, selected);
	return 0;
}

static int route_answered(ZAPI_CALLBACK_ARGS)
{
	enum zapi_route_notify_owner answer;
	enum table_kind kind = TABLE_RED;
	struct prefix prefix = { 0 };
	uint32_t table;

	if (!zapi_route_notify_decode(zclient->ibuf, &prefix, &table, &answer, NULL, NULL))
		return 0;
	while (kind < TABLE_BACKUP && zebra.tables[kind] != table)
		kind++;
	zebra.report(&(struct core_event){
		CORE_ZEBRA_ANSWER,
		.answer = { kind, answer == ZAPI_ROUTE_FAIL_INSTALL, decode_prefix(&prefix) } });
	return 0;
}

static int address_changed(ZAPI_CALLBACK_ARGS)
{
	struct connected *connected = zebra_interface_address_read(cmd, zclient->ibuf, vrf_id);
	struct core_event change = { CORE_ADDRESS,
				     .address.added = cmd == ZEBRA_INTERFACE_ADDRESS_ADD };
	struct net_address *address = &change.address.local.address;

	if (!connected)
		return 0;
	change.address.local.ifindex = connected->ifp->ifindex;
	address->family = connected->address->family;
	memcpy(address->bytes, connected->address->u.val, net_address_size(address));
	if (vrf_id == VRF_DEFAULT)
		zebra.report(&change);
	if (!change.address.added)
		connected_free(&connected);
	return 0;
}

static int opaque_received(ZAPI_CALLBACK_ARGS)
{
	feed_receive(zclient->ibuf);
	return 0;
}

static zclient_handler *const handlers[] = {
	[ZEBRA_INTERFACE_ADDRESS_ADD] = address_changed,
	[ZEBRA_INTERFACE_ADDRESS_DELETE] = address_changed,
	[ZEBRA_REDISTRIBUTE_ROUTE_ADD] = route_changed,
	[ZEBRA_REDISTRIBUTE_ROUTE_DEL] = route_changed,
	[ZEBRA_ROUTE_NOTIFY_OWNER] = route_answered,
	[ZEBRA_OPAQUE_MESSAGE] = opaque_received,
};

static void report_connection(bool connected)
{
	zebra.was_connected = connected;
	zebra.report(&(struct core_event){ CORE_ZEBRA, .connected = connected });
}

static void connected(struct zclient *zclient)
{
	zebra.following = false;
	zclient_request_notify(zclient);
	report_connection(true);
	feed_zebra_connected();
}

/* libfrr reports no disconnection, and waits up to a minute before it connects again. */
static void watch_connection(struct event *event)
{
	event_add_timer_msec(EVENT_ARG(event), watch_connection, EVENT_ARG(event),
			     WATCH_INTERVAL_MS, &zebra.watch);
	if (zebra_is_connected())
		return;
	if (zebra.was_connected)
		report_connection(false);
	event_cancel(&zebra.client->t_connect);
	zclient_start(zebra.client);
}

struct zclient *zebra_init(struct event_loop *loop, struct zebra_privs_t *privileges,
			   core_event_fn *report)
{
	struct zclient_options options = ZCLIENT_OPTIONS_NOTIFY;

	zebra.report = report;
	zebra.client = zclient_new(loop, &options, handlers, array_size(handlers));
	zclient_init(zebra.client, ROUTE_TYPE, ROUTE_INSTANCE, privileges);
	zebra.client->zebra_connected = connected;
	event_add_timer_msec(loop, watch_connection, loop, WATCH_INTERVAL_MS, &zebra.watch);
	return zebra.client;
}

void zebra_finish(void)
{
	event_cancel(&zebra.watch);
	zclient_stop(zebra.client);
	zclient_free(zebra.client);
}

bool zebra_is_connected(void)
{
	return zebra.client->sock >= 0;
}

void zebra_follow_routes(const struct dataplane_settings *settings)
{
	int command = settings ? ZEBRA_REDISTRIBUTE_ADD : ZEBRA_REDISTRIBUTE_DELETE;

	if (settings) {
		memcpy(zebra.tables, settings->colour_table, sizeof(settings->colour_table));
		zebra.tables[TABLE_BACKUP] = settings->backup_table;
	}
	if (zebra.following == (settings != NULL))
		return;
	zebra.following = settings;
	zebra_redistribute_send(command, zebra.client, AFI_IP, ZEBRA_ROUTE_ALL, 0, VRF_DEFAULT);
	zebra_redistribute_send(command, zebra.client, AFI_IP6, ZEBRA_ROUTE_ALL, 0, VRF_DEFAULT);
}

bool zebra_has_backlog(void)
{
	struct pollfd socket = { .fd = zebra.client->sock, .events = POLLIN };

	return poll(&socket, 1, 0) > 0;
}

static void encode_hop(struct zapi_nexthop *to, const struct zebra_hop *from)
{
	const struct net_address *gateway = &from->hop.gateway;

	*to = (struct zapi_nexthop){
		.type = gateway->family == AF_INET ? NEXTHOP_TYPE_IPV4_IFINDEX
						   : NEXTHOP_TYPE_IPV6_IFINDEX,
		.vrf_id = VRF_DEFAULT,
		.ifindex = from->hop.ifindex,
		.backup_num = from->backup_count,
	};
	memcpy(&to->gate, gateway->bytes, net_address_size(gateway));
	/* A neighbour on an unnumbered link is in no connected subnet. */
	if (gateway->family == AF_INET)
		SET_FLAG(to->flags, ZAPI_NEXTHOP_FLAG_ONLINK);
	if (from->backup_count)
		SET_FLAG(to->flags, ZAPI_NEXTHOP_FLAG_HAS_BACKUP);
	for (uint32_t i = 0; i < from->backup_count; i++)
		to->backup_idx[i] = from->first_backup + i;
}

void zebra_send_route(enum table_kind table, const struct net_prefix *prefix,
		      const struct zebra_hops *hops)
{
	/* Clearing its 60 KB for each route would cost more than all the rest. */
	static struct zapi_route route = {
		.type = ROUTE_TYPE,
		.instance = ROUTE_INSTANCE,
		.safi = SAFI_UNICAST,
		.vrf_id = VRF_DEFAULT,
	};

	if (!zebra_is_connected())
		return;
	route.prefix.family = prefix->address.family;
	route.prefix.prefixlen = prefix->length;
	memcpy(route.prefix.u.val, prefix->address.bytes, sizeof(prefix->address.bytes));
	route.tableid = zebra.tables[table];
	route.message = ZAPI_MESSAGE_TABLEID;
	route.nexthop_num = hops ? hops->primary_count : 0;
	route.backup_nexthop_num = hops ? hops->backup_count : 0;
	if (route.nexthop_num)
		SET_FLAG(route.message, ZAPI_MESSAGE_NEXTHOP);
	if (route.backup_nexthop_num)
		SET_FLAG(route.message, ZAPI_MESSAGE_BACKUP_NEXTHOPS);
	for (size_t i = 0; i < route.nexthop_num; i++)
		encode_hop(&route.nexthops[i], &hops->hops[i]);
	for (size_t i = 0; i < route.backup_nexthop_num; i++)
		encode_hop(&route.backup_nexthops[i], &hops->hops[route.nexthop_num + i]);
	if (hops && !route.nexthop_num) {
		route.nexthops[0] = (struct zapi_nexthop){ .type = NEXTHOP_TYPE_BLACKHOLE };
		zapi_route_set_blackhole(&route, BLACKHOLE_NULL);
	}

	zclient_route_send(hops ? ZEBRA_ROUTE_ADD : ZEBRA_ROUTE_DELETE, zebra.client, &route);
}

const char *zebra_interface_name(uint32_t ifindex)
{
	return ifindex2ifname(ifindex, VRF_DEFAULT);
}
