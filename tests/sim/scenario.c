// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/scenario.h"

#include <string.h>

#include "mrtd/topology/advert.h"

#define MAX_WORDS 32
#define LONGEST_MS 3600000
#define MAX_COST 65534
#define MAX_ROUTER_NUMBER 250
/* The core writes throws for link-local and multicast ranges, which then need an index too. */
#define SPARE_PREFIXES 4

const char *const count_names[COUNT_KINDS] = { "loops", "worseThanControl", "falseClaims",
					       "unsettled" };

struct parser {
	struct scenario *scenario;
	struct router_config usual;
	char *words[MAX_WORDS + 1];
	char **next;
	char *fault;
};

/* A name and a value, which is one of `words` if there are any, or else a number. */
struct attribute {
	const char *name;
	size_t offset;
	uint32_t least, most;
	const char *const *words;
};

#define NUMBER(name, type, member, least, most)                 \
	{                                                       \
		name, offsetof(type, member), least, most, NULL \
	}
#define CHOICE(name, type, member, ...)                                   \
	{                                                                 \
		name, offsetof(type, member), 0, 0, (const char *const[]) \
		{                                                         \
			__VA_ARGS__, NULL                                 \
		}                                                         \
	}

#define FILTER_NAMES "pass", "drop", "drop-full-size"

static const struct attribute network_attributes[] = {
	NUMBER("bfd", struct scenario, bfd_ms, 1, LONGEST_MS),
	NUMBER("hello", struct scenario, hello_ms, 1, LONGEST_MS),
	NUMBER("allowance", struct scenario, allowance_ms, 0, LONGEST_MS),
	{ 0 },
};

static const struct attribute router_attributes[] = {
	NUMBER("lsa", struct router_config, lsa_ms, 0, LONGEST_MS),
	NUMBER("spf", struct router_config, spf_ms, 0, LONGEST_MS),
	NUMBER("hold", struct router_config, hold_ms, 0, LONGEST_MS),
	NUMBER("flood", struct router_config, flood_ms, 1, LONGEST_MS),
	NUMBER("write", struct router_config, write_ms, 1, LONGEST_MS),
	NUMBER("lag", struct router_config, lag_ms, 1, LONGEST_MS),
	NUMBER("convergence", struct router_config, convergence_ms, 0, LONGEST_MS),
	NUMBER("priority", struct router_config, priority, 0, UINT8_MAX),
	CHOICE("mrtd", struct router_config, release, "off", "on", "first-release"),
	CHOICE("policy", struct router_config, policy, "shortcuts-first", "mrt-only"),
	CHOICE("backups", struct router_config, backups, "off", "on"),
	CHOICE("tunnels", struct router_config, filter, FILTER_NAMES),
	CHOICE("datagrams", struct router_config, datagrams, "sound", "lost", "late", "replayed"),
	{ 0 },
};

static const struct attribute link_attributes[] = {
	NUMBER("cost", struct link_config, cost, 1, MAX_COST),
	NUMBER("back", struct link_config, back, 1, MAX_COST),
	NUMBER("area", struct link_config, area, 0, AREA_COUNT - 1),
	{ 0 },
};

static const struct attribute owner_attributes[] = {
	CHOICE("type", struct owner_config, type, "internal", "e1", "e2", "bgp"),
	NUMBER("cost", struct owner_config, cost, 0, MAX_COST),
	CHOICE("exit", struct owner_config, floating, "own", "floating"),
	{ 0 },
};

static const struct attribute loss_attributes[] = {
	CHOICE("loss", struct step, silent, "carrier", "silent"),
	{ 0 },
};

/* FRR's defaults. ospf6d does not space its LSAs, but its neighbours insist on MinLSArrival. */
static const struct router_config igp_defaults[IGP_COUNT] = {
	[IGP_OSPF] = { .lsa_ms = 5000, .hold_ms = 5000 },
	[IGP_OSPF6] = { .lsa_ms = 1000, .hold_ms = 5000 },
	[IGP_ISIS] = { .lsa_ms = 30000, .hold_ms = 1000 },
};

/* Keeps the first fault. Returns 0, which is a safe index and value to go on with. */
static uint32_t refuse(struct parser *parser, const char *why, const char *word)
{
	if (!parser->fault)
		parser->fault = g_strdup_printf("%s: \"%s\"", why, word);
	return 0;
}

