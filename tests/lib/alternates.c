// SPDX-License-Identifier: GPL-2.0-or-later
/* Alternates for every adjacency and segment: they never overstate, and protect where possible. */
#include "tests/lib/scene.h"

static void check_claims(const struct scene *scene, const struct mrt_alternate *alternate)
{
	struct mrt_workspace *workspace = scene->workspaces[scene->source];

	if (alternate->choice == MRT_USE_NOTHING) {
		expect(scene, !alternate->avoids && !alternate->next_hops.count);
		return;
	}
	if (alternate->choice == MRT_USE_PARALLEL) {
		check_parallel(scene, alternate);
		return;
	}
	expect(scene, alternate->avoids & MRT_AVOIDS_ADJACENCY);
	for (enum mrt_color color = MRT_BLUE; color <= MRT_RED; color++) {
		struct mrt_next_hops hops =
			mrt_color_next_hops(workspace, scene->destination, color);
		uint64_t met = scene->walks[scene->destination][color].from[scene->source].nodes;

		if (names_color(alternate->choice, color))
			expect(scene, !(alternate->avoids & ~truly_avoids(scene, hops, met)));
		if (color == first_color(alternate->choice))
			expect(scene, same_hops(alternate->next_hops, hops));
	}
}

/* What the source still reaches inside the island without each thing that may have failed. */
struct survivors {
	uint64_t without_router, without_link, without_bundle;
};

static struct survivors find_survivors(const struct scene *scene)
{
	const struct mrt_failure *failure = &scene->failure;
	const struct mrt_link *link = &scene->sample.links[failure->link];
	struct parts down = { lan_of(&scene->sample, failure->link), BIT(failure->link) };
	struct survivors survivors = { .without_link = scene_joined(scene, down) };

	down.links = oracle_bundle(&scene->sample, link->from, link->to);
	survivors.without_bundle = scene_joined(scene, down);
	if (!failure->segment)
		survivors.without_router =
			scene_joined(scene, (struct parts){ .nodes = BIT(failure->router) });
	return survivors;
}

static void check_protection(const struct scene *scene, const struct survivors *survivors,
			     const struct mrt_alternate *alternate)
{
	uint64_t goal = BIT(scene->destination);

	if (survivors->without_router & goal)
		expect(scene, alternate->avoids & MRT_AVOIDS_ROUTER);
	else if (survivors->without_bundle & goal)
		expect(scene, alternate->avoids & MRT_AVOIDS_LINK);
	/* A parallel link is of no use if the neighbour would send the packet back. */
	else if (survivors->without_link & goal &&
		 !(prefix_paths(scene, scene->failure.router) & BIT(scene->source)))
		expect(scene, alternate->choice != MRT_USE_NOTHING);
}

static void check_failure(struct scene *scene)
{
	struct survivors survivors = find_survivors(scene);

	for (uint32_t node = 0; node < scene->sample.node_count; node++) {
		struct mrt_alternate alternate;

		scene->destination = node;
		scene->prefix = (struct sample_prefix){ { { .node = node } }, 1 };
		require_ok(mrt_select_alternate(scene->workspaces[scene->source], node,
						&scene->failure, &alternate));
		if (node == scene->source || !(scene->island & BIT(node))) {
			expect(scene, alternate.choice == MRT_USE_NOTHING);
		} else {
			check_claims(scene, &alternate);
			check_protection(scene, &survivors, &alternate);
		}
	}
}

static void check_alternates(struct scene *scene)
{
	struct mrt_failure failures[MAX_FAILURES];

	for_each_bit (source, scene->routers) {
		scene->source = source;
		for (uint32_t left = scene_failures(scene, failures); left--;) {
			scene->failure = failures[left];
			check_failure(scene);
		}
	}
}

START_TEST(alternates_are_true_and_protect_where_a_path_is_left)
{
	for_each_scene(3000, _i, check_alternates);
}
END_TEST

void add_alternate_tests(TCase *tests)
{
	tcase_add_loop_test(tests, alternates_are_true_and_protect_where_a_path_is_left, 0,
			    CONSTRUCTIONS);
}
