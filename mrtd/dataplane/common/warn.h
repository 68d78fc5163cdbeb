// SPDX-License-Identifier: GPL-2.0-or-later
/* The data plane's warnings. Each check of the kernel finds them afresh. */
#ifndef MRTD_DATAPLANE_COMMON_WARN_H
#define MRTD_DATAPLANE_COMMON_WARN_H

#include <stdbool.h>

#include "mrtd/warning.h"

void warn_begin(void);
/* Keeps the first warning of each code. `code` and `cure` must be constants. */
void warn_add(const char *code, const char *cure, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
/* For a refusal that has no particular cure. Returns whether `result` was a success. */
bool warn_unless_done(int result, const char *task);
bool warn_any(void);
/* Makes them the ones reported, and returns whether they differ from the last. */
bool warn_publish(void);
void warn_withdraw(void);
void warn_report(warning_fn *report, void *context);

#endif
