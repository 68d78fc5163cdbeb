// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The configuration commands, as thin edits of the model. Values that constrain one another share
 * a line, so that a saved configuration is valid after each of its lines.
 */
#include "mrtd/compat.h"

#include "lib/command.h"
#include "lib/northbound_cli.h"

#include "mrtd/northbound/config.h"
#include "mrtd/show/request.h"

static bool is_negated(struct cmd_token *argv[])
{
	return strmatch(argv[0]->text, "no");
}

/* Sets a leaf to the command's last word; the `no` form restores its default. */
static int set_leaf(struct vty *vty, int argc, struct cmd_token *argv[], const char *parent,
		    const char *leaf)
{
	const struct cmd_token *last = argv[argc - 1];
	const char *value = last->type == WORD_TKN ? last->text : last->arg;

	nb_cli_enqueue_change(vty, ".", is_negated(argv) ? NB_OP_DESTROY : NB_OP_MODIFY, value);
	return nb_cli_apply_changes(vty, "%s/%s", parent, leaf);
}

static int set_switch(struct vty *vty, struct cmd_token *argv[], const char *xpath)
{
	nb_cli_enqueue_change(vty, xpath, NB_OP_MODIFY, is_negated(argv) ? "false" : "true");
	return nb_cli_apply_changes(vty, NULL);
}

/* Queues the child that the argument of this name sets, or its default for the `no` form. */
static void queue_child(struct vty *vty, int argc, struct cmd_token *argv[], const char *name)
{
	char xpath[XPATH_MAXLEN];

	snprintf(xpath, sizeof(xpath), "./%s", name);
	nb_cli_enqueue_change(vty, xpath, NB_OP_MODIFY,
			      is_negated(argv) ? NULL : argument(argc, argv, name));
}

DEFUN_YANG(mrt_enable, mrt_enable_cmd,
	   "[no] mrt enable",
	   NO_STR
	   MRT_STR
	   "Protect the routes of every IGP that has the mrt module\n")
{
	return set_switch(vty, argv, MRT_XPATH "/enabled");
}

DEFUN_YANG(mrt_zebra_backups, mrt_zebra_backups_cmd,
	   "[no] mrt zebra-backups",
	   NO_STR
	   MRT_STR
	   "Hand alternates to zebra as backup next hops (default)\n")
{
	return set_switch(vty, argv, MRT_XPATH "/zebra-backups");
}

DEFUN_YANG(mrt_ineligible, mrt_ineligible_cmd,
	   "[no] mrt ineligible",
	   NO_STR
	   MRT_STR
	   "Keep this link out of the Red and Blue trees\n")
{
	return set_switch(vty, argv, "./frr-mrtd:mrt/ineligible");
}

#define ROOT_PRIORITY_HELP                                     \
	MRT_STR "Priority in the election of the GADAG root\n" \
		"The lowest wins (default 128)\n"
#define POLICY_HELP                                                                          \
	MRT_STR "How repairs are chosen\n"                                                   \
		"ECMP or a loop-free alternate where it protects as well as MRT (default)\n" \
		"Always along the Red or Blue tree\n"
#define CONVERGENCE_HELP                                                            \
	MRT_STR "Longest time that this router takes to act on a topology change\n" \
		"Milliseconds (default: from the IGP's timers)\n"
#define UDP_PORT_HELP                                                        \
	MRT_STR "UDP port of the repair tunnels, the same on every router\n" \
		"Port (default 3946)\n"
#define RULE_PRIORITY_HELP                          \
	MRT_STR "Priority of mrtd's policy rules\n" \
		"Priority (default 32765, just before the main table)\n"

/* Each of these commands is named as its leaf. */
DEFUN_YANG(mrt_value, mrt_root_priority_cmd,
	   "mrt root-priority (0-255)",
	   ROOT_PRIORITY_HELP)
{
	return set_leaf(vty, argc, argv, MRT_XPATH, argv[1 + is_negated(argv)]->text);
}

ALIAS_YANG(mrt_value, no_mrt_root_priority_cmd, "no mrt root-priority [(0-255)]",
	   NO_STR ROOT_PRIORITY_HELP)
ALIAS_YANG(mrt_value, mrt_policy_cmd, "mrt policy <shortcuts-first|mrt-only>", POLICY_HELP)
ALIAS_YANG(mrt_value, no_mrt_policy_cmd, "no mrt policy [<shortcuts-first|mrt-only>]",
	   NO_STR POLICY_HELP)
ALIAS_YANG(mrt_value, mrt_convergence_cmd, "mrt convergence-time (10-3600000)", CONVERGENCE_HELP)
ALIAS_YANG(mrt_value, no_mrt_convergence_cmd, "no mrt convergence-time [(10-3600000)]",
	   NO_STR CONVERGENCE_HELP)
