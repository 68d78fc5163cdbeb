// SPDX-License-Identifier: GPL-2.0-or-later
/* Which owners a repair relies on, when router A loses its neighbour B. */
#include <stdio.h>

#include "mrtd/core/delivery.h"
#include "mrtd/topology/array.h"
#include "tests/plan/network.h"

#define MOST_CLAIMS 4

/* C is a loop-free alternate only if it has a way out of its own. */
#define RING "AB AC CD DE EF FB"

static const struct example {
	const char *network;
	/* Owner, kind and cost. Kinds are "i"ntra-area, "s"ummary, "1", "2", and IS-IS's "x". */
	const char *claims;
	const char *expected; /* method, what it avoids, and where it ends; or the reason */
	bool is_default;
	const char *exits;   /* the routers that say that their default route leaves the area */
	const char *borders; /* ASBR, ABR and cost, in the order of the ASBRs */
	uint32_t area;
	bool isis;
	uint8_t irregular;
} examples[] = {
	/* A redistributed route is one that its ASBR has chosen. */
	{ RING, "B21 C29", .expected = "lfa router C" },
	/* A default route need not be, whatever its type and metric. */
	{ RING, "B21 C29", "mrt link B", .is_default = true },
	{ RING, "B11 C20", "mrt link B", .is_default = true },
	{ RING, "B11 C12", "mrt link B", .is_default = true },
	{ "AB AC2 CD DE EF FB", "B21 C21", "mrt link B", .is_default = true },
	{ RING, "Bi0 Ci1", "mrt link B", .is_default = true, .isis = true },
	{ "AB AC", "B21 C29", "noSafeEndpoint", .is_default = true },
	{ RING, "B21 C29", "lfa router C", .is_default = true, .exits = "C" },
	{ RING, "Bi0 Ci1", "lfa router C", .is_default = true, .exits = "C", .isis = true },
	/* A losing owner is as good as any router whose path avoids the failure. */
	{ "AB BD AC2 CD2", "D21 C29", "lfa router C", .is_default = true },
	/* C's path to D is safe, but it goes to E, which goes through B. */
	{ "AB BD AC3 CD3 CE2 EB2", "D21 E21", "mrt router D", .is_default = true },
	/* Others may follow our own claim, and we do not. */
	{ "AB BD AC CD2", "A21 D21", "mrt router D", .is_default = true },
	/* ABRs of a stub area, and attached routers, have the specific routes. */
	{ RING, "Bs1 Cs5", "lfa router C", .is_default = true, .area = 1 },
	{ "AB AC2 CD DE EF FB", "Bs0 Cs0", "lfa router C", .is_default = true, .isis = true },
	{ RING, "Bi0 Cs0", "mrt link B", .is_default = true, .isis = true },

	/* An ABR that summarises only the losing ASBR reaches the winner through the area. */
	{ RING, "B21 X29", "mrt link B", .borders = "XC1", .area = 1 },
	{ RING, "B21 X29", "mrt link B", .borders = "XC1" },
	{ RING, "X21 Y29", "mrt link B", .borders = "XB1 YC1" },
	{ RING, "X21 Y29", "lfa router C", .borders = "XB1 XC5 YC1" },
	{ RING, "X21 Y29", "lfa router C", .borders = "XB1 YC1", .area = 1 },
	/* RFC 2328, 16.4.1: C may prefer B to the nearer ABR, except in the backbone. */
	{ "AB9 AC CD AE EF9 FB9", "B21 X21", "mrt link B", .borders = "XD1", .area = 1 },
	{ "AB2 AC CD", "B21 X21", "lfa router C", .borders = "XD1" },
	/* An ABR is no way around the ASBR itself. */
	{ RING, "B21", "mrt link B", .borders = "BC1" },

	/* Where isisd's paths are not the graph's, only an owner is safe. */
	{ "AB4 AC2 CD DB2", "Bi0", "lfa link C", .isis = true, .irregular = FAMILY_IPV4 },
	{ "AB4 AC2 CD DB2", "Bi0", "mrt link B", .isis = true, .irregular = FAMILY_IPV6 },
	{ "AB BE AC CD DE CB5 ?E", "Ei0", "mrt link B", .isis = true, .irregular = FAMILY_IPV6 },
	{ "AB AC CD", "Bi0 Di0", "lfa router C", .isis = true },
	{ "AB AC CD", "Bi0 Dx0", "mrt router D", .isis = true },
	{ "AB AC CD DB5", "Bi0 Ds0", "mrt link B", .isis = true },
};

