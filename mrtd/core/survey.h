// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads from the kernel what zebra does not tell of its routes: source addresses and labels. */
#ifndef MRTD_CORE_SURVEY_H
#define MRTD_CORE_SURVEY_H

#include "mrtd/core/state.h"

int64_t survey_deadline(const struct core *core);
void survey_start(struct core *core);
void survey_route_seen(struct core *core, const struct fib_route *seen);
void survey_dump_ended(struct core *core, bool complete);

#endif
