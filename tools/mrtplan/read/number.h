// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads numbers as people write them: with either decimal mark, grouped digits and units. */
#ifndef MRTPLAN_READ_NUMBER_H
#define MRTPLAN_READ_NUMBER_H

#include <stdbool.h>

/* Sums of any number of such amounts stay finite. */
#define LARGEST_AMOUNT 1e30

/* Patterns for units, as they look in a heading's key. */
#define RATE_UNITS "[kmgt]?(?:bps|bits?(?:p?s|(?:per)?sec)?)|[kmgt](?:bs?)?"
#define TIME_UNITS "[mu]?s(?:ecs?|econds)?|\xc2\xb5s|\xce\xbcs|mi(?:lli|cro)s(?:ec|econds)?"

struct rate_unit {
	const char *name;
	double bits; /* in a second */
};

struct quantity {
	double value;
	const char *unit; /* what follows the number in its text; may be empty */
};

/* Reads a plain decimal number, with a point or a comma. */
bool number_parse(const char *text, double *value);

/* The decimal mark that a number shows beyond doubt, or 0. 1,500 shows none. */
char number_decimal_mark(const char *text);

/* Returns NULL, or why the text is no amount. `decimal_mark` is that of its column, or 0. */
const char *quantity_parse(const char *text, char decimal_mark, struct quantity *quantity);

/* Only its capital tells MB/s from Mb/s. */
bool rate_counts_bytes(const char *text);

/* The unit of "Gbps", "Gbit/s", "G", "GE", "GB/s" and the like; or NULL. */
const struct rate_unit *rate_unit_find(const char *text);

/* How many milliseconds "ms", "usec", "s" and the like stand for; or 0. */
double time_unit_find(const char *text);

#endif