static const char *take_word(struct parser *parser)
{
	if (*parser->next)
		return *parser->next++;
	refuse(parser, "a word is missing after", parser->next[-1]);
	return "";
}

static uint32_t read_number(struct parser *parser, const char *word, uint32_t least, uint32_t most)
{
	guint64 number;

	if (!g_ascii_string_to_unsigned(word, 10, least, most, &number, NULL))
		return refuse(parser, "not a number in range", word);
	return number;
}

static uint32_t take_choice(struct parser *parser, const char *const *choices)
{
	const char *word = take_word(parser);

	for (uint32_t i = 0; choices[i]; i++)
		if (!strcmp(word, choices[i]))
			return i;
	return refuse(parser, "unknown word", word);
}

static void take_attributes(struct parser *parser, const struct attribute *known, void *object)
{
	while (*parser->next && !parser->fault) {
		const struct attribute *found = known;
		const char *name = take_word(parser);
		uint32_t value;

		while (found->name && strcmp(found->name, name))
			found++;
		if (!found->name) {
			refuse(parser, "unknown attribute", name);
			return;
		}
		value = found->words
				? take_choice(parser, found->words)
				: read_number(parser, take_word(parser), found->least, found->most);
		memcpy((char *)object + found->offset, &value, sizeof(value));
	}
}

static uint32_t find_prefix(const struct scenario *scenario, const struct net_prefix *prefix)
{
	for (uint32_t i = 0; i < scenario->prefix_count; i++)
		if (!memcmp(&scenario->prefixes[i], prefix, sizeof(*prefix)))
			return i;
	return NONE;
}

static uint32_t find_owner(const struct scenario *scenario, uint32_t prefix, uint32_t router)
{
	for (uint32_t i = 0; i < scenario->owner_count; i++)
		if (scenario->owners[i].prefix == prefix && scenario->owners[i].router == router)
			return i;
	return NONE;
}

static struct owner_config *add_owner(struct parser *parser, const struct net_prefix *prefix,
				      uint32_t router)
{
	struct scenario *scenario = parser->scenario;
	uint32_t index = find_prefix(scenario, prefix);
	char text[IDENTITY_TEXT_SIZE];

	if (scenario->owner_count == MAX_OWNERS ||
	    (index == NONE && scenario->prefix_count == MAX_PREFIXES - SPARE_PREFIXES))
		refuse(parser, "one prefix too many", net_prefix_format(prefix, text));
	if (find_owner(scenario, index, router) != NONE)
		refuse(parser, "the router has it already", net_prefix_format(prefix, text));
	if (parser->fault)
		return &scenario->owners[0];
	if (index == NONE)
		scenario->prefixes[index = scenario->prefix_count++] = *prefix;
	scenario->owners[scenario->owner_count] = (struct owner_config){ index, .router = router };
	return &scenario->owners[scenario->owner_count++];
}

/* A router exists from the first link that names it. */
static uint32_t read_router(struct parser *parser, const char *word, bool may_be_new)
{
	struct scenario *scenario = parser->scenario;
	uint32_t index = scenario->router_count;
	uint32_t number = word[0] == 'r' ? read_number(parser, word + 1, 1, MAX_ROUTER_NUMBER)
					 : refuse(parser, "not a router", word);
	struct net_prefix loopback = { { AF_INET, { 10, 0, 0, number } }, 32 };

	for (uint32_t i = 0; i < scenario->router_count; i++)
		if (scenario->routers[i].number == number)
			return i;
	if (!may_be_new || index == MAX_ROUTERS)
		return refuse(parser, may_be_new ? "one router too many" : "no link has", word);
	scenario->routers[index] = parser->usual;
	scenario->routers[index].number = number;
	scenario->routers[index].loopback = add_owner(parser, &loopback, index)->prefix;
	return scenario->router_count++;
}

static uint32_t take_router(struct parser *parser)
{
	return read_router(parser, take_word(parser), false);
}

static struct net_prefix take_prefix(struct parser *parser)
{
	const char *word = take_word(parser);
	struct net_prefix prefix = { 0 };

	if (!net_prefix_parse(word, &prefix) || prefix.address.family != AF_INET)
		refuse(parser, "not an IPv4 prefix", word);
	return prefix;
}

static uint32_t find_link(const struct scenario *scenario, const char *name)
{
	for (uint32_t i = 0; i < scenario->link_count; i++)
		if (!strcmp(scenario->links[i].name, name))
			return i;
	return NONE;
}

