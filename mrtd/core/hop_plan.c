// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/delivery.h"
#include "mrtd/core/group.h"
#include "mrtd/core/hop_plan.h"
#include "mrtd/core/local.h"
#include "mrtd/core/neighbour.h"
#include "mrtd/core/origin.h"
#include "mrtd/core/probe.h"
#include "mrtd/topology/array.h"

static bool is_primary(const struct neighbour *neighbour, const struct selected_route *selected)
{
	for (size_t i = 0; i < selected->hop_count; i++)
		if (neighbour_is_next_hop(neighbour, &selected->hops[i]))
			return true;
	return false;
}

/* The exits of a request, and the next hop that each stands for. */
struct exits {
	struct exit *exits;
	struct next_hop *hops;
	size_t count;
};

static bool fails_too(const struct neighbour *other, const struct planned_repair *planned)
{
	const struct igp_adjacency *failed = &planned->neighbour->adjacency;

	return other->adjacency.ifindex == failed->ifindex &&
	       (planned->whole_segment ||
		!node_key_compare(&other->adjacency.neighbour, &failed->neighbour));
}

static void fill_exits(struct exits *list, const struct planned_repair *planned, uint32_t family,
		       const struct selected_route *selected)
{
	const struct neighbour *neighbour;

	list->count = 0;
	FOR_EACH_NEIGHBOUR (planned->neighbour->area, neighbour) {
		struct next_hop hop = neighbour_next_hop(neighbour, family);

		if (!neighbour_is_placed(neighbour) || fails_too(neighbour, planned))
			continue;
		list->exits[list->count] = (struct exit){
			.link = neighbour->link,
			.router = neighbour->router,
			.working = neighbour->working,
			.usable = neighbour->working && hop.gateway.family == family,
			.primary = is_primary(neighbour, selected),
		};
		if (hop.gateway.family != family)
			hop = neighbour_next_hop(neighbour, family == AF_INET ? AF_INET6 : AF_INET);
		list->hops[list->count++] = hop;
	}
}

static int next_hop_compare(const void *left, const void *right)
{
	const struct next_hop *a = left, *b = right;

	if (a->ifindex != b->ifindex)
		return compare_numbers(a->ifindex, b->ifindex);
	return net_address_compare(&a->gateway, &b->gateway);
}

static const struct repair_action *forward_action(struct core *core, const struct exits *list)
{
	struct repair_action *action =
		scratch_new(sizeof(*action) + list->count * sizeof(*list->hops));

	action->kind = ACTION_FORWARD;
	for (size_t i = 0; i < list->count; i++)
		if (list->exits[i].chosen)
			action->hops[action->hop_count++] = list->hops[i];
	qsort(action->hops, action->hop_count, sizeof(*action->hops), next_hop_compare);
	return intern_scratch(&core->values, action, repair_action_size(action));
}

const struct repair_action *hop_plan_survivors(const struct route_plan *plan,
					       const struct planned_repair *planned)
{
	struct repair_action *action;

	if (!planned->entry.action || plan->count == 1)
		return NULL;
	action = scratch_new(sizeof(*action) + plan->count * sizeof(*action->hops));
	action->kind = ACTION_FORWARD;
	action->source = planned->entry.action->source;
	for (const struct planned_repair *other = plan->repairs;
	     other < plan->repairs + plan->count; other++) {
		if (!other->neighbour || !other->neighbour->working ||
		    fails_too(other->neighbour, planned) ||
		    bsearch(&other->primary, action->hops, action->hop_count, sizeof(*action->hops),
			    next_hop_compare))
			continue;
		action->hops[action->hop_count++] = other->primary;
		qsort(action->hops, action->hop_count, sizeof(*action->hops), next_hop_compare);
	}
	if (!action->hop_count) {
		scratch_free(action);
		return NULL;
	}
	return intern_scratch(&planned->neighbour->area->core->values, action,
			      repair_action_size(action));
}

static const struct repair_action *tunnel_action(const struct area *area,
						 const struct choice *choice)
{
	const struct advert *advert = trees_island_advert(area->trees, choice->endpoint);
	struct repair_action action = {
		.kind = ACTION_TUNNEL,
		.area = area->key,
		.endpoint = advert->address[choice->colour],
	};

	return intern(&area->core->values, &action, sizeof(action));
}

/* One failure of one next hop, and the exits that have not been ruled out. */
struct search {
	struct area *area;
	uint32_t family;
	struct exits exits;
	struct choice_request request;
};

/* Returns what is known of the choice's paths, which are probed from now on. */
static enum verdict try_choice(struct search *search, struct planned_repair *planned)
{
	planned->choice = choice_make(search->area->trees, &search->request);
	planned->first_hops = planned->entry.action = NULL;
	if (planned->choice.method == METHOD_NONE)
		return VERDICT_LOST;
	planned->first_hops = forward_action(search->area->core, &search->exits);
	planned->entry.action = planned->choice.method == METHOD_MRT
					? tunnel_action(search->area, &planned->choice)
					: intern_retain(planned->first_hops);
	return probes_rely_on(search->area, planned->entry.action, search->family,
			      RELIANCE_PLANNED);
}

/* Of several alternates, those that fail; for a tunnel, its first hops. Returns whether any. */
static bool rule_out(struct search *search, const struct choice *failed)
{
	struct repair_action *alone = scratch_new(sizeof(*alone) + sizeof(*alone->hops));
	bool any = false;

	*alone = (struct repair_action){ .kind = ACTION_FORWARD, .hop_count = 1 };
	for (size_t i = 0; failed->method != METHOD_NONE && i < search->exits.count; i++) {
		struct exit *exit = &search->exits.exits[i];
		bool *role = failed->method == METHOD_MRT ? &exit->working : &exit->usable;

		alone->hops[0] = search->exits.hops[i];
		if (exit->chosen &&
		    (failed->method == METHOD_MRT ||
		     probes_verdict(search->area, alone, search->family) > VERDICT_UNKNOWN)) {
			any |= *role;
			*role = false;
		}
	}
	scratch_free(alone);
	return any;
}

