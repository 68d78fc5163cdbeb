// SPDX-License-Identifier: GPL-2.0-or-later
/* The daemon's counters, since it started or they were cleared. */
#ifndef MRTD_SHOW_COUNTERS_H
#define MRTD_SHOW_COUNTERS_H

#include "mrtd/show/json.h"

void counters_describe(struct json_object *json);

#endif
