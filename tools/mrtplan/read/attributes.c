// SPDX-License-Identifier: GPL-2.0-or-later
/* A sparse table of text. */
#include "tools/mrtplan/read/attributes.h"

#include <stdio.h>
#include <string.h>

#include "tools/mrtplan/read/text.h"

struct attribute_row {
	unsigned int line;
	unsigned int first_cell, end_cell;
};

struct attribute_cell {
	unsigned int column;
	const char *text;
};

void attributes_init(struct attributes *attributes)
{
	*attributes = (struct attributes){
		.names = g_ptr_array_new(),
		.rows = g_array_new(FALSE, FALSE, sizeof(struct attribute_row)),
		.cells = g_array_new(FALSE, FALSE, sizeof(struct attribute_cell)),
		.texts = g_string_chunk_new(BUFSIZ),
	};
}

void attributes_clear(struct attributes *attributes)
{
	g_ptr_array_unref(attributes->names);
	g_array_unref(attributes->rows);
	g_array_unref(attributes->cells);
	g_string_chunk_free(attributes->texts);
}

static struct attribute_row *row_at(const struct attributes *attributes, unsigned int row)
{
	return (struct attribute_row *)(void *)attributes->rows->data + row;
}

static struct attribute_cell *cell_at(const struct attributes *attributes, unsigned int cell)
{
	return (struct attribute_cell *)(void *)attributes->cells->data + cell;
}

unsigned int attributes_add_column(struct attributes *attributes, const char *name)
{
	if (attributes->names->len == MOST_ATTRIBUTES) {
		attributes->overflowed = true;
		return NO_COLUMN;
	}
	g_ptr_array_add(attributes->names, g_string_chunk_insert(attributes->texts, name));
	return attributes->names->len - 1;
}

unsigned int attributes_add_row(struct attributes *attributes, unsigned int line)
{
	struct attribute_row row = { line, attributes->cells->len, attributes->cells->len };

	g_array_append_val(attributes->rows, row);
	return attributes->rows->len - 1;
}

void attributes_put(struct attributes *attributes, unsigned int column, const char *text)
{
	struct attribute_cell cell = { .column = column };

	if (column == NO_COLUMN || !text || !*text)
		return;
	cell.text = g_string_chunk_insert_const(attributes->texts, text);
	g_array_append_val(attributes->cells, cell);
	row_at(attributes, attributes->rows->len - 1)->end_cell++;
}

void attributes_set(struct attributes *attributes, const char *name, const char *text)
{
	unsigned int column;

	if (!text || !*text)
		return;
	if (!g_ptr_array_find_with_equal_func(attributes->names, name, g_str_equal, &column))
		column = attributes_add_column(attributes, name);
	attributes_put(attributes, column, text);
}

const char *attributes_get(const struct attributes *attributes, unsigned int row,
			   unsigned int column)
{
	const struct attribute_row *cells = row_at(attributes, row);

	for (unsigned int at = cells->end_cell; at > cells->first_cell; at--)
		if (cell_at(attributes, at - 1)->column == column)
			return cell_at(attributes, at - 1)->text;
	return "";
}

unsigned int attributes_line(const struct attributes *attributes, unsigned int row)
{
	return row_at(attributes, row)->line;
}

unsigned int attributes_find(const struct attributes *attributes, const char *const *names)
{
	for (; *names; names++)
		for (unsigned int column = 0; column < attributes->names->len; column++)
			if (name_is(attributes_name(attributes, column), *names))
				return column;
	return NO_COLUMN;
}
