// SPDX-License-Identifier: GPL-2.0-or-later
/* Repairs that need no tunnel: ECMP survivors and loop-free alternates (RFC 5286). */
#ifndef MRT_SHORTCUT_H
#define MRT_SHORTCUT_H

#include "alternate.h"

/* Replaces a repair, or the lack of one, by the best exits that avoid all that it avoids. */
void prefer_shortcut(struct mrt_workspace *workspace, const struct mrt_repair_request *request,
		     const struct fault *fault, struct mrt_repair *repair);

#endif
