// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/emit.h"
#include "mrtd/core/group.h"
#include "mrtd/core/local.h"
#include "mrtd/core/neighbour.h"
#include "mrtd/core/probe.h"
#include "mrtd/core/repair.h"
#include "mrtd/core/work.h"

/* A path has failed when so many probes of one size go unanswered. */
#define MISSES 3
/* A contested path is probed in each tick, and its failure is known within MISSES + 1 of them. */
#define TICK_MS 25
#define MAX_CONTESTED 64
/* Of the others, a tick takes only a few. */
#define PATHS_PER_TICK 8
#define RETRY_MS 250
#define IDLE_MS 2000
#define IDLE_MS_PER_PATH 100
/* An answer later than this is taken for a replay. */
#define LONGEST_ROUND_TRIP_MS 2000
/* How long BFD may take to notice a silent failure. */
#define LONGEST_DETECTION_MS 3000

static size_t count_paths(const struct repair_action *action)
{
	return action->kind == ACTION_TUNNEL ? 1 : action->hop_count;
}

static struct path_key key_of(const struct repair_action *action, size_t index, uint32_t family)
{
	if (action->kind == ACTION_TUNNEL)
		return (struct path_key){ .hop.gateway = action->endpoint, .family = family };
	return (struct path_key){ action->hops[index], family };
}

static struct path *find_path(const struct core *core, const struct path_key *key)
{
	struct path *path;

	HASH_FIND(hh, core->probes.paths, key, sizeof(*key), path);
	return path;
}

static void free_path(struct core *core, struct path *path)
{
	core->probes.contested -= path->reliance == RELIANCE_CONTESTED;
	HASH_DEL(core->probes.paths, path);
	core_deallocate(MEMORY_PATH, path);
}

static void probe_soon(struct core *core, struct path *path)
{
	if (path)
		path->next_at = 0;
	core->probes.at = MIN(core->probes.at, core->probes.ran_at + TICK_MS);
}

static bool is_firewalled(const struct core *core, const struct path *path)
{
	return !path->key.hop.ifindex && core->firewall_omits_tunnel[path->key.family == AF_INET6];
}

static void set_verdict(struct core *core, struct path *path, enum verdict verdict)
{
	struct repair *repair;

	if (verdict == path->verdict)
		return;
	/* Plans avoid what fails, and so need to hear of what works only if something does. */
	core->probes.replan |= path->planned && (core->probes.failing || verdict > VERDICT_UNKNOWN);
	if (verdict == VERDICT_WORKS || path->verdict == VERDICT_WORKS)
		emit(core,
		     (struct core_effect){ EFFECT_PATH_CHANGED,
					   .path = { path->key, verdict == VERDICT_WORKS } },
		     NULL);
	path->verdict = verdict;
	FOR_EACH_REPAIR (path->area, repair)
		if (repair_is_on(repair) && path->reliance == RELIANCE_CONTESTED)
			work_queue_repair(core, repair);
}

static void judge(struct core *core, struct path *path)
{
	if (is_firewalled(core, path))
		set_verdict(core, path, VERDICT_FIREWALLED);
	else if (path->small.lost || path->full.lost)
		set_verdict(core, path, path->small.lost ? VERDICT_LOST : VERDICT_FULL_SIZE_LOST);
	else if (path->small.answered && path->full.answered)
		set_verdict(core, path, VERDICT_WORKS);
	else
		set_verdict(core, path, VERDICT_UNKNOWN);
}

static bool forget_recent_misses(struct probe_series *series, int64_t now)
{
	if (!series->answered || !series->unanswered ||
	    now - series->waiting_since > LONGEST_DETECTION_MS)
		return false;
	*series = (struct probe_series){ .answered = series->answered };
	return true;
}

/*
 * Until a silent failure is noticed, it stops the probes on their way back. A path that worked
 * until then gets the benefit of the doubt, for as long as the fast probes take.
 */
static void pardon(struct core *core, struct path *path)
{
	if (!forget_recent_misses(&path->small, core->now))
		return;
	forget_recent_misses(&path->full, core->now);
	path->source = path->answered_source;
	judge(core, path);
}

static enum verdict rely_on_path(struct area *area, const struct path_key *key,
				 enum reliance reliance)
{
	struct core *core = area->core;
	struct path *path = find_path(core, key);

