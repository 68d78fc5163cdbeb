// SPDX-License-Identifier: GPL-2.0-or-later
/* Building the network model, and finding nodes in it. */
#include "tools/mrtplan/network.h"

#include <arpa/inet.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "tools/mrtplan/error.h"

#define EARTH_RADIUS_KM 6371.0

static const char *const no_risks[] = { NULL };

struct network *network_new(const char *path)
{
	struct network *network = g_new0(struct network, 1);

	network->path = g_strdup(path);
	network->nodes = g_array_new(FALSE, FALSE, sizeof(struct node));
	network->links = g_array_new(FALSE, FALSE, sizeof(struct link));
	network->notes = g_ptr_array_new_with_free_func(g_free);
	network->demands = g_array_new(FALSE, FALSE, sizeof(struct demand));
	network->risk_lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
	return network;
}

void network_free(struct network *network)
{
	if (!network)
		return;
	for (uint32_t index = 0; index < network->nodes->len; index++)
		g_free(network_node(network, index)->name);
	g_array_unref(network->nodes);
	g_array_unref(network->links);
	g_ptr_array_unref(network->notes);
	g_array_unref(network->demands);
	g_ptr_array_unref(network->risk_lists);
	g_free(network->metric_source);
	g_free(network->capacity_source);
	g_free(network->latency_source);
	g_free(network->demand_source);
	g_free(network->path);
	g_free(network);
}

uint32_t network_add_node(struct network *network, const char *name, uint64_t id)
{
	struct node node = {
		.name = printable(name),
		.id = id,
		.runs_mrt = true,
		.root_priority = DEFAULT_ROOT_PRIORITY,
	};

	g_array_append_val(network->nodes, node);
	return network->nodes->len - 1;
}

struct link *network_add_link(struct network *network, uint32_t from, uint32_t to, uint32_t metric,
			      uint32_t reverse_metric)
{
	struct link link = {
		.ends = { from, to },
		.metrics = { metric, reverse_metric },
		.number = network->links->len + network->self_loops,
		.risks = no_risks,
	};

	if (from == to) {
		network->self_loops++;
		return NULL;
	}
	g_array_append_val(network->links, link);
	return network_link(network, network->links->len - 1);
}

/* Links are copied freely, so a list never changes: a longer one takes its place. */
void network_add_risk(struct network *network, struct link *link, const char *name)
{
	g_autoptr(GStrvBuilder) list = g_strv_builder_new();
	g_autofree char *safe = printable(name);
	char **risks;

	if (g_strv_contains(link->risks, safe))
		return;
	g_strv_builder_addv(list, (const char **)link->risks);
	g_strv_builder_add(list, safe);
	risks = g_strv_builder_end(list);
	g_ptr_array_add(network->risk_lists, risks);
	link->risks = (const char *const *)risks;
}

const char *link_shared_risk(const struct link *link, const struct link *other)
{
	for (const char *const *risk = link->risks; *risk; risk++)
		if (g_strv_contains(other->risks, *risk))
			return *risk;
	return NULL;
}

void network_place(struct network *network, uint32_t index, double x, double y)
{
	struct node *node = network_node(network, index);

	/* The bound keeps sums and squares of coordinates finite too. */
	node->has_position = fabs(x) < FLT_MAX && fabs(y) < FLT_MAX;
	node->x = x;
	node->y = y;
}

bool network_is_geographic(const struct network *network)
{
	for (uint32_t index = 0; index < network->nodes->len; index++) {
		const struct node *node = network_node(network, index);

		if (node->has_position && (fabs(node->x) > 180 || fabs(node->y) > 90))
			return false;
	}
	return true;
}

/* By the haversine formula. */
double network_km(const struct network *network, uint32_t one, uint32_t other)
{
	const struct node *from = network_node(network, one), *to = network_node(network, other);
	const double radians = G_PI / 180;
	double north, east, haversine;

	if (!from->has_position || !to->has_position)
		return NAN;
	north = sin((to->y - from->y) * radians / 2);
	east = sin((to->x - from->x) * radians / 2);
	haversine = north * north + cos(from->y * radians) * cos(to->y * radians) * east * east;
	return 2 * EARTH_RADIUS_KM * asin(sqrt(fmin(1, haversine)));
}

static G_GNUC_PRINTF(1, 0) char *format_printable(const char *format, va_list arguments)
{
	g_autofree char *text = g_strdup_vprintf(format, arguments);

	return printable(text);
}

