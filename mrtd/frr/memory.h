// SPDX-License-Identifier: GPL-2.0-or-later
/* The group that `show memory` counts the core and the commands in. */
#ifndef MRTD_FRR_MEMORY_H
#define MRTD_FRR_MEMORY_H

#include "lib/memory.h"

DECLARE_MGROUP(MRTD);

#endif
