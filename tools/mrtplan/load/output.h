// SPDX-License-Identifier: GPL-2.0-or-later
/* Loads for people and as JSON, in `load` and in `report`. */
#ifndef MRTPLAN_LOAD_OUTPUT_H
#define MRTPLAN_LOAD_OUTPUT_H

#include "tools/mrtplan/json_output.h"
#include "tools/mrtplan/load/peaks.h"
#include "tools/mrtplan/prose.h"

/* A few sentences on the worst load, for g_free(). */
char *peaks_describe(const struct peaks *peaks);
void peaks_write(const struct page *page, const struct peaks *peaks);
void peaks_add_json(struct json_object *object, const struct peaks *peaks);

#endif
