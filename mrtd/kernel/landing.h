// SPDX-License-Identifier: GPL-2.0-or-later
/* Where coloured packets end: at our own colour addresses, or in the colour tables' blackholes. */
#ifndef MRTD_KERNEL_LANDING_H
#define MRTD_KERNEL_LANDING_H

#include <stdbool.h>

/* `loose_filter`: an IGP link has rp_filter on. Returns false with a finding. */
bool landing_install(bool loose_filter);

#endif
