// SPDX-License-Identifier: GPL-2.0-or-later
/* What the readers of the formats share. */
#ifndef MRTPLAN_READ_READER_H
#define MRTPLAN_READ_READER_H

#include "tools/mrtplan/error.h"
#include "tools/mrtplan/read/number.h"
#include "tools/mrtplan/read/read.h"
#include "tools/mrtplan/read/text.h"

#define DEEPEST_NESTING 32
#define NO_TOPOLOGY "this is traffic and not a topology; give it to \"mrtplan load --demands\""

struct listed_demand {
	const char *from, *to, *traffic;
	unsigned int line;
};

/* Demands as they are written, until there is a network to look their routers up in. */
struct listed_demands {
	GArray *rows; /* of struct listed_demand */
	GStringChunk *texts;
	const char *unit; /* of a bare number; or NULL */
	char decimal_mark;
	bool are_numbered; /* routers are given by their place in the topology, from 0 */
};

struct reader {
	struct text text;
	const struct read_options *options;
	const char *metric;   /* the column or attribute that the user named, or NULL */
	bool derives_metrics; /* from hops or geography, so the file's own may be anything */
	bool has_areas, has_attributes;
	struct network *network;
	struct listed_demands demands;
	GError **error;
};

#define reader_fail(reader, line, ...) \
	fail_at((reader)->error, (reader)->text.path, line, __VA_ARGS__)

/* The reader owns the text from then on, but not the network. */
void reader_init(struct reader *reader, struct text text, const struct read_options *options,
		 struct network *network, GError **error);
void reader_clear(struct reader *reader);

struct format {
	const char *name;
	bool (*recognise)(const char *content);
	bool (*read)(struct reader *reader); /* may cut up reader->text.content */
};

extern const struct format edge_list_format, networkx_edges_format, pyntm_format, rocketfuel_format;
extern const struct format graphml_format, gml_format, dot_format, json_graph_format, lab_format;
extern const struct format repetita_format, repetita_demands_format, sndlib_format;
extern const struct format export_format, ospf_format, ospf6_format, isis_format;
extern const struct format junos_ospf_format, mikrotik_format, bird_format;

const struct format *format_recognise(const char *content);

/* Refuses, by name, what is known not to be read. */
bool refuse_foreign_text(struct reader *reader);
/* Says, in place of any error, that the format is not read. `kind` says what the file is, or is
 * NULL. */
bool refuse_format(struct reader *reader, const char *kind);

void reader_add_demand(struct reader *reader, unsigned int line, const char *from, const char *to,
		       const char *traffic);
/* Replaces a network's demands by those that the reader has collected. */
bool reader_resolve_demands(const struct reader *reader, struct network *network, GError **error);

/* Replaces every metric by 1, or by the great-circle distance in km. */
void metrics_use_hops(struct network *network, const char *reason);
bool metrics_use_geography(struct reader *reader);

/*
 * Takes names that are router IDs or system IDs as ids; or else, unless NULL, the keys (see
 * node_id_parse). If a router's key spells no id, or two spell the same, all are numbered from 1 in
 * the order of their keys.
 */
void ids_prefer_router_ids(struct network *network, const char *const *keys);
void ids_from_order(struct network *network);

#endif
