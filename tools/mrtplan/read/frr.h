// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Reads the text of FRR's database commands by turning it back into LSAs and LSPs. The daemon's
 * own code then builds the graph from those, so the planner and the daemon cannot disagree.
 */
#ifndef MRTPLAN_READ_FRR_H
#define MRTPLAN_READ_FRR_H

#include "tools/mrtplan/read/areas.h"

struct frr_dump {
	struct reader *reader;
	struct lines lines;
	GArray *areas;	    /* of struct area_key */
	GPtrArray *records; /* for each area, a GPtrArray of GByteArray */
	GHashTable *sections;

	struct area_key area; /* of the current section */
	bool in_section;
	GByteArray *record; /* NULL between records, and in one that is of no use */
	unsigned int record_line;
};

/* Starts a list of one kind of record, which an area has only once. */
bool frr_open_section(struct frr_dump *dump, enum igp igp, const char *area, const char *kind);

/* Closes any record, and starts one with a header of zeros. */
bool frr_open_record(struct frr_dump *dump, size_t header_size);
bool frr_close_record(struct frr_dump *dump);
void frr_drop_record(struct frr_dump *dump);

/* Both write in network byte order. */
void frr_append(struct frr_dump *dump, uint64_t value, size_t size);
void frr_store(struct frr_dump *dump, size_t offset, uint64_t value, size_t size);

/* What follows a label at the start of a line, or NULL. */
char *frr_value(char *line, const char *label);
/* Reads the decimal or dotted number that `text` starts with. It must fit in `size` bytes. */
bool frr_number(struct frr_dump *dump, const char *text, size_t size, uint32_t *number);

#define frr_fail(dump, ...) reader_fail((dump)->reader, (dump)->lines.number, __VA_ARGS__)

/* Each reads the lines up to the end of the text. */
bool frr_read_ospf(struct frr_dump *dump);
bool frr_read_ospf6(struct frr_dump *dump);
bool frr_read_isis(struct frr_dump *dump);

#endif
