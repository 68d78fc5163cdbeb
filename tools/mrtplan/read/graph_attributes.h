// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns a graph that igraph has read into a network. */
#ifndef MRTPLAN_READ_GRAPH_ATTRIBUTES_H
#define MRTPLAN_READ_GRAPH_ATTRIBUTES_H

#include <igraph.h>

#include "tools/mrtplan/read/reader.h"

/* edge_lines holds the line of each edge in the file, as unsigned int. */
bool network_from_igraph(struct reader *reader, const igraph_t *graph, const GArray *edge_lines);

#endif
