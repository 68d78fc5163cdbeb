// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "tests/feed/stand_in.h"

#include "lib/libfrr.h"
#include "lib/privs.h"
#include "lib/sigevent.h"
#include "lib/version.h"
#include "lib/vrf.h"

static void leave(void)
{
	_exit(EXIT_SUCCESS);
}

static struct zebra_privs_t account = { .user = FRR_USER, .group = FRR_GROUP };
static struct frr_signal_t signals[] = { { SIGINT, leave }, { SIGTERM, leave } };

FRR_DAEMON_INFO(stand_in, STAND_IN, .signals = signals, .n_signals = array_size(signals),
		.privs = &account, );

void stand_in_run(int argc, char **argv, const struct stand_in *stand_in)
{
	struct event_loop *loop;
	struct zclient *zclient;

	stand_in_di.name = program_invocation_short_name;
	stand_in_di.proghelp = stand_in->help;
	frr_preinit(&stand_in_di, argc, argv);
	if (frr_getopt(argc, argv, NULL) != EOF)
		frr_help_exit(EXIT_FAILURE);
	loop = frr_init();
	vrf_init(NULL, NULL, NULL, NULL);

	zclient = zclient_new(loop, &zclient_options_default, stand_in->handlers,
			      stand_in->handler_count);
	zclient_init(zclient, stand_in->route_type, 0, &account);
	zclient->zebra_connected = stand_in->zebra_connected;
	stand_in->start(loop, zclient);
	frr_config_fork();
	frr_run(loop);
}
