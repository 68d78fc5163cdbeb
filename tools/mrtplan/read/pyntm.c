// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads pyNTM's model files: tables of interfaces, nodes and demands, with tabs between cells. */
#include <string.h>

#include "tools/mrtplan/read/listing.h"

#define MOST_CELLS 5
#define FIRST_ATTRIBUTE 2

enum table_kind {
	INTERFACES,
	NODES,
	DEMANDS,
	LSPS,
	TABLE_KINDS
};

static const struct {
	const char *title;
	const char *headings[MOST_CELLS + 1]; /* that a row must fill, in their usual order */
} tables[TABLE_KINDS] = {
	{ "INTERFACES_TABLE",
	  { "node_object_name", "remote_node_object_name", "name", "cost", "capacity" } },
	{ "NODES_TABLE", { "name" } },
	{ "DEMANDS_TABLE", { "source", "dest", "traffic" } },
	{ "RSVP_LSP_TABLE", { NULL } },
};

struct model {
	struct listing *listing;
	enum table_kind kind;
	char **header; /* NULL until the table's first row */
	unsigned int lsps;
};

/* Tabs; or commas or semicolons, once a spreadsheet has saved it; or spaces, once it was pasted. */
static GStrv split_cells(const char *line)
{
	const char *separator = strchr(line, '\t') ? "\t" : strchr(line, ';') ? ";" : ",";
	char **cells = strstr(line, separator) ? g_strsplit(line, separator, MOST_ATTRIBUTES)
					       : g_regex_split_simple(" +", line, 0, 0);

	for (char **cell = cells; *cell; cell++)
		g_strstrip(g_strdelimit(*cell, "\"", ' '));
	return cells;
}

static bool read_interface(struct model *model, unsigned int line, char **cells)
{
	if (!listing_join(model->listing, line, cells[0], cells[1]))
		return false;
	for (unsigned int at = FIRST_ATTRIBUTE; cells[at]; at++) {
		const char *name =
			at < g_strv_length(model->header) ? model->header[at] : "circuit_id";

		if (at < MOST_CELLS)
			name = tables[INTERFACES].headings[at];
		if (!text_matches(name, "rsvp|reservable"))
			attributes_set(&model->listing->link_attributes, name, cells[at]);
	}
	return true;
}

static bool read_node(struct model *model, unsigned int line, char **cells)
{
	double x, y;

	if (!listing_add_node(model->listing, line, cells[0]))
		return false;
	/* The origin stands for an unknown place. */
	if (cells[1] && cells[2] && number_parse(cells[1], &x) && number_parse(cells[2], &y) &&
	    (x != 0 || y != 0)) {
		attributes_set(&model->listing->node_attributes, "x", cells[1]);
		attributes_set(&model->listing->node_attributes, "y", cells[2]);
	}
	return true;
}

/* pyNTM goes by a column's place. Headings that show another order are believed. */
static void put_in_order(const struct model *model, char **cells, unsigned int count)
{
	const char *const *headings = tables[model->kind].headings;
	char *ordered[MOST_CELLS];

	for (unsigned int place = 0; place < count; place++) {
		unsigned int at = 0;

		while (at < count && model->header[at] &&
		       !name_is(model->header[at], headings[place]))
			at++;
		if (at == count || !model->header[at])
			return;
		ordered[place] = cells[at];
	}
	memcpy(cells, ordered, count * sizeof(*cells));
}

static bool read_row(struct model *model, unsigned int line, char **cells)
{
	unsigned int count = g_strv_length((char **)tables[model->kind].headings);

	if (g_strv_length(cells) < count)
		return reader_fail(model->listing->reader, line, "a row of %s needs %u cells",
				   tables[model->kind].title, count);
	put_in_order(model, cells, count);
	if (model->kind == INTERFACES)
		return read_interface(model, line, cells);
	if (model->kind == NODES)
		return read_node(model, line, cells);
	if (model->kind == DEMANDS)
		reader_add_demand(model->listing->reader, line, cells[0], cells[1], cells[2]);
	model->lsps += model->kind == LSPS;
	return true;
}

static bool read_table(struct model *model, enum table_kind kind)
{
	g_autofree char *content = g_strdup(model->listing->reader->text.content);
	struct lines lines = { .rest = content };
	bool is_inside = false, good = true;

	model->kind = kind;
	for (char *line; good && (line = lines_next(&lines));) {
		g_auto(GStrv) cells = NULL;

		if (text_matches(line, "^\\W*\\w+_TABLE\\W*$")) {
			is_inside = name_is(line, tables[kind].title);
			g_clear_pointer(&model->header, g_strfreev);
		} else if (is_inside && *line != '#' && !name_is(line, "")) {
			cells = split_cells(line);
			if (model->header)
				good = read_row(model, lines.number, cells);
			else
				model->header = g_steal_pointer(&cells);
		}
	}
	g_clear_pointer(&model->header, g_strfreev);
	return good;
}

static bool read_pyntm(struct reader *reader)
{
	g_autoptr(Listing) listing = listing_new(reader);
	struct model model = { .listing = listing };

	listing->directions = DIRECTIONS_APART;
	if (!read_table(&model, NODES) || !read_table(&model, INTERFACES) ||
	    !read_table(&model, DEMANDS) || !read_table(&model, LSPS))
		return false;
	if (model.lsps)
		network_note(reader->network,
			     "RSVP LSPs that were ignored, as traffic follows the IGP here: %u.",
			     model.lsps);
	return listing_build(listing);
}

static bool recognise_pyntm(const char *content)
{
	return text_matches(content, "^\\W*(INTERFACES|DEMANDS)_TABLE\\W*$");
}

const struct format pyntm_format = { "pyNTM", recognise_pyntm, read_pyntm };
