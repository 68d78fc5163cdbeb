// SPDX-License-Identifier: GPL-2.0-or-later
/* Which traffic the user means. */
#ifndef MRTPLAN_LOAD_OPTIONS_H
#define MRTPLAN_LOAD_OPTIONS_H

#include "tools/mrtplan/load/traffic.h"

/* The options --demands and --gravity. */
extern const GOptionEntry traffic_options[];

/* Whether an option or the network's own file gives any. */
bool traffic_is_given(const struct network *network);

/* That of the options, or else of the network's file, or else "--gravity auto". NULL on error. */
struct traffic *traffic_choose(struct network *network, GError **error);
/* That of --gravity, or else of "--gravity auto". NULL on error. */
struct traffic *traffic_model(const struct network *network, GError **error);

#endif
