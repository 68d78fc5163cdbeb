// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/advertise.h"
#include "mrtd/core/delivery.h"
#include "mrtd/core/emit.h"
#include "mrtd/core/local.h"
#include "mrtd/core/neighbour.h"

/* For flooding, the SPF itself and the writing of routes, on top of the IGP's timers. */
#define CONVERGENCE_MARGIN_MS 1000

static void emit_addresses(struct core *core)
{
	struct area_addresses list[MAX_AREAS];
	const struct area_addresses *interned;
	const struct area *area;
	size_t count = 0;

	FOR_EACH_AREA (core, area) {
		if (!area->flooded || count == MAX_AREAS)
			continue;
		list[count].area = area->key;
		memcpy(list[count++].address, area->advert.address, sizeof(area->advert.address));
	}
	interned = intern(&core->values, list, count * sizeof(*list));
	emit(core, (struct core_effect){ EFFECT_ADDRESSES, .addresses = { interned, count } },
	     interned);
}

static bool find_configured_addresses(const struct area *area, struct advert *advert)
{
	const struct settings *settings = &area->core->settings;

	for (size_t i = 0; i < settings->address_count; i++) {
		if (!area_key_compare(&settings->addresses[i].area, &area->key)) {
			memcpy(advert->address, settings->addresses[i].address,
			       sizeof(advert->address));
			return true;
		}
	}
	return false;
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
	const struct dataplane_settings *settings = &area->core->started_with;
	bool configured = find_configured_addresses(area, advert);
	bool ipv4 = configured ? advert->address[COLOUR_RED].family == AF_INET
			       : area->igp.has_ipv4 || !area->igp.has_ipv6;

	memcpy(advert->block, ipv4 ? settings->ipv4_block : settings->ipv6_block,
	       sizeof(advert->block));
	if (configured)
		return;
	if (address_is_taken(area))
		area->address_attempt++;
	for (int colour = 0; colour < COLOUR_COUNT; colour++)
		advert->address[colour] = advert_derive_address(&advert->block[colour], &area->key,
								&area->self, area->address_attempt);
}

/* Each change would have the LSP flooded again, so it stays while we have that address. */
static struct net_address choose_router_id(const struct area *area)
{
	const uint32_t family = area->igp.has_ipv4 ? AF_INET : AF_INET6;
	const struct net_address *id = &area->advert.router_id;

	if (area->key.igp == IGP_ISIS &&
	    (id->family != family || !local_address_exists(area->core, id)))
		id = local_address_choose(area, family);
	return id ? *id : (struct net_address){ 0 };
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

static size_t encode(struct area *area, uint8_t bytes[ADVERT_MAX_SIZE])
{
	struct advert advert = area->advert;
	const struct neighbour *neighbour;
	size_t length;

	advert.ineligible = scratch_new(area->neighbour_count * sizeof(*advert.ineligible));
	FOR_EACH_NEIGHBOUR (area, neighbour) {
		const struct interface_status *interface =
			interface_find(area->core, neighbour->adjacency.ifindex);

		if ((interface && interface->ineligible) ||
		    neighbour_first_on_wire(neighbour) != neighbour)
			mark_ineligible(&advert, &neighbour->adjacency);
	}
	length = advert_encode(area->key.igp, &advert, bytes);
	if (!length) {
		advert.all_ineligible = area->advert.all_ineligible = true;
		advert.ineligible_count = 0;
		length = advert_encode(area->key.igp, &advert, bytes);
	}
	scratch_free(advert.ineligible);
	return length;
}

/* The kernel gets our addresses before anyone else does. */
static void flood(struct area *area, const uint8_t *bytes, size_t length, bool readdressed)
{
	const uint8_t *old = area->flooded;
	const uint8_t *new = length ? intern(&area->core->values, bytes, length) : NULL;

	area->flooded = new;
	if (readdressed || !old != !new)
		emit_addresses(area->core);
	if (new != old)
		emit(area->core,
		     (struct core_effect){ EFFECT_ADVERT, .advert = { area->key, new, length } },
		     intern_retain(new));
	intern_release(old);
}

void advertise_withdraw(struct area *area)
{
	flood(area, NULL, 0, false);
}

bool area_drops_repairs(const struct area *area)
{
	return area->igp.has_ipv4 && area->core->drops_ipv4_repairs;
}

void advertise_update(struct area *area)
{
	const struct core *core = area->core;
	struct advert advert = {
		.root_priority = core->settings.root_priority,
		.udp_port = core->started_with.udp_port,
		.convergence_ms = core->settings.convergence_ms
					  ? core->settings.convergence_ms
					  : area->igp.longest_delay_ms + CONVERGENCE_MARGIN_MS,
		.installed_digest = area->trees ? area->announced_digest : 0,
		.router_id = choose_router_id(area),
		.exits = delivery_own_exits(area),
	};
	uint8_t bytes[ADVERT_MAX_SIZE];
	bool readdressed;

	choose_addresses(area, &advert);
	readdressed = memcmp(advert.address, area->advert.address, sizeof(advert.address));
	area->advert = advert;
	if (core->dataplane_ready && core->barred_until <= core->now &&
	    area->obstacle == OBSTACLE_NONE && !area_drops_repairs(area) &&
	    (area->snapshot || area->flooded))
		flood(area, bytes, encode(area, bytes), readdressed);
	else
		advertise_withdraw(area);
}
