// SPDX-License-Identifier: GPL-2.0-or-later
/* It edits the text, and leaves it to the parser to refuse what makes no sense. */
#include "tests/sim/shrink.h"

#include <inttypes.h>
#include <string.h>

#include "tests/sim/play.h"

struct shrinker {
	GString *text;
	enum count count;
	struct result result;
	bool has_shrunk;
};

/* Takes `candidate`, and keeps it if it still fails. */
static bool try(struct shrinker *shrinker, GString *candidate)
{
	struct scenario *scenario = scenario_parse(candidate->str, NULL);
	struct result result = { 0 };

	if (scenario) {
		result = play(scenario, NULL);
		scenario_free(scenario);
	}
	if (result.counts[shrinker->count]) {
		g_string_assign(shrinker->text, candidate->str);
		shrinker->result = result;
		shrinker->has_shrunk = true;
	}
	g_string_free(candidate, true);
	return result.counts[shrinker->count];
}

static bool try_without(struct shrinker *shrinker, size_t start, size_t end)
{
	return try(shrinker, g_string_erase(g_string_new(shrinker->text->str), start, end - start));
}

/* The start of the line that lies so many lines before the one at `end`. */
static size_t lines_back(const char *text, size_t end, size_t lines)
{
	for (; lines && end; lines--)
		for (end--; end && text[end - 1] != '\n';)
			end--;
	return end;
}

/* From the end, since what follows the failure goes most easily. */
static void drop_lines(struct shrinker *shrinker, size_t lines)
{
	for (size_t end = shrinker->text->len, start; end; end = start) {
		start = lines_back(shrinker->text->str, end, lines);
		try_without(shrinker, start, end);
	}
}

static GString *replace(const char *text, const char *pattern, const char *replacement)
{
	GRegex *regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
	char *replaced = g_regex_replace(regex, text, -1, 0, replacement, 0, NULL);
	GString *result = g_string_new(replaced);

	g_free(replaced);
	g_regex_unref(regex);
	return result;
}

/* Each pattern has the router's name for its `@`. Edits that change nothing are not played. */
static void edit_router(struct shrinker *shrinker, const char *name, const char *pattern,
			const char *replacement)
{
	GString *wanted = g_string_new(pattern), *edited, *candidate;

	g_string_replace(wanted, "@", name, 0);
	edited = replace(shrinker->text->str, wanted->str, replacement);
	g_string_assign(wanted, "^.*\\b@\\b.*\\n");
	g_string_replace(wanted, "@", name, 0);
	candidate = replace(edited->str, wanted->str, "");
	if (candidate->len < shrinker->text->len)
		try(shrinker, candidate);
	else
		g_string_free(candidate, true);
	g_string_free(edited, true);
	g_string_free(wanted, true);
}

/* A router goes with all its lines, or a neighbour takes its place on its other links. */
static void drop_router(struct shrinker *shrinker, const struct scenario *scenario, uint32_t router)
{
	char name[16], heir[16];

	snprintf(name, sizeof(name), "r%u", scenario->routers[router].number);
	edit_router(shrinker, name, "^$", "");
	for (const struct link_config *link = scenario->links;
	     link < scenario->links + scenario->link_count; link++) {
		bool first = link->routers[0] == router;
		char *pattern;

		if (link->port_count != 2 || (!first && link->routers[1] != router))
			continue;
		snprintf(heir, sizeof(heir), "r%u", scenario->routers[link->routers[first]].number);
		pattern = g_strdup_printf("\\b@(?!-%s\\b)(?=-)|(?<!\\b%s-)(?<=-)@\\b", heir, heir);
		edit_router(shrinker, name, pattern, heir);
		g_free(pattern);
	}
}

static void drop_routers(struct shrinker *shrinker)
{
	struct scenario *scenario = scenario_parse(shrinker->text->str, NULL);

	for (uint32_t router = 0; router < scenario->router_count; router++)
		drop_router(shrinker, scenario, router);
	scenario_free(scenario);
}

/* An attribute is two words after a space, and a wait is a line's first word. */
static void drop_words(struct shrinker *shrinker)
{
	for (size_t at = shrinker->text->len; at--;) {
		const char *text = shrinker->text->str;
		size_t end = at + 1 + strcspn(text + at + 1, " \n");

		if (text[at] == '+')
			try_without(shrinker, at, end + 1);
		else if (text[at] == ' ' && text[end] == ' ')
			try_without(shrinker, at, end + 1 + strcspn(text + end + 1, " \n"));
	}
}

char *shrink(const char *text, enum count count)
{
	struct shrinker shrinker = { g_string_new(NULL), .count = count };

	if (!try(&shrinker, replace(text, "^(expect|#).*\\n", "")))
		g_error("the scenario has no %s", count_names[count]);
	for (size_t lines = 16; lines > 2; lines /= 2)
		drop_lines(&shrinker, lines);
	while (shrinker.has_shrunk) {
		shrinker.has_shrunk = false;
		drop_lines(&shrinker, 2);
		drop_lines(&shrinker, 1);
		drop_routers(&shrinker);
		drop_words(&shrinker);
	}

	g_string_append(shrinker.text, "expect");
	for (int i = 0; i < COUNT_KINDS; i++)
		if (shrinker.result.counts[i])
			g_string_append_printf(shrinker.text, " %s %" PRIu64, count_names[i],
					       shrinker.result.counts[i]);
	return g_string_free(g_string_append_c(shrinker.text, '\n'), false);
}
