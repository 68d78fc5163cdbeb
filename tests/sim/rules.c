// SPDX-License-Identifier: GPL-2.0-or-later
/* Linux with a table for each repair, and a policy rule that turns it on. */
#include <string.h>

#include "tests/sim/daemon.h"
#include "tests/sim/judge.h"
#include "tests/sim/kernel.h"
#include "tests/sim/trace.h"

#define MAX_TABLES 256

struct table {
	struct repair_key key;
	bool on;
	bool failed; /* on for more than a drill */
	bool unreported;
	struct switch_report report;
	uint64_t present, throws;
	struct verdict entries[MAX_PREFIXES];
};

struct kernel {
	struct router *router;
	struct main_route main[MAX_PREFIXES];
	GArray *colour_routes;

	bool guarded, has_rules, suspended;
	struct dataplane_settings settings;
	struct area_addresses addresses[AREA_COUNT];
	size_t address_count;
	uint64_t igp_links;

	struct table *tables[MAX_TABLES];
	uint32_t table_count;
	struct table *rules[MAX_TABLES]; /* those that are on, in the order of their rules */
	uint32_t rule_count;
};

#define FOR_EACH_TABLE(table, kernel)                                          \
	for (uint32_t number_ = 0; number_ < (kernel)->table_count; number_++) \
		if (((table) = (kernel)->tables[number_]))

static struct verdict forward_by(uint32_t arcs)
{
	return (struct verdict){ arcs ? VERDICT_FORWARD : VERDICT_DROP, .arcs = arcs };
}

/* A wider local route takes the packet out of the network, where its destination is not. */
static struct verdict look_up_main(const struct kernel *kernel, uint32_t destination)
{
	const uint32_t *wider = kernel->router->network->wider;

	for (uint32_t prefix = destination; prefix != NONE; prefix = wider[prefix]) {
		if (kernel->main[prefix].local && prefix == destination)
			return (struct verdict){ .kind = VERDICT_DELIVER };
		if (kernel->main[prefix].local || kernel->main[prefix].arcs)
			return forward_by(kernel->main[prefix].arcs);
	}
	return forward_by(0);
}

static const struct verdict *look_up_repair(const struct kernel *kernel, const struct table *table,
					    uint32_t prefix)
{
	while (prefix != NONE && !(table->present & BIT(prefix)))
		prefix = kernel->router->network->wider[prefix];
	return prefix == NONE || table->throws & BIT(prefix) ? NULL : &table->entries[prefix];
}

static bool is_own_address(const struct kernel *kernel, const struct net_address *address)
{
	for (size_t i = 0; i < kernel->address_count; i++)
		for (int colour = 0; colour < COLOUR_COUNT; colour++)
			if (!memcmp(&kernel->addresses[i].address[colour], address,
				    sizeof(*address)))
				return true;
	return false;
}

static bool is_in_block(const struct kernel *kernel, const struct colour_route *route)
{
	const struct net_prefix *blocks = route->address.family == AF_INET
						  ? kernel->settings.ipv4_block
						  : kernel->settings.ipv6_block;

	return net_prefix_contains(&blocks[route->colour], &route->address);
}

/* Without the rules, a coloured packet takes the default route like any other. */
static struct verdict forward_coloured(const struct kernel *kernel, const struct packet *packet)
{
	const struct colour_route *routes = (const void *)kernel->colour_routes->data;
	enum filter filter = kernel->router->config.filter;

	if (packet->arrival != NONE &&
	    (filter == FILTER_TUNNELS || (filter == FILTER_FULL_SIZE && !packet->small) ||
	     (kernel->guarded && !(kernel->igp_links & BIT(packet->arrival)))))
		return forward_by(0);
	if (is_own_address(kernel, packet->endpoint))
		return (struct verdict){ .kind = VERDICT_DELIVER };
	if (!kernel->has_rules)
		return forward_by(kernel->main[DEFAULT_ROUTE].arcs);
	for (uint32_t i = 0; i < kernel->colour_routes->len; i++)
		if (!memcmp(&routes[i].address, packet->endpoint, sizeof(*packet->endpoint)) &&
		    is_in_block(kernel, &routes[i]))
			return forward_by(routes[i].arcs);
	return forward_by(0);
}

