// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads a network from a file in any supported format. */
#ifndef MRTPLAN_READ_READ_H
#define MRTPLAN_READ_READ_H

#include "tools/mrtplan/network.h"

/* Any of these may be left zero. */
struct read_options {
	char *metric;		  /* column or attribute, or "hops", or "geographic" */
	char *encoding;		  /* of a file that does not mark its own */
	char *area;		  /* OSPF area or IS-IS level, where a file holds several */
	char *capacity, *latency; /* columns or attributes */
	gboolean directed;	  /* each entry is one direction of a link */
	gboolean undirected;	  /* each entry is a link of its own */
};

struct network *network_read(const char *path, const struct read_options *options, GError **error);

/* The same for bytes in memory; the path only names them in messages. */
struct network *network_parse(const char *path, const char *bytes, size_t size,
			      const struct read_options *options, GError **error);

#endif
