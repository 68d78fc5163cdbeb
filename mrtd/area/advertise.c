// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/area/advertise.h"
#include "mrtd/area/neighbour.h"
#include "mrtd/settings.h"
#include "mrtd/zebra.h"

/* For flooding, the SPF itself and the writing of routes, on top of the IGP's timers. */
#define CONVERGENCE_MARGIN_MS 1000

void advertise_set_addresses(void)
{
	struct kernel_area list[KERNEL_MAX_AREAS];
	struct area *area;
	size_t count = 0;

	frr_each (area_list, &areas, area) {
		if (!area->advertising || count == array_size(list))
			continue;
		list[count].key = area->key;
		memcpy(list[count++].address, area->advert.address, sizeof(area->advert.address));
	}
	kernel_set_areas(list, count);
}

/* Only a clash of our present addresses counts: the database may still hold our last advert. */
static bool address_is_taken(const struct area *area)
{
	const struct snapshot *snapshot = area->snapshot;

	return snapshot && snapshot->membership[snapshot->self] == MEMBERSHIP_ADDRESS_CLASH &&
	       !memcmp(snapshot->topology->nodes[snapshot->self].advert->address,
		       area->advert.address, sizeof(area->advert.address));
}

static void choose_addresses(struct area *area, struct advert *advert)
{
	bool configured = settings_find_addresses(&area->key, advert->address);
	bool ipv4 = configured ? advert->address[COLOUR_RED].family == AF_INET
			       : area->igp.has_ipv4 || !area->igp.has_ipv6;

	memcpy(advert->block, ipv4 ? settings.kernel.ipv4_block : settings.kernel.ipv6_block,
	       sizeof(advert->block));
	if (configured)
		return;
	if (address_is_taken(area))
		area->address_attempt++;
	for (int colour = 0; colour < COLOUR_COUNT; colour++)
		advert->address[colour] = advert_derive_address(&advert->block[colour], &area->key,
								&area->self, area->address_attempt);
}

static void mark_ineligible(struct advert *advert, const struct igp_adjacency *adjacency)
{
	struct ineligible_link link = {
		.far_end = adjacency->on_lan ? adjacency->segment : adjacency->neighbour,
		.local_id = adjacency->local_id,
	};

	if (adjacency->on_lan && !adjacency->segment.pseudonode)
		return;
	for (uint32_t i = 0; i < advert->ineligible_count; i++)
		if (advert->ineligible[i].local_id == link.local_id &&
		    !node_key_compare(&advert->ineligible[i].far_end, &link.far_end))
			return;
	advert->ineligible[advert->ineligible_count++] = link;
}

static void flood(struct area *area)
{
	struct advert advert = area->advert;
	uint8_t bytes[ADVERT_MAX_SIZE];
	struct neighbour *neighbour;
	size_t length;

	advert.ineligible = XCALLOC(MTYPE_TMP, neighbour_list_count(&area->neighbours) *
						       sizeof(*advert.ineligible));
	frr_each (neighbour_list, &area->neighbours, neighbour)
		if (settings_is_ineligible(zebra_interface_name(neighbour->adjacency.ifindex)))
			mark_ineligible(&advert, &neighbour->adjacency);

	length = advert_encode(area->key.igp, &advert, bytes);
	if (!length) {
		advert.all_ineligible = area->advert.all_ineligible = true;
		advert.ineligible_count = 0;
		length = advert_encode(area->key.igp, &advert, bytes);
	}
	feed_advertise(&area->key, bytes, length);
	XFREE(MTYPE_TMP, advert.ineligible);
}

void advertise_update(struct area *area)
{
	bool advertising = kernel_is_ready() && area->obstacle == OBSTACLE_NONE &&
			   !area_drops_repairs(area) && (area->snapshot || area->advertising);
	struct advert advert = {
		.root_priority = settings.root_priority,
		.udp_port = settings.kernel.udp_port,
		.convergence_ms = settings.convergence_ms
					  ? settings.convergence_ms
					  : area->igp.longest_delay_ms + CONVERGENCE_MARGIN_MS,
		.installed_digest = area->trees ? area->installed_digest : 0,
	};
	bool addresses_changed;

	choose_addresses(area, &advert);
	addresses_changed = advertising != area->advertising ||
			    memcmp(advert.address, area->advert.address, sizeof(advert.address));
	area->advert = advert;
	area->advertising = advertising;

	if (addresses_changed)
		advertise_set_addresses();
	if (advertising)
		flood(area);
	else
		feed_advertise(&area->key, NULL, 0);
}
