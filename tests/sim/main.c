// SPDX-License-Identifier: GPL-2.0-or-later
/* The command behind `./run bench sim`. */
#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/sim/campaign.h"
#include "tests/sim/shrink.h"

#define BOM "\xef\xbb\xbf"
#define EXIT_USAGE 2
#define MOST_EVENTS 1000000000
#define MOST_THREADS 1024

static struct {
	gint64 seed, events;
	int routers, jobs, shrink, print;
	char *igps, *kinds, *without, *replay, *save;
	gboolean trace;
} options = { .seed = 1, .events = 1000000, .routers = 12, .shrink = 1, .print = -1 };

static const GOptionEntry entries[] = {
	{ "seed", 0, 0, G_OPTION_ARG_INT64, &options.seed, "Which scenarios to make up (1)", "N" },
	{ "events", 0, 0, G_OPTION_ARG_INT64, &options.events, "Events to inject (1000000)", "N" },
	{ "routers", 0, 0, G_OPTION_ARG_INT, &options.routers, "Routers in a network (12)", "N" },
	{ "igp", 0, 0, G_OPTION_ARG_STRING, &options.igps, "Of ospf,ospf6,isis (all)", "LIST" },
	{ "kinds", 0, 0, G_OPTION_ARG_STRING, &options.kinds, "What may happen (all)", "LIST" },
	{ "without", 0, 0, G_OPTION_ARG_STRING, &options.without, "What may not", "LIST" },
	{ "jobs", 0, 0, G_OPTION_ARG_INT, &options.jobs, "Threads (one for each core)", "N" },
	{ "shrink", 0, 0, G_OPTION_ARG_INT, &options.shrink,
	  "Failures to shrink, for each count (1)", "N" },
	{ "save", 0, 0, G_OPTION_ARG_FILENAME, &options.save, "Write those here, too", "FOLDER" },
	{ "print", 0, 0, G_OPTION_ARG_INT, &options.print, "Only print this scenario", "NUMBER" },
	{ "replay", 0, 0, G_OPTION_ARG_FILENAME, &options.replay, "Play this scenario", "FILE" },
	{ "trace", 0, 0, G_OPTION_ARG_NONE, &options.trace, "Tell what happens in it", NULL },
	{ 0 },
};

G_GNUC_PRINTF(1, 2) G_NORETURN static void refuse(const char *format, ...)
{
	va_list arguments;

	fputs("sim: ", stderr);
	va_start(arguments, format);
	vfprintf(stderr, format, arguments);
	va_end(arguments);
	fputc('\n', stderr);
	exit(EXIT_USAGE);
}

static uint32_t read_set(const char *list, const char *const *names, uint32_t count)
{
	char **words = g_strsplit(list, ",", -1);
	GString *known = g_string_new(NULL);
	uint32_t set = 0;

	for (uint32_t i = 0; i < count; i++)
		g_string_append_printf(known, " %s", names[i]);
	for (char **word = words; *word; word++) {
		uint32_t i = 0;

		while (i < count && strcmp(*word, names[i]))
			i++;
		if (i == count)
			refuse("\"%s\" is none of:%s", *word, known->str);
		set |= BIT(i);
	}
	g_string_free(known, true);
	g_strfreev(words);
	return set;
}

static void check_range(const char *name, int64_t value, int64_t least, int64_t most)
{
	if (value < least || value > most)
		refuse("--%s must be from %" PRId64 " to %" PRId64, name, least, most);
}

static struct recipe read_recipe(void)
{
	const char *const igps[] = { igp_name(IGP_OSPF), igp_name(IGP_OSPF6), igp_name(IGP_ISIS) };
	struct recipe recipe = { options.seed, BIT(IGP_COUNT) - 1, ALL_KINDS, options.routers };

	check_range("events", options.events, 1, MOST_EVENTS);
	check_range("routers", options.routers, FEWEST_ROUTERS, MAX_ROUTERS);
	check_range("jobs", options.jobs, 1, MOST_THREADS);
	check_range("print", options.print, -1, (options.events - 1) / EVENTS_PER_SCENARIO);
	if (options.igps)
		recipe.igps = read_set(options.igps, igps, IGP_COUNT);
	if (options.kinds)
		recipe.kinds = read_set(options.kinds, kind_names, KIND_COUNT);
	if (options.without)
		recipe.kinds &= ~read_set(options.without, kind_names, KIND_COUNT);
	if (!recipe.igps)
		refuse("--igp names no IGP");
	if (options.trace)
		refuse("--trace needs --replay");
	return recipe;
}

