// SPDX-License-Identifier: GPL-2.0-or-later
/* Works out where an edge list's links start, and which columns name their ends. */
#ifndef MRTPLAN_READ_EDGE_HEADER_H
#define MRTPLAN_READ_EDGE_HEADER_H

#include "tools/mrtplan/read/attributes.h"
#include "tools/mrtplan/read/reader.h"
#include "tools/mrtplan/read/table.h"

struct edge_columns {
	unsigned int first_row; /* of links; a header is the row before */
	bool has_header;
	unsigned int from, to;
	unsigned int width; /* a row with more cells has lost its alignment */
};

bool edge_columns_find(struct reader *reader, const struct table *table,
		       struct edge_columns *columns);

/* False for a spreadsheet's total, and for the header again, as in files that were joined. */
bool row_is_entry(const struct table *table, const struct edge_columns *columns, unsigned int row);
bool cell_is_total(const char *cell);

/* Whether a row has headings that are known to mean the metric, or both routers. */
bool row_names_metric(const struct table *table, unsigned int row);
bool row_names_ends(const struct table *table, unsigned int row);

/* Finds the ends, given first_row. */
bool edge_columns_from_header(struct reader *reader, const struct table *table,
			      struct edge_columns *columns);

/* Undoes the apostrophe that guards a name from a spreadsheet. Returns new text. */
char *cell_to_name(const char *cell);

#endif
