// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/core/neighbour.h"
#include "mrtd/frr/zebra.h"
#include "mrtd/show/probes.h"
#include "mrtd/show/sender.h"

static const char *name_of(const struct path *path, uint32_t node, char text[IDENTITY_TEXT_SIZE])
{
	const struct topology_node *router = &path->area->trees->snapshot->topology->nodes[node];

	return router->name ?: node_key_format(path->area->key.igp, &router->key, text);
}

static enum colour colour_of(const struct path *path)
{
	return net_prefix_contains(&path->area->advert.block[COLOUR_RED], &path->key.hop.gateway)
		       ? COLOUR_RED
		       : COLOUR_BLUE;
}

/* Its neighbour or endpoint, or TOPOLOGY_NONE. */
static uint32_t far_end(const struct path *path)
{
	const struct neighbour *neighbour;

	FOR_EACH_NEIGHBOUR (path->area, neighbour)
		if (neighbour_is_next_hop(neighbour, &path->key.hop))
			return neighbour->router;
	return sender_find(path->area->trees->snapshot->topology, &path->key.hop.gateway, NULL);
}

const char *path_name(const struct path *path, char text[PATH_TEXT_SIZE])
{
	const uint32_t node = far_end(path);
	char id[IDENTITY_TEXT_SIZE];
	const char *name = node == TOPOLOGY_NONE ? net_address_format(&path->key.hop.gateway, id)
						 : name_of(path, node, id);

	if (path->key.hop.ifindex)
		snprintf(text, PATH_TEXT_SIZE, "the alternate %s on %s", name,
			 zebra_interface_name(path->key.hop.ifindex));
	else
		snprintf(text, PATH_TEXT_SIZE, "the %s tunnel to %s", colour_name(colour_of(path)),
			 name);
	return text;
}

const char *path_stop(const struct path *path, char text[PATH_TEXT_SIZE])
{
	const struct trace *trace = &path->area->trace;
	char passed[IDENTITY_TEXT_SIZE], next[IDENTITY_TEXT_SIZE];

	if (!path_is_traced(path))
		return "";
	if (trace->passed == TOPOLOGY_NONE)
		snprintf(text, PATH_TEXT_SIZE, "; they stop at %s or on this router",
			 name_of(path, trace->next, next));
	else
		snprintf(text, PATH_TEXT_SIZE, "; they pass %s and stop at %s",
			 name_of(path, trace->passed, passed), name_of(path, trace->next, next));
	return text;
}

bool path_is_traced(const struct path *path)
{
	const struct trace *trace = &path->area->trace;

	return trace->found && trace->agreed_at == path->area->agreed_at &&
	       !memcmp(&trace->path, &path->key, sizeof(path->key));
}
