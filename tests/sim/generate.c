// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/generate.h"

#include <stdio.h>
#include <string.h>

#include "tests/fuzz/random.h"

#define MOST_FAULTS 3 /* at one time */
#define MOST_NEIGHBOURS 8
#define FEWEST_ROUTERS_FOR_AREAS 9
#define NAME_SIZE 64

const char *const kind_names[KIND_COUNT] = {
	"links",     "silent",	"routers", "lans",	"costs", "prefixes", "anycast",
	"externals", "bgp",	"areas",   "partial",	"flaps", "slow",     "timers",
	"deaths",    "overlap", "filters", "datagrams", "mixed",
};

struct made_link {
	char name[NAME_SIZE];
	uint32_t routers[3];
	uint32_t port_count;
};

/* Something broken, and the step that mends it. */
struct fault {
	char subject[NAME_SIZE];
	char cure[2 * NAME_SIZE];
};

/* Routers are known by their numbers, from 1. */
struct maker {
	const struct recipe *recipe;
	uint64_t random;
	GString *text;
	uint32_t events_left;
	enum igp igp;
	bool even_costs;
	uint32_t routers[MAX_ROUTERS]; /* shuffled, with the backbone's first */
	uint32_t backbone_count;

	struct made_link links[MAX_LINKS];
	uint32_t link_count;
	uint32_t neighbours[MAX_ROUTERS + 1];
	uint64_t plain, slow; /* routers */
	char owners[MAX_OWNERS][NAME_SIZE];
	uint32_t owner_count;
	struct fault faults[MOST_FAULTS];
	uint32_t fault_count;
};

#define say(maker, ...) g_string_append_printf((maker)->text, __VA_ARGS__)

/* The order of a call's arguments is open, so no call may have two that draw. */
static uint32_t below(struct maker *maker, uint32_t bound)
{
	return random_below(&maker->random, bound);
}

static bool has(const struct maker *maker, enum kind kind)
{
	return maker->recipe->kinds & BIT(kind);
}

static bool sometimes(struct maker *maker, enum kind kind, uint32_t one_in)
{
	return has(maker, kind) && !below(maker, one_in);
}

/* From 0 to 2 to the power of `bits`, with each order of magnitude as likely as the next. */
static uint32_t any_time(struct maker *maker, uint32_t bits)
{
	return below(maker, 2U << below(maker, bits));
}

static uint32_t any_router(struct maker *maker)
{
	return 1 + below(maker, maker->recipe->routers);
}

static uint32_t any_cost(struct maker *maker)
{
	return maker->even_costs ? 10 * (1 + !below(maker, 4)) : 1 + below(maker, 30);
}

static const char *any_filter(struct maker *maker)
{
	return below(maker, 3) ? "drop" : "drop-full-size";
}

static void make_link(struct maker *maker, struct made_link link, bool lan, uint32_t area)
{
	size_t length = 0;

	for (uint32_t i = 0; i < link.port_count; i++) {
		maker->neighbours[link.routers[i]] += link.port_count - 1;
		length += sprintf(link.name + length, "%sr%u", i ? "-" : "", link.routers[i]);
	}
	for (uint32_t i = 0; i < maker->link_count; i++)
		if (!strcmp(maker->links[i].name, link.name))
			sprintf(link.name + length, "/%u", maker->link_count);
	maker->links[maker->link_count++] = link;

	say(maker, "%s %s cost %u", lan ? "lan" : "link", link.name, any_cost(maker));
	if (sometimes(maker, KIND_COSTS, 12))
		say(maker, " back %u", any_cost(maker));
	say(maker, " area %u\n", area);
}

/* A ring, with chords and LANs across it. */
static void make_area(struct maker *maker, const uint32_t *routers, uint32_t count, uint32_t area)
{
	uint32_t chords = below(maker, count / 2 + 1);
	/* With a gap, the ring has cut-vertices unless chords bridge them. */
	uint32_t sides = count - !below(maker, 6);

	g_assert(count > 2);
	for (uint32_t i = 0; i < sides; i++)
		make_link(maker,
			  (struct made_link){ .routers = { routers[i], routers[(i + 1) % count] },
					      .port_count = 2 },
			  sometimes(maker, KIND_LANS, 16), area);
	while (chords--) {
		struct made_link link = { .port_count = 2 + sometimes(maker, KIND_LANS, 4) };
		uint32_t place = below(maker, count);
		bool crowded = false;

		for (uint32_t i = 0; i < link.port_count; i++) {
			link.routers[i] = routers[place % count];
			crowded |= maker->neighbours[link.routers[i]] > MOST_NEIGHBOURS;
			place += 1 + below(maker, (count - 1) / (link.port_count - 1));
		}
		if (!crowded)
			make_link(maker, link, link.port_count > 2, area);
	}
}

