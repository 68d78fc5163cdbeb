// SPDX-License-Identifier: GPL-2.0-or-later
/* The network as the user's file describes it: named nodes, and links with a metric each way. */
#ifndef MRTPLAN_NETWORK_H
#define MRTPLAN_NETWORK_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define NO_NODE UINT32_MAX
#define NO_LINK UINT32_MAX
#define LARGEST_NODE_ID ((UINT64_C(1) << 56) - 1)
#define LARGEST_METRIC ((UINT32_C(1) << 24) - 1)
#define DEFAULT_ROOT_PRIORITY 128
/* A spreadsheet runs a cell that starts with one of these, unless an apostrophe comes first. */
#define FORMULA_MARKS "=+-@"

struct node {
	char *name;		    /* unique, valid UTF-8, free of control characters */
	uint64_t id;		    /* mrt_node_id, RFC 7811 section 5.1 */
	uint32_t designated_router; /* tells apart LANs that share an id */
	bool has_invented_id;	    /* the file gave none */
	bool is_lan;
	bool runs_mrt;
	bool drained;	 /* outside every island (RFC 7812, section 7.3.1) */
	bool overloaded; /* carries no transit traffic */
	uint8_t root_priority;
	bool is_chosen_root; /* by the user, whatever the priorities */
	bool has_position;
	double x, y; /* east and north */
};

struct link {
	uint32_t ends[2];    /* node indexes, never equal */
	uint32_t metrics[2]; /* metrics[i] applies when leaving ends[i] */
	uint32_t number;     /* place among the file's links, self-loops included, from 0 */
	bool ineligible;     /* carries traffic, but no MRT */
	bool drained;	     /* the same, because it has the IGP's largest cost */
	bool has_latency;
	double latency;		  /* one way, in ms */
	double capacities[2];	  /* leaving ends[i], in the network's traffic unit; 0 if unknown */
	const char *const *risks; /* shared risk groups, ended by NULL; the network owns them */
};

/* Traffic in one direction, between two different routers. */
struct demand {
	uint32_t from, to;
	double traffic; /* in the network's traffic unit; finite and not negative */
};

struct network {
	char *path;
	const char *format;
	char *metric_source; /* where the metrics came from, in words */
	/* The same, with the unit; NULL if the network has none. */
	char *capacity_source, *latency_source, *demand_source;
	GArray *nodes;	  /* of struct node */
	GArray *links;	  /* of struct link */
	GPtrArray *notes; /* sentences on what the reader skipped or assumed */
	GArray *demands;  /* of struct demand: those in the network's own file */
	GPtrArray *risk_lists;
	const char *traffic_unit; /* such as "Mbit/s"; NULL if no file names one */
	bool has_made_up_ids;
	uint32_t self_loops;
	uint32_t duplicate_labels;
};

struct network *network_new(const char *path);
void network_free(struct network *network);

/* Adds a router that runs MRT, and returns its index. */
uint32_t network_add_node(struct network *network, const char *name, uint64_t id);

/* Adds a link and returns it; a self-loop is only counted, and gives NULL. */
struct link *network_add_link(struct network *network, uint32_t from, uint32_t to, uint32_t metric,
			      uint32_t reverse_metric);

/* Puts a link in a shared risk group. */
void network_add_risk(struct network *network, struct link *link, const char *name);

/* A shared risk group that holds both links, or NULL. */
const char *link_shared_risk(const struct link *link, const struct link *other);

/* Gives a node a position, unless a coordinate is not finite. */
void network_place(struct network *network, uint32_t index, double x, double y);

/* Whether all positions could be longitudes and latitudes. */
bool network_is_geographic(const struct network *network);

/* The distance between two nodes of a geographic network; NAN if either has no position. */
double network_km(const struct network *network, uint32_t one, uint32_t other);

void network_note(struct network *network, const char *format, ...) G_GNUC_PRINTF(2, 3);
void network_set_metric_source(struct network *network, const char *format, ...)
	G_GNUC_PRINTF(2, 3);

/* Sets one of the network's other sources. */
void network_describe(char **source, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A sentence for any output that depends on the root, if the ids are not the routers' own; or NULL.
 */
const char *network_id_caveat(const struct network *network);

/* Counts duplicate labels as written; then trims names, and renames equal ones to NAME#ID. */
void network_make_names_unique(struct network *network);

/* Finds a node by name, by the file's id, or by name in any case. Else NO_NODE and an error. */
uint32_t network_find(const struct network *network, const char *text, GError **error);

/* Reads a decimal of up to 56 bits, a dotted router ID, or an IS-IS system ID. */
bool node_id_parse(const char *text, uint64_t *id);

static inline struct node *network_node(const struct network *network, uint32_t index)
{
	return (struct node *)(void *)network->nodes->data + index;
}

static inline struct link *network_link(const struct network *network, uint32_t index)
{
	return (struct link *)(void *)network->links->data + index;
}

static inline bool node_is_member(const struct node *node)
{
	return node->runs_mrt && !node->is_lan && !node->drained && !node->overloaded;
}

static inline uint32_t link_metric_from(const struct link *link, uint32_t end)
{
	return link->metrics[link->ends[1] == end];
}

static inline double link_capacity_from(const struct link *link, uint32_t end)
{
	return link->capacities[link->ends[1] == end];
}

static inline uint32_t link_far_end(const struct link *link, uint32_t end)
{
	return link->ends[link->ends[0] == end];
}

static inline const char *network_name(const struct network *network, uint32_t index)
{
	return network_node(network, index)->name;
}

#endif
