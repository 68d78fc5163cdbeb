// SPDX-License-Identifier: GPL-2.0-or-later
/* Which repairs for the loss of B may still be held once the database has changed. */
#include <string.h>

#include "mrtd/plan/trust.h"
#include "tests/plan/network.h"

#define RING "AB BC CD DE EA"
#define LAN "An Bn Cn BD CD AE ED"
#define PAIR "An Bn Bm Cm CD DA"

static const struct example {
	const char *before, *after;
	const char *trusted; /* by what they avoid: the adjacency, the link, the router, both */
} examples[] = {
	{ RING, RING, "alrb" },
	{ RING, "BC CD DE EA", "-lrb" },
	{ RING, "CD DE EA", "--rb" },
	{ RING " BF FG", "CD DE EA", "--rb" },
	{ RING " CE", "BC CD DE EA", "----" },
	{ RING, "BC CD DE EA CE", "----" },
	{ RING, "BC CD2 DE EA", "----" },
	{ RING, "BC CD DE EA !D", "----" },
	{ RING, RING " ?D", "----" },
	{ RING " ?D", "BC CD DE EA", "-lrb" },
	{ LAN, "An Cn BD CD AE ED", "-lrb" },
	{ LAN, "Bn Cn BD CD AE ED", "-l-b" },
	{ LAN, "An Cn CD AE ED", "--rb" },
	/* B was the DR, and its successor names the LAN anew. */
	{ LAN, "Am Cm CD AE ED", "---b" },
	{ LAN, "Am Cm Dm CD AE ED", "----" },
	{ LAN, "Am Cm2 CD AE ED", "----" },
	/* B is the DR of b, which A is not on. */
	{ "AB Bb Cb Db AC AD", "AC AD", "--rb" },
	{ "AB Bb Cb Db AC AD", "Cm Dm AC AD", "--rb" },
	{ "AB Bm Cm Dm AC AD", "AC AD", "----" },
	/* Ethernet links left at their default: B's death takes two pseudonodes with it. */
	{ PAIR, "CD DA", "--rb" },
	{ PAIR, "Bm Cm CD DA", "-lrb" },
};

START_TEST(trusts_only_what_avoids_the_changes)
{
	static const uint32_t ways[] = { 0, MRT_AVOIDS_LINK, MRT_AVOIDS_ROUTER,
					 MRT_AVOIDS_LINK | MRT_AVOIDS_ROUTER };
	const struct example *example = &examples[_i];
	struct trees *trees = network_trees(example->before);
	struct snapshot *now = network_snapshot(example->after);
	struct mrt_failure failure = {
		.link = network_link(trees, strchr(example->before, 'n') ? 'n' : 'B'),
		.router = network_node(trees, 'B'),
	};
	trust_t trust = trust_after_changes(trees, now, &failure);
	char trusted[] = "alrb";

	for (int i = 0; i < 4; i++)
		if (!trust_covers(trust, ways[i] | MRT_AVOIDS_ADJACENCY))
			trusted[i] = '-';
	ck_assert_str_eq(trusted, example->trusted);
	snapshot_release(now);
	trees_free(trees);
}
END_TEST

Suite *trust_suite(void)
{
	Suite *suite = suite_create("trust");
	TCase *cases = tcase_create("examples");

	tcase_add_loop_test(cases, trusts_only_what_avoids_the_changes, 0,
			    sizeof(examples) / sizeof(*examples));
	suite_add_tcase(suite, cases);
	return suite;
}
