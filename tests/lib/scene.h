// SPDX-License-Identifier: GPL-2.0-or-later
/* One island of a sample, in which every router has computed by itself, as in a real network. */
#ifndef TESTS_LIB_SCENE_H
#define TESTS_LIB_SCENE_H

#include "tests/lib/oracle.h"

#define MAX_FAILURES 256

/* What all branches of one colour meet after leaving each router. */
struct walks {
	struct parts from[MAX_NODES];
};

struct scene {
	struct sample sample;
	struct mrt_graph *graph;
	enum mrt_construction construction;
	distance_matrix distances;
	struct parts eligible;
	uint64_t island, routers; /* with and without pseudonodes */
	struct mrt_workspace *workspaces[MAX_NODES];
	struct walks walks[MAX_NODES][2]; /* by destination and colour */

	/* What is being examined, for the message of a failed test. */
	uint32_t source, destination;
	struct mrt_failure failure;
	struct sample_prefix prefix;
};

void scene_print(const struct scene *scene);

#define expect(scene, condition)                                  \
	do {                                                      \
		if (!(condition)) {                               \
			scene_print(scene);                       \
			ck_abort_msg("expected: %s", #condition); \
		}                                                 \
	} while (0)

/* Examines each island of sample_count(usual) samples. Fails if a colour loops or leaves it. */
void for_each_scene(uint32_t usual, enum mrt_construction construction,
		    void (*examine)(struct scene *scene));

/* Follows `hops`, by router, until the `ends`. */
void scene_walk(struct scene *scene, const struct mrt_next_hops *hops, uint64_t ends,
		struct walks *walks);

/* The island's nodes that the source still reaches inside the island. */
uint64_t scene_joined(const struct scene *scene, struct parts down);

/* Every loss of a neighbour or a segment that the source can suffer. Returns their number. */
uint32_t scene_failures(const struct scene *scene, struct mrt_failure failures[MAX_FAILURES]);

/* The distance from a node to scene->prefix, and the nodes on those shortest paths. */
uint64_t prefix_distance(const struct scene *scene, uint32_t node);
uint64_t prefix_paths(const struct scene *scene, uint32_t node);
/* The same, for the paths that end at one of the owners. */
uint64_t owner_paths(const struct scene *scene, uint32_t node, const struct mrt_owner *owner);

/* The flags of enum mrt_avoids that are true of a way that starts with `first` and meets `met`. */
uint32_t truly_avoids(const struct scene *scene, struct mrt_next_hops first, uint64_t met);

/* Checks an alternate with MRT_USE_PARALLEL towards scene->prefix. */
void check_parallel(const struct scene *scene, const struct mrt_alternate *alternate);

bool has_hop(struct mrt_next_hops set, uint32_t link, uint32_t router);
bool same_hops(struct mrt_next_hops a, struct mrt_next_hops b);

static inline bool names_color(enum mrt_choice choice, enum mrt_color color)
{
	return choice == MRT_USE_EITHER ||
	       choice == (color == MRT_BLUE ? MRT_USE_BLUE : MRT_USE_RED);
}

static inline enum mrt_color first_color(enum mrt_choice choice)
{
	return choice == MRT_USE_RED ? MRT_RED : MRT_BLUE;
}

#endif
