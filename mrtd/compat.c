// SPDX-License-Identifier: GPL-2.0-or-later
/* The differences between FRR's releases that take more than a macro. */
#include "mrtd/compat.h"

#include "lib/command.h"
#include "lib/debug.h"

#if MRTD_FRR_VERSION < 100000

static const struct debug_topic *installed;
static size_t installed_count;

static int write_topics(struct vty *vty)
{
	int lines = 0;

	for (size_t i = 0; i < installed_count; i++) {
		if (DEBUG_MODE_CHECK(installed[i].debug, DEBUG_MODE_CONF)) {
			vty_out(vty, "%s\n", installed[i].command);
			lines++;
		}
	}
	return lines;
}

static void set_all_topics(uint32_t mode, bool on)
{
	for (size_t i = 0; i < installed_count; i++)
		DEBUG_MODE_SET(installed[i].debug, mode, on);
}

void debug_install_topics(const struct debug_topic *topics, size_t count)
{
	static struct debug_callbacks callbacks = { .debug_set_all = set_all_topics };
	static struct cmd_node node = {
		.name = "debug",
		.node = DEBUG_NODE,
		.prompt = "",
		.config_write = write_topics,
	};

	installed = topics;
	installed_count = count;
	debug_init(&callbacks);
	install_node(&node);
}

#else

void debug_install_topics(const struct debug_topic *topics, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		topics[i].debug->conf = topics[i].command;
		topics[i].debug->desc = topics[i].name;
		debug_install(topics[i].debug);
	}
}

#endif
