// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns the text of ospfd's and ospf6d's databases back into router-LSAs and network-LSAs. */
#include <string.h>

#include "tools/mrtplan/read/frr.h"

/* RFC 2328 and RFC 5340, appendix A.4. A word of flags, options or mask follows the header. */
#define TYPE_OFFSET 2
#define FIRST_WORD_OFFSET 20
#define FIXED_SIZE 24
#define MAX_AGE 3600
#define OSPF6_AREA_SCOPE 0x2000
#define OSPF6_OPTION_V6 0x01
#define OSPF6_OPTION_R 0x10

enum lsa_type {
	LSA_ROUTER = 1,
	LSA_NETWORK
};

enum link_type {
	LINK_POINT_TO_POINT = 1,
	LINK_TRANSIT,
	LINK_STUB,
	LINK_VIRTUAL
};

/* A line that gives one number. */
struct field {
	const char *label;
	size_t offset, size;
};

struct version {
	enum igp igp;
	struct field link_fields[4];
	size_t link_size, link_type_offset;
	const char *link_types[LINK_VIRTUAL]; /* a word of each one's description */
};

static const struct field header_fields[] = {
	{ "Link State ID:", 4, 4 },
	{ "Advertising Router:", 8, 4 },
	{ NULL, 0, 0 },
};

static const struct version ospf = {
	IGP_OSPF,
	{ { "(Link ID)", 0, 4 }, { "(Link Data)", 4, 4 }, { "TOS 0 Metric:", 10, 2 } },
	.link_size = 12,
	.link_type_offset = 8,
	{ "point-to-point", "Transit", "Stub", "Virtual" },
};

static const struct version ospf6 = {
	IGP_OSPF6,
	{ { "Interface ID:", 4, 4 },
	  { "Neighbor Interface ID:", 8, 4 },
	  { "Neighbor Router ID:", 12, 4 } },
	.link_size = 16,
	.link_type_offset = 0,
	{ "Point-To-Point", "Transit", "Stub", "Virtual" },
};

struct parser {
	struct frr_dump *dump;
	const struct version *version;
	enum lsa_type type;
	const struct field *expected; /* the next line that the header or a link must have */
	size_t base;		      /* of the expected field's offset */
	bool has_lans, has_network_section;
};

static bool nothing_is_missing(struct parser *parser)
{
	const struct field *expected = g_steal_pointer(&parser->expected);

	return !expected || !expected->label ||
	       frr_fail(parser->dump, "a line \"%s\" is missing; is the dump complete?",
			expected->label);
}

static bool open_lsa(struct parser *parser, const char *age_text, uint32_t wire_type)
{
	struct frr_dump *dump = parser->dump;
	uint32_t age;

	if (!nothing_is_missing(parser) || !frr_close_record(dump) ||
	    !frr_number(dump, age_text, 2, &age))
		return false;
	if (!dump->in_section || !parser->type || age >= MAX_AGE)
		return true;
	if (!frr_open_record(dump, FIXED_SIZE))
		return false;
	frr_store(dump, TYPE_OFFSET, wire_type, 2);
	parser->expected = header_fields;
	parser->base = 0;
	return true;
}

static bool open_link(struct parser *parser, const char *description)
{
	const struct version *version = parser->version;
	struct frr_dump *dump = parser->dump;

	if (!nothing_is_missing(parser))
		return false;
	for (enum link_type type = LINK_POINT_TO_POINT; type <= LINK_VIRTUAL; type++) {
		if (strcasestr(description, version->link_types[type - 1])) {
			parser->has_lans |= type == LINK_TRANSIT;
			parser->expected = version->link_fields;
			parser->base = dump->record->len;
			frr_append(dump, 0, version->link_size);
			frr_store(dump, parser->base + version->link_type_offset, type, 1);
			return true;
		}
	}
	return frr_fail(dump, "unknown kind of link \"%.40s\"", description);
}

static bool store_number(struct frr_dump *dump, const char *text, size_t offset, size_t size)
{
	uint32_t number;

	if (!frr_number(dump, text, size, &number))
		return false;
	frr_store(dump, offset, number, size);
	return true;
}