struct verdict kernel_forward(const struct kernel *kernel, const struct packet *packet)
{
	if (packet->endpoint)
		return forward_coloured(kernel, packet);
	for (uint32_t i = 0; i < kernel->rule_count && kernel->has_rules && !kernel->suspended;
	     i++) {
		const struct table *table = kernel->rules[i];
		const struct verdict *entry;

		/* RFC 7812, 10 */
		if (packet->tunnel && !area_key_compare(packet->tunnel, &table->key.area))
			continue;
		entry = look_up_repair(kernel, table, packet->destination);
		if (entry)
			return *entry;
	}
	return look_up_main(kernel, packet->destination);
}

static void note_change(const struct kernel *kernel, uint64_t prefixes)
{
	judge_note_prefixes(kernel->router->network, prefixes);
}

void kernel_follow_carrier(struct kernel *kernel)
{
	for (uint32_t i = 0; i < kernel->router->network->prefix_count; i++)
		kernel->main[i].arcs &= kernel->router->carrier;
	for (uint32_t i = 0; i < kernel->colour_routes->len; i++)
		g_array_index(kernel->colour_routes, struct colour_route, i).arcs &=
			kernel->router->carrier;
	note_change(kernel, UINT64_MAX);
}

void kernel_set_main_route(struct kernel *kernel, uint32_t prefix, const struct main_route *route)
{
	kernel->main[prefix] = *route;
	note_change(kernel, BIT(prefix));
}

void kernel_set_colour_routes(struct kernel *kernel, const GArray *routes)
{
	g_array_set_size(kernel->colour_routes, routes->len);
	for (uint32_t i = 0; i < routes->len; i++) {
		struct colour_route route = g_array_index(routes, struct colour_route, i);

		route.arcs &= kernel->router->carrier;
		g_array_index(kernel->colour_routes, struct colour_route, i) = route;
	}
	judge_note_tunnels(kernel->router->network);
}

void kernel_sweep(struct kernel *kernel)
{
	memset(kernel->main, 0, sizeof(kernel->main));
	g_array_set_size(kernel->colour_routes, 0);
	note_change(kernel, UINT64_MAX);
}

static bool same_link(const struct table *a, const struct table *b)
{
	return a->key.ifindex == b->key.ifindex && !area_key_compare(&a->key.area, &b->key.area);
}

static void delete_rule(struct kernel *kernel, const struct table *table)
{
	uint32_t kept = 0;

	for (uint32_t i = 0; i < kernel->rule_count; i++)
		if (kernel->rules[i] != table)
			kernel->rules[kept++] = kernel->rules[i];
	kernel->rule_count = kept;
	note_change(kernel, table->present);
}

static void turn_on(struct kernel *kernel, struct table *table, enum switch_cause cause,
		    uint64_t loss_serial)
{
	struct table *other;

	table->failed |= cause != SWITCH_DRILL;
	if (table->on)
		return;
	table->on = table->unreported = true;
	table->report.cause = cause;
	table->report.loss_serial = loss_serial;
	kernel->rules[kernel->rule_count++] = table;
	/* A segment's table wins (RFC 7811, 7.2). */
	FOR_EACH_TABLE (other, kernel) {
		if (table->key.whole_segment && other->on && other != table &&
		    same_link(other, table)) {
			delete_rule(kernel, other);
			kernel->rules[kernel->rule_count++] = other;
		}
	}
	trace_switch(kernel->router, &table->key, "goes on");
	note_change(kernel, table->present);
	daemon_wake(kernel->router);
}

static void turn_off(struct kernel *kernel, struct table *table)
{
	if (table->on) {
		delete_rule(kernel, table);
		trace_switch(kernel->router, &table->key, "goes off");
	}
	table->on = table->failed = table->unreported = false;
}

static void lose_adjacency(struct kernel *kernel, struct table *lost, uint64_t loss_serial)
{
	struct table *table, *segment = NULL;
	bool deserted = true;

	FOR_EACH_TABLE (table, kernel) {
		if (same_link(table, lost) && table->key.whole_segment)
			segment = table;
		else if (same_link(table, lost) && table != lost)
			deserted &= table->failed;
	}
	if (segment && deserted)
		turn_on(kernel, segment, SWITCH_ADJACENCY_LOSS, loss_serial);
	turn_on(kernel, lost, SWITCH_ADJACENCY_LOSS, loss_serial);
}

void kernel_switch_on_carrier(struct kernel *kernel, uint32_t link)
{
	struct table *table;

	FOR_EACH_TABLE (table, kernel)
		if (table->key.ifindex == ifindex_of(link) &&
		    (table->key.whole_segment || !table->key.on_lan))
			turn_on(kernel, table, SWITCH_CARRIER_LOSS, 0);
}

