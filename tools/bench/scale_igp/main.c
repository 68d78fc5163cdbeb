// SPDX-License-Identifier: GPL-2.0-or-later
/* scale-igp: an ospfd whose area is generated. It sends real routes, and runs the module's core. */
#include "mrtd/compat.h"

#include "lib/command.h"

#include "mrtd/modules/igp.h"
#include "mrtd/modules/module.h"
#include "tests/feed/stand_in.h"
#include "tools/bench/scale_igp/database.h"
#include "tools/bench/scale_igp/network.h"

static struct zclient *client;

struct zclient *igp_zclient(void)
{
	return client;
}

/* The rules of a dead mrtd go with the lab's namespace. */
void rules_keep_capability(void)
{
}

void rules_remove(void)
{
}

/* With no first hops, it withdraws the route. */
static void send_route(uint32_t address, uint8_t length, uint8_t first_hops)
{
	static struct zapi_route route = {
		.type = ZEBRA_ROUTE_OSPF,
		.safi = SAFI_UNICAST,
		.message = ZAPI_MESSAGE_NEXTHOP,
		.prefix.family = AF_INET,
	};

	route.prefix.u.prefix4.s_addr = htonl(address);
	route.prefix.prefixlen = length;
	route.nexthop_num = 0;
	for (int direction = 0; direction < DIRECTION_COUNT; direction++) {
		const struct next_hop *hop = &network.next_hops[direction];
		struct zapi_nexthop *to = &route.nexthops[route.nexthop_num];

		if (!(first_hops & 1 << direction))
			continue;
		to->type = NEXTHOP_TYPE_IPV4_IFINDEX;
		to->ifindex = hop->ifindex;
		memcpy(&to->gate.ipv4, hop->gateway.bytes, sizeof(to->gate.ipv4));
		route.nexthop_num++;
	}
	zclient_route_send(first_hops ? ZEBRA_ROUTE_ADD : ZEBRA_ROUTE_DELETE, client, &route);
}

/* Returns how many routes have moved. */
static uint32_t reroute(void)
{
	uint8_t *before = XMALLOC(MTYPE_TMP, network.router_count);
	uint32_t moved = 0;

	for (uint32_t router = 0; router < network.router_count; router++)
		before[router] = network.routers[router].first_hops;
	network_run_spf();
	for (uint32_t router = 0; router < network.router_count; router++) {
		uint8_t first_hops = network.routers[router].first_hops;

		if (first_hops == before[router])
			continue;
		send_route(id_of_router(router), IPV4_MAX_BITLEN, first_hops);
		moved++;
	}
	for (uint32_t external = 0; external < network.external_count; external++) {
		uint32_t owner = owner_of_external(external);

		if (network.routers[owner].first_hops == before[owner])
			continue;
		send_route(prefix_of_external(external), EXTERNAL_LENGTH,
			   network.routers[owner].first_hops);
		moved++;
	}
	XFREE(MTYPE_TMP, before);
	module_wake();
	return moved;
}

static uint32_t number_in(const struct cmd_token *token)
{
	return strtoul(token->arg, NULL, 10);
}

DEFUN(set_next_hop, set_next_hop_cmd, "next-hop (0-3) (1-2147483647) A.B.C.D",
      "Where a neighbor of this router is\nDirection\nInterface index\nGateway\n")
{
	struct next_hop *hop = &network.next_hops[number_in(argv[1])];

	hop->ifindex = number_in(argv[2]);
	return net_address_parse(argv[3]->arg, &hop->gateway) ? CMD_SUCCESS : CMD_WARNING;
}

DEFUN(set_routers, set_routers_cmd, "routers (9-1000000)", "Generate the area, once\nIts size\n")
{
	if (network.routers)
		return CMD_WARNING;
	network_generate(number_in(argv[1]));
	reroute();
	return CMD_SUCCESS;
}

DEFUN(set_externals, set_externals_cmd, "externals (0-6000000)",
      "Announce or withdraw external routes\nHow many there are to be\n")
{
	uint32_t before = network.external_count, after = number_in(argv[1]);

	if (!network.routers)
		return CMD_WARNING;
	network.external_count = after;
	for (uint32_t external = MIN(before, after); external < MAX(before, after); external++) {
		const struct generated_router *owner =
			&network.routers[owner_of_external(external)];

		database_hint(LSA_EXTERNAL, external);
		send_route(prefix_of_external(external), EXTERNAL_LENGTH,
			   external < after ? owner->first_hops : 0);
	}
	return CMD_SUCCESS;
}

DEFUN(set_cost, set_cost_cmd, "cost (0-999999) (0-3) (1-65534)",
      "Change a link's cost, and print how many routes move\nRouter\nDirection\nCost\n")
{
	uint32_t router = number_in(argv[1]);

	if (router >= network.router_count)
		return CMD_WARNING;
	network.routers[router].cost[number_in(argv[2])] = number_in(argv[3]);
	network.routers[router].sequence++;
	database_hint(LSA_ROUTER, router);
	vty_out(vty, "%u\n", reroute());
	return CMD_SUCCESS;
}

static void set_end(uint32_t router, int direction, bool down)
{
	network.routers[router].down[direction] = down;
	network.routers[router].sequence++;
	database_hint(LSA_ROUTER, router);
}

DEFUN(set_link, set_link_cmd, "link (0-3) <up|down>",
      "One of this router's links\nDirection\nRestore it\nLose it\n")
{
	int direction = number_in(argv[1]);
	bool down = strmatch(argv[2]->text, "down");

	if (!network.routers)
		return CMD_WARNING;
	set_end(SELF, direction, down);
	set_end(network_neighbour(SELF, direction), direction ^ 1, down);
	reroute();
	return CMD_SUCCESS;
}

static void start(struct event_loop *loop, struct zclient *zclient)
{
	client = zclient;
	install_element(ENABLE_NODE, &set_next_hop_cmd);
	install_element(ENABLE_NODE, &set_routers_cmd);
	install_element(ENABLE_NODE, &set_externals_cmd);
	install_element(ENABLE_NODE, &set_cost_cmd);
	install_element(ENABLE_NODE, &set_link_cmd);
	module_start(loop);
}

int main(int argc, char **argv)
{
	static const struct stand_in igp = {
		.help = "Plays an ospfd with a generated database.",
		.route_type = ZEBRA_ROUTE_OSPF,
		.start = start,
	};

	stand_in_run(argc, argv, &igp);
	return EXIT_SUCCESS;
}
