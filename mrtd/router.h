// SPDX-License-Identifier: GPL-2.0-or-later
/* The daemon as a whole: starts and stops its stages, and passes events between them. */
#ifndef MRTD_ROUTER_H
#define MRTD_ROUTER_H

#include "mrtd/warning.h"

struct zebra_privs_t;

extern struct thread_master *master;

void router_init(struct zebra_privs_t *privileges);
void router_finish(void);

/* Takes effect in a later event, so that a whole transaction is applied at once. */
void router_settings_changed(void);

/* Nothing is pending: trees are current and agreed, the kernel is written, and no repair is on. */
bool router_is_settled(void);
/* Everything that stands in the way of protection, from all stages. */
void router_report_warnings(warning_fn *report, void *context);

#endif
