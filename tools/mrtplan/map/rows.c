// SPDX-License-Identifier: GPL-2.0-or-later
/* Packs rows of whole numbers for the page. */
#include "tools/mrtplan/map/rows.h"

#include <zlib.h>

struct rows rows_new(void)
{
	return (struct rows){ .bytes = g_byte_array_new() };
}

static void put(GByteArray *bytes, uint32_t number)
{
	do {
		uint8_t byte = (number & 0x7f) | (number > 0x7f ? 0x80 : 0);

		g_byte_array_append(bytes, &byte, 1);
	} while (number >>= 7);
}

uint32_t rows_add(struct rows *rows, const int32_t *numbers, uint32_t count)
{
	g_autoptr(GByteArray) row = g_byte_array_new();

	for (uint32_t start = 0, end = 0; start < count; start = end) {
		int32_t number = numbers[start];

		while (end < count && numbers[end] == number)
			end++;
		put(row, end - start);
		put(row, number < 0 ? ~((uint32_t)number << 1) : (uint32_t)number << 1);
	}
	put(rows->bytes, row->len);
	g_byte_array_append(rows->bytes, row->data, row->len);
	return rows->count++;
}

void rows_move(struct rows *rows, struct rows *others)
{
	g_autoptr(GByteArray) bytes = g_steal_pointer(&others->bytes);

	g_byte_array_append(rows->bytes, bytes->data, bytes->len);
	rows->count += others->count;
}

char *rows_finish(struct rows *rows)
{
	g_autoptr(GByteArray) bytes = g_steal_pointer(&rows->bytes);
	uLongf size = compressBound(bytes->len);
	g_autofree uint8_t *packed = g_malloc(size);

	if (compress(packed, &size, bytes->data, bytes->len) != Z_OK)
		g_error("out of memory");
	return g_base64_encode(packed, size);
}
