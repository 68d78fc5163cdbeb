// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds the router that an operator names. */
#ifndef MRTD_SHOW_TARGET_H
#define MRTD_SHOW_TARGET_H

#include "mrtd/show/request.h"

#define ROUTER_HELP "Router ID, system ID or host name\n"

/* Another router of one of this router's islands. Its index is that of the installed trees. */
struct target {
	const struct area *area;
	uint32_t node;
};

/* Finds $router in the first area of the scope whose island has it. Refuses if there is none. */
bool target_find(const struct request *request, struct target *target);

/* Whether `text` is the ID or the host name of this node. */
bool node_is_called(const struct area *area, const struct node_key *node, const char *text);

#endif
