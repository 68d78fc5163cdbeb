// SPDX-License-Identifier: GPL-2.0-or-later
/* The latest repairs and computations, kept as the JSON that `show mrt history` prints. */
#ifndef MRTD_SHOW_HISTORY_H
#define MRTD_SHOW_HISTORY_H

#include "mrtd/show/json.h"

DECLARE_HOOK(history_recorded, (struct json_object * event), (event));

void history_clear(void);

#endif