/* Takes the next best repairs in turn, until one works or has yet to be probed. */
static enum verdict try_others(struct search *search, struct planned_repair *planned,
			       struct planned_repair *other)
{
	enum verdict verdict;

	do {
		verdict = try_choice(search, other);
		if (verdict == VERDICT_WORKS) {
			const struct planned_repair failed = *planned;

			*planned = *other;
			*other = failed;
		}
		intern_release(other->entry.action);
		intern_release(other->first_hops);
	} while (verdict > VERDICT_UNKNOWN && rule_out(search, &other->choice));
	return verdict;
}

/* A repair that fails stays in the plan unless another is seen to work: it may be the probe's
 * fault. */
static void choose(struct planned_repair *planned, const struct route_group *group,
		   const struct route_group *resolver, const struct owner_list *list)
{
	const struct neighbour *neighbour = neighbour_first_on_wire(planned->neighbour);
	const struct mrt_owner far_end = { neighbour->router, MRT_OWNER_DELIVERS, 0 };
	struct area *area = neighbour->area;
	struct search search = {
		area,
		group->key.family,
		{ scratch_new(area->neighbour_count * sizeof(struct exit)),
		  scratch_new(area->neighbour_count * sizeof(struct next_hop)), 0 },
		.request.failure = { neighbour->link, neighbour->router, planned->whole_segment }
	};
	const struct delivery delivery = delivery_judge(planned, resolver, list);
	struct planned_repair other = *planned;

	fill_exits(&search.exits, planned, group->key.family, resolver->key.selected);
	search.request.owners = delivery.owners;
	search.request.owner_count = delivery.count;
	search.request.exits = search.exits.exits;
	search.request.exit_count = search.exits.count;
	search.request.policy = list->approximate ? POLICY_MRT_ONLY : area->core->settings.policy;
	if (!search.request.owner_count) {
		planned->choice.reason = REASON_TREES_PENDING;
	} else if (try_choice(&search, planned) > VERDICT_UNKNOWN &&
		   rule_out(&search, &planned->choice) &&
		   try_others(&search, planned, &other) > VERDICT_UNKNOWN &&
		   !planned->whole_segment) {
		/* Last comes a tunnel to the neighbour itself, which protects against the link
		 * alone. */
		fill_exits(&search.exits, planned, group->key.family, resolver->key.selected);
		search.request.owners = &far_end;
		search.request.owner_count = 1;
		search.request.policy = POLICY_MRT_ONLY;
		try_others(&search, planned, &other);
	}
	if (delivery.may_need_neighbour)
		planned->choice.avoids &= ~(uint32_t)MRT_AVOIDS_ROUTER;
	scratch_free(delivery.owners);
	scratch_free(search.exits.exits);
	scratch_free(search.exits.hops);
}

static enum reason find_obstacle(const struct planned_repair *planned)
{
	const struct area *area = planned->neighbour->area;

	if (area->obstacle == OBSTACLE_VIRTUAL_LINKS)
		return REASON_VIRTUAL_LINKS;
	if (!area->trees)
		return area->flooded && area->outdated_since ? REASON_TREES_PENDING
							     : REASON_NOT_IN_ISLAND;
	if (!neighbour_is_placed(neighbour_first_on_wire(planned->neighbour)) ||
	    !neighbour_is_placed(planned->neighbour))
		return REASON_TREES_PENDING;
	return planned->entry.repair ? REASON_NONE : REASON_NO_RESOURCES;
}

/* The kernel refuses a source address that it does not have. */
static void keep_source(struct core *core, struct repair_entry *entry, struct route_group *group)
{
	const struct net_address *source = &group->key.selected->details.preferred_source;
	const size_t size = repair_action_size(entry->action);
	struct repair_action *action;

	if (source->family == AF_UNSPEC)
		return;
	group_watch(core, group, source);
	if (!local_address_exists(core, source))
		return;
	action = memcpy(scratch_new(size), entry->action, size);
	action->source = *source;
	intern_release(entry->action);
	entry->action = intern_scratch(&core->values, action, size);
}

void hop_plan_fill(struct planned_repair *planned, struct route_group *group,
		   const struct route_group *resolver)
{
	const struct neighbour *neighbour = planned->neighbour;
	const struct area *area = planned->neighbour->area;
	struct repair_entry *entry = &planned->entry;
	struct choice *choice = &planned->choice;
	struct owner_list owners;

	entry->repair = planned->whole_segment ? neighbour->segment_repair : neighbour->repair;
	choice->reason =
		group->key.selected->details.labelled || resolver->key.selected->details.labelled
			? REASON_LABELLED
			: find_obstacle(planned);
	if (choice->reason != REASON_NONE)
		return;

	origin_find_owners(area, resolver->key.claims, group, &owners);
	if (owners.count)
		choose(planned, group, resolver, &owners);
	else if (area->trees->snapshot->topology->has_multi_topology)
		choice->reason = REASON_MULTI_TOPOLOGY;
	else
		choice->reason = REASON_NO_OWNER;
	scratch_free(owners.owners);
	if (choice->method == METHOD_NONE)
		return;

	if (choice->method == METHOD_MRT)
		entry->endpoint = area->trees->snapshot->topology->nodes[choice->endpoint].key.id;
	keep_source(area->core, entry, group);
	entry->avoids = choice->avoids;
	entry->origin = entry_origin(group, entry->repair, choice->avoids);
	entry->covers = true;
}