ALIAS_YANG(mrt_value, mrt_udp_port_cmd, "mrt udp-port (1-65535)", UDP_PORT_HELP)
ALIAS_YANG(mrt_value, no_mrt_udp_port_cmd, "no mrt udp-port [(1-65535)]", NO_STR UDP_PORT_HELP)
ALIAS_YANG(mrt_value, mrt_rule_priority_cmd, "mrt rule-priority (1-32765)", RULE_PRIORITY_HELP)
ALIAS_YANG(mrt_value, no_mrt_rule_priority_cmd, "no mrt rule-priority [(1-32765)]",
	   NO_STR RULE_PRIORITY_HELP)

#define LIMIT_HELP                                                \
	MRT_STR "Size past which this router leaves the island\n" \
		"Routers and LANs in one area (default 200000)\n" \
		"Links in one area (default 2000000)\n"           \
		"Prefixes of all protocols (default 10000000)\n"  \
		"Number\n"

DEFUN_YANG(mrt_limit, mrt_limit_cmd,
	   "mrt limit <routers|links|routes> (1-100000000)",
	   LIMIT_HELP)
{
	return set_leaf(vty, argc, argv, MRT_XPATH "/limits", argv[2 + is_negated(argv)]->text);
}

ALIAS_YANG(mrt_limit, no_mrt_limit_cmd, "no mrt limit <routers|links|routes> [(1-100000000)]",
	   NO_STR LIMIT_HELP)

#define TABLES_SYNTAX                                                                   \
	"red (1-2147483647)$red blue (1-2147483647)$blue backup (1-2147483647)$backup " \
	"repair (1-2147483647)$repair"
#define TABLES_HELP                                                      \
	MRT_STR "Kernel routing tables that mrtd takes\n"                \
		"For routes along the Red tree\nTable (default 3946)\n"  \
		"For routes along the Blue tree\nTable (default 3947)\n" \
		"For zebra's backup next hops\nTable (default 3948)\n"   \
		"For repairs\nFirst of 4096 tables (default 3946000)\n"

DEFUN_YANG(mrt_tables, mrt_tables_cmd,
	   "mrt tables " TABLES_SYNTAX,
	   TABLES_HELP)
{
	static const char *const names[] = { "red", "blue", "backup", "repair" };

	/* libfrr would report a value that the model's type refuses, and then commit the others. */
	for (size_t i = 0; !is_negated(argv) && i < array_size(names); i++) {
		unsigned long table = strtoul(argument(argc, argv, names[i]), NULL, 10);

		if (table >= FIRST_RESERVED_TABLE && table <= LAST_RESERVED_TABLE) {
			vty_out(vty,
				"%% The %s table, %lu, is one of the kernel's own, %u to %u.\n",
				names[i], table, FIRST_RESERVED_TABLE, LAST_RESERVED_TABLE);
			return CMD_WARNING_CONFIG_FAILED;
		}
	}
	for (size_t i = 0; i < array_size(names); i++)
		queue_child(vty, argc, argv, names[i]);
	return nb_cli_apply_changes(vty, MRT_XPATH "/tables");
}

ALIAS_YANG(mrt_tables, no_mrt_tables_cmd, "no mrt tables [" TABLES_SYNTAX "]", NO_STR TABLES_HELP)

/*
 * Addresses cannot outlive their blocks. frr-reload.py removes lines in the order of the file,
 * blocks first, so to refuse that would fail the reload.
 */
static void remove_addresses_outside(struct vty *vty, const char *blocks)
{
	struct lyd_node *mrt = yang_dnode_get(vty->candidate_config->dnode, MRT_XPATH);
	struct net_prefix block[COLOUR_COUNT];
	struct area_addresses entry;
	struct lyd_node *each, *next;

	net_prefix_parse(yang_get_default_string("%s/red", blocks), &block[COLOUR_RED]);
	net_prefix_parse(yang_get_default_string("%s/blue", blocks), &block[COLOUR_BLUE]);
	for (each = lyd_child(mrt); each; each = next) {
		next = each->next;
		if (!config_read_addresses(each, &entry) ||
		    entry.address[COLOUR_RED].family != block[COLOUR_RED].address.family ||
		    (net_prefix_contains(&block[COLOUR_RED], &entry.address[COLOUR_RED]) &&
		     net_prefix_contains(&block[COLOUR_BLUE], &entry.address[COLOUR_BLUE])))
			continue;
		vty_out(vty, "%% Removed with its blocks: ");
		config_write_addresses(vty, each, false);
		lyd_free_tree(each);
	}
}

/* The model would clear host bits without a word, and so hide a mistyped length. */
static const char *check_prefix(const char *text)
{
	char address_text[IDENTITY_TEXT_SIZE];
	struct net_address address;
	struct net_prefix prefix;

	snprintf(address_text, sizeof(address_text), "%.*s", (int)strcspn(text, "/"), text);
	if (!net_prefix_parse(text, &prefix) || !net_address_parse(address_text, &address))
		return "is not a prefix";
	return net_address_compare(&address, &prefix.address) ? "has host bits set" : NULL;
}

#define BLOCK_PAIR_HELP                    \
	"Block of Red addresses\nPrefix\n" \
	"Block of Blue addresses\nPrefix\n"

