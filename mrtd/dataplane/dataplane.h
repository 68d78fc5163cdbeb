// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The data plane owns all that mrtd itself puts in the kernel. A back end carries out the core's
 * effects and reports events, and decides only one thing: to switch when it hears of a failure. It
 * may include the core's effect.h and event.h, feed/wire.h, libfrr and netlink. All that is here
 * belongs to the main thread.
 */
#ifndef MRTD_DATAPLANE_DATAPLANE_H
#define MRTD_DATAPLANE_DATAPLANE_H

#include "mrtd/compat.h"

#include "mrtd/core/effect.h"
#include "mrtd/warning.h"

struct zebra_privs_t;

struct dataplane_counters {
	uint64_t tunnelled_packets;
	uint64_t refused_writes;
};

struct dataplane {
	/*
	 * Starts the guardian process, so call it once the daemon has detached. `report` is called
	 * from the event loop and from catch_up(), and may call anything here but those two. It is
	 * given no interface's `ineligible`.
	 */
	void (*init)(struct event_loop *loop, struct zebra_privs_t *privileges,
		     core_event_fn *report);
	/* Completes what EFFECT_STOP began, however long that takes. */
	void (*finish)(void);

	/* Ignores the effects that are not for it. Entries are written in batches. */
	void (*apply)(const struct core_effect *effect);
	void (*flush)(void);
	/* A flush waits only briefly. While it goes on, another entry would wait for its end. */
	bool (*is_writing)(void);
	/* Reports the repairs that have gone on, after the changes of carrier that came before. */
	void (*catch_up)(void);

	/* The interface's changes are reported from then on. */
	bool (*has_carrier)(uint32_t ifindex);
	/* The main table has a new route. A large one in a colour block ends the data plane. */
	void (*note_route)(const struct net_prefix *prefix);
	/* Before EFFECT_STOP: erase the colour and backup routes too, as zebra may not live to. */
	void (*disown_zebra)(void);

	/* An IGP interface whose strict rp_filter would drop repaired IPv4 packets, or NULL. */
	const char *(*strict_interface)(void);
	void (*report_warnings)(warning_fn *report, void *context);
	struct dataplane_counters (*counters)(void);
};

/* A table for each repair, and a policy rule that turns it on. */
extern const struct dataplane rules_dataplane;

#endif
