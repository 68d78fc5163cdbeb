// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/show/warnings.h"

#include "mrtd/clock.h"
#include "mrtd/core/advertise.h"
#include "mrtd/core/handover.h"
#include "mrtd/core/repair.h"
#include "mrtd/core/swap.h"
#include "mrtd/feed/feed.h"
#include "mrtd/frr/zebra.h"
#include "mrtd/show/probes.h"

#define WARNING_SIZE 768
#define MAX_NAMED_INTERFACES 6
/* Routers swap at nearly the same time, but their adverts take a while to say so. */
#define DISAGREEMENT_GRACE_MS 10000

struct reporter {
	warning_fn *report;
	void *context;
	char subject[2 * IDENTITY_TEXT_SIZE]; /* what each message begins with */
};

static void __attribute__((format(printf, 4, 5)))
warn(const struct reporter *to, const char *code, const char *cure, const char *format, ...)
{
	char message[WARNING_SIZE];
	size_t length = strlcpy(message, to->subject, sizeof(message));
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message + length, sizeof(message) - length, format, arguments);
	va_end(arguments);
	to->report(to->context, &(struct warning){ code, message, cure });
}

static const struct {
	enum feed_problem problem;
	const char *code, *message, *cure;
} feed_problems[] = {
	{ FEED_NO_INSTANCE, "noIgpInstance", "no router is configured, or it has no ID.",
	  "Configure the IGP's router in the default VRF." },
	{ FEED_OPAQUE_OFF, "opaqueOff", "opaque LSAs are off, so MRT cannot be advertised.",
	  "Configure \"capability opaque\" under \"router ospf\"." },
	{ FEED_INSTANCE_IN_VRF, "igpInVrf", "an instance in a VRF is not protected.",
	  "mrtd protects the default VRF only." },
	{ FEED_EXTRA_INSTANCE, "extraIgpInstance", "only its first instance is protected.",
	  "Load the module into one instance of each IGP." },
	{ FEED_OTHER_FRR_VERSION, "otherFrrVersion",
	  "its module was built for another version of FRR, and stays idle.",
	  "Install the mrtd that was built for this FRR, and restart the IGP." },
	{ FEED_OTHER_FEED_VERSION, "otherModuleVersion",
	  "its module is from another release of mrtd.", "Restart the IGP, then mrtd." },
	{ FEED_CANNOT_ADVERTISE, "cannotAdvertise", "the MRT advert could not be originated.",
	  "The IGP's log has the cause." },
	{ FEED_TOO_LARGE, "databaseTooLarge", "its database is too large to copy.",
	  "Summarise or filter routes; forwarding is left to the IGP until then." },
	{ FEED_IGP_HUNG, "igpHung", "it does not answer, so the trees are not kept up.",
	  "Restart it." },
};

/* Returns whether the IGP's module is there, or has been missed. */
static bool check_feed(struct reporter *to, enum igp igp)
{
	const struct feed_status *feed = feed_status(igp);
	bool heard = feed->state != FEED_ABSENT || feed->problems;

	snprintf(to->subject, sizeof(to->subject), "%s: ", igp_daemon_name(igp));
	for (size_t i = 0; i < array_size(feed_problems); i++)
		if (feed->problems & feed_problems[i].problem)
			warn(to, feed_problems[i].code, feed_problems[i].cure, "%s",
			     feed_problems[i].message);
	if (!heard && router_core()->rib.igp_route_count[igp])
		warn(to, "moduleMissing",
		     "Add \"-M mrt\" to its options in /etc/frr/daemons, and restart it.",
		     "it has routes, but its mrt module is not loaded.");
	return heard || router_core()->rib.igp_route_count[igp];
}

static void check_obstacle(const struct reporter *to, const struct area *area)
{
	switch (area->obstacle) {
	case OBSTACLE_NONE:
		break;
	case OBSTACLE_TOO_LARGE:
		warn(to, "areaTooLarge", "Raise \"mrt limit routers\" or \"mrt limit links\".",
		     "more than %u routers or %u links; forwarding is left to the IGP.",
		     router_core()->settings.max_routers, router_core()->settings.max_links);
		break;
	case OBSTACLE_TOO_MANY_AREAS:
		warn(to, "tooManyAreas", "Spread the areas over more border routers.",
		     "only the first %u areas are protected.", MAX_AREAS);
		break;
	case OBSTACLE_VIRTUAL_LINKS:
		warn(to, "virtualLinks", "Join the backbone with real links.",
		     "an area with virtual links is not protected.");
		break;
	}
}

static const char *router_name(const struct topology *topology, uint32_t node,
			       char text[IDENTITY_TEXT_SIZE])
{
	if (topology->nodes[node].name)
		return topology->nodes[node].name;
	return node_key_format(topology->area.igp, &topology->nodes[node].key, text);
}

