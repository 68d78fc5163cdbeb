// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/mrtplan/dump_case.h"

#include <inttypes.h>
#include <mrt.h>
#include <string.h>

#include "tools/mrtplan/error.h"
#include "tools/mrtplan/read/table.h"

#define DEFAULT_PROFILE 0

/* A file of rows that each name one node, and hold numbers otherwise. */
struct side_file {
	const char *extension;
	const char *layout; /* for messages */
	unsigned int width;
	unsigned int node_column;
};

struct side_row {
	uint32_t node;
	guint64 numbers[3]; /* by column */
};

static const struct side_file profile_file = { "profile", "NODE,PROFILE", 2, 0 };
static const struct side_file prefix_file = { "prefix", "PREFIX,NODE,COST", 3, 1 };

/* NULL if there is no such file. */
static char *find_beside(const struct network *network, const struct side_file *file)
{
	const char *dot = strrchr(network->path, '.');
	int stem = dot && !strchr(dot, '/') ? dot - network->path : (int)strlen(network->path);
	g_autofree char *path = g_strdup_printf("%.*s.%s", stem, network->path, file->extension);

	if (!g_file_test(network->path, G_FILE_TEST_EXISTS) ||
	    !g_file_test(path, G_FILE_TEST_EXISTS))
		return NULL;
	return g_steal_pointer(&path);
}

static bool has_digit(const struct table *table, unsigned int row)
{
	for (unsigned int column = 0; column < table_row(table, row)->width; column++)
		if (g_ascii_isdigit(*table_cell(table, row, column)))
			return true;
	return false;
}

static bool parse_row(const struct network *network, GHashTable *nodes,
		      const struct side_file *file, const struct table *table, unsigned int index,
		      struct side_row *row, GError **error)
{
	const char *name = table_cell(table, index, file->node_column);

	if (table_row(table, index)->width != file->width)
		return fail(error, "expected %s", file->layout);
	for (unsigned int column = 0; column < file->width; column++) {
		const char *cell = table_cell(table, index, column);

		if (column != file->node_column &&
		    !g_ascii_string_to_unsigned(cell, 10, 0, MRT_MAX_PREFIX_COST,
						&row->numbers[column], NULL))
			return fail(error,
				    "expected %s, but \"%s\" is not a whole number up to 2^60",
				    file->layout, cell);
	}
	/* The table spares a search of all nodes for each of many prefixes. */
	row->node = GPOINTER_TO_UINT(g_hash_table_lookup(nodes, name)) - 1;
	if (row->node == NO_NODE)
		row->node = network_find(network, name, error);
	return row->node != NO_NODE;
}

static bool parse_rows(const struct network *network, const struct side_file *file,
		       const char *path, const struct table *table, GArray *rows, GError **error)
{
	g_autoptr(GHashTable) nodes = g_hash_table_new(g_str_hash, g_str_equal);
	g_autoptr(GError) cause = NULL;
	unsigned int index = 0;

	for (uint32_t node = 0; node < network->nodes->len; node++)
		g_hash_table_insert(nodes, network_node(network, node)->name,
				    GUINT_TO_POINTER(node + 1));
	/* A title or a header. */
	while (index + 1 < table->rows->len && !has_digit(table, index))
		index++;
	for (; index < table->rows->len; index++) {
		struct side_row row = { 0 };

		if (!parse_row(network, nodes, file, table, index, &row, &cause))
			return fail_at(error, path, table_row(table, index)->line, "%s",
				       cause->message);
		g_array_append_val(rows, row);
	}
	return true;
}

/* Leaves *rows NULL if the file is absent. */
static bool read_rows(const struct network *network, const struct side_file *file, GArray **rows,
		      GError **error)
{
	g_autofree char *path = find_beside(network, file);
	struct table table;
	struct text text;
	bool good;

	if (!path)
		return true;
	if (!text_load(&text, path, NULL, error))
		return false;
	*rows = g_array_new(false, false, sizeof(struct side_row));
	good = table_split(&table, &text, error) &&
	       parse_rows(network, file, path, &table, *rows, error);
	table_clear(&table);
	g_free(text.content);
	return good;
}

static const struct side_row *row_at(const GArray *rows, unsigned int index)
{
	return (const struct side_row *)(void *)rows->data + index;
}

bool case_apply_profiles(struct network *network, GError **error)
{
	g_autoptr(GArray) rows = NULL;

	if (!read_rows(network, &profile_file, &rows, error))
		return false;
	for (uint32_t index = 0; index < network->nodes->len; index++) {
		struct node *node = network_node(network, index);

		node->runs_mrt = !rows && (node->runs_mrt || node->is_lan);
	}
	for (unsigned int index = 0; rows && index < rows->len; index++)
		if (row_at(rows, index)->numbers[1] == DEFAULT_PROFILE)
			network_node(network, row_at(rows, index)->node)->runs_mrt = true;
	return true;
}

GHashTable *case_read_prefixes(const struct network *network, GError **error)
{
	g_autoptr(GArray) rows = NULL;
	GHashTable *prefixes;

	if (!read_rows(network, &prefix_file, &rows, error))
		return NULL;
	prefixes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
					 (GDestroyNotify)g_array_unref);
	for (unsigned int index = 0; rows && index < rows->len; index++) {
		const struct side_row *row = row_at(rows, index);
		struct mrt_owner owner = { .node = row->node, .cost = row->numbers[2] };
		g_autofree char *name = g_strdup_printf("p%" PRIu64, row->numbers[0]);
		GArray *owners = g_hash_table_lookup(prefixes, name);

		if (!owners) {
			owners = g_array_new(false, false, sizeof(owner));
			g_hash_table_insert(prefixes, g_steal_pointer(&name), owners);
		}
		g_array_append_val(owners, owner);
	}
	return prefixes;
}
