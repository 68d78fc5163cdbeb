// SPDX-License-Identifier: GPL-2.0-or-later
/* Brings the kernel and zebra in line with the plans, a step at a time, sending what differs. */
#ifndef MRTD_CORE_INSTALL_H
#define MRTD_CORE_INSTALL_H

#include "mrtd/core/state.h"

/* Clears core->work.due when nothing can be done now. */
void install_step(struct core *core);
bool install_is_idle(const struct core *core);

/* Has the steps that follow free every route. zebra's share is withdrawn; entries are not. */
void install_forget(struct core *core);

#endif
