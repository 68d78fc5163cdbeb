// SPDX-License-Identifier: GPL-2.0-or-later
/* The operator's choices: which routers run MRT, which is the GADAG root, and the policy. */
#ifndef MRTPLAN_DEPLOYMENT_H
#define MRTPLAN_DEPLOYMENT_H

#include <mrt.h>

#include "tools/mrtplan/network.h"

/* The options --mrt-routers and --root. */
extern const GOptionEntry deployment_options[];

/* The option --mrt-only, and what it asks for. */
extern const GOptionEntry policy_options[];
enum mrt_policy deployment_policy(void);

bool deployment_apply(struct network *network, GError **error);

/* Reads names with commas between, or a file of names. Returns a flag by node, for g_free(). */
bool *deployment_read_list(const struct network *network, const char *list, GError **error);

/* Like network_find(), but refuses a LAN. */
uint32_t network_find_router(const struct network *network, const char *text, GError **error);

#endif
