// SPDX-License-Identifier: GPL-2.0-or-later
/* On random networks, follows every shortest path behind each shortcut to see what it avoids. */
#include <stdio.h>

#include "tests/fuzz/random.h"
#include "tests/plan/network.h"

#define NETWORKS 1500
#define MAX_NODES 16
#define FAR 1000000

struct oracle {
	const struct trees *trees;
	const struct choice_request *request;
	uint64_t to_prefix[MAX_NODES];
};

static void random_network(uint64_t *seed, char *text)
{
	uint32_t routers = 3 + random_below(seed, 7);

	for (uint32_t i = 1; i < 2 * routers; i++) {
		uint32_t a = i < routers ? i : 1 + random_below(seed, routers - 1);

		text += sprintf(text, "%c%c%u ", 'A' + random_below(seed, a), 'A' + a,
				1 + random_below(seed, 4));
	}
	for (uint32_t lan = 0; lan < 2; lan++)
		for (uint32_t router = 0; router < routers; router++)
			if (!random_below(seed, 4))
				text += sprintf(text, "%c%c%u ", 'A' + router, 'm' + lan,
						1 + random_below(seed, 4));
	if (random_below(seed, 2))
		sprintf(text, "?%c", 'B' + random_below(seed, routers - 1));
}

/* Bellman-Ford, so that it shares nothing with the code under test. */
static void measure(struct oracle *oracle)
{
	const struct topology *topology = oracle->trees->snapshot->topology;
	uint64_t *to_prefix = oracle->to_prefix;

	for (uint32_t i = 0; i < topology->node_count; i++)
		to_prefix[i] = FAR;
	for (size_t i = 0; i < oracle->request->owner_count; i++)
		to_prefix[oracle->request->owners[i].node] = oracle->request->owners[i].cost;
	for (uint32_t step = 0; step < 2 * topology->node_count * topology->link_count; step++) {
		const struct topology_link *link =
			&topology->links[step / 2 % topology->link_count];
		uint32_t from = link->node[step % 2], to = link->node[!(step % 2)];

		if (link->metric[step % 2] + to_prefix[to] < to_prefix[from])
			to_prefix[from] = link->metric[step % 2] + to_prefix[to];
	}
}

static bool may_pass(const struct oracle *oracle, uint32_t node, uint32_t obstacle)
{
	const struct topology *topology = oracle->trees->snapshot->topology;

	if (node == obstacle)
		return true;
	for (size_t i = 0; i < oracle->request->owner_count; i++)
		if (oracle->request->owners[i].node == node)
			return false;
	for (uint32_t i = 0; i < 2 * topology->link_count; i++) {
		const struct topology_link *link = &topology->links[i / 2];
		uint32_t next = link->node[!(i % 2)];

		if (link->node[i % 2] == node &&
		    link->metric[i % 2] + oracle->to_prefix[next] == oracle->to_prefix[node] &&
		    may_pass(oracle, next, obstacle))
			return true;
	}
	return false;
}

static void check_exit(const struct oracle *oracle, const struct exit *exit, uint32_t avoids)
{
	const struct mrt_failure *failure = &oracle->request->failure;
	uint32_t segment = trees_segment_of(oracle->trees, failure->link);

	ck_assert(exit->link != failure->link || exit->router != failure->router);
	ck_assert(!may_pass(oracle, exit->router, oracle->trees->snapshot->self));
	if (avoids & MRT_AVOIDS_ROUTER)
		ck_assert(!may_pass(oracle, exit->router, failure->router));
	if ((avoids & MRT_AVOIDS_LINK) || failure->segment)
		ck_assert(exit->link != failure->link && !may_pass(oracle, exit->router, segment));
}

/* Returns whether a shortcut was chosen. */
static bool check_failure(struct trees *trees, struct choice_request *request)
{
	struct oracle oracle = { .trees = trees, .request = request };
	struct choice colour, choice;
	size_t chosen = 0;

	request->policy = POLICY_MRT_ONLY;
	colour = choice_make(trees, request);
	request->policy = POLICY_SHORTCUTS_FIRST;
	choice = choice_make(trees, request);
	ck_assert_uint_eq(choice.avoids & colour.avoids, colour.avoids);
	if (choice.method == METHOD_NONE || choice.method == METHOD_MRT)
		return false;

	measure(&oracle);
	for (size_t i = 0; i < request->exit_count; i++) {
		if (!request->exits[i].chosen)
			continue;
		check_exit(&oracle, &request->exits[i], choice.avoids);
		chosen++;
	}
	ck_assert_uint_gt(chosen, 0);
	return true;
}

static size_t check_prefix(struct trees *trees, const struct mrt_owner *owners, size_t count)
{
	struct exit exits[MAX_EXITS];
	struct choice_request request =
		network_request(trees, &(struct mrt_failure){ 0 }, owners, count, exits);
	size_t shortcuts = 0;

	for (size_t i = 0; i < request.exit_count; i++) {
		if (!exits[i].primary)
			continue;
		request.failure = (struct mrt_failure){ exits[i].link, exits[i].router, false };
		shortcuts += check_failure(trees, &request);
		request.failure.segment = trees_segment_of(trees, exits[i].link) != TOPOLOGY_NONE;
		if (request.failure.segment)
			shortcuts += check_failure(trees, &request);
	}
	return shortcuts;
}

START_TEST(shortcuts_avoid_what_they_claim)
{
	size_t shortcuts = 0;
	uint64_t seed = 7811;
	char text[256];

	for (int i = 0; i < NETWORKS; i++) {
		struct trees *trees;
		uint32_t other;

		random_network(&seed, text);
		trees = network_trees(text);
		other = network_node(trees, 'B');
		for (char name = 'C'; network_node(trees, name) != TOPOLOGY_NONE; name++) {
			struct mrt_owner owners[] = {
				{ network_node(trees, name), MRT_OWNER_DELIVERS, 0 },
				{ other, MRT_OWNER_DELIVERS, random_below(&seed, 5) },
			};

			shortcuts += check_prefix(trees, owners, 1 + random_below(&seed, 2));
		}
		trees_free(trees);
	}
	ck_assert_uint_gt(shortcuts, NETWORKS);
}
END_TEST

Suite *delivery_suite(void)
{
	Suite *suite = suite_create("delivery");
	TCase *cases = tcase_create("random");

	tcase_set_timeout(cases, 120);
	tcase_add_test(cases, shortcuts_avoid_what_they_claim);
	suite_add_tcase(suite, cases);
	return suite;
}
