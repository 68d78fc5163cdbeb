// SPDX-License-Identifier: GPL-2.0-or-later
/* What the readers of the formats share. */
#ifndef MRTPLAN_READ_READER_H
#define MRTPLAN_READ_READER_H

#include "tools/mrtplan/error.h"
#include "tools/mrtplan/read/read.h"
#include "tools/mrtplan/read/text.h"

#define DEEPEST_NESTING 32

struct reader {
	struct text text;
	const struct read_options *options;
	const char *metric;   /* the column or attribute that the user named, or NULL */
	bool derives_metrics; /* from hops or geography, so the file's own may be anything */
	bool has_areas;
	struct network *network;
	uint32_t rounded_metrics;
	GError **error;
};

#define reader_fail(reader, line, ...) \
	fail_at((reader)->error, (reader)->text.path, line, __VA_ARGS__)

struct format {
	const char *name;
	bool (*recognise)(const char *content);
	bool (*read)(struct reader *reader); /* may cut up reader->text.content */
};

extern const struct format edge_list_format, graphml_format, gml_format, repetita_format,
	sndlib_format;
extern const struct format export_format, ospf_format, ospf6_format, isis_format;

/* Whether a column or attribute name is one of a list, whatever its case, spaces and dashes. */
bool name_is_one_of(const char *name, const char *const *list);
bool name_is(const char *name, const char *other);

/* What follows a prefix, compared in the same way; NULL if the name starts otherwise. */
const char *name_after(const char *name, const char *prefix);

/* Names that mean an IGP metric, the surest first. */
extern const char *const metric_names[];

/* Reads a plain decimal number, with a point or a comma. */
bool number_parse(const char *text, double *value);

/* Both round a fraction to a whole metric. The first returns why it cannot, or NULL. */
const char *metric_from_number(struct reader *reader, double value, uint32_t *metric);
bool metric_parse(struct reader *reader, unsigned int line, const char *text, uint32_t *metric);

/* Replaces every metric by 1, or by the great-circle distance in km. */
void metrics_use_hops(struct network *network, const char *reason);
bool metrics_use_geography(struct reader *reader);

/*
 * Give each node the id that its key, or its name, spells (see node_id_parse). If a router's
 * spells none, or two spell the same, all are numbered from 1 in the order of their keys.
 */
void ids_from_keys(struct network *network, const char *const *keys);
void ids_from_names(struct network *network);

/* Takes names that are router IDs or system IDs as ids; or else the keys, unless NULL. */
void ids_prefer_router_ids(struct network *network, const char *const *keys);

/* Joins links that were read as single directions into two-way links. */
void pair_directions(struct network *network);

#endif
