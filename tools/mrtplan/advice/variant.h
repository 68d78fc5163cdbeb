// SPDX-License-Identifier: GPL-2.0-or-later
/* A network whose nodes and links may be changed. It borrows all else from the original. */
#ifndef MRTPLAN_ADVICE_VARIANT_H
#define MRTPLAN_ADVICE_VARIANT_H

#include "tools/mrtplan/network.h"

struct network *variant_new(const struct network *original);
void variant_free(struct network *variant);

#endif
