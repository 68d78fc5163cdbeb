// SPDX-License-Identifier: GPL-2.0-or-later
/* Hands each record to its IGP's front end, and lets nothing of an unsound one through. */
#include "mrtd/topology/protocol.h"

#define PREFETCH_DISTANCE 4

static const struct protocol *const protocols[IGP_COUNT] = {
	[IGP_OSPF] = &ospf_protocol,
	[IGP_OSPF6] = &ospf6_protocol,
	[IGP_ISIS] = &isis_protocol,
};

void sink_claim(const struct record_sink *sink, const struct net_address *address, uint32_t length,
		struct prefix_claim claim)
{
	struct net_prefix prefix;

	if (!sink->report)
		return;
	prefix = net_prefix_make(address, length);
	sink->report(sink->context, &prefix, &claim);
}

uint32_t mask_length(uint32_t mask)
{
	return mask == UINT32_MAX ? 32 : (uint32_t)__builtin_clz(~mask);
}

static struct wire wire_of(const struct lsdb_record *record)
{
	return (struct wire){ record->bytes, record->length, false };
}

const char *frontend_check(enum igp igp, const struct lsdb_record *record)
{
	return protocols[igp]->walk(wire_of(record), &(struct record_sink){ 0 });
}

bool frontend_shapes_topology(enum igp igp, const struct lsdb_record *record)
{
	return protocols[igp]->shapes_topology(wire_of(record)) && !frontend_check(igp, record);
}

void frontend_read_claims(enum igp igp, const struct lsdb_record *record, frontend_claim_fn *report,
			  void *context)
{
	struct record_sink sink = { .report = report, .context = context };

	if (!frontend_check(igp, record))
		protocols[igp]->walk(wire_of(record), &sink);
}

/* Records lie all over the heap, so each would start with a cache miss. */
static void prefetch(const struct lsdb_record *record)
{
	__builtin_prefetch(record->bytes);
	__builtin_prefetch(record->bytes + record->length / 2);
}

struct topology *frontend_build(const struct area_key *area, const struct lsdb_record *records,
				size_t count)
{
	struct record_sink sink = { .builder = builder_new(area), .area = area };

	if (!sink.builder)
		return NULL;
	for (size_t i = 0; i < count; i++) {
		if (i + PREFETCH_DISTANCE < count)
			prefetch(&records[i + PREFETCH_DISTANCE]);
		if (frontend_shapes_topology(area->igp, &records[i]))
			protocols[area->igp]->walk(wire_of(&records[i]), &sink);
	}
	return builder_finish(sink.builder);
}
