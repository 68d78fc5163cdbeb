// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The YANG model, and the configuration commands over it. It owns the configuration, hands it to
 * frr/router.h, and takes its state from show/.
 */
#ifndef MRTD_NORTHBOUND_NORTHBOUND_H
#define MRTD_NORTHBOUND_NORTHBOUND_H

#include "lib/northbound.h"

/* The daemon must list frr_interface_info and frr_vrf_info beside it. */
extern const struct frr_yang_module_info frr_mrtd_info;

/* Before frr_init(), which loads the model. */
void northbound_preinit(void);
/* After frr_init(). Gives the router its default settings, and installs every command. */
void northbound_init(void);
void northbound_finish(void);

/* Its parts, which northbound_init() starts. */
void debug_commands_init(void);
void notifications_init(void);

#endif
