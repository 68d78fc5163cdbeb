// SPDX-License-Identifier: GPL-2.0-or-later
/* The simulator's quick form: its cases, a short campaign, and tests of the judge itself. */
#include <check.h>
#include <glob.h>
#include <inttypes.h>
#include <string.h>

#include "tests/sim/campaign.h"
#include "tests/sim/plant.h"
#include "tests/sim/shrink.h"

#define ALL_IGPS (BIT(IGP_COUNT) - 1)
#define SINGLE_FAILURES (BIT(KIND_LINKS) | BIT(KIND_SILENT) | BIT(KIND_ROUTERS))
#define MOST_SCENARIOS 60
#define FEW_EVENTS 10

static glob_t cases;

static struct result play_text(const char *text)
{
	char *fault = NULL;
	struct scenario *scenario = scenario_parse(text, &fault);
	struct result result;

	ck_assert_msg(scenario, "%s", fault);
	result = play(scenario, NULL);
	scenario_free(scenario);
	return result;
}

static void assert_as_expected(const char *name, const char *text)
{
	struct result result = play_text(text);
	struct scenario *scenario = scenario_parse(text, NULL);

	ck_assert_msg(result.events, "%s has no step", name);
	for (int count = 0; count < COUNT_KINDS; count++)
		ck_assert_msg(result.counts[count] == scenario->expected[count],
			      "%s: %s is %" PRIu64 ", not %u", name, count_names[count],
			      result.counts[count], scenario->expected[count]);
	scenario_free(scenario);
}

START_TEST(a_case_gives_its_counts)
{
	char *text;

	ck_assert(g_file_get_contents(cases.gl_pathv[_i], &text, NULL, NULL));
	assert_as_expected(cases.gl_pathv[_i], text);
	g_free(text);
}
END_TEST

START_TEST(single_failures_in_one_area_do_no_harm)
{
	struct recipe recipe = { 1, BIT(_i), SINGLE_FAILURES, 12 };
	struct campaign campaign = campaign_run(&recipe, EVENTS_PER_SCENARIO, 1);

	for (int count = 0; count < COUNT_KINDS; count++)
		ck_assert_msg(!campaign.total.counts[count], "%s", count_names[count]);
	g_free(campaign.results);
}
END_TEST

START_TEST(a_seed_decides_everything)
{
	struct recipe recipe = { 1, ALL_IGPS, ALL_KINDS, 12 }, other = recipe;
	struct campaign first = campaign_run(&recipe, 420, 1),
			again = campaign_run(&recipe, 420, 3);
	struct campaign different;

	other.seed++;
	different = campaign_run(&other, EVENTS_PER_SCENARIO, 1);
	ck_assert_uint_eq(first.total.events, 420);
	ck_assert_mem_eq(first.results, again.results, first.scenario_count * sizeof(first.total));
	ck_assert_uint_ne(first.results[0].digest, different.results[0].digest);
	g_free(first.results);
	g_free(again.results);
	g_free(different.results);
}
END_TEST

/* A made-up scenario that raises the count with the fault, and not without it. */
static char *find_witness(enum plant plant, enum count count, uint32_t kinds)
{
	const struct recipe recipe = { 1, ALL_IGPS, kinds, 8 };

	for (uint32_t number = 0; number < MOST_SCENARIOS; number++) {
		char *text = generate(&recipe, number, FEW_EVENTS);
		bool found;

		planted = plant;
		found = play_text(text).counts[count];
		planted = PLANT_NOTHING;
		if (found && !play_text(text).counts[count])
			return text;
		g_free(text);
	}
	ck_abort_msg("fault %d raises no %s", plant, count_names[count]);
	return NULL;
}

