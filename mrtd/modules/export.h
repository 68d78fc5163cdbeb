// SPDX-License-Identifier: GPL-2.0-or-later
/* Decides what to send mrtd next, in slices short enough for the IGP not to notice. */
#ifndef MRTD_MODULES_EXPORT_H
#define MRTD_MODULES_EXPORT_H

#include "mrtd/modules/igp.h"

void export_init(void);
/* Forgets what was sent. A session other than 0 starts with the whole database. */
void export_restart(uint32_t session);

/* Works for one slice. Returns whether there is more that can be done at once. */
bool export_work(void);
/* Compares a few records that nothing has hinted at. Call it once a tick. */
void export_audit(void);

#endif
