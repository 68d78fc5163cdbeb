// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/feed/adverts.h"

#include "mrtd/feed/store.h"

DEFINE_MTYPE_STATIC(FEED, ADVERT, "Own advert");

struct wanted_advert {
	struct advert_list_item item;
	struct wire_order order;
	size_t length;
	bool sent;
};

DECLARE_DLIST(advert_list, struct wanted_advert, item);

static void forget(struct adverts *adverts, struct wanted_advert *advert)
{
	advert_list_del(&adverts->list, advert);
	XFREE(MTYPE_ADVERT, advert);
}

static struct wanted_advert *find(struct adverts *adverts, uint32_t area)
{
	struct wanted_advert *advert;

	frr_each (advert_list, &adverts->list, advert) {
		if (advert->order.advert.area == area)
			return advert;
	}
	return NULL;
}

void adverts_init(struct adverts *adverts)
{
	advert_list_init(&adverts->list);
}

void adverts_clear(struct adverts *adverts)
{
	struct wanted_advert *advert;

	while ((advert = advert_list_pop(&adverts->list)))
		XFREE(MTYPE_ADVERT, advert);
}

bool adverts_set(struct adverts *adverts, uint32_t area, const uint8_t *bytes, size_t length)
{
	struct wanted_advert *advert = find(adverts, area);

	assert(length <= ADVERT_MAX_SIZE);
	if (!advert) {
		if (length == 0)
			return false;
		advert = XCALLOC(MTYPE_ADVERT, sizeof(*advert));
		advert->order.kind = WIRE_ORDER_ADVERT;
		advert->order.advert.area = area;
		advert_list_add_tail(&adverts->list, advert);
	}
	if (length == advert->length &&
	    (length == 0 || memcmp(advert->order.advert.bytes, bytes, length) == 0))
		return false;
	if (length)
		memcpy(advert->order.advert.bytes, bytes, length);
	advert->length = length;
	advert->sent = false;
	return true;
}

void adverts_repeat(struct adverts *adverts)
{
	struct wanted_advert *advert;

	frr_each (advert_list, &adverts->list, advert)
		advert->sent = false;
}

void adverts_send(struct adverts *adverts, const struct lifeline *line)
{
	struct wanted_advert *advert;

	frr_each_safe (advert_list, &adverts->list, advert) {
		if (advert->sent)
			continue;
		if (!lifeline_send(line, &advert->order, WIRE_ORDER_ADVERT_SIZE(advert->length)))
			return;
		advert->sent = true;
		if (advert->length == 0)
			forget(adverts, advert);
	}
}
