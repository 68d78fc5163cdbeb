// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes the verdict: what is protected, what is not, at what cost, and what to do next. */
#include "tools/mrtplan/report/verdict.h"

#include <inttypes.h>

#include "tools/mrtplan/load/output.h"

struct verdict {
	const struct study *study;
	const struct network *network;
	struct outcome all; /* of both kinds of failure */
	uint64_t cut_off;   /* scenarios in which no path is left */
	uint64_t outside;   /* protectable ones at routers in no island */
	uint64_t unsafe;    /* the other protectable ones that mrtd does not repair */
	GPtrArray *paragraphs;
	GString *text; /* of the one being written */
};

static const char *const kind_names[FAILURE_KINDS] = { "router", "link" };

static G_GNUC_PRINTF(2, 3) void say(struct verdict *verdict, const char *format, ...)
{
	va_list arguments;

	if (verdict->text->len)
		g_string_append_c(verdict->text, ' ');
	va_start(arguments, format);
	g_string_append_vprintf(verdict->text, format, arguments);
	va_end(arguments);
}

static void end_paragraph(struct verdict *verdict)
{
	if (verdict->text->len)
		g_ptr_array_add(verdict->paragraphs, g_strdup(verdict->text->str));
	g_string_truncate(verdict->text, 0);
}

static double share_of_all(const struct outcome *outcome, enum scheme scheme)
{
	return honest_percent(
		mean_of(100.0 * (double)outcome->schemes[scheme].repaired, outcome->scenarios));
}

static void count_gaps(struct verdict *verdict)
{
	const struct evaluation *evaluation = verdict->study->evaluation;
	const struct outcome *all = &verdict->all;

	for (int kind = 0; kind < FAILURE_KINDS; kind++) {
		outcome_add(&verdict->all, &evaluation->total[kind]);
		for (uint32_t node = 0; node < verdict->network->nodes->len; node++)
			if (!node_is_member(network_node(verdict->network, node)))
				verdict->outside +=
					outcome_protectable(&evaluation->by_source[node][kind]);
	}
	verdict->cut_off = all->scenarios - outcome_protectable(all);
	verdict->unsafe =
		outcome_protectable(all) - all->schemes[SCHEME_MRTD].repaired - verdict->outside;
}

static void tell_protection(struct verdict *verdict)
{
	const struct study *study = verdict->study;
	const struct outcome *all = &verdict->all;

	say(verdict, "mrtd protects %.1f %% of all failure scenarios (%" PRIu64 " of %" PRIu64 ").",
	    share_of_all(all, SCHEME_MRTD), all->schemes[SCHEME_MRTD].repaired, all->scenarios);
	say(verdict,
	    "A scenario is a router, a destination, and the failure of the next router or link on a shortest path.");
	say(verdict, "With no fast reroute, ECMP covers %.1f %%. LFA would protect %.1f %%.",
	    share_of_all(all, SCHEME_ECMP), share_of_all(all, SCHEME_LFA));
	if (study_has_scheme(study, SCHEME_LFA_RLFA))
		say(verdict, "LFA with remote LFA would protect %.1f %%.",
		    share_of_all(all, SCHEME_LFA_RLFA));
	if (study_has_scheme(study, SCHEME_TI_LFA))
		say(verdict,
		    "TI-LFA would protect %.1f %%, with segment routing and up to %u extra label%s.",
		    share_of_all(all, SCHEME_TI_LFA), all->most_labels, plural(all->most_labels));
	end_paragraph(verdict);
}

static void tell_weak_points(struct verdict *verdict)
{
	const GArray *nodes = verdict->study->weak_nodes, *links = verdict->study->weak_links;
	const struct weak_point *node = nodes->len ? weak_point_at(nodes, 0) : NULL;
	const struct weak_point *link = links->len ? weak_point_at(links, 0) : NULL;
	const struct weak_point *worst =
		!node || (link && link->cut_off > node->cut_off) ? link : node;
	g_autofree char *name = NULL;

	if (!worst)
		return;
	name = outage_describe(
		verdict->network,
		&(struct outage){ worst == node ? node->index : NO_NODE, worst->index });
	say(verdict,
	    "In %" PRIu64
	    " no path is left, and no scheme could help: the network has %u single point%s of failure. The worst is %s, whose loss cuts off %u router%s.",
	    verdict->cut_off, nodes->len + links->len, plural(nodes->len + links->len), name,
	    worst->cut_off, plural(worst->cut_off));
}

static void tell_gaps(struct verdict *verdict)
{
	uint64_t gaps = verdict->cut_off + verdict->outside + verdict->unsafe;

	if (!gaps)
		return;
	say(verdict, "Not protected: %" PRIu64 " scenario%s.", gaps, plural(gaps));
	tell_weak_points(verdict);
	if (verdict->outside)
		say(verdict,
		    "In %" PRIu64
		    " the router that would repair does not run mrtd, or is drained or overloaded.",
		    verdict->outside);
	if (verdict->unsafe)
		say(verdict,
		    "In %" PRIu64
		    " a path is left, but the routers and links that take part in MRT offer no safe way to it.",
		    verdict->unsafe);
	end_paragraph(verdict);
}

static void tell_detour(struct verdict *verdict)
{
	enum failure_kind kind = study_worst_detour(verdict->study);
	const struct longest_repair *longest =
		&verdict->study->evaluation->total[kind].schemes[SCHEME_MRTD].longest;
	const struct network *network = verdict->network;

	if (!longest->extra_hops) {
		say(verdict, "No repair adds a hop.");
		return;
	}
	say(verdict,
	    "A repair adds %.1f hops on average. The worst detour adds %u, from %s to %s when %s%s fails.",
	    tally_mean_extra_hops(&verdict->all.schemes[SCHEME_MRTD]), longest->extra_hops,
	    network_name(network, longest->source), network_name(network, longest->destination),
	    kind == FAILURE_LINK ? "the link to " : "", network_name(network, longest->far_end));
}