/* One warning for each way of not being a member, which names the first such router. */
static void check_members(const struct reporter *to, const struct snapshot *snapshot)
{
	static const char *const cures[MEMBERSHIP_COUNT] = {
		[MEMBERSHIP_OTHER_PORT] = "Give all routers the same \"mrt udp-port\".",
		[MEMBERSHIP_OTHER_BLOCKS] = "Give all routers the same \"mrt blocks\".",
		[MEMBERSHIP_ADDRESS_OUTSIDE_BLOCK] = "Correct that router's \"mrt addresses\".",
		[MEMBERSHIP_ADDRESS_CLASH] = "Change or remove that router's \"mrt addresses\".",
	};
	bool warned[MEMBERSHIP_COUNT] = { false };
	char text[IDENTITY_TEXT_SIZE];

	for (uint32_t node = 0; node < snapshot->topology->node_count; node++) {
		enum membership membership = snapshot->membership[node];

		if (!cures[membership] || warned[membership])
			continue;
		warned[membership] = true;
		warn(to, membership_name(membership), cures[membership],
		     "%s %s, and is left out of the island.",
		     router_name(snapshot->topology, node, text), membership_describe(membership));
	}
}

static void check_topology(const struct reporter *to, const struct snapshot *snapshot)
{
	const struct topology *topology = snapshot->topology;
	const struct topology_node *self = &topology->nodes[snapshot->self];

	if (topology->has_multi_topology)
		warn(to, "multiTopology",
		     "Carry IPv6 in the standard topology to have it protected.",
		     "prefixes outside the standard topology are not protected.");
	if (topology->malformed_adverts)
		warn(to, "malformedAdvert", "Check that all routers run a release of mrtd.",
		     "a malformed MRT advert is ignored.");
	if (self->drained || self->no_transit)
		warn(to, "drained", "Protection returns when max-metric or overload is cleared.",
		     "this router is drained, and so in no island.");
	check_members(to, snapshot);
}

static void check_island(const struct reporter *to, const struct area *area)
{
	const struct topology *topology = area->trees->snapshot->topology;
	char text[IDENTITY_TEXT_SIZE];
	uint32_t node = 0;

	if (mrt_island_size(area->trees->workspace) == 1 && !area->outdated_since)
		warn(to, "noPeers", "Enable MRT on the neighbors.",
		     "no neighbor takes part in MRT, so this router is alone in its island.");

	if (!area->disagreed_at ||
	    clock_ms() < area->disagreed_at + area->wait_ms + DISAGREEMENT_GRACE_MS)
		return;
	while (node < topology->node_count &&
	       (node == area->trees->snapshot->self || !area_node_disagrees(area, node)))
		node++;
	if (node < topology->node_count)
		warn(to, "topologyMismatch",
		     "Compare \"show mrt topology json\" on both routers, and see \"show mrt island\".",
		     "%s has computed its trees on another topology.",
		     router_name(topology, node, text));
}

static void check_neighbours(const struct reporter *to, struct area *area)
{
	struct neighbour *neighbour;

	FOR_EACH_NEIGHBOUR (area, neighbour) {
		const struct igp_adjacency *adjacency = &neighbour->adjacency;
		const char *interface = zebra_interface_name(adjacency->ifindex);

		if (!neighbour->repair || (adjacency->on_lan && !neighbour->segment_repair))
			warn(to, "noRepairTable", "Spread the adjacencies over more routers.",
			     "all %u repair tables are taken, and %s lacks one.", MAX_REPAIRS,
			     interface);
	}
}

static void check_repairs(const struct reporter *to, struct area *area)
{
	struct repair *repair;

	FOR_EACH_REPAIR (area, repair)
		if (handover_is_stuck(repair) && !repair_has_failed(repair))
			warn(to, "routesLost",
			     "Set the interface down until SPF has run. Kernel next-hop objects are the usual cause.",
			     "%s is back, but the kernel lacks some of zebra's routes, so its repair stays on.",
			     zebra_interface_name(repair->key.ifindex));
}

static size_t count_neighbours_from(const struct neighbour *first, uint32_t ifindex)
{
	size_t count = 0;

	for (; first; first = TAILQ_NEXT(first, item))
		count += first->working && first->adjacency.ifindex == ifindex;
	return count;
}

/* The database shows separate links, so the trees may count on one to replace another. */
static void check_multipoint(const struct reporter *to, struct area *area)
{
	struct neighbour *neighbour;

	FOR_EACH_NEIGHBOUR (area, neighbour) {
		uint32_t ifindex = neighbour->adjacency.ifindex;

		/* Only an interface's last neighbour but one passes. */
		if (neighbour->working && !neighbour->sole && !neighbour->adjacency.on_lan &&
		    count_neighbours_from(neighbour, ifindex) == 2)
			warn(to, "sharedInterface",
			     "Use the broadcast network type, if all its routers hear one another.",
			     "%s is point-to-multipoint: each neighbor is protected, but the loss of all at once may not be.",
			     zebra_interface_name(ifindex));
	}
}

