// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the capacities, latencies and shared risks of a listing's links. */
#include <math.h>
#include <string.h>

#include "tools/mrtplan/read/survey.h"

#define NO_VALUE "^(-*|n/?a|nan|none|null|unknown|tbd|\\?|\\[\\])$"
#define MOST_RISKS 256 /* of one link */

/* An attribute with an amount for each direction of each link. */
struct property {
	struct survey *survey;
	struct column_pair columns;
	const char *unit;		 /* of a bare number; may be empty */
	double (*size_of)(const char *); /* of a unit, or 0 */
	double base;			 /* the size of the unit that the network keeps */
	const char *unreadable, *fault;
	unsigned int unreadable_row;
};

static double bits_of(const char *unit)
{
	const struct rate_unit *found = rate_unit_find(unit);

	return found ? found->bits : 0;
}

/* NAN where there is none. A bundle may be written 2x10G. */
static double read_amount(struct property *property, unsigned int row, unsigned int at)
{
	const struct survey *survey = property->survey;
	const char *text = survey_cell(survey, row, at), *fault;
	g_auto(GStrv) bundle = text_capture(text, "^(\\d{1,3}) ?[x*] ?(.*)");
	const struct column *column = &survey->columns[at];
	const char *mark =
		column->decimal_mark ? &column->decimal_mark : &survey->listing->decimal_mark;
	const char *unit = *column->heading.unit ? column->heading.unit : property->unit;
	struct quantity quantity;
	double size;

	if (text_matches(text, NO_VALUE))
		return NAN;
	fault = quantity_parse(bundle ? bundle[2] : text, *mark, &quantity);
	if (!fault) {
		unit = *quantity.unit ? quantity.unit : unit;
		size = *unit ? property->size_of(unit) : property->base;
		if (size > 0 && quantity.value < LARGEST_AMOUNT)
			return quantity.value * (bundle ? g_ascii_strtod(bundle[1], NULL) : 1) *
			       size / property->base;
		fault = size > 0 ? "is too large" : "has an unknown unit";
	}
	property->unreadable = text;
	property->unreadable_row = row;
	property->fault = fault;
	return NAN;
}

/* A direction without an amount has that of the other. */
static void read_amounts(struct property *property, const struct origin *origin, double amounts[2])
{
	amounts[0] = read_amount(property, origin->rows[0], property->columns.forward);
	amounts[1] = NAN;
	if (origin->rows[1] != NO_ROW)
		amounts[1] = read_amount(property, origin->rows[1], property->columns.forward);
	else if (property->columns.reverse != NO_COLUMN)
		amounts[1] = read_amount(property, origin->rows[0], property->columns.reverse);
	for (int side = 0; side < 2; side++)
		if (isnan(amounts[side]))
			amounts[side] = amounts[!side];
}

static void note_unreadable(const struct property *property, const char *noun)
{
	if (property->unreadable)
		network_note(
			property->survey->network,
			"A %s that cannot be read counts as unknown. On line %u, \"%.40s\" %s.",
			noun, survey_line(property->survey, property->unreadable_row),
			property->unreadable, property->fault);
}

static bool has_rate_in_cells(const struct survey *survey, unsigned int at)
{
	for (unsigned int row = 0; row < survey->height; row++)
		if (text_matches(survey_cell(survey, row, at), "\\d ?([kmgt]|bps|bit)"))
			return true;
	return false;
}

/* That of the heading or format. Mbit/s serves for bit/s, and where each cell has its own. */
static const struct rate_unit *choose_rate_unit(const struct property *property)
{
	const struct rate_unit *unit = rate_unit_find(property->unit);

	if (unit ? unit->bits == 1 : has_rate_in_cells(property->survey, property->columns.forward))
		return rate_unit_find("Mbit/s");
	return unit;
}

static struct property open_property(struct survey *survey, unsigned int at, const char *unit)
{
	const char *own = survey->columns[at].heading.unit;

	return (struct property){
		.survey = survey,
		.columns = survey_use(survey, at),
		.unit = *own || !unit ? own : unit,
		.base = 1,
	};
}

