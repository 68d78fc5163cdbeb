// SPDX-License-Identifier: GPL-2.0-or-later
/* The readers of the YAML files that describe virtual labs. */
#ifndef MRTPLAN_READ_LAB_H
#define MRTPLAN_READ_LAB_H

#include "tools/mrtplan/read/listing.h"
#include "tools/mrtplan/read/tree.h"

bool lab_read_containerlab(struct listing *listing, json_object *topology);
bool lab_read_netlab(struct listing *listing, json_object *lab);

/* A plain graph of nodes and edges, which YAML holds as well as JSON. */
bool networkx_read_tree(struct reader *reader, json_object *tree);

#endif
