// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/colours.h"
#include "mrtd/dataplane/common/route.h"
#include "mrtd/dataplane/common/tunnel.h"
#include "mrtd/dataplane/common/warn.h"

static struct area_addresses installed[MAX_AREAS];
static size_t installed_count;

static int add_route(uint8_t type, uint32_t table, const struct net_prefix *prefix)
{
	union netlink_request request;
	int result;

	route_begin_add(&request, NLM_F_EXCL, type, table, prefix);
	if (type != RTN_BLACKHOLE)
		mnl_attr_put_u32(&request.header, RTA_OIF, tunnel_ifindex());
	result = netlink_ask(backend.socket, &request.header, NULL, NULL);
	return result == -EEXIST ? 0 : result;
}

static void delete_route(uint32_t table, const struct net_prefix *prefix)
{
	union netlink_request request;

	route_put_delete(&request, table, prefix);
	netlink_ask(backend.socket, &request.header, NULL, NULL);
}

/*
 * zebra might take a real IPv4 address for the router ID, so it is only a local route. An IPv6
 * address must be real for ping to bind to it.
 */
static int add_address(const struct net_address *address)
{
	if (address->family == AF_INET6)
		return link_add_address(backend.socket, tunnel_ifindex(), address);
	if (address->family == AF_INET)
		return add_route(RTN_LOCAL, RT_TABLE_LOCAL, &(struct net_prefix){ *address, 32 });
	return 0;
}

static void delete_address(const struct net_address *address)
{
	if (address->family == AF_INET6)
		link_delete_address(backend.socket, tunnel_ifindex(), address);
	if (address->family == AF_INET)
		delete_route(RT_TABLE_LOCAL, &(struct net_prefix){ *address, 32 });
}

static bool is_wanted(const struct net_address *address, enum colour colour)
{
	for (size_t i = 0; i < backend.area_count; i++)
		if (net_address_compare(&backend.areas[i].address[colour], address) == 0)
			return true;
	return false;
}

static int install_addresses(enum colour colour)
{
	int result = 0;

	for (size_t i = 0; i < installed_count; i++)
		if (!is_wanted(&installed[i].address[colour], colour))
			delete_address(&installed[i].address[colour]);
	for (size_t i = 0; i < backend.area_count && result == 0; i++)
		result = add_address(&backend.areas[i].address[colour]);
	return result;
}

/* A coloured packet with no route is dropped, never repaired again (RFC 7812, 6). */
static int install_blackholes(enum colour colour, bool loose_filter)
{
	uint32_t table = backend.settings.colour_table[colour];
	int result = 0;

	for (int i = 0; i < FAMILY_COUNT && result == 0; i++) {
		const struct net_prefix all = { .address.family = backend.families[i].family };

		if (backend.families[i].available)
			result = add_route(RTN_BLACKHOLE, table, &all);
	}
	/*
	 * rp_filter wants a route back to a repair's sender, and that may have run over the failed
	 * link. A bare route into the tunnel satisfies it, and drops packets as the blackhole does.
	 */
	if (!loose_filter)
		delete_route(table, backend_block(AF_INET, colour));
	else if (result == 0)
		result = add_route(RTN_UNICAST, table, backend_block(AF_INET, colour));
	return result;
}

bool colours_install(bool loose_filter)
{
	bool done = true;

	for (int colour = 0; colour < COLOUR_COUNT; colour++) {
		done &= warn_unless_done(install_blackholes(colour, loose_filter),
					 "add the colour tables' blackholes");
		done &= warn_unless_done(install_addresses(colour), "add a colour address");
	}
	memcpy(installed, backend.areas, sizeof(installed));
	installed_count = backend.area_count;
	return done;
}
