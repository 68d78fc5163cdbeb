// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * mrtd: MRT fast reroute (RFC 7811, RFC 7812) beside FRR's stock IGPs. Each folder includes only
 * those above it; doc/architecture.md has the reasons.
 *
 *   topology/    reads raw records into one graph per area, and claims per prefix
 *   plan/        computes the trees with libmrt, and judges old repairs on a new graph
 *   core/        one router's state and every decision: events in, effects out
 *   feed/        keeps a copy of each IGP's database
 *   modules/     run inside the IGPs, and copy their databases out and our advert in
 *   dataplane/   owns the tunnel and the repairs in the kernel, and makes the switch
 *   frr/         hosts the core in the event loop, and talks to zebra
 *   show/        commands that read the core's state
 *   northbound/  the YANG model and the configuration
 *   start/       puts them together
 */
#include "mrtd/compat.h"

#include "lib/if.h"
#include "lib/libfrr.h"
#include "lib/privs.h"
#include "lib/sigevent.h"
#include "lib/version.h"
#include "lib/vrf.h"

#include "mrtd/frr/router.h"
#include "mrtd/northbound/config.h"
#include "mrtd/northbound/northbound.h"

static zebra_capabilities_t capabilities[] = { ZCAP_NET_ADMIN, ZCAP_NET_RAW, ZCAP_NICE };

static struct zebra_privs_t privileges = {
	.user = FRR_USER,
	.group = FRR_GROUP,
	.vty_group = VTY_GROUP,
	.caps_p = capabilities,
	.cap_num_p = array_size(capabilities),
};

static void terminate(void)
{
	zlog_notice("Terminating on signal");
	frr_early_fini();
	northbound_finish();
	router_finish();
	vrf_terminate();
	frr_fini();
	exit(EXIT_SUCCESS);
}

/* The configuration is reloaded through vtysh or frr-reload.py, as with FRR's own daemons. */
static void ignore_hangup(void)
{
	zlog_info("SIGHUP received and ignored");
}

static struct frr_signal_t signals[] = {
	{ .signal = SIGHUP, .handler = ignore_hangup },
	{ .signal = SIGUSR1, .handler = zlog_rotate },
	{ .signal = SIGINT, .handler = terminate },
	{ .signal = SIGTERM, .handler = terminate },
};

static const struct frr_yang_module_info *const models[] = {
	&frr_interface_info,
	&frr_vrf_info,
	&frr_mrtd_info,
};

/* No vty port is assigned to mrtd, so it listens on TCP only when given -P. */
FRR_DAEMON_INFO(mrtd, MRT, .vty_port = 0,
		.proghelp = "MRT fast reroute (RFC 7811, RFC 7812), version " MRTD_VERSION ".",
		.signals = signals, .n_signals = array_size(signals), .privs = &privileges,
		.yang_modules = models, .n_yang_modules = array_size(models), );

int main(int argc, char **argv)
{
	static const struct option no_options[] = { { 0 } };
	int option;

	frr_preinit(&mrtd_di, argc, argv);
	frr_opt_add("", no_options, "");
	while ((option = frr_getopt(argc, argv, NULL)) != EOF)
		if (option)
			frr_help_exit(EXIT_FAILURE);

	northbound_preinit();
	router_preinit(frr_init(), config_is_ineligible);
	vrf_init(NULL, NULL, NULL, NULL);
	northbound_init();

	frr_config_fork();
	router_init(&privileges);
	frr_run(master);
	return EXIT_SUCCESS;
}
