// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the output of `show mrt topology json`. */
#include "tools/mrtplan/export/read.h"

#include <string.h>

#include "tools/mrtplan/read/areas.h"
#include "tools/mrtplan/read/tree.h"

static bool recognise_export(const char *content)
{
	return is_json(content) && strstr(content, "\"formatVersion\"");
}

static bool read_export(struct reader *reader)
{
	g_autofree struct area_choice *areas = NULL;
	char fault[EXPORT_ERROR_SIZE];
	struct topology_export *export;
	size_t chosen;
	bool good;

	json_strip_surroundings(reader->text.content);
	export = export_read(reader->text.content, strlen(reader->text.content), fault);
	if (!export)
		return reader_fail(reader, 0, "%s", fault);
	areas = g_new0(struct area_choice, export->area_count);
	for (size_t index = 0; index < export->area_count; index++)
		areas[index].key = export->areas[index].topology->area;
	good = area_choose(reader, areas, export->area_count, &chosen) &&
	       network_from_topology(reader, export->areas[chosen].topology,
				     export->areas[chosen].membership);
	export_free(export);
	return good;
}

const struct format export_format = { "mrtd export", recognise_export, read_export };
