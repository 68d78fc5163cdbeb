// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns the text of isisd's database back into LSPs (ISO 10589, section 9.8; RFC 5305). */
#include <string.h>

#include "tools/mrtplan/read/frr.h"

#define HEADER_SIZE 27
#define PDU_TYPE_OFFSET 4
#define NODE_ID_OFFSET 12
#define NODE_ID_SIZE 7
#define FRAGMENT_OFFSET 19
#define FLAGS_OFFSET 26
#define DISCRIMINATOR 0x83
#define OVERLOAD 0x04
#define NLPID_IPV4 0xcc
#define SUFFIX_LENGTH (sizeof(".00-00") - 1)
/* isisd shows this much of a host name in an LSP ID. */
#define SHOWN_NAME_LENGTH 14

enum tlv_type {
	TLV_NARROW_NEIGHBOURS = 2,
	TLV_WIDE_NEIGHBOURS = 22,
	TLV_PROTOCOLS = 129,
	TLV_HOST_NAME = 137,
	TLV_TOPOLOGIES = 229,
	SUB_TLV_LOCAL_ADDRESS = 6,
	SUB_TLV_REMOTE_ADDRESS = 8,
};

struct parser {
	struct frr_dump *dump;
	GHashTable *ids; /* a host name, whole and as shown, to a GArray of system IDs */
	bool in_name_table;

	const char *shown_name, *host_name; /* of the current LSP */
	uint8_t pseudonode, fragment;
	size_t neighbour; /* offset of the TLV that takes sub-TLVs, or 0 */

	const char *last_name; /* of the LSP before it in this level, or NULL */
	uint64_t last_id;
	unsigned int uncounted; /* LSPs since the last line that gave their number */
};

static bool parse_system_id(const char *text, uint64_t *id)
{
	return strlen(text) == strlen("0000.0000.0000") && text[4] == '.' &&
	       node_id_parse(text, id);
}

static void add_name(struct parser *parser, char *name, uint64_t id)
{
	GArray *ids = g_hash_table_lookup(parser->ids, name);

	if (ids) {
		g_free(name);
	} else {
		ids = g_array_new(FALSE, FALSE, sizeof(id));
		g_hash_table_insert(parser->ids, name, ids);
	}
	g_array_append_val(ids, id);
}

/* LEVEL SYSTEM-ID NAME, with * as the level of the router itself. */
static bool read_name_row(struct parser *parser, char *line)
{
	char *words[3];
	uint64_t id;

	if (text_words(line, words, 3) == 3 && parse_system_id(words[1], &id)) {
		add_name(parser, g_strdup(words[2]), id);
		add_name(parser, g_strndup(words[2], SHOWN_NAME_LENGTH), id);
	}
	return true;
}

/* Names get cut, and need not be unique. But LSPs come in the order of their system IDs. */
static bool find_system_id(const struct parser *parser, uint64_t *id)
{
	const char *name = parser->host_name ? parser->host_name : parser->shown_name;
	const GArray *ids = g_hash_table_lookup(parser->ids, name);

	if (parse_system_id(parser->shown_name, id))
		return true;
	*id = parser->last_id;
	if ((parser->pseudonode || parser->fragment) &&
	    !g_strcmp0(parser->shown_name, parser->last_name))
		return true;
	*id = UINT64_MAX;
	for (unsigned int index = 0; ids && index < ids->len; index++)
		if (!parser->last_name || g_array_index(ids, uint64_t, index) > parser->last_id)
			*id = MIN(*id, g_array_index(ids, uint64_t, index));
	return *id != UINT64_MAX ||
	       reader_fail(
		       parser->dump->reader, parser->dump->record_line,
		       "the system ID of \"%.60s\" is unknown; put the output of \"show isis hostname\" before the database",
		       name);
}

