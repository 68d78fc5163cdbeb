// SPDX-License-Identifier: GPL-2.0-or-later
/* What a subcommand is. main() parses its options, reads FILE, runs it, and prints any error. */
#ifndef MRTPLAN_COMMAND_H
#define MRTPLAN_COMMAND_H

#include "tools/mrtplan/error.h"
#include "tools/mrtplan/network.h"

struct command {
	const char *name;
	const char *summary;
	const char *operands; /* those after FILE, as the help shows them; or NULL */
	int operand_count;
	/* Take text as G_OPTION_ARG_FILENAME, which does not depend on the locale. May be NULL. */
	const GOptionEntry *options;
	const GOptionEntry *shared_options[4]; /* those that other commands take too */
	bool (*run)(struct network *network, char **operands, GError **error);
};

extern const struct command report_command, roots_command, path_command, draw_command;
extern const struct command load_command, convert_command, dump_command;
extern const struct command whatif_command, links_command, rollout_command, risks_command;

#endif
