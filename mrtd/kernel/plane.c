// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/kernel/plane.h"

DEFINE_MGROUP(KERNEL, "MRT data plane");
DEFINE_MTYPE(KERNEL, KERNEL, "MRT kernel state");

struct plane plane = { .places = { { .family = AF_INET }, { .family = AF_INET6 } } };

const struct net_prefix *plane_block(int family, enum colour colour)
{
	if (family == AF_INET)
		return &plane.settings.ipv4_block[colour];
	return &plane.settings.ipv6_block[colour];
}

const struct net_address *plane_own_address(const struct area_key *area,
					    const struct net_address *endpoint)
{
	bool red = net_prefix_contains(plane_block(endpoint->family, COLOUR_RED), endpoint);

	for (size_t i = 0; i < plane.area_count; i++) {
		const struct net_address *own = plane.areas[i].address;

		if (area_key_compare(&plane.areas[i].key, area) == 0 &&
		    own->family == endpoint->family)
			return &own[red ? COLOUR_RED : COLOUR_BLUE];
	}
	return NULL;
}

bool plane_is_colour_table(uint32_t number)
{
	return number == plane.settings.colour_table[COLOUR_RED] ||
	       number == plane.settings.colour_table[COLOUR_BLUE];
}

bool plane_is_repair_table(uint32_t number)
{
	return number - plane.settings.first_repair_table < KERNEL_MAX_TABLES;
}
