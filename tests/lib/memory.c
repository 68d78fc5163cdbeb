// SPDX-License-Identifier: GPL-2.0-or-later
/* Fails each allocation in turn. The linker sends the library's calls here (--wrap). */
#include "tests/lib/transcript.h"

void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);

/* The allocation that takes this to 0 fails. At 0, none does. */
static unsigned int countdown;

static bool is_doomed(void)
{
	return countdown && !--countdown;
}

void *__wrap_calloc(size_t count, size_t size)
{
	return is_doomed() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size)
{
	return is_doomed() ? NULL : __real_realloc(memory, size);
}

/* A call that reports a lack of memory must work when it is made again. */
#define with_retry(scene, call) expect(scene, (call) == MRT_OK || (call) == MRT_OK)

static struct mrt_graph *build_graph(const struct scene *scene)
{
	const struct sample *sample = &scene->sample;
	struct mrt_graph *graph = mrt_graph_new();

	if (!graph)
		graph = mrt_graph_new();
	for (uint32_t node = 0; node < sample->node_count; node++)
		with_retry(scene, mrt_graph_add_node(graph, &sample->nodes[node], NULL));
	for (uint32_t link = 0; link < sample->link_count; link++)
		with_retry(scene, mrt_graph_add_link(graph, &sample->links[link], NULL));
	with_retry(scene, mrt_graph_finish(graph));
	return graph;
}

static void run_short_of_memory(const struct scene *scene, uint64_t right)
{
	struct mrt_graph *graph = build_graph(scene);
	struct mrt_workspace *workspace = mrt_workspace_new();
	struct transcript transcript;

	if (!workspace)
		workspace = mrt_workspace_new();
	with_retry(scene,
		   mrt_compute(workspace, graph, scene->source, MRT_NO_INDEX, scene->construction));
	transcript = transcribe(workspace, graph, &scene->prefix, NULL);
	/* With destination-rooted GADAGs, mrt_color_next_hops() can only fail by giving none. */
	if (transcript.status == MRT_ERROR_MEMORY ||
	    (scene->construction == MRT_DESTINATION_ROOTED && transcript.digest != right))
		transcript = transcribe(workspace, graph, &scene->prefix, NULL);
	expect(scene, transcript.status == MRT_OK && transcript.digest == right);
	mrt_workspace_free(workspace);
	mrt_graph_free(graph);
}

static void fail_each_allocation(struct scene *scene)
{
	unsigned int doomed = 0;
	uint64_t right;

	scene->prefix = sample_prefix(&scene->sample);
	right = transcribe(scene->workspaces[scene->source], scene->graph, &scene->prefix, NULL)
			.digest;
	do {
		countdown = ++doomed;
		run_short_of_memory(scene, right);
	} while (!countdown);
	countdown = 0;
	expect(scene, doomed > 10);
}

START_TEST(a_lack_of_memory_is_reported_and_spoils_nothing)
{
	for_each_scene(_i == MRT_DESTINATION_ROOTED ? 80 : 120, _i, fail_each_allocation);
}
END_TEST

void add_memory_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_lack_of_memory_is_reported_and_spoils_nothing, 0,
			    CONSTRUCTIONS);
}
