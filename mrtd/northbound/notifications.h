// SPDX-License-Identifier: GPL-2.0-or-later
/* Sends the model's notifications. */
#ifndef MRTD_NORTHBOUND_NOTIFICATIONS_H
#define MRTD_NORTHBOUND_NOTIFICATIONS_H

void notifications_init(void);

#endif
