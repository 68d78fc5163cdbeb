// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads a file of demands: the traffic between the routers of a network. */
#ifndef MRTPLAN_READ_DEMANDS_H
#define MRTPLAN_READ_DEMANDS_H

#include "tools/mrtplan/network.h"

/*
 * Replaces network->demands by those in the file, and adds to network->notes what was assumed.
 * A pair of routers may have several demands. The encoding may be NULL.
 */
bool demands_read(struct network *network, const char *path, const char *encoding, GError **error);

/* The same for bytes in memory; the path only names them in messages. */
bool demands_parse(struct network *network, const char *path, const char *bytes, size_t size,
		   GError **error);

#endif
