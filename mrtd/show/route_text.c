// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/show/repairs.h"
#include "mrtd/show/route.h"

static bool has_value(struct json_object *json, const char *key, const char *value)
{
	return member_of(json, key) && strcmp(text_of(json, key), value) == 0;
}

/* What put_next_hop() wrote. */
static const char *format_hop(struct json_object *hop, char text[TEXT_SIZE])
{
	const char *address = text_of(hop, "address"), *interface = text_of(hop, "interface");

	snprintf(text, TEXT_SIZE, "%s%s%s", address ? address : "", address && interface ? " " : "",
		 interface ? interface : "");
	return text;
}

static void print_alternates(struct vty *vty, struct json_object *repair, bool with_addresses)
{
	struct json_object *hops = member_of(repair, "alternates");
	char text[TEXT_SIZE];

	for (size_t i = 0; i < length_of(hops); i++)
		vty_out(vty, "%s%s", i ? ", " : "",
			with_addresses ? format_hop(item_of(hops, i), text)
				       : styled(item_of(hops, i), "interface", AS_IS, text));
}

static const char *shortcut_name(struct json_object *repair)
{
	if (has_value(repair, "method", "ecmp"))
		return "ECMP";
	return has_value(repair, "method", "lfa") ? "LFA" : "parallel link";
}

/* Ends a line with the way around a failure, or with why there is none. */
static void print_way(struct vty *vty, struct json_object *repair)
{
	if (member_of(repair, "reasonText")) {
		vty_out(vty, "%s\n", text_of(repair, "reasonText"));
		return;
	}
	if (member_of(repair, "color"))
		vty_out(vty, "%s to %s via ", text_of(repair, "color"),
			label_of(repair, "endpoint"));
	else
		vty_out(vty, "%s via ", shortcut_name(repair));
	print_alternates(vty, repair, length_of(member_of(repair, "alternates")) > 1);
	vty_out(vty, "\n");
}

static void print_columns(struct vty *vty, uint32_t family, const char *prefix, const char *primary,
			  const char *protection, const char *state)
{
	vty_out(vty, "%-*s %-*s %-10s %-9s ", family == AF_INET ? 18 : 28, prefix,
		family == AF_INET ? 24 : 34, primary, protection, state);
}

void route_print_heading(struct vty *vty, uint32_t family)
{
	print_columns(vty, family, "Prefix", "Next hop", "Protection", "State");
	vty_out(vty, "Repair, or why none\n");
}

/* A repair that the kernel holds although the route has moved. */
static void print_held(struct vty *vty, struct json_object *entry)
{
	if (member_of(entry, "endpointAddress"))
		vty_out(vty, "tunnel to %s", text_of(entry, "endpointAddress"));
	else
		vty_out(vty, "via ");
	print_alternates(vty, entry, true);
	vty_out(vty, ", around %s on %s\n", failure_label(entry), text_of(entry, "interface"));
}

static bool is_planned(struct json_object *route, struct json_object *in_use)
{
	struct json_object *repairs = member_of(route, "repairs");

	for (size_t i = 0; i < length_of(repairs); i++)
		if (has_value(item_of(repairs, i), "state", "inUse") &&
		    number_of(item_of(repairs, i), "table") == number_of(in_use, "table"))
			return true;
	return false;
}

void route_print_rows(struct vty *vty, struct json_object *route, uint32_t family)
{
	struct json_object *repairs = member_of(route, "repairs");
	struct json_object *in_use = member_of(route, "inUse");
	const char *prefix = text_of(route, "prefix");
	char hop[TEXT_SIZE], state[TEXT_SIZE];

	if (!length_of(repairs)) {
		print_columns(vty, family, prefix, "-", "-", "-");
		print_way(vty, route);
	}
	for (size_t i = 0; i < length_of(repairs); i++) {
		struct json_object *repair = item_of(repairs, i);

		print_columns(vty, family, i ? "" : prefix,
			      has_value(repair, "failure", "segment")
				      ? "  its whole LAN"
				      : format_hop(member_of(repair, "primary"), hop),
			      text_of(repair, "protection"),
			      *styled(repair, "state", AS_WORDS, state) ? state : "-");
		print_way(vty, repair);
	}
	for (size_t i = 0; i < length_of(in_use); i++) {
		if (!is_planned(route, item_of(in_use, i))) {
			print_columns(vty, family, "", "", "", "in use");
			print_held(vty, item_of(in_use, i));
		}
	}
}

static void print_repair_detail(struct vty *vty, struct json_object *repair)
{
	static const struct field primary_lines[] = {
		{ "Resolves", "gateway" },
		{ "Neighbor", "neighbor", AS_NODE },
		{ "Protection", "protection" },
		{ "Why none", "reasonText" },
		{ NULL },
	};
	static const struct field repair_lines[] = {
		{ "Endpoint", "endpoint", AS_NODE },
		{ "Endpoint address", "endpointAddress" },
		{ "State", "state", AS_WORDS },
		{ "Table", "table" },
		{ NULL },
	};
	char text[TEXT_SIZE];

	vty_out(vty, "\nIf %s%s fails",
		has_value(repair, "failure", "segment") ? "the LAN of " : "",
		format_hop(member_of(repair, "primary"), text));
	if (member_of(repair, "area"))
		vty_out(vty, " (%s)", area_title(repair, text));
	vty_out(vty, "\n");
	print_form(vty, repair, primary_lines);
	if (member_of(repair, "reason"))
		return;

	print_title(vty, "Repair");
	if (member_of(repair, "color"))
		vty_out(vty, "tunnel along the %s tree\n", text_of(repair, "color"));
	else
		vty_out(vty, "%s, without a tunnel\n", shortcut_name(repair));
	print_title(vty, "Alternate");
	print_alternates(vty, repair, true);
	vty_out(vty, "\n");
	print_form(vty, repair, repair_lines);
}

void route_print_detail(struct vty *vty, struct json_object *route)
{
	static const struct field lines[] = {
		{ "Protocol", "protocol" },	{ "Protection", "protection" },
		{ "Why none", "reasonText" },	{ "Reason code", "reason" },
		{ "State", "state", AS_WORDS }, { NULL },
	};
	struct json_object *repairs = member_of(route, "repairs");
	struct json_object *in_use = member_of(route, "inUse");

	vty_out(vty, "%s\n", text_of(route, "prefix"));
	print_form(vty, route, lines);
	for (size_t i = 0; i < length_of(in_use); i++) {
		print_title(vty, "Traffic now goes");
		print_held(vty, item_of(in_use, i));
	}
	for (size_t i = 0; i < length_of(repairs); i++)
		print_repair_detail(vty, item_of(repairs, i));
}
