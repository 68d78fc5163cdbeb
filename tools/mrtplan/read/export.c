// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the output of `show mrt topology json`. */
#include "tools/mrtplan/export/read.h"

#include <string.h>

#include "tools/mrtplan/read/areas.h"

#define JSON_START "^[ \\t]*\\{\\s*[\"}]"

static bool recognise_json(const char *content)
{
	return text_matches(content, "\\A\\s*(.*show .*\\n\\s*)?" JSON_START) ||
	       text_matches(content, "\\A[^{]*^[ \\t]*\\{\\s*\"formatVersion\"");
}

static bool read_export(struct reader *reader)
{
	char *start = strchr(reader->text.content, '{'), *end = strrchr(start, '}');
	g_autofree struct area_key *areas = NULL;
	char fault[EXPORT_ERROR_SIZE];
	struct topology_export *export;
	size_t chosen;
	bool good;

	if (!strstr(start, "\"formatVersion\""))
		return reader_fail(
			reader, 0,
			"this JSON is not from \"show mrt topology json\"; FRR's databases are read as text, so leave \"json\" out of their commands");
	/* A copy has a command or title before it, and a prompt after it. */
	for (char *at = reader->text.content; at < start; at++)
		*at = *at == '\n' ? '\n' : ' ';
	if (end && text_matches(end + 1, "\\A\\s*\\S+[#>]\\s*\\z"))
		end[1] = '\0';
	export = export_read(reader->text.content, strlen(reader->text.content), fault);
	if (!export)
		return reader_fail(reader, 0, "%s", fault);
	areas = g_new(struct area_key, export->area_count);
	for (size_t index = 0; index < export->area_count; index++)
		areas[index] = export->areas[index].topology->area;
	good = area_choose(reader, areas, export->area_count, &chosen) &&
	       network_from_topology(reader, export->areas[chosen].topology,
				     export->areas[chosen].membership);
	export_free(export);
	return good;
}

const struct format export_format = { "mrtd export", recognise_json, read_export };
