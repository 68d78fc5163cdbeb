// SPDX-License-Identifier: GPL-2.0-or-later
/* A result depends on the network alone: not on the order of input, the last source, or threads. */
#include <pthread.h>

#include "tests/lib/transcript.h"

#define THREADS 4

static void shuffle(uint32_t *places, uint32_t count, uint64_t *random)
{
	for (uint32_t at = 0; at < count; at++) {
		uint32_t other = random_below(random, at + 1);

		places[at] = other < at ? places[other] : at;
		places[other] = at;
	}
}

/* Adds the nodes and links in another order, and turns about half of the links round. */
static void rearrange(struct sample *sample, struct sample *copy, struct placement *placement)
{
	*copy = *sample;
	shuffle(placement->nodes, sample->node_count, &sample->random);
	shuffle(placement->links, sample->link_count, &sample->random);
	for (uint32_t node = 0; node < sample->node_count; node++)
		copy->nodes[placement->nodes[node]] = sample->nodes[node];
	for (uint32_t index = 0; index < sample->link_count; index++) {
		const struct mrt_link *link = &sample->links[index];
		struct mrt_link *moved = &copy->links[placement->links[index]];
		bool turned = random_below(&sample->random, 2);

		*moved = *link;
		moved->from = placement->nodes[turned ? link->to : link->from];
		moved->to = placement->nodes[turned ? link->from : link->to];
		moved->metric = turned ? link->reverse_metric : link->metric;
		moved->reverse_metric = turned ? link->metric : link->reverse_metric;
	}
}

static void compare_orders(struct scene *scene)
{
	struct mrt_workspace *workspace = mrt_workspace_new();
	struct placement placement;
	struct mrt_graph *graph;
	struct sample copy;

	scene->prefix = sample_prefix(&scene->sample);
	rearrange(&scene->sample, &copy, &placement);
	graph = sample_graph(&copy);
	require_ok(mrt_compute(workspace, graph, placement.nodes[scene->source], MRT_NO_INDEX,
			       scene->construction));
	for_each_bit (source, scene->routers) {
		struct transcript own =
			transcribe(scene->workspaces[source], scene->graph, &scene->prefix, NULL);
		struct transcript other;

		scene->source = source;
		require_ok(mrt_move_source(workspace, placement.nodes[source]));
		other = transcribe(workspace, graph, &scene->prefix, &placement);
		expect(scene, own.status == MRT_OK && other.status == MRT_OK);
		expect(scene, own.digest == other.digest);
	}
	mrt_workspace_free(workspace);
	mrt_graph_free(graph);
}

START_TEST(any_order_of_input_gives_the_same_result)
{
	for_each_scene(_i == MRT_DESTINATION_ROOTED ? 400 : 2000, _i, compare_orders);
}
END_TEST

struct job {
	const struct scene *scene;
	uint64_t digests[MAX_NODES];
};

static void *compute_every_router(void *context)
{
	struct job *job = context;
	const struct scene *scene = job->scene;
	struct mrt_workspace *workspace = mrt_workspace_new();

	for_each_bit (source, scene->routers)
		if (mrt_compute(workspace, scene->graph, source, MRT_NO_INDEX, MRT_LOWPOINT) ==
		    MRT_OK)
			job->digests[source] =
				transcribe(workspace, scene->graph, &scene->prefix, NULL).digest;
	mrt_workspace_free(workspace);
	return NULL;
}

static void compare_threads(struct scene *scene)
{
	struct job jobs[THREADS];
	pthread_t threads[THREADS];

	scene->prefix = sample_prefix(&scene->sample);
	for (int at = 0; at < THREADS; at++) {
		jobs[at] = (struct job){ .scene = scene };
		ck_assert_int_eq(
			pthread_create(&threads[at], NULL, compute_every_router, &jobs[at]), 0);
	}
	for (int at = 0; at < THREADS; at++)
		ck_assert_int_eq(pthread_join(threads[at], NULL), 0);
	for_each_bit (source, scene->routers) {
		struct transcript alone =
			transcribe(scene->workspaces[source], scene->graph, &scene->prefix, NULL);

		for (int at = 0; at < THREADS; at++)
			expect(scene, jobs[at].digests[source] == alone.digest);
	}
}

START_TEST(threads_share_a_graph)
{
	for_each_scene(100, MRT_LOWPOINT, compare_threads);
}
END_TEST

void add_order_tests(TCase *tests)
{
	tcase_add_loop_test(tests, any_order_of_input_gives_the_same_result, 0, CONSTRUCTIONS);
	tcase_add_test(tests, threads_share_a_graph);
}
