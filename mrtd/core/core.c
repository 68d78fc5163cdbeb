// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/area.h"
#include "mrtd/core/audit.h"
#include "mrtd/core/backups.h"
#include "mrtd/core/core.h"
#include "mrtd/core/emit.h"
#include "mrtd/core/group.h"
#include "mrtd/core/handover.h"
#include "mrtd/core/hold.h"
#include "mrtd/core/install.h"
#include "mrtd/core/local.h"
#include "mrtd/core/probe.h"
#include "mrtd/core/repair.h"
#include "mrtd/core/rib.h"
#include "mrtd/core/rib_update.h"
#include "mrtd/core/status.h"
#include "mrtd/core/survey.h"
#include "mrtd/core/swap.h"
#include "mrtd/core/trace.h"
#include "mrtd/core/word.h"
#include "mrtd/core/work.h"

/* Counting again makes zebra send its whole table. */
#define LIMIT_RETRY_MS (5 * 60 * 1000)
/* zebra says nothing about a route that changes nothing, so answers can run short. */
#define ANSWER_TIMEOUT_MS 750

struct core *core_new(void)
{
	struct core *core = core_allocate(MEMORY_ROUTER, sizeof(*core));

	core->configure_at = core->probes.at = TIME_NEVER;
	TAILQ_INIT(&core->areas);
	TAILQ_INIT(&core->retired);
	rib_init(&core->rib);
	core->draft = core_allocate(MEMORY_ROUTER, entry_set_size(0));
	core->throw = intern(&core->values, &(struct repair_action){ .kind = ACTION_THROW },
			     sizeof(*core->throw));
	trie_init(&core->colours.routes);
	audit_reset(core);
	work_drop(core);
	return core;
}

/* zebra's share goes first, while its table numbers are still ours. */
static void stop(struct core *core, enum router_state next)
{
	if (core->state == ROUTER_RUNNING) {
		core->clearing = true;
		areas_remove_all(core);
		install_forget(core);
	}
	core->state = next;
}

static void start(struct core *core)
{
	core->state = ROUTER_RUNNING;
	core->started_with = core->settings.dataplane;
	core->dataplane_ready = false;
	core->syncing = 0;
	core->barred_until = core->barred_for_ms = 0;
	rib_reserve_local_ranges(core);
	emit(core, (struct core_effect){ EFFECT_START, .settings = &core->started_with }, NULL);
}

void core_free(struct core *core)
{
	stop(core, ROUTER_DISABLED);
	do {
		install_step(core);
		while (core_next_effect(core))
			continue;
	} while (core->work.due);
	intern_release(core->settings.addresses);
	intern_release(core->throw);
	core_deallocate(MEMORY_ROUTER, core->draft);
	core_deallocate(MEMORY_ROUTER, core->addresses);
	core_deallocate(MEMORY_ROUTER, core->interfaces);
	core_deallocate(MEMORY_ROUTER, core->effects.items);
	core_deallocate(MEMORY_ROUTER, core);
}

static void configure(struct core *core)
{
	const struct settings *settings = &core->settings;
	struct area *area;

	if (core->state == ROUTER_RUNNING &&
	    memcmp(&core->started_with, &settings->dataplane, sizeof(core->started_with))) {
		stop(core, ROUTER_DISABLED);
		return;
	}
	core->configure_at = TIME_NEVER;
	if (!settings->enabled || !core->zebra_connected)
		stop(core, settings->enabled ? ROUTER_WITHOUT_ZEBRA : ROUTER_DISABLED);
	else if (core->state != ROUTER_RUNNING)
		start(core);
	/* Limits are applied when a snapshot is taken. */
	FOR_EACH_AREA (core, area)
		area->records_changed = area->replan = true;
	work_review_areas(core);
}

static void take_settings(struct core *core, const struct settings *settings)
{
	const struct area_addresses *old = core->settings.addresses;
	const size_t size = settings->address_count * sizeof(*old);

	core->settings = *settings;
	core->settings.addresses = size ? intern(&core->values, settings->addresses, size) : NULL;
	intern_release(old);
	core->configure_at = 0;
}