void network_note(struct network *network, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_ptr_array_add(network->notes, format_printable(format, arguments));
	va_end(arguments);
}

void network_set_metric_source(struct network *network, const char *format, ...)
{
	va_list arguments;

	g_free(network->metric_source);
	va_start(arguments, format);
	network->metric_source = format_printable(format, arguments);
	va_end(arguments);
}

void network_describe(char **source, const char *format, ...)
{
	va_list arguments;

	g_free(*source);
	va_start(arguments, format);
	*source = format_printable(format, arguments);
	va_end(arguments);
}

const char *network_id_caveat(const struct network *network)
{
	if (!network->has_made_up_ids)
		return NULL;
	return "The file has no router IDs, so they were made up. They decide the root and the trees: real repair paths may differ, though coverage will not.";
}

static uint32_t count_duplicate_labels(const struct network *network)
{
	g_autoptr(GHashTable) labels = g_hash_table_new(g_str_hash, g_str_equal);

	for (uint32_t index = 0; index < network->nodes->len; index++)
		g_hash_table_add(labels, network_node(network, index)->name);
	return network->nodes->len - g_hash_table_size(labels);
}

void network_make_names_unique(struct network *network)
{
	g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	g_autoptr(GHashTable) shared = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

	network->duplicate_labels = count_duplicate_labels(network);
	for (uint32_t index = 0; index < network->nodes->len; index++) {
		const char *name = g_strstrip(network_node(network, index)->name);

		if (!g_hash_table_add(taken, g_strdup(name)))
			g_hash_table_add(shared, g_strdup(name));
	}

	for (uint32_t index = 0; index < network->nodes->len; index++) {
		struct node *node = network_node(network, index);
		GString *name;

		if (!g_hash_table_contains(shared, node->name))
			continue;
		name = g_string_new(node->name);
		g_string_append_printf(name, "#%" PRIu64, node->id);
		while (!g_hash_table_add(taken, g_strdup(name->str)))
			g_string_append_printf(name, "#%u", index);
		g_free(node->name);
		node->name = g_string_free(name, FALSE);
	}
}

static bool parse_system_id(const char *text, uint64_t *id)
{
	static const char shape[] = "xxxx.xxxx.xxxx";
	uint64_t value = 0;

	if (strlen(text) != strlen(shape))
		return false;
	for (size_t at = 0; shape[at]; at++) {
		if (shape[at] == '.' ? text[at] != '.' : !g_ascii_isxdigit(text[at]))
			return false;
		if (shape[at] != '.')
			value = value << 4 | (uint64_t)g_ascii_xdigit_value(text[at]);
	}
	*id = value << 8; /* the low octet is the pseudonode number */
	return true;
}

bool node_id_parse(const char *text, uint64_t *id)
{
	struct in_addr address;
	guint64 number;

	if (g_ascii_string_to_unsigned(text, 10, 0, LARGEST_NODE_ID, &number, NULL)) {
		*id = number;
		return true;
	}
	if (inet_pton(AF_INET, text, &address) == 1) {
		*id = ntohl(address.s_addr);
		return true;
	}
	return parse_system_id(text, id);
}

uint32_t network_find(const struct network *network, const char *text, GError **error)
{
	g_autofree char *name = printable(text);
	uint32_t by_id = NO_NODE, by_case = NO_NODE, case_matches = 0;
	const char *longer = NULL;
	uint64_t id;
	bool is_id = node_id_parse(name, &id);

	for (uint32_t index = 0; index < network->nodes->len; index++) {
		const struct node *node = network_node(network, index);

		if (!strcmp(node->name, name))
			return index;
		if (is_id && node->id == id && !node->has_invented_id &&
		    (by_id == NO_NODE || !node->is_lan))
			by_id = index;
		if (!g_ascii_strcasecmp(node->name, name)) {
			by_case = index;
			case_matches++;
		}
		if (!longer && !g_ascii_strncasecmp(node->name, name, strlen(name)))
			longer = node->name;
	}
	if (by_id != NO_NODE)
		return by_id;
	if (case_matches == 1)
		return by_case;
	if (longer)
		fail(error, "%s has no router \"%s\"; did you mean \"%s\"?", network->path, name,
		     longer);
	else
		fail(error, "%s has no router \"%s\"", network->path, name);
	return NO_NODE;
}