static void tell_delay(struct verdict *verdict)
{
	const struct delays *delays = verdict->study->delays;

	if (!delays) {
		say(verdict, "The delay is unknown: it needs the links' latency, or coordinates.");
		return;
	}
	if (!delays->repairs) {
		say(verdict, "The delay is unknown: every repair meets a link without a latency.");
		return;
	}
	say(verdict,
	    "The added delay is %.1f ms at the median and %.1f ms at worst, from %s to %s.",
	    delays->median, delays->worst->added,
	    network_name(verdict->network, delays->worst->lost->from),
	    network_name(verdict->network, delays->worst->destination));
	if (delays->left_out)
		say(verdict,
		    "That leaves out %" PRIu64 " of %" PRIu64
		    " repairs, which meet a link without a latency and may be slower.",
		    delays->left_out, delays->left_out + delays->repairs);
}

static void tell_costs(struct verdict *verdict)
{
	const struct peaks *peaks = verdict->study->peaks;
	g_autofree char *load = peaks ? peaks_describe(peaks) : NULL;

	if (verdict->all.schemes[SCHEME_MRTD].repaired) {
		tell_detour(verdict);
		tell_delay(verdict);
	}
	say(verdict, "%s", load ? load : "The load is unknown: it needs --demands or --gravity.");
	end_paragraph(verdict);
}

static bool has_shared_risks(const struct network *network)
{
	for (uint32_t link = 0; link < network->links->len; link++)
		if (*network_link(network, link)->risks)
			return true;
	return false;
}

static void tell_warnings(struct verdict *verdict)
{
	const struct study *study = verdict->study;
	const struct peaks *peaks = study->peaks;

	for (int kind = 0; kind < FAILURE_KINDS; kind++) {
		uint64_t too_long = study->evaluation->total[kind].schemes[SCHEME_MRTD].beyond_ttl;

		if (too_long)
			say(verdict,
			    "Warning: %" PRIu64
			    " of its repairs for a failed %s take over %d hops. The TTL runs out, so these protect nothing, although they count above.",
			    too_long, kind_names[kind], LARGEST_TTL);
	}
	if (peaks && peaks->stages[STAGE_REPAIR].overloads)
		say(verdict,
		    "Warning: an overloaded link drops traffic that counts as protected, and other traffic with it.");
	if (study->census.components > 1)
		say(verdict,
		    "Warning: the network is in %u parts already, and no scenario lies between them.",
		    study->census.components);
	if (has_shared_risks(verdict->network))
		say(verdict,
		    "Warning: mrtd knows nothing of shared risk groups, so a repair may fail with the link that it protects.");
	if (network_id_caveat(verdict->network))
		say(verdict, "%s", network_id_caveat(verdict->network));
	end_paragraph(verdict);
}

static void tell_next_steps(struct verdict *verdict)
{
	const struct study *study = verdict->study;
	const struct outcome *all = &verdict->all;
	const struct peaks *peaks = study->peaks;

	say(verdict, "Next:");
	if (outcome_protectable(all) &&
	    all->schemes[SCHEME_LFA].repaired == outcome_protectable(all))
		say(verdict, "LFA alone would protect all that can be protected here.");
	if (verdict->cut_off)
		say(verdict,
		    "\"mrtplan links\" finds the new links that would close the most gaps.");
	if (verdict->outside || verdict->unsafe)
		say(verdict, "\"mrtplan rollout\" tells which routers should run mrtd next.");
	if (all->schemes[SCHEME_MRTD].longest.extra_hops)
		say(verdict, "\"mrtplan roots\" finds the root that gives the shortest repairs.");
	if (all->schemes[SCHEME_MRTD].beyond_ttl)
		say(verdict, "If the TTL still runs out, make the areas smaller.");
	if (has_shared_risks(verdict->network))
		say(verdict, "\"mrtplan risks\" lists the repairs that share a risk.");
	if (!peaks || !peaks->rated_links)
		say(verdict,
		    "Before you deploy, give \"mrtplan load\" your demands and the links' capacities.");
	else if (peaks->overloads->len || peaks->normal.overloads)
		say(verdict,
		    "Before you deploy, add capacity where it runs out, or try other costs with \"mrtplan whatif\".");
	else if (peaks->rated_links < verdict->network->links->len)
		say(verdict, "Before you deploy, give the capacities of the other links too.");
	else if (peaks->traffic->weights)
		say(verdict, "Before you deploy, try your real traffic with --demands.");
	else
		say(verdict, "The links have room for every repair of this traffic.");
	end_paragraph(verdict);
}

GPtrArray *verdict_new(const struct study *study)
{
	g_autoptr(GString) text = g_string_new(NULL);
	struct verdict verdict = {
		.study = study,
		.network = study->network,
		.paragraphs = g_ptr_array_new_with_free_func(g_free),
		.text = text,
	};

	count_gaps(&verdict);
	if (!verdict.all.scenarios) {
		say(&verdict, "No path joins two routers, so there is nothing to protect.");
		end_paragraph(&verdict);
		return verdict.paragraphs;
	}
	tell_protection(&verdict);
	tell_gaps(&verdict);
	tell_costs(&verdict);
	tell_warnings(&verdict);
	tell_next_steps(&verdict);
	return verdict.paragraphs;
}
