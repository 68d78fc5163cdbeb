// SPDX-License-Identifier: GPL-2.0-or-later
/* A random network, and the records that its routers would flood in any of the IGPs. */
#ifndef TESTS_TOPOLOGY_MODEL_H
#define TESTS_TOPOLOGY_MODEL_H

#include "tests/topology/records.h"

/* Nodes are numbered from 0, routers before LANs. Only node[1] may be a LAN. */
struct model_link {
	uint32_t node[2];
	uint32_t metric[2];
	bool marked[2];
	bool one_way; /* node[1] does not list it */
};

struct model {
	enum igp igp;
	uint32_t router_count;
	uint32_t lan_count;
	uint32_t link_count;
	struct model_link *links; /* for free() */
};

struct model model_generate(enum igp igp, uint32_t router_count, uint32_t link_count,
			    uint64_t *random);
/* Keys are in no order, and LANs share their ids with one another or with routers. */
struct node_key model_key(const struct model *model, uint32_t node);
uint32_t model_local_id(const struct model *model, uint32_t link, int end);
/* In random order. Every router has an advert. */
struct database model_flood(const struct model *model, uint64_t *random);

#endif
