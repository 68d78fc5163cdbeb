// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads a table of links: FROM, TO, [METRIC, [REVERSE METRIC]] (RFC 7811, appendix A). */
#include <string.h>

#include "tools/mrtplan/read/edge_header.h"

#define COMPARED_CHARACTERS 255

struct edge_list {
	struct reader *reader;
	struct table table;
	struct edge_columns columns;
	GHashTable *nodes; /* name to index + 1 */
};

/* A spreadsheet keeps 15 digits of a number, and shows a long one as 7.20576E+16. */
static bool is_damaged_id(const char *name)
{
	double value;

	return number_parse(name, &value) && (strstr(name, "E+") || strstr(name, "e+"));
}

static bool find_node(struct edge_list *list, unsigned int row, unsigned int column, uint32_t *node)
{
	const char *cell = table_cell(&list->table, row, column);
	unsigned int line = table_row(&list->table, row)->line;
	bool is_guarded = *cell == '\'' && strspn(cell + strspn(cell, "'"), FORMULA_MARKS);
	g_autofree char *name = printable(cell + is_guarded);
	gpointer known = g_hash_table_lookup(list->nodes, name);

	if (known) {
		*node = GPOINTER_TO_UINT(known) - 1;
		return true;
	}
	if (!*name)
		return reader_fail(list->reader, line,
				   "expected a link, as FROM,TO[,METRIC], but a router is missing");
	if (is_damaged_id(name))
		return reader_fail(
			list->reader, line,
			"router id %s was shortened by a spreadsheet; format the column as text",
			name);
	*node = network_add_node(list->reader->network, name, 0);
	g_hash_table_insert(list->nodes, g_steal_pointer(&name), GUINT_TO_POINTER(*node + 1));
	return true;
}

static bool repeats_header(const struct edge_list *list, unsigned int row)
{
	for (unsigned int column = 0; column < list->columns.width; column++)
		if (strcmp(table_cell(&list->table, row, column),
			   table_cell(&list->table, list->columns.first_row - 1, column)) != 0)
			return false;
	return true;
}

static bool read_link(struct edge_list *list, unsigned int row)
{
	const struct edge_columns *columns = &list->columns;
	const struct row *cells = table_row(&list->table, row);
	const char *reverse = table_cell(&list->table, row, columns->reverse_metric);
	uint32_t from, to, metric = 1, reverse_metric;

	if (columns->has_header && repeats_header(list, row))
		return true;
	if (cells->width > columns->width)
		return reader_fail(
			list->reader, cells->line,
			"%u cells where at most %u are expected; quote names that hold the separator, and name further columns in a header",
			cells->width, columns->width);
	if (!find_node(list, row, columns->from, &from) || !find_node(list, row, columns->to, &to))
		return false;
	if (columns->metric != NO_COLUMN &&
	    !metric_parse(list->reader, cells->line, table_cell(&list->table, row, columns->metric),
			  &metric))
		return false;
	reverse_metric = metric;
	if (*reverse && !metric_parse(list->reader, cells->line, reverse, &reverse_metric))
		return false;
	network_add_link(list->reader->network, from, to, metric, reverse_metric);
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

/* Names that look alike may be meant as one router. */
static void note_lookalikes(struct network *network)
{
	g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

	for (uint32_t index = 0; index < network->nodes->len; index++) {
		char *name = network_node(network, index)->name;
		char *folded = fold(name);
		const char *other = g_hash_table_lookup(seen, folded);

		g_hash_table_insert(seen, folded, name);
		if (other) {
			network_note(
				network,
				"\"%s\" and \"%s\" count as two routers. If they are one, spell it one way.",
				other, name);
			return;
		}
	}
}

/* A LAN is a node that costs nothing to leave and something to enter, as in the IGPs. */
static void mark_lans(struct network *network)
{
	g_autofree bool *is_router = g_new0(bool, network->nodes->len);

	for (uint32_t index = 0; index < network->links->len; index++) {
		const struct link *link = network_link(network, index);

		for (int side = 0; side < 2; side++) {
			uint32_t node = link->ends[side];

			is_router[node] |= link->metrics[side] || !link->metrics[!side];
			network_node(network, node)->is_lan = !is_router[node];
		}
	}
}

static void describe_metric(const struct edge_list *list)
{
	struct network *network = list->reader->network;
	const struct edge_columns *columns = &list->columns;

	if (columns->metric == NO_COLUMN)
		metrics_use_hops(network, "the file has no metric");
	else if (columns->has_header)
		network_set_metric_source(
			network, "column \"%s\"",
			table_cell(&list->table, columns->first_row - 1, columns->metric));
	else
		network_set_metric_source(network, "column 3");
}

static bool read_edge_list(struct reader *reader)
{
	g_autoptr(GHashTable) nodes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	struct edge_list list = { .reader = reader, .nodes = nodes };
	bool good = table_split(&list.table, &reader->text, reader->error) &&
		    edge_columns_find(reader, &list.table, &list.columns);

	for (unsigned int row = list.columns.first_row; good && row < list.table.rows->len; row++)
		good = read_link(&list, row);
	if (good) {
		if (reader->options->directed)
			pair_directions(reader->network);
		mark_lans(reader->network);
		ids_from_names(reader->network);
		note_lookalikes(reader->network);
		describe_metric(&list);
	}
	table_clear(&list.table);
	return good;
}

/* It has no mark of its own, so it takes whatever no other format recognises. */
const struct format edge_list_format = { .name = "edge list", .read = read_edge_list };
