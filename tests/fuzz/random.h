// SPDX-License-Identifier: GPL-2.0-or-later
/* Random numbers that a seed repeats on every machine. */
#ifndef TESTS_FUZZ_RANDOM_H
#define TESTS_FUZZ_RANDOM_H

#include <stdint.h>

/* Knuth's 64-bit linear congruential generator, of which the high bits are the good ones. */
static inline uint32_t random_below(uint64_t *state, uint64_t bound)
{
	*state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
	return (uint32_t)((*state >> 32) * bound >> 32);
}

#endif