static bool link_has(const struct link_config *link, uint32_t router)
{
	for (uint32_t i = 0; i < link->port_count; i++)
		if (link->routers[i] == router)
			return true;
	return false;
}

static uint32_t count_arcs(const struct scenario *scenario, uint32_t router)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < scenario->link_count; i++)
		if (link_has(&scenario->links[i], router))
			count += scenario->links[i].port_count - 1;
	return count;
}

/* A name lists the routers, and a label may tell parallel links apart: r1-r2/b. */
static void read_ports(struct parser *parser, struct link_config *link)
{
	char name[sizeof(link->name)], *rest = name;
	const char *word;

	g_strlcpy(name, link->name, strcspn(link->name, "/") + 1);
	while ((word = strsep(&rest, "-")) && !parser->fault) {
		uint32_t router = read_router(parser, word, true);

		if (link_has(link, router) || link->port_count == MAX_PORTS)
			refuse(parser, "a router twice, or too many", link->name);
		else
			link->routers[link->port_count++] = router;
	}
	if (link->port_count < 2 || (link->port_count > 2 && !link->lan))
		refuse(parser, "a link has two routers, and a LAN two or more", link->name);
}

static void parse_link(struct parser *parser)
{
	struct scenario *scenario = parser->scenario;
	struct link_config link = { .lan = !strcmp(parser->words[0], "lan"), .cost = 10 };
	const char *name = take_word(parser);

	if (g_strlcpy(link.name, name, sizeof(link.name)) >= sizeof(link.name) ||
	    find_link(scenario, name) != NONE || scenario->link_count == MAX_LINKS)
		refuse(parser, "a link twice, too long or too many", name);
	read_ports(parser, &link);
	take_attributes(parser, link_attributes, &link);
	if (parser->fault)
		return;
	scenario->links[scenario->link_count++] = link;
	for (uint32_t i = 0; i < link.port_count; i++) {
		uint32_t *areas = &scenario->routers[link.routers[i]].areas;

		*areas |= BIT(link.area);
		if (scenario->igp == IGP_ISIS && __builtin_popcount(*areas & ~BIT(BACKBONE)) > 1)
			refuse(parser, "a router would be in two level 1 areas", name);
		if (count_arcs(scenario, link.routers[i]) > MAX_ARCS)
			refuse(parser, "a router would have too many neighbours", name);
	}
}

static void parse_igp(struct parser *parser)
{
	struct scenario *scenario = parser->scenario;

	scenario->igp = take_choice(parser, (const char *const[]){ "ospf", "ospf6", "isis", NULL });
	take_attributes(parser, network_attributes, scenario);
	parser->usual.lsa_ms = igp_defaults[scenario->igp].lsa_ms;
	parser->usual.hold_ms = igp_defaults[scenario->igp].hold_ms;
	if (scenario->link_count)
		refuse(parser, "this belongs before the links", "igp");
}

static void parse_routers(struct parser *parser)
{
	take_attributes(parser, router_attributes, &parser->usual);
	if (parser->scenario->link_count)
		refuse(parser, "this belongs before the links", "routers");
}

static void parse_router(struct parser *parser)
{
	take_attributes(parser, router_attributes, &parser->scenario->routers[take_router(parser)]);
}

static void parse_prefix(struct parser *parser)
{
	struct net_prefix prefix = take_prefix(parser);

	take_attributes(parser, owner_attributes, add_owner(parser, &prefix, take_router(parser)));
}

static void parse_expect(struct parser *parser)
{
	struct attribute known[COUNT_KINDS + 1] = { 0 };

	for (size_t i = 0; i < COUNT_KINDS; i++)
		known[i] = (struct attribute){ count_names[i], i * sizeof(uint32_t),
					       .most = UINT32_MAX };
	take_attributes(parser, known, parser->scenario->expected);
}

/* LINK [from ROUTER] */
static void take_link_or_port(struct parser *parser, struct step *step)
{
	const char *name = take_word(parser);

	step->link = find_link(parser->scenario, name);
	if (step->link == NONE)
		step->link = refuse(parser, "no such link", name);
	if (g_strcmp0(*parser->next, "from"))
		return;
	parser->next++;
	step->router = take_router(parser);
	if (!link_has(&parser->scenario->links[step->link], step->router))
		refuse(parser, "the router is not on", name);
}

