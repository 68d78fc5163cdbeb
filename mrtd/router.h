// SPDX-License-Identifier: GPL-2.0-or-later
/* The daemon as a whole: starts and stops its stages, and passes events between them. */
#ifndef MRTD_ROUTER_H
#define MRTD_ROUTER_H

#include <stdbool.h>

#include "mrtd/warning.h"

struct kernel_settings;
struct zebra_privs_t;

extern struct event_loop *master;

enum router_state {
	ROUTER_DISABLED,
	ROUTER_WITHOUT_ZEBRA,
	ROUTER_TOO_MANY_ROUTES,
	ROUTER_RUNNING,
};

void router_init(struct zebra_privs_t *privileges);
void router_finish(void);

/* Takes effect in a later event, so that a whole transaction is applied at once. */
void router_settings_changed(void);
/* Those that the data plane was started with. */
const struct kernel_settings *router_kernel_settings(void);

enum router_state router_state(void);
/* Nothing is pending: trees are current and agreed, the kernel is written, and no repair is on. */
bool router_is_settled(void);
/* Everything that stands in the way of protection, from all stages. */
void router_report_warnings(warning_fn *report, void *context);

#endif