uint32_t kernel_find_repair(const struct kernel *kernel, uint32_t arc)
{
	const struct arc *way = &kernel->router->arcs[arc];
	const struct table *table;
	uint32_t found = NONE;

	FOR_EACH_TABLE (table, kernel)
		if (table->key.ifindex == way->hop.ifindex && !table->key.whole_segment &&
		    !node_key_compare(&table->key.neighbour, &way->peer->key))
			found = table->report.repair;
	return found;
}

void kernel_switch_on_trigger(struct kernel *kernel, uint32_t arc, uint64_t loss_serial)
{
	const struct arc *way = &kernel->router->arcs[arc];
	struct table *table;

	FOR_EACH_TABLE (table, kernel)
		if (table->key.ifindex == way->hop.ifindex && !table->key.whole_segment &&
		    !node_key_compare(&table->key.neighbour, &way->peer->key))
			lose_adjacency(kernel, table, loss_serial);
}

void kernel_report_switches(struct kernel *kernel, kernel_report_fn *report)
{
	struct table *table;

	FOR_EACH_TABLE (table, kernel) {
		if (!table->unreported)
			continue;
		table->unreported = false;
		report(kernel->router,
		       &(struct core_event){ CORE_SWITCHED, .switched = table->report });
	}
}

void kernel_abandon(struct kernel *kernel)
{
	kernel->has_rules = false;
	note_change(kernel, UINT64_MAX);
}

void kernel_suspend_repairs(struct kernel *kernel, bool suspended)
{
	kernel->suspended = suspended;
	note_change(kernel, UINT64_MAX);
}

static void write_entry(struct kernel *kernel, struct table *table, uint32_t prefix,
			const struct repair_action *action)
{
	struct verdict *entry = &table->entries[prefix];

	if (table->on) {
		trace_entry(kernel->router, &table->key, prefix, action);
		note_change(kernel, BIT(prefix));
	}
	table->present &= ~BIT(prefix);
	table->throws &= ~BIT(prefix);
	if (!action)
		return;
	table->present |= BIT(prefix);
	if (action->kind == ACTION_THROW)
		table->throws |= BIT(prefix);
	*entry = (struct verdict){ action->kind == ACTION_TUNNEL ? VERDICT_TUNNEL : VERDICT_FORWARD,
				   true, 0, action->area, action->endpoint };
	for (uint32_t i = 0; i < action->hop_count; i++)
		entry->arcs |= BIT(router_arc_of_hop(kernel->router, &action->hops[i]));
}

static void arm(struct kernel *kernel, uint32_t number, const struct repair_key *key)
{
	g_assert(number < MAX_TABLES && !kernel->tables[number]);
	kernel->tables[number] = g_new0(struct table, 1);
	kernel->tables[number]->key = *key;
	kernel->tables[number]->report.repair = number;
	kernel->table_count = MAX(kernel->table_count, number + 1);
}

static struct table *armed(const struct kernel *kernel, uint32_t number)
{
	g_assert(number < MAX_TABLES && kernel->tables[number]);
	return kernel->tables[number];
}

static void clear(struct kernel *kernel)
{
	for (uint32_t i = 0; i < kernel->table_count; i++)
		g_clear_pointer(&kernel->tables[i], g_free);
	kernel->table_count = kernel->rule_count = kernel->address_count = kernel->igp_links = 0;
	kernel->guarded = kernel->has_rules = kernel->suspended = false;
}

static void apply_to_repair(struct kernel *kernel, const struct core_effect *effect)
{
	struct table *table = armed(kernel, effect->repair.number);

	if (effect->type != EFFECT_TURN_ON)
		turn_off(kernel, table);
	else if (effect->repair.cause == SWITCH_CARRIER_LOSS)
		kernel_switch_on_carrier(kernel, link_of(table->key.ifindex));
	else if (effect->repair.cause == SWITCH_ADJACENCY_LOSS)
		lose_adjacency(kernel, table, 0);
	else
		turn_on(kernel, table, SWITCH_DRILL, 0);
	if (effect->type == EFFECT_DISARM)
		g_clear_pointer(&kernel->tables[effect->repair.number], g_free);
}

