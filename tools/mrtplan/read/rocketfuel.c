// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads Rocketfuel's maps (.cch), which have a line for each router with all its neighbours. */
#include <string.h>

#include "tools/mrtplan/read/listing.h"

/* UID @PLACE [+] [bb] (COUNT) [&COUNT] -> <UID>... {-UID}... =NAME[!] rDISTANCE */
#define ROUTER_LINE "^(\\d+)\\s+@[^>]*->([^=]*)=([^\\s!]*)"

static bool read_router(struct listing *listing, unsigned int line, char **parts)
{
	if (!listing_add_node(listing, line, parts[1]))
		return false;
	attributes_set(&listing->node_attributes, "name", parts[3]);
	return true;
}

static bool read_neighbours(struct listing *listing, unsigned int line, char **parts)
{
	for (char *at = strchr(parts[2], '<'); at; at = strchr(at + 1, '<')) {
		g_autofree char *neighbour = g_strndup(at + 1, strcspn(at + 1, "<>"));

		if (!listing_join(listing, line, parts[1], neighbour))
			return false;
	}
	return true;
}

static bool read_lines(struct listing *listing,
		       bool (*read_line)(struct listing *listing, unsigned int line, char **parts))
{
	g_autofree char *content = g_strdup(listing->reader->text.content);
	struct lines lines = { .rest = content };

	for (char *line; (line = lines_next(&lines));) {
		g_auto(GStrv) parts = text_capture(line, ROUTER_LINE);

		/* A negative number is a router of another provider. */
		if (*line == '#' || *line == '-')
			continue;
		if (!parts)
			return reader_fail(
				listing->reader, lines.number,
				"expected a router, as UID @PLACE ... -> <UID>... =NAME");
		if (!read_line(listing, lines.number, parts))
			return false;
	}
	return true;
}

static bool read_rocketfuel(struct reader *reader)
{
	g_autoptr(Listing) listing = listing_new(reader);

	listing->directions = DIRECTIONS_APART;
	return read_lines(listing, read_router) && read_lines(listing, read_neighbours) &&
	       listing_build(listing);
}

static bool recognise_rocketfuel(const char *content)
{
	return text_matches(content, "^\\d+\\s+@.*\\(\\d+\\).*->.*=");
}

const struct format rocketfuel_format = { "Rocketfuel", recognise_rocketfuel, read_rocketfuel };
