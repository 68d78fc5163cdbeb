// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The commands that read the daemon or exercise it. Each describes its answer as JSON, and prints
 * its text from that, so the two cannot differ. They may read the state of core/ and feed/, and
 * change anything only through frr/router.h.
 */
#ifndef MRTD_SHOW_SHOW_H
#define MRTD_SHOW_SHOW_H

void show_init(void);
void show_finish(void);

/* Each installs the commands of one file. */
void summary_commands_init(void);
void route_commands_init(void);
void repair_commands_init(void);
void island_commands_init(void);
void path_commands_init(void);
void history_commands_init(void);
void counter_commands_init(void);
void ping_commands_init(void);

#endif
