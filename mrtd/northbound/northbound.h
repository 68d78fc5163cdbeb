// SPDX-License-Identifier: GPL-2.0-or-later
/* All that an operator types and reads: the YANG model, and the commands over it. */
#ifndef MRTD_NORTHBOUND_NORTHBOUND_H
#define MRTD_NORTHBOUND_NORTHBOUND_H

#include "lib/northbound.h"

/* The daemon must list frr_interface_info and frr_vrf_info beside it. */
extern const struct frr_yang_module_info frr_mrtd_info;

/* Before frr_init(), which loads the model. */
void northbound_preinit(void);
/* After frr_init(). Gives `settings` its defaults, and installs every command. */
void northbound_init(void);
void northbound_finish(void);

#endif
