// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps each area's database in line with the advert that mrtd wants there, or with none. */
#include "mrtd/compat.h"

#include "mrtd/modules/module.h"

#include "lib/log.h"

#include "mrtd/clock.h"

DEFINE_MTYPE_STATIC(MRT_MODULE, ADVERT, "MRT advert");

struct area_advert {
	uint32_t area;
	uint64_t origin; /* under which it was last flooded */
	uint8_t *bytes;
	size_t length;
	int64_t quiet_until_ms;
	bool refused;
	bool listed; /* its area is in the status */
};

/* The areas that mrtd names and those that the IGP has can differ for a while. */
static struct area_advert adverts[2 * WIRE_MAX_AREAS];
static size_t advert_count;

static struct area_advert *advert_for(uint32_t area)
{
	for (size_t i = 0; i < advert_count; i++) {
		if (adverts[i].area == area)
			return &adverts[i];
	}
	if (advert_count == array_size(adverts))
		return NULL;
	adverts[advert_count] = (struct area_advert){ .area = area };
	return &adverts[advert_count++];
}

static void keep_bytes(struct area_advert *advert, const uint8_t *bytes, size_t length)
{
	XFREE(MTYPE_ADVERT, advert->bytes);
	if (length)
		advert->bytes = memcpy(XMALLOC(MTYPE_ADVERT, length), bytes, length);
	advert->length = length;
}

void flooding_want(uint32_t area, const uint8_t *bytes, size_t length)
{
	struct area_advert *advert = advert_for(area);

	if (advert)
		keep_bytes(advert, bytes, length);
}

void flooding_want_none(void)
{
	for (size_t i = 0; i < advert_count; i++)
		keep_bytes(&adverts[i], NULL, 0);
}

/* The IGP may go on refreshing what was flooded under its former router ID. */
static void follow_router_id(struct area_advert *advert)
{
	struct own_advert former = { .area = advert->area, .origin = advert->origin };

	advert->origin = module_status->header.self.id;
	if (former.origin && former.origin != advert->origin && !igp_advert_is_current(&former))
		igp_flood_advert(&former);
}

static void flood(struct area_advert *advert, const struct own_advert *wanted)
{
	const char *obstacle = igp_flood_advert(wanted);

	if (obstacle && !advert->refused)
		zlog_warn("MRT: cannot flood the advert: %s", obstacle);
	advert->refused = obstacle != NULL;
	advert->quiet_until_ms = clock_ms() + module_status->min_arrival_ms + MODULE_ADVERT_GAP_MS;
	/* Flooding changes the database, and may schedule an SPF run. */
	module_wake();
}

/* Returns the milliseconds that a change has to wait, or -1. */
static long work_on(struct area_advert *advert, bool may_advertise)
{
	struct own_advert wanted = { .area = advert->area, .bytes = advert->bytes };
	int64_t wait_ms = advert->quiet_until_ms - clock_ms();

	follow_router_id(advert);
	wanted.origin = advert->origin;
	if (may_advertise && !(module_status->header.problems & FEED_OPAQUE_OFF))
		wanted.length = advert->length;
	if (igp_advert_is_current(&wanted))
		advert->refused = false;
	else if (wait_ms > 0)
		return wait_ms;
	else
		flood(advert, &wanted);
	return -1;
}

static void list_areas(void)
{
	size_t kept = 0;

	for (size_t i = 0; i < advert_count; i++) {
		if (!adverts[i].listed && adverts[i].length == 0)
			continue;
		adverts[kept] = adverts[i];
		adverts[kept++].listed = false;
	}
	advert_count = kept;
	/* An area with no advert needs watching too: a copy from an earlier life may turn up. */
	for (size_t i = 0; i < module_status->header.area_count; i++) {
		struct area_advert *advert = advert_for(module_status->areas[i].id);

		if (advert)
			advert->listed = true;
	}
}

long flooding_work(bool may_advertise)
{
	long soonest_ms = -1;

	list_areas();
	for (size_t i = 0; i < advert_count; i++) {
		long wait_ms = adverts[i].listed ? work_on(&adverts[i], may_advertise) : -1;

		if (wait_ms >= 0 && (soonest_ms < 0 || wait_ms < soonest_ms))
			soonest_ms = wait_ms;
	}
	return soonest_ms;
}

uint32_t flooding_problems(void)
{
	for (size_t i = 0; i < advert_count; i++) {
		if (adverts[i].listed && adverts[i].refused)
			return FEED_CANNOT_ADVERTISE;
	}
	return 0;
}
