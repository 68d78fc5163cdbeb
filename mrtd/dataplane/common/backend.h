// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * common/ owns what every back end puts in the kernel: the tunnel, its guard and the colour
 * addresses. It may include dataplane.h and what that may, but no back end. This file is the state
 * and the warnings that its parts share.
 */
#ifndef MRTD_DATAPLANE_COMMON_BACKEND_H
#define MRTD_DATAPLANE_COMMON_BACKEND_H

#include "lib/memory.h"

#include "mrtd/dataplane/common/link.h"
#include "mrtd/dataplane/dataplane.h"

DECLARE_MTYPE(KERNEL);

/* The metric of our routes and the group of our device, by which a later mrtd knows them. */
#define OWNER_MARK 3946

#define FAMILY_COUNT 2

struct ip_family {
	uint8_t family;
	bool available;
};

/* Small parts of the colour blocks that the router has another use for. */
struct exemptions {
	struct net_prefix prefixes[16];
	size_t count;
};

/* What the operator's own nftables rules do. */
struct firewall {
	bool has_nat; /* source NAT on an IGP link */
	bool bypassed_nat[FAMILY_COUNT];
	bool omits_tunnel[FAMILY_COUNT];
};

struct attachments {
	struct exemptions exemptions;
	struct area_addresses areas[MAX_AREAS];
	size_t area_count;
	uint32_t *interfaces; /* with IGP neighbours */
	size_t interface_count;
};

/* A check runs as a job. Other threads may read `settings`, which then stands still. */
struct backend {
	struct event_loop *loop;
	core_event_fn *report;
	void (*check)(struct event *event); /* compares the kernel with what is wanted */
	struct event *check_timer;
	struct dataplane_settings settings;
	struct ip_family families[FAMILY_COUNT];
	bool started, ready;
	uint64_t refused_writes;
	_Atomic uint32_t shared_table; /* one of ours in which the last audit met another's route */
	struct attachments wanted;
	struct mnl_socket *main_socket, *write_socket;

	/* These are the job's while it runs. */
	struct attachments checked; /* `wanted`, as it was when the job began */
	struct mnl_socket *socket;
	bool routes_lost;
	struct firewall firewall;
	bool firewall_is_known; /* none of the operator's rules has changed since it was read */
};

extern struct backend backend;

/* Does not hasten the next try at setting up. */
void backend_check_within(unsigned long delay_ms);
/* Something of ours may be missing, or a warning out of date. */
void backend_check_soon(void);
/* Has CORE_DRIFT reported. */
void backend_routes_drifted(void);

const struct net_prefix *backend_block(int family, enum colour colour);
/* Our address of the colour that `endpoint` has, or NULL. */
const struct net_address *backend_own_address(const struct area_key *area,
					      const struct net_address *endpoint);
/* The colour whose block the prefix lies in, or -1. One that covers a block does not use it. */
int backend_block_of(const struct net_prefix *prefix);
/* Adds a prefix of a block. Returns false if it is too large, or one too many. */
bool backend_exempt(struct exemptions *exemptions, const struct net_prefix *prefix);
bool backend_is_colour_table(uint32_t number);
/* A colour table or the backup table. */
bool backend_is_zebra_table(uint32_t number);
bool backend_is_repair_table(uint32_t number);

/* Each check finds the warnings afresh. */
void warn_begin(void);
/* Keeps the first warning of each code. `code` and `cure` must be constants. */
void warn_add(const char *code, const char *cure, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
/* For a refusal that has no particular cure. Returns whether `result` was a success. */
bool warn_unless_done(int result, const char *task);
bool warn_any(void);
/* Makes them the ones reported, and returns whether they differ from the last. */
bool warn_publish(void);
void warn_withdraw(void);
void warn_report(warning_fn *report, void *context);

#endif
