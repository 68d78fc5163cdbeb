// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/core/host.h"

#include <check.h>

#include "mrtd/core/group.h"
#include "mrtd/core/rib.h"
#include "mrtd/core/work.h"
#include "mrtd/topology/builder.h"
#include "tests/core/memory.h"

#define SELF 1

struct host host;

static const struct area_key area_key = { .igp = IGP_OSPF };

/* What the core is told once it has no more effects. */
static struct {
	bool start, database, dump;
	size_t answers;
} owed;

static struct net_address gateway_of(uint32_t neighbour)
{
	return (struct net_address){ AF_INET, { 10, 0, neighbour, 2 } };
}

static void add_link(struct topology_builder *builder, uint32_t a, uint32_t b, uint32_t cost)
{
	struct half_link there = { node_key_router(a), node_key_router(b), .metric = cost };
	struct half_link back = { there.to, there.from, .metric = cost };

	builder_add_half_link(builder, &there);
	builder_add_half_link(builder, &back);
}

static struct topology *build_topology(void)
{
	struct topology_builder *builder = builder_new(&area_key);

	for (uint32_t router = SELF; router <= OWNER; router++) {
		const struct node_key key = node_key_router(router);
		struct advert advert = host.advert;

		builder_add_node(builder, &key, 0);
		if (!host.advertises)
			continue;
		for (int colour = 0; colour < COLOUR_COUNT; colour++)
			advert.address[colour] =
				advert_derive_address(&advert.block[colour], &area_key, &key, 0);
		builder_add_advert(builder, &key, &advert);
	}
	add_link(builder, SELF, PRIMARY, 1);
	add_link(builder, SELF, ALTERNATE, 5);
	add_link(builder, PRIMARY, OWNER, 1);
	add_link(builder, ALTERNATE, OWNER, host.far_cost);
	return builder_finish(builder);
}

static void compute(const struct core_effect *effect)
{
	struct core_event answer = { CORE_TREES,
				     .trees = { area_key, .status = MRT_ERROR_MEMORY } };

	if (effect->type == EFFECT_READ_TOPOLOGY)
		answer = (struct core_event){
			CORE_TOPOLOGY,
			.topology = { area_key,
				      .topology = host.topology_fails ? NULL : build_topology() },
		};
	else if (!host.trees_fail)
		answer.trees.status = trees_compute(effect->snapshot, &answer.trees.trees);
	core_handle(host.core, &answer, host.now);
}

static void flood(const uint8_t *bytes, size_t length)
{
	uint8_t expected[ADVERT_MAX_SIZE];

	owed.database = true;
	host.advertises = length;
	if (!length)
		return;
	host.advert = host_area()->advert;
	ck_assert_uint_eq(advert_encode(IGP_OSPF, &host.advert, expected), length);
	ck_assert_mem_eq(bytes, expected, length);
}

static void carry_out(const struct core_effect *effect)
{
	host.effects[effect->type]++;
	owed.start |= effect->type == EFFECT_START;
	owed.dump |= effect->type == EFFECT_DUMP;
	owed.answers += effect->type == EFFECT_ZEBRA_ROUTE;
	if (effect->type == EFFECT_ARM && effect->repair.key.ifindex == PRIMARY)
		host.primary_repair = effect->repair.number;
	else if (effect->type == EFFECT_ADVERT)
		flood(effect->advert.bytes, effect->advert.length);
	else if (effect->type == EFFECT_READ_TOPOLOGY || effect->type == EFFECT_COMPUTE_TREES)
		compute(effect);
}

void host_tell(const struct core_event *event)
{
	struct effort effort = { 0 };

	if (host.measuring)
		memory_watch_routes();
	if (event)
		core_handle(host.core, event, host.now);
	else
		core_run(host.core, host.now);
	for (const struct core_effect *effect; (effect = core_next_effect(host.core));
	     effort.effects++)
		carry_out(effect);
	if (!host.measuring)
		return;
	effort.routes = memory_routes_touched();
	host.total.routes += effort.routes;
	host.total.effects += effort.effects;
	host.most.routes = MAX(host.most.routes, effort.routes);
	host.most.effects = MAX(host.most.effects, effort.effects);
}

