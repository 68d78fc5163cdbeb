// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Nodes and links with their attributes, as a file lists them. Every format but the IGPs' own is
 * read into one of these, so that an attribute means the same wherever it stands.
 */
#ifndef MRTPLAN_READ_LISTING_H
#define MRTPLAN_READ_LISTING_H

#include "tools/mrtplan/read/attributes.h"
#include "tools/mrtplan/read/reader.h"

enum directions {
	DIRECTIONS_UNSTATED,
	DIRECTIONS_APART,    /* an entry is one direction of a link */
	DIRECTIONS_TOGETHER, /* an entry is a whole link, even if another names its ends in reverse
			      */
};

struct listed_node {
	const char *key; /* by which links name it */
	bool is_lan;
};

struct listed_link {
	uint32_t ends[2];
};

struct listing {
	struct reader *reader;
	GArray *nodes; /* of struct listed_node */
	GArray *links; /* of struct listed_link */
	struct attributes node_attributes, link_attributes;
	GHashTable *keys; /* to the node's index + 1 */

	/* What the format settles. All may be left zero. */
	enum directions directions;
	bool is_table;	    /* any column of numbers may be the metric, and a 0 marks a LAN */
	bool is_unordered;  /* an edge has no first end, so the later node is put first */
	bool has_no_ids;    /* keys are mere names, so the order of the nodes gives the ids */
	char decimal_mark;  /* else 1.500 may be ambiguous */
	bool lacks_metrics; /* so that its zeros are not worth a note */
	uint32_t default_metric;
	bool sets_each_end; /* a metric at one end says nothing of the other */
	unsigned int header_line;
	const char *capacity_unit, *latency_unit;
};

/* Its numbers are taken to be a program's, with a decimal point. */
struct listing *listing_new(struct reader *reader);
void listing_free(struct listing *listing);
typedef struct listing Listing; /* for g_autoptr() */
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Listing, listing_free)

/* Each adds a row of attributes too, for attributes_set(). */
bool listing_add_node(struct listing *listing, unsigned int line, const char *key);
bool listing_add_link(struct listing *listing, unsigned int line, const char *from, const char *to);
/* The same for a format that does not declare its nodes. */
bool listing_join(struct listing *listing, unsigned int line, const char *from, const char *to);

/* NO_NODE if there is none. */
uint32_t listing_find_node(const struct listing *listing, const char *key);

/* Fills in the reader's network. */
bool listing_build(struct listing *listing);

static inline struct listed_node *listing_node(const struct listing *listing, uint32_t index)
{
	return (struct listed_node *)(void *)listing->nodes->data + index;
}

static inline struct listed_link *listing_link(const struct listing *listing, uint32_t index)
{
	return (struct listed_link *)(void *)listing->links->data + index;
}

#endif
