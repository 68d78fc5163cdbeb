// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Policy rules. All of ours share one priority and stand in the order in which they were added:
 * an operator's rules may reach down to 32765, just before the main table's, and must come first.
 */
#ifndef MRTD_DATAPLANE_RULES_RULE_H
#define MRTD_DATAPLANE_RULES_RULE_H

#include "mrtd/dataplane/common/netlink.h"

/* Marks our rules; the number of our MRT profile. */
#define RULE_PROTOCOL 221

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

struct rule_list {
	struct rule *rules;
	size_t count;
	size_t capacity;
};

/* Puts it behind the others of its priority, even if one of them is the same. */
int rule_add(struct mnl_socket *socket, const struct rule *rule);
/* Deletes the first such rule. */
int rule_delete(struct mnl_socket *socket, const struct rule *rule);
/* Deletes every rule of any mrtd. Allocates nothing. */
int rules_delete_own(struct mnl_socket *socket);
/* The same, for just those that turn a repair table on. */
int rules_delete_repairs(struct mnl_socket *socket);

void rule_list_append(struct rule_list *list, const struct rule *rule);
/* Appends all of a family's rules, in the kernel's order. */
int rule_list_read(struct mnl_socket *socket, int family, struct rule_list *list);
void rule_list_free(struct rule_list *list);
/* Makes `wanted` our rules, and the last of their priority, with no moment at which one lacks. */
int rules_replace_own(struct mnl_socket *socket, const struct rule_list *present,
		      const struct rule_list *wanted);

#endif
