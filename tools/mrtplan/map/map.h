// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The page's map to explore. mrtplan computes every repair and load, and the scripts in web/ look
 * them up.
 */
#ifndef MRTPLAN_MAP_MAP_H
#define MRTPLAN_MAP_MAP_H

#include "tools/mrtplan/report/study.h"

/* A very large network gets a map without paths and loads. */
bool map_has_paths(const struct study *study);

/* The map's HTML, for g_free(). */
char *map_render(const struct study *study, GError **error);

/* The sources that a Content Security Policy must allow for its scripts, for g_free(). */
char *map_script_sources(void);

#endif
