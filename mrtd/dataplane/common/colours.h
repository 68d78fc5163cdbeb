// SPDX-License-Identifier: GPL-2.0-or-later
/* Where coloured packets end: at our own colour addresses, or in the colour tables' blackholes. */
#ifndef MRTD_DATAPLANE_COMMON_COLOURS_H
#define MRTD_DATAPLANE_COMMON_COLOURS_H

#include <stdbool.h>

/* `loose_filter`: an IGP link has rp_filter on. Returns false with a warning. */
bool colours_install(bool loose_filter);

#endif
