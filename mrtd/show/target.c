// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/show/target.h"

/* Returns how many routers `text` may mean, and one of them. An ID wins over a host name. */
static size_t find_routers(const struct topology *topology, const char *text, uint32_t *found)
{
	struct node_key key;
	size_t count = 0;

	if (node_key_parse(topology->area.igp, text, &key) && !key.pseudonode) {
		*found = topology_find_node(topology, &key);
		if (*found != TOPOLOGY_NONE)
			return 1;
	}
	for (uint32_t i = 0; i < topology->node_count; i++) {
		const struct topology_node *node = &topology->nodes[i];

		if (!node->key.pseudonode && node->name && strcasecmp(node->name, text) == 0) {
			*found = i;
			count++;
		}
	}
	return count;
}

bool node_is_called(const struct area *area, const struct node_key *node, const char *text)
{
	const struct topology *topology = area->snapshot ? area->snapshot->topology : NULL;
	struct node_key key;
	uint32_t found;

	if (node_key_parse(area->key.igp, text, &key))
		return node_key_compare(&key, node) == 0;
	return topology && find_routers(topology, text, &found) == 1 &&
	       node_key_compare(&topology->nodes[found].key, node) == 0;
}

bool target_find(struct request *request, uint32_t *node)
{
	const char *name = request_argument(request, "router");
	const char *code = "unknownRouter", *fault = "is not a known router";
	struct area *area;

	FOR_EACH_AREA (router_core(), area) {
		const struct snapshot *snapshot =
			area->trees ? area->trees->snapshot : area->snapshot;
		size_t count;

		if (!snapshot || !scope_holds(&request->scope, &area->key))
			continue;
		count = find_routers(snapshot->topology, name, node);
		if (count > 1) {
			request_refuse(request, "ambiguousRouter",
				       "%zu routers are called %s; give the ID of one", count,
				       name);
			return false;
		}
		if (count == 0)
			continue;

		if (*node == snapshot->self) {
			code = "localRouter";
			fault = "is this router";
		} else if (area->trees && trees_island_advert(area->trees, *node)) {
			request->scope = (struct scope){ area->key.igp, true,
							 area->key.igp == IGP_ISIS, area->key.id };
			request->areas = area;
			return true;
		} else {
			code = "notInIsland";
			fault = "does not share an island with this router";
		}
	}
	request_refuse(request, code, "%s %s%s", name, fault, disabled_hint());
	return false;
}