	if (!path) {
		path = core_allocate(MEMORY_PATH, sizeof(*path));
		path->key = *key;
		path->area = area;
		path->verdict = VERDICT_UNKNOWN;
		HASH_ADD(hh, core->probes.paths, key, sizeof(*key), path);
		core->probes.unknown++;
		probe_soon(core, path);
	}
	path->wanted_in = core->rib.epoch;
	path->planned |= reliance != RELIANCE_TRACED;
	if (reliance <= path->reliance)
		return path->verdict;
	/* What cannot be watched closely must not be held. */
	if (reliance == RELIANCE_CONTESTED && core->probes.contested == MAX_CONTESTED)
		return MAX(path->verdict, VERDICT_UNKNOWN);
	core->probes.contested += reliance == RELIANCE_CONTESTED;
	if (reliance == RELIANCE_CONTESTED)
		pardon(core, path);
	path->reliance = reliance;
	probe_soon(core, path);
	return path->verdict;
}

enum verdict probes_rely_on(struct area *area, const struct repair_action *action, uint32_t family,
			    enum reliance reliance)
{
	enum verdict worst = VERDICT_WORKS;

	for (size_t i = 0; i < count_paths(action); i++) {
		const struct path_key key = key_of(action, i, family);
		const enum verdict verdict = rely_on_path(area, &key, reliance);

		worst = MAX(worst, verdict);
	}
	return worst;
}

static enum verdict present_verdict(const struct path *path)
{
	const int64_t seen_at = MIN(path->small.answered, path->full.answered);

	if (is_firewalled(path->area->core, path))
		return VERDICT_FIREWALLED;
	return path->verdict == VERDICT_WORKS && seen_at < path->area->agreed_at ? VERDICT_UNKNOWN
										 : path->verdict;
}

enum verdict probes_verdict(const struct area *area, const struct repair_action *action,
			    uint32_t family)
{
	enum verdict worst = VERDICT_WORKS;

	for (size_t i = 0; i < count_paths(action); i++) {
		const struct path_key key = key_of(action, i, family);
		const struct path *path = find_path(area->core, &key);

		worst = MAX(worst, path ? present_verdict(path) : VERDICT_UNKNOWN);
	}
	return worst;
}

/*
 * Linux drops a packet that comes in with one of its own addresses as the source, so a probe has
 * the first address of the Red block, which no router may use. A router without mrtd that filters
 * by the reverse path has no route to that; for its sake, every other try has a neighbour's.
 */
static struct net_address source_for(const struct path *path)
{
	const struct dataplane_settings *settings = &path->area->core->started_with;
	uint32_t turn =
		path->source % 2 ? path->source / 2 % MAX(path->area->neighbour_count, 1) + 1 : 0;
	const struct neighbour *neighbour;

	if (path->key.family == AF_INET6)
		return settings->ipv6_block[COLOUR_RED].address;
	FOR_EACH_NEIGHBOUR (path->area, neighbour)
		if (--turn == 0 && neighbour->adjacency.ipv4.family)
			return neighbour->adjacency.ipv4;
	return settings->ipv4_block[COLOUR_RED].address;
}

static void send_probe(struct path *path, const struct net_address *own, bool full_size)
{
	struct core *core = path->area->core;
	const struct core_message message = { MESSAGE_PROBE, core->secret,
					      .probe = { path->key, full_size, core->now } };

	emit_datagram(path->area,
		      (struct datagram){ .source = source_for(path),
					 .destination = *own,
					 .via = path->key.hop,
					 .full_size = full_size },
		      &message);
	core->counters.probes++;
}

/* Notes that one more is on its way. */
static void count_probe(struct probe_series *series, const struct path *path, int64_t now)
{
	if (!series->unanswered)
		series->waiting_since = now;
	if (series->unanswered < MISSES)
		series->unanswered++;
	else if (now - series->waiting_since >= MISSES * TICK_MS + path->round_trip_ms)
		series->lost = true;
}

static void probe(struct core *core, struct path *path, bool both_sizes)
{
	const struct net_address *own = local_address_choose(path->area, path->key.family);

	if (!own) {
		set_verdict(core, path, VERDICT_NO_ADDRESS);
		return;
	}
	if (path->small.unanswered && (path->small.lost || !path->small.answered))
		path->source++;
	count_probe(&path->small, path, core->now);
	send_probe(path, own, false);
	if (both_sizes) {
		count_probe(&path->full, path, core->now);
		send_probe(path, own, true);
	}
	judge(core, path);
}

