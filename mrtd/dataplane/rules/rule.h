// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Policy rules. All of ours share one priority and stand in the order in which they were added:
 * an operator's rules may reach down to 32765, just before the main table's, and must come first.
 */
#ifndef MRTD_DATAPLANE_RULES_RULE_H
#define MRTD_DATAPLANE_RULES_RULE_H

#include "mrtd/dataplane/common/netlink.h"
#include "mrtd/feed/wire.h"
#include "mrtd/topology/array.h"

/* As much of a rule as mrtd uses. No padding. */
struct rule {
	struct net_prefix destination; /* gives the family, even when its length is 0 */
	uint32_t priority;
	uint32_t table;		/* to look up, or 0 */
	uint32_t jump;		/* the priority to go to, or 0 */
	uint32_t own_bfd;	/* 1: selects this router's single-hop BFD packets */
	uint32_t except_tunnel; /* selects all but the packets from tunnels with this id */
	uint32_t protocol;
};

enum rule_kind {
	ALL_RULES,
	REPAIR_RULES
};

static inline const struct rule *rule_at(const struct growing_array *list, size_t index)
{
	return (const struct rule *)list->items + index;
}

/* Puts it behind the others of its priority, even if one of them is the same. */
int rule_add(struct mnl_socket *socket, const struct rule *rule);
/* Deletes the first such rule. */
int rule_delete(struct mnl_socket *socket, const struct rule *rule);
/* Deletes all of that kind, whichever mrtd added them. Allocates nothing. */
int rules_delete(struct mnl_socket *socket, enum rule_kind kind);

void rule_list_append(struct growing_array *list, const struct rule *rule);
/* Appends all of a family's rules, in the kernel's order. */
int rule_list_read(struct mnl_socket *socket, int family, struct growing_array *list);
/* Of the last rule for the main table, as earlier ones are exceptions; or 0. */
uint32_t rule_list_main_priority(const struct growing_array *list);
/* Makes `wanted` our rules, and the last of their priority, with no moment at which one lacks. */
int rules_replace_own(struct mnl_socket *socket, const struct growing_array *present,
		      const struct growing_array *wanted);

#endif
