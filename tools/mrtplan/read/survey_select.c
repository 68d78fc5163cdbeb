// SPDX-License-Identifier: GPL-2.0-or-later
/* Leaves out the links that are in another area, or out of service. */
#include <string.h>

#include "mrtd/topology/identity.h"
#include "tools/mrtplan/read/survey.h"

#define BOTH_LEVELS "^(l|level)?1(l|level|and)?2$"
#define YES "^(y|yes|true|1|10|on|x)$"
#define NO "^(n|no|false|0|00|off)$"
#define UP "^(up)+$|^(active|enabled?|inservice|live|ok|connected|full|operational|production|is)$"
#define DOWN                                                                                      \
	"down|^(disabled?|inactive|shut|failed|offline|oos|outofservice|notconnect(ed)?|planned|" \
	"init|attempt|exstart|proposed|future|ordered|decom.*|retired|removed|cancell?ed|disconnected|underconstruction)$"

/* One spelling for "0", "0.0.0.0", "Area 0" and "backbone", and one for "L2" and "level-2". */
static char *area_spelling(const char *text)
{
	g_auto(GStrv) parts = text_capture(
		text, "^(?:ospf6?:|isis:)?(?:area|level|l)?[-_ ]*([\\d.]+)(?:-only)?$");
	uint32_t dotted;

	if (parts && dotted_parse(parts[1], &dotted))
		return g_strdup_printf("%u", dotted);
	/* A column of numbers with gaps is often saved as 1.0. */
	if (parts)
		return g_strndup(parts[1],
				 strlen(parts[1]) - (g_str_has_suffix(parts[1], ".0") ? 2 : 0));
	if (name_is(text, "backbone"))
		return g_strdup("0");
	return g_utf8_casefold(*text ? text : "none", -1);
}

static bool is_in_both_levels(const struct column *column, const char *text)
{
	g_autofree char *key = text_key(text);

	return column->heading.role == ROLE_LEVEL && text_matches(key, BOTH_LEVELS);
}

static bool select_area(struct survey *survey, unsigned int at)
{
	g_autoptr(GHashTable) areas = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	g_autoptr(GString) names = g_string_new(NULL);
	const char *asked = survey->reader->options->area;
	g_autofree char *safe = printable(asked ? asked : "all");
	g_autofree char *wanted = area_spelling(safe);
	bool takes_all = !strcmp(wanted, "all"), is_found = takes_all;
	const char *shared_level = strcmp(wanted, "1") ? "2" : "1";

	survey->reader->has_areas = survey->columns[at].is_used = true;
	for (unsigned int row = 0; row < survey->height; row++) {
		const char *text = survey_cell(survey, row, at);
		bool in_both = is_in_both_levels(&survey->columns[at], text);
		char *area = area_spelling(in_both ? shared_level : text);
		struct entry *entry = &survey->entries[row];

		entry->is_left_out = entry->is_foreign = !takes_all && strcmp(area, wanted) != 0;
		is_found |= !entry->is_foreign;
		if (!g_hash_table_contains(areas, area))
			g_string_append_printf(names, "%s, ", area);
		g_hash_table_add(areas, area);
	}
	if (asked ? is_found : g_hash_table_size(areas) == 1)
		return true;
	return reader_fail(survey->reader, 0,
			   "%s, and %s \"%.60s\" has these; give --area with one of: %.300sall",
			   asked ? "there is no such area" : "MRT works in one area at a time",
			   survey->noun, survey->columns[at].name, names->str);
}

static void select_by_state(struct survey *survey, unsigned int at)
{
	struct column *column = &survey->columns[at];
	bool yes_is_up = column->heading.role == ROLE_UP;
	const char *strange = NULL;
	unsigned int count = 0;

	column->is_used = true;
	for (unsigned int row = 0; row < survey->height; row++) {
		g_autofree char *key = text_key(survey_cell(survey, row, at));

		if (!*key || survey->entries[row].is_left_out || text_matches(key, UP) ||
		    text_matches(key, yes_is_up ? YES : NO))
			continue;
		if (text_matches(key, DOWN) || text_matches(key, yes_is_up ? NO : YES)) {
			survey->entries[row].is_left_out = true;
			count++;
		} else {
			strange = survey_cell(survey, row, at);
		}
	}
	if (count)
		network_note(survey->network,
			     "Links left out, as %s \"%.60s\" says that they are down: %u.",
			     survey->noun, column->name, count);
	if (strange)
		network_note(
			survey->network,
			"Values such as \"%.40s\" in %s \"%.60s\" were ignored, and those links count as up. To leave one out, write \"down\".",
			strange, survey->noun, column->name);
}

bool survey_select_links(struct survey *survey)
{
	unsigned int area = survey_find(survey, ROLE_AREA, false);

	if (area == NO_COLUMN)
		area = survey_find(survey, ROLE_LEVEL, false);
	if (area != NO_COLUMN && !select_area(survey, area))
		return false;
	for (unsigned int at = 0; at < survey->width; at++)
		if (survey->columns[at].heading.role == ROLE_UP ||
		    survey->columns[at].heading.role == ROLE_DOWN)
			select_by_state(survey, at);
	return true;
}