/* Idle probes fall on whole seconds, so that many share one wakeup. */
static int64_t idle_time(const struct core *core)
{
	const int64_t pause =
		MAX(IDLE_MS, IDLE_MS_PER_PATH * (int64_t)HASH_COUNT(core->probes.paths));

	return (core->now + pause) / 1000 * 1000;
}

/* While the trees are in flux nothing is claimed, and what a tunnel does tells nothing. */
static bool is_paused(const struct path *path)
{
	return path->reliance == RELIANCE_PLANNED &&
	       (path->key.hop.ifindex ? path->area->graph_moved : !path->area->agreed);
}

/* Returns whether it took a place in the tick. */
static bool tend(struct core *core, struct path *path, bool has_room)
{
	struct probes *probes = &core->probes;
	const bool due = path->next_at <= core->now && has_room;

	if (path->reliance && !core->repairs_on) {
		probes->contested -= path->reliance == RELIANCE_CONTESTED;
		path->reliance = RELIANCE_PLANNED;
	}
	if (is_paused(path))
		return false;
	if (due || path->reliance == RELIANCE_CONTESTED)
		probe(core, path, due);
	if (due) {
		path->next_at = path->reliance || path->verdict <= VERDICT_UNKNOWN
					? core->now + RETRY_MS
					: idle_time(core);
	}
	probes->unknown += present_verdict(path) == VERDICT_UNKNOWN;
	probes->at = MIN(probes->at, path->reliance == RELIANCE_CONTESTED ? 0 : path->next_at);
	return due;
}

void probes_run(struct core *core)
{
	const bool planned = TAILQ_EMPTY(&core->rib.stale);
	struct probes *probes = &core->probes;
	unsigned int budget = PATHS_PER_TICK;
	const size_t first = probes->resume_at;
	size_t failing = 0, place = 0;

	probes->at = TIME_NEVER;
	probes->ran_at = core->now;
	probes->unknown = probes->resume_at = 0;
	for (struct path *path = probes->paths, *next; path; path = next) {
		next = path->hh.next;
		if (path->wanted_in != core->rib.epoch && planned && !core->repairs_on) {
			free_path(core, path);
			continue;
		}
		if (tend(core, path, place++ >= first && budget) && !--budget)
			probes->resume_at = place;
		failing += path->verdict > VERDICT_UNKNOWN;
	}
	probes->failing = failing;
	probes->at = MAX(probes->at, core->now + TICK_MS);
	if (probes->replan && !probes->unknown) {
		probes->replan = false;
		groups_invalidate(core);
	}
}

void probe_returned(struct core *core, const struct core_message *message)
{
	struct path *path = find_path(core, &message->probe.path);
	const int64_t sent_at = message->probe.sent_at;
	struct probe_series *series;

	if (!path || message->cookie != core->secret || sent_at > core->now ||
	    sent_at < core->now - LONGEST_ROUND_TRIP_MS)
		return;
	series = message->probe.full_size ? &path->full : &path->small;
	if (sent_at <= series->answered)
		return;
	*series = (struct probe_series){ .answered = sent_at };
	path->round_trip_ms = core->now - sent_at;
	path->answered_source = path->source;
	if (path->verdict != VERDICT_WORKS || core->probes.unknown)
		probe_soon(core, NULL);
	judge(core, path);
	if (!path->reliance && !path->small.unanswered && !path->full.unanswered &&
	    present_verdict(path) != VERDICT_UNKNOWN)
		path->next_at = idle_time(core);
}

void probes_renew(struct area *area)
{
	struct core *core = area->core;

	area->agreed_at = core->now;
	for (struct path *path = core->probes.paths; path; path = path->hh.next) {
		if (path->area != area)
			continue;
		core->probes.unknown++;
		path->source = 0;
		probe_soon(core, path);
	}
}

void probes_forget(const struct area *area)
{
	for (struct path *path = area->core->probes.paths, *next; path; path = next) {
		next = path->hh.next;
		if (path->area == area)
			free_path(area->core, path);
	}
	probe_soon(area->core, NULL);
}
