// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds the router that an operator names. */
#ifndef MRTD_SHOW_TARGET_H
#define MRTD_SHOW_TARGET_H

#include "mrtd/show/request.h"

#define ROUTER_HELP "Router ID, system ID or host name\n"

/*
 * Finds $router in the first area of the scope whose island has it, and its index in the installed
 * trees. Narrows the request to that area, which becomes its first, or refuses.
 */
bool target_find(struct request *request, uint32_t *node);

/* Whether `text` is the ID or the host name of this node. */
bool node_is_called(const struct area *area, const struct node_key *node, const char *text);

#endif
