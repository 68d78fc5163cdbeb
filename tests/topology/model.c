// SPDX-License-Identifier: GPL-2.0-or-later
/* Generates networks, and floods them. */
#include "tests/topology/model.h"

#include "tests/fuzz/random.h"

#define MAX_DEGREE 64

/* Where a node is on links: twice the link's index, plus the end. */
struct ports {
	uint32_t count;
	uint32_t ends[MAX_DEGREE];
};

/* Some links are parallel, and some put a router on a LAN. LAN i has router i as its DR. */
struct model model_generate(enum igp igp, uint32_t router_count, uint32_t link_count,
			    uint64_t *random)
{
	struct model model = { igp, router_count, router_count / 4, link_count,
			       items_allocate(link_count, sizeof(*model.links)) };

	FUZZ_REQUIRE(model.links != NULL);
	for (uint32_t i = 0; i < link_count; i++) {
		struct model_link *link = &model.links[i];
		bool on_lan = i < 3 * model.lan_count;
		uint32_t from = on_lan ? (i / 3 + i % 3) % router_count
				       : random_below(random, router_count);
		uint32_t to = (from + 1 + random_below(random, router_count - 1)) % router_count;

		*link = (struct model_link){ .node = { from, on_lan ? router_count + i / 3 : to } };
		/* Opposite one-way links would make a link, as they do for the IGP. */
		link->one_way = random_below(random, 8) == 0 && from < link->node[1];
		for (int end = 0; end < (on_lan ? 1 : 2); end++) {
			link->metric[end] = 1 + random_below(random, 60);
			link->marked[end] = random_below(random, 40) == 0;
		}
	}
	return model;
}

static uint32_t router_id(uint32_t router)
{
	return (router + 1) * UINT32_C(2654435761); /* odd, so no two are equal */
}

struct node_key model_key(const struct model *model, uint32_t node)
{
	bool is_lan = node >= model->router_count;
	uint32_t id = router_id(is_lan ? node - model->router_count : node);

	if (model->igp == IGP_ISIS)
		return node_key_isis(ISIS_LAN(id, is_lan));
	return is_lan ? node_key_network(model->igp == IGP_OSPF ? id : 1, id) : node_key_router(id);
}

uint32_t model_local_id(const struct model *model, uint32_t link, int end)
{
	if (model->links[link].node[end] >= model->router_count)
		return 0;
	return IPV4(10, 0, 0, 1) + 4 * link + end;
}

static void put_link(const struct model *model, uint32_t index, int end)
{
	const struct model_link *link = &model->links[index];
	struct node_key far = model_key(model, link->node[!end]);
	uint32_t own_id = model_local_id(model, index, end);
	uint32_t far_id = model_local_id(model, index, !end);
	uint32_t metric = link->metric[end];

	if (model->igp == IGP_ISIS) {
		put_named_neighbour(far.id, metric, own_id, far_id);
	} else if (own_id == 0) {
		PUT("4", far.id);
	} else if (model->igp == IGP_OSPF6) {
		put_ospf6_link(far.pseudonode ? TRANSIT : POINT_TO_POINT, metric, own_id,
			       far.pseudonode ? far.id : far_id,
			       far.pseudonode ? far.designated_router : far.id);
	} else {
		put_ospf_link(far.pseudonode ? TRANSIT : POINT_TO_POINT, far.id, own_id, metric);
		if (!far.pseudonode)
			put_ospf_link(STUB, own_id & MASK(30), MASK(30), metric);
	}
}

static void flood_links(const struct model *model, const struct node_key *key,
			const struct ports *ports, struct database *database)
{
	if (model->igp == IGP_ISIS)
		put_protocols();
	else if (key->pseudonode || model->igp == IGP_OSPF6)
		PUT("4", model->igp == IGP_OSPF ? MASK(24) : OSPF6_FORWARDS);
	for (uint32_t i = 0; i < ports->count; i++)
		put_link(model, ports->ends[i] / 2, (int)ports->ends[i] % 2);

	if (model->igp == IGP_ISIS)
		end_lsp(database, key->id, 0, 0);
	else if (key->pseudonode)
		end_lsa(database, model->igp == IGP_OSPF ? 2 : 0x2002, key->id,
			key->designated_router);
	else if (model->igp == IGP_OSPF6)
		end_lsa(database, 0x2001, 0, key->id);
	else
		end_ospf_router(database, key->id);
}

static void flood_advert(const struct model *model, uint32_t router, const struct ports *ports,
			 struct database *database)
{
	struct node_key key = model_key(model, router);
	struct advert advert = sample_advert(router + 1);
	struct ineligible_link marks[MAX_DEGREE];

	advert.ineligible = marks;
	for (uint32_t i = 0; i < ports->count; i++) {
		uint32_t index = ports->ends[i] / 2;
		int end = (int)ports->ends[i] % 2;

		if (model->links[index].marked[end])
			marks[advert.ineligible_count++] =
				(struct ineligible_link){ model_key(model,
								    model->links[index].node[!end]),
							  model_local_id(model, index, end) };
	}
	put_advert(model->igp, &advert);
	end_advert(database, &key);
}

/* Each end goes to a random place among those before it. */
static void add_port(struct ports *ports, uint32_t end, uint64_t *random)
{
	uint32_t place = random_below(random, ports->count + 1);

	FUZZ_REQUIRE(ports->count < MAX_DEGREE);
	ports->ends[ports->count++] = ports->ends[place];
	ports->ends[place] = end;
}

struct database model_flood(const struct model *model, uint64_t *random)
{
	struct database database = { .area = { .igp = model->igp, .id = 2 } };
	uint32_t node_count = model->router_count + model->lan_count;
	struct ports *ports = items_allocate(node_count, sizeof(*ports));

	FUZZ_REQUIRE(ports != NULL);
	for (uint32_t i = 0; i < model->link_count; i++)
		for (uint32_t end = 0; end < (model->links[i].one_way ? 1 : 2); end++)
			add_port(&ports[model->links[i].node[end]], 2 * i + end, random);
	for (uint32_t node = 0; node < node_count; node++) {
		struct node_key key = model_key(model, node);

		flood_links(model, &key, &ports[node], &database);
		if (!key.pseudonode)
			flood_advert(model, node, &ports[node], &database);
	}
	for (size_t i = 1; i < database.count; i++) {
		struct lsdb_record *other = &database.records[random_below(random, i + 1)];
		struct lsdb_record record = database.records[i];

		database.records[i] = *other;
		*other = record;
	}
	free(ports);
	return database;
}