static void take_subject(struct parser *parser, struct step *step)
{
	struct net_prefix prefix;

	if (step->verb <= VERB_DRILL) {
		take_link_or_port(parser, step);
	} else if (step->verb < VERB_WITHDRAW) {
		step->router = take_router(parser);
	} else {
		prefix = take_prefix(parser);
		step->owner = find_owner(parser->scenario, find_prefix(parser->scenario, &prefix),
					 take_router(parser));
		if (step->owner == NONE)
			refuse(parser, "the router has no such prefix", parser->next[-1]);
	}
}

static void parse_step(struct parser *parser)
{
	static const char *const verbs[] = { "cut",	"heal",	    "cost",	"drill", "fail",
					     "boot",	"kill",	    "start",	"slow",	 "hang",
					     "tunnels", "withdraw", "announce", NULL };
	static const char *const processes[] = { "mrtd", "guardian", "igp", "zebra", NULL };
	struct step step = { .wait_ms = AT_REST, .link = NONE, .router = NONE };
	char *text;

	parser->next = parser->words;
	if (parser->words[0][0] == '+')
		step.wait_ms = read_number(parser, take_word(parser) + 1, 0, LONGEST_MS);
	text = g_strjoinv(" ", parser->next);
	g_strlcpy(step.text, text, sizeof(step.text));
	g_free(text);

	step.verb = take_choice(parser, verbs);
	take_subject(parser, &step);
	if (step.verb == VERB_CUT || step.verb == VERB_FAIL)
		take_attributes(parser, loss_attributes, &step);
	else if (step.verb == VERB_KILL || step.verb == VERB_START)
		step.value = take_choice(parser, processes);
	else if (step.verb == VERB_TUNNELS)
		step.value = take_choice(parser, (const char *const[]){ FILTER_NAMES, NULL });
	else if (step.verb == VERB_COST)
		step.value = read_number(parser, take_word(parser), 1, MAX_COST);
	else if (step.verb == VERB_DRILL || step.verb == VERB_SLOW || step.verb == VERB_HANG)
		step.value = read_number(parser, take_word(parser), 1, LONGEST_MS);
	if (step.verb == VERB_DRILL && step.router == NONE)
		refuse(parser, "a drill needs", "from ROUTER");
	g_array_append_val(parser->scenario->steps, step);
}

static void parse_line(struct parser *parser, char *line)
{
	static const struct {
		const char *word;
		void (*parse)(struct parser *parser);
	} statements[] = {
		{ "igp", parse_igp },	    { "routers", parse_routers },
		{ "link", parse_link },	    { "lan", parse_link },
		{ "router", parse_router }, { "prefix", parse_prefix },
		{ "expect", parse_expect }, { NULL, parse_step },
	};
	size_t count = 0, i = 0;
	char *word;

	line[strcspn(line, "#")] = '\0';
	while ((word = strsep(&line, " \t\r")) && count < MAX_WORDS)
		if (*word)
			parser->words[count++] = word;
	parser->words[count] = NULL;
	parser->next = parser->words + 1;
	if (!count)
		return;
	while (statements[i].word && strcmp(statements[i].word, parser->words[0]))
		i++;
	statements[i].parse(parser);
	if (word || *parser->next)
		refuse(parser, "too many words at", word ? word : *parser->next);
}

struct scenario *scenario_parse(const char *text, char **fault)
{
	struct scenario *scenario = g_new0(struct scenario, 1);
	struct parser parser = { scenario, .usual = igp_defaults[IGP_OSPF] };
	char *copy = g_strdup(text), *rest = copy, *line;
	unsigned int number = 0;

	scenario->bfd_ms = 150;
	scenario->hello_ms = 1000;
	scenario->allowance_ms = 200;
	scenario->prefixes[scenario->prefix_count++].address.family = AF_INET;
	scenario->steps = g_array_new(false, false, sizeof(struct step));
	parser.usual.flood_ms = parser.usual.write_ms = 1;
	parser.usual.lag_ms = 5;
	parser.usual.release = RELEASE_PRESENT;
	parser.usual.priority = ADVERT_DEFAULT_ROOT_PRIORITY;

	for (; !parser.fault && (line = strsep(&rest, "\n")); number++)
		parse_line(&parser, line);
	g_free(copy);
	if (!parser.fault)
		return scenario;
	if (fault)
		*fault = g_strdup_printf("line %u: %s", number, parser.fault);
	g_free(parser.fault);
	scenario_free(scenario);
	return NULL;
}

void scenario_free(struct scenario *scenario)
{
	g_array_free(scenario->steps, true);
	g_free(scenario);
}
