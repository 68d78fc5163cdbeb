// SPDX-License-Identifier: GPL-2.0-or-later
/* Serves the model's operational state from the JSON that the show commands print. */
#ifndef MRTD_NORTHBOUND_STATE_H
#define MRTD_NORTHBOUND_STATE_H

#include "lib/northbound.h"

#include "mrtd/show/json.h"

#define STATE_XPATH "/frr-mrtd:mrt/state"

/* The member at a path of node names, whose keys are those names in camelCase; or NULL. */
struct json_object *state_member(struct json_object *object, const char *path);

struct yang_data *state_get_leaf(struct nb_cb_get_elem_args *args);
int state_get_keys(struct nb_cb_get_keys_args *args);

/* libfrr does not tell these two callbacks which list it means, so each list has its own. */
#define DECLARE_STATE_LIST(name)                            \
	const void *name(struct nb_cb_get_next_args *args); \
	const void *name##_lookup(struct nb_cb_lookup_entry_args *args)

DECLARE_STATE_LIST(state_warnings);
DECLARE_STATE_LIST(state_areas);
DECLARE_STATE_LIST(state_repairs);
DECLARE_STATE_LIST(state_methods);
DECLARE_STATE_LIST(state_families);
DECLARE_STATE_LIST(state_protected);
DECLARE_STATE_LIST(state_unprotected);

void state_finish(void);

/* The whole `state` container. */
struct json_object *state_describe(void);

#endif
