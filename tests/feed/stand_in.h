// SPDX-License-Identifier: GPL-2.0-or-later
/* The frame of a small FRR daemon that stands in for one end of the feed. */
#ifndef TESTS_FEED_STAND_IN_H
#define TESTS_FEED_STAND_IN_H

#include "lib/zclient.h"

struct stand_in {
	const char *help;
	int route_type;
	zclient_handler *const *handlers;
	size_t handler_count;
	/* Installs its commands. The configuration is read afterwards. */
	void (*start)(struct event_loop *loop, struct zclient *zclient);
	void (*zebra_connected)(struct zclient *zclient);
};

/* Takes libfrr's options. The daemon is named after its program. */
void stand_in_run(int argc, char **argv, const struct stand_in *stand_in);

#endif