static void take_interface(struct core *core, const struct interface_status *status)
{
	struct interface_status *known = interface_find(core, status->ifindex);

	if (!known) {
		core->interfaces = array_extend(MEMORY_ROUTER, core->interfaces,
						core->interface_count, sizeof(*status));
		known = &core->interfaces[core->interface_count++];
	} else if (known->carrier == status->carrier && known->ineligible == status->ineligible) {
		return;
	} else if (status->carrier && !known->carrier && !TAILQ_EMPTY(&core->areas)) {
		/* Losing carrier can take routes out of the kernel, and nobody is told. */
		audit_soon(core, true);
		backups_doubt_interface(core, status->ifindex);
	}
	*known = *status;
	work_review_areas(core);
}

static void take_answer(struct core *core, const struct core_event *event)
{
	struct area *area;

	core->unanswered -= core->unanswered > 0;
	core->answered_at = core->now;
	core->counters.zebra_refusals += event->answer.refused;
	core->work.due = true;
	if (event->answer.table == TABLE_BACKUP)
		FOR_EACH_AREA (core, area)
			word_follow_zebra(area, &event->answer.prefix);
	if (!event->answer.refused || event->answer.table == TABLE_BACKUP ||
	    core->state != ROUTER_RUNNING)
		return;
	/* A lost interface can take thousands of routes with it. */
	if (!audit_is_pending(core))
		emit(core,
		     (struct core_effect){ EFFECT_ZEBRA_REFUSED,
					   .route.prefix = event->answer.prefix },
		     NULL);
	audit_soon(core, false);
}

static void take_dump(struct core *core, const struct core_event *event)
{
	const enum dump dump = core->dump;

	if (event->type == CORE_DUMP_END)
		core->dump = DUMP_NONE;
	if (dump == DUMP_FOR_AUDIT && core->dump)
		audit_route_seen(core, &event->fib);
	else if (dump == DUMP_FOR_AUDIT)
		audit_dump_ended(core, event->complete);
	else if (dump == DUMP_FOR_HANDOVER && core->dump)
		handover_route_seen(core, &event->fib);
	else if (dump == DUMP_FOR_HANDOVER)
		handover_dump_ended(core, event->complete);
	else if (dump == DUMP_FOR_SURVEY && core->dump)
		survey_route_seen(core, &event->fib);
	else if (dump == DUMP_FOR_SURVEY)
		survey_dump_ended(core, event->complete);
}

static void take_datagram(struct core *core, const struct core_event *event)
{
	struct core_message message;
	struct area *area;

	if (!message_decode(event->datagram.bytes, event->datagram.length, &message))
		return;
	if (message.type == MESSAGE_PROBE)
		probe_returned(core, &message);
	else if (event->datagram.coloured && (area = area_find(core, &message.word.area)))
		word_received(area, &message);
}

/* These mean nothing unless the router runs. */
static void take_news(struct core *core, const struct core_event *event)
{
	switch (event->type) {
	case CORE_ROUTE:
		rib_select(core, &event->route.prefix, event->route.selected);
		break;
	case CORE_CLAIM:
		rib_change_claim(
			core, &event->claim.prefix,
			&(struct scoped_claim){ event->claim.scope, event->claim.claim,
						.is_default = !event->claim.prefix.length },
			event->claim.added);
		break;
	case CORE_IGP:
		core->syncing &= ~(1U << event->igp.igp);
		core->syncing |= (uint32_t)event->igp.syncing << event->igp.igp;
		areas_follow_igp(core, &event->igp);
		break;
	case CORE_DATAPLANE:
		core->dataplane_ready = event->dataplane.ready;
		core->secret = event->dataplane.secret;
		memcpy(core->firewall_omits_tunnel, event->dataplane.firewall_omits_tunnel,
		       sizeof(core->firewall_omits_tunnel));
		core->drops_ipv4_repairs = event->dataplane.drops_ipv4_repairs;
		work_review_areas(core);
		break;
	case CORE_DATAGRAM:
		take_datagram(core, event);
		break;
	case CORE_DRIFT:
		audit_soon(core, true);
		break;
	default:
		take_dump(core, event);
	}
}

