// SPDX-License-Identifier: GPL-2.0-or-later
/* `debug mrt`, for the topics that frr/log.h declares. */
#ifndef MRTD_NORTHBOUND_DEBUG_H
#define MRTD_NORTHBOUND_DEBUG_H

void debug_commands_init(void);

#endif
