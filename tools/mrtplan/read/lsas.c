// SPDX-License-Identifier: GPL-2.0-or-later
/* Collects router-LSAs and network-LSAs (RFC 2328 and RFC 5340, appendix A.4), area by area. */
#include "tools/mrtplan/read/lsas.h"

#include <stdio.h>
#include <string.h>

#include "mrtd/topology/frontend.h"
#include "tools/mrtplan/read/areas.h"

#define FIXED_SIZE 24 /* the header, and a word of flags, options or mask */
#define MAX_AGE 3600
#define DO_NOT_AGE 0x8000
#define OSPF6_AREA_SCOPE 0x2000
#define OSPF6_OPTION_V6 0x01
#define OSPF6_OPTION_R 0x10
#define OSPF6_OPTION_AF 0x100
#define BIT(field) (1U << (field))

enum lsa_type {
	OTHER_LSA,
	ROUTER_LSA,
	NETWORK_LSA
};

enum link_type {
	NO_LINK_TYPE,
	POINT_TO_POINT,
	TRANSIT,
	STUB,
	VIRTUAL
};

struct area {
	struct area_choice choice;
	GPtrArray *records; /* of GBytes */
	bool has_transit_links, has_networks;
};

struct lsa {
	unsigned int line; /* 0 between LSAs */
	enum lsa_type type;
	uint32_t numbers[LSA_NUMBERS];
	unsigned int known; /* a bit for each field that was given */
	uint32_t options, links;
	bool is_flushed;
	enum link_type link_type;
};

struct database {
	struct reader *reader;
	const struct dialect *dialect;
	GPtrArray *areas; /* of struct area */
	GStringChunk *texts;
	GHashTable *identities;
	const char *instance;
	bool has_summary;

	struct area *area; /* NULL outside one */
	enum lsa_type section_type;
	struct lsa lsa;
	GByteArray *body;
};

static void area_free(void *pointer)
{
	struct area *area = pointer;

	g_ptr_array_unref(area->records);
	g_free(area);
}

static void append(GByteArray *bytes, uint32_t value, unsigned int size)
{
	while (size--)
		g_byte_array_append(bytes, &(uint8_t){ (uint8_t)(value >> 8 * size) }, 1);
}

static bool is_wanted(const struct database *database)
{
	return database->lsa.line && database->lsa.type && database->area &&
	       !database->lsa.is_flushed;
}

static bool refuse_part(const struct database *database, const char *fault)
{
	return reader_fail(database->reader, database->lsa.line, "%s; is the dump complete?",
			   fault);
}

static bool close_link(struct database *database)
{
	struct lsa *lsa = &database->lsa;
	bool is_v2 = database->dialect->igp == IGP_OSPF;
	unsigned int needed =
		BIT(LINK_METRIC) |
		(is_v2 ? BIT(LINK_ID) | BIT(LINK_DATA)
		       : BIT(LINK_INTERFACE) | BIT(LINK_NEIGHBOUR) | BIT(LINK_NEIGHBOUR_INTERFACE));

	if (!lsa->link_type)
		return true;
	if ((lsa->known & needed) != needed)
		return refuse_part(database, "a link of this LSA lacks its metric or an ID");
	for (int field = LINK_ID; is_v2 && field <= LINK_DATA; field++)
		append(database->body, lsa->numbers[field], 4);
	append(database->body, (uint32_t)lsa->link_type << 24 | lsa->numbers[LINK_METRIC], 4);
	for (int field = LINK_INTERFACE; !is_v2 && field <= LINK_NEIGHBOUR; field++)
		append(database->body, lsa->numbers[field], 4);
	database->area->has_transit_links |= lsa->link_type == TRANSIT;
	lsa->known &= ~needed;
	lsa->link_type = NO_LINK_TYPE;
	lsa->links++;
	return true;
}

static bool open_link(struct database *database, unsigned int line, const char *kind)
{
	static const char *const kinds[] = { "point.?to.?point|p2p", "transit|^network", "stub",
					     "virtual" };

	if (!close_link(database))
		return false;
	for (enum link_type type = POINT_TO_POINT; type <= VIRTUAL; type++) {
		if (text_matches(kind, kinds[type - 1])) {
			database->lsa.link_type = type;
			return true;
		}
	}
	return reader_fail(database->reader, line, "unknown kind of link \"%.40s\"", kind);
}

