// SPDX-License-Identifier: GPL-2.0-or-later
/* Collects the records of a dump from FRR, area by area, and builds the chosen area. */
#include "tools/mrtplan/read/frr.h"

#include <string.h>

#include "mrtd/topology/frontend.h"

#define MOST_AREAS 1000
#define LSA_LENGTH_OFFSET 18
#define LSP_LENGTH_OFFSET 8

char *frr_value(char *line, const char *label)
{
	size_t length = strlen(label);

	return g_ascii_strncasecmp(line, label, length) ? NULL : text_trim(line + length);
}

bool frr_number(struct frr_dump *dump, const char *text, size_t size, uint32_t *number)
{
	g_autofree char *word = g_strndup(text, strcspn(text, " \t)"));
	guint64 largest = (UINT64_C(1) << 8 * size) - 1, decimal;

	if (size == sizeof(*number) && dotted_parse(word, number))
		return true;
	if (!g_ascii_string_to_unsigned(word, 10, 0, largest, &decimal, NULL))
		return frr_fail(dump, "expected %s, not \"%.40s\"",
				size == sizeof(*number) ? "an address or ID" : "a number in range",
				word);
	*number = (uint32_t)decimal;
	return true;
}

void frr_store(struct frr_dump *dump, size_t offset, uint64_t value, size_t size)
{
	for (; size--; value >>= 8)
		dump->record->data[offset + size] = (uint8_t)value;
}

void frr_append(struct frr_dump *dump, uint64_t value, size_t size)
{
	g_byte_array_set_size(dump->record, dump->record->len + (guint)size);
	frr_store(dump, dump->record->len - size, value, size);
}

void frr_drop_record(struct frr_dump *dump)
{
	g_clear_pointer(&dump->record, g_byte_array_unref);
}

static struct area_key *area_at(const struct frr_dump *dump, unsigned int index)
{
	return (struct area_key *)(void *)dump->areas->data + index;
}

static GPtrArray *records_of_area(struct frr_dump *dump)
{
	unsigned int index = 0;

	while (index < dump->areas->len && area_key_compare(area_at(dump, index), &dump->area))
		index++;
	if (index == dump->areas->len) {
		g_array_append_val(dump->areas, dump->area);
		g_ptr_array_add(dump->records,
				g_ptr_array_new_with_free_func((GDestroyNotify)g_byte_array_unref));
	}
	return dump->records->pdata[index];
}

bool frr_close_record(struct frr_dump *dump)
{
	const char *fault = "this record is longer than the protocol allows";

	if (!dump->record)
		return true;
	frr_store(dump, dump->area.igp == IGP_ISIS ? LSP_LENGTH_OFFSET : LSA_LENGTH_OFFSET,
		  dump->record->len, 2);
	if (dump->record->len <= UINT16_MAX)
		fault = frontend_check(dump->area.igp, &(struct lsdb_record){ dump->record->data,
									      dump->record->len });
	if (fault)
		return reader_fail(dump->reader, dump->record_line, "%s; is the dump complete?",
				   fault);
	g_ptr_array_add(records_of_area(dump), g_steal_pointer(&dump->record));
	return true;
}

bool frr_open_record(struct frr_dump *dump, size_t header_size)
{
	if (!frr_close_record(dump))
		return false;
	dump->record = g_byte_array_new();
	dump->record_line = dump->lines.number;
	frr_append(dump, 0, header_size);
	return true;
}

bool frr_open_section(struct frr_dump *dump, enum igp igp, const char *area, const char *kind)
{
	uint32_t id;

	if (!frr_close_record(dump) || !frr_number(dump, area, sizeof(id), &id))
		return false;
	if (!g_hash_table_add(dump->sections, g_strdup_printf("%s %u", kind, id)))
		return frr_fail(
			dump,
			"a second database of this area starts here; dump one instance, on one router");
	if (dump->areas->len == MOST_AREAS)
		return frr_fail(dump, "more areas than the limit of %d", MOST_AREAS);
	dump->area = (struct area_key){ .id = id, .igp = igp };
	dump->in_section = true;
	return true;
}

static bool build_area(struct frr_dump *dump)
{
	g_autofree struct lsdb_record *records = NULL;
	struct topology *topology;
	const GPtrArray *list;
	size_t chosen;
	bool good;

	if (!area_choose(dump->reader, area_at(dump, 0), dump->areas->len, &chosen))
		return false;
	list = dump->records->pdata[chosen];
	records = g_new(struct lsdb_record, list->len);
	for (unsigned int index = 0; index < list->len; index++) {
		const GByteArray *bytes = list->pdata[index];

		records[index] = (struct lsdb_record){ bytes->data, bytes->len };
	}
	topology = frontend_build(area_at(dump, (unsigned int)chosen), records, list->len);
	good = topology ? network_from_topology(dump->reader, topology, NULL)
			: reader_fail(dump->reader, 0, "out of memory");
	topology_free(topology);
	return good;
}

static bool read_dump(struct reader *reader, bool (*read_lines)(struct frr_dump *dump))
{
	g_autoptr(GArray) areas = g_array_sized_new(FALSE, FALSE, sizeof(struct area_key), 1);
	g_autoptr(GPtrArray) records =
		g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
	g_autoptr(GHashTable) sections =
		g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	struct frr_dump dump = {
		.reader = reader,
		.lines.rest = reader->text.content,
		.areas = areas,
		.records = records,
		.sections = sections,
	};
	bool good = read_lines(&dump) && frr_close_record(&dump) && build_area(&dump);

	frr_drop_record(&dump);
	return good;
}

static bool recognise_ospf(const char *content)
{
	return text_matches(content, "^\\s*(OSPF Router with ID|\\w+ Link States) \\(");
}

static bool recognise_ospf6(const char *content)
{
	return text_matches(content, "^\\s*Area Scoped Link State Database \\(");
}

static bool recognise_isis(const char *content)
{
	return text_matches(content, "^\\s*(IS-IS Level-. link-state database|Level +System ID)");
}

static bool read_ospf(struct reader *reader)
{
	return read_dump(reader, frr_read_ospf);
}

static bool read_ospf6(struct reader *reader)
{
	return read_dump(reader, frr_read_ospf6);
}

static bool read_isis(struct reader *reader)
{
	return read_dump(reader, frr_read_isis);
}

const struct format ospf_format = { "OSPFv2 dump", recognise_ospf, read_ospf };
const struct format ospf6_format = { "OSPFv3 dump", recognise_ospf6, read_ospf6 };
const struct format isis_format = { "IS-IS dump", recognise_isis, read_isis };
