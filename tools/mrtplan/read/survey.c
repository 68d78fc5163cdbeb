// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds columns among the attributes of a listing's links. */
#include "tools/mrtplan/read/survey.h"

unsigned int survey_find(const struct survey *survey, enum role role, bool is_reverse)
{
	unsigned int best = NO_COLUMN;

	for (unsigned int at = 0; at < survey->width; at++) {
		const struct column *column = &survey->columns[at];

		if (column->heading.role == role && column->heading.is_reverse == is_reverse &&
		    (column->values || role == ROLE_METRIC) &&
		    (best == NO_COLUMN ||
		     column->heading.rank < survey->columns[best].heading.rank))
			best = at;
	}
	return best;
}

char *survey_list(const struct survey *survey, column_test *test)
{
	GString *names = g_string_new(NULL);

	for (unsigned int at = 0; at < survey->width; at++)
		if (!test || test(&survey->columns[at]))
			g_string_append_printf(names, "%s%.60s", names->len ? ", " : "",
					       survey->columns[at].name);
	return g_string_free(names, FALSE);
}

bool survey_find_named(const struct survey *survey, const char *name, const char *option,
		       unsigned int *column)
{
	const char *const wanted[] = { name, NULL };
	g_autofree char *names = survey_list(survey, NULL);

	*column = attributes_find(&survey->listing->link_attributes, wanted);
	return *column != NO_COLUMN ||
	       reader_fail(survey->reader, 0, "%s: no %s is named \"%s\"; links have: %.200s",
			   option, survey->noun, name, *names ? names : "none");
}

static bool has_forward_twin(const struct survey *survey, const struct heading *reverse)
{
	for (unsigned int at = 0; at < survey->width; at++)
		if (survey->columns[at].heading.rank == reverse->rank &&
		    !survey->columns[at].heading.is_reverse)
			return true;
	return false;
}

/* How surely a column is the way back of another: "cost" has "return cost", or else "reverse". */
static int reverse_score(const struct survey *survey, const struct column *forward,
			 const struct column *column)
{
	const struct heading *heading = &column->heading;
	bool is_akin = heading->is_reverse && heading->role == forward->heading.role;

	if (column == forward || forward->heading.is_reverse)
		return 0;
	if (heading_reverses(column->name, forward->name))
		return 4;
	if (is_akin && heading->rank == forward->heading.rank)
		return 3;
	if (is_akin && !has_forward_twin(survey, heading))
		return 2;
	return forward->heading.role == ROLE_METRIC && column->numbers &&
	       text_matches(column->name, "^(reverse|rev|return|back|[bz]\\W*a)$");
}

struct column_pair survey_use(struct survey *survey, unsigned int forward)
{
	struct column_pair pair = { forward, NO_COLUMN };
	int best = 0;

	if (forward == NO_COLUMN)
		return pair;
	for (unsigned int at = 0; at < survey->width; at++) {
		int score = reverse_score(survey, &survey->columns[forward], &survey->columns[at]);

		if (score > best) {
			best = score;
			pair.reverse = at;
		}
	}
	survey->columns[forward].is_used = true;
	if (best)
		survey->columns[pair.reverse].is_used = true;
	return pair;
}
