// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <poll.h>

#include "lib/if.h"
#include "lib/vrf.h"
#include "lib/zclient.h"

#include "mrtd/feed/feed.h"
#include "mrtd/install/colour_routes.h"
#include "mrtd/install/install.h"
#include "mrtd/rib/origin.h"
#include "mrtd/router.h"
#include "mrtd/zebra.h"

/*
 * Route types are compiled into FRR. This one has a kernel protocol number that a restarted zebra
 * takes for its own and sweeps; the instance keeps our routes apart from sharpd's.
 */
#define ROUTE_TYPE ZEBRA_ROUTE_SHARP
#define ROUTE_INSTANCE 221

#define WATCH_INTERVAL_MS 500

static struct zclient *client;
static void (*connection_changed)(void);
static bool was_connected;
static bool following_routes;
static unsigned int unanswered;
static bool answered_lately;
static struct event *watch_timer;

void prefix_from_net(struct prefix *prefix, const struct net_prefix *net)
{
	*prefix = (struct prefix){ .family = net->address.family, .prefixlen = net->length };
	memcpy(prefix->u.val, net->address.bytes, sizeof(net->address.bytes));
}

struct net_prefix prefix_to_net(const struct prefix *prefix)
{
	struct net_prefix net = { .address.family = prefix->family, .length = prefix->prefixlen };

	memcpy(net.address.bytes, prefix->u.val, net_address_size(&net.address));
	return net;
}

struct net_prefix host_prefix(const struct net_address *address)
{
	return (struct net_prefix){ *address, net_address_size(address) * CHAR_BIT };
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

static void select_route(const struct zapi_route *route)
{
	struct selected_route *selected =
		XCALLOC(MTYPE_TMP, selected_route_size(route->nexthop_num));
	bool from_igp = igp_of_route_type(route->type) >= 0;

	selected->type = route->type;
	selected->hop_count = route->nexthop_num;
	for (size_t i = 0; i < route->nexthop_num; i++)
		selected->hops[i] = decode_hop(&route->nexthops[i], from_igp);
	if (route->nexthop_num && route->nexthops[0].type != NEXTHOP_TYPE_BLACKHOLE) {
		struct net_prefix net = prefix_to_net(&route->prefix);

		kernel_note_route(&net);
	}
	rib_select(&route->prefix, selected);
	XFREE(MTYPE_TMP, selected);
}

static int route_changed(ZAPI_CALLBACK_ARGS)
{
	static struct zapi_route route;

	if (!following_routes || vrf_id != VRF_DEFAULT ||
	    zapi_route_decode(zclient->ibuf, &route) < 0 ||
	    CHECK_FLAG(route.message, ZAPI_MESSAGE_SRCPFX))
		return 0;

	apply_mask(&route.prefix);
	if (cmd == ZEBRA_REDISTRIBUTE_ROUTE_ADD)
		select_route(&route);
	else
		rib_select(&route.prefix, NULL);
	return 0;
}

static int route_answered(ZAPI_CALLBACK_ARGS)
{
	enum zapi_route_notify_owner answer;
	struct prefix prefix = { 0 };
	uint32_t table;

	if (!zapi_route_notify_decode(zclient->ibuf, &prefix, &table, &answer, NULL, NULL))
		return 0;
	answered_lately = true;
	if (unanswered)
		unanswered--;
	if (answer == ZAPI_ROUTE_FAIL_INSTALL) {
		install_counters.zebra_refusals++;
		colour_route_refused(table, &prefix);
	}
	install_soon();
	return 0;
}

static int opaque_received(ZAPI_CALLBACK_ARGS)
{
	feed_receive(zclient->ibuf);
	return 0;
}

static zclient_handler *const handlers[] = {
	[ZEBRA_REDISTRIBUTE_ROUTE_ADD] = route_changed,
	[ZEBRA_REDISTRIBUTE_ROUTE_DEL] = route_changed,
	[ZEBRA_ROUTE_NOTIFY_OWNER] = route_answered,
	[ZEBRA_OPAQUE_MESSAGE] = opaque_received,
};

static void connected(struct zclient *zclient)
{
	was_connected = true;
	following_routes = false;
	unanswered = 0;
	zclient_request_notify(zclient);
	connection_changed();
}

/* libfrr reports no disconnection, and waits up to a minute before it connects again. */
static void watch_connection(struct event *event)
{
	event_add_timer_msec(master, watch_connection, NULL, WATCH_INTERVAL_MS, &watch_timer);

	/* zebra says nothing about a route that changes nothing, so answers can run short. */
	if (unanswered && !answered_lately) {
		unanswered = 0;
		install_soon();
	}
	answered_lately = false;

	if (zebra_is_connected())
		return;
	if (was_connected) {
		was_connected = false;
		connection_changed();
	}
	event_cancel(&client->t_connect);
	zclient_start(client);
}

struct zclient *zebra_init(struct zebra_privs_t *privileges, void (*changed)(void))
{
	struct zclient_options options = ZCLIENT_OPTIONS_NOTIFY;

	connection_changed = changed;
	client = zclient_new(master, &options, handlers, array_size(handlers));
	zclient_init(client, ROUTE_TYPE, ROUTE_INSTANCE, privileges);
	client->zebra_connected = connected;
	event_add_timer_msec(master, watch_connection, NULL, WATCH_INTERVAL_MS, &watch_timer);
	return client;
}

void zebra_finish(void)
{
	event_cancel(&watch_timer);
	zclient_stop(client);
	zclient_free(client);
	client = NULL;
}

bool zebra_is_connected(void)
{
	return client->sock >= 0;
}

void zebra_follow_routes(bool follow)
{
	int command = follow ? ZEBRA_REDISTRIBUTE_ADD : ZEBRA_REDISTRIBUTE_DELETE;

	if (follow == following_routes)
		return;
	following_routes = follow;
	zebra_redistribute_send(command, client, AFI_IP, ZEBRA_ROUTE_ALL, 0, VRF_DEFAULT);
	zebra_redistribute_send(command, client, AFI_IP6, ZEBRA_ROUTE_ALL, 0, VRF_DEFAULT);
}

bool zebra_has_backlog(void)
{
	struct pollfd socket = { .fd = client->sock, .events = POLLIN };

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

void zebra_send_route(uint32_t table, const struct prefix *prefix, const struct zebra_hops *hops)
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
	route.prefix = *prefix;
	route.tableid = table;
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

	zclient_route_send(hops ? ZEBRA_ROUTE_ADD : ZEBRA_ROUTE_DELETE, client, &route);
	unanswered++;
	answered_lately = true;
}

unsigned int zebra_unanswered_routes(void)
{
	return unanswered;
}

const char *zebra_interface_name(uint32_t ifindex)
{
	return ifindex2ifname(ifindex, VRF_DEFAULT);
}
