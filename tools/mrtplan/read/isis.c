// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads an IS-IS database as isisd, IOS, IOS XR, NX-OS, Junos and Arista print it. */
#include <stdio.h>
#include <string.h>

#include "tools/mrtplan/read/lsps.h"
#include "tools/mrtplan/read/rules.h"

#define SYSTEM "[\\da-f]{4}\\.[\\da-f]{4}\\.[\\da-f]{4}"
#define NODE "(\\S+)\\.([\\da-f]{2})"
#define LEVEL_HEADING "IS-?IS (?:(\\S+) \\()?level[- ]([12])\\)? (?:link.state database|LSP)"

enum isis_field {
	INSTANCE,
	LEVEL,
	FRR_HEADING,
	COUNT,
	TABLE_ID,
	TABLE_NAME,
	SYSTEM_NAME, /* starts an LSP */
	PSEUDONODE,
	FRAGMENT,
	STATUS, /* the rest of the LSP's header */
	HOST_NAME,
	PROTOCOLS,
	TOPOLOGY,
	JUNOS_TLVS, /* repeat the neighbours above them, with more to say */
	RISK,
	NEIGHBOUR, /* starts one */
	NEIGHBOUR_PSEUDONODE,
	METRIC,
	NARROW,
	OTHER_ENTRY, /* ends one */
	ADDRESS,
	JUNOS_ADDRESS,
	REMOTE_ADDRESS,
	BANDWIDTH,
	DELAY,
};

#define NEIGHBOUR_FIELDS NEIGHBOUR, NEIGHBOUR_PSEUDONODE, METRIC

static const struct rule isis_rules[] = {
	{ "Level", "^" LEVEL_HEADING, { INSTANCE, LEVEL } },
	{ ":", "^(?:Area|Tag) (\\S+):$", { INSTANCE } },
	{ "IS-IS",
	  "^IS-IS (?:Process|Instance): (?!.*hostname)(.*?)(?: LSP database)?(?: VRF: default)?$",
	  { INSTANCE } },
	{ "PduLen", "^LSP ID\\s+(PduLen)", { FRR_HEADING } },
	{ "LSP", "^(?|(\\d+) LSPs$|Total Level-. LSP count: (\\d+))", { COUNT } },
	{ "-",
	  "^" NODE "-([\\da-f]{2})([\\s*].*)?$",
	  { SYSTEM_NAME, PSEUDONODE, FRAGMENT, STATUS } },
	{ ".",
	  "^(?:L?[12][,\\s]*|\\*\\s*)*(" SYSTEM ")(?:\\.00-00)?[\\s*]+(?:L[12]+\\s+)?(\\S+)",
	  { TABLE_ID, TABLE_NAME } },
	/* IOS XR breaks the line after a long name. */
	{ "/", "^([\\s*]*0x[\\da-f]{8}\\s.*)", { STATUS } },
	{ "Attributes", "^Checksum: .*(Attributes: .*)", { STATUS } },
	{ "Hostname", "^Hostname\\s*:\\s*(.*?)(?:\\s+Length : \\d+)?$", { HOST_NAME } },
	{ "Protocols", "^Protocols Supported:(.*)", { PROTOCOLS } },
	{ "MT", "^MT Router Info:\\s*(?!\\s|None|ipv4-unicast)(.+)", { TOPOLOGY } },
	{ "TLVs:", "^(TLVs):$", { JUNOS_TLVS } },
	{ "SRLG", "(SRLG)", { RISK } },
	{ "Reachability",
	  "^Extended Reachability: " NODE " \\(Metric: (\\S+)\\)",
	  { NEIGHBOUR_FIELDS } },
	{ "Reachability",
	  "^IS Reachability: " NODE " \\(Metric: (\\S+)(\\))",
	  { NEIGHBOUR_FIELDS, NARROW } },
	{ "IS",
	  "^(?=\\S+\\s*\\S+\\s+IS(?:-Extended)?\\s+" NODE "$)Metric:\\s*(\\S+)\\s+(IS\\s)?",
	  { NEIGHBOUR_FIELDS, NARROW } },
	{ "Internal",
	  "^IS neighbor: " NODE ", (Internal), Metric: default (\\d+)",
	  { NEIGHBOUR, NEIGHBOUR_PSEUDONODE, NARROW, METRIC } },
	{ "IS",
	  "^(?:Extended IS|(?:IPV4 Unicast ?)?IS (?:extended )?neighbor)\\s*:\\s*" NODE
	  ",?\\s+Metric\\s*:\\s*(?:default )?(\\d+)",
	  { NEIGHBOUR_FIELDS } },
	{ "IS", "(\\(MT-|\\bMT \\(|^MtExtend|^IPV6 Unicast)", { TOPOLOGY } },
	{ "Address",
	  "^(?:Local Interface IP Address\\(es\\)|Interface IP Address): (\\S+)",
	  { ADDRESS } },
	{ "Address",
	  "^(?:Remote Interface IP Address\\(es\\)|Neighbor(?:'s)? IP Address): (\\S+)",
	  { REMOTE_ADDRESS } },
	{ "Address", "^IP address: (\\S+)", { JUNOS_ADDRESS } },
	{ "B", "^(?:Physical (?:LINK )?BW|Maximum bandwidth):\\s*(.*)", { BANDWIDTH } },
	{ "Delay",
	  "(?:Average Link Delay:|Link Average Delay:|Delay\\(Avg.*Value:|^Unidirectional link delay:)\\s*(\\d+)",
	  { DELAY } },
	{ ":",
	  "(^Metric:|Reachability:|neighbor:|prefix:|^Extended IP|^Area Address)",
	  { OTHER_ENTRY } },
	{ 0 },
};