/* Each other area takes a quarter of the routers, and two neighbours in the backbone as its ABRs.
 */
static void make_topology(struct maker *maker)
{
	uint32_t count = maker->recipe->routers, quarter = count / 4, *routers = maker->routers;
	uint32_t areas = count >= FEWEST_ROUTERS_FOR_AREAS && sometimes(maker, KIND_AREAS, 3)
				 ? 1 + below(maker, AREA_COUNT - 1)
				 : 0;

	for (uint32_t i = 0; i < count; i++) {
		uint32_t place = below(maker, i + 1);

		routers[i] = routers[place];
		routers[place] = i + 1;
	}
	maker->backbone_count = count - areas * quarter;
	make_area(maker, routers, maker->backbone_count, BACKBONE);
	for (uint32_t area = 1; area <= areas; area++) {
		uint32_t members[MAX_ROUTERS] = { routers[2 * area - 2], routers[2 * area - 1] };

		memcpy(members + 2, routers + count - area * quarter, quarter * sizeof(*members));
		make_area(maker, members, quarter + 2, area);
	}
}

/* Only mrtd can say that its router is slow, so a slow router has it, and keeps it. */
static void make_routers(struct maker *maker, uint32_t spf_ms)
{
	static const char *const faults[] = { "lost", "late", "replayed" };
	bool mixed = sometimes(maker, KIND_MIXED, 4);
	bool partial = sometimes(maker, KIND_PARTIAL, 3);

	for (uint32_t router = 1; router <= maker->recipe->routers; router++) {
		if (sometimes(maker, KIND_FILTERS, 60))
			say(maker, "router r%u tunnels %s\n", router, any_filter(maker));
		if (sometimes(maker, KIND_DATAGRAMS, 8))
			say(maker, "router r%u datagrams %s\n", router,
			    faults[below(maker, G_N_ELEMENTS(faults))]);
		if (partial && !below(maker, 4)) {
			say(maker, "router r%u mrtd off\n", router);
			maker->plain |= BIT(router);
		} else if (mixed && !below(maker, 3)) {
			say(maker, "router r%u mrtd first-release\n", router);
		} else if (sometimes(maker, KIND_SLOW, 8)) {
			say(maker, "router r%u spf %u", router, spf_ms + any_time(maker, 12));
			say(maker, " flood %u", 1 + any_time(maker, 5));
			say(maker, " lag %u\n", 1 + any_time(maker, 6));
			maker->slow |= BIT(router);
		} else if (!below(maker, 12)) {
			say(maker, "router r%u backups on priority %u\n", router,
			    below(maker, 256));
		}
	}
}

/*
 * The first owner has a way out of its own, as `default-information originate always` assumes; only
 * a default route can be announced without being chosen. In level 1 of IS-IS, a wide prefix would
 * draw in and drop the packets for other areas.
 */
static void make_prefix(struct maker *maker, const char *prefix, uint32_t owners, const char *type)
{
	bool wide = !g_str_has_suffix(prefix, "/24") && !g_str_has_suffix(prefix, "/32");
	uint32_t count =
		wide && maker->igp == IGP_ISIS ? maker->backbone_count : maker->recipe->routers;
	uint32_t place = below(maker, count);

	g_assert(count >= owners && count);
	for (uint32_t i = 0; i < owners; i++) {
		char *owner = maker->owners[maker->owner_count++];

		snprintf(owner, NAME_SIZE, "%s r%u", prefix, maker->routers[place % count]);
		say(maker, "prefix %s type %s cost %u", owner, type, any_cost(maker));
		say(maker, "%s\n",
		    i && g_str_has_suffix(prefix, "/0") && below(maker, 2) ? " exit floating" : "");
		place += 1 + below(maker, (count - 1) / MAX(owners - 1, 1));
	}
}

