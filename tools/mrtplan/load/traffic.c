// SPDX-License-Identifier: GPL-2.0-or-later
/* Demands, or a gravity model, by destination. */
#include "tools/mrtplan/load/traffic.h"

struct traffic *traffic_of_demands(const struct network *network)
{
	const struct demand *all = (const void *)network->demands->data;
	struct traffic *traffic = g_new0(struct traffic, 1);

	traffic->node_count = network->nodes->len;
	traffic->first = g_new0(size_t, traffic->node_count + 1);
	traffic->demands = g_new(struct demand, network->demands->len);
	for (unsigned int at = 0; at < network->demands->len; at++) {
		traffic->first[all[at].to]++;
		traffic->total += all[at].traffic;
	}
	for (uint32_t node = 0; node < traffic->node_count; node++)
		traffic->first[node + 1] += traffic->first[node];
	for (unsigned int at = network->demands->len; at--;)
		traffic->demands[--traffic->first[all[at].to]] = all[at];
	return traffic;
}

bool network_has_all_capacities(const struct network *network)
{
	for (uint32_t index = 0; index < network->links->len; index++) {
		const struct link *link = network_link(network, index);

		if (!link->capacities[0] || !link->capacities[1])
			return false;
	}
	return network->links->len;
}

struct traffic *traffic_of_gravity(const struct network *network, double total)
{
	struct traffic *traffic = g_new0(struct traffic, 1);
	bool by_capacity = network_has_all_capacities(network);
	double earlier = 0, products = 0;

	traffic->node_count = network->nodes->len;
	traffic->weights = g_new0(double, traffic->node_count);
	for (uint32_t index = 0; index < network->links->len; index++) {
		const struct link *link = network_link(network, index);

		for (int side = 0; side < 2; side++)
			if (!network_node(network, link->ends[side])->is_lan)
				traffic->weights[link->ends[side]] +=
					by_capacity ? link->capacities[side] : 1;
	}
	for (uint32_t node = 0; node < traffic->node_count; node++) {
		products += 2 * earlier * traffic->weights[node];
		earlier += traffic->weights[node];
	}
	if (products > 0) {
		traffic->total = total;
		traffic->gravity = total / products;
	}
	return traffic;
}

void traffic_free(struct traffic *traffic)
{
	if (!traffic)
		return;
	g_free(traffic->source);
	g_free(traffic->first);
	g_free(traffic->demands);
	g_free(traffic->weights);
	g_free(traffic);
}

bool traffic_to(const struct traffic *traffic, uint32_t destination, double *by_source)
{
	const double *weights = traffic->weights;

	for (uint32_t node = 0; node < traffic->node_count; node++)
		by_source[node] = weights && node != destination
					  ? traffic->gravity * weights[destination] * weights[node]
					  : 0;
	if (weights)
		return weights[destination] > 0;
	for (size_t at = traffic->first[destination]; at < traffic->first[destination + 1]; at++)
		by_source[traffic->demands[at].from] += traffic->demands[at].traffic;
	return traffic->first[destination] < traffic->first[destination + 1];
}
