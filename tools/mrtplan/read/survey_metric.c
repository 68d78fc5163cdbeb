// SPDX-License-Identifier: GPL-2.0-or-later
/* Chooses the attribute that is the metric, and reads it as whole numbers. */
#include <math.h>
#include <string.h>

#include "tools/mrtplan/read/survey.h"

/* How far rounding may move a metric. A length is only an estimate of one. */
#define METRIC_TOLERANCE 1e-4
#define LENGTH_TOLERANCE 5e-3
#define LARGEST_SCALE 1e12

static bool may_be_metric(const struct column *column)
{
	enum role role = column->heading.role;

	return column->numbers && !column->is_used &&
	       (role == ROLE_UNKNOWN || role == ROLE_LENGTH || role == ROLE_LABEL ||
		role == ROLE_LATENCY || role == ROLE_ROUND_TRIP);
}

static unsigned int first_candidate(const struct survey *survey)
{
	for (unsigned int at = 0; at < survey->width; at++)
		if (may_be_metric(&survey->columns[at]))
			return at;
	return NO_COLUMN;
}

/* A table's one other column of numbers. */
static bool guess_column(struct survey *survey)
{
	g_autofree char *candidates = survey_list(survey, may_be_metric);
	unsigned int traffic = survey_find(survey, ROLE_TRAFFIC, false);

	survey->metric = survey_use(survey, first_candidate(survey));
	if (first_candidate(survey) != NO_COLUMN)
		return reader_fail(
			survey->reader, survey->listing->header_line,
			"cannot tell which column is the metric; give --metric with one of: %.200s, hops",
			candidates);
	if (survey->metric.forward != NO_COLUMN)
		network_note(
			survey->network,
			"Column \"%.60s\" was taken as the metric. If it is none, give --metric hops.",
			survey->columns[survey->metric.forward].name);
	else if (traffic != NO_COLUMN && survey_find(survey, ROLE_CAPACITY, false) == NO_COLUMN)
		return reader_fail(survey->reader, survey->listing->header_line,
				   "with column \"%.60s\" and no metric, " NO_TOPOLOGY
				   ". If the rows are links, give --metric hops",
				   survey->columns[traffic].name);
	return true;
}

/* A graph's lengths; or else its labels, if each is a number. */
static unsigned int guess_attribute(const struct survey *survey)
{
	unsigned int length = survey_find(survey, ROLE_LENGTH, false);
	unsigned int label = survey_find(survey, ROLE_LABEL, false);

	if (label != NO_COLUMN && survey->columns[label].numbers == survey->height &&
	    length == NO_COLUMN)
		return label;
	return length;
}

static bool choose_metric(struct survey *survey)
{
	const struct reader *reader = survey->reader;
	unsigned int column = survey_find(survey, ROLE_METRIC, false);

	if (reader->metric && !survey_find_named(survey, reader->metric, "--metric", &column))
		return false;
	if (column == NO_COLUMN)
		column = survey_find(survey, ROLE_METRIC, true);
	if (column == NO_COLUMN && !reader->derives_metrics) {
		if (survey->listing->is_table)
			return guess_column(survey);
		column = guess_attribute(survey);
	}
	survey->metric = survey_use(survey, column);
	return true;
}

/* Only a length or a time may repeat its unit in each cell. */
static bool takes_unit(const struct column *column, const char *unit, const char **first_unit)
{
	enum role role = column->heading.role;

	if (!*first_unit)
		*first_unit = unit;
	return !*unit ||
	       ((role == ROLE_LENGTH || role == ROLE_LATENCY || role == ROLE_ROUND_TRIP) &&
		!g_ascii_strcasecmp(unit, *first_unit));
}

struct metrics {
	struct survey *survey;
	double *values; /* two for each row */
	const char *unit;
	unsigned int defaults;
};

static bool read_value(struct metrics *metrics, unsigned int row, unsigned int at, double *value)
{
	const struct survey *survey = metrics->survey;
	const struct column *column = &survey->columns[at];
	const char *text = survey_cell(survey, row, at), *fault;
	const char *advice =
		survey->listing->is_table ? "" : "; --metric picks another attribute, or hops";
	/* Metrics are whole as a rule, so a table must show that its 1.500 is not. */
	const char *mark = survey->listing->is_table ? &column->decimal_mark : ".";
	struct quantity quantity;

	/* All that still matters is a 0, which marks a LAN. */
	if (survey->reader->derives_metrics) {
		*value = !number_parse(text, value) || *value != 0;
		return true;
	}
	if (!*text) {
		*value = survey->listing->default_metric;
		metrics->defaults++;
		return *value != 0 || reader_fail(survey->reader, survey_line(survey, row),
						  "the metric is missing%s", advice);
	}
	if (number_parse(text, value) && *value < 0)
		return reader_fail(survey->reader, survey_line(survey, row),
				   "metric %s is negative%s", text, advice);
	fault = quantity_parse(text, *mark, &quantity);
	if (!fault && !takes_unit(column, quantity.unit, &metrics->unit))
		fault = "is not a plain number";
	if (!fault && quantity.value > LARGEST_METRIC)
		fault = "is above 16777215, the most that an IGP can carry";
	if (fault)
		return reader_fail(survey->reader, survey_line(survey, row),
				   "metric \"%.40s\" %s%s", text, fault, advice);
	*value = quantity.value;
	return true;
}

