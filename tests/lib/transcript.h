// SPDX-License-Identifier: GPL-2.0-or-later
/* Asks a workspace everything, and sums up the answers in one number. */
#ifndef TESTS_LIB_TRANSCRIPT_H
#define TESTS_LIB_TRANSCRIPT_H

#include "tests/lib/scene.h"

/* Where each node and link of a sample went when it was rearranged. */
struct placement {
	uint32_t nodes[MAX_NODES];
	uint32_t links[MAX_LINKS];
};

struct transcript {
	enum mrt_status status; /* the last error of any call */
	uint64_t digest;	/* made of keys, so it does not depend on indexes */
};

/* `placement` maps the owners into a rearranged graph; it may be NULL. */
struct transcript transcribe(struct mrt_workspace *workspace, const struct mrt_graph *graph,
			     const struct sample_prefix *prefix, const struct placement *placement);

#endif