static GBytes *encode(const struct database *database)
{
	const struct lsa *lsa = &database->lsa;
	bool is_v2 = database->dialect->igp == IGP_OSPF;
	GByteArray *bytes = g_byte_array_new();

	append(bytes, is_v2 ? lsa->type : OSPF6_AREA_SCOPE | lsa->type, 4);
	append(bytes, lsa->numbers[LSA_ID], 4);
	append(bytes, lsa->numbers[LSA_ROUTER], 4);
	append(bytes, 0, 4); /* sequence number */
	append(bytes, FIXED_SIZE + database->body->len, 4);
	append(bytes, is_v2 ? lsa->links : lsa->options, 4);
	return g_byte_array_free_to_bytes(
		g_byte_array_append(bytes, database->body->data, database->body->len));
}

/* One area has one database. More come from a second router, or a repeated command. */
static bool is_first(struct database *database)
{
	const struct lsa *lsa = &database->lsa;

	return g_hash_table_add(database->identities,
				g_strdup_printf("%p %u %u %u", (void *)database->area, lsa->type,
						lsa->numbers[LSA_ID], lsa->numbers[LSA_ROUTER]));
}

static bool store_lsa(struct database *database)
{
	const struct lsa *lsa = &database->lsa;
	bool has_count = lsa->known & BIT(LSA_LINK_COUNT);

	if (!close_link(database))
		return false;
	if (database->dialect->has_bare_headers && !database->body->len && !has_count &&
	    !lsa->options) {
		database->has_summary = true;
		return true;
	}
	if (!(lsa->known & BIT(LSA_ID)) || !(lsa->known & BIT(LSA_ROUTER)))
		return refuse_part(database, "this LSA lacks its ID or its advertising router");
	if (has_count && lsa->links != lsa->numbers[LSA_LINK_COUNT])
		return refuse_part(database,
				   "this LSA does not have as many links as it announces");
	if (FIXED_SIZE + database->body->len > UINT16_MAX)
		return refuse_part(database, "this LSA is longer than the protocol allows");
	if (!is_first(database))
		return reader_fail(
			database->reader, lsa->line,
			"this LSA belongs to a second database of its area; dump one instance, once, on one router");
	database->area->has_networks |= lsa->type == NETWORK_LSA;
	g_ptr_array_add(database->area->records, encode(database));
	return true;
}

static bool close_lsa(struct database *database)
{
	bool good = !is_wanted(database) || store_lsa(database);

	database->lsa = (struct lsa){ 0 };
	g_byte_array_set_size(database->body, 0);
	return good;
}

static bool is_same_area(const struct area_choice *one, const struct area_choice *other)
{
	return one->key.id == other->key.id && one->instance == other->instance &&
	       one->name == other->name;
}

static bool enter_area(struct database *database, unsigned int line, const char *text)
{
	struct area area = { .choice = { .key.igp = database->dialect->igp,
					 .instance = database->instance } };
	GPtrArray *areas = database->areas;
	unsigned int index = 0;

	if (database->dialect->names_areas)
		area.choice.name = g_string_chunk_insert_const(database->texts, text);
	else if (!field_number(database->reader, line, text, UINT32_MAX, &area.choice.key.id))
		return false;
	while (index < areas->len &&
	       !is_same_area(&((struct area *)areas->pdata[index])->choice, &area.choice))
		index++;
	if (index == MOST_AREAS)
		return reader_fail(database->reader, line, "more areas than the limit of %d",
				   MOST_AREAS);
	if (index == areas->len) {
		area.records = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
		g_ptr_array_add(areas, g_memdup2(&area, sizeof(area)));
	}
	database->area = areas->pdata[index];
	database->area->has_networks |= database->section_type == NETWORK_LSA;
	return true;
}

static enum lsa_type type_named(const char *text)
{
	if (text_matches(text, "^router\\b(?! info)"))
		return ROUTER_LSA;
	return text_matches(text, "^net(work)?\\b") ? NETWORK_LSA : OTHER_LSA;
}

/* In words or in hexadecimal. An instance for IPv4 sets AF in place of V6 (RFC 5838, 2.2). */
static uint32_t options_named(const char *text)
{
	uint32_t options = (uint32_t)g_ascii_strtoull(text, NULL, 16);

	if (g_ascii_strncasecmp(text, "0x", 2))
		options = (text_matches(text, "\\bR\\b") ? OSPF6_OPTION_R : 0) |
			  (text_matches(text, "\\b(V6|AF)\\b") ? OSPF6_OPTION_V6 : 0);
	return (options & UINT8_MAX) | (options & OSPF6_OPTION_AF ? OSPF6_OPTION_V6 : 0);
}

