// SPDX-License-Identifier: GPL-2.0-or-later
/* The first baseline: a textbook Dijkstra on flat arrays. It finds distances, and no next hops. */
#include <string.h>

#include "tools/bench/compute-src/bench.h"

struct edge {
	uint32_t to, metric;
};

struct entry {
	uint64_t distance;
	uint32_t node;
};

struct plain {
	uint32_t node_count;
	uint32_t *first_edge;
	struct edge *edges;
	uint64_t *distances;
	struct entry *heap;
};

static void *prepare(const struct topology *topology)
{
	struct plain *plain = g_new(struct plain, 1);
	uint32_t nodes = topology->routers, links = topology->links->len;
	uint32_t *first = g_new0(uint32_t, nodes + 1);

	*plain = (struct plain){ nodes, first, g_new(struct edge, 2 * links),
				 g_new(uint64_t, nodes), g_new(struct entry, 2 * links + 1) };
	for (uint32_t index = 0; index < links; index++) {
		first[topology_link(topology, index)->from]++;
		first[topology_link(topology, index)->to]++;
	}
	for (uint32_t node = 1; node <= nodes; node++)
		first[node] += first[node - 1];
	for (uint32_t index = 0; index < links; index++) {
		const struct mrt_link *link = topology_link(topology, index);

		plain->edges[--first[link->from]] = (struct edge){ link->to, link->metric };
		plain->edges[--first[link->to]] = (struct edge){ link->from, link->reverse_metric };
	}
	return plain;
}

static void push(struct entry *heap, size_t at, struct entry entry)
{
	for (; at && entry.distance < heap[(at - 1) / 2].distance; at = (at - 1) / 2)
		heap[at] = heap[(at - 1) / 2];
	heap[at] = entry;
}

/* `count` is what remains afterwards. */
static struct entry pop(struct entry *heap, size_t count)
{
	struct entry lowest = heap[0], last = heap[count];
	size_t at = 0;

	for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
		child += heap[child + 1].distance < heap[child].distance;
		if (last.distance <= heap[child].distance)
			break;
		heap[at] = heap[child];
	}
	heap[at] = last;
	return lowest;
}

static uint64_t run(void *state, uint32_t source)
{
	const struct plain plain = *(struct plain *)state;
	uint64_t sum = 0;
	size_t count = 0;

	memset(plain.distances, 0xff, plain.node_count * sizeof(*plain.distances));
	plain.distances[source] = 0;
	push(plain.heap, count++, (struct entry){ 0, source });
	while (count) {
		struct entry entry = pop(plain.heap, --count);
		uint32_t end = plain.first_edge[entry.node + 1];

		if (entry.distance != plain.distances[entry.node])
			continue;
		sum += entry.distance;
		for (uint32_t at = plain.first_edge[entry.node]; at < end; at++) {
			struct entry next = { entry.distance + plain.edges[at].metric,
					      plain.edges[at].to };

			if (next.distance < plain.distances[next.node]) {
				plain.distances[next.node] = next.distance;
				push(plain.heap, count++, next);
			}
		}
	}
	return sum;
}

static void release(void *state)
{
	struct plain *plain = state;

	g_free(plain->first_edge);
	g_free(plain->edges);
	g_free(plain->distances);
	g_free(plain->heap);
	g_free(plain);
}

const struct contender plain_contender = { prepare, run, release };