void host_change_database(void)
{
	const struct igp_area area = { area_key, .has_ipv4 = true };
	struct igp_adjacency adjacencies[2];

	for (uint32_t neighbour = PRIMARY; neighbour <= ALTERNATE; neighbour++)
		adjacencies[neighbour - PRIMARY] = (struct igp_adjacency){
			area_key,
			neighbour,
			node_key_router(neighbour),
			.ipv4 = gateway_of(neighbour),
			.established = true,
		};
	host_tell(&(struct core_event){ CORE_DATABASE, .area = area_key });
	host_tell(&(struct core_event){
		CORE_IGP,
		.igp = { IGP_OSPF, .complete = true, .self = node_key_router(SELF), .areas = &area,
			 .area_count = 1, .adjacencies = adjacencies, .adjacency_count = 2 } });
}

void host_step(void)
{
	host.now = MAX(host.now, core_deadline(host.core));
	host_tell(NULL);
	for (; owed.answers; owed.answers--)
		core_handle(host.core, &(struct core_event){ .type = CORE_ZEBRA_ANSWER }, host.now);
	if (owed.start)
		host_tell(&(struct core_event){ CORE_DATAPLANE, .dataplane.ready = true });
	if (owed.start || owed.database)
		host_change_database();
	if (owed.dump && host.core->dump == DUMP_FOR_SURVEY) {
		if (host.main_route)
			host_tell(&(struct core_event){ CORE_FIB_ROUTE, .fib = *host.main_route });
		host_tell(&(struct core_event){ CORE_DUMP_END, .complete = true });
	} else if (owed.dump) {
		host_tell(&(struct core_event){ CORE_DUMP_END, .complete = host.kernel_is_empty });
		host.kernel_is_empty = false;
	}
	owed.start = owed.database = owed.dump = false;
}

void host_run_for(int64_t duration_ms)
{
	const int64_t end = host.now + duration_ms;

	while (core_deadline(host.core) <= end)
		host_step();
	host.now = end;
}

void host_configure(void)
{
	host_tell(&(struct core_event){ CORE_SETTINGS, .settings = &host.settings });
}

void host_set_carrier(uint32_t ifindex, bool carrier)
{
	host_tell(&(struct core_event){ CORE_INTERFACE,
					.interface = { ifindex, .carrier = carrier } });
}

void host_add_route(const struct net_prefix *prefix)
{
	struct selected_route *selected = scratch_new(selected_route_size(1));

	selected->source = IGP_OSPF;
	selected->hops[selected->hop_count++] = (struct next_hop){ PRIMARY, gateway_of(PRIMARY) };
	host_tell(&(struct core_event){
		CORE_CLAIM,
		.claim = { area_key, *prefix, { .owner = node_key_router(OWNER) }, true } });
	host_tell(&(struct core_event){ CORE_ROUTE, .route = { *prefix, selected } });
	scratch_free(selected);
}

void host_start(void)
{
	host_set_carrier(PRIMARY, true);
	host_set_carrier(ALTERNATE, true);
	host_tell(&(struct core_event){ CORE_ZEBRA, .connected = true });
	host_configure();
}

void host_set_up(void)
{
	host = (struct host){
		.core = core_new(),
		.now = 1,
		.far_cost = 1,
		.settings = { .enabled = true,
			      .zebra_backups = true,
			      .max_routers = UINT32_MAX,
			      .max_links = UINT32_MAX,
			      .max_routes = UINT32_MAX,
			      .dataplane.udp_port = 3946 },
	};
	net_prefix_parse("240.0.0.0/6", &host.settings.dataplane.ipv4_block[COLOUR_RED]);
	net_prefix_parse("244.0.0.0/6", &host.settings.dataplane.ipv4_block[COLOUR_BLUE]);
}

void host_tear_down(void)
{
	core_free(host.core);
	ck_assert_uint_eq(memory_blocks_in_use(), 0);
}

const struct area *host_area(void)
{
	return TAILQ_FIRST(&host.core->areas);
}

bool host_is_current(void)
{
	return !host_area()->records_changed && !host_area()->outdated_since &&
	       work_is_written(host.core);
}

enum protection host_planned_protection(const struct net_prefix *prefix)
{
	return group_plan(host.core, rib_find(host.core, prefix)->group)->protection;
}

struct net_prefix numbered_prefix(uint32_t number)
{
	return (struct net_prefix){ { AF_INET, { 16, number >> 8, number & UINT8_MAX } }, 24 };
}
