// SPDX-License-Identifier: GPL-2.0-or-later
/* Applies a table of patterns to the lines of a dump. */
#include "tools/mrtplan/read/rules.h"

#include <string.h>

#include "mrtd/topology/identity.h"

static GStrv match_line(const struct rule **rule, const char *line)
{
	GStrv groups = NULL;

	for (; (*rule)->pattern; ++*rule)
		if (strcasestr(line, (*rule)->word) &&
		    (groups = text_capture(line, (*rule)->pattern)))
			break;
	return groups;
}

bool rules_read(struct reader *reader, const struct rule *rules, field_handler *handle,
		void *context)
{
	g_autofree char *content = text_with_plain_spaces(reader->text.content);
	struct lines lines = { .rest = content };

	for (char *line; (line = lines_next(&lines));) {
		const struct rule *rule = rules;
		g_auto(GStrv) groups = match_line(&rule, line);

		for (size_t at = 1; groups && groups[at]; at++)
			if (*groups[at] &&
			    !handle(context, lines.number, rule->fields[at - 1], groups[at]))
				return false;
	}
	return true;
}

bool field_number(struct reader *reader, unsigned int line, const char *text, uint32_t largest,
		  uint32_t *number)
{
	guint64 decimal;

	if (largest == UINT32_MAX && dotted_parse(text, number))
		return true;
	if (!g_ascii_string_to_unsigned(text, 10, 0, largest, &decimal, NULL))
		return reader_fail(reader, line, "expected %s, not \"%.40s\"",
				   largest == UINT32_MAX ? "an address or ID" : "a number in range",
				   text);
	*number = (uint32_t)decimal;
	return true;
}
