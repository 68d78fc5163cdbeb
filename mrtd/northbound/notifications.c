// SPDX-License-Identifier: GPL-2.0-or-later
/* A notification is an event of the history, cut down to the leaves that the model has for it. */
#include "mrtd/compat.h"

#include "lib/debug.h"
#include "lib/northbound.h"

#include "mrtd/northbound/northbound.h"
#include "mrtd/northbound/state.h"
#include "mrtd/show/history.h"

static void notify(const char *xpath, struct json_object *event)
{
	const struct lysc_node *leaf = lysc_node_child(nb_node_find(xpath)->snode);
	struct list *arguments = yang_data_list_new();
	char leaf_xpath[XPATH_MAXLEN];

	for (; leaf; leaf = leaf->next) {
		const char *value = json_object_get_string(state_member(event, leaf->name));

		if (!value)
			continue;
		snprintf(leaf_xpath, sizeof(leaf_xpath), "%s/%s", xpath, leaf->name);
		listnode_add(arguments, yang_data_new(leaf_xpath, value));
		/* libfrr logs only the name. */
		DEBUGD(&nb_dbg_notif, "northbound notification leaf: %s = %s", leaf_xpath, value);
	}
	nb_notification_send(xpath, arguments);
}

static int on_event(struct json_object *event)
{
	if (strmatch(text_of(event, "event"), "repairStarted"))
		notify("/frr-mrtd:repair-started", event);
	else if (strmatch(text_of(event, "event"), "repairEnded"))
		notify("/frr-mrtd:repair-ended", event);
	else if (flag_of(event, "rootChanged"))
		notify("/frr-mrtd:root-changed", event);
	return 0;
}

void notifications_init(void)
{
	hook_register(history_recorded, on_event);
}
