// SPDX-License-Identifier: GPL-2.0-or-later
/* Repairs that need no tunnel: ECMP survivors and loop-free alternates (RFC 5286). */
#ifndef MRTD_PLAN_SHORTCUT_H
#define MRTD_PLAN_SHORTCUT_H

#include "mrtd/plan/choice.h"

/* Marks the best exits that avoid all of `required`. The method is METHOD_NONE without any. */
struct choice shortcut_choose(struct trees *trees, const struct choice_request *request,
			      uint32_t required);

#endif
