// SPDX-License-Identifier: GPL-2.0-or-later
/* The trie against a sorted array that is searched from end to end. */
#include <stdlib.h>

#include "mrtd/core/trie.h"
#include "tests/core/memory.h"
#include "tests/core/suites.h"
#include "tests/fuzz/random.h"

#define SEEDS 20
#define CANDIDATES 100
#define CHANGES 300

/* ck_assert() reports each pass to the runner, which would take most of the time. */
#define REQUIRE(condition) ((condition) ? (void)0 : ck_abort_msg("%s", #condition))

static struct trie trie;
static struct entry {
	struct net_prefix prefix;
	struct trie_node *node; /* NULL while it is absent */
} entries[CANDIDATES];

static int compare(const void *a, const void *b)
{
	const struct net_prefix *x = a, *y = b;

	if (x->address.family != y->address.family)
		return x->address.family == AF_INET ? -1 : 1;
	return memcmp(x->address.bytes, y->address.bytes, sizeof(x->address.bytes))
		       ?: (int)x->length - (int)y->length;
}

/* Few bits are set, so that prefixes nest, part at every depth, and reach both extreme lengths. */
static struct net_prefix random_prefix(uint64_t *seed)
{
	struct net_address address = { .family = random_below(seed, 2) ? AF_INET : AF_INET6 };
	const uint32_t bits = 8 * net_address_size(&address);
	uint32_t length = random_below(seed, bits + 1);

	for (uint32_t count = random_below(seed, 4); count; count--) {
		uint32_t bit = random_below(seed, random_below(seed, 2) ? bits : 4);

		address.bytes[bit / 8] |= 0x80 >> bit % 8;
	}
	if (!random_below(seed, 5))
		length = random_below(seed, 4) ? bits : 0;
	return net_prefix_make(&address, length);
}

static bool holds(const struct net_prefix *wide, const struct net_prefix *narrow)
{
	return wide->length <= narrow->length && net_prefix_contains(wide, &narrow->address);
}

static void check_lookups(const struct net_prefix *prefix)
{
	const struct entry *equal = NULL, *match = NULL, *above = NULL, *after = NULL;

	for (const struct entry *entry = entries; entry < entries + CANDIDATES; entry++) {
		if (!entry->node)
			continue;
		if (compare(entry, prefix) == 0)
			equal = entry;
		else if (holds(&entry->prefix, prefix))
			above = entry;
		if (net_prefix_contains(&entry->prefix, &prefix->address))
			match = entry;
		if (!after && compare(entry, prefix) > 0)
			after = entry;
	}
	REQUIRE(trie_find(&trie, prefix) == equal);
	REQUIRE(trie_match(&trie, &prefix->address) == match);
	REQUIRE(trie_after(&trie, prefix) == after);
	REQUIRE(!equal || trie_value_above(equal->node->parent) == above);
}

/* Without a prefix, the whole trie. */
static void check_walk(const struct net_prefix *within)
{
	const struct trie_node *top = within ? trie_within(&trie, within) : &trie.top;
	const struct entry *next = trie_first(top);

	for (const struct entry *entry = entries; entry < entries + CANDIDATES; entry++) {
		if (!entry->node || (within && !holds(within, &entry->prefix)))
			continue;
		REQUIRE(next == entry);
		next = trie_next(entry->node, top);
	}
	REQUIRE(!next);
}

static void toggle(struct entry *entry)
{
	if (entry->node) {
		trie_remove(entry->node);
		entry->node = NULL;
	} else if (entry == entries || compare(entry - 1, entry) != 0) {
		entry->node = trie_get(&trie, &entry->prefix);
		REQUIRE(!entry->node->value && compare(&entry->node->prefix, entry) == 0);
		entry->node->value = entry;
	}
}

START_TEST(the_trie_agrees_with_a_sorted_array)
{
	const size_t blocks = memory_blocks_in_use();
	uint64_t seed = _i;

	trie_init(&trie);
	for (int i = 0; i < CANDIDATES; i++)
		entries[i] = (struct entry){ .prefix = random_prefix(&seed) };
	qsort(entries, CANDIDATES, sizeof(*entries), compare);

	for (int i = 0; i < CHANGES; i++) {
		const struct net_prefix probes[] = {
			entries[random_below(&seed, CANDIDATES)].prefix, random_prefix(&seed)
		};

		toggle(&entries[random_below(&seed, CANDIDATES)]);
		check_walk(NULL);
		for (int j = 0; j < COUNT_OF(probes); j++) {
			check_lookups(&probes[j]);
			check_walk(&probes[j]);
		}
	}
	for (int i = 0; i < CANDIDATES; i++)
		if (entries[i].node)
			toggle(&entries[i]);
	ck_assert_uint_eq(memory_blocks_in_use(), blocks);
}
END_TEST

void add_trie_tests(TCase *tests)
{
	tcase_add_loop_test(tests, the_trie_agrees_with_a_sorted_array, 0, SEEDS);
}