static void make_prefixes(struct maker *maker)
{
	static const char *const externals[] = { "0.0.0.0/0", "198.51.100.0/24" };

	if (sometimes(maker, KIND_PREFIXES, 3))
		make_prefix(maker, "10.0.0.0/8", 1, "internal");
	if (has(maker, KIND_PREFIXES))
		make_prefix(maker, "10.1.0.0/16", 1, "internal");
	if (has(maker, KIND_ANYCAST))
		make_prefix(maker, "10.1.1.1/32", 2 + below(maker, 2), "internal");
	for (size_t i = 0; i < G_N_ELEMENTS(externals); i++) {
		const char *type = below(maker, 3) ? "e2" : "e1";

		if (sometimes(maker, KIND_EXTERNALS, 2))
			make_prefix(maker, externals[i], 1 + below(maker, 2), type);
	}
	if (sometimes(maker, KIND_BGP, 2))
		make_prefix(maker, "203.0.113.0/24", 1, "bgp");
}

static void make_network(struct maker *maker)
{
	uint32_t spf_ms = 0;

	do
		maker->igp = below(maker, IGP_COUNT);
	while (!(maker->recipe->igps & BIT(maker->igp)));
	maker->even_costs = below(maker, 2);

	say(maker, "igp %s\n", igp_name(maker->igp));
	if (!below(maker, 6))
		say(maker, "routers policy mrt-only\n");
	if (sometimes(maker, KIND_TIMERS, 2)) {
		spf_ms = any_time(maker, 14);
		say(maker, "routers lsa %u spf %u", any_time(maker, 10), spf_ms);
		say(maker, " hold %u\n", any_time(maker, 11));
	}
	make_topology(maker);
	make_routers(maker, spf_ms);
	make_prefixes(maker);
}

static void say_step(struct maker *maker, uint32_t wait_ms, const char *step)
{
	if (!maker->events_left)
		return;
	maker->events_left--;
	if (wait_ms != AT_REST)
		say(maker, "+%u ", wait_ms);
	say(maker, "%s\n", step);
}

static uint32_t any_wait(struct maker *maker)
{
	return has(maker, KIND_OVERLAP) && below(maker, 3) ? any_time(maker, 15) : AT_REST;
}

/* Returns the fault, or NULL if its subject is broken already. */
static struct fault *add_fault(struct maker *maker, const char *subject)
{
	struct fault *fault = &maker->faults[maker->fault_count];

	for (uint32_t i = 0; i < maker->fault_count; i++)
		if (!strcmp(maker->faults[i].subject, subject))
			return NULL;
	g_strlcpy(fault->subject, subject, sizeof(fault->subject));
	maker->fault_count++;
	return fault;
}

/* Both verbs take the subject; the first takes `detail` too. */
static void make_fault(struct maker *maker, const char *harm, const char *cure, const char *subject,
		       const char *detail)
{
	struct fault *fault = add_fault(maker, subject);
	uint32_t flaps = sometimes(maker, KIND_FLAPS, 8) ? 1 + below(maker, 3) : 0;
	char step[3 * NAME_SIZE];

	if (!fault)
		return;
	snprintf(step, sizeof(step), "%s %s%s", harm, subject, detail);
	snprintf(fault->cure, sizeof(fault->cure), "%s %s", cure, subject);
	say_step(maker, any_wait(maker), step);
	while (flaps--) {
		say_step(maker, any_time(maker, 11), fault->cure);
		say_step(maker, any_time(maker, 13), step);
	}
}

static const char *any_loss(struct maker *maker)
{
	return sometimes(maker, KIND_SILENT, 2) ? " loss silent" : "";
}

static void name_link_or_port(struct maker *maker, char *name, size_t size)
{
	const struct made_link *link = &maker->links[below(maker, maker->link_count)];

	if (link->port_count > 2 && below(maker, 2))
		snprintf(name, size, "%s from r%u", link->name,
			 link->routers[below(maker, link->port_count)]);
	else
		g_strlcpy(name, link->name, size);
}

static void cut_link(struct maker *maker)
{
	char subject[2 * NAME_SIZE];

	name_link_or_port(maker, subject, sizeof(subject));
	make_fault(maker, "cut", "heal", subject, any_loss(maker));
}

static void fail_router(struct maker *maker)
{
	char subject[NAME_SIZE];

	snprintf(subject, sizeof(subject), "r%u", any_router(maker));
	make_fault(maker, "fail", "boot", subject, any_loss(maker));
}

static void change_cost(struct maker *maker)
{
	char subject[2 * NAME_SIZE], step[3 * NAME_SIZE];

	name_link_or_port(maker, subject, sizeof(subject));
	snprintf(step, sizeof(step), "cost %s %u", subject, 1 + below(maker, 40));
	say_step(maker, any_wait(maker), step);
}

