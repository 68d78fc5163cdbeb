// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/group.h"
#include "mrtd/core/rib.h"
#include "mrtd/core/work.h"

void rib_init(struct rib *rib)
{
	trie_init(&rib->routes);
	trie_init(&rib->watched);
	TAILQ_INIT(&rib->stale);
	TAILQ_INIT(&rib->planned);
	TAILQ_INIT(&rib->changed);
	rib->epoch = 1;
}

bool route_is_selected(const struct route *route)
{
	return route->group->key.selected && !route->group->key.selected->orphaned;
}

bool route_has_more_specifics(const struct route *route)
{
	return route->node->child[0] || route->node->child[1];
}

bool route_has_repair_entry(const struct route *route)
{
	for (size_t i = 0; route->written && i < route->written->count; i++)
		if (route->written->entries[i].covers)
			return true;
	return false;
}

const struct repair_entry *entry_set_find(const struct entry_set *set, const struct repair *repair)
{
	for (size_t i = 0; set && i < set->count; i++)
		if (set->entries[i].repair == repair)
			return &set->entries[i];
	return NULL;
}

static void count_selected(struct rib *rib, const struct selected_route *selected, int change)
{
	if (selected && selected->source < IGP_COUNT)
		rib->igp_route_count[selected->source] += change;
}

void rib_set(struct core *core, struct trie_node *node, const struct selected_route *selected,
	     const struct claim_set *claims)
{
	struct route *route = node->value;

	if (!route) {
		route = node->value = core_allocate(MEMORY_ROUTE, sizeof(*route));
		route->node = node;
		core->rib.route_count++;
	} else if (route->group->key.selected == selected && route->group->key.claims == claims) {
		intern_release(selected);
		intern_release(claims);
		return;
	} else {
		count_selected(&core->rib, route->group->key.selected, -1);
	}
	count_selected(&core->rib, selected, 1);
	group_join(core, route, selected, claims);
	groups_invalidate_watchers(core, &node->prefix);
	work_queue_route(core, route);
	/* Our adverts tell where the default route leads. */
	if (!node->prefix.length)
		work_review_areas(core);
}

void route_free(struct core *core, struct route *route)
{
	work_pass_route(core, route);
	count_selected(&core->rib, route->group->key.selected, -1);
	group_leave(core, route);
	trie_remove(route->node);
	core->rib.route_count--;
	core_deallocate(MEMORY_ROUTE, route);
}

void rib_tidy(struct core *core, struct route *route)
{
	const struct group_key *key = &route->group->key;

	if (key->selected && key->selected->orphaned && !route_has_repair_entry(route))
		rib_set(core, route->node, NULL, intern_retain(key->claims));
	else if (!key->selected && !key->claims && !route->written && !route->backup &&
		 !route->entries_queued && !route->backup_queued)
		route_free(core, route);
}
