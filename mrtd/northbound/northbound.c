// SPDX-License-Identifier: GPL-2.0-or-later
/* Ties each node of frr-mrtd.yang to its callbacks. */
#include "mrtd/compat.h"

#include "lib/if.h"

#include "mrtd/northbound/config.h"
#include "mrtd/northbound/northbound.h"
#include "mrtd/northbound/state.h"
#include "mrtd/show/show.h"

static const char model_text[] = {
#include "yang/frr-mrtd.yang.inc"
	0
};

/* A transaction is checked and applied as a whole, so its single changes need no work. */
static int accept_create(struct nb_cb_create_args *args)
{
	return NB_OK;
}

static int accept_modify(struct nb_cb_modify_args *args)
{
	return NB_OK;
}

static int accept_destroy(struct nb_cb_destroy_args *args)
{
	return NB_OK;
}

/* clang-format off */
#define CONFIG(path, ...) { .xpath = MRT_XPATH path, .cbs = { __VA_ARGS__ } }
#define LEAF(path) CONFIG(path, .modify = accept_modify)
#define COMMAND(path, write) CONFIG(path, .modify = accept_modify, .cli_show = (write))

#define STATE(path) { .xpath = STATE_XPATH path, .cbs = { .get_elem = state_get_leaf } }
#define LIST(path, next)                                                                           \
	{ .xpath = STATE_XPATH path,                                                               \
	  .cbs = { .get_next = (next), .get_keys = state_get_keys, .lookup_entry = next##_lookup } }
#define STATISTICS "/area/protection-statistics/address-family-stats"
#define PROTECTED "/area/protected-routes/address-family-stats"
#define UNPROTECTED "/area/unprotected-routes/address-family-stats"

const struct frr_yang_module_info frr_mrtd_info = {
	.name = "frr-mrtd",
	.nodes = {
		CONFIG("", .pre_validate = config_validate, .apply_finish = config_apply),
		COMMAND("/root-priority", config_write_value),
		COMMAND("/policy", config_write_value),
		CONFIG("/convergence-time", .modify = accept_modify, .destroy = accept_destroy,
		       .cli_show = config_write_value),
		COMMAND("/zebra-backups", config_write_switch),
		COMMAND("/limits/routers", config_write_limit),
		COMMAND("/limits/links", config_write_limit),
		COMMAND("/limits/routes", config_write_limit),
		COMMAND("/udp-port", config_write_value),
		COMMAND("/rule-priority", config_write_value),
		CONFIG("/tables", .cli_show = config_write_tables),
		LEAF("/tables/red"),
		LEAF("/tables/blue"),
		LEAF("/tables/backup"),
		LEAF("/tables/repair"),
		CONFIG("/ipv4-blocks", .cli_show = config_write_blocks),
		LEAF("/ipv4-blocks/red"),
		LEAF("/ipv4-blocks/blue"),
		CONFIG("/ipv6-blocks", .cli_show = config_write_blocks),
		LEAF("/ipv6-blocks/red"),
		LEAF("/ipv6-blocks/blue"),
		CONFIG("/addresses", .create = accept_create, .destroy = accept_destroy,
		       .cli_show = config_write_addresses),
		LEAF("/addresses/red"),
		LEAF("/addresses/blue"),
		COMMAND("/enabled", config_write_enabled),
		{
			.xpath = "/frr-interface:lib/interface/frr-mrtd:mrt/ineligible",
			.cbs = { .modify = config_modify_ineligible,
				 .cli_show = config_write_ineligible },
		},

		STATE("/settled"),
		STATE("/waiting-for"),
		STATE("/active-repairs"),
		LIST("/warning", state_warnings),
		STATE("/warning/index"),
		STATE("/warning/code"),
		STATE("/warning/message"),
		STATE("/warning/cure"),
		LIST("/area", state_areas),
		STATE("/area/igp"),
		STATE("/area/area"),
		STATE("/area/router-id"),
		STATE("/area/member"),
		STATE("/area/island-size"),
		STATE("/area/root"),
		STATE("/area/digest"),
		STATE("/area/disagreeing-routers"),
		STATE("/area/red-address"),
		STATE("/area/blue-address"),
		STATE("/area/convergence-time-ms"),
		STATE("/area/trees-current"),
		STATE("/area/last-spf"),
		STATE("/area/last-computation"),
		STATE("/area/computations"),
		LIST("/area/repair", state_repairs),
		STATE("/area/repair/table"),
		STATE("/area/repair/interface"),
		STATE("/area/repair/failure"),
		STATE("/area/repair/neighbor"),
		STATE("/area/repair/prefixes"),
		STATE("/area/repair/state"),
		STATE("/area/repair/trigger"),
		STATE("/area/repair/switch-time-us"),
		LIST("/area/protection-statistics", state_methods),
		STATE("/area/protection-statistics/frr-protection-method"),
		LIST(STATISTICS, state_families),
		STATE(STATISTICS "/address-family"),
		STATE(STATISTICS "/total-routes"),
		STATE(STATISTICS "/unprotected-routes"),
		STATE(STATISTICS "/protected-routes"),
		STATE(STATISTICS "/link-protected-routes"),
		STATE(STATISTICS "/node-protected-routes"),
		LIST(PROTECTED, state_protected),
		STATE(PROTECTED "/address-family"),
		STATE(PROTECTED "/prefix"),
		STATE(PROTECTED "/alternate"),
		STATE(PROTECTED "/alternate-type"),
		STATE(PROTECTED "/protection-available"),
		STATE("/area/protected-routes/truncated"),
		LIST(UNPROTECTED, state_unprotected),
		STATE(UNPROTECTED "/address-family"),
		STATE(UNPROTECTED "/prefix"),
		STATE(UNPROTECTED "/reason"),
		STATE("/area/unprotected-routes/truncated"),
		STATE("/counters/repairs"),
		STATE("/counters/drills"),
		STATE("/counters/tunneled-packets"),
		STATE("/counters/table-writes"),
		STATE("/counters/kernel-refusals"),
		STATE("/counters/zebra-refusals"),
		STATE("/counters/drifted-routes"),
		{ .xpath = NULL },
	},
};
/* clang-format on */

void northbound_preinit(void)
{
	static struct yang_module_embed model = {
		.mod_name = "frr-mrtd",
		.mod_rev = "2026-12-21",
		.data = model_text,
		.format = LYS_IN_YANG,
	};

	yang_module_embed(&model);
}

void northbound_init(void)
{
	config_init();
	if_cmd_init_default();
	config_commands_init();
	debug_commands_init();
	notifications_init();
	show_init();
}

void northbound_finish(void)
{
	show_finish();
	state_finish();
}