/* Leaves the object open. */
static void print_counts(const struct result *result)
{
	printf("{\"events\": %" PRIu64, result->events);
	for (int count = 0; count < COUNT_KINDS; count++)
		printf(", \"%s\": %" PRIu64, count_names[count], result->counts[count]);
	printf(", \"digest\": \"%016" PRIx64 "\"", result->digest);
}

static int replay(void)
{
	struct scenario *scenario;
	GError *error = NULL;
	struct result result;
	char *text, *fault;
	size_t length;

	if (!g_file_get_contents(options.replay, &text, &length, &error))
		refuse("%s", error->message);
	if (!g_utf8_validate_len(text, length, NULL))
		refuse("%s is not UTF-8 text", options.replay);
	scenario = scenario_parse(text + (g_str_has_prefix(text, BOM) ? strlen(BOM) : 0), &fault);
	if (!scenario)
		refuse("%s: %s", options.replay, fault);
	result = play(scenario, options.trace ? stdout : NULL);
	print_counts(&result);
	puts("}");
	scenario_free(scenario);
	g_free(text);
	return EXIT_SUCCESS;
}

static void show_failure(const struct recipe *recipe, uint32_t number, enum count count)
{
	char *text = campaign_scenario(recipe, options.events, number),
	     *small = shrink(text, count);
	char *path = g_strdup_printf("%s/%s-%" PRIu64 "-%u.sim", options.save ? options.save : "",
				     count_names[count], recipe->seed, number);
	GError *error = NULL;

	printf("# %s in scenario %u, shrunk:\n%s\n", count_names[count], number, small);
	if (options.save && !g_file_set_contents(path, small, -1, &error))
		refuse("%s", error->message);
	g_free(path);
	g_free(small);
	g_free(text);
}

static void report_crash(int signal_number)
{
	char text[] = "sim: crashed in scenario 000000000, which --print gives\n";
	uint32_t number = campaign_current_scenario();

	for (char *digit = strchr(text, ',') - 1; number != NONE && *digit != ' '; number /= 10)
		*digit-- = '0' + number % 10;
	if (number != NONE && write(STDERR_FILENO, text, sizeof(text) - 1) < 0)
		_exit(EXIT_FAILURE);
	raise(signal_number);
}

static int run_campaign(const struct recipe *recipe)
{
	const struct sigaction action = { .sa_handler = report_crash, .sa_flags = SA_RESETHAND };
	int64_t started = g_get_monotonic_time();
	struct campaign campaign;
	double seconds;

	sigaction(SIGSEGV, &action, NULL);
	sigaction(SIGABRT, &action, NULL);
	sigaction(SIGTRAP, &action, NULL);
	campaign = campaign_run(recipe, options.events, options.jobs);
	seconds = (double)(g_get_monotonic_time() - started) / G_USEC_PER_SEC;

	for (int count = 0; count < COUNT_KINDS; count++)
		for (int64_t i = 0, shown = 0;
		     i < campaign.scenario_count && shown < options.shrink; i++) {
			if (campaign.results[i].counts[count])
				show_failure(recipe, i, count);
			shown += campaign.results[i].counts[count] > 0;
		}
	print_counts(&campaign.total);
	printf(", \"seed\": %" PRId64
	       ", \"scenarios\": %u, \"seconds\": %.1f, \"eventsPerSecond\": %.0f}\n",
	       options.seed, campaign.scenario_count, seconds, (double)options.events / seconds);
	g_free(campaign.results);
	return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	GOptionContext *context = g_option_context_new("- play failures against mrtd's core");
	GError *error = NULL;
	struct recipe recipe;
	char *text;

	options.jobs = g_get_num_processors();
	g_option_context_add_main_entries(context, entries, NULL);
	if (!g_option_context_parse(context, &argc, &argv, &error))
		refuse("%s", error->message);
	g_option_context_free(context);
	if (argc > 1)
		refuse("\"%s\" is no option", argv[1]);
	if (options.replay)
		return replay();

	recipe = read_recipe();
	if (options.save && g_mkdir_with_parents(options.save, 0777))
		refuse("%s: %s", options.save, g_strerror(errno));
	if (options.print < 0)
		return run_campaign(&recipe);
	text = campaign_scenario(&recipe, options.events, options.print);
	fputs(text, stdout);
	g_free(text);
	return EXIT_SUCCESS;
}
