// SPDX-License-Identifier: GPL-2.0-or-later
/* Puts a probed path into words. */
#ifndef MRTD_SHOW_PROBES_H
#define MRTD_SHOW_PROBES_H

#include "mrtd/core/state.h"

#define PATH_TEXT_SIZE 256

/* "the red tunnel to r3", or "the alternate r6 on eth1" */
const char *path_name(const struct path *path, char text[PATH_TEXT_SIZE]);
/* The end of a sentence, such as "; they pass r6 and stop at r5"; or "". */
const char *path_stop(const struct path *path, char text[PATH_TEXT_SIZE]);
bool path_is_traced(const struct path *path);

#endif
