// SPDX-License-Identifier: GPL-2.0-or-later
/* The names that people and programs give to the attributes of links. */
#include "tools/mrtplan/read/heading.h"

#include <string.h>

#include "tools/mrtplan/read/number.h"
#include "tools/mrtplan/read/text.h"

#define TO "(?:to|\\x{2192})?"
#define FORWARD "a" TO "[bz]|a|1" TO "2|forward|fwd|local|source|src|from"
#define REVERSE                                                                       \
	"[bz]" TO "a|[bz]|2" TO                                                       \
	"1|rev(?:erse)?|return|back(?:ward)?|bwd|remote|target|dst|dest(?:ination)?|" \
	"to|peer|neighbou?r"
#define SIDE "(?:(?:" FORWARD "|(" REVERSE "))(?:end|side)?)?"
#define UNIT "(?:(?:in)?(" RATE_UNITS "|" TIME_UNITS "|km))?"
/* A word may have a side before or after it, and a unit: "Z-end cost", "Capacity B-A (Gbps)". */
#define HEADING(words) "^" SIDE "(?:link|edge)?(?:" words ")" SIDE UNIT "$"

/* Within a role, the surest comes first. */
static const struct {
	enum role role;
	const char *pattern;
} headings[] = {
	{ ROLE_METRIC, HEADING("metric") },
	{ ROLE_METRIC, HEADING("igp(?:metric|cost|weight)") },
	{ ROLE_METRIC, HEADING("(?:ip)?ospf(?:v?[23])?(?:metric|cost|weight)") },
	{ ROLE_METRIC, HEADING("isis(?:l[12])?(?:metric|cost|weight)") },
	{ ROLE_METRIC, HEADING("(?:routing)?cost") },
	{ ROLE_METRIC, HEADING("weight") },
	{ ROLE_LENGTH, HEADING("dist|distance|length|len|km") },
	{ ROLE_LABEL, "^x?label$" },
	{ ROLE_CAPACITY, HEADING("capacity|cap") },
	{ ROLE_CAPACITY, HEADING("bandwidth|bw") },
	{ ROLE_CAPACITY, "^linkspeedraw$" },
	{ ROLE_CAPACITY, HEADING("(?:port|interface|if)?speed|(?:bit|data|line)?rate") },
	{ ROLE_CAPACITY, "^()()([kmgt](?:bp?s|bits?))$" },
	{ ROLE_LATENCY, HEADING("(?:oneway|propagation|prop|tc)?(?:latency|delay)") },
	{ ROLE_ROUND_TRIP, HEADING("rtt|rtd|roundtrip(?:time|delay|latency)?") },
	{ ROLE_RISK, "srlg|^srgs?$|risk|^fate|^(?:duct|conduit)s?(?:id)?$" },
	{ ROLE_AREA, "^(?:ospf(?:v?[23])?|igp)?area(?:id)?$" },
	{ ROLE_LEVEL, "^(?:isis)?level$" },
	{ ROLE_UP, HEADING("(?:admin|oper|operational)?(?:state|status)|admin|oper|"
			   "(?:is)?(?:up|enabled|active|inservice|connected)") },
	{ ROLE_DOWN, HEADING("(?:is|admin)?(?:down|disabled|failed|shut|shutdown|passive)") },
	{ ROLE_CIRCUIT, "^(?:circuit|ckt)(?:id)?$" },
	{ ROLE_PORT, HEADING("(?:port|interface|intf|iface|int|if)(?:name|id)?") },
	{ ROLE_PORT, "^(?:port|interface|intf|if)(?:1|(2))()()$" },
	{ ROLE_TRAFFIC,
	  HEADING("(?:peak|avg|mean|total)?(?:traffic|demands?|volume|flow|load)(?:value)?") },
	{ ROLE_REMARK, HEADING("id|key|index|name|descr?|description|notes?|comments?|remarks?|"
			       "mtu|vlan|ip(?:v[46])?(?:address)?|address|subnet|prefix|url") },
	/* The Topology Zoo's, and those that only say how to draw a link. */
	{ ROLE_REMARK, "^link(?:label|type|speedunits)?$|^(?:font|arrow)|"
		       "^(?:colou?r|style|penwidth|width|pos|lp|dir|tooltip|graphics)$" },
};

struct heading heading_parse(const char *name)
{
	g_autofree char *key = text_key(name);

	for (unsigned int rank = 0; rank < G_N_ELEMENTS(headings); rank++) {
		g_auto(GStrv) parts = text_capture(key, headings[rank].pattern);
		struct heading heading = { .role = headings[rank].role, .rank = rank };

		if (!parts)
			continue;
		if (parts[1]) {
			heading.is_reverse = *parts[1] || *parts[2];
			g_strlcpy(heading.unit, parts[3], sizeof(heading.unit));
		}
		if (rate_counts_bytes(name) && rate_unit_find(heading.unit))
			g_strlcpy(heading.unit + 1, "B/s", sizeof(heading.unit) - 1);
		if (!strcmp(key, "linkspeedraw"))
			g_strlcpy(heading.unit, "bps", sizeof(heading.unit));
		return heading;
	}
	return (struct heading){ .role = ROLE_UNKNOWN, .rank = G_N_ELEMENTS(headings) };
}

bool heading_reverses(const char *name, const char *other)
{
	g_autofree char *key = text_key(name);
	g_autofree char *stem = text_key(other);

	if (g_str_has_prefix(key, stem) && text_matches(key + strlen(stem), "^(" REVERSE ")$"))
		return true;
	if (!g_str_has_suffix(key, stem))
		return false;
	key[strlen(key) - strlen(stem)] = '\0';
	return text_matches(key, "^(" REVERSE ")$");
}
