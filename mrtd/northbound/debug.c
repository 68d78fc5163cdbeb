// SPDX-License-Identifier: GPL-2.0-or-later
/* `debug mrt`, for the topics that frr/log.h declares. */
#include "mrtd/compat.h"

#include "lib/command.h"

#include "mrtd/frr/log.h"
#include "mrtd/northbound/northbound.h"
#include "mrtd/show/request.h"

static const struct debug_topic topics[] = {
	{ "topology", "debug mrt topology", &debug_topology },
	{ "repairs", "debug mrt repairs", &debug_repairs },
	{ "routes", "debug mrt routes", &debug_routes },
};

DEFUN(debug_mrt, debug_mrt_cmd,
      "[no] debug mrt [<topology|repairs|routes>]",
      NO_STR
      DEBUG_STR
      MRT_STR
      "Databases, adverts and trees\n"
      "Repairs as they start and end\n"
      "Routes as they are planned and written\n")
{
	const char *last = argv[argc - 1]->text;
	bool on = !has_keyword(argc, argv, "no");

	for (size_t i = 0; i < array_size(topics); i++)
		if (strmatch(last, "mrt") || strmatch(last, topics[i].name))
			DEBUG_MODE_SET(topics[i].debug, DEBUG_NODE2MODE(vty->node), on);
	return CMD_SUCCESS;
}

/* vtysh has this command itself, and sends it to every daemon. */
DEFUN_NOSH(show_debugging_mrt, show_debugging_mrt_cmd,
	   "show debugging",
	   SHOW_STR
	   DEBUG_STR)
{
	vty_out(vty, "MRT debugging status:\n");
	for (size_t i = 0; i < array_size(topics); i++)
		if (DEBUG_MODE_CHECK(topics[i].debug, DEBUG_MODE_ALL))
			vty_out(vty, "  MRT %s debugging is on\n", topics[i].name);
	return CMD_SUCCESS;
}

void debug_commands_init(void)
{
	debug_install_topics(topics, array_size(topics));
	install_element(ENABLE_NODE, &debug_mrt_cmd);
	install_element(CONFIG_NODE, &debug_mrt_cmd);
	install_element(ENABLE_NODE, &show_debugging_mrt_cmd);
}