static void withdraw_prefix(struct maker *maker)
{
	if (maker->owner_count)
		make_fault(maker, "withdraw", "announce",
			   maker->owners[below(maker, maker->owner_count)], "");
}

static void slow_router(struct maker *maker)
{
	uint32_t router = any_router(maker);
	char step[NAME_SIZE];

	if (!maker->slow)
		return;
	while (!(maker->slow & BIT(router)))
		router = any_router(maker);
	snprintf(step, sizeof(step), "slow r%u %u", router, 1 + any_time(maker, 8));
	say_step(maker, any_wait(maker), step);
}

static void filter_tunnels(struct maker *maker)
{
	char subject[NAME_SIZE], step[2 * NAME_SIZE];
	struct fault *fault;

	snprintf(subject, sizeof(subject), "tunnels r%u", any_router(maker));
	fault = add_fault(maker, subject);
	if (!fault)
		return;
	snprintf(step, sizeof(step), "%s %s", subject, any_filter(maker));
	snprintf(fault->cure, sizeof(fault->cure), "%s pass", subject);
	say_step(maker, any_wait(maker), step);
}

static void kill_daemon(struct maker *maker)
{
	static const char *const victims[] = { "mrtd", "mrtd", "igp", "zebra", "guardian" };
	const char *victim = victims[below(maker, G_N_ELEMENTS(victims))];
	uint32_t router = any_router(maker);
	char subject[NAME_SIZE], step[NAME_SIZE];
	struct fault *fault;

	if (maker->slow & BIT(router) || (maker->plain & BIT(router) && strchr("mg", victim[0])))
		return;
	snprintf(subject, sizeof(subject), "r%u %s", router, victim);
	if (strcmp(victim, "guardian")) {
		make_fault(maker, "kill", "start", subject, "");
		return;
	}
	snprintf(step, sizeof(step), "kill r%u guardian", router);
	say_step(maker, any_wait(maker), step);
	snprintf(subject, sizeof(subject), "r%u mrtd", router);
	if (below(maker, 2) || !(fault = add_fault(maker, subject)))
		return;
	snprintf(step, sizeof(step), "kill r%u mrtd", router);
	snprintf(fault->cure, sizeof(fault->cure), "start r%u mrtd", router);
	say_step(maker, 0, step);
}

static void make_event(struct maker *maker)
{
	static const struct {
		uint32_t kinds;
		uint32_t weight;
		void (*make)(struct maker *maker);
	} events[] = {
		{ BIT(KIND_LINKS), 12, cut_link },
		{ BIT(KIND_ROUTERS), 4, fail_router },
		{ BIT(KIND_COSTS), 3, change_cost },
		{ BIT(KIND_PREFIXES) | BIT(KIND_ANYCAST) | BIT(KIND_EXTERNALS) | BIT(KIND_BGP), 3,
		  withdraw_prefix },
		{ BIT(KIND_SLOW), 1, slow_router },
		{ BIT(KIND_DEATHS), 3, kill_daemon },
		{ BIT(KIND_FILTERS), 1, filter_tunnels },
	};
	void (*make)(struct maker * maker) = cut_link;
	uint32_t total = 0;

	for (size_t i = 0; i < G_N_ELEMENTS(events); i++) {
		if (!(maker->recipe->kinds & events[i].kinds))
			continue;
		total += events[i].weight;
		if (below(maker, total) < events[i].weight)
			make = events[i].make;
	}
	make(maker);
}

static void mend(struct maker *maker)
{
	struct fault *fault = &maker->faults[below(maker, maker->fault_count)];

	say_step(maker, any_wait(maker), fault->cure);
	*fault = maker->faults[--maker->fault_count];
}

char *generate(const struct recipe *recipe, uint64_t number, uint32_t events)
{
	struct maker maker = {
		.recipe = recipe,
		.random = stable_hash_number(stable_hash_number(0, recipe->seed), number),
		.text = g_string_new(NULL),
		.events_left = events,
	};
	/* A recipe may ask for a kind of event that this network has no subject for. */
	uint32_t tries = 100 * events;

	make_network(&maker);
	while (maker.events_left) {
		if (below(&maker, MOST_FAULTS) < maker.fault_count)
			mend(&maker);
		else if (tries && tries--)
			make_event(&maker);
		else
			cut_link(&maker);
	}
	return g_string_free(maker.text, false);
}
