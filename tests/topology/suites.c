// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs the Check suites of mrtd/topology. */
#include "tests/topology/suites.h"

#include <inttypes.h>
#include <limits.h>

#define TIMEOUT_S 120

struct database flooded;
static struct topology *built;
static char text[1 << 16];

#define SAY(...) snprintf(text + strlen(text), sizeof(text) - strlen(text), __VA_ARGS__)

struct topology *build(void)
{
	topology_free(built);
	built = database_build(&flooded);
	return built;
}

static void say_node(enum igp igp, const char *before, const struct node_key *key)
{
	SAY("%s%" PRIu64, before, igp == IGP_ISIS ? key->id >> 8 : key->id);
	if (key->pseudonode && igp == IGP_ISIS)
		SAY(".%u", (uint8_t)key->id);
	else if (key->pseudonode)
		SAY("@%u", key->designated_router);
}

const char *nodes_of(const struct topology *topology)
{
	text[0] = '\0';
	for (uint32_t i = 0; i < topology->node_count; i++) {
		const struct topology_node *node = &topology->nodes[i];

		say_node(topology->area.igp, i ? ", " : "", &node->key);
		if (node->name)
			SAY(" %s", node->name);
		if (node->drained)
			SAY(" %s", node->no_transit ? "no-transit" : "drained");
		if (node->advert)
			SAY(" mrt");
	}
	return text;
}

const char *links_of(const struct topology *topology)
{
	text[0] = '\0';
	for (uint32_t i = 0; i < topology->link_count; i++) {
		const struct topology_link *link = &topology->links[i];

		say_node(topology->area.igp, i ? ", " : "", &topology->nodes[link->node[0]].key);
		say_node(topology->area.igp, "-", &topology->nodes[link->node[1]].key);
		SAY(" %u/%u%s%s%s", link->metric[0], link->metric[1],
		    link->drained ? " drained" : "", link->ineligible ? " ineligible" : "",
		    link->ambiguous ? " ambiguous" : "");
	}
	return text;
}

const char *claims_of(const struct database *database)
{
	static const char *const kinds[] = { "intra", "inter", "e1", "e2" };
	struct growing_array claims = database_claims(database);
	char address[IDENTITY_TEXT_SIZE];

	text[0] = '\0';
	for (uint32_t i = 0; i < claims.count; i++) {
		const struct found_claim *found = (struct found_claim *)claims.items + i;

		SAY("%s%s", i ? ", " : "", net_prefix_format(&found->prefix, address));
		say_node(database->area.igp, " ", &found->claim.owner);
		SAY(" %s %u", kinds[found->claim.kind], found->claim.cost);
		if (found->claim.forwarding.family)
			SAY(" via %s", net_address_format(&found->claim.forwarding, address));
	}
	free(claims.items);
	return text;
}

const char *fault_of(const struct database *database)
{
	const char *fault =
		frontend_check(database->area.igp, &database->records[database->count - 1]);

	return fault ? fault : "sound";
}

const char *read_seed(const char *name, size_t *length)
{
	static char bytes[1 << 16];
	const char *top = getenv("srcdir");
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/tests/topology/seeds/%s", top ? top : ".", name);
	file = fopen(path, "rb");
	ck_assert_msg(file, "cannot open %s", path);
	*length = fread(bytes, 1, sizeof(bytes) - 1, file);
	ck_assert(feof(file));
	fclose(file);
	bytes[*length] = '\0';
	return bytes;
}

static void tear_down(void)
{
	topology_free(built);
	built = NULL;
	database_clear(&flooded);
}

int main(void)
{
	static const struct {
		const char *name;
		void (*add)(TCase *tests);
	} cases[] = {
		{ "advert", add_advert_tests },	  { "captured", add_captured_tests },
		{ "export", add_export_tests },	  { "isis", add_isis_tests },
		{ "island", add_island_tests },	  { "matching", add_matching_tests },
		{ "ospf", add_ospf_tests },	  { "ospf6", add_ospf6_tests },
		{ "pairing", add_pairing_tests },
	};
	Suite *suite = suite_create("topology");
	SRunner *runner = srunner_create(suite);
	int failures;

	for (int i = 0; i < COUNT_OF(cases); i++) {
		TCase *tests = tcase_create(cases[i].name);

		tcase_add_checked_fixture(tests, NULL, tear_down);
		tcase_set_timeout(tests, TIMEOUT_S);
		cases[i].add(tests);
		suite_add_tcase(suite, tests);
	}
	srunner_run_all(runner, CK_ENV);
	failures = srunner_ntests_failed(runner);
	srunner_free(runner);
	return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
