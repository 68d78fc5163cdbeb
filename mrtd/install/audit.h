// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads our tables back from the kernel, and mends what differs from what was written. */
#ifndef MRTD_INSTALL_AUDIT_H
#define MRTD_INSTALL_AUDIT_H

#include <stdbool.h>

void audit_soon(void);
bool audit_is_pending(void);
/* The kernel takes one dump at a time. */
bool audit_is_dumping(void);
void audit_cancel(void);

#endif