/* The lines that both versions write alike. */
static bool read_field(struct parser *parser, char *line)
{
	const struct field *field = parser->expected;
	struct frr_dump *dump = parser->dump;
	char *value = frr_value(line, "Attached Router:");

	if (value && parser->type == LSA_NETWORK) {
		frr_append(dump, 0, 4);
		return store_number(dump, value, dump->record->len - 4, 4);
	}
	if (!field || !field->label || !frr_value(line, field->label))
		return true;
	parser->expected++;
	value = strchr(line, ':');
	return store_number(dump, value ? text_trim(value + 1) : "", parser->base + field->offset,
			    field->size);
}

static bool open_section(struct parser *parser, const char *area, const char *kind)
{
	parser->dump->in_section = false;
	if (!nothing_is_missing(parser) || !frr_close_record(parser->dump))
		return false;
	return !area || frr_open_section(parser->dump, parser->version->igp, area, kind);
}

static bool read_ospf_line(struct parser *parser, char *line)
{
	struct frr_dump *dump = parser->dump;
	char *value;

	if ((value = frr_value(line, "Router Link States (Area"))) {
		parser->type = LSA_ROUTER;
		return open_section(parser, value, "routers");
	}
	if ((value = frr_value(line, "Net Link States (Area"))) {
		parser->type = LSA_NETWORK;
		parser->has_network_section = true;
		return open_section(parser, value, "networks");
	}
	if (strcasestr(line, "Link States") || strcasestr(line, "Opaque-LSA"))
		return open_section(parser, NULL, NULL);
	if (frr_value(line, "Link ID ") && dump->in_section)
		return frr_fail(
			dump,
			"this is only a summary; use \"show ip ospf database router\" and \"show ip ospf database network\"");
	if ((value = frr_value(line, "LS age:")))
		return open_lsa(parser, value, parser->type);
	if (!dump->record)
		return true;
	if ((value = frr_value(line, "Number of Links:")))
		return store_number(dump, value, FIRST_WORD_OFFSET + 2, 2);
	if ((value = frr_value(line, "Link connected to:")))
		return open_link(parser, value);
	return read_field(parser, line);
}

static bool open_ospf6_lsa(struct parser *parser, const char *age)
{
	const char *type = strcasestr(age, "Type: ");

	parser->type = 0;
	if (type && name_is(type, "Type: Router"))
		parser->type = LSA_ROUTER;
	if (type && name_is(type, "Type: Network"))
		parser->type = LSA_NETWORK;
	return open_lsa(parser, age, OSPF6_AREA_SCOPE | parser->type);
}

static bool read_ospf6_line(struct parser *parser, char *line)
{
	struct frr_dump *dump = parser->dump;
	char *value;

	if (strcasestr(line, "Scoped Link State Database"))
		return open_section(
			parser, frr_value(line, "Area Scoped Link State Database (Area"), "all");
	if (frr_value(line, "Type LSId"))
		return frr_fail(dump,
				"this is only a summary; use \"show ipv6 ospf6 database detail\"");
	if ((value = frr_value(line, "Age:")))
		return open_ospf6_lsa(parser, value);
	if (!dump->record)
		return true;
	if (frr_value(line, "Bits:"))
		frr_store(dump, FIRST_WORD_OFFSET,
			  (strcasestr(line, "|R|") ? OSPF6_OPTION_R : 0) |
				  (strcasestr(line, "|V6") ? OSPF6_OPTION_V6 : 0),
			  4);
	if (frr_value(line, "Type:") && (value = strcasestr(line, "Metric:")))
		return open_link(parser, line) &&
		       store_number(dump, frr_value(value, "Metric:"), parser->base + 2, 2);
	return read_field(parser, line);
}

static bool read_lines(struct parser *parser, bool (*read_line)(struct parser *parser, char *line))
{
	for (char *line; (line = lines_next(&parser->dump->lines));)
		if (!read_line(parser, line))
			return false;
	return nothing_is_missing(parser);
}

bool frr_read_ospf(struct frr_dump *dump)
{
	struct parser parser = { .dump = dump, .version = &ospf };

	if (!read_lines(&parser, read_ospf_line))
		return false;
	return !parser.has_lans || parser.has_network_section ||
	       reader_fail(
		       dump->reader, 0,
		       "the LANs are missing; add the output of \"show ip ospf database network\"");
}

bool frr_read_ospf6(struct frr_dump *dump)
{
	return read_lines(&(struct parser){ .dump = dump, .version = &ospf6 }, read_ospf6_line);
}
