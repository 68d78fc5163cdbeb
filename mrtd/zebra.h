// SPDX-License-Identifier: GPL-2.0-or-later
/* The zapi client: selected routes and feed messages in, colour and backup routes out. */
#ifndef MRTD_ZEBRA_H
#define MRTD_ZEBRA_H

#include "mrtd/topology/identity.h"

struct prefix;
struct zebra_privs_t;

/* Of primaries and of backups in one route, and of backups for one primary. */
#define ZEBRA_MAX_HOPS 64
#define ZEBRA_MAX_BACKUPS_PER_HOP 8

struct zebra_hop {
	struct next_hop hop;
	/* A primary's backups, counted from the first backup. */
	uint32_t first_backup;
	uint32_t backup_count;
};

/* The next hops of one route of ours. No padding. */
struct zebra_hops {
	uint32_t primary_count;
	uint32_t backup_count;
	struct zebra_hop hops[]; /* primaries, then backups */
};

static inline size_t zebra_hops_size(size_t count)
{
	return sizeof(struct zebra_hops) + count * sizeof(struct zebra_hop);
}

/* `changed` runs when the connection comes or goes; zebra has then forgotten all we told it. */
struct zclient *zebra_init(struct zebra_privs_t *privileges, void (*changed)(void));
void zebra_finish(void);
bool zebra_is_connected(void);

/* Starts or stops passing every selected route of the main table to the RIB. */
void zebra_follow_routes(bool follow);
/* Messages from zebra wait to be read. */
bool zebra_has_backlog(void);

/* Adds or replaces a route, or deletes it if `hops` is NULL. */
void zebra_send_route(uint32_t table, const struct prefix *prefix, const struct zebra_hops *hops);
/* Routes that zebra has yet to answer for. */
unsigned int zebra_unanswered_routes(void);

/* The interface's name, or "unknown". */
const char *zebra_interface_name(uint32_t ifindex);

void prefix_from_net(struct prefix *prefix, const struct net_prefix *net);
struct net_prefix prefix_to_net(const struct prefix *prefix);
struct net_prefix host_prefix(const struct net_address *address);

#endif
