// SPDX-License-Identifier: GPL-2.0-or-later
/* The changes to a network that `whatif` takes on its command line. */
#ifndef MRTPLAN_ADVICE_EDIT_H
#define MRTPLAN_ADVICE_EDIT_H

#include "tools/mrtplan/network.h"

/* The options --add, --remove, --set and --without. */
extern const GOptionEntry edit_options[];

/* Makes the changes in the order given. Returns a sentence for each, or NULL. */
GPtrArray *edits_apply(struct network *network, GError **error);

#endif
