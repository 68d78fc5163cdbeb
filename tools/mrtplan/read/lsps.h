// SPDX-License-Identifier: GPL-2.0-or-later
/* An IS-IS database as a router prints it, where systems may go by their host names alone. */
#ifndef MRTPLAN_READ_LSPS_H
#define MRTPLAN_READ_LSPS_H

#include "tools/mrtplan/read/reader.h"

struct lsp_neighbour {
	const char *system; /* a system ID or a host name */
	uint8_t pseudonode;
	uint32_t metric;
	bool is_narrow;
	uint32_t address, remote_address; /* 0 without traffic engineering */
	double capacity, latency;	  /* in Mbit/s and ms; 0 if unknown */
};

struct lsp {
	unsigned int line;
	uint32_t level;
	unsigned int heading; /* the line that named its level */
	const char *instance;
	const char *system;    /* as its ID shows it: a system ID, or a host name that may be cut */
	const char *host_name; /* or NULL */
	uint8_t pseudonode, fragment;
	bool is_purged, is_overloaded, has_details, speaks_ip, has_other_topologies;
	GArray *neighbours; /* of struct lsp_neighbour */
	uint64_t system_id; /* once it is found; the low octet is 0 */
};

struct lsps {
	struct reader *reader;
	GPtrArray *list;	/* of struct lsp, in the order of the file */
	GHashTable *system_ids; /* a host name of the router's table to a GArray of them */
	bool is_from_frr;
};

/* Enters a host name, whole and as LSP IDs show it, in a table like system_ids. */
void lsps_name_system(GHashTable *table, const char *name, uint64_t id);
GHashTable *lsps_new_table(void);

bool system_id_parse(const char *text, uint64_t *id);

/* Fills in the reader's network from the chosen level. */
bool lsps_build(const struct lsps *lsps);

#endif
