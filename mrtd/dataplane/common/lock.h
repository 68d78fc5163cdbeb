// SPDX-License-Identifier: GPL-2.0-or-later
/* Makes this the only mrtd to program its network namespace. */
#ifndef MRTD_DATAPLANE_COMMON_LOCK_H
#define MRTD_DATAPLANE_COMMON_LOCK_H

#include <stdbool.h>

/* Returns false with a warning. */
bool lock_acquire(void);
void lock_release(void);

#endif
