// SPDX-License-Identifier: GPL-2.0-or-later
/* Makes, finds and frees routes. */
#ifndef MRTD_CORE_RIB_H
#define MRTD_CORE_RIB_H

#include "mrtd/core/state.h"

void rib_init(struct rib *rib);

static inline struct route *rib_find(const struct core *core, const struct net_prefix *prefix)
{
	return trie_find(&core->rib.routes, prefix);
}

/* The most specific route that holds the address, whatever its state. Its parents do too. */
static inline struct route *rib_match(const struct core *core, const struct net_address *address)
{
	return trie_match(&core->rib.routes, address);
}

static inline struct route *route_parent(const struct route *route)
{
	return trie_value_above(route->node->parent);
}

/* Adds the route if need be. Takes the references. */
void rib_set(struct core *core, struct trie_node *node, const struct selected_route *selected,
	     const struct claim_set *claims);
/* Forgets an orphaned route that has no repair left, and frees a route that nothing needs. */
void rib_tidy(struct core *core, struct route *route);
void route_free(struct core *core, struct route *route);

bool route_is_selected(const struct route *route);
bool route_has_more_specifics(const struct route *route);
bool route_has_repair_entry(const struct route *route);
const struct repair_entry *entry_set_find(const struct entry_set *set, const struct repair *repair);

#endif
