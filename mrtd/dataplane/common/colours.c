// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/colours.h"
#include "mrtd/dataplane/common/route.h"
#include "mrtd/dataplane/common/tunnel.h"

static int set_route(uint8_t type, uint32_t table, const struct net_prefix *prefix, bool present)
{
	union netlink_request request;

	if (present)
		route_begin_add(&request, 0, type, table, prefix);
	else
		route_put_delete(&request, RTPROT_KERNEL, table, prefix);
	if (type != RTN_BLACKHOLE && type != RTN_THROW)
		mnl_attr_put_u32(&request.header, RTA_OIF, tunnel_ifindex());
	return netlink_ensure(backend.socket, &request.header, present);
}

/*
 * zebra might take a real IPv4 address for the router ID, so it is only a local route. An IPv6
 * address must be real for ping to bind to it.
 */
static int set_address(const struct net_address *address, bool present)
{
	if (address->family == AF_INET6)
		return link_set_address(backend.socket, tunnel_ifindex(), address, present);
	if (address->family == AF_INET)
		return set_route(RTN_LOCAL, RT_TABLE_LOCAL, &(struct net_prefix){ *address, 32 },
				 present);
	return 0;
}

static bool is_wanted(const struct net_address *address, enum colour colour)
{
	for (size_t i = 0; i < backend.checked.area_count; i++)
		if (net_address_compare(&backend.checked.areas[i].address[colour], address) == 0)
			return true;
	return false;
}

static int install_addresses(enum colour colour)
{
	static struct net_address installed[MAX_AREAS][COLOUR_COUNT];
	int result = 0;

	for (size_t i = 0; i < MAX_AREAS && result == 0; i++)
		if (!is_wanted(&installed[i][colour], colour))
			result = set_address(&installed[i][colour], false);
	if (result < 0)
		return result;
	for (size_t i = 0; i < MAX_AREAS; i++) {
		installed[i][colour] = i < backend.checked.area_count
					       ? backend.checked.areas[i].address[colour]
					       : (struct net_address){ 0 };
		result = result ?: set_address(&installed[i][colour], true);
	}
	return result;
}

/* A coloured packet with no route is dropped, never repaired again (RFC 7812, 6). */
static int install_blackholes(enum colour colour, bool loose_filter)
{
	const struct exemptions *exemptions = &backend.checked.exemptions;
	uint32_t table = backend.settings.colour_table[colour];
	int result = 0;

	for (int i = 0; i < FAMILY_COUNT && result == 0; i++) {
		const struct net_prefix all = { .address.family = backend.families[i].family };

		if (backend.families[i].available)
			result = set_route(RTN_BLACKHOLE, table, &all, true);
	}
	for (size_t i = 0; i < exemptions->count && result == 0; i++)
		if (backend_block_of(&exemptions->prefixes[i]) == (int)colour)
			result = set_route(RTN_THROW, table, &exemptions->prefixes[i], true);
	/*
	 * rp_filter wants a route back to a repair's sender, and that may have run over the failed
	 * link. A bare route into the tunnel satisfies it, and drops packets as the blackhole does.
	 */
	return result
		       ?: set_route(RTN_UNICAST, table, backend_block(AF_INET, colour),
				    loose_filter);
}

bool colours_install(bool loose_filter)
{
	for (int colour = 0; colour < COLOUR_COUNT; colour++)
		if (!warn_unless_done(install_blackholes(colour, loose_filter),
				      "add the colour tables' blackholes") ||
		    !warn_unless_done(install_addresses(colour), "add a colour address"))
			return false;
	return true;
}