void kernel_apply(struct kernel *kernel, const struct core_effect *effect)
{
	struct network *network = kernel->router->network;

	switch (effect->type) {
	case EFFECT_START:
	case EFFECT_STOP:
		clear(kernel);
		kernel->guarded = kernel->has_rules = effect->type == EFFECT_START;
		if (effect->type == EFFECT_START)
			kernel->settings = *effect->settings;
		note_change(kernel, UINT64_MAX);
		break;
	case EFFECT_ADDRESSES:
		g_assert(effect->addresses.count <= AREA_COUNT);
		kernel->address_count = effect->addresses.count;
		for (size_t i = 0; i < kernel->address_count; i++)
			kernel->addresses[i] = effect->addresses.list[i];
		judge_note_tunnels(network);
		break;
	case EFFECT_INTERFACES:
		kernel->igp_links = 0;
		for (size_t i = 0; i < effect->interfaces.count; i++)
			kernel->igp_links |= BIT(link_of(effect->interfaces.ifindexes[i]));
		judge_note_tunnels(network);
		break;
	case EFFECT_ARM:
		arm(kernel, effect->repair.number, &effect->repair.key);
		break;
	case EFFECT_DISARM:
	case EFFECT_TURN_ON:
	case EFFECT_TURN_OFF:
		apply_to_repair(kernel, effect);
		break;
	case EFFECT_ENTRY:
		write_entry(kernel, armed(kernel, effect->entry.repair),
			    network_prefix_index(network, &effect->entry.prefix),
			    effect->entry.action);
		break;
	default:
		break;
	}
}

static void report_route(const struct kernel *kernel, struct fib_route route,
			 const struct verdict *verdict, bool throws, kernel_report_fn *report)
{
	union {
		struct repair_action action;
		uint8_t bytes[sizeof(struct repair_action) + MAX_ARCS * sizeof(struct next_hop)];
	} room;

	room.action.source = (struct net_address){ 0 };
	room.action.kind = throws			     ? ACTION_THROW
			   : verdict->kind == VERDICT_TUNNEL ? ACTION_TUNNEL
							     : ACTION_FORWARD;
	room.action.area = verdict->area;
	room.action.endpoint = verdict->endpoint;
	room.action.hop_count = router_list_hops(kernel->router, verdict->arcs, room.action.hops);
	route.action = &room.action;
	report(kernel->router, &(struct core_event){ CORE_FIB_ROUTE, .fib = route });
}

static void dump_colour_tables(const struct kernel *kernel, kernel_report_fn *report)
{
	const struct colour_route *routes = (const void *)kernel->colour_routes->data;

	for (uint32_t i = 0; i < kernel->colour_routes->len; i++) {
		struct net_prefix host = { routes[i].address,
					   8 * net_address_size(&routes[i].address) };

		if (routes[i].arcs)
			report_route(kernel, (struct fib_route){ routes[i].colour, .prefix = host },
				     &(struct verdict){ .arcs = routes[i].arcs }, false, report);
	}
}

static void dump_repair_tables(const struct kernel *kernel, kernel_report_fn *report)
{
	const struct net_prefix *prefixes = kernel->router->network->prefixes;
	const struct table *table;

	FOR_EACH_TABLE (table, kernel)
		for_each_bit (i, table->present)
			report_route(kernel,
				     (struct fib_route){ TABLE_REPAIR, table->report.repair,
							 .prefix = prefixes[i] },
				     &table->entries[i], table->throws & BIT(i), report);
}

static void dump_main_table(const struct kernel *kernel, kernel_report_fn *report)
{
	const struct network *network = kernel->router->network;

	for (uint32_t i = 0; i < network->prefix_count; i++)
		if (kernel->main[i].arcs)
			report_route(
				kernel,
				(struct fib_route){ TABLE_MAIN, .prefix = network->prefixes[i] },
				&(struct verdict){ .arcs = kernel->main[i].arcs }, false, report);
}

void kernel_dump(const struct kernel *kernel, enum dump_scope scope, kernel_report_fn *report)
{
	(scope == DUMP_MAIN_TABLE ? dump_main_table : dump_colour_tables)(kernel, report);
	if (scope == DUMP_OWN_TABLES)
		dump_repair_tables(kernel, report);
	report(kernel->router, &(struct core_event){ CORE_DUMP_END, .complete = true });
}

struct kernel *kernel_new(struct router *router)
{
	struct kernel *kernel = g_new0(struct kernel, 1);

	kernel->router = router;
	kernel->colour_routes = g_array_new(false, false, sizeof(struct colour_route));
	return kernel;
}

void kernel_free(struct kernel *kernel)
{
	clear(kernel);
	g_array_free(kernel->colour_routes, true);
	g_free(kernel);
}