static bool close_lsp(struct parser *parser)
{
	uint64_t id;

	if (!parser->dump->record || !parser->shown_name)
		return true;
	if (!find_system_id(parser, &id))
		return false;
	parser->last_name = parser->shown_name;
	parser->last_id = id;
	frr_store(parser->dump, NODE_ID_OFFSET, id | parser->pseudonode, NODE_ID_SIZE);
	return frr_close_record(parser->dump);
}

static uint8_t hex_byte(const char *digits)
{
	return (uint8_t)(g_ascii_xdigit_value(digits[0]) * 16 + g_ascii_xdigit_value(digits[1]));
}

static bool starts_lsp(const char *line)
{
	size_t length = strcspn(line, " \t*");

	return length > SUFFIX_LENGTH && line[length - SUFFIX_LENGTH] == '.' &&
	       line[length - 3] == '-' && strcasestr(line + length, "0x");
}

/* NAME.PSEUDONODE-FRAGMENT [*] LENGTH SEQUENCE CHECKSUM LIFETIME ATT/P/OL */
static bool open_lsp(struct parser *parser, char *line)
{
	struct frr_dump *dump = parser->dump;
	char *suffix = line + strcspn(line, " \t*") - SUFFIX_LENGTH;
	bool is_purged = strchr(suffix, '(') || strcasestr(suffix, "0x00000000");

	if (!close_lsp(parser))
		return false;
	parser->uncounted++;
	if (is_purged)
		return true;
	if (!frr_open_record(dump, HEADER_SIZE))
		return false;
	parser->shown_name = line;
	parser->host_name = NULL;
	parser->pseudonode = hex_byte(suffix + 1);
	parser->fragment = hex_byte(suffix + 4);
	parser->neighbour = 0;
	frr_store(dump, 0, DISCRIMINATOR << 8 | HEADER_SIZE, 2);
	frr_store(dump, PDU_TYPE_OFFSET, dump->area.id == 1 ? 18 : 20, 1);
	frr_store(dump, FRAGMENT_OFFSET, parser->fragment, 1);
	frr_store(dump, FLAGS_OFFSET, g_str_has_suffix(suffix, "/1") ? OVERLOAD : 0, 1);
	*suffix = '\0';
	return true;
}

static void open_tlv(struct frr_dump *dump, enum tlv_type type, size_t length)
{
	frr_append(dump, type, 1);
	frr_append(dump, length, 1);
}

/* SYSTEM-ID.PSEUDONODE (Metric: N) */
static bool read_neighbour(struct parser *parser, char *text, bool wide)
{
	struct frr_dump *dump = parser->dump;
	struct node_key key;
	uint32_t metric;
	char *words[3];

	if (text_words(text, words, 3) < 3 || !node_key_parse(IGP_ISIS, words[0], &key) ||
	    !strchr(words[2], ')'))
		return frr_fail(dump, "expected a neighbour, as 0000.0000.0001.00 (Metric: 10)");
	if (!frr_number(dump, words[2], wide ? 3 : 1, &metric))
		return false;
	if (wide) {
		parser->neighbour = dump->record->len;
		open_tlv(dump, TLV_WIDE_NEIGHBOURS, NODE_ID_SIZE + 4);
		frr_append(dump, key.id, NODE_ID_SIZE);
		frr_append(dump, metric << 8, 4); /* and no sub-TLVs yet */
	} else {
		open_tlv(dump, TLV_NARROW_NEIGHBOURS, 5 + NODE_ID_SIZE);
		frr_append(dump, metric << 24, 5); /* between the virtual flag and unused metrics */
		frr_append(dump, key.id, NODE_ID_SIZE);
	}
	return true;
}

/* With traffic engineering on, the addresses of its ends tell a link from its parallels. */
static bool read_link_address(struct parser *parser, const char *text, enum tlv_type type)
{
	struct frr_dump *dump = parser->dump;
	size_t value = parser->neighbour + 2, sub_tlvs = value + NODE_ID_SIZE + 4;
	uint32_t address;

	if (!parser->neighbour || dump->record->len + 6 - value > UINT8_MAX)
		return true;
	if (!frr_number(dump, text, 4, &address))
		return false;
	open_tlv(dump, type, 4);
	frr_append(dump, address, 4);
	frr_store(dump, value - 1, dump->record->len - value, 1);
	frr_store(dump, sub_tlvs - 1, dump->record->len - sub_tlvs, 1);
	return true;
}

