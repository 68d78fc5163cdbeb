// SPDX-License-Identifier: GPL-2.0-or-later
/* The adverts that mrtd wants one IGP to flood, kept until its module has been told. */
#ifndef MRTD_FEED_ADVERTS_H
#define MRTD_FEED_ADVERTS_H

#include "lib/typesafe.h"

#include "mrtd/feed/lifeline.h"
#include "mrtd/feed/wire.h"

PREDECL_DLIST(advert_list);

struct wanted_advert {
	struct advert_list_item item;
	struct wire_order order;
	size_t length;
	bool sent;
};

DECLARE_DLIST(advert_list, struct wanted_advert, item);

void adverts_clear(struct advert_list_head *adverts);

/* A length of 0 withdraws the area's advert. Returns whether anything changed. */
bool adverts_set(struct advert_list_head *adverts, uint32_t area, const uint8_t *bytes,
		 size_t length);
/* For a module that has none of them. */
void adverts_repeat(struct advert_list_head *adverts);
/* Sends what the module has not been told, as far as the socket takes it. */
void adverts_send(struct advert_list_head *adverts, const struct lifeline *line);

#endif
