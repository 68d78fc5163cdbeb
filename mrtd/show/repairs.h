// SPDX-License-Identifier: GPL-2.0-or-later
/* Repairs as JSON. */
#ifndef MRTD_SHOW_REPAIRS_H
#define MRTD_SHOW_REPAIRS_H

#include "mrtd/core/repair.h"
#include "mrtd/show/json.h"

/* What it answers: area, interface, neighbour and table. */
void repair_describe_failure(struct json_object *json, const struct repair_key *key,
			     uint32_t number);
/* The neighbour of such a description, or "the LAN". */
const char *failure_label(struct json_object *json);
/* What turned it on, and how fast. */
void repair_describe_switch(struct json_object *json, const struct switch_report *report);
void repairs_describe(struct json_object *array, const struct area *area);

#endif