static bool read_tlv(struct parser *parser, char *line)
{
	struct frr_dump *dump = parser->dump;
	char *value;

	if ((value = frr_value(line, "Local Interface IP Address(es):")))
		return read_link_address(parser, value, SUB_TLV_LOCAL_ADDRESS);
	if ((value = frr_value(line, "Remote Interface IP Address(es):")))
		return read_link_address(parser, value, SUB_TLV_REMOTE_ADDRESS);
	if (strcasestr(line, "Reachability:"))
		parser->neighbour = 0;
	if ((value = frr_value(line, "Extended Reachability:")))
		return read_neighbour(parser, value, true);
	if ((value = frr_value(line, "IS Reachability:")))
		return read_neighbour(parser, value, false);

	if ((value = frr_value(line, "Hostname:")) && strlen(value) <= UINT8_MAX) {
		parser->host_name = value;
		open_tlv(dump, TLV_HOST_NAME, strlen(value));
		g_byte_array_append(dump->record, (const guint8 *)value, (guint)strlen(value));
	} else if ((value = frr_value(line, "Protocols Supported:")) && strcasestr(value, "IPv")) {
		open_tlv(dump, TLV_PROTOCOLS, 1);
		frr_append(dump, NLPID_IPV4, 1); /* either family makes it forward */
	} else if ((value = frr_value(line, "MT Router Info:")) && !strcasestr(value, "None") &&
		   !strcasestr(value, "ipv4-unicast")) {
		open_tlv(dump, TLV_TOPOLOGIES, 2);
		frr_append(dump, 1, 2); /* any topology but the standard one */
	} else {
		return true;
	}
	parser->neighbour = 0;
	return true;
}

/* Each level ends with "N LSPs", which shows whether any got lost on the way here. */
static bool read_count(struct parser *parser, const char *line)
{
	unsigned int listed = parser->uncounted;
	uint32_t count;

	parser->uncounted = 0;
	return frr_number(parser->dump, line, sizeof(count), &count) &&
	       (count == listed ||
		frr_fail(parser->dump, "%u of the %u LSPs are here; is the dump complete?", listed,
			 count));
}

static bool read_line(struct parser *parser, char *line)
{
	struct frr_dump *dump = parser->dump;
	const char *level = frr_value(line, "IS-IS Level-");

	if (level) {
		if (!close_lsp(parser))
			return false;
		parser->in_name_table = false;
		parser->last_name = NULL;
		return frr_open_section(dump, IGP_ISIS, level, "all");
	}
	parser->in_name_table |= frr_value(line, "Level") && strcasestr(line, "System ID");
	if (parser->in_name_table)
		return read_name_row(parser, line);
	if (dump->in_section && starts_lsp(line))
		return open_lsp(parser, line);
	if (g_ascii_isdigit(*line) && name_is(line + strspn(line, "0123456789"), "LSPs"))
		return read_count(parser, line);
	return !dump->record || read_tlv(parser, line);
}

bool frr_read_isis(struct frr_dump *dump)
{
	g_autoptr(GHashTable) ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
							  (GDestroyNotify)g_array_unref);
	struct parser parser = { .dump = dump, .ids = ids };

	if (strstr(dump->lines.rest, "ATT/P/OL") && !strcasestr(dump->lines.rest, "Area Address"))
		return reader_fail(dump->reader, 0,
				   "this is only a summary; use \"show isis database detail\"");
	for (char *line; (line = lines_next(&dump->lines));)
		if (!read_line(&parser, line))
			return false;
	if (parser.uncounted)
		return frr_fail(dump,
				"the line that counts the LSPs is missing; is the dump complete?");
	return close_lsp(&parser);
}
