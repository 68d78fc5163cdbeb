// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Finds where a tunnel's probes stop, by probing the routers on its way in turn. ICMP would not
 * do: its answers take the colour too, and meet the same filter.
 */
#ifndef MRTD_CORE_TRACE_H
#define MRTD_CORE_TRACE_H

#include "mrtd/core/state.h"

/* Advances area->trace as far as the verdicts allow. */
void trace_follow(struct area *area);

#endif
