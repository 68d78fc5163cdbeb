// SPDX-License-Identifier: GPL-2.0-or-later
/* The steps by which a listing becomes a network, and what they share. */
#ifndef MRTPLAN_READ_SURVEY_H
#define MRTPLAN_READ_SURVEY_H

#include "tools/mrtplan/read/heading.h"
#include "tools/mrtplan/read/listing.h"

#define NO_ROW G_MAXUINT

/* An attribute of the links. */
struct column {
	const char *name;
	struct heading heading;
	unsigned int values, numbers; /* how many links have one */
	char decimal_mark;
	bool is_used;
};

/* A listed link. */
struct entry {
	bool is_left_out;
	bool is_foreign;      /* left out, as it is in another area */
	unsigned int partner; /* the row that lists its other direction, or NO_ROW */
	uint32_t metrics[2];
};

/* A column for each direction. Either may be NO_COLUMN. */
struct column_pair {
	unsigned int forward, reverse;
};

struct survey {
	struct listing *listing;
	struct reader *reader;
	struct network *network;
	const char *noun; /* "column" or "attribute" */
	unsigned int width, height;
	struct column *columns;
	struct entry *entries;
	struct column_pair metric;
	bool is_paired; /* the entries were found to be directions */
};

/* Where a link of the network was listed: rows[i] gives what holds when leaving its ends[i]. */
struct origin {
	unsigned int rows[2];
};

static inline const char *survey_cell(const struct survey *survey, unsigned int row,
				      unsigned int column)
{
	return attributes_get(&survey->listing->link_attributes, row, column);
}

static inline unsigned int survey_line(const struct survey *survey, unsigned int row)
{
	return attributes_line(&survey->listing->link_attributes, row);
}

/* The surest column with values that has the role, or NO_COLUMN. */
unsigned int survey_find(const struct survey *survey, enum role role, bool is_reverse);

/* The column that an option names. If there is none, the error lists those that there are. */
bool survey_find_named(const struct survey *survey, const char *name, const char *option,
		       unsigned int *column);

/* Finds the column for the way back, and marks both as used. */
struct column_pair survey_use(struct survey *survey, unsigned int forward);

/* The names of the columns that pass the test, or of all, as new text. */
typedef bool column_test(const struct column *column);
char *survey_list(const struct survey *survey, column_test *test);

/* The steps, in their order. */
bool survey_select_links(struct survey *survey);
bool survey_read_metrics(struct survey *survey);
void survey_pair_directions(struct survey *survey);
bool survey_read_properties(struct survey *survey, const struct origin *origins);

#endif
