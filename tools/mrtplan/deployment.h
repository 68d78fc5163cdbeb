// SPDX-License-Identifier: GPL-2.0-or-later
/* The operator's choices: which routers run MRT, and which is the GADAG root. */
#ifndef MRTPLAN_DEPLOYMENT_H
#define MRTPLAN_DEPLOYMENT_H

#include "tools/mrtplan/network.h"

/* The options --mrt-routers and --root. */
extern const GOptionEntry deployment_options[];

bool deployment_apply(struct network *network, GError **error);

/* Like network_find(), but refuses a LAN. */
uint32_t network_find_router(const struct network *network, const char *text, GError **error);

#endif
