// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes the model's nodes back as the commands that set them. */
#include "mrtd/compat.h"

#include "lib/vty.h"

#include "mrtd/northbound/config.h"

static const char *no_unless(const struct lyd_node *node)
{
	return yang_dnode_get_bool(node, NULL) ? "" : "no ";
}

/* Ends the line with the name and value of each child that is not a key. */
static void write_children(struct vty *vty, const struct lyd_node *node)
{
	for (const struct lyd_node *each = lyd_child_no_keys(node); each; each = each->next)
		vty_out(vty, " %s %s", each->schema->name, lyd_get_value(each));
	vty_out(vty, "\n");
}

void config_write_value(struct vty *vty, const struct lyd_node *node, bool show_defaults)
{
	vty_out(vty, "mrt %s %s\n", node->schema->name, lyd_get_value(node));
}

void config_write_switch(struct vty *vty, const struct lyd_node *node, bool show_defaults)
{
	vty_out(vty, "%smrt %s\n", no_unless(node), node->schema->name);
}

void config_write_limit(struct vty *vty, const struct lyd_node *node, bool show_defaults)
{
	vty_out(vty, "mrt limit %s %s\n", node->schema->name, lyd_get_value(node));
}

void config_write_tables(struct vty *vty, const struct lyd_node *node, bool show_defaults)
{
	vty_out(vty, "mrt tables");
	write_children(vty, node);
}

void config_write_blocks(struct vty *vty, const struct lyd_node *node, bool show_defaults)
{
	vty_out(vty, "mrt blocks");
	write_children(vty, node);
}

void config_write_addresses(struct vty *vty, const struct lyd_node *node, bool show_defaults)
{
	const char *igp = yang_dnode_get_string(node, "./igp");

	vty_out(vty, "mrt addresses %s %s%s", igp, strmatch(igp, "isis") ? "" : "area ",
		yang_dnode_get_string(node, "./area"));
	write_children(vty, node);
}

void config_write_enabled(struct vty *vty, const struct lyd_node *node, bool show_defaults)
{
	vty_out(vty, "%smrt enable\n", no_unless(node));
}

void config_write_ineligible(struct vty *vty, const struct lyd_node *node, bool show_defaults)
{
	vty_out(vty, " %smrt ineligible\n", no_unless(node));
}
