// SPDX-License-Identifier: GPL-2.0-or-later
/* A path-compressed binary trie of prefixes. Its order is by address, IPv4 first, then by length.
 */
#ifndef MRTD_CORE_TRIE_H
#define MRTD_CORE_TRIE_H

#include "mrtd/topology/identity.h"

struct trie_node {
	struct trie_node *parent, *child[2];
	struct net_prefix prefix;
	void *value; /* NULL where it only joins two others */
};

/* It points into itself, and so must not be moved. */
struct trie {
	struct trie_node top, family[2];
};

void trie_init(struct trie *trie);

/* Finds or adds the prefix's node. The caller gives a new one its value. */
struct trie_node *trie_get(struct trie *trie, const struct net_prefix *prefix);
/* Takes the value away, and frees what is no longer needed. */
void trie_remove(struct trie_node *node);

/* All of these return a value, or NULL. */
void *trie_find(const struct trie *trie, const struct net_prefix *prefix);
/* That of the node or, without one, of the longest prefix that holds it. */
void *trie_value_above(const struct trie_node *node);
void *trie_match(const struct trie *trie, const struct net_address *address);
/* The first at or below `top`, and the next after `node` there. */
void *trie_first(const struct trie_node *top);
void *trie_next(const struct trie_node *node, const struct trie_node *top);
/* The next after a prefix that may have no node. */
void *trie_after(const struct trie *trie, const struct net_prefix *prefix);

/* The widest node that lies within the prefix, or NULL. */
const struct trie_node *trie_within(const struct trie *trie, const struct net_prefix *prefix);

#endif
