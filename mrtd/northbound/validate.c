// SPDX-License-Identifier: GPL-2.0-or-later
/* Refuses the configurations that the model's types cannot: values that clash or cannot route. */
#include "mrtd/compat.h"

#include "lib/printfrr.h"

#include "mrtd/northbound/config.h"

#define SHORTEST_BLOCK 4
#define LEAST_HOST_BITS 4

/* Addresses that the kernel does not forward as unicast, or that it needs for itself. */
static const struct {
	const char *prefix;
	const char *use;
} special_blocks[] = {
	{ "0.0.0.0/8", "this-network" },       { "127.0.0.0/8", "loopback" },
	{ "169.254.0.0/16", "link-local" },    { "224.0.0.0/4", "multicast" },
	{ "255.255.255.255/32", "broadcast" }, { "::/64", "loopback and IPv4-mapped" },
	{ "fe80::/10", "link-local" },	       { "ff00::/8", "multicast" },
};

/* Returns false, as does every check that fails. */
PRINTFRR(2, 3)
static bool refuse(struct nb_cb_pre_validate_args *args, const char *format, ...)
{
	va_list values;

	va_start(values, format);
	vsnprintf(args->errmsg, args->errmsg_len, format, values);
	va_end(values);
	return false;
}

static bool check_tables(struct nb_cb_pre_validate_args *args,
			 const struct dataplane_settings *kernel)
{
	static const char *const names[] = { "red", "blue", "backup" };
	const uint32_t tables[] = { kernel->colour_table[COLOUR_RED],
				    kernel->colour_table[COLOUR_BLUE], kernel->backup_table };
	uint32_t first = kernel->first_repair_table;
	uint32_t last = first + MAX_REPAIRS - 1;

	if (first <= LAST_RESERVED_TABLE)
		return refuse(args,
			      "The repair tables, %u to %u, include the kernel's own, %u to %u.",
			      first, last, FIRST_RESERVED_TABLE, LAST_RESERVED_TABLE);
	if (last > INT32_MAX)
		return refuse(args, "The repair tables, %u to %u, go past %d.", first, last,
			      INT32_MAX);

	for (size_t i = 0; i < array_size(tables); i++) {
		if (tables[i] >= first && tables[i] <= last)
			return refuse(args,
				      "The %s table, %u, is among the repair tables, %u to %u.",
				      names[i], tables[i], first, last);
		for (size_t j = 0; j < i; j++)
			if (tables[j] == tables[i])
				return refuse(args, "The %s and %s tables are both %u.", names[j],
					      names[i], tables[i]);
	}
	return true;
}

static bool overlap(const struct net_prefix *a, const struct net_prefix *b)
{
	return net_prefix_contains(a, &b->address) || net_prefix_contains(b, &a->address);
}

static bool check_block(struct nb_cb_pre_validate_args *args, const struct net_prefix *block,
			enum colour colour)
{
	uint32_t longest = 8 * net_address_size(&block->address) - LEAST_HOST_BITS;
	char text[IDENTITY_TEXT_SIZE];
	struct net_prefix special;

	net_prefix_format(block, text);
	if (block->length < SHORTEST_BLOCK || block->length > longest)
		return refuse(args, "The %s block, %s, must have a length of %u to %u.",
			      colour_name(colour), text, SHORTEST_BLOCK, longest);

	for (size_t i = 0; i < array_size(special_blocks); i++)
		if (net_prefix_parse(special_blocks[i].prefix, &special) &&
		    overlap(block, &special))
			return refuse(args, "The %s block, %s, overlaps the %s addresses, %s.",
				      colour_name(colour), text, special_blocks[i].use,
				      special_blocks[i].prefix);
	return true;
}

static bool check_blocks(struct nb_cb_pre_validate_args *args,
			 const struct net_prefix block[COLOUR_COUNT])
{
	char red[IDENTITY_TEXT_SIZE], blue[IDENTITY_TEXT_SIZE];

	if (overlap(&block[COLOUR_RED], &block[COLOUR_BLUE]))
		return refuse(args, "The red block, %s, overlaps the blue block, %s.",
			      net_prefix_format(&block[COLOUR_RED], red),
			      net_prefix_format(&block[COLOUR_BLUE], blue));
	return check_block(args, &block[COLOUR_RED], COLOUR_RED) &&
	       check_block(args, &block[COLOUR_BLUE], COLOUR_BLUE);
}

static bool check_area(struct nb_cb_pre_validate_args *args, const struct lyd_node *node,
		       const struct area_addresses *entry)
{
	const char *area = yang_dnode_get_string(node, "./area");
	uint32_t family = entry->address[COLOUR_RED].family;
	enum igp igp = entry->area.igp;
	char text[IDENTITY_TEXT_SIZE];

	if (!strmatch(area, area_key_format(&entry->area, text)))
		return refuse(args, "%s cannot have an area called %s.", igp_name(igp), area);
	if (entry->address[COLOUR_BLUE].family != family)
		return refuse(args, "The addresses of %s %s are of different families.",
			      igp_name(igp), area);
	if (igp != IGP_ISIS && family != (igp == IGP_OSPF ? AF_INET : AF_INET6))
		return refuse(args, "%s needs %s addresses.", igp_name(igp),
			      igp == IGP_OSPF ? "IPv4" : "IPv6");
	return true;
}

static bool check_address(struct nb_cb_pre_validate_args *args, const struct settings *candidate,
			  const struct lyd_node *node, const struct area_addresses *entry,
			  enum colour colour)
{
	const struct net_address *address = &entry->address[colour];
	const struct net_prefix *block = &config_blocks(candidate, address->family)[colour];
	char text[IDENTITY_TEXT_SIZE], other_text[IDENTITY_TEXT_SIZE];
	struct area_addresses other;

	net_address_format(address, text);
	if (!net_prefix_contains(block, address))
		return refuse(args, "The %s address %s is outside the %s block, %s.",
			      colour_name(colour), text, colour_name(colour),
			      net_prefix_format(block, other_text));

	for (const struct lyd_node *each = node->next; each; each = each->next)
		if (config_read_addresses(each, &other) &&
		    net_address_compare(&other.address[colour], address) == 0)
			return refuse(args,
				      "The address %s is given to two areas; each needs its own.",
				      text);
	return true;
}

static bool check_addresses(struct nb_cb_pre_validate_args *args, const struct settings *candidate)
{
	struct area_addresses entry;

	for (const struct lyd_node *each = lyd_child(args->dnode); each; each = each->next)
		if (config_read_addresses(each, &entry) &&
		    !(check_area(args, each, &entry) &&
		      check_address(args, candidate, each, &entry, COLOUR_RED) &&
		      check_address(args, candidate, each, &entry, COLOUR_BLUE)))
			return false;
	return true;
}

int config_validate(struct nb_cb_pre_validate_args *args)
{
	struct settings candidate;

	config_read(args->dnode, &candidate);
	if (check_tables(args, &candidate.dataplane) &&
	    check_blocks(args, candidate.dataplane.ipv4_block) &&
	    check_blocks(args, candidate.dataplane.ipv6_block) && check_addresses(args, &candidate))
		return NB_OK;
	return NB_ERR_VALIDATION;
}
