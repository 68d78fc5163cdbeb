// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/trace.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

/* Returns whether a line has begun. */
static bool begin(const struct network *network, const struct router *router)
{
	if (!network->trace)
		return false;
	fprintf(network->trace, "%8" PRId64 " ", network->agenda.now - network->trace_origin);
	if (router)
		fprintf(network->trace, "r%u ", router->config.number);
	return true;
}

void trace(const struct router *router, const char *format, ...)
{
	va_list arguments;

	if (!begin(router->network, router))
		return;
	va_start(arguments, format);
	vfprintf(router->network->trace, format, arguments);
	va_end(arguments);
	fputc('\n', router->network->trace);
}

void trace_step(const struct network *network, const char *text)
{
	if (begin(network, NULL))
		fprintf(network->trace, "== %s\n", text);
}

static const char *link_name(const struct router *router, uint32_t link)
{
	return router->network->scenario->links[link].name;
}

void trace_adjacency(const struct router *router, uint32_t arc, bool adjacent)
{
	trace(router, "%s r%u on %s", adjacent ? "gains" : "loses",
	      router->arcs[arc].peer->config.number, link_name(router, router->arcs[arc].link));
}

static void put_repair(const struct router *router, const struct repair_key *key)
{
	fprintf(router->network->trace, "repair of %s", link_name(router, link_of(key->ifindex)));
	for_each_router (other, router->network)
		if (key->on_lan && !key->whole_segment &&
		    !node_key_compare(&other->key, &key->neighbour))
			fprintf(router->network->trace, " to r%u", other->config.number);
}

void trace_switch(const struct router *router, const struct repair_key *key, const char *what)
{
	if (!begin(router->network, router))
		return;
	put_repair(router, key);
	fprintf(router->network->trace, " %s\n", what);
}

static void put_prefix(const struct network *network, uint32_t prefix)
{
	char text[IDENTITY_TEXT_SIZE];

	fputs(net_prefix_format(prefix < network->scenario->prefix_count
					? &network->scenario->prefixes[prefix]
					: &network->prefixes[prefix],
				text),
	      network->trace);
}

void trace_entry(const struct router *router, const struct repair_key *key, uint32_t prefix,
		 const struct repair_action *action)
{
	static const char *const names[] = { "throws", "forwards", "tunnels" };

	if (!begin(router->network, router))
		return;
	put_repair(router, key);
	fprintf(router->network->trace, " %s ", action ? names[action->kind] : "lets go of");
	put_prefix(router->network, prefix);
	fputc('\n', router->network->trace);
}

void trace_effect(const struct router *router, const struct core_effect *effect)
{
	if (effect->type == EFFECT_TREES_SWAPPED)
		trace(router, "swaps its trees");
	else if (effect->type == EFFECT_REPAIR_CHANGED && effect->change.to == REPAIR_DRAINING)
		trace_switch(router, &effect->change.key, "drains");
}

static void put_routers(const struct network *network, uint32_t routers)
{
	if (!routers)
		fputs(" none", network->trace);
	for_each_bit (router, routers)
		fprintf(network->trace, " r%u", network->routers[router].config.number);
}

/* As in "[r1 tunnel > r4]" or "[r2 > dead wire]". */
static void put_leg(const struct network *network, uint32_t router, const struct leg *leg)
{
	static const char *const losses[] = { "no route", "no route at the endpoint", "dead wire",
					      "lost in the tunnel", "loop in the tunnel" };

	fprintf(network->trace, " [r%u%s >", network->routers[router].config.number,
		leg->tunnelled	? " tunnel"
		: leg->repaired ? " alternate"
				: "");
	if (leg->next)
		put_routers(network, leg->next);
	for_each_bit (loss, leg->losses)
		fprintf(network->trace, " %s", losses[loss]);
	fputc(']', network->trace);
}

void trace_walks(const struct network *network, uint32_t prefix,
		 const struct walk walks[TWIN_COUNT], bool new_loop)
{
	const struct walk *walk = &walks[WITH_MRTD];

	if (!begin(network, NULL))
		return;
	put_prefix(network, prefix);
	fputs(" is lost from", network->trace);
	put_routers(network, walk->lost);
	fputs(new_loop ? " in a new loop; in the control from" : "; in the control from",
	      network->trace);
	put_routers(network, walks[CONTROL].lost);
	for_each_bit (router, walk->lost)
		if (walk->legs[router].losses || walk->legs[router].repaired ||
		    walk_reach(walk, walk->legs[router].next, UINT32_MAX) & BIT(router))
			put_leg(network, router, &walk->legs[router]);
	fputc('\n', network->trace);
}

void trace_finding(const struct network *network, enum count count, const struct router *router,
		   uint32_t prefix, int32_t excess_ms)
{
	if (!begin(network, NULL))
		return;
	fprintf(network->trace, "!! %s: ", count_names[count]);
	if (router)
		fprintf(network->trace, "r%u%s", router->config.number,
			prefix == NONE ? "" : " to ");
	if (prefix != NONE)
		put_prefix(network, prefix);
	if (excess_ms)
		fprintf(network->trace, ", by %d ms", excess_ms);
	fputc('\n', network->trace);
}