void core_handle(struct core *core, const struct core_event *event, int64_t now)
{
	struct area *area;

	core->now = now;
	switch (event->type) {
	case CORE_SETTINGS:
		take_settings(core, event->settings);
		break;
	case CORE_DRILL:
		if (event->drill.repair < MAX_REPAIRS && core->repairs[event->drill.repair])
			drill_order(core->repairs[event->drill.repair], event->drill.duration_ms);
		break;
	case CORE_ZEBRA:
		stop(core, core->settings.enabled ? ROUTER_WITHOUT_ZEBRA : ROUTER_DISABLED);
		core->zebra_connected = event->connected;
		core->unanswered = core->address_count = 0;
		core->configure_at = 0;
		break;
	case CORE_ADDRESS:
		local_address_change(core, &event->address.local, event->address.added);
		break;
	case CORE_ZEBRA_ANSWER:
		take_answer(core, event);
		break;
	case CORE_DATABASE:
		if ((area = area_find(core, &event->area)))
			area->records_changed = true;
		break;
	case CORE_TOPOLOGY:
		if ((area = area_find(core, &event->topology.area)))
			swap_take_topology(area, event->topology.topology,
					   event->topology.duration_us);
		else
			topology_free(event->topology.topology);
		break;
	case CORE_TREES:
		if ((area = area_find(core, &event->trees.area)))
			area_take_trees(area, event->trees.status, event->trees.trees,
					event->trees.duration_us);
		else
			trees_free(event->trees.trees);
		break;
	case CORE_INTERFACE:
		take_interface(core, &event->interface);
		break;
	case CORE_SWITCHED:
		repair_switched(core, &event->switched);
		break;
	default:
		if (core->state == ROUTER_RUNNING)
			take_news(core, event);
	}
}

static bool has_too_many_routes(const struct core *core)
{
	return core->state == ROUTER_RUNNING && core->rib.route_count > core->settings.max_routes;
}

static int64_t answer_deadline(const struct core *core)
{
	return core->unanswered ? core->answered_at + ANSWER_TIMEOUT_MS : TIME_NEVER;
}

static int64_t area_deadline(const struct area *area)
{
	return area ? MIN(area->review_at, area->word.ask_at) : TIME_NEVER;
}

static struct area *next_area(const struct core *core)
{
	struct area *area, *next = NULL;

	FOR_EACH_AREA (core, area)
		if (area_deadline(area) < area_deadline(next))
			next = area;
	return next;
}

void core_run(struct core *core, int64_t now)
{
	struct area *area = next_area(core);

	core->now = now;
	if (core->clearing) {
		install_step(core);
		core->clearing = core->work.due;
		if (!core->clearing)
			emit(core, (struct core_effect){ .type = EFFECT_STOP }, NULL);
	} else if (core->configure_at <= now) {
		configure(core);
	} else if (has_too_many_routes(core)) {
		stop(core, ROUTER_TOO_MANY_ROUTES);
		core->configure_at = now + LIMIT_RETRY_MS;
	} else if (area && area->review_at <= now) {
		area_review(area);
	} else if (area && area->word.ask_at <= now) {
		word_ask(area);
	} else if (core->probes.at <= now) {
		probes_run(core);
		FOR_EACH_AREA (core, area)
			trace_follow(area);
	} else if (answer_deadline(core) <= now) {
		core->unanswered = 0;
		core->work.due = true;
	} else if (core->audit.at <= now) {
		audit_start(core);
	} else if (survey_deadline(core) <= now) {
		survey_start(core);
	} else if (core->work.due) {
		install_step(core);
	}
}

int64_t core_deadline(const struct core *core)
{
	if (core->clearing || core->work.due || has_too_many_routes(core))
		return 0;
	return MIN(MIN(core->configure_at, MIN(area_deadline(next_area(core)), core->probes.at)),
		   MIN(MIN(answer_deadline(core), survey_deadline(core)), core->audit.at));
}

const struct core_effect *core_next_effect(struct core *core)
{
	return effect_queue_take(&core->effects);
}

enum protection core_protection(const struct core *core, const struct net_prefix *prefix)
{
	const struct route *route = rib_find(core, prefix);

	return route ? route_protection(core, route).protection : PROTECTION_NONE;
}

bool core_is_settled(const struct core *core)
{
	return status_wait(core) == WAIT_NONE;
}
