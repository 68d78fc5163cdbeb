// SPDX-License-Identifier: GPL-2.0-or-later
/* Decides from the adverts alone who may share an island, and hands the graph to libmrt. */
#ifndef MRTD_TOPOLOGY_ISLAND_H
#define MRTD_TOPOLOGY_ISLAND_H

#include "mrtd/topology/topology.h"

struct mrt_graph;

enum membership {
	MEMBERSHIP_OK, /* pseudonodes too */
	MEMBERSHIP_NO_ADVERT,
	MEMBERSHIP_OTHER_PORT,
	MEMBERSHIP_OTHER_BLOCKS,
	MEMBERSHIP_ADDRESS_OUTSIDE_BLOCK,
	MEMBERSHIP_ADDRESS_CLASH, /* a lower id, with the same port and blocks, has the address */
};
#define MEMBERSHIP_COUNT 6

/* Its value in JSON, such as "otherPort". */
const char *membership_name(enum membership membership);
/* A phrase that follows the router's name, such as "uses another UDP port". */
const char *membership_describe(enum membership membership);

/*
 * Judges each node against the port and blocks that `viewpoint` advertises; if it has no advert,
 * against the lowest id that has. Returns an array by node index, for free(), or NULL when out of
 * memory.
 */
enum membership *island_judge(const struct topology *topology, uint32_t viewpoint);

/*
 * Covers all that the trees and their routes depend on: the graph, and the members' priorities,
 * addresses and ineligible marks. It leaves out convergence times and advertised digests, so that
 * flooding it does not change it. Never 0.
 */
uint64_t island_digest(const struct topology *topology, const enum membership *membership);

/* A finished graph whose node and link indexes are the topology's, or NULL. */
struct mrt_graph *island_build_graph(const struct topology *topology,
				     const enum membership *membership);

#endif