static const struct {
	enum plant plant;
	enum count count;
	uint32_t kinds;
} plants[] = {
	{ PLANT_NO_HOLD, COUNT_FALSE_CLAIMS, BIT(KIND_LINKS) | BIT(KIND_SLOW) },
	{ PLANT_BLIND_HOLD, COUNT_WORSE_THAN_CONTROL, BIT(KIND_LINKS) | BIT(KIND_FILTERS) },
	{ PLANT_EARLY_SWAP, COUNT_FALSE_CLAIMS,
	  BIT(KIND_LINKS) | BIT(KIND_SLOW) | BIT(KIND_TIMERS) },
	{ PLANT_WRONG_COLOUR, COUNT_FALSE_CLAIMS, BIT(KIND_LINKS) },
	{ PLANT_WRONG_COLOUR, COUNT_WORSE_THAN_CONTROL, BIT(KIND_LINKS) },
	{ PLANT_NO_THROWS, COUNT_WORSE_THAN_CONTROL, BIT(KIND_LINKS) | BIT(KIND_PREFIXES) },
	{ PLANT_NO_THROWS, COUNT_LOOPS, BIT(KIND_LINKS) | BIT(KIND_PREFIXES) },
	{ PLANT_NO_END, COUNT_WORSE_THAN_CONTROL,
	  BIT(KIND_LINKS) | BIT(KIND_FLAPS) | BIT(KIND_TIMERS) | BIT(KIND_OVERLAP) },
	{ PLANT_BOAST, COUNT_FALSE_CLAIMS, BIT(KIND_ROUTERS) },
};

START_TEST(the_judge_finds_a_planted_fault)
{
	g_free(find_witness(plants[_i].plant, plants[_i].count, plants[_i].kinds));
}
END_TEST

START_TEST(a_failure_shrinks_to_a_file_that_replays)
{
	char *text = find_witness(PLANT_WRONG_COLOUR, COUNT_FALSE_CLAIMS, BIT(KIND_LINKS)), *small;
	struct scenario *scenario;

	planted = PLANT_WRONG_COLOUR;
	small = shrink(text, COUNT_FALSE_CLAIMS);
	assert_as_expected("the shrunk scenario", small);
	planted = PLANT_NOTHING;
	scenario = scenario_parse(small, NULL);
	ck_assert_uint_gt(scenario->expected[COUNT_FALSE_CLAIMS], 0);
	ck_assert_uint_eq(scenario->steps->len, 1);
	ck_assert_uint_le(scenario->router_count, 5);
	scenario_free(scenario);
	g_free(small);
	g_free(text);
}
END_TEST

static const char *const faulty[][2] = {
	{ "link r1-r2\ncut r2-r3", "line 2: no such link: \"r2-r3\"" },
	{ "link r1-r2\nfail r3", "line 2: no link has: \"r3\"" },
	{ "link r1-r2 cost 0", "line 1: not a number in range: \"0\"" },
	{ "link r1-r2 cost", "line 1: a word is missing after: \"cost\"" },
	{ "link r1-r2-r3", "line 1: a link has two routers, and a LAN two or more: \"r1-r2-r3\"" },
	{ "link r1-r2\nkill r1 igp now", "line 2: too many words at: \"now\"" },
	{ "link r1-r2\nigp isis", "line 2: this belongs before the links: \"igp\"" },
	{ "# none\r\n+5", "line 2: a word is missing after: \"+5\"" },
};

START_TEST(a_faulty_scenario_names_its_fault)
{
	char *fault;

	ck_assert_ptr_null(scenario_parse(faulty[_i][0], &fault));
	ck_assert_str_eq(fault, faulty[_i][1]);
	g_free(fault);
}
END_TEST

int main(void)
{
	Suite *suite = suite_create("sim");
	TCase *tests = tcase_create("sim");
	SRunner *runner = srunner_create(suite);
	int failed;

	if (glob(CASES "/*.sim", 0, NULL, &cases))
		g_error("there are no cases in %s", CASES);
	tcase_add_loop_test(tests, a_case_gives_its_counts, 0, cases.gl_pathc);
	tcase_add_loop_test(tests, single_failures_in_one_area_do_no_harm, 0, IGP_COUNT);
	tcase_add_test(tests, a_seed_decides_everything);
	tcase_add_loop_test(tests, the_judge_finds_a_planted_fault, 0, G_N_ELEMENTS(plants));
	tcase_add_test(tests, a_failure_shrinks_to_a_file_that_replays);
	tcase_add_loop_test(tests, a_faulty_scenario_names_its_fault, 0, G_N_ELEMENTS(faulty));
	tcase_set_timeout(tests, 600);
	suite_add_tcase(suite, tests);
	srunner_run_all(runner, CK_ENV);
	failed = srunner_ntests_failed(runner);
	srunner_free(runner);
	globfree(&cases);
	return failed != 0;
}
