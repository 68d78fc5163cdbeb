// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns the model's configuration into `settings`. Every default is the model's. */
#include "mrtd/compat.h"

#include "lib/vrf.h"

#include "mrtd/northbound/config.h"

static void read_blocks(const struct lyd_node *blocks, struct net_prefix block[COLOUR_COUNT])
{
	net_prefix_parse(yang_dnode_get_string(blocks, "./red"), &block[COLOUR_RED]);
	net_prefix_parse(yang_dnode_get_string(blocks, "./blue"), &block[COLOUR_BLUE]);
}

static void read_kernel(const struct lyd_node *mrt, struct dataplane_settings *kernel)
{
	kernel->udp_port = yang_dnode_get_uint16(mrt, "./udp-port");
	kernel->first_rule_priority = yang_dnode_get_uint32(mrt, "./rule-priority");
	kernel->colour_table[COLOUR_RED] = yang_dnode_get_uint32(mrt, "./tables/red");
	kernel->colour_table[COLOUR_BLUE] = yang_dnode_get_uint32(mrt, "./tables/blue");
	kernel->backup_table = yang_dnode_get_uint32(mrt, "./tables/backup");
	kernel->first_repair_table = yang_dnode_get_uint32(mrt, "./tables/repair");
	read_blocks(yang_dnode_get(mrt, "./ipv4-blocks"), kernel->ipv4_block);
	read_blocks(yang_dnode_get(mrt, "./ipv6-blocks"), kernel->ipv6_block);
}

void config_read(const struct lyd_node *mrt, struct settings *into)
{
	bool mrt_only = strmatch(yang_dnode_get_string(mrt, "./policy"), "mrt-only");

	memset(into, 0, sizeof(*into));
	into->enabled = yang_dnode_get_bool(mrt, "./enabled");
	into->root_priority = yang_dnode_get_uint8(mrt, "./root-priority");
	into->policy = mrt_only ? POLICY_MRT_ONLY : POLICY_SHORTCUTS_FIRST;
	if (yang_dnode_exists(mrt, "./convergence-time"))
		into->convergence_ms = yang_dnode_get_uint32(mrt, "./convergence-time");
	into->zebra_backups = yang_dnode_get_bool(mrt, "./zebra-backups");
	into->max_routers = yang_dnode_get_uint32(mrt, "./limits/routers");
	into->max_links = yang_dnode_get_uint32(mrt, "./limits/links");
	into->max_routes = yang_dnode_get_uint32(mrt, "./limits/routes");
	read_kernel(mrt, &into->dataplane);
}

bool config_read_addresses(const struct lyd_node *child, struct area_addresses *into)
{
	if (!strmatch(child->schema->name, "addresses"))
		return false;

	/* The model lists the IGPs in the order of enum igp. config_validate() checks the area. */
	area_key_parse(yang_dnode_get_enum(child, "./igp"), yang_dnode_get_string(child, "./area"),
		       &into->area);
	net_address_parse(yang_dnode_get_string(child, "./red"), &into->address[COLOUR_RED]);
	net_address_parse(yang_dnode_get_string(child, "./blue"), &into->address[COLOUR_BLUE]);
	return true;
}

const struct net_prefix *config_blocks(const struct settings *from, uint32_t family)
{
	return family == AF_INET ? from->dataplane.ipv4_block : from->dataplane.ipv6_block;
}

static void configure(const struct lyd_node *mrt)
{
	struct area_addresses *addresses = NULL, entry;
	struct settings settings;

	config_read(mrt, &settings);
	for (const struct lyd_node *each = lyd_child(mrt); each; each = each->next) {
		if (!config_read_addresses(each, &entry))
			continue;
		addresses = XREALLOC(MTYPE_TMP, addresses,
				     (settings.address_count + 1) * sizeof(entry));
		addresses[settings.address_count++] = entry;
	}
	settings.addresses = addresses;
	router_configure(&settings);
	XFREE(MTYPE_TMP, addresses);
}

void config_init(void)
{
	configure(yang_dnode_get(running_config->dnode, MRT_XPATH));
}

void config_apply(struct nb_cb_apply_finish_args *args)
{
	configure(args->dnode);
}

/* With network namespaces as VRFs, FRR keys an interface as "VRF:NAME". */
static const char *name_in_default_vrf(const struct lyd_node *interface)
{
	const char *key = lyd_get_value(lyd_child(interface));
	size_t length = strlen(VRF_DEFAULT_NAME);

	if (!vrf_is_backend_netns())
		return key;
	if (strncmp(key, VRF_DEFAULT_NAME, length) == 0 && key[length] == ':')
		return key + length + 1;
	return NULL;
}

int config_modify_ineligible(struct nb_cb_modify_args *args)
{
	const struct lyd_node *interface = yang_dnode_get_parent(args->dnode, "interface");

	if (args->event == NB_EV_VALIDATE && yang_dnode_get_bool(args->dnode, NULL) &&
	    !name_in_default_vrf(interface)) {
		strlcpy(args->errmsg, "mrtd protects only the default VRF.", args->errmsg_len);
		return NB_ERR_VALIDATION;
	}
	if (args->event == NB_EV_APPLY)
		router_configure(&router_core()->settings);
	return NB_OK;
}

/* Compares names one by one: in an XPath, a name could be taken for syntax. */
bool config_is_ineligible(const char *interface)
{
	const struct lyd_node *lib = yang_dnode_get(running_config->dnode, "/frr-interface:lib");

	for (const struct lyd_node *each = lyd_child(lib); each; each = each->next) {
		const char *name = name_in_default_vrf(each);

		if (name && strmatch(name, interface))
			return yang_dnode_get_bool(each, "./frr-mrtd:mrt/ineligible");
	}
	return false;
}
