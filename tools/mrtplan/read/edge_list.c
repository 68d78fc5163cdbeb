// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads a table of links: FROM, TO, [METRIC, [REVERSE METRIC]] (RFC 7811, appendix A). */
#include <string.h>

#include "tools/mrtplan/read/edge_header.h"
#include "tools/mrtplan/read/listing.h"
#include "tools/mrtplan/read/matrix.h"

#define COMPARED_CHARACTERS 255
#define PORT_WORDS "eth|en[ops]|swp|[gx]e|et|e|gi|te|fa|hu|po|ae|be|port|if"
/* ROUTER:PORT, "ROUTER Gi0/1" or ROUTER_eth0. */
#define ROUTER_AND_PORT "^(.+?)(?:\\s*:\\s*|[-_./@([\\s]+(?=(?:" PORT_WORDS ")[a-z]*-?\\d))(.+)$"
#define ADDRESS "^[\\da-f]*(:[\\da-f]*){2,}$"

struct edge_list {
	struct reader *reader;
	struct table table;
	struct edge_columns columns;
	struct listing *listing;
	bool has_ports; /* in the names of the ends */
};

static bool is_link(const struct edge_list *list, unsigned int row)
{
	return row_is_entry(&list->table, &list->columns, row);
}

static const char *end_cell(const struct edge_list *list, unsigned int row, int side)
{
	return table_cell(&list->table, row, side ? list->columns.to : list->columns.from);
}

static GStrv split_port(const char *cell)
{
	return text_matches(cell, ADDRESS) ? NULL : text_capture(cell, ROUTER_AND_PORT);
}

/* A port has one link, where a router called SITE:NAME has several. */
static bool ends_are_ports(const struct edge_list *list)
{
	g_autoptr(GHashTable) peers = g_hash_table_new(g_str_hash, g_str_equal);
	g_autoptr(GHashTable) routers =
		g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

	for (unsigned int row = list->columns.first_row; row < list->table.rows->len; row++) {
		for (int side = 0; side < 2 && is_link(list, row); side++) {
			const char *cell = end_cell(list, row, side);
			const char *peer = g_hash_table_lookup(peers, cell);
			g_auto(GStrv) parts = split_port(cell);

			if (peer && strcmp(peer, end_cell(list, row, !side)) != 0)
				return false;
			g_hash_table_insert(peers, (char *)cell,
					    (char *)end_cell(list, row, !side));
			g_hash_table_add(routers, g_strdup(parts ? parts[1] : cell));
		}
	}
	return g_hash_table_size(routers) > 1 &&
	       g_hash_table_size(routers) < g_hash_table_size(peers);
}

/* A spreadsheet keeps 15 digits of a number, and shows a long one as 7.20576E+16. */
static bool is_damaged_id(const char *name)
{
	double value;

	return number_parse(name, &value) && (strstr(name, "E+") || strstr(name, "e+"));
}

static bool check_name(const struct edge_list *list, unsigned int line, const char *name)
{
	if (!*name)
		return reader_fail(list->reader, line,
				   "expected a link, as FROM,TO[,METRIC], but a router is missing");
	return !is_damaged_id(name) ||
	       reader_fail(list->reader, line,
			   "router id %s was shortened by a spreadsheet; format the column as text",
			   name);
}

static bool add_link(struct edge_list *list, unsigned int row, unsigned int line)
{
	g_auto(GStrv) near = list->has_ports ? split_port(end_cell(list, row, 0)) : NULL;
	g_auto(GStrv) far = list->has_ports ? split_port(end_cell(list, row, 1)) : NULL;
	g_autofree char *from = cell_to_name(near ? near[1] : end_cell(list, row, 0));
	g_autofree char *to = cell_to_name(far ? far[1] : end_cell(list, row, 1));

	if (!check_name(list, line, from) || !check_name(list, line, to) ||
	    !listing_join(list->listing, line, from, to))
		return false;
	if (near && far) {
		attributes_set(&list->listing->link_attributes, "port", near[2]);
		attributes_set(&list->listing->link_attributes, "remote port", far[2]);
	}
	return true;
}

static bool read_link(struct edge_list *list, unsigned int row, const unsigned int *attributes)
{
	const struct row *cells = table_row(&list->table, row);

	if (cells->width > list->columns.width)
		return reader_fail(
			list->reader, cells->line,
			"%u cells where at most %u are expected; quote names that hold the separator, and name further columns in a header",
			cells->width, list->columns.width);
	if (!add_link(list, row, cells->line))
		return false;
	for (unsigned int column = 0; column < cells->width; column++)
		attributes_put(&list->listing->link_attributes, attributes[column],
			       table_cell(&list->table, row, column));
	return true;
}

/* NULL for a column that is no attribute. */
static const char *column_name(const struct edge_list *list, unsigned int column)
{
	const struct edge_columns *columns = &list->columns;

	if (column == columns->from || column == columns->to)
		return NULL;
	if (columns->has_header)
		return table_cell(&list->table, columns->first_row - 1, column);
	for (unsigned int row = columns->first_row; row < list->table.rows->len; row++)
		if (table_row(&list->table, row)->width > column)
			return column == 2 ? "metric" : "reverse metric";
	return NULL;
}

