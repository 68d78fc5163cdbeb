// SPDX-License-Identifier: GPL-2.0-or-later
/* This router's ordinary addresses, and the one that a probe is to come back to. */
#ifndef MRTD_CORE_LOCAL_H
#define MRTD_CORE_LOCAL_H

#include "mrtd/core/state.h"

void local_address_change(struct core *core, const struct local_address *local, bool added);
/* NULL if the IGP advertises none of this family. */
const struct net_address *local_address_choose(const struct area *area, uint32_t family);

bool local_address_exists(const struct core *core, const struct net_address *address);

#endif