DEFUN_YANG(mrt_blocks, mrt_blocks_cmd,
	   "[no] mrt blocks <red A.B.C.D/M$red blue A.B.C.D/M$blue"
	   "|red X:X::X:X/M$red blue X:X::X:X/M$blue>",
	   NO_STR
	   MRT_STR
	   "Where color addresses come from, the same on every router\n"
	   BLOCK_PAIR_HELP
	   BLOCK_PAIR_HELP)
{
	bool ipv6 = argv[argc - 1]->type == IPV6_PREFIX_TKN;
	const char *blocks = ipv6 ? MRT_XPATH "/ipv6-blocks" : MRT_XPATH "/ipv4-blocks";

	for (enum colour colour = 0; colour < COLOUR_COUNT; colour++) {
		const char *text = argument(argc, argv, colour_name(colour));
		const char *fault = check_prefix(text);

		if (fault && !is_negated(argv)) {
			vty_out(vty, "%% The %s block, %s, %s.\n", colour_name(colour), text,
				fault);
			return CMD_WARNING_CONFIG_FAILED;
		}
		queue_child(vty, argc, argv, colour_name(colour));
	}
	if (is_negated(argv))
		remove_addresses_outside(vty, blocks);
	return nb_cli_apply_changes(vty, "%s", blocks);
}

#define AREA_SYNTAX "<<ospf|ospf6> area <A.B.C.D$area|(0-4294967295)$area>|isis <level-1|level-2>>"
#define PAIR_SYNTAX "red <A.B.C.D$red|X:X::X:X$red> blue <A.B.C.D$blue|X:X::X:X$blue>"
#define ADDRESSES_HELP                                                                      \
	MRT_STR "This router's color addresses, in place of derived ones\n"                 \
		"OSPFv2\nOSPFv3\nIn one area\nArea ID as an address\nArea ID as a number\n" \
		"IS-IS\nAt level 1\nAt level 2\n"                                           \
		"Address in the Red block\nIPv4 address\nIPv6 address\n"                    \
		"Address in the Blue block\nIPv4 address\nIPv6 address\n"

DEFUN_YANG(mrt_addresses, mrt_addresses_cmd,
	   "mrt addresses " AREA_SYNTAX " " PAIR_SYNTAX,
	   ADDRESSES_HELP)
{
	struct scope scope = scope_of(argc, argv);
	struct area_key area = { .igp = scope.igp, .id = scope.area_id };
	char text[IDENTITY_TEXT_SIZE];

	nb_cli_enqueue_change(vty, ".", is_negated(argv) ? NB_OP_DESTROY : NB_OP_CREATE, NULL);
	if (!is_negated(argv)) {
		queue_child(vty, argc, argv, "red");
		queue_child(vty, argc, argv, "blue");
	}
	return nb_cli_apply_changes(vty, MRT_XPATH "/addresses[igp='%s'][area='%s']",
				    igp_name(area.igp), area_key_format(&area, text));
}

ALIAS_YANG(mrt_addresses, no_mrt_addresses_cmd,
	   "no mrt addresses " AREA_SYNTAX " [" PAIR_SYNTAX "]", NO_STR ADDRESSES_HELP)

static int write_configuration(struct vty *vty)
{
	const struct lyd_node *mrt = yang_dnode_get(running_config->dnode, MRT_XPATH);

	nb_cli_show_dnode_cmds(vty, mrt, false);
	return !yang_dnode_is_default_recursive(mrt);
}

void config_commands_init(void)
{
	/* Never entered: libfrr writes configurations by node, and has no number for ours. */
	static struct cmd_node node = {
		.name = "mrt",
		.node = IP_NODE,
		.prompt = "",
		.config_write = write_configuration,
	};

	install_node(&node);
	install_element(CONFIG_NODE, &mrt_enable_cmd);
	install_element(CONFIG_NODE, &mrt_zebra_backups_cmd);
	install_element(CONFIG_NODE, &mrt_root_priority_cmd);
	install_element(CONFIG_NODE, &no_mrt_root_priority_cmd);
	install_element(CONFIG_NODE, &mrt_policy_cmd);
	install_element(CONFIG_NODE, &no_mrt_policy_cmd);
	install_element(CONFIG_NODE, &mrt_convergence_cmd);
	install_element(CONFIG_NODE, &no_mrt_convergence_cmd);
	install_element(CONFIG_NODE, &mrt_udp_port_cmd);
	install_element(CONFIG_NODE, &no_mrt_udp_port_cmd);
	install_element(CONFIG_NODE, &mrt_rule_priority_cmd);
	install_element(CONFIG_NODE, &no_mrt_rule_priority_cmd);
	install_element(CONFIG_NODE, &mrt_limit_cmd);
	install_element(CONFIG_NODE, &no_mrt_limit_cmd);
	install_element(CONFIG_NODE, &mrt_tables_cmd);
	install_element(CONFIG_NODE, &no_mrt_tables_cmd);
	install_element(CONFIG_NODE, &mrt_blocks_cmd);
	install_element(CONFIG_NODE, &mrt_addresses_cmd);
	install_element(CONFIG_NODE, &no_mrt_addresses_cmd);
	install_element(INTERFACE_NODE, &mrt_ineligible_cmd);
}
