// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/feed/adverts.h"

#include "mrtd/feed/store.h"

DEFINE_MTYPE_STATIC(FEED, ADVERT, "Own advert");

static struct wanted_advert *find(struct advert_list_head *adverts, uint32_t area)
{
	struct wanted_advert *advert;

	frr_each (advert_list, adverts, advert) {
		if (advert->order.advert.area == area)
			return advert;
	}
	return NULL;
}

void adverts_clear(struct advert_list_head *adverts)
{
	struct wanted_advert *advert;

	while ((advert = advert_list_pop(adverts)))
		XFREE(MTYPE_ADVERT, advert);
}

bool adverts_set(struct advert_list_head *adverts, uint32_t area, const uint8_t *bytes,
		 size_t length)
{
	struct wanted_advert *advert = find(adverts, area);

	assert(length <= ADVERT_MAX_SIZE);
	if (!advert) {
		if (length == 0)
			return false;
		advert = XCALLOC(MTYPE_ADVERT, sizeof(*advert));
		advert->order.kind = WIRE_ORDER_ADVERT;
		advert->order.advert.area = area;
		advert_list_add_tail(adverts, advert);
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

void adverts_repeat(struct advert_list_head *adverts)
{
	struct wanted_advert *advert;

	frr_each (advert_list, adverts, advert)
		advert->sent = false;
}

void adverts_send(struct advert_list_head *adverts, const struct lifeline *line)
{
	struct wanted_advert *advert;

	frr_each_safe (advert_list, adverts, advert) {
		if (advert->sent)
			continue;
		if (!lifeline_send(line, &advert->order, WIRE_ORDER_ADVERT_SIZE(advert->length)))
			return;
		advert->sent = true;
		if (advert->length == 0) {
			advert_list_del(adverts, advert);
			XFREE(MTYPE_ADVERT, advert);
		}
	}
}
