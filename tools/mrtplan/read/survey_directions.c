// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds the links that a file lists from both ends, and joins their two directions. */
#include <string.h>

#include "tools/mrtplan/read/survey.h"

/* With fewer, a full mesh is an ordinary network. */
#define SUSPECT_MESH 5

struct pairing {
	struct survey *survey;
	unsigned int circuit, ports[2]; /* columns */
	unsigned int rows;		/* that are in use and no self-loops */
	unsigned int named;		/* of those, the ones with a circuit or ports */
	bool needs_mirror;		/* rows give both metrics, so two of one link must agree */
};

static bool is_candidate(const struct survey *survey, unsigned int row)
{
	const uint32_t *ends = listing_link(survey->listing, row)->ends;

	return !survey->entries[row].is_foreign && ends[0] != ends[1];
}

/* One end says Gi0/1 where the other says GigabitEthernet0/1. */
static const char *port_number(const struct pairing *pairing, unsigned int row, int side)
{
	const char *port = survey_cell(pairing->survey, row, pairing->ports[side]);
	const char *number = strpbrk(port, "0123456789");

	return number ? number : port;
}

static bool is_named(const struct pairing *pairing, unsigned int row)
{
	return *survey_cell(pairing->survey, row, pairing->circuit) ||
	       (*port_number(pairing, row, 0) && *port_number(pairing, row, 1));
}

/* What tells a row from others, as seen from one of its ends. */
static char *row_key(const struct pairing *pairing, unsigned int row, int side, bool by_name)
{
	const uint32_t *ends = listing_link(pairing->survey->listing, row)->ends;
	const char *circuit = survey_cell(pairing->survey, row, pairing->circuit);
	const uint32_t *metrics = pairing->survey->entries[row].metrics;

	if (!by_name && pairing->needs_mirror)
		return g_strdup_printf("%u %u %u %u", ends[side], ends[!side], metrics[side],
				       metrics[!side]);
	if (!by_name || *circuit)
		return g_strdup_printf("%u %u %s", ends[side], ends[!side], by_name ? circuit : "");
	return g_strdup_printf("%u %u %s\n%s", ends[side], ends[!side],
			       port_number(pairing, row, side), port_number(pairing, row, !side));
}

static void enqueue(GHashTable *waiting, const char *key, unsigned int row)
{
	GQueue *queue = g_hash_table_lookup(waiting, key);

	if (!queue) {
		queue = g_queue_new();
		g_hash_table_insert(waiting, g_strdup(key), queue);
	}
	g_queue_push_tail(queue, GUINT_TO_POINTER(row));
}

/* Pairs rows in the order of the file. Returns how many pairs it added to `partners`. */
static unsigned int match_rows(const struct pairing *pairing, bool by_name, unsigned int *partners)
{
	g_autoptr(GHashTable) waiting = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
							      (GDestroyNotify)g_queue_free);
	unsigned int pairs = 0;

	for (unsigned int row = 0; row < pairing->survey->height; row++) {
		g_autofree char *own = row_key(pairing, row, 0, by_name);
		g_autofree char *opposite = row_key(pairing, row, 1, by_name);
		GQueue *queue = g_hash_table_lookup(waiting, opposite);

		if (!is_candidate(pairing->survey, row) || partners[row] != NO_ROW ||
		    (by_name && !is_named(pairing, row)))
			continue;
		if (!queue || g_queue_is_empty(queue)) {
			enqueue(waiting, own, row);
			continue;
		}
		partners[row] = GPOINTER_TO_UINT(g_queue_pop_head(queue));
		partners[partners[row]] = row;
		pairs++;
	}
	return pairs;
}

static bool are_most_rows(const struct pairing *pairing, unsigned int pairs)
{
	return pairing->survey->listing->nodes->len > 2 && 2.0 * pairs > 0.8 * pairing->rows;
}

/* Parallel links are now and then written in opposite directions, but hardly all of a network's. */
static bool look_like_directions(const struct pairing *pairing, unsigned int pairs)
{
	return pairing->named < pairing->rows && are_most_rows(pairing, pairs);
}

static void note_pairs(const struct pairing *pairing, unsigned int pairs, bool was_told)
{
	struct network *network = pairing->survey->network;
	uint64_t nodes = pairing->survey->listing->nodes->len;

	if (!was_told)
		network_note(
			network,
			"Links listed from both ends, which count once: %u. If each entry is a link of its own, give --undirected.",
			pairs);
	if (!was_told && nodes >= SUSPECT_MESH && pairs == nodes * (nodes - 1) / 2)
		network_note(network,
			     "Every router has a link to every other. If " NO_TOPOLOGY ".");
	if (pairing->rows > 2 * pairs)
		network_note(network,
			     "Links listed in one direction only: %u. They count as two-way.",
			     pairing->rows - 2 * pairs);
}

/* A table that was pasted twice, or that has a row for each address family or each day. */
static void note_repeats(const struct pairing *pairing)
{
	g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	const struct survey *survey = pairing->survey;
	unsigned int repeats = 0;

	for (unsigned int row = 0; row < survey->height; row++)
		if (is_candidate(survey, row))
			repeats += !g_hash_table_add(seen, row_key(pairing, row, 0, true));
	if (survey->listing->is_table && are_most_rows(pairing, repeats))
		network_note(
			survey->network,
			"Entries that repeat an earlier one's routers: %u. They count as parallel links, which protect each other; if they are none, list each link once.",
			repeats);
}

/* A link that is down at one end is down. */
static void adopt(struct survey *survey, const unsigned int *partners)
{
	for (unsigned int row = 0; row < survey->height; row++) {
		survey->entries[row].partner = partners[row];
		if (partners[row] != NO_ROW)
			survey->entries[row].is_left_out |=
				survey->entries[partners[row]].is_left_out;
	}
}

static struct pairing start_pairing(struct survey *survey)
{
	struct pairing pairing = {
		.survey = survey,
		.circuit = survey_find(survey, ROLE_CIRCUIT, false),
		.ports = { survey_find(survey, ROLE_PORT, false),
			   survey_find(survey, ROLE_PORT, true) },
	};

	for (unsigned int row = 0; row < survey->height; row++) {
		pairing.rows += is_candidate(survey, row);
		pairing.named += is_candidate(survey, row) && is_named(&pairing, row);
	}
	return pairing;
}

void survey_pair_directions(struct survey *survey)
{
	const struct read_options *options = survey->reader->options;
	enum directions stated = survey->listing->directions;
	bool are_apart = options->directed || stated == DIRECTIONS_APART;
	g_autofree unsigned int *partners = g_new(unsigned int, survey->height + 1);
	struct pairing pairing = start_pairing(survey);
	unsigned int sure, likely;

	pairing.needs_mirror = !are_apart && survey->metric.reverse != NO_COLUMN;
	memset(partners, UINT8_MAX, survey->height * sizeof(*partners));
	adopt(survey, partners);
	if (options->undirected || (stated == DIRECTIONS_TOGETHER && !are_apart))
		return;
	note_repeats(&pairing);
	sure = match_rows(&pairing, true, partners);
	adopt(survey, partners);
	likely = match_rows(&pairing, false, partners);
	if (are_apart || (likely && look_like_directions(&pairing, sure + likely))) {
		adopt(survey, partners);
		sure += likely;
	} else if (likely) {
		network_note(
			survey->network,
			"Links that another entry names in reverse: %u. Each such pair counts as two parallel links; if it is one link, give --directed.",
			likely);
	}
	survey->is_paired = are_apart || sure;
	if (survey->is_paired)
		note_pairs(&pairing, sure, are_apart);
}