/* Whether a way back without a metric has the default, and not that of the way there. */
static bool returns_by_default(const struct survey *survey, unsigned int row)
{
	struct listing *listing = survey->listing;

	return listing->sets_each_end && *survey_cell(survey, row, survey->metric.forward) &&
	       !listing_node(listing, listing_link(listing, row)->ends[1])->is_lan;
}

static bool read_row(struct metrics *metrics, unsigned int row)
{
	struct column_pair columns = metrics->survey->metric;
	double *values = &metrics->values[2 * (size_t)row];

	values[0] = 1;
	if (columns.forward != NO_COLUMN && !read_value(metrics, row, columns.forward, &values[0]))
		return false;
	if (*survey_cell(metrics->survey, row, columns.reverse))
		return read_value(metrics, row, columns.reverse, &values[1]);
	values[1] = values[0];
	if (returns_by_default(metrics->survey, row)) {
		values[1] = metrics->survey->listing->default_metric;
		metrics->defaults++;
	}
	return true;
}

/* The least power of ten that keeps the proportions, or else the largest that an IGP can carry. */
static double find_scale(const double *values, size_t count, double tolerance)
{
	double scale = 1;

	while (scale < LARGEST_SCALE) {
		bool is_close = true, has_room = true;

		for (size_t at = 0; at < count; at++) {
			double scaled = values[at] * scale;

			is_close &= fabs(round(scaled) - scaled) <= tolerance * scaled;
			has_room &= 10 * scaled <= LARGEST_METRIC;
		}
		if (is_close || !has_room)
			break;
		scale *= 10;
	}
	return scale;
}

static void store_whole_metrics(struct survey *survey, const double *values)
{
	bool is_length = survey->metric.forward != NO_COLUMN &&
			 survey->columns[survey->metric.forward].heading.role == ROLE_LENGTH;
	size_t count = 2 * (size_t)survey->height;
	double scale = find_scale(values, count, is_length ? LENGTH_TOLERANCE : METRIC_TOLERANCE);
	unsigned int rounded = 0;

	for (unsigned int row = 0; row < survey->height; row++) {
		bool is_moved = false;

		for (size_t side = 0; side < 2 && !survey->entries[row].is_left_out; side++) {
			double exact = values[2 * (size_t)row + side] * scale;
			/* Two routers in one city are 0 km apart, but no IGP link is free. */
			double whole =
				exact == 0 && survey->listing->is_table ? 0 : fmax(1, round(exact));

			survey->entries[row].metrics[side] = (uint32_t)whole;
			is_moved |= fabs(whole - exact) > 1e-6;
		}
		rounded += is_moved;
	}
	if (scale > 1)
		network_note(
			survey->network,
			"Metrics were multiplied by %.0f, as rounding their fractions would make unequal ones equal.",
			scale);
	if (rounded && !survey->reader->derives_metrics && !survey->listing->lacks_metrics)
		network_note(survey->network,
			     "Metrics rounded to a whole number of at least 1: %u.", rounded);
}

bool survey_read_metrics(struct survey *survey)
{
	g_autofree double *values = g_new0(double, 2 * (size_t)survey->height + 1);
	struct metrics metrics = { .survey = survey, .values = values };

	if (!choose_metric(survey))
		return false;
	for (unsigned int row = 0; row < survey->height; row++)
		if (!survey->entries[row].is_left_out && !read_row(&metrics, row))
			return false;
	store_whole_metrics(survey, values);
	if (metrics.defaults)
		network_note(survey->network, "Links without a metric: %u. They got %u.",
			     metrics.defaults, survey->listing->default_metric);
	if (survey->metric.forward == NO_COLUMN)
		network_set_metric_source(survey->network, "hop count (the file has no metric)");
	else
		network_set_metric_source(survey->network, "%s \"%s\"", survey->noun,
					  survey->columns[survey->metric.forward].name);
	return true;
}
