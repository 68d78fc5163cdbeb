// SPDX-License-Identifier: GPL-2.0-or-later
/* The configuration in the model: read, checked, applied, typed and written back. */
#ifndef MRTD_NORTHBOUND_CONFIG_H
#define MRTD_NORTHBOUND_CONFIG_H

#include "lib/northbound.h"

#include "mrtd/core/state.h"
#include "mrtd/frr/router.h"

#define MRT_XPATH "/frr-mrtd:mrt"

/* The kernel's compat, default, main and local tables. */
#define FIRST_RESERVED_TABLE 252
#define LAST_RESERVED_TABLE 255

void config_init(void);
bool config_is_ineligible(const char *interface);
/* Leaves the addresses out. */
void config_read(const struct lyd_node *mrt, struct settings *into);
/* Returns false for any other child of the `mrt` container. */
bool config_read_addresses(const struct lyd_node *child, struct area_addresses *into);
const struct net_prefix *config_blocks(const struct settings *from, uint32_t family);

int config_validate(struct nb_cb_pre_validate_args *args);
void config_apply(struct nb_cb_apply_finish_args *args);
int config_modify_ineligible(struct nb_cb_modify_args *args);

void config_commands_init(void);

typedef void config_write_fn(struct vty *vty, const struct lyd_node *node, bool show_defaults);

config_write_fn config_write_value, config_write_switch, config_write_limit, config_write_tables,
	config_write_blocks, config_write_addresses, config_write_enabled, config_write_ineligible;

#endif
