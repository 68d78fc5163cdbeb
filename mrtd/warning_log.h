// SPDX-License-Identifier: GPL-2.0-or-later
/* Logs each warning once, when it has lasted for some seconds. */
#ifndef MRTD_WARNING_LOG_H
#define MRTD_WARNING_LOG_H

void warning_log_init(void);
void warning_log_finish(void);

#endif
