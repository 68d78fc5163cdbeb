// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds what stands in the way of protection, and says how to cure it. */
#ifndef MRTD_SHOW_WARNINGS_H
#define MRTD_SHOW_WARNINGS_H

#include "mrtd/frr/router.h"

void warnings_report(warning_fn *report, void *context);

/* Logs each warning once, when it has lasted for some seconds. */
void warning_log_init(void);
void warning_log_finish(void);

#endif
