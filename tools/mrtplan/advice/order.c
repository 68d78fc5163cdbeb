// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A tunnel needs a whole chain of routers, so the best router to add next says little. This works
 * backwards: from full deployment, it takes away the router that would be missed least.
 */
#include "tools/mrtplan/advice/order.h"

#include "tools/mrtplan/advice/teams.h"

struct player {
	GPtrArray *teams; /* NULL unless the router has yet to get its place */
	uint64_t worth;	  /* the scenarios of those teams that are still whole */
};

static struct player *list_players(const struct network *network, const GPtrArray *teams)
{
	struct player *players = g_new0(struct player, network->nodes->len);

	for (uint32_t index = 0; index < network->nodes->len; index++)
		if (node_awaits_mrt(network_node(network, index)))
			players[index].teams = g_ptr_array_new();
	for (unsigned int at = 0; at < teams->len; at++) {
		struct team *team = teams->pdata[at];

		for (uint32_t each = 0; each < team->size; each++) {
			struct player *player = &players[team->routers[each]];

			player->worth += team->scenarios;
			if (player->teams)
				g_ptr_array_add(player->teams, team);
		}
	}
	return players;
}

static uint32_t least_missed(const struct player *players, uint32_t count)
{
	uint32_t least = NO_NODE;

	for (uint32_t index = 0; index < count; index++)
		if (players[index].teams &&
		    (least == NO_NODE || players[index].worth <= players[least].worth))
			least = index;
	return least;
}

static void withdraw(struct player *players, uint32_t router)
{
	g_autoptr(GPtrArray) teams = g_steal_pointer(&players[router].teams);

	for (unsigned int at = 0; at < teams->len; at++) {
		struct team *team = teams->pdata[at];

		for (uint32_t each = 0; each < team->size; each++)
			players[team->routers[each]].worth -= team->scenarios;
		team->scenarios = 0;
	}
}

GArray *order_find(const struct atlas *atlas)
{
	g_autoptr(GPtrArray) teams = teams_find(atlas);
	g_autofree struct player *players = list_players(atlas->network, teams);
	GArray *order = g_array_new(FALSE, FALSE, sizeof(uint32_t));

	for (uint32_t router;
	     (router = least_missed(players, atlas->arcs.node_count)) != NO_NODE;) {
		withdraw(players, router);
		g_array_prepend_val(order, router);
	}
	return order;
}
