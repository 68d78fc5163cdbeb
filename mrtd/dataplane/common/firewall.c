// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <fnmatch.h>
#include <nftables/libnftables.h>

#include "lib/json.h"

#include "mrtd/dataplane/common/firewall.h"
#include "mrtd/dataplane/common/tunnel.h"

#define DEEPEST_JUMP 16 /* the kernel's own limit */

enum match {
	MATCH_NONE,
	MATCH_ANY_NAME, /* it does not ask for the interface, or only rules others out */
	MATCH_BY_NAME,
};

/* A ruleset can be large, so it is read only when it or the IGP's links have changed. */
static struct {
	uint64_t links;
	char omissions[2][192]; /* of a forward rule, and of NAT */
} last;

/* Looks in one table for NAT, or else for an accept, that a packet for one interface can reach. */
struct search {
	struct json_object *table;
	struct json_object *rules; /* arrays, by chain */
	bool nat;
	const char *interface;
};

static struct json_object *get(struct json_object *object, const char *key)
{
	return json_object_is_type(object, json_type_object) ? json_object_object_get(object, key)
							     : NULL;
}

static bool has(struct json_object *object, const char *key)
{
	return json_object_is_type(object, json_type_object) &&
	       json_object_object_get_ex(object, key, NULL);
}

static bool is(struct json_object *value, const char *text)
{
	return value && text && !strcmp(json_object_get_string(value), text);
}

static struct json_object *item(struct json_object *array, size_t index)
{
	return json_object_is_type(array, json_type_array) ? json_object_array_get_idx(array, index)
							   : NULL;
}

