// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Finds whether each tunnel and alternate that a plan relies on works, by packets that the kernel
 * at its far end forwards back (doc/probes.md).
 */
#ifndef MRTD_CORE_PROBE_H
#define MRTD_CORE_PROBE_H

#include "mrtd/core/state.h"

/* These give the worst verdict on the action's paths. This one has them probed. */
enum verdict probes_rely_on(struct area *area, const struct repair_action *action, uint32_t family,
			    enum reliance reliance);
/* It counts only what was seen on the present trees. */
enum verdict probes_verdict(const struct area *area, const struct repair_action *action,
			    uint32_t family);

/* For when core->probes.at has come. */
void probes_run(struct core *core);
void probe_returned(struct core *core, const struct core_message *message);
/* Has the area's paths probed afresh, as its trees have just become current or agreed. */
void probes_renew(struct area *area);
void probes_forget(const struct area *area);

#endif
