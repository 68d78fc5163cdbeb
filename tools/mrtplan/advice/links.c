// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtplan links: the few new links that remove the most unprotectable scenarios. */
#include <inttypes.h>
#include <math.h>

#include "tools/mrtplan/advice/advice.h"
#include "tools/mrtplan/advice/new_link.h"
#include "tools/mrtplan/advice/variant.h"
#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/command.h"
#include "tools/mrtplan/json_output.h"
#include "tools/mrtplan/prose.h"

static gboolean as_json;
static gint most_links = 5;
static double most_km = INFINITY;

static const GOptionEntry options[] = {
	{ "count", 0, 0, G_OPTION_ARG_INT, &most_links, "Propose up to N links (default: 5)", "N" },
	{ "within", 0, 0, G_OPTION_ARG_DOUBLE, &most_km,
	  "Join only routers that are at most this far apart", "KM" },
	{ "json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Write JSON", NULL },
	G_OPTION_ENTRY_NULL,
};

struct proposal {
	struct new_link link;
	uint64_t removed, left; /* unprotectable scenarios, once the links before it are there */
};

struct plan {
	const struct network *network;
	uint64_t scenarios, unprotectable;
	struct proposal *proposals;
	uint32_t count;
	uint64_t left; /* after all of them */
};

static bool propose(struct plan *plan, struct network *variant, const struct atlas *atlas,
		    GError **error)
{
	while (plan->left && plan->count < (uint32_t)most_links) {
		struct new_link link = new_link_find(variant, atlas, most_km);
		struct score score;
		uint64_t left;

		if (!link.gain)
			break;
		network_add_link(variant, link.ends[0], link.ends[1], link.metric, link.metric);
		if (!score_count(variant, &score, error))
			return false;
		left = score.scenarios - score.protectable;
		/* The search misjudges what depends on overloaded routers. */
		if (left >= plan->left)
			break;
		plan->proposals = g_renew(struct proposal, plan->proposals, plan->count + 1);
		plan->proposals[plan->count++] = (struct proposal){ link, plan->left - left, left };
		plan->left = left;
	}
	return true;
}

static bool make_plan(struct plan *plan, GError **error)
{
	struct network *variant;
	struct atlas *atlas;
	struct score score;
	bool done;

	if (!score_count(plan->network, &score, error) ||
	    !(atlas = atlas_new(plan->network, error)))
		return false;
	plan->scenarios = score.scenarios;
	plan->unprotectable = plan->left = score.scenarios - score.protectable;
	variant = variant_new(plan->network);
	done = propose(plan, variant, atlas, error);
	variant_free(variant);
	atlas_free(atlas);
	return done;
}

static struct sheet *list_proposals(const struct plan *plan)
{
	struct sheet *sheet = sheet_new("llrrrr", "From|To|Metric|km|Removes|Leaves");

	for (const struct proposal *each = plan->proposals; each < plan->proposals + plan->count;
	     each++) {
		sheet_add(sheet, "%s", network_name(plan->network, each->link.ends[0]));
		sheet_add(sheet, "%s", network_name(plan->network, each->link.ends[1]));
		sheet_add(sheet, "%u", each->link.metric);
		sheet_add_real(sheet, each->link.km, 0);
		sheet_add(sheet, "%" PRIu64, each->removed);
		sheet_add(sheet, "%" PRIu64, each->left);
	}
	return sheet;
}

static void print_text(const struct plan *plan)
{
	advice_print_title("New links", plan->network);
	if (!plan->unprotectable) {
		page_say(&text_page, "Every scenario is protectable: no new link is needed.");
		return;
	}
	page_say(&text_page,
		 "%" PRIu64 " of %" PRIu64
		 " scenarios are unprotectable, as the failure splits the network. %s",
		 plan->unprotectable, plan->scenarios,
		 plan->count ? "Each link below is the best after those above it."
			     : "No link that is allowed removes any.");
	if (!plan->count)
		return;
	page_show(&text_page, list_proposals(plan));
	page_say(
		&text_page,
		"Each metric is one above today's path, so the link carries traffic only after a failure. To try another: mrtplan whatif --add FROM,TO,METRIC");
}

static void print_json(const struct plan *plan)
{
	struct json_object *document = json_new_document(), *list;

	json_add_count(document, "scenarios", plan->scenarios);
	json_add_count(document, "unprotectable", plan->unprotectable);
	list = json_add_array(document, "links");
	for (const struct proposal *each = plan->proposals; each < plan->proposals + plan->count;
	     each++) {
		struct json_object *object = json_add_object(list, NULL);

		json_add_text(object, "from", network_name(plan->network, each->link.ends[0]));
		json_add_text(object, "to", network_name(plan->network, each->link.ends[1]));
		json_add_count(object, "metric", each->link.metric);
		json_add_real(object, "km", each->link.km);
		json_add_count(object, "removes", each->removed);
		json_add_count(object, "unprotectable", each->left);
	}
	json_print(document);
}

static bool has_geography(const struct network *network)
{
	for (uint32_t index = 0; index < network->nodes->len; index++)
		if (network_node(network, index)->has_position)
			return network_is_geographic(network);
	return false;
}

static bool links(struct network *network, G_GNUC_UNUSED char **operands, GError **error)
{
	struct plan plan = { .network = network };
	bool done;

	if (most_links < 1 || !(most_km >= 0))
		return fail_usage(error, "--count takes 1 or more, and --within 0 or more");
	if (!has_geography(network)) {
		if (!isinf(most_km))
			return fail_at(error, network->path, 0,
				       "--within needs the routers' longitudes and latitudes");
		for (uint32_t index = 0; index < network->nodes->len; index++)
			network_node(network, index)->has_position = false;
	}
	done = make_plan(&plan, error);
	if (done)
		(as_json ? print_json : print_text)(&plan);
	g_free(plan.proposals);
	return done;
}

const struct command links_command = {
	.name = "links",
	.summary = "Propose the few new links that remove the most unprotectable scenarios",
	.options = options,
	.shared_options = { parallel_options },
	.run = links,
};
