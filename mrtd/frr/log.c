// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/frr/log.h"

#include "mrtd/core/area.h"
#include "mrtd/frr/zebra.h"

struct debug debug_topology, debug_repairs, debug_routes;

static struct log_ref references[] = {
	{
		.code = EC_MRT_OUT_OF_MEMORY,
		.title = "MRT ran out of memory",
		.description =
			"An area's topology or trees could not be computed. The area is not protected until they can be; the IGP's own routes are not affected.",
		.suggestion = "Free some memory. mrtd tries again every second.",
	},
	{
		.code = EC_MRT_WARNING,
		.title = "Something stands in the way of MRT protection",
		.description =
			"A prerequisite is missing, or part of the network cannot be protected.",
		.suggestion = "\"show mrt\" lists each warning that still holds, with its cure.",
	},
	{
		.code = EC_MRT_ROUTE_REFUSED,
		.title = "zebra could not install an MRT route",
		.description =
			"zebra or the kernel refused a Red or Blue route, usually because its interface had just gone down.",
		.suggestion =
			"mrtd sends it again. If the message repeats, look for the cause in zebra's log.",
	},
	{
		.code = EC_MRT_KERNEL_DRIFT,
		.title = "MRT routes in the kernel differed from the plan",
		.description =
			"Routes in mrtd's tables were missing, extra or changed. An interface going down has this effect, as does another program writing there.",
		.suggestion =
			"mrtd has corrected them. If another program uses these tables, give mrtd other table numbers.",
	},
	{ .code = END_FERR },
};

void log_references_init(void)
{
	log_ref_add(references);
}

void log_out_of_memory(const struct area_key *area)
{
	char name[IDENTITY_TEXT_SIZE];

	flog_err(EC_MRT_OUT_OF_MEMORY, "No memory to compute %s %s", igp_name(area->igp),
		 area_key_format(area, name));
}

const char *repair_state_name(enum repair_state state)
{
	static const char *const names[] = {
		[REPAIR_ARMED] = "armed",	[REPAIR_SWITCHING] = "armed",
		[REPAIR_DRILL] = "drill",	[REPAIR_HOLDING] = "holding",
		[REPAIR_DRAINING] = "draining", [REPAIR_RETIRED] = "retired",
	};

	return names[state];
}

const char *repair_event_name(enum repair_event event)
{
	static const char *const names[] = {
		[REPAIR_FAILED] = "failed",
		[REPAIR_SWITCHED] = "switched",
		[REPAIR_DRILL_ORDERED] = "drillOrdered",
		[REPAIR_DRILL_SWITCHED] = "drillSwitched",
		[REPAIR_HOLD_OVER] = "holdOver",
		[REPAIR_CONVERGED] = "converged",
		[REPAIR_RESTORED] = "restored",
		[REPAIR_DRILL_OVER] = "drillOver",
		[REPAIR_DRILL_INTERRUPTED] = "drillInterrupted",
		[REPAIR_SHUTDOWN] = "shutdown",
	};

	return names[event];
}

static void log_swap(const struct area *area)
{
	char name[IDENTITY_TEXT_SIZE];

	DEBUGD(&debug_topology, "Computed %s %s in %u us: island of %u, digest %016" PRIx64,
	       igp_name(area->key.igp), area_key_format(&area->key, name), area->computation_us,
	       area->trees ? mrt_island_size(area->trees->workspace) : 0, area->installed_digest);
}

void log_effect(const struct core *core, const struct core_effect *effect)
{
	const struct igp_adjacency *adjacency = &effect->neighbour.adjacency;
	const struct repair_change *change = &effect->change;
	char text[IDENTITY_TEXT_SIZE];

	switch (effect->type) {
	case EFFECT_START:
	case EFFECT_STOP:
		zlog_notice("MRT %s", effect->type == EFFECT_START ? "starts" : "stops");
		break;
	case EFFECT_ZEBRA_ROUTE:
		if (effect->route.table != TABLE_BACKUP)
			DEBUGD(&debug_routes, "%s %s route to %s",
			       effect->route.hops ? "Sending" : "Withdrawing",
			       colour_name((enum colour)effect->route.table),
			       net_prefix_format(&effect->route.prefix, text));
		break;
	case EFFECT_NEIGHBOUR_CHANGED:
		DEBUGD(&debug_repairs, "Neighbor %s on %s is %s",
		       node_key_format(adjacency->area.igp, &adjacency->neighbour, text),
		       zebra_interface_name(adjacency->ifindex),
		       effect->neighbour.working ? "up" : "down");
		break;
	case EFFECT_REPAIR_CHANGED:
		DEBUGD(&debug_repairs, "Repair table %u on %s, %zu prefixes: %s -> %s (%s)",
		       core->started_with.first_repair_table + change->switched.repair,
		       zebra_interface_name(change->key.ifindex), change->prefixes,
		       repair_state_name(change->from), repair_state_name(change->to),
		       repair_event_name(change->event));
		break;
	case EFFECT_PATH_CHANGED:
		DEBUGD(&debug_repairs, "Probes by %s %s",
		       net_address_format(&effect->path.key.hop.gateway, text),
		       effect->path.works ? "come back" : "have stopped");
		break;
	case EFFECT_WORD_TAKEN:
		DEBUGD(&debug_repairs, "Router %s has caught up",
		       node_key_format(effect->word.area.igp, &effect->word.router, text));
		break;
	case EFFECT_TREES_SWAPPED:
		log_swap(area_find(core, &effect->swap.area));
		break;
	case EFFECT_ZEBRA_REFUSED:
		flog_warn(EC_MRT_ROUTE_REFUSED, "zebra could not install the route to %s",
			  net_prefix_format(&effect->route.prefix, text));
		break;
	case EFFECT_DRIFT_CORRECTED:
		flog_warn(EC_MRT_KERNEL_DRIFT, "Correcting %zu routes in the kernel",
			  effect->count);
		break;
	default:
		break;
	}
}