#define FOR_EACH_ITEM(each, array) \
	for (size_t each##_index = 0; ((each) = item((array), each##_index)); each##_index++)

/* The members of a set or map, be it written in place or named as "@NAME"; or NULL. */
static struct json_object *members_of(const struct search *search, struct json_object *value)
{
	const char *text =
		json_object_is_type(value, json_type_string) ? json_object_get_string(value) : "";
	struct json_object *each;

	FOR_EACH_ITEM (each, text[0] == '@' ? search->table : NULL) {
		struct json_object *set = get(each, "set") ?: get(each, "map");

		if (is(get(set, "name"), text + 1))
			return get(set, "elem");
	}
	return get(value, "set");
}

static bool names(const struct search *search, struct json_object *value)
{
	struct json_object *each;

	FOR_EACH_ITEM (each, members_of(search, value))
		if (names(search, get(get(each, "elem"), "val") ?: each))
			return true;
	return json_object_is_type(value, json_type_string) &&
	       !fnmatch(json_object_get_string(value), search->interface, 0);
}

static bool is_output_interface(struct json_object *expression)
{
	struct json_object *key = get(get(expression, "meta"), "key");

	return is(key, "oifname") || is(key, "oif");
}

static enum match search_chain(const struct search *search, const char *chain, int depth);

static enum match follow(const struct search *search, struct json_object *statement, int depth)
{
	struct json_object *jump = get(statement, "jump") ?: get(statement, "goto");
	struct json_object *target = get(get(statement, "xt"), "name"),
			   *map = get(statement, "vmap");
	struct json_object *each;
	enum match best = MATCH_NONE;

	if (jump)
		return search_chain(search, json_object_get_string(get(jump, "target")), depth + 1);
	if (search->nat ? has(statement, "snat") || has(statement, "masquerade") ||
				  is(target, "SNAT") || is(target, "MASQUERADE")
			: has(statement, "accept"))
		return MATCH_ANY_NAME;
	FOR_EACH_ITEM (each, members_of(search, get(map, "data"))) {
		enum match match = follow(search, item(each, 1), depth);

		if (match && is_output_interface(get(map, "key")))
			match = names(search, item(each, 0)) ? MATCH_BY_NAME : MATCH_NONE;
		best = MAX(best, match);
	}
	return best;
}

static enum match search_rule(const struct search *search, struct json_object *rule, int depth)
{
	enum match least = MATCH_ANY_NAME, found = MATCH_NONE;
	struct json_object *statement;

	FOR_EACH_ITEM (statement, get(rule, "expr")) {
		struct json_object *match = get(statement, "match");
		const bool negated = is(get(match, "op"), "!=");

		if (!is_output_interface(get(match, "left")))
			found = found ?: follow(search, statement, depth);
		else if (names(search, get(match, "right")) == negated)
			return MATCH_NONE;
		else if (!negated)
			least = MATCH_BY_NAME;
	}
	return found ? MAX(found, least) : MATCH_NONE;
}

static enum match search_chain(const struct search *search, const char *chain, int depth)
{
	enum match best = MATCH_NONE;
	struct json_object *each;

	FOR_EACH_ITEM (each, chain && depth < DEEPEST_JUMP ? get(search->rules, chain) : NULL) {
		const enum match match = search_rule(search, each, depth);

		best = MAX(best, match);
	}
	return best;
}

/* By its policy, or by a last rule without conditions. */
static bool drops_the_rest(struct json_object *rules, struct json_object *chain)
{
	struct json_object *each, *final = NULL;
	bool drops = false;

	FOR_EACH_ITEM (each, rules)
		final = each;
	FOR_EACH_ITEM (each, get(final, "expr")) {
		if (has(each, "match"))
			break;
		drops |= has(each, "drop") || has(each, "reject");
	}
	return drops || is(get(chain, "policy"), "drop");
}

/* Returns the answer, for json_object_put(), and its objects. */
static struct json_object *list(struct nft_ctx *nft, const char *command,
				struct json_object **objects)
{
	const bool done = nft_run_cmd_from_buffer(nft, command) == 0;
	const char *output = nft_ctx_get_output_buffer(nft);
	struct json_object *answer = done ? json_tokener_parse(output) : NULL;

	*objects = get(answer, "nftables");
	return answer;
}

static void note_omission(struct json_object *chain, const struct search *search)
{
	for (int i = 0; i < FAMILY_COUNT; i++) {
		const bool applies = !is(get(chain, "family"), i ? "ip" : "ip6");

		backend.firewall.omits_tunnel[i] |= applies;
		backend.firewall.bypassed_nat[i] |= applies && search->nat;
	}
	if (!last.omissions[search->nat][0])
		snprintf(last.omissions[search->nat], sizeof(last.omissions[0]),
			 "Chain %s of table %s %s %s", json_object_get_string(get(chain, "name")),
			 json_object_get_string(get(chain, "table")),
			 search->nat ? "has source NAT for" : "forwards to", search->interface);
}

static struct json_object *index_rules(struct json_object *table)
{
	struct json_object *rules = json_object_new_object(), *each;

	FOR_EACH_ITEM (each, table) {
		const char *chain = json_object_get_string(get(get(each, "rule"), "chain"));

		if (chain && !get(rules, chain))
			json_object_object_add(rules, chain, json_object_new_array());
		if (chain)
			json_object_array_add(get(rules, chain),
					      json_object_get(get(each, "rule")));
	}
	return rules;
}

static void read_chain(struct nft_ctx *nft, struct json_object *chain, bool nat)
{
	const char *name = json_object_get_string(get(chain, "name"));
	struct search search = { .nat = nat, .interface = TUNNEL_NAME };
	struct json_object *answer;
	char command[512];
	struct link link;
	bool omits;

	snprintf(command, sizeof(command), "list table %s %s",
		 json_object_get_string(get(chain, "family")),
		 json_object_get_string(get(chain, "table")));
	answer = list(nft, command, &search.table);
	search.rules = index_rules(search.table);
	omits = search_chain(&search, name, 0) != MATCH_BY_NAME &&
		(nat || drops_the_rest(get(search.rules, name), chain));
	search.interface = link.name;
	for (size_t i = 0; i < backend.checked.interface_count; i++) {
		enum match match =
			link_query(backend.socket, backend.checked.interfaces[i], NULL, &link) < 0
				? MATCH_NONE
				: search_chain(&search, name, 0);

		backend.firewall.has_nat |= nat && match;
		if (omits && match == MATCH_BY_NAME)
			note_omission(chain, &search);
	}
	json_object_put(search.rules);
	json_object_put(answer);
}

static void read_ruleset(void)
{
	struct nft_ctx *nft = nft_ctx_new(NFT_CTX_DEFAULT);
	struct json_object *chains, *answer, *each;

	nft_ctx_buffer_output(nft);
	nft_ctx_buffer_error(nft);
	nft_ctx_output_set_flags(nft, NFT_CTX_OUTPUT_JSON);
	backend.firewall = (struct firewall){ 0 };
	answer = list(nft, "list chains", &chains);
	FOR_EACH_ITEM (each, chains) {
		struct json_object *chain = get(each, "chain"), *family = get(chain, "family");
		const bool nat =
			is(get(chain, "type"), "nat") && is(get(chain, "hook"), "postrouting");

		if ((nat || is(get(chain, "hook"), "forward")) &&
		    !is(get(chain, "table"), "mrtd") && !is(family, "bridge") && !is(family, "arp"))
			read_chain(nft, chain, nat);
	}
	json_object_put(answer);
	nft_ctx_free(nft);
}

void firewall_read(void)
{
	const uint64_t links = stable_hash(0, backend.checked.interfaces,
					   backend.checked.interface_count * sizeof(uint32_t));

	if (!backend.firewall_is_known || links != last.links) {
		last = (typeof(last)){ .links = links };
		backend.firewall_is_known = true;
		read_ruleset();
	}
	if (last.omissions[true][0])
		warn_add(
			"natBypassed",
			"Add " TUNNEL_NAME
			" to that rule's interfaces, with \"snat to ADDRESS\" in place of \"masquerade\".",
			"%s but not for " TUNNEL_NAME ", so a tunnel would bypass it.",
			last.omissions[true]);
	if (last.omissions[false][0])
		warn_add("tunnelFiltered", "Add " TUNNEL_NAME " to that rule's interfaces.",
			 "%s but not to " TUNNEL_NAME ", so it would drop repairs.",
			 last.omissions[false]);
}
