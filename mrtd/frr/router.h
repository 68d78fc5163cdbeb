// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Hosts the core in libfrr's event loop: turns what zebra, the feed and the data plane say into
 * events, and carries the effects out. It decides nothing. It may include core/, dataplane/ and
 * feed/, and is the only way for the commands to change anything.
 */
#ifndef MRTD_FRR_ROUTER_H
#define MRTD_FRR_ROUTER_H

#include "mrtd/dataplane/dataplane.h"

#include "lib/hook.h"

#include "mrtd/core/core.h"

extern struct event_loop *master;

/* Runs for each effect that is meant for the log and the history. */
DECLARE_HOOK(router_noted, (const struct core_effect *effect), (effect));

/* Before the configuration is read. */
void router_preinit(struct event_loop *loop, bool (*is_ineligible)(const char *interface));
/* Once the daemon has detached. */
void router_init(struct zebra_privs_t *privileges);
void router_finish(void);

/* Takes effect in a later event, by when `is_ineligible` must have the new answers. */
void router_configure(const struct settings *settings);
/* As CORE_DRILL. The repair has its new state on return. */
void router_drill(uint32_t repair, uint32_t duration_ms);

const struct core *router_core(void);
const struct dataplane *router_dataplane(void);

#endif
