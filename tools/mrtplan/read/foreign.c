// SPDX-License-Identifier: GPL-2.0-or-later
/* Names the files that mrtplan does not read, as some of them could pass for an edge list. */
#include <string.h>

#include "tools/mrtplan/read/reader.h"

#define COMPLAINT_LINES 10
#define ROUTER_COMPLAINT                                                                     \
	"^(\\S+ is not running|Exiting: failed to connect|\\S+ Routing Process not enabled|" \
	"%.*(not (found|enabled|running)|(unknown|ambiguous) command|command incomplete))"
#define FORMATS                                                                                  \
	"the OSPF and IS-IS databases of FRR, Cisco, Junos, BIRD and MikroTik; mrtd's export; "  \
	"edge lists (from,to,metric); GraphML, GML, DOT and NetworkX; containerlab and netlab; " \
	"pyNTM, REPETITA, SNDlib and Rocketfuel"

static const struct {
	const char *pattern, *kind;
} foreign_formats[] = {
	{ "^(hostname \\S+$|router (ospf|isis|bgp)\\b|interface \\S*\\d\\S*$|set (protocols|interfaces) |"
	  "(protocols?|interfaces|system) [\\w ]*\\{|/routing )",
	  "a router's configuration, which does not show the whole network" },
	{ "^\\s*(Neighbor ID +Pri|Device ID +Local Intrfce|System Id +(Type|Interface)|"
	  "(Address +)?Interface +(State +ID|System +L State)|Local Interface +Parent)",
	  "a list of one router's neighbours, and not its database" },
	{ "^\\s*(OSPF Process \\d+ with Router ID|Database information for ISIS)",
	  "Huawei's output" },
	{ "^\\s*(Rtr|Router) Base (OSPF|ISIS)|^Router LSA for Area", "Nokia's output" },
	{ "^\\s*Type +LS ID +Router +Seq", "BIRD's summary, and not its \"show ospf state\"" },
	{ "^\\*(vertices|network)\\b", "Pajek" },
	{ "^\\s*(flowchart|graph) (TD|TB|LR|RL|BT)\\s*$", "Mermaid" },
	{ "^@startuml", "PlantUML" },
	{ "^Topology: \\( \\d+ Nodes", "BRITE" },
	{ "^%%MatrixMarket", "Matrix Market" },
	{ "\\A#.*\\n# GMT ", "NetworkX's adjacency list" },
	{ "^(#!/|import [\\w.]+$|from [\\w.]+ import )", "a program" },
	{ "\\A\\s*<[a-z]", "XML or HTML" },
	{ "\\A(\\s*#.*\\n)*+\\s*(---\\s*$|[\\w.-]+:( .*)?\\n\\s*(- |[\\w.-]+:( |$)))",
	  "YAML of another kind" },
};

bool refuse_format(struct reader *reader, const char *kind)
{
	g_clear_error(reader->error);
	return reader_fail(reader, 0, "this format is not read%s%s. Those that are: " FORMATS,
			   kind ? ": it looks like " : "", kind ? kind : "");
}

/* A dump that failed holds what vtysh said instead. */
static bool refuse_complaint(struct reader *reader)
{
	const char *at = reader->text.content;

	for (unsigned int number = 1; *at && number <= COMPLAINT_LINES; number++) {
		g_autofree char *line = g_strndup(at, strcspn(at, "\n"));

		at += strlen(line);
		at += *at == '\n';
		if (text_matches(g_strstrip(line), ROUTER_COMPLAINT))
			return reader_fail(
				reader, number,
				"vtysh gave no database, but \"%.100s\"; dump a router that runs this IGP, as a user who may run vtysh",
				line);
	}
	return true;
}

bool refuse_foreign_text(struct reader *reader)
{
	for (size_t at = 0; at < G_N_ELEMENTS(foreign_formats); at++)
		if (text_matches(reader->text.content, foreign_formats[at].pattern))
			return refuse_format(reader, foreign_formats[at].kind);
	return refuse_complaint(reader);
}
