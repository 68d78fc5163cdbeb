// SPDX-License-Identifier: GPL-2.0-or-later
/* How each maker's routers print an OSPF database. */
#include <string.h>

#include "tools/mrtplan/read/lsas.h"

#define VALUE "\\s*(\\S+)"
#define NUMBER "\\s*([^\\s,()]+)"

/* IOS's layout, which IOS XR, NX-OS, Arista and ospfd follow. Cisco's OSPFv3 is much the same. */
static const struct rule cisco_rules[] = {
	{ "Router with ID", "^OSPF.*\\((?:Process|Instance) ID (.*)", { LSA_INSTANCE } },
	{ "VRF Name", "^VRF Name: (.*)", { LSA_INSTANCE } },
	{ "Link States", "^(.*)Link States\\s*(?:\\(Area" NUMBER ")?", { LSA_SECTION, LSA_AREA } },
	{ "Opaque-LSA", "^(.*)Opaque-LSA\\s*(?:\\(Area|$)", { LSA_SECTION } },
	{ "ADV Router", "^(Link ID|ADV Router)\\s+(?:ADV|Age)", { LSA_SUMMARY } },
	{ "LS age", "^(LS) age:" NUMBER, { LSA_START, LSA_AGE } },
	{ "LS Type", "^LS Type:\\s*(.*)", { LSA_KIND } },
	{ "Options", "^Options:\\s*(.*)", { LSA_OPTIONS } },
	{ "Link State ID", "^Link State ID:" NUMBER, { LSA_ID } },
	{ "Advertising", "^Advertising Router:" NUMBER, { LSA_ROUTER } },
	{ "Number of Links", "^Number of Links:" NUMBER, { LSA_LINK_COUNT } },
	{ "connected to", "^Link connected to:\\s*(.*)", { LINK_START } },
	{ "(Link ID)", "^\\(Link ID\\)(?:[^:]*:)?" NUMBER, { LINK_ID } },
	{ "(Link Data)", "^\\(Link Data\\)(?:[^:]*:)?" NUMBER, { LINK_DATA } },
	{ "Metric", "^(?:TOS\\s+0|Link) Metrics?:" NUMBER, { LINK_METRIC } },
	{ "Interface ID", "^Local Interface ID:" NUMBER, { LINK_INTERFACE } },
	{ "Interface ID",
	  "^Neighbor (?:\\(DR\\) )?Interface ID:" NUMBER,
	  { LINK_NEIGHBOUR_INTERFACE } },
	{ "Router ID", "^Neighbor (?:\\(DR\\) )?Router ID:" NUMBER, { LINK_NEIGHBOUR } },
	{ "Attached", "^Attached Router:" NUMBER, { LSA_ATTACHED } },
	{ 0 },
};

static const struct rule ospf6d_rules[] = {
	{ "Scoped",
	  "^(Area) Scoped Link State Database \\(Area" NUMBER,
	  { LSA_SECTION, LSA_AREA } },
	{ "Scoped", "(Scoped) Link State Database", { LSA_SECTION } },
	{ "LSId", "^(Type) LSId", { LSA_SUMMARY } },
	{ "Age:", "^(Age):" NUMBER "\\s+Type:\\s*(.*)", { LSA_START, LSA_AGE, LSA_KIND } },
	{ "Link State ID", "^Link State ID:" NUMBER, { LSA_ID } },
	{ "Advertising", "^Advertising Router:" NUMBER, { LSA_ROUTER } },
	{ "Options", "^Bits:.*Options:\\s*(.*)", { LSA_OPTIONS } },
	{ "Metric", "^Type:" VALUE "\\s+Metric:" NUMBER, { LINK_START, LINK_METRIC } },
	{ "Interface ID", "^Interface ID:" NUMBER, { LINK_INTERFACE } },
	{ "Interface ID", "^Neighbor Interface ID:" NUMBER, { LINK_NEIGHBOUR_INTERFACE } },
	{ "Router ID", "^Neighbor Router ID:" NUMBER, { LINK_NEIGHBOUR } },
	{ "Attached", "^Attached Router:" NUMBER, { LSA_ATTACHED } },
	{ 0 },
};

static const struct rule junos_rules[] = {
	{ "Instance", "^Instance:" VALUE, { LSA_INSTANCE } },
	{ "database",
	  "^(OSPF)3? (?:link state )?database, Area" NUMBER,
	  { LSA_SECTION, LSA_AREA } },
	{ "database", "^(OSPF)3? .*database", { LSA_SECTION } },
	{ "0x",
	  "^((\\w+))[\\s*]+([\\d.]+)\\s+([\\d.]+)\\s+0x[\\da-f]+\\s+(\\d+)",
	  { LSA_START, LSA_KIND, LSA_ID, LSA_ROUTER, LSA_AGE } },
	{ "link count", "^bits \\S+ link count" NUMBER, { LSA_LINK_COUNT } },
	{ "Options", "^bits \\S+ Options" NUMBER, { LSA_OPTIONS } },
	{ "data",
	  "^(?=.*Type" VALUE ")id" NUMBER ", data" NUMBER,
	  { LINK_START, LINK_ID, LINK_DATA } },
	{ "metric", "^(?:Topology|TOS) count.*(?:Default|TOS 0) metric:?" NUMBER, { LINK_METRIC } },
	{ "Metric", "^Type" VALUE " \\(\\d\\), Metric" NUMBER, { LINK_START, LINK_METRIC } },
	{ "Loc-If-Id",
	  "^Loc-If-Id" NUMBER ", Nbr-If-Id" NUMBER ", Nbr-Rtr-Id" NUMBER,
	  { LINK_INTERFACE, LINK_NEIGHBOUR_INTERFACE, LINK_NEIGHBOUR } },
	{ "attached", "^attached router" NUMBER, { LSA_ATTACHED } },
	{ 0 },
};