static size_t word_count(const char *words)
{
	return words ? (strlen(words) + 1) / 4 : 0;
}

static struct claim_set *read_claims(const struct example *example, const struct area_key *area)
{
	struct claim_set *set = calloc(1, sizeof(*set) + MOST_CLAIMS * sizeof(*set->claims));

	for (; set->count < word_count(example->claims); set->count++) {
		const char *word = example->claims + 4 * set->count, *kinds = "is12";
		const uint32_t kind = word[1] == 'x' ? 0 : strchr(kinds, word[1]) - kinds;

		set->claims[set->count] = (struct scoped_claim){
			.scope = kind < CLAIM_EXTERNAL_1 ? *area
							 : (struct area_key){ 0, area->igp, 1 },
			.claim = { node_key_router(word[0]), kind, word[2] - '0',
				   .variety = word[1] == 'x' },
			.is_default = example->is_default,
		};
	}
	return set;
}

static struct trees *make_trees(const struct example *example)
{
	struct trees *trees = network_trees(example->network);
	struct topology *topology = trees->snapshot->topology;

	trees->snapshot->irregular = example->irregular;
	for (const char *name = example->exits; name && *name; name++)
		topology->nodes[network_node(trees, *name)].advert->exits = FAMILY_IPV6;
	topology->border_count = word_count(example->borders);
	topology->borders = items_allocate(topology->border_count, sizeof(*topology->borders));
	for (size_t i = 0; i < topology->border_count; i++) {
		const char *word = example->borders + 4 * i;

		topology->borders[i] =
			(struct topology_border){ word[0], network_node(trees, word[1]),
						  word[2] - '0' };
	}
	return trees;
}

static void describe(struct trees *trees, const struct delivery *delivery, char *text)
{
	const struct mrt_failure failure = { network_link(trees, 'B'), network_node(trees, 'B'),
					     false };
	struct exit exits[MAX_EXITS];
	const struct choice_request request =
		network_request(trees, &failure, delivery->owners, delivery->count, exits);
	struct choice choice;

	for (size_t i = 0; i < request.exit_count; i++)
		exits[i].primary = exits[i].router == failure.router;
	choice = choice_make(trees, &request);
	for (size_t i = 0; choice.method != METHOD_MRT && i < request.exit_count; i++)
		if (exits[i].chosen)
			choice.endpoint = exits[i].router;
	if (choice.method == METHOD_NONE)
		sprintf(text, "%s", reason_code(choice.reason));
	else
		sprintf(text, "%s %s %c", repair_method_name(choice.method),
			choice.avoids & MRT_AVOIDS_ROUTER && !delivery->may_need_neighbour
				? "router"
				: "link",
			network_name(trees, choice.endpoint));
}

START_TEST(relies_only_on_what_is_sure)
{
	const struct example *example = &examples[_i];
	struct trees *trees = make_trees(example);
	struct area area = { .key = { example->area, example->isis ? IGP_ISIS : IGP_OSPF6, 0 },
			     .self = node_key_router('A'),
			     .igp.takes_externals = true,
			     .snapshot = trees->snapshot,
			     .trees = trees };
	const struct neighbour neighbour = { .area = &area,
					     .adjacency.neighbour = node_key_router('B'),
					     .router = network_node(trees, 'B') };
	struct claim_set *claims = read_claims(example, &area.key);
	const struct route_group group = { .key = { &(struct selected_route){ .hop_count = 1 },
						    claims, AF_INET6 } };
	struct delivery delivery;
	struct owner_list list;
	char text[64];

	origin_find_owners(&area, claims, NULL, &list);
	delivery =
		delivery_judge(&(struct planned_repair){ .neighbour = &neighbour }, &group, &list);
	describe(trees, &delivery, text);
	ck_assert_str_eq(text, example->expected);
	scratch_free(delivery.owners);
	scratch_free(list.owners);
	free(claims);
	trees_free(trees);
}
END_TEST

Suite *owners_suite(void)
{
	Suite *suite = suite_create("owners");
	TCase *cases = tcase_create("examples");

	tcase_add_loop_test(cases, relies_only_on_what_is_sure, 0,
			    sizeof(examples) / sizeof(*examples));
	suite_add_tcase(suite, cases);
	return suite;
}
