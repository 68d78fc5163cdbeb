// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/group.h"
#include "mrtd/core/work.h"

struct watched_address {
	struct trie_node *node;
	LIST_HEAD(, watch) watches;
};

struct watch {
	SLIST_ENTRY(watch) group_link;
	LIST_ENTRY(watch) address_link;
	struct route_group *group;
	struct watched_address *address;
};

void group_watch(struct core *core, struct route_group *group, const struct net_address *address)
{
	const struct net_prefix prefix = host_prefix(address);
	struct trie_node *node;
	struct watch *watch;

	if (!group)
		return;
	node = trie_get(&core->rib.watched, &prefix);
	SLIST_FOREACH (watch, &group->watches, group_link)
		if (watch->address == node->value)
			return;

	if (!node->value)
		node->value = core_allocate(MEMORY_GROUP, sizeof(struct watched_address));
	watch = core_allocate(MEMORY_GROUP, sizeof(*watch));
	watch->group = group;
	watch->address = node->value;
	watch->address->node = node;
	LIST_INSERT_HEAD(&watch->address->watches, watch, address_link);
	SLIST_INSERT_HEAD(&group->watches, watch, group_link);
}

static void stop_watching(struct route_group *group)
{
	struct watch *watch;

	while ((watch = SLIST_FIRST(&group->watches))) {
		SLIST_REMOVE_HEAD(&group->watches, group_link);
		LIST_REMOVE(watch, address_link);
		if (LIST_EMPTY(&watch->address->watches)) {
			trie_remove(watch->address->node);
			core_deallocate(MEMORY_GROUP, watch->address);
		}
		core_deallocate(MEMORY_GROUP, watch);
	}
}

bool group_is_stale(const struct core *core, const struct route_group *group)
{
	return group->planned_in != core->rib.epoch;
}

const struct route_plan *group_plan(const struct core *core, const struct route_group *group)
{
	static const struct route_plan pending = { .reason = REASON_PLAN_PENDING };

	return group_is_stale(core, group) ? &pending : &group->plan;
}

static void unlink_group(struct core *core, struct route_group *group)
{
	if (group_is_stale(core, group))
		TAILQ_REMOVE(&core->rib.stale, group, link);
	else
		TAILQ_REMOVE(&core->rib.planned, group, link);
}

static void add_stale(struct core *core, struct route_group *group)
{
	group->planned_in = 0;
	TAILQ_INSERT_TAIL(&core->rib.stale, group, link);
	core->work.due = true;
}

void groups_invalidate(struct core *core)
{
	core->rib.epoch++;
	TAILQ_CONCAT(&core->rib.stale, &core->rib.planned, link);
	core->work.due = true;
}

void groups_invalidate_watchers(struct core *core, const struct net_prefix *changed)
{
	const struct trie_node *top = trie_within(&core->rib.watched, changed);
	const struct watch *watch;

	for (const struct watched_address *address = trie_first(top); address;
	     address = trie_next(address->node, top)) {
		LIST_FOREACH (watch, &address->watches, address_link) {
			if (group_is_stale(core, watch->group))
				continue;
			unlink_group(core, watch->group);
			add_stale(core, watch->group);
		}
	}
}

struct route_plan group_begin_plan(struct core *core, struct route_group *group)
{
	struct route_plan old = group->plan;

	unlink_group(core, group);
	TAILQ_INSERT_TAIL(&core->rib.planned, group, link);
	group->planned_in = core->rib.epoch;
	stop_watching(group);
	group->plan = (struct route_plan){ 0 };
	return old;
}

void route_plan_clear(struct route_plan *plan)
{
	for (size_t i = 0; i < plan->count; i++) {
		intern_release(plan->repairs[i].entry.action);
		intern_release(plan->repairs[i].first_hops);
		intern_release(plan->repairs[i].survivors);
	}
	intern_release(plan->backup);
	core_deallocate(MEMORY_PLAN, plan->repairs);
}

void group_queue_routes(struct core *core, struct route_group *group)
{
	if (!group->unqueued)
		TAILQ_INSERT_TAIL(&core->rib.changed, group, changed_link);
	group->unqueued = TAILQ_FIRST(&group->routes);
}

static void pass_route(struct core *core, struct route_group *group)
{
	group->unqueued = TAILQ_NEXT(group->unqueued, group_link);
	if (!group->unqueued)
		TAILQ_REMOVE(&core->rib.changed, group, changed_link);
}

bool groups_queue_next(struct core *core)
{
	struct route_group *group;
	int visits = 0;

	for (; visits < VISITS_PER_STEP && (group = TAILQ_FIRST(&core->rib.changed)); visits++) {
		work_queue_route(core, group->unqueued);
		pass_route(core, group);
	}
	return visits;
}

void group_join(struct core *core, struct route *route, const struct selected_route *selected,
		const struct claim_set *claims)
{
	const struct group_key key = { selected, claims, route->node->prefix.address.family };
	struct route_group *group;

	if (route->group)
		group_leave(core, route);
	/* NOLINTNEXTLINE(clang-analyzer-core.*): it takes the bytes of a pointer for garbage. */
	HASH_FIND(hh, core->rib.groups, &key, sizeof(key), group);
	if (group) {
		intern_release(selected);
		intern_release(claims);
	} else {
		group = core_allocate(MEMORY_GROUP, sizeof(*group));
		group->key = key;
		TAILQ_INIT(&group->routes);
		HASH_ADD(hh, core->rib.groups, key, sizeof(key), group);
		add_stale(core, group);
	}
	TAILQ_INSERT_TAIL(&group->routes, route, group_link);
	group->route_count++;
	group->queued_count += route->entries_queued;
	route->group = group;
}

void group_leave(struct core *core, struct route *route)
{
	struct route_group *group = route->group;

	if (group->unqueued == route)
		pass_route(core, group);
	TAILQ_REMOVE(&group->routes, route, group_link);
	route->group = NULL;
	group->queued_count -= route->entries_queued;
	if (--group->route_count)
		return;

	HASH_DEL(core->rib.groups, group);
	unlink_group(core, group);
	stop_watching(group);
	route_plan_clear(&group->plan);
	intern_release(group->key.selected);
	intern_release(group->key.claims);
	core_deallocate(MEMORY_GROUP, group);
}
