// SPDX-License-Identifier: GPL-2.0-or-later
/* The latest repairs and computations, kept as the JSON that `show mrt history` prints. */
#ifndef MRTD_SHOW_HISTORY_H
#define MRTD_SHOW_HISTORY_H

#include "mrtd/show/json.h"

enum history_kind {
	HISTORY_REPAIR_STARTED,
	HISTORY_REPAIR_ENDED,
	HISTORY_TREES_COMPUTED,
};

DECLARE_HOOK(history_recorded, (enum history_kind kind, struct json_object *event), (kind, event));

void history_clear(void);

#endif