static void read_capacities(struct survey *survey, unsigned int at, const struct origin *origins)
{
	struct property property = open_property(survey, at, survey->listing->capacity_unit);
	const struct rate_unit *unit = choose_rate_unit(&property);
	struct network *network = survey->network;
	double amounts[2];

	property.size_of = bits_of;
	if (unit) {
		property.base = unit->bits;
		network->traffic_unit = unit->name;
	}
	for (uint32_t index = 0; index < network->links->len; index++) {
		read_amounts(&property, &origins[index], amounts);
		for (int side = 0; side < 2; side++)
			network_link(network, index)->capacities[side] = fmax(amounts[side], 0);
	}
	note_unreadable(&property, "capacity");
	network_describe(&network->capacity_source, "%s \"%s\", in %s", survey->noun,
			 survey->columns[at].name, unit ? unit->name : "the unit of the demands");
}

static void read_latencies(struct survey *survey, unsigned int at, const struct origin *origins)
{
	struct property property = open_property(survey, at, survey->listing->latency_unit);
	bool is_round_trip = survey->columns[at].heading.role == ROLE_ROUND_TRIP;
	struct network *network = survey->network;
	double amounts[2];

	property.size_of = time_unit_find;
	for (uint32_t index = 0; index < network->links->len; index++) {
		struct link *link = network_link(network, index);

		read_amounts(&property, &origins[index], amounts);
		link->has_latency = !isnan(amounts[0]);
		if (link->has_latency)
			link->latency = (amounts[0] + amounts[1]) / (is_round_trip ? 4 : 2);
	}
	note_unreadable(&property, "latency");
	network_describe(&network->latency_source, "%s%s \"%s\", with bare numbers taken as %s",
			 is_round_trip ? "half of " : "", survey->noun, survey->columns[at].name,
			 *property.unit ? property.unit : "ms");
}

/* Spaces part numbers, but not the words of a name such as "Duct 7". */
static void add_risks(struct network *network, struct link *link, const char *text)
{
	g_auto(GStrv) names =
		g_strsplit_set(text, text_matches(text, "^[\\d ]+$") ? " " : ",;|\n", MOST_RISKS);

	for (char **name = names; *name; name++) {
		const char *bare = text_trim(g_strdelimit(*name, "[]'\"", ' '));

		if (!text_matches(bare, NO_VALUE) &&
		    g_strv_length((char **)link->risks) < MOST_RISKS)
			network_add_risk(network, link, bare);
	}
}

static void read_risks(struct survey *survey, unsigned int at, const struct origin *origins)
{
	struct network *network = survey->network;
	uint32_t count = 0;

	survey->columns[at].is_used = true;
	for (uint32_t index = 0; index < network->links->len; index++) {
		struct link *link = network_link(network, index);

		for (int side = 0; side < 2 && origins[index].rows[side] != NO_ROW; side++)
			add_risks(network, link,
				  survey_cell(survey, origins[index].rows[side], at));
		count += *link->risks != NULL;
	}
	if (count)
		network_note(
			network,
			"Links that %s \"%.60s\" puts in shared risk groups: %u. Coverage still counts one failed link or router at a time.",
			survey->noun, survey->columns[at].name, count);
}

bool survey_read_properties(struct survey *survey, const struct origin *origins)
{
	const struct read_options *options = survey->reader->options;
	unsigned int capacity = survey_find(survey, ROLE_CAPACITY, false);
	unsigned int latency = survey_find(survey, ROLE_LATENCY, false);

	survey->reader->has_attributes = true;
	if (latency == NO_COLUMN)
		latency = survey_find(survey, ROLE_ROUND_TRIP, false);
	if ((options->capacity &&
	     !survey_find_named(survey, options->capacity, "--capacity-from", &capacity)) ||
	    (options->latency &&
	     !survey_find_named(survey, options->latency, "--latency-from", &latency)))
		return false;
	if (capacity != NO_COLUMN)
		read_capacities(survey, capacity, origins);
	if (latency != NO_COLUMN)
		read_latencies(survey, latency, origins);
	for (unsigned int at = 0; at < survey->width; at++)
		if (survey->columns[at].heading.role == ROLE_RISK)
			read_risks(survey, at, origins);
	return true;
}
