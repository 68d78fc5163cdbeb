// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Rules outlive their process, and would hold traffic on repairs that nobody keeps up. The
 * guardian is a child that removes them when mrtd dies or falls silent.
 */
#ifndef MRTD_DATAPLANE_RULES_GUARDIAN_H
#define MRTD_DATAPLANE_RULES_GUARDIAN_H

#define GUARDIAN_BEAT_MS 150

void guardian_init(void);
void guardian_finish(void);

/* Has the guardian expect heartbeats, and replaces it if it died. Returns a negative errno. */
int guardian_arm(void);
void guardian_disarm(void);
/* For the switch thread, which no computation delays, at least every GUARDIAN_BEAT_MS. */
void guardian_beat(void);

#endif
