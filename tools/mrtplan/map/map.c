// SPDX-License-Identifier: GPL-2.0-or-later
/* Describes the network to the page's scripts, and puts the map's HTML together. */
#include "tools/mrtplan/map/map.h"

#include "tools/mrtplan/draw/picture.h"
#include "tools/mrtplan/json_output.h"
#include "tools/mrtplan/load/options.h"
#include "tools/mrtplan/map/changes.h"
#include "tools/mrtplan/map/choices.h"
#include "tools/mrtplan/map/web.h"

#define SHA256_SIZE 32
/* The repairs take a few numbers for each destination of each adjacency. */
#define MOST_REPAIRS 30000000

bool map_has_paths(const struct study *study)
{
	return (uint64_t)study->adjacencies->count * study->network->nodes->len <= MOST_REPAIRS;
}

static void add_nodes(struct json_object *list, const struct network *network,
		      const struct place *places)
{
	for (uint32_t index = 0; index < network->nodes->len; index++) {
		const struct node *node = network_node(network, index);
		struct json_object *object = json_add_object(list, NULL);

		json_add_text(object, "name", node->name);
		json_add_real(object, "x", places[index].x);
		json_add_real(object, "y", places[index].y);
		json_add_flag(object, "lan", node->is_lan);
		json_add_flag(object, "member", node_is_member(node));
		json_add_flag(object, "overloaded", node->overloaded);
	}
}

static void add_link(struct json_object *object, const struct link *link)
{
	struct json_object *ends = json_add_array(object, "ends");
	struct json_object *metrics = json_add_array(object, "metrics");
	struct json_object *capacities = json_add_array(object, "capacities");

	for (int end = 0; end < 2; end++) {
		json_add_count(ends, NULL, link->ends[end]);
		json_add_count(metrics, NULL, link->metrics[end]);
		json_add_real(capacities, NULL, link->capacities[end]);
	}
}

static void mark_weak_points(struct json_object *list, const GArray *points)
{
	for (unsigned int at = 0; at < points->len; at++)
		json_add_flag(json_object_array_get_idx(list, weak_point_at(points, at)->index),
			      "weak", true);
}

static void add_topology(struct json_object *model, const struct study *study,
			 const struct place *places)
{
	const struct network *network = study->network;
	struct json_object *nodes = json_add_array(model, "nodes");
	struct json_object *links = json_add_array(model, "links");

	add_nodes(nodes, network, places);
	for (uint32_t index = 0; index < network->links->len; index++)
		add_link(json_add_object(links, NULL), network_link(network, index));
	mark_weak_points(nodes, study->weak_nodes);
	mark_weak_points(links, study->weak_links);
	for (const struct island *island = study->islands->all;
	     island < study->islands->all + study->islands->count; island++)
		json_add_flag(json_object_array_get_idx(nodes, island->root), "root",
			      island->routers > 1);
}

static void append_model(GString *html, struct json_object *model)
{
	g_autoptr(GString) text =
		g_string_new(json_object_to_json_string_ext(model, JSON_C_TO_STRING_PLAIN));

	/* Nothing else can end a script element, or start a comment in it. */
	g_string_replace(text, "<", "\\u003c", 0);
	g_string_append_printf(html,
			       "<script type=\"application/json\" id=\"map-model\">%s</script>\n",
			       text->str);
	json_object_put(model);
}

static void append_rows(GString *html, const char *id, struct rows *rows)
{
	g_autofree char *text = rows_finish(rows);

	g_string_append_printf(html, "<script type=\"text/plain\" id=\"%s\">%s</script>\n", id,
			       text);
}

static void add_delays(struct json_object *model, const struct study *study)
{
	struct json_object *links = json_object_object_get(model, "links");

	json_add_flag(model, "hasDelays", study->delays);
	for (uint32_t link = 0; study->delays && link < study->network->links->len; link++)
		json_add_real(json_object_array_get_idx(links, link), "delay",
			      study->delays->latencies[link]);
}

/* The map opens on the worst detour. */
static void add_start(struct json_object *start, const struct study *study)
{
	enum failure_kind kind = study_worst_detour(study);
	const struct tally *tally = &study->evaluation->total[kind].schemes[SCHEME_MRTD];
	const struct longest_repair *longest = &tally->longest;
	const struct network *network = study->network;
	uint32_t outage = longest->far_end;

	if (!tally->repaired)
		return;
	if (kind == FAILURE_LINK && !network_node(network, outage)->is_lan)
		outage = network->nodes->len +
			 outage_cheapest_link(network, longest->source, outage);
	json_add_count(start, "source", longest->source);
	json_add_count(start, "destination", longest->destination);
	json_add_count(start, "outage", outage);
}

/* Where the report has no traffic, the map takes the model that `load` would. */
static bool add_load(struct json_object *object, struct rows *rows, const struct study *study,
		     GError **error)
{
	const struct traffic *traffic = study->request.traffic;
	struct traffic *model = NULL;

	if (!traffic && !(traffic = model = traffic_model(study->network, error)))
		return false;
	json_add_text(object, "source", traffic->source);
	json_add_text(object, "unit", study->network->traffic_unit);
	map_add_loads(object, rows, study->forwarding, traffic);
	traffic_free(model);
	return true;
}

static bool add_findings(struct json_object *model, struct rows *choices, struct rows *changes,
			 const struct study *study, GError **error)
{
	struct atlas *atlas = atlas_new(study->network, error);

	if (!atlas)
		return false;
	json_add_flag(model, "hasChoices", true);
	map_add_choices(model, choices, atlas, study->forwarding);
	atlas_free(atlas);
	add_delays(model, study);
	add_start(json_add_object(model, "start"), study);
	return add_load(json_add_object(model, "load"), changes, study, error);
}

char *map_render(const struct study *study, GError **error)
{
	g_autofree struct place *places = picture_find_places(study->network, error);
	struct rows choices, changes;
	struct json_object *model;
	GString *html;
	bool done;

	if (!places)
		return NULL;
	model = json_new_document();
	choices = rows_new();
	changes = rows_new();
	add_topology(model, study, places);
	done = !map_has_paths(study) || add_findings(model, &choices, &changes, study, error);

	html = g_string_new(web_markup);
	append_model(html, model);
	append_rows(html, "map-choices", &choices);
	append_rows(html, "map-changes", &changes);
	g_string_append_printf(html, "<script>%s</script>\n<script>%s</script>\n", web_d3,
			       web_script);
	return g_string_free(html, !done);
}

static char *hash_of(const char *script)
{
	g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
	uint8_t digest[SHA256_SIZE];
	gsize size = sizeof(digest);

	g_checksum_update(checksum, (const guchar *)script, -1);
	g_checksum_get_digest(checksum, digest, &size);
	return g_base64_encode(digest, size);
}

char *map_script_sources(void)
{
	g_autofree char *d3 = hash_of(web_d3);
	g_autofree char *ours = hash_of(web_script);

	return g_strdup_printf("'sha256-%s' 'sha256-%s'", d3, ours);
}