struct parser {
	struct lsps lsps;
	GStringChunk *texts;
	const char *instance;
	uint32_t level;
	unsigned int heading;
	unsigned int
		uncounted; /* LSPs since the level's heading, or since a line gave their number */
	uint64_t table_id;
	struct lsp *lsp;
	struct lsp_neighbour *neighbour;
	bool is_in_tlvs, has_tlvs, has_risks;
};

static void lsp_free(void *lsp)
{
	g_array_unref(((struct lsp *)lsp)->neighbours);
	g_free(lsp);
}

static void open_lsp(struct parser *parser, unsigned int line, const char *system)
{
	struct lsp lsp = {
		.line = line,
		.level = parser->level,
		.heading = parser->heading,
		.instance = parser->instance,
		.system = g_string_chunk_insert_const(parser->texts, system),
		.neighbours = g_array_new(FALSE, FALSE, sizeof(struct lsp_neighbour)),
	};

	parser->lsp = g_memdup2(&lsp, sizeof(lsp));
	parser->is_in_tlvs = false;
	parser->uncounted++;
	g_ptr_array_add(parser->lsps.list, parser->lsp);
}

/* The flags are ATT/P/OL, or words. A purged LSP has the time until it is dropped in brackets. */
static void read_status(struct lsp *lsp, const char *text)
{
	lsp->is_overloaded |= text_matches(text, "\\s\\d/\\d/1\\b|overload");
	lsp->is_purged |= text_matches(text, "0x00000000\\b|\\(\\s*\\d+\\).*/|Lifetime: 0 |"
					     "0x[\\da-f]{4}\\s+0\\s*(/\\S+)?\\s+\\d/");
}

/* In Mbit/s, from "1000000 kbits/sec", "10Gbps" or "1.25e+08 (Bytes/sec)"; or 0. */
static double bandwidth_of(const char *text)
{
	const struct rate_unit *unit;
	struct quantity quantity;

	if (quantity_parse(text, '.', &quantity) || quantity.value > LARGEST_AMOUNT)
		return 0;
	if (name_is(quantity.unit, "Bytes/sec"))
		return quantity.value * 8 / 1e6;
	unit = rate_unit_find(quantity.unit);
	return unit ? quantity.value * unit->bits / 1e6 : 0;
}

static bool read_neighbour_field(struct parser *parser, unsigned int line, int field,
				 const char *text)
{
	struct lsp_neighbour *neighbour = parser->neighbour;
	struct reader *reader = parser->lsps.reader;

	switch (field) {
	case NEIGHBOUR_PSEUDONODE:
		neighbour->pseudonode = (uint8_t)g_ascii_strtoull(text, NULL, 16);
		break;
	case METRIC:
		return field_number(reader, line, text, LARGEST_METRIC, &neighbour->metric);
	case NARROW:
		neighbour->is_narrow = true;
		break;
	case JUNOS_ADDRESS:
	case ADDRESS:
		return neighbour->address || (field == JUNOS_ADDRESS && !parser->is_in_tlvs) ||
		       field_number(reader, line, text, UINT32_MAX, &neighbour->address);
	case REMOTE_ADDRESS:
		return neighbour->remote_address ||
		       field_number(reader, line, text, UINT32_MAX, &neighbour->remote_address);
	case BANDWIDTH:
		neighbour->capacity = bandwidth_of(text);
		break;
	default:
		neighbour->latency = MIN(g_ascii_strtod(text, NULL), LARGEST_METRIC) / 1000;
	}
	return true;
}

