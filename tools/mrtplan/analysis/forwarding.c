// SPDX-License-Identifier: GPL-2.0-or-later
/* Asks libmrt, for each router, what the daemon would ask, and keeps each distinct answer once. */
#include "tools/mrtplan/analysis/forwarding.h"

#include <string.h>

#include "tools/mrtplan/analysis/table.h"
#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/graph.h"

G_STATIC_ASSERT(MOST_EVALUATED_NODES <= UINT16_MAX);

/* A route spelt out in numbers, so that it is easy to hash and compare. */
struct spelling {
	uint32_t *words;
	uint32_t count;
};

struct known_route {
	struct route route; /* its next hops point into the spelling */
	struct spelling spelling;
	uint16_t number;
};

struct task {
	struct forwarding *forwarding;
	struct mrt_graph *graph;
	enum mrt_construction construction;
	enum mrt_policy policy;
};

/* One thread's work on one router. */
struct planner {
	const struct task *task;
	const struct adjacencies *adjacencies;
	struct mrt_workspace *workspace;
	uint32_t router;
	struct mrt_exit *exits; /* one for each of the router's adjacencies */
	uint32_t exit_count;
	struct spelling spelling;
	uint32_t room;
	GHashTable *known; /* struct spelling to struct known_route */
};

static guint hash_spelling(gconstpointer key)
{
	const struct spelling *spelling = key;
	guint hash = 0;

	for (uint32_t at = 0; at < spelling->count; at++)
		hash = 33 * hash + spelling->words[at];
	return hash;
}

static gboolean spellings_equal(gconstpointer left, gconstpointer right)
{
	const struct spelling *first = left, *second = right;

	return first->count == second->count &&
	       !memcmp(first->words, second->words, first->count * sizeof(*first->words));
}

static inline void spell(struct planner *planner, uint32_t word)
{
	struct spelling *spelling = &planner->spelling;

	if (spelling->count == planner->room) {
		planner->room = 2 * planner->room + 64;
		spelling->words = g_renew(uint32_t, spelling->words, planner->room);
	}
	spelling->words[spelling->count++] = word;
}

static uint32_t number_of(const struct planner *planner, struct mrt_next_hop hop)
{
	return adjacencies_find(planner->adjacencies, planner->router, hop.link, hop.router);
}

static void spell_hops(struct planner *planner, struct mrt_next_hops hops)
{
	spell(planner, hops.count);
	for (uint32_t at = 0; at < hops.count; at++)
		spell(planner, number_of(planner, hops.hops[at]));
}

static void spell_repair(struct planner *planner, const struct mrt_repair *repair,
			 uint32_t destination)
{
	uint32_t first = planner->adjacencies->first[planner->router], count = 0;

	spell(planner, repair->method);
	spell(planner, repair->reason);
	spell(planner, repair->avoids);
	spell(planner, repair->color);
	spell(planner, repair->endpoint == destination ? NO_NODE : repair->endpoint);
	for (uint32_t at = 0; at < planner->exit_count; at++)
		count += planner->exits[at].chosen;
	spell(planner, count);
	for (uint32_t at = 0; at < planner->exit_count; at++)
		if (planner->exits[at].chosen)
			spell(planner, first + at);
}

static void spell_standby(struct planner *planner, uint32_t destination, uint32_t hop, bool segment)
{
	const struct neighbour *lost = &planner->adjacencies->all[hop].to;
	struct mrt_repair_request request = {
		.failure = { lost->link, lost->router, segment },
		.owners = &(struct mrt_owner){ destination, .flags = MRT_OWNER_DELIVERS },
		.owner_count = 1,
		.exits = planner->exits,
		.exit_count = planner->exit_count,
		.policy = planner->task->policy,
	};
	struct mrt_repair repair;

	spell(planner, hop);
	spell(planner, segment);
	graph_require(mrt_select_repair(planner->workspace, &request, &repair));
	spell_repair(planner, &repair, destination);
	/* Where no shortcut was taken, the policies agree. */
	if (request.policy != MRT_POLICY_MRT_ONLY && repair.method != MRT_METHOD_TUNNEL) {
		request.policy = MRT_POLICY_MRT_ONLY;
		graph_require(mrt_select_repair(planner->workspace, &request, &repair));
	}
	spell_repair(planner, &repair, destination);
}

static void spell_route(struct planner *planner, uint32_t destination)
{
	struct mrt_next_hops primary = mrt_primary_next_hops(planner->workspace, destination);
	uint32_t first = planner->adjacencies->first[planner->router];

	for (enum mrt_color colour = MRT_BLUE; colour <= MRT_RED; colour++)
		spell_hops(planner, mrt_color_next_hops(planner->workspace, destination, colour));
	for (uint32_t at = 0; at < planner->exit_count; at++)
		planner->exits[at].primary = false;
	for (uint32_t at = 0; at < primary.count; at++)
		planner->exits[number_of(planner, primary.hops[at]) - first].primary = true;
	for (uint32_t at = 0; at < planner->exit_count; at++) {
		if (!planner->exits[at].primary)
			continue;
		spell_standby(planner, destination, first + at, false);
		if (planner->adjacencies->all[first + at].to.lan != NO_NODE)
			spell_standby(planner, destination, first + at, true);
	}
}

static const uint32_t *read_hops(const uint32_t *word, struct next_hops *hops)
{
	*hops = (struct next_hops){ word + 1, *word };
	return hops->hops + hops->count;
}

