// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtd on one router: the real core, and a host that stands in for its sockets and threads. */
#ifndef TESTS_SIM_DAEMON_H
#define TESTS_SIM_DAEMON_H

#include "tests/sim/datagram.h"

void daemon_new(struct router *router);
void daemon_free(struct router *router);

/* It does nothing on a router without mrtd. */
void daemon_start(struct router *router);
void daemon_kill(struct router *router);
void daemon_kill_guardian(struct router *router);
/* Neither of its threads gets the processor for so long. */
void daemon_hang(struct router *router, uint32_t duration_ms);
void daemon_drill(struct router *router, uint32_t link, uint32_t duration_ms);

/* The switch thread hears of these two first. */
void daemon_follow_carrier(struct router *router, uint32_t changed_arcs);
void daemon_trigger(struct router *router, uint32_t arc);

/* These reach the core after the router's lag. Waking it reports the IGP's status anew. */
void daemon_wake(struct router *router);
void daemon_note_record(struct router *router, uint32_t slot, uint32_t origin);
void daemon_note_route(struct router *router, uint32_t prefix);
void daemon_note_answers(struct router *router, const GArray *events);
void daemon_gain_igp(struct router *router);
void daemon_lose_igp(struct router *router);
void daemon_lose_zebra(struct router *router);
void daemon_receive(struct router *router, const struct arrival *arrival);

enum protection daemon_protection(const struct router *router, uint32_t prefix);
/* It runs beside zebra, and says that it has not settled. */
bool daemon_is_unsettled(const struct router *router);

#endif