static void read_lsp_field(struct parser *parser, int field, const char *text)
{
	struct lsp *lsp = parser->lsp;

	lsp->has_details |= field > STATUS;
	if (field == PSEUDONODE || field == FRAGMENT) {
		*(field == FRAGMENT ? &lsp->fragment : &lsp->pseudonode) =
			(uint8_t)g_ascii_strtoull(text, NULL, 16);
	} else if (field == STATUS) {
		read_status(lsp, text);
	} else if (field == HOST_NAME) {
		lsp->host_name = g_string_chunk_insert_const(parser->texts, text);
	} else if (field == JUNOS_TLVS) {
		parser->is_in_tlvs = parser->has_tlvs = true;
		g_array_set_size(lsp->neighbours, 0);
	} else if (field == NEIGHBOUR) {
		struct lsp_neighbour neighbour = { .system = g_string_chunk_insert_const(
							   parser->texts, text) };

		g_array_append_val(lsp->neighbours, neighbour);
		parser->neighbour = (struct lsp_neighbour *)(void *)lsp->neighbours->data +
				    lsp->neighbours->len - 1;
	}
	lsp->speaks_ip |= field == PROTOCOLS && strcasestr(text, "IPv");
	lsp->has_other_topologies |= field == TOPOLOGY;
	parser->has_risks |= field == RISK;
}

/* A level may end with the number of its LSPs, which shows whether any got lost on the way here. */
static bool read_count(struct parser *parser, unsigned int line, const char *text)
{
	unsigned int listed = parser->uncounted;
	uint32_t count;

	parser->uncounted = 0;
	return field_number(parser->lsps.reader, line, text, UINT32_MAX, &count) &&
	       (count == listed ||
		reader_fail(parser->lsps.reader, line,
			    "%u of the %u LSPs are here; is the dump complete?", listed, count));
}

static bool read_field(void *context, unsigned int line, int field, const char *text)
{
	struct parser *parser = context;

	if (field > NEIGHBOUR && field != OTHER_ENTRY)
		return !parser->neighbour || read_neighbour_field(parser, line, field, text);
	if (field != RISK)
		parser->neighbour = NULL;
	if (field <= SYSTEM_NAME)
		parser->lsp = NULL;
	switch (field) {
	case INSTANCE:
		parser->instance = g_string_chunk_insert_const(parser->texts, text);
		break;
	case LEVEL:
		parser->level = (uint32_t)g_ascii_digit_value(*text);
		parser->heading = line;
		parser->uncounted = 0;
		break;
	case FRR_HEADING:
		parser->lsps.is_from_frr = true;
		break;
	case COUNT:
		return read_count(parser, line, text);
	case TABLE_ID:
		system_id_parse(text, &parser->table_id);
		break;
	case TABLE_NAME:
		lsps_name_system(parser->lsps.system_ids, text, parser->table_id);
		break;
	case SYSTEM_NAME:
		open_lsp(parser, line, text);
		break;
	default:
		if (parser->lsp)
			read_lsp_field(parser, field, text);
	}
	return true;
}

static bool read_isis(struct reader *reader)
{
	g_autoptr(GPtrArray) list = g_ptr_array_new_with_free_func(lsp_free);
	g_autoptr(GHashTable) system_ids = lsps_new_table();
	g_autoptr(GStringChunk) texts = g_string_chunk_new(BUFSIZ);
	struct parser parser = { { reader, list, system_ids, false }, .texts = texts };

	if (!rules_read(reader, isis_rules, read_field, &parser))
		return false;
	if (parser.lsps.is_from_frr && parser.uncounted)
		return reader_fail(
			reader, 0,
			"the line that counts the LSPs is missing; is the dump complete?");
	if (parser.has_risks)
		network_note(reader->network, "The LSPs' shared risk groups were ignored.");
	if (!parser.has_tlvs && text_matches(reader->text.content, "-00 Sequence: "))
		network_note(
			reader->network,
			"This dump does not show overload bits or bandwidths; \"show isis database extensive\" does.");
	return lsps_build(&parser.lsps);
}

static bool recognise_isis(const char *content)
{
	return text_matches(content, "^\\s*(" LEVEL_HEADING "|Level +System ID)");
}

const struct format isis_format = { "IS-IS dump", recognise_isis, read_isis };
