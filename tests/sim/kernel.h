// SPDX-License-Identifier: GPL-2.0-or-later
/* The model of Linux and of the data plane. rules.c is that of doc/forwarding.md. */
#ifndef TESTS_SIM_KERNEL_H
#define TESTS_SIM_KERNEL_H

#include "tests/sim/network.h"

struct main_route {
	uint32_t arcs;
	bool local;
	uint32_t gateway; /* the prefix that resolves it, or NONE */
};

/* No padding. */
struct colour_route {
	struct net_address address;
	uint32_t colour;
	uint32_t arcs;
};

struct packet {
	uint32_t destination;		    /* a prefix: the address is in none more specific */
	const struct net_address *endpoint; /* its outer header's, or NULL */
	uint32_t arrival;		    /* the link that brought that header, or NONE */
	const struct area_key *tunnel;	    /* the one that it has just left, or NULL */
	bool small;
};

enum verdict_kind {
	VERDICT_DROP,
	VERDICT_DELIVER, /* a tunnelled packet is at its endpoint */
	VERDICT_FORWARD,
	VERDICT_TUNNEL,
};

struct verdict {
	enum verdict_kind kind;
	bool repaired;
	uint32_t arcs; /* each of which some flow takes */
	struct area_key area;
	struct net_address endpoint;
};

typedef void kernel_report_fn(struct router *router, const struct core_event *event);

struct kernel *kernel_new(struct router *router);
void kernel_free(struct kernel *kernel);

/* All that packets see of a router. The kernel tells the judge of what may change a verdict. */
struct verdict kernel_forward(const struct kernel *kernel, const struct packet *packet);

/* Linux deletes next hops that have lost carrier, and only zebra puts them back. */
void kernel_follow_carrier(struct kernel *kernel);
void kernel_set_main_route(struct kernel *kernel, uint32_t prefix, const struct main_route *route);
void kernel_set_colour_routes(struct kernel *kernel, const GArray *routes);
/* Removes all of zebra's routes. */
void kernel_sweep(struct kernel *kernel);

/* Takes any effect, and ignores those that are not for the data plane. */
void kernel_apply(struct kernel *kernel, const struct core_effect *effect);
/* Answers an EFFECT_DUMP. */
void kernel_dump(const struct kernel *kernel, enum dump_scope scope, kernel_report_fn *report);
/* The neighbour's repair, or NONE. */
uint32_t kernel_find_repair(const struct kernel *kernel, uint32_t arc);

/* The switch thread's part, and its reports. */
void kernel_switch_on_carrier(struct kernel *kernel, uint32_t link);
void kernel_switch_on_trigger(struct kernel *kernel, uint32_t arc, uint64_t loss_serial);
void kernel_report_switches(struct kernel *kernel, kernel_report_fn *report);

/* The guardian's part. */
void kernel_abandon(struct kernel *kernel);
void kernel_suspend_repairs(struct kernel *kernel, bool suspended);

#endif
