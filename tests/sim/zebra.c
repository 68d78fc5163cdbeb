// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/zebra.h"

#include <string.h>

#include "tests/sim/daemon.h"
#include "tests/sim/igp.h"

/* By distance: the router's own route, the IGP's, BGP's, and a floating static route. */
static struct main_route select_route(const struct router *router, uint32_t prefix)
{
	const struct network *network = router->network;
	uint32_t arcs = router->igp->routes[prefix].arcs & router->carrier;
	struct main_route route = { arcs, .gateway = NONE };

	for (uint32_t i = 0; i < network->scenario->owner_count; i++) {
		const struct owner_config *owner = &network->scenario->owners[i];
		uint32_t gateway = network->routers[owner->router].config.loopback;

		if (owner->prefix != prefix || network->withdrawn[i])
			continue;
		if (owner->router == router->index && !(owner->floating && arcs))
			return (struct main_route){ .local = true, .gateway = NONE };
		if (owner->type == OWNER_BGP && !route.arcs &&
		    router->zebra->installed[gateway].arcs)
			route = (struct main_route){ router->zebra->installed[gateway].arcs &
							     router->carrier,
						     .gateway = gateway };
	}
	return route;
}

static uint64_t resolved_through(const struct network *network, uint32_t gateway)
{
	uint64_t prefixes = 0;

	for (uint32_t i = 0; i < network->scenario->owner_count; i++) {
		const struct owner_config *owner = &network->scenario->owners[i];

		if (owner->type == OWNER_BGP &&
		    network->routers[owner->router].config.loopback == gateway)
			prefixes |= BIT(owner->prefix);
	}
	return prefixes;
}

/*
 * mrtd's routes have a queue of their own, or they would delay the control twin's too. As in zebra,
 * the answers come behind the IGP's routes.
 */
static void write_colours(struct router *router, G_GNUC_UNUSED uint32_t argument)
{
	struct zebra *zebra = router->zebra;

	kernel_set_colour_routes(router->kernels[WITH_MRTD], zebra->colour_routes);
	if (zebra->queue)
		return;
	daemon_note_answers(router, zebra->answers);
	g_array_set_size(zebra->answers, 0);
}

static void write_colours_soon(struct router *router)
{
	if (router->zebra->running)
		timer_start(&router->zebra->colour_writer, router->config.write_ms);
}

static void write_next(struct router *router, G_GNUC_UNUSED uint32_t argument)
{
	struct zebra *zebra = router->zebra;
	uint32_t prefix = __builtin_ctzll(zebra->queue);
	struct main_route route = select_route(router, prefix), old = zebra->installed[prefix];
	bool stays_recursive =
		old.arcs && route.arcs && route.gateway != NONE && route.gateway == old.gateway;

	zebra->queue &= ~BIT(prefix);
	zebra->installed[prefix] = route;
	for (int twin = 0; twin < TWIN_COUNT; twin++)
		kernel_set_main_route(router->kernels[twin], prefix, &route);
	/* zebra says nothing when a recursive route moves. */
	if ((old.arcs != route.arcs || old.local != route.local) && !stays_recursive)
		daemon_note_route(router, prefix);
	zebra_reconsider(router,
			 old.arcs != route.arcs ? resolved_through(router->network, prefix) : 0);
	if (!zebra->queue && zebra->answers->len)
		write_colours_soon(router);
}

void zebra_reconsider(struct router *router, uint64_t prefixes)
{
	struct zebra *zebra = router->zebra;

	if (!zebra->running)
		return;
	zebra->queue |= prefixes & (BIT(router->network->scenario->prefix_count) - 1);
	if (zebra->queue)
		timer_start(&zebra->writer, router->config.write_ms);
}

void zebra_follow_carrier(struct router *router, uint32_t changed_arcs)
{
	uint64_t prefixes = 0;

	for (uint32_t i = 0; i < router->network->scenario->prefix_count; i++)
		if ((router->igp->routes[i].arcs | router->zebra->installed[i].arcs) & changed_arcs)
			prefixes |= BIT(i);
	zebra_reconsider(router, prefixes);
	write_colours_soon(router);
}

void zebra_send_route(struct router *router, const struct core_effect *effect)
{
	const struct zebra_hops *hops = effect->route.hops;
	struct colour_route route = { effect->route.prefix.address, effect->route.table, 0 };
	struct core_event answer = { CORE_ZEBRA_ANSWER,
				     .answer = { .table = effect->route.table,
						 .prefix = effect->route.prefix } };
	GArray *routes = router->zebra->colour_routes;

	if (!router->zebra->running)
		return;
	g_array_append_val(router->zebra->answers, answer);
	write_colours_soon(router);
	if (effect->route.table == TABLE_BACKUP)
		return;
	for (uint32_t i = 0; i < routes->len; i++)
		if (!memcmp(&g_array_index(routes, struct colour_route, i), &route,
			    offsetof(struct colour_route, arcs)))
			g_array_remove_index_fast(routes, i);
	for (uint32_t i = 0; hops && i < hops->primary_count; i++)
		route.arcs |= BIT(router_arc_of_hop(router, &hops->hops[i].hop));
	if (hops)
		g_array_append_val(routes, route);
}

void zebra_lose_mrtd(struct router *router)
{
	g_array_set_size(router->zebra->colour_routes, 0);
	g_array_set_size(router->zebra->answers, 0);
	write_colours_soon(router);
}

void zebra_start(struct router *router)
{
	struct zebra *zebra = router->zebra;

	zebra->running = true;
	memset(zebra->installed, 0, sizeof(zebra->installed));
	for (int twin = 0; twin < TWIN_COUNT; twin++)
		kernel_sweep(router->kernels[twin]);
	zebra_reconsider(router, UINT64_MAX);
	daemon_wake(router);
}

void zebra_kill(struct router *router)
{
	router->zebra->running = false;
	router->zebra->queue = 0;
	timer_stop(&router->zebra->writer);
	timer_stop(&router->zebra->colour_writer);
	zebra_lose_mrtd(router);
	daemon_lose_zebra(router);
}

void zebra_new(struct router *router)
{
	struct zebra *zebra = router->zebra = g_new0(struct zebra, 1);

	zebra->writer = (struct timer){ write_next, router, .class = TIMER_WORK };
	zebra->colour_writer = (struct timer){ write_colours, router, .class = TIMER_WORK };
	zebra->colour_routes = g_array_new(false, false, sizeof(struct colour_route));
	zebra->answers = g_array_new(false, false, sizeof(struct core_event));
}

void zebra_free(struct router *router)
{
	g_array_free(router->zebra->colour_routes, true);
	g_array_free(router->zebra->answers, true);
	g_free(router->zebra);
}