static const uint32_t *read_standby(const uint32_t *word, struct standby *standby)
{
	standby->hop = *word++;
	standby->segment = *word++;
	for (int policy = 0; policy < POLICY_COUNT; policy++) {
		struct repair *repair = &standby->repairs[policy];

		repair->choice.method = *word++;
		repair->choice.reason = *word++;
		repair->choice.avoids = *word++;
		repair->choice.color = *word++;
		repair->choice.endpoint = *word++;
		word = read_hops(word, &repair->exits);
	}
	return word;
}

static struct known_route *read_route(const struct spelling *spelling)
{
	struct known_route *known = g_new0(struct known_route, 1);
	struct route *route = &known->route;
	struct standby *standbys = NULL;
	const uint32_t *word, *end;

	known->spelling.count = spelling->count;
	known->spelling.words = g_memdup2(spelling->words, spelling->count * sizeof(*word));
	end = known->spelling.words + spelling->count;
	word = read_hops(known->spelling.words, &route->colours[MRT_BLUE]);
	word = read_hops(word, &route->colours[MRT_RED]);
	while (word < end) {
		standbys = g_renew(struct standby, standbys, route->standby_count + 1);
		word = read_standby(word, &standbys[route->standby_count++]);
	}
	route->standbys = standbys;
	return known;
}

static void known_route_free(gpointer route)
{
	struct known_route *known = route;

	g_free((gpointer)known->route.standbys);
	g_free(known->spelling.words);
	g_free(known);
}

static uint16_t intern_route(struct planner *planner, GPtrArray *routes)
{
	struct known_route *known = g_hash_table_lookup(planner->known, &planner->spelling);

	if (!known) {
		known = read_route(&planner->spelling);
		known->number = (uint16_t)routes->len;
		g_ptr_array_add(routes, known);
		g_hash_table_insert(planner->known, &known->spelling, known);
	}
	return known->number;
}

static void list_exits(struct planner *planner)
{
	const struct adjacencies *adjacencies = planner->adjacencies;
	uint32_t first = adjacencies->first[planner->router];

	planner->exit_count = adjacencies->first[planner->router + 1] - first;
	planner->exits = g_renew(struct mrt_exit, planner->exits, planner->exit_count);
	for (uint32_t at = 0; at < planner->exit_count; at++) {
		const struct neighbour *next = &adjacencies->all[first + at].to;

		planner->exits[at] = (struct mrt_exit){ next->link, next->router, .working = true,
							.usable = true };
	}
}

static void plan_router(struct planner *planner)
{
	const struct task *task = planner->task;
	struct forwarding *forwarding = task->forwarding;
	uint16_t *row = forwarding->numbers + (size_t)planner->router * forwarding->node_count;
	GPtrArray *routes = g_ptr_array_new_with_free_func(known_route_free);
	bool is_member = workspace_visit(planner->workspace, task->graph, planner->router,
					 task->construction);

	list_exits(planner);
	g_hash_table_remove_all(planner->known);
	for (uint32_t to = 0; to < forwarding->node_count; to++) {
		planner->spelling.count = 0;
		if (is_member && !network_node(planner->adjacencies->network, to)->is_lan)
			spell_route(planner, to);
		else
			for (enum mrt_color colour = MRT_BLUE; colour <= MRT_RED; colour++)
				spell_hops(planner, (struct mrt_next_hops){ 0 });
		row[to] = intern_route(planner, routes);
	}
	forwarding->routes[planner->router] = routes;
}

static void plan_routers(struct jobs *jobs, void *context)
{
	const struct task *task = context;
	struct planner planner = {
		.task = task,
		.adjacencies = task->forwarding->adjacencies,
		.workspace = workspace_new(),
		.known = g_hash_table_new(hash_spelling, spellings_equal),
	};

	while (jobs_take(jobs, &planner.router))
		plan_router(&planner);
	g_hash_table_unref(planner.known);
	g_free(planner.spelling.words);
	g_free(planner.exits);
	mrt_workspace_free(planner.workspace);
}

struct forwarding *forwarding_new(const struct adjacencies *adjacencies,
				  enum mrt_construction construction, enum mrt_policy policy)
{
	uint32_t count = adjacencies->network->nodes->len;
	struct forwarding *forwarding = g_new(struct forwarding, 1);
	struct task task = { forwarding, graph_new(adjacencies->network), construction, policy };

	*forwarding = (struct forwarding){
		.adjacencies = adjacencies,
		.node_count = count,
		.routes = g_new(GPtrArray *, count),
		.numbers = table_new((size_t)count * count * sizeof(uint16_t)),
	};
	parallel_run(count, plan_routers, &task);
	mrt_graph_free(task.graph);
	return forwarding;
}

void forwarding_free(struct forwarding *forwarding)
{
	for (uint32_t router = 0; router < forwarding->node_count; router++)
		g_ptr_array_unref(forwarding->routes[router]);
	g_free(forwarding->routes);
	g_free(forwarding->numbers);
	g_free(forwarding);
}

const struct standby *route_standby(const struct route *route,
				    const struct adjacencies *adjacencies, uint32_t link,
				    uint32_t router, bool segment)
{
	for (uint32_t at = 0; at < route->standby_count; at++) {
		const struct standby *standby = &route->standbys[at];
		const struct neighbour *lost = &adjacencies->all[standby->hop].to;

		if (standby->segment == segment && lost->link == link &&
		    (router == NO_NODE || lost->router == router))
			return standby;
	}
	return NULL;
}
