// SPDX-License-Identifier: GPL-2.0-or-later
/* The rig's ospfd, as the module's core sees it. */
#include "mrtd/compat.h"

#include "tests/feed/rig.h"

#define LSA_HEADER_SIZE 20
#define EXTERNAL_LSA_SIZE 36
#define STUB_SIZE 12

struct rig_igp rig_igp;

const enum igp igp_protocol = IGP_OSPF;
const struct record_type igp_record_types[RIG_TABLE_COUNT] = {
	[RIG_ROUTERS] = { .type = 1 },
	[RIG_EXTERNALS] = { .type = 5, .as_scope = true, .bulk = true },
};
const size_t igp_record_type_count = RIG_TABLE_COUNT;

void rig_reset_igp(void)
{
	for (size_t table = 0; table < RIG_TABLE_COUNT; table++)
		memset(rig_igp.records[table], 0, rig_igp.used * sizeof(struct rig_record));
	rig_igp.used = 0;
	rig_igp.self = RIG_SELF;
	rig_igp.has_area = true;
	rig_igp.advert_length = 0;
}

void rig_write(enum rig_table table, uint32_t id, struct rig_record record)
{
	record.sequence = rig_igp.records[table][id].sequence + 1;
	rig_igp.records[table][id] = record;
	rig_igp.used = MAX(rig_igp.used, id + 1);
}

void rig_hint(enum rig_table table, uint32_t id)
{
	const struct record_type *type = &igp_record_types[table];

	module_hint(
		&(struct wire_table){ type->as_scope ? 0 : RIG_AREA, type->as_scope, type->type },
		id);
}

/* RFC 2328, A.4.2 and A.4.5. A malformed one claims more bytes than it has. */
struct lsdb_record rig_encode(enum rig_table table, uint32_t id, const struct rig_record *record)
{
	static uint32_t words[WIRE_MAX_RECORD_SIZE / sizeof(uint32_t)];
	size_t length = table == RIG_EXTERNALS
				? EXTERNAL_LSA_SIZE
				: LSA_HEADER_SIZE + 4 + (record->stubs + 1) * STUB_SIZE;
	uint32_t *word = words;

	*word++ = htonl((record->sequence & UINT8_MAX) << 16 | igp_record_types[table].type);
	*word++ = htonl(id);
	*word++ = htonl(id);
	*word++ = htonl(record->sequence);
	*word++ = htonl(record->sequence << 16 | (record->malformed ? UINT16_MAX : length));
	if (table == RIG_EXTERNALS) {
		*word++ = UINT32_MAX;
		*word++ = htonl(record->content);
		*word++ = 0;
		*word = 0;
		return (struct lsdb_record){ (const uint8_t *)words, length };
	}
	*word++ = htonl(record->stubs + 1);
	for (uint32_t stub = 0; stub <= record->stubs; stub++) {
		*word++ = htonl(stub);
		*word++ = UINT32_MAX;
		*word++ = htonl(3 << 24 | record->content);
	}
	return (struct lsdb_record){ (const uint8_t *)words, length };
}

void rules_keep_capability(void)
{
}

void rules_remove(void)
{
	rig_igp.rule_removals++;
}

void igp_start(void)
{
}

struct zclient *igp_zclient(void)
{
	return &rig_zebra.igp_client;
}

void igp_describe(struct igp_description *description)
{
	description->self = rig_igp.self;
	description->min_arrival_ms = rig_igp.min_arrival_ms;
	description->grace_period_s = rig_igp.grace_period_s;
	description->restarting = rig_igp.restarting;
	if (!rig_igp.has_area)
		return;
	module_add_area(&(struct wire_area){ .id = RIG_AREA, .spf_runs = rig_igp.spf_runs },
			rig_igp.spf_timer);
	module_add_externals(rig_igp.externals_timer);
	for (uint32_t i = 0; i < rig_igp.adjacency_count; i++)
		module_add_adjacency(&(struct wire_adjacency){
			.area = RIG_AREA, .ifindex = i + 1, .neighbour = i + 2, .ipv4 = { 10 } });
}

void igp_look_for_changes(void)
{
}

bool igp_seek(const struct wire_table *table, uint64_t from, struct igp_record *record)
{
	enum rig_table index = table->as_scope ? RIG_EXTERNALS : RIG_ROUTERS;

	for (uint64_t id = from; id < rig_igp.used; id++) {
		const struct rig_record *found = &rig_igp.records[index][id];

		if (!found->content)
			continue;

		struct lsdb_record bytes = rig_encode(index, id, found);

		*record = (struct igp_record){ .id = id,
					       .live = !found->flushed,
					       .sequence = found->sequence,
					       .length = bytes.length,
					       .bytes = bytes.bytes };
		return true;
	}
	return false;
}

bool igp_advert_is_current(const struct own_advert *advert)
{
	if (advert->origin != rig_igp.advert_origin || rig_igp.advert_length == 0)
		return advert->length == 0;
	return advert->length == rig_igp.advert_length &&
	       memcmp(advert->bytes, rig_igp.advert, advert->length) == 0;
}

const char *igp_flood_advert(const struct own_advert *advert)
{
	if (rig_igp.obstacle)
		return rig_igp.obstacle;
	rig_igp.floods++;
	rig_igp.advert_origin = advert->origin;
	rig_igp.advert_length = advert->length;
	if (advert->length)
		memcpy(rig_igp.advert, advert->bytes, advert->length);
	return NULL;
}
