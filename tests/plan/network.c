// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "mrtd/topology/builder.h"
#include "tests/plan/network.h"

static const struct area_key area = { .igp = IGP_OSPF6 };

static struct node_key key_of(char name)
{
	if (!islower(name))
		return node_key_router(name);
	return node_key_network(name, name == 'b' ? 'B' : 'A');
}

static struct advert advert_of(char name)
{
	struct advert advert = { .root_priority = ADVERT_DEFAULT_ROOT_PRIORITY, .udp_port = 3946 };

	for (int colour = 0; colour < COLOUR_COUNT; colour++) {
		struct net_address block = { AF_INET, { 240, colour } };

		advert.block[colour] = net_prefix_make(&block, 16);
		advert.address[colour] = (struct net_address){ AF_INET, { 240, colour, 0, name } };
	}
	return advert;
}

/* Parallel links are told apart by how many came before, so that other links can be left out. */
static void add_link(struct topology_builder *builder, const char *word, uint8_t seen[][128])
{
	uint32_t cost = isdigit(word[2]) ? word[2] - '0' : 1;
	uint32_t id = word[0] << 16 | word[1] << 8 | ++seen[(int)word[0]][(int)word[1]];
	struct ineligible_link mark = { key_of(word[1]), id };

	for (int end = 0; end < 2; end++) {
		struct half_link half = {
			.from = key_of(word[end]),
			.to = key_of(word[!end]),
			.metric = islower(word[end]) ? 0 : cost,
			.local_id = id,
			.tag = id,
		};

		builder_add_node(builder, &half.from, 0);
		builder_add_half_link(builder, &half);
	}
	if (word[2] == '!')
		builder_add_marks(builder, &(struct node_key){ .id = word[0] },
				  &(struct advert){ .ineligible_count = 1, .ineligible = &mark });
}

struct snapshot *network_snapshot(const char *text)
{
	struct topology_builder *builder = builder_new(&area);
	struct node_key self = key_of('A');
	uint8_t seen[128][128] = { { 0 } };
	bool silent[128] = { false };
	struct snapshot *snapshot;

	builder_add_node(builder, &self, 0);
	for (const char *word = text; *word;
	     word += strcspn(word, " "), word += strspn(word, " ")) {
		if (word[0] == '!')
			builder_add_node(builder, &(struct node_key){ .id = word[1] },
					 BUILDER_DRAINED);
		else if (word[0] == '?')
			silent[(int)word[1]] = true;
		else
			add_link(builder, word, seen);
	}
	for (int name = 'A'; name <= 'Z'; name++) {
		struct advert advert = advert_of(name);

		if (!silent[name])
			builder_add_advert(builder, &(struct node_key){ .id = name }, &advert);
	}
	snapshot = snapshot_new(builder_finish(builder), &self);
	ck_assert_ptr_nonnull(snapshot);
	return snapshot;
}

struct trees *network_trees(const char *text)
{
	struct snapshot *snapshot = network_snapshot(text);
	struct trees *trees;

	ck_assert_int_eq(trees_compute(snapshot, &trees), MRT_OK);
	snapshot_release(snapshot);
	return trees;
}

uint32_t network_node(const struct trees *trees, char name)
{
	struct node_key key = key_of(name);

	return topology_find_node(trees->snapshot->topology, &key);
}

char network_name(const struct trees *trees, uint32_t node)
{
	return trees->snapshot->topology->nodes[node].key.id;
}

uint32_t network_link(const struct trees *trees, char far_end)
{
	uint32_t first;

	ck_assert_uint_gt(topology_find_links(trees->snapshot->topology, trees->snapshot->self,
					      network_node(trees, far_end), &first),
			  0);
	return first;
}

struct choice_request network_request(const struct trees *trees, const struct mrt_failure *failure,
				      const struct mrt_owner *owners, size_t owner_count,
				      struct exit exits[MAX_EXITS])
{
	struct mrt_next_hops all = mrt_adjacencies(trees->workspace), primaries;

	ck_assert_uint_le(all.count, MAX_EXITS);
	ck_assert_int_eq(mrt_prefix_next_hops(trees->workspace, owners, owner_count, &primaries),
			 MRT_OK);
	for (uint32_t i = 0; i < all.count; i++) {
		exits[i] = (struct exit){
			.link = all.hops[i].link,
			.router = all.hops[i].router,
			.working = true,
			.usable = true,
		};
		for (uint32_t j = 0; j < primaries.count; j++)
			exits[i].primary |=
				!memcmp(&primaries.hops[j], &all.hops[i], sizeof(all.hops[i]));
	}
	return (struct choice_request){ *failure, owners,    owner_count,
					exits,	  all.count, POLICY_SHORTCUTS_FIRST };
}

int main(void)
{
	SRunner *runner = srunner_create(choice_suite());
	int failed;

	srunner_add_suite(runner, delivery_suite());
	srunner_add_suite(runner, owners_suite());
	srunner_add_suite(runner, trust_suite());
	srunner_run_all(runner, CK_ENV);
	failed = srunner_ntests_failed(runner);
	srunner_free(runner);
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
