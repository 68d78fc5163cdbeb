// SPDX-License-Identifier: GPL-2.0-or-later
/* The data plane's warnings. Each check of the kernel finds them afresh. */
#ifndef MRTD_KERNEL_FINDING_H
#define MRTD_KERNEL_FINDING_H

#include <stdbool.h>

void findings_begin(void);
/* Keeps the first finding of each code. `code` and `cure` must be constants. */
void finding_add(const char *code, const char *cure, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
/* For a refusal that has no particular cure. Returns whether `result` was a success. */
bool finding_unless_done(int result, const char *task);
bool findings_exist(void);
/* Makes them the ones reported, and returns whether they differ from the last. */
bool findings_publish(void);

#endif
