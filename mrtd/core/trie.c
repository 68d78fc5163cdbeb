// SPDX-License-Identifier: GPL-2.0-or-later
#include <sys/param.h>

#include "mrtd/core/memory.h"
#include "mrtd/core/trie.h"

static int bit_at(const struct net_prefix *prefix, uint32_t position)
{
	return prefix->address.bytes[position / 8] >> (7 - position % 8) & 1;
}

static uint32_t common_length(const struct net_prefix *a, const struct net_prefix *b)
{
	uint32_t most = MIN(a->length, b->length);

	for (uint32_t i = 0; i * 8 < most; i++) {
		uint32_t difference = a->address.bytes[i] ^ b->address.bytes[i];

		if (difference)
			return MIN(most, i * 8 + __builtin_clz(difference << 24));
	}
	return most;
}

static bool holds(const struct net_prefix *wide, const struct net_prefix *narrow)
{
	return common_length(wide, narrow) == wide->length;
}

static void attach(struct trie_node *parent, int side, struct trie_node *child)
{
	parent->child[side] = child;
	if (child)
		child->parent = parent;
}

void trie_init(struct trie *trie)
{
	*trie = (struct trie){ .family = { { .prefix.address.family = AF_INET },
					   { .prefix.address.family = AF_INET6 } } };
	attach(&trie->top, 0, &trie->family[0]);
	attach(&trie->top, 1, &trie->family[1]);
}

/* The node's child on the way to a prefix that it holds. */
static struct trie_node *towards(const struct trie_node *node, const struct net_prefix *prefix)
{
	if (node->prefix.length == prefix->length)
		return NULL;
	return node->child[bit_at(prefix, node->prefix.length)];
}

/* The longest node that holds the prefix. */
static struct trie_node *descend(const struct trie *trie, const struct net_prefix *prefix)
{
	struct trie_node *node = trie->top.child[prefix->address.family == AF_INET6], *child;

	while ((child = towards(node, prefix)) && holds(&child->prefix, prefix))
		node = child;
	return node;
}

/* Puts a new node below `parent`, and above whatever was in its place. */
static struct trie_node *insert(struct trie_node *parent, struct net_prefix prefix)
{
	struct trie_node *node = core_allocate(MEMORY_TRIE, sizeof(*node));
	struct trie_node *displaced = towards(parent, &prefix);

	node->prefix = prefix;
	if (displaced)
		attach(node, bit_at(&displaced->prefix, prefix.length), displaced);
	attach(parent, bit_at(&prefix, parent->prefix.length), node);
	return node;
}

struct trie_node *trie_get(struct trie *trie, const struct net_prefix *prefix)
{
	struct trie_node *node = descend(trie, prefix), *child = towards(node, prefix);

	if (child)
		node = insert(node, net_prefix_make(&prefix->address,
						    common_length(&child->prefix, prefix)));
	return node->prefix.length == prefix->length ? node : insert(node, *prefix);
}

void trie_remove(struct trie_node *node)
{
	node->value = NULL;
	while (node->prefix.length && !node->value && !(node->child[0] && node->child[1])) {
		struct trie_node *parent = node->parent;

		attach(parent, parent->child[1] == node, node->child[!node->child[0]]);
		core_deallocate(MEMORY_TRIE, node);
		node = parent;
	}
}

void *trie_find(const struct trie *trie, const struct net_prefix *prefix)
{
	const struct trie_node *node = descend(trie, prefix);

	return node->prefix.length == prefix->length ? node->value : NULL;
}

void *trie_value_above(const struct trie_node *node)
{
	while (node && !node->value)
		node = node->parent;
	return node ? node->value : NULL;
}

void *trie_match(const struct trie *trie, const struct net_address *address)
{
	const struct net_prefix host = host_prefix(address);

	return trie_value_above(descend(trie, &host));
}

/* The first value after all that lies below `node`. */
static void *skip(const struct trie_node *node, const struct trie_node *top)
{
	void *value = NULL;

	for (; !value && node != top; node = node->parent)
		if (node == node->parent->child[0])
			value = trie_first(node->parent->child[1]);
	return value;
}

void *trie_first(const struct trie_node *top)
{
	return !top ? NULL : top->value ? top->value : trie_next(top, top);
}

void *trie_next(const struct trie_node *node, const struct trie_node *top)
{
	void *value = trie_first(node->child[0]);

	if (!value)
		value = trie_first(node->child[1]);
	return value ? value : skip(node, top);
}

void *trie_after(const struct trie *trie, const struct net_prefix *prefix)
{
	const struct trie_node *node = descend(trie, prefix);

	for (int side = 0; side < 2; side++) {
		const struct trie_node *child = node->child[side];

		if (child && net_address_compare(&child->prefix.address, &prefix->address) >= 0)
			return trie_first(child);
	}
	return skip(node, &trie->top);
}

const struct trie_node *trie_within(const struct trie *trie, const struct net_prefix *prefix)
{
	const struct trie_node *node = descend(trie, prefix), *child = towards(node, prefix);

	if (node->prefix.length == prefix->length)
		return node;
	return child && holds(prefix, &child->prefix) ? child : NULL;
}
