// SPDX-License-Identifier: GPL-2.0-or-later
/* What a fuzz target defines, for libFuzzer and for the replay in `make check` (doc/fuzzing.md). */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* Must return 0, and keep no memory from one call to the next. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* States what must hold for any input. */
#define FUZZ_REQUIRE(condition) fuzz_require(condition, #condition, __FILE__, __LINE__)

static inline void fuzz_require(int holds, const char *condition, const char *file, int line)
{
	if (holds)
		return;
	fprintf(stderr, "%s:%d: does not hold: %s\n", file, line, condition);
	abort();
}

#endif
