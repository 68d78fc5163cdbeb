// SPDX-License-Identifier: GPL-2.0-or-later
/* Which way around a failure is chosen, case by case. */
#include <malloc.h>
#include <stdio.h>
#include <string.h>

#include "tests/plan/network.h"

static const struct example {
	const char *network;
	const char *failure; /* "B": that neighbour; "nB": B on LAN n; "nB*": the whole LAN */
	const char *owners;
	const char *expected; /* method, what it avoids, and the exits; or the reason */
	enum repair_policy policy;
	char down; /* a neighbour that has failed before */
} examples[] = {
	{ "AB BC CD DE EA", "B", "B", .expected = "mrt link E" },
	{ "AB BC CD DE EA", "B", "C", .expected = "lfa router E" },
	{ "AB BC CD DE EA", "B", "C", "mrt router E", .policy = POLICY_MRT_ONLY },
	{ "AB BC CD DE EF FG GA", "B", "C", .expected = "mrt router G" },
	{ "AB BD AC CD", "B", "D", .expected = "ecmp router C" },
	{ "AB BE AC CE AD DE", "B", "E", .expected = "ecmp router CD" },
	/* A parallel link dies with the neighbour, so it serves only where nothing avoids that. */
	{ "AB AB BC CD DE EF FG GA", "B", "C", .expected = "mrt router G" },
	{ "AB AB BC", "B", "C", .expected = "ecmp link B" },
	{ "AB AB5 BC", "B", "C", .expected = "parallelLink link B" },
	{ "AB AB5 BC", "B", "C", "parallelLink link B", .policy = POLICY_MRT_ONLY },
	/* C is loop-free but no nearer to D than we are: if B died, each would send to the other.
	 */
	{ "AB AC BC BD", "B", "D", .expected = "mrt link C" },
	{ "AB2 AC2 BC BD", "B", "D", .expected = "lfa link C" },
	/* A second neighbour on the LAN survives the first, but not the LAN. */
	{ "An Bn Cn BD CD AE EF FG GD", "nB*", "D", .expected = "mrt router E" },
	{ "An Bn Cn BD CD", "nB", "D", .expected = "ecmp router C" },
	{ "An Bn Cn BD CD", "nB*", "D", .expected = "noOtherPath" },
	{ "AB BC AD2 DC", "B", "C", .expected = "lfa router D" },
	{ "AB BC AD2 DC !D AE EF FG GH HC", "B", "C", .expected = "mrt router E" },
	{ "AB BC AD! DC2 AE EF FG GH HC", "B", "C", .expected = "mrt router E" },
	/* Nor may the alternate's own path take an ineligible link, near or far. */
	{ "AB BC AD2 DC! AE EF FG GH HC", "B", "C", .expected = "mrt router E" },
	{ "AB2 BC2 AD3 Dn! In IC AE EF3 FG3 GC3", "B", "C", .expected = "mrt router E" },
	{ "AB BC AD2 DC DI! AE EF FG GH HC", "B", "C", .expected = "lfa router D" },
	{ "AB BC AD2 DC ?D", "B", "C", .expected = "lfa router D" },
	{ "AB AC CD DE", "B", "BE", .expected = "mrt router C" },
	{ "AB BC CD DE EF FA ?D ?E", "B", "B", .expected = "noSafeEndpoint" },
	{ "AB BC", "B", "C", .expected = "noOtherPath" },
	{ "AB BC CA", "B", "AB", .expected = "local" },
	{ "AB BC CD DE EA", "B", "B", "treesPending", .down = 'E' },
	{ "AB BE AC CE AD DE", "B", "E", "ecmp router D", .down = 'C' },
};

#define EXAMPLE_COUNT (sizeof(examples) / sizeof(*examples))

static void describe(const struct trees *trees, const struct choice_request *request,
		     const struct choice *choice, char *text)
{
	if (choice->method == METHOD_NONE) {
		sprintf(text, "%s", reason_code(choice->reason));
		return;
	}
	text += sprintf(text, "%s %s ", repair_method_name(choice->method),
			choice->avoids & MRT_AVOIDS_ROUTER ? "router" : "link");
	for (size_t i = 0; i < request->exit_count; i++)
		if (request->exits[i].chosen)
			text += sprintf(text, "%c", network_name(trees, request->exits[i].router));
}

static void check_example(const struct example *example)
{
	struct trees *trees = network_trees(example->network);
	struct mrt_failure failure = {
		.link = network_link(trees, example->failure[0]),
		.router = network_node(trees, example->failure[example->failure[1] != '\0']),
		.segment = strchr(example->failure, '*'),
	};
	struct mrt_owner owners[4];
	struct exit exits[MAX_EXITS];
	struct choice_request request;
	struct choice choice;
	size_t count = 0;
	char text[128];

	for (const char *name = example->owners; *name; name++)
		owners[count++] =
			(struct mrt_owner){ network_node(trees, *name), MRT_OWNER_DELIVERS, 0 };
	request = network_request(trees, &failure, owners, count, exits);
	request.policy = example->policy;
	for (size_t i = 0; i < request.exit_count; i++)
		if (network_name(trees, exits[i].router) == example->down)
			exits[i].working = exits[i].usable = false;

	choice = choice_make(trees, &request);
	describe(trees, &request, &choice, text);
	ck_assert_str_eq(text, example->expected);
	trees_free(trees);
}

START_TEST(chooses_as_expected)
{
	check_example(&examples[_i]);
}
END_TEST

/* malloc's caches count as in use, but leaking its least block each time would take 32,000. */
START_TEST(a_thousand_computations_keep_no_memory)
{
	size_t in_use[2];

	for (size_t round = 0; round < 2; round++) {
		for (size_t i = 0; i < 1000; i++)
			check_example(&examples[i % EXAMPLE_COUNT]);
		in_use[round] = mallinfo2().uordblks;
	}
	ck_assert_uint_le(in_use[1], in_use[0] + 16000);
}
END_TEST

START_TEST(a_router_without_an_advert_has_no_trees)
{
	struct snapshot *snapshot = network_snapshot("AB BC CA ?A");
	struct trees *trees;

	ck_assert_int_eq(trees_compute(snapshot, &trees), MRT_ERROR_NOT_MEMBER);
	ck_assert_ptr_null(trees);
	snapshot_release(snapshot);
}
END_TEST

START_TEST(what_cannot_be_reached_changes_no_digest)
{
	struct snapshot *plain = network_snapshot("AB BC CA");
	struct snapshot *haunted = network_snapshot("AB BC CA DE");

	ck_assert_uint_eq(plain->digest, haunted->digest);
	snapshot_release(plain);
	snapshot_release(haunted);
}
END_TEST

Suite *choice_suite(void)
{
	Suite *suite = suite_create("choice");
	TCase *cases = tcase_create("examples");

	tcase_add_loop_test(cases, chooses_as_expected, 0, EXAMPLE_COUNT);
	tcase_add_test(cases, a_thousand_computations_keep_no_memory);
	tcase_set_timeout(cases, 60);
	tcase_add_test(cases, a_router_without_an_advert_has_no_trees);
	tcase_add_test(cases, what_cannot_be_reached_changes_no_digest);
	suite_add_tcase(suite, cases);
	return suite;
}
