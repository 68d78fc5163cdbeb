// SPDX-License-Identifier: GPL-2.0-or-later
/* The parts of `show mrt` that the model's state has too. */
#ifndef MRTD_SHOW_SUMMARY_H
#define MRTD_SHOW_SUMMARY_H

#include "mrtd/show/json.h"

void summary_describe_router(struct json_object *json);
void summary_describe_warnings(struct json_object *array);
void summary_describe_area(struct json_object *json, const struct area *area);

#endif
