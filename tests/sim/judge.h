// SPDX-License-Identifier: GPL-2.0-or-later
/* Watches what becomes of every pair's packets in both twins, and counts (doc/simulator.md). */
#ifndef TESTS_SIM_JUDGE_H
#define TESTS_SIM_JUDGE_H

#include "tests/sim/network.h"

struct judge *judge_new(void);

/* Packets that match these prefixes, or any in a tunnel, may now fare otherwise. */
void judge_note_prefixes(struct network *network, uint64_t prefixes);
void judge_note_tunnels(struct network *network);
/* Walks those packets again. Call it after each change, before time passes. */
void judge_look(struct network *network);

/* Call it before each step. It takes down the claims that the step puts to the test. */
void judge_note_step(struct network *network, const struct step *step);
/* Ends an episode: the steps from one rest to the next. Adds what it found to `counts`. */
void judge_conclude(struct network *network, uint64_t counts[COUNT_KINDS]);

#endif