/* A header's words come in any order, over as many lines as the terminal's width makes. */
#define SETTING(name) "(?=(?:.*?(?<![\\w-])" name "=\"?([^\\s\"]+))?)"
#define SETTINGS SETTING("type") SETTING("id") SETTING("originator") SETTING("age")

static const struct rule mikrotik_rules[] = {
	{ "instance=",
	  "^(\\d+)\\s" SETTING("instance") SETTING("area") SETTINGS,
	  { LSA_START, LSA_INSTANCE, LSA_AREA, LSA_KIND, LSA_ID, LSA_ROUTER, LSA_AGE } },
	{ "metric=",
	  "^(?:link-)?type=(\\S+) id=(\\S+) data=(\\S+) metric=(\\d+)",
	  { LINK_START, LINK_ID, LINK_DATA, LINK_METRIC } },
	{ ".",
	  "^(Point-To-Point|Transit|Stub|Virtual\\S*)\\s+([\\d.]+)\\s+([\\d.]+)\\s+(\\d+)$",
	  { LINK_START, LINK_ID, LINK_DATA, LINK_METRIC } },
	{ "router", "^router-?id=(\\S+)", { LSA_ATTACHED } },
	{ "=", "^(?!.*metric=)" SETTINGS, { LSA_KIND, LSA_ID, LSA_ROUTER, LSA_AGE } },
	{ 0 },
};

#define CISCO_COMMANDS(ospf) \
	"\"show " ospf " database router\" and \"show " ospf " database network\""

static bool recognise_cisco(const char *content)
{
	return text_matches(content, "^\\s*(OSPF(v3)? Router with ID ?|\\w+ Link States )\\(");
}

static bool read_cisco(struct reader *reader)
{
	static const struct dialect ospf = { IGP_OSPF, cisco_rules,
					     .commands = CISCO_COMMANDS("ip ospf") };
	static const struct dialect ospf6 = { IGP_OSPF6, cisco_rules,
					      .commands = CISCO_COMMANDS("ospfv3") };

	if (!text_matches(reader->text.content, "OSPFv3\\s(Router|\\d+\\saddress-family)"))
		return lsas_read(reader, &ospf);
	reader->network->format = ospf6_format.name;
	return lsas_read(reader, &ospf6);
}

static bool recognise_ospf6d(const char *content)
{
	return text_matches(content, "^\\s*Area Scoped Link State Database \\(");
}

static bool read_ospf6d(struct reader *reader)
{
	static const struct dialect dialect = {
		IGP_OSPF6,
		ospf6d_rules,
		.commands = "\"show ipv6 ospf6 database detail\"",
	};

	return lsas_read(reader, &dialect);
}

static bool recognise_junos(const char *content)
{
	return text_matches(content, "^\\s*OSPF3? (link state )?database, Area ");
}

static bool read_junos(struct reader *reader)
{
	static const struct dialect ospf = {
		IGP_OSPF,
		junos_rules,
		"\"show ospf database detail\"",
		.has_bare_headers = true,
	};
	static const struct dialect ospf6 = {
		IGP_OSPF6,
		junos_rules,
		"\"show ospf3 database detail\"",
		.has_bare_headers = true,
	};

	if (!text_matches(reader->text.content, "^\\s*OSPF3\\s.*database"))
		return lsas_read(reader, &ospf);
	reader->network->format = ospf6_format.name;
	return lsas_read(reader, &ospf6);
}

static bool recognise_mikrotik(const char *content)
{
	return text_matches(content, "^\\s*\\d+\\s.*instance=") && strstr(content, "originator=");
}

static bool read_mikrotik(struct reader *reader)
{
	static const struct dialect dialect = {
		IGP_OSPF,
		mikrotik_rules,
		"MikroTik's \"/routing ospf lsa print detail\", for OSPFv2",
		.has_bare_headers = true,
		.names_areas = true,
	};

	return lsas_read(reader, &dialect);
}

const struct format ospf_format = { "OSPFv2 dump", recognise_cisco, read_cisco };
const struct format ospf6_format = { "OSPFv3 dump", recognise_ospf6d, read_ospf6d };
const struct format junos_ospf_format = { "OSPFv2 dump", recognise_junos, read_junos };
const struct format mikrotik_format = { "OSPFv2 dump", recognise_mikrotik, read_mikrotik };
