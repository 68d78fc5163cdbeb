// SPDX-License-Identifier: GPL-2.0-or-later
/* A fuzzer's input as a series of steps: an action, a length of two bytes, and that many bytes. */
#ifndef TESTS_FEED_SCRIPT_H
#define TESTS_FEED_SCRIPT_H

#include "tests/fuzz/fuzz.h"

#define STEP_HEADER_SIZE 3

/* Each step's bytes are an allocation of their own, so that a sanitizer sees a read past them. */
static inline void play_script(const uint8_t *data, size_t size,
			       void (*step)(uint8_t action, const uint8_t *bytes, size_t length))
{
	while (size >= STEP_HEADER_SIZE) {
		size_t length = MIN((size_t)(data[1] | data[2] << 8), size - STEP_HEADER_SIZE);
		uint8_t *bytes = malloc(length ? length : 1);

		FUZZ_REQUIRE(bytes != NULL);
		step(data[0], memcpy(bytes, data + STEP_HEADER_SIZE, length), length);
		free(bytes);
		data += STEP_HEADER_SIZE + length;
		size -= STEP_HEADER_SIZE + length;
	}
}

#endif
