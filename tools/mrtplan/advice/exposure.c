// SPDX-License-Identifier: GPL-2.0-or-later
/* Follows every branch of the repairs for each link of each shared risk group. */
#include "tools/mrtplan/advice/exposure.h"

#include <string.h>

#include "tools/mrtplan/advice/branches.h"
#include "tools/mrtplan/analysis/outage.h"
#include "tools/mrtplan/analysis/parallel.h"

struct inquiry {
	GPtrArray *groups;
	const struct atlas *atlas;
	const struct forwarding *forwarding;
};

/* One thread's work on one group. */
struct examiner {
	struct risk_group *group;
	struct branches branches;
	bool *is_in_group; /* by link */
	bool *is_crossed;  /* by link: by the repairs of the current next hop */
	bool *is_left;	   /* by node: reached from the current router without the group */
};

static GArray *new_indexes(void)
{
	return g_array_new(FALSE, FALSE, sizeof(uint32_t));
}

static void exposure_free(gpointer data)
{
	struct exposure *exposure = data;

	g_array_unref(exposure->destinations);
	g_array_unref(exposure->crossed);
	g_free(exposure);
}

static void group_free(gpointer data)
{
	struct risk_group *group = data;

	g_array_unref(group->links);
	g_ptr_array_unref(group->exposures);
	g_free(group);
}

GPtrArray *risk_groups_list(const struct network *network)
{
	g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
	GPtrArray *groups = g_ptr_array_new_with_free_func(group_free);

	for (uint32_t link = 0; link < network->links->len; link++) {
		for (const char *const *name = network_link(network, link)->risks; *name; name++) {
			struct risk_group *group = g_hash_table_lookup(by_name, *name);

			if (!group) {
				group = g_new0(struct risk_group, 1);
				group->name = *name;
				group->links = new_indexes();
				group->exposures = g_ptr_array_new_with_free_func(exposure_free);
				g_hash_table_insert(by_name, (gpointer)*name, group);
				g_ptr_array_add(groups, group);
			}
			g_array_append_val(group->links, link);
		}
	}
	return groups;
}

static void find_what_is_left(struct examiner *examiner, uint32_t source)
{
	const struct arcs *arcs = &examiner->branches.atlas->arcs;
	g_autofree uint32_t *queue = g_new(uint32_t, arcs->node_count);
	uint32_t queued = 1;

	memset(examiner->is_left, 0, arcs->node_count * sizeof(bool));
	queue[0] = source;
	examiner->is_left[source] = true;
	for (uint32_t done = 0; done < queued; done++) {
		for_each_arc (arc, arcs, queue[done]) {
			if (examiner->is_in_group[arc->link] || examiner->is_left[arc->to])
				continue;
			examiner->is_left[arc->to] = true;
			if (!arcs->overloaded[arc->to])
				queue[queued++] = arc->to;
		}
	}
}

/* Whether the branches just followed cross the group, which is then noted in the exposure. */
static bool note_crossings(struct examiner *examiner, struct exposure *exposure)
{
	const GArray *links = examiner->branches.links;
	bool crosses = false;

	for (unsigned int at = 0; at < links->len; at++) {
		uint32_t link = index_at(links, at);

		if (!examiner->is_in_group[link] || link == exposure->link)
			continue;
		crosses = true;
		if (!examiner->is_crossed[link])
			g_array_append_val(exposure->crossed, link);
		examiner->is_crossed[link] = true;
	}
	return crosses;
}

static void examine_repairs(struct examiner *examiner, struct exposure *exposure)
{
	const struct forwarding *forwarding = examiner->branches.forwarding;
	const struct adjacency *hop = &forwarding->adjacencies->all[exposure->hop];
	bool segment = outage_takes_segment(&(struct outage){ NO_NODE, exposure->link }, &hop->to);

	for (uint32_t to = 0; to < forwarding->node_count; to++) {
		const struct standby *standby = route_standby(
			forwarding_route(forwarding, hop->from, to), forwarding->adjacencies,
			hop->to.link, hop->to.router, segment);

		if (!standby || !standby->repairs[MRT_POLICY_SHORTCUTS_FIRST].exits.count)
			continue;
		examiner->group->repairs++;
		branches_follow(&examiner->branches, &standby->repairs[MRT_POLICY_SHORTCUTS_FIRST],
				to);
		if (note_crossings(examiner, exposure))
			g_array_append_val(exposure->destinations, to);
	}
}

static void examine_hop(struct examiner *examiner, uint32_t hop, uint32_t link)
{
	struct risk_group *group = examiner->group;
	struct exposure *exposure = g_new(struct exposure, 1);

	*exposure = (struct exposure){ hop, link, new_indexes(), new_indexes() };
	examine_repairs(examiner, exposure);
	for (unsigned int at = 0; at < exposure->crossed->len; at++)
		examiner->is_crossed[index_at(exposure->crossed, at)] = false;
	if (!exposure->destinations->len) {
		exposure_free(exposure);
		return;
	}
	find_what_is_left(examiner, examiner->branches.forwarding->adjacencies->all[hop].from);
	for (unsigned int at = 0; at < exposure->destinations->len; at++)
		group->avoidable += examiner->is_left[index_at(exposure->destinations, at)];
	group->exposed += exposure->destinations->len;
	g_ptr_array_add(group->exposures, exposure);
}

static void mark_group(struct examiner *examiner, bool mark)
{
	for (unsigned int at = 0; at < examiner->group->links->len; at++)
		examiner->is_in_group[index_at(examiner->group->links, at)] = mark;
}

static void examine_group(struct examiner *examiner, const struct adjacencies *adjacencies)
{
	mark_group(examiner, true);
	for (uint32_t hop = 0; hop < adjacencies->count; hop++) {
		const struct neighbour *next = &adjacencies->all[hop].to;

		if (examiner->is_in_group[next->link])
			examine_hop(examiner, hop, next->link);
		else if (next->lan != NO_NODE && examiner->is_in_group[next->onward_link])
			examine_hop(examiner, hop, next->onward_link);
	}
	mark_group(examiner, false);
}

static void examine_groups(struct jobs *jobs, void *context)
{
	const struct inquiry *inquiry = context;
	const struct network *network = inquiry->atlas->network;
	g_autofree bool *is_in_group = g_new0(bool, network->links->len);
	g_autofree bool *is_crossed = g_new0(bool, network->links->len);
	g_autofree bool *is_left = g_new(bool, network->nodes->len);
	struct examiner examiner = {
		.is_in_group = is_in_group,
		.is_crossed = is_crossed,
		.is_left = is_left,
	};

	branches_init(&examiner.branches, inquiry->atlas, inquiry->forwarding);
	for (uint32_t job; jobs_take(jobs, &job);) {
		examiner.group = inquiry->groups->pdata[job];
		examine_group(&examiner, inquiry->forwarding->adjacencies);
	}
	branches_clear(&examiner.branches);
}

static gint compare_groups(gconstpointer left, gconstpointer right)
{
	const struct risk_group *first = *(struct risk_group *const *)left;
	const struct risk_group *second = *(struct risk_group *const *)right;

	return (first->exposed < second->exposed) - (first->exposed > second->exposed);
}

void risk_groups_examine(GPtrArray *groups, const struct atlas *atlas,
			 const struct forwarding *forwarding)
{
	parallel_run(groups->len, examine_groups, &(struct inquiry){ groups, atlas, forwarding });
	g_ptr_array_sort(groups, compare_groups);
}