static bool read_links(struct edge_list *list)
{
	g_autofree unsigned int *attributes = g_new0(unsigned int, list->columns.width);

	for (unsigned int column = 0; column < list->columns.width; column++) {
		const char *name = column_name(list, column);

		attributes[column] = name ? attributes_add_column(&list->listing->link_attributes,
								  *name ? name : "(no heading)")
					  : NO_COLUMN;
	}
	list->has_ports = ends_are_ports(list);
	if (list->has_ports)
		network_note(list->reader->network,
			     "Names such as \"%.60s\" were taken as a router and its port.",
			     end_cell(list, list->columns.first_row, 0));
	for (unsigned int row = list->columns.first_row; row < list->table.rows->len; row++)
		if (is_link(list, row) && !read_link(list, row, attributes))
			return false;
	return true;
}

/* Without case, full-width forms, leading zeros, or a domain name's final dot. */
static char *fold(const char *name)
{
	g_autofree char *start =
		g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), COMPARED_CHARACTERS));
	g_autofree char *plain = g_utf8_normalize(start, -1, G_NORMALIZE_NFKC);

	if (g_str_has_suffix(plain, "."))
		plain[strlen(plain) - 1] = '\0';
	return g_utf8_casefold(plain + strspn(plain, "0"), -1);
}

/* Names that look alike, or differ by a domain, may be meant as one router. */
static void note_lookalikes(struct network *network)
{
	g_autoptr(GHashTable) first = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

	for (uint32_t index = network->nodes->len; index--;)
		g_hash_table_insert(first, fold(network_name(network, index)),
				    network_node(network, index)->name);
	for (uint32_t index = 0; index < network->nodes->len; index++) {
		const char *name = network_name(network, index);
		g_autofree char *folded = fold(name);
		const char *other = g_hash_table_lookup(first, folded);
		char *dot = strchr(folded, '.');

		if (other == name && dot && g_ascii_isalpha(dot[1])) {
			*dot = '\0';
			other = g_hash_table_lookup(first, folded);
		}
		if (other && other != name) {
			network_note(
				network,
				"\"%s\" and \"%s\" count as two routers. If they are one, spell it one way.",
				other, name);
			return;
		}
	}
}

static bool could_be_link(const struct table *table, unsigned int row)
{
	unsigned int width = table_row(table, row)->width;

	return width == 2 || (width > 2 && g_ascii_isdigit(*table_cell(table, row, 2)));
}

/* A few bad rows are slips in a table. Where most are bad, this is some other kind of file. */
static bool is_other_text(const struct edge_list *list)
{
	const struct table *table = &list->table;
	unsigned int fitting = 0, first = list->columns.first_row;
	unsigned int width = list->columns.has_header ? list->columns.width : 0;

	if (width && first &&
	    (row_names_ends(table, first - 1) || row_names_metric(table, first - 1)))
		return false;
	for (unsigned int row = first; row < table->rows->len; row++)
		fitting += table_row(table, row)->width == width ||
			   (could_be_link(table, row) &&
			    table_row(table, row)->width <= MAX(width, 4));
	return table->rows->len > 2 && 4 * fitting < 3 * (table->rows->len - first);
}

static bool read_table(struct edge_list *list)
{
	struct reader *reader = list->reader;
	const struct edge_columns *columns = &list->columns;

	if (!edge_columns_find(reader, &list->table, &list->columns) || !read_links(list))
		return false;
	if (reader->metric && !columns->has_header)
		return reader_fail(reader, 0, "there is no header, so no column is named \"%s\"",
				   reader->metric);
	list->listing->is_table = true;
	list->listing->decimal_mark = table_decimal_mark(&list->table);
	if (columns->has_header)
		list->listing->header_line = table_row(&list->table, columns->first_row - 1)->line;
	if (!listing_build(list->listing))
		return false;
	if (!columns->has_header && column_name(list, 2))
		network_set_metric_source(reader->network, "column 3");
	note_lookalikes(reader->network);
	return true;
}

static bool read_rows(struct edge_list *list)
{
	struct matrix matrix;

	if (matrix_is_bare(&list->table) || matrix_find(&list->table, &matrix))
		return reader_fail(
			list->reader, 0,
			"this is a matrix, which is not a format for links; list them as from,to,metric. If it holds traffic, give it to \"mrtplan load --demands\"");
	return read_table(list) || (is_other_text(list) && refuse_format(list->reader, NULL));
}

static bool read_edge_list(struct reader *reader)
{
	g_autoptr(Listing) listing = listing_new(reader);
	struct edge_list list = { .reader = reader, .listing = listing };
	bool good = table_split(&list.table, &reader->text, reader->error) && read_rows(&list);

	table_clear(&list.table);
	return good;
}

/* It has no mark of its own, so it takes whatever no other format recognises. */
const struct format edge_list_format = { .name = "edge list", .read = read_edge_list };
