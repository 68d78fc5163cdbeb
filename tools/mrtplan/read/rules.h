// SPDX-License-Identifier: GPL-2.0-or-later
/* Picks values out of the lines that a router prints, by a table of patterns for each maker. */
#ifndef MRTPLAN_READ_RULES_H
#define MRTPLAN_READ_RULES_H

#include "tools/mrtplan/read/reader.h"

#define MOST_FIELDS 7

/* A table of these ends with one that has no pattern. */
struct rule {
	const char *word; /* that the line must hold: cheaper to look for than the pattern */
	const char *pattern;
	int fields[MOST_FIELDS]; /* what each of its groups is, in the caller's own numbers */
};

/* To stop the reading, it reports an error and returns false. */
typedef bool field_handler(void *context, unsigned int line, int field, const char *text);

/* For each line, hands over the groups of the first rule that matches, if they are not empty. */
bool rules_read(struct reader *reader, const struct rule *rules, field_handler *handle,
		void *context);

/* Reads a decimal number; or, if `largest` is UINT32_MAX, a dotted one too. */
bool field_number(struct reader *reader, unsigned int line, const char *text, uint32_t largest,
		  uint32_t *number);

#endif
