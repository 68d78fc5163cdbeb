// SPDX-License-Identifier: GPL-2.0-or-later
/* Works out where an edge list's links start, and what its columns mean. */
#ifndef MRTPLAN_READ_EDGE_HEADER_H
#define MRTPLAN_READ_EDGE_HEADER_H

#include "tools/mrtplan/read/reader.h"
#include "tools/mrtplan/read/table.h"

#define NO_COLUMN G_MAXUINT

struct edge_columns {
	unsigned int first_row; /* of links; a header is the row before */
	bool has_header;
	unsigned int from, to, metric, reverse_metric;
	unsigned int width; /* a row with more cells has lost its alignment */
};

bool edge_columns_find(struct reader *reader, const struct table *table,
		       struct edge_columns *columns);

#endif