static bool read_header_field(struct database *database, unsigned int line, int field,
			      const char *text)
{
	struct lsa *lsa = &database->lsa;
	uint32_t age = MAX_AGE;

	if (field == LSA_KIND) {
		lsa->type = type_named(text);
	} else if (field == LSA_OPTIONS) {
		lsa->options = options_named(text);
	} else if (field == LSA_AGE) {
		if (!name_after(text, "MAXAGE") &&
		    !field_number(database->reader, line, text, UINT16_MAX, &age))
			return false;
		lsa->is_flushed = (age & ~DO_NOT_AGE) >= MAX_AGE;
	}
	return true;
}

static bool read_number(struct database *database, unsigned int line, int field, const char *text)
{
	uint32_t number;

	if (!field_number(database->reader, line, text,
			  field == LINK_METRIC || field == LSA_LINK_COUNT ? UINT16_MAX : UINT32_MAX,
			  &number))
		return false;
	if (field != LSA_ATTACHED) {
		database->lsa.numbers[field] = number;
		database->lsa.known |= BIT(field);
	} else if (database->lsa.type == NETWORK_LSA) {
		append(database->body, number, 4);
	}
	return true;
}

static bool read_field(void *context, unsigned int line, int field, const char *text)
{
	struct database *database = context;

	if (field == LSA_SECTION || field == LSA_START || field == LSA_INSTANCE ||
	    field == LSA_AREA) {
		/* MikroTik names the instance and the area in each LSA's first line. */
		if (database->lsa.line != line && !close_lsa(database))
			return false;
	}
	switch (field) {
	case LSA_INSTANCE:
		database->instance = g_string_chunk_insert_const(database->texts, text);
		return true;
	case LSA_SECTION:
		database->area = NULL;
		database->section_type = type_named(text);
		return true;
	case LSA_AREA:
		return enter_area(database, line, text);
	case LSA_SUMMARY:
		database->has_summary = true;
		return true;
	case LSA_START:
		database->lsa = (struct lsa){ .line = line, .type = database->section_type };
		return true;
	case LSA_AGE:
	case LSA_KIND:
	case LSA_OPTIONS:
		return database->lsa.link_type || read_header_field(database, line, field, text);
	case LINK_START:
		return !is_wanted(database) || database->lsa.type != ROUTER_LSA ||
		       open_link(database, line, text);
	default:
		return !is_wanted(database) || read_number(database, line, field, text);
	}
}

static bool build_area(struct database *database, const struct area *area)
{
	const struct area_key *key = &area->choice.key;
	g_autofree struct lsdb_record *records = g_new(struct lsdb_record, area->records->len);

	if (area->has_transit_links && !area->has_networks && key->igp == IGP_OSPF)
		return reader_fail(database->reader, 0,
				   "the LANs are missing; give the output of %s",
				   database->dialect->commands);
	for (unsigned int at = 0; at < area->records->len; at++) {
		const char *fault;

		records[at].bytes = g_bytes_get_data(area->records->pdata[at], &records[at].length);
		fault = frontend_check(key->igp, &records[at]);
		if (fault)
			return refuse_part(database, fault);
	}
	return network_take_topology(database->reader,
				     frontend_build(key, records, area->records->len));
}

static bool build(struct database *database)
{
	GPtrArray *areas = database->areas;
	g_autofree struct area_choice *choices = g_new0(struct area_choice, areas->len + 1);
	size_t chosen;

	for (unsigned int index = areas->len; index--;)
		if (!((struct area *)areas->pdata[index])->records->len)
			g_ptr_array_remove_index(areas, index);
	if (!areas->len && database->has_summary)
		return reader_fail(database->reader, 0, "this is only a summary; use %s",
				   database->dialect->commands);
	for (unsigned int index = 0; index < areas->len; index++)
		choices[index] = ((struct area *)areas->pdata[index])->choice;
	if (!area_choose(database->reader, choices, areas->len, &chosen) ||
	    !build_area(database, areas->pdata[chosen]))
		return false;
	if (database->dialect->names_areas)
		network_set_metric_source(database->reader->network, "the IGP's, in area %s",
					  choices[chosen].name);
	return true;
}

bool lsas_read(struct reader *reader, const struct dialect *dialect)
{
	g_autoptr(GPtrArray) areas = g_ptr_array_new_with_free_func(area_free);
	g_autoptr(GStringChunk) texts = g_string_chunk_new(BUFSIZ);
	g_autoptr(GHashTable) identities =
		g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	g_autoptr(GByteArray) body = g_byte_array_new();
	struct database database = { reader, dialect, areas, texts, identities, .body = body };

	return rules_read(reader, dialect->rules, read_field, &database) && close_lsa(&database) &&
	       build(&database);
}