static void check_bfd(const struct reporter *to, struct area *area)
{
	char names[WARNING_SIZE] = "";
	uint32_t last = 0, count = 0;
	struct neighbour *neighbour;

	FOR_EACH_NEIGHBOUR (area, neighbour) {
		const struct igp_adjacency *adjacency = &neighbour->adjacency;

		if (!neighbour->working || adjacency->has_bfd || adjacency->ifindex == last)
			continue;
		last = adjacency->ifindex;
		if (++count > MAX_NAMED_INTERFACES)
			continue;
		strlcat(names, count > 1 ? ", " : "", sizeof(names));
		strlcat(names, zebra_interface_name(last), sizeof(names));
	}
	if (count)
		warn(to, "noBfd", "Run bfdd, and enable BFD on both ends of each link.",
		     "a BFD session is missing on %s%s, so a silent failure is noticed late.",
		     names, count > MAX_NAMED_INTERFACES ? " and others" : "");
}

/* One warning for each way of failing, which names the first such path. */
static void check_paths(const struct reporter *to, const struct area *area)
{
	static const struct {
		const char *code, *fault, *cure;
	} verdicts[] = {
		[VERDICT_NO_ADDRESS] = { "noProbeAddress", "have no address to come back to",
					 "Give this router an address of that family, and have the IGP advertise it." },
		[VERDICT_FULL_SIZE_LOST] = { "largeProbesLost", "come back only if they are small",
					     "Raise the MTU of the links on that path to 1600, or let fragments through." },
		[VERDICT_LOST] = { "probesLost", "do not come back",
				   "Let the color blocks, mrt0 and mrtd's two UDP ports through each firewall, this router's too." },
	};
	size_t counts[array_size(verdicts)] = { 0 };
	const struct path *first[array_size(verdicts)];
	char name[PATH_TEXT_SIZE], where[PATH_TEXT_SIZE];

	for (const struct path *path = router_core()->probes.paths; path; path = path->hh.next)
		if (path->area == area && path->planned &&
		    (!counts[path->verdict]++ || path_is_traced(path)))
			first[path->verdict] = path;
	for (enum verdict verdict = VERDICT_NO_ADDRESS; area->agreed && verdict <= VERDICT_LOST;
	     verdict++)
		if (counts[verdict])
			warn(to, verdicts[verdict].code, verdicts[verdict].cure,
			     "IPv%d probes of %s%s %s%s.",
			     first[verdict]->key.family == AF_INET ? 4 : 6,
			     path_name(first[verdict], name),
			     counts[verdict] > 1 ? " and of other repairs" : "",
			     verdicts[verdict].fault, path_stop(first[verdict], where));
}

static void check_area(struct reporter *to, struct area *area)
{
	char name[IDENTITY_TEXT_SIZE];

	snprintf(to->subject, sizeof(to->subject), "%s %s%s: ", igp_name(area->key.igp),
		 area->key.igp == IGP_ISIS ? "" : "area ", area_key_format(&area->key, name));
	check_obstacle(to, area);
	if (area->snapshot)
		check_topology(to, area->snapshot);
	if (area->trees)
		check_island(to, area);
	if (area_drops_repairs(area))
		warn(to, "strictRpFilter", "Run \"sysctl net.ipv4.conf.all.rp_filter=2\".",
		     "rp_filter is strict on %s and would drop repairs, so this router is in no island.",
		     router_dataplane()->strict_interface());
	check_paths(to, area);
	check_neighbours(to, area);
	check_repairs(to, area);
	check_multipoint(to, area);
	check_bfd(to, area);
}

static void check_stages(struct reporter *to)
{
	const struct net_address *clash = &router_core()->colours.clash;
	char text[IDENTITY_TEXT_SIZE];
	bool any_igp = false;
	struct area *area;

	for (int igp = 0; igp < IGP_COUNT; igp++)
		any_igp |= check_feed(to, igp);
	FOR_EACH_AREA (router_core(), area)
		check_area(to, area);

	to->subject[0] = '\0';
	if (!any_igp)
		warn(to, "moduleMissing",
		     "Add \"-M mrt\" to the options of ospfd, ospf6d or isisd in /etc/frr/daemons, and restart it.",
		     "No IGP has the mrt module loaded.");
	if (router_core()->barred_until > clock_ms())
		warn(to, "routesNotInstalled",
		     "Let zebra install routes of type sharp: see its route maps and its log. mrtd tries again by itself.",
		     "Color or repair routes do not stay in the kernel, so this router is in no island.");
	if (clash->family != AF_UNSPEC)
		warn(to, "addressClashAcrossAreas", "Give one of them other \"mrt addresses\".",
		     "Routers in two areas both use the color address %s.",
		     net_address_format(clash, text));
	router_dataplane()->report_warnings(to->report, to->context);
}

void warnings_report(warning_fn *report, void *context)
{
	struct reporter to = { .report = report, .context = context };

	switch (router_core()->state) {
	case ROUTER_DISABLED:
		break;
	case ROUTER_WITHOUT_ZEBRA:
		warn(&to, "zebraDown", "Start zebra; mrtd connects by itself.",
		     "zebra is not running.");
		break;
	case ROUTER_TOO_MANY_ROUTES:
		warn(&to, "tooManyRoutes", "Raise \"mrt limit routes\".",
		     "There are more than %u routes; forwarding is left to the IGP.",
		     router_core()->settings.max_routes);
		break;
	case ROUTER_RUNNING:
		check_stages(&to);
		break;
	}
}
