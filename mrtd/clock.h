// SPDX-License-Identifier: GPL-2.0-or-later
/* Monotonic time as plain numbers, so that deadlines are sums. */
#ifndef MRTD_CLOCK_H
#define MRTD_CLOCK_H

#include <stdint.h>
#include <time.h>

#define CLOCK_NEVER INT64_MAX

static inline int64_t clock_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static inline int64_t clock_ms(void)
{
	return clock_us() / 1000;
}

#endif
