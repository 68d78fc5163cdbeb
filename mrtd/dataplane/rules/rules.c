// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * rules/ is the back end that fills a routing table for each repair, and turns it on with a policy
 * rule. It owns those tables and rules, the switch thread and the guardian. It may include common/
 * and what dataplane.h may. This file sets it all up, mends it, and takes the core's effects.
 */
#include "mrtd/compat.h"

#include <sys/random.h>

#include "lib/log.h"

#include "mrtd/clock.h"
#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/carrier.h"
#include "mrtd/dataplane/common/colours.h"
#include "mrtd/dataplane/common/datagram.h"
#include "mrtd/dataplane/common/firewall.h"
#include "mrtd/dataplane/common/guard.h"
#include "mrtd/dataplane/common/lock.h"
#include "mrtd/dataplane/common/route.h"
#include "mrtd/dataplane/common/tunnel.h"
#include "mrtd/dataplane/common/worker.h"
#include "mrtd/dataplane/common/writer.h"
#include "mrtd/dataplane/rules/advice.h"
#include "mrtd/dataplane/rules/guardian.h"
#include "mrtd/dataplane/rules/monitor.h"
#include "mrtd/dataplane/rules/readback.h"
#include "mrtd/dataplane/rules/rule.h"
#include "mrtd/dataplane/rules/switch.h"
#include "mrtd/dataplane/rules/switch_thread.h"

#define ROUTINE_CHECK_MS 10000 /* for the settings that change unannounced */
#define RETRY_MS 1000
#define LONGEST_RETRY_MS 60000
#define RETRY_COST_FACTOR 100 /* a router with full tables is read less often */
#define GRACE_MS 1000	      /* checks must fail for so long to end a working data plane */
#define LEAST_GRACE_RETRY_MS 10
#define FINAL_TRIES 3

static struct {
	struct dataplane_settings settings; /* `backend` has the last, until all is removed */
	bool locked;
	bool dirty; /* what is in the kernel must go, be it ours or an earlier mrtd's */
	bool zebra_disowned;
	bool overdue; /* a check was called for during a job */
	int64_t failing_since, retry_at;
	char strict_interface[IFNAMSIZ];
	uint32_t least_mtu, host_mtu;
	uint64_t secret;
	bool omits_tunnel[FAMILY_COUNT];
	struct event *announcement;
	struct worker worker;
} life;

/* The job's while it runs. */
static struct {
	bool setting_up, touched_kernel, passed;
	int64_t reading_ms;
	struct link_summary links;
} job;

static void announce(struct event *event)
{
	backend.report(&(struct core_event){
		.type = CORE_DATAPLANE,
		.dataplane = { backend.ready,
			       life.strict_interface[0] != '\0',
			       life.secret,
			       { life.omits_tunnel[0], life.omits_tunnel[1] } } });
}

static void announce_if(bool changed)
{
	if (changed)
		event_add_event(backend.loop, announce, NULL, 0, &life.announcement);
}

static void check_at(int64_t time)
{
	event_cancel(&backend.check_timer);
	backend_check_within(MAX(time - clock_ms(), 0));
}

static void take_down(int64_t retry_at)
{
	writer_finish();
	announce_if(backend.ready);
	backend.ready = false;
	life.dirty = life.locked;
	life.retry_at = retry_at;
	check_at(life.dirty ? 0 : retry_at);
}

/* Rules go first, so that no packet meets a half-empty table; the guard goes after the tunnel. */
static void remove_everything(void)
{
	int result = switch_remove_rules();

	result = tunnel_remove() ?: result;
	result = result ?: life.zebra_disowned ? routes_erase(ZEBRA_PROTOCOL_SHARP) : 0;
	result = result ?: routes_erase(RTPROT_KERNEL);
	job.passed = warn_unless_done(result, "remove what it has in the kernel") && guard_remove();
}

static void end_removal(void)
{
	if (job.passed)
		life.dirty = life.zebra_disowned = false;
	else if (backend.started)
		announce_if(warn_publish());
	check_at(job.passed ? life.retry_at : clock_ms() + RETRY_MS);
}

/* Each step does nothing if its part is in order. */
static void install(void)
{
	const struct link_summary *links = &job.links;
	const int64_t began = clock_ms();

	job.touched_kernel = !job.setting_up || advice_check_conflicts();
	job.reading_ms = clock_ms() - began;
	if (job.touched_kernel && guard_listen())
		firewall_read();
	job.passed = job.touched_kernel && advice_summarise_links(&job.links) &&
		     advice_check_nexthops() && tunnel_prepare() && guard_install() &&
		     tunnel_open(links->narrowest.mtu, links->greatest_mtu, links->all_filtered) &&
		     colours_install(links->filtered) &&
		     warn_unless_done(switch_install_rules(), "add its rules") &&
		     advice_give(links);
}

static void pass_check(void)
{
	announce_if(warn_publish() || !backend.ready ||
		    memcmp(life.omits_tunnel, backend.firewall.omits_tunnel,
			   sizeof(life.omits_tunnel)) ||
		    strcmp(life.strict_interface, job.links.strict_name) != 0);
	strlcpy(life.strict_interface, job.links.strict_name, sizeof(life.strict_interface));
	life.least_mtu = job.links.narrowest.mtu;
	life.host_mtu = job.links.host_mtu;
	memcpy(life.omits_tunnel, backend.firewall.omits_tunnel, sizeof(life.omits_tunnel));
	for (size_t i = 0; i < backend.checked.exemptions.count; i++)
		backend_exempt(&backend.wanted.exemptions, &backend.checked.exemptions.prefixes[i]);
	backend.ready = true;
	if (job.setting_up || backend.routes_lost)
		backend_routes_drifted();
	backend.routes_lost = false;
	life.failing_since = 0;
	backend_check_within(life.overdue		 ? 0
			     : backend.firewall_is_known ? ROUTINE_CHECK_MS
							 : RETRY_MS);
	monitor_catch_up();
}

static void fail_check(void)
{
	const int64_t now = clock_ms();
	const int64_t retry_at =
		now + MIN(RETRY_MS + RETRY_COST_FACTOR * job.reading_ms, LONGEST_RETRY_MS);

	life.failing_since = life.failing_since ?: now;
	if (backend.ready && now - life.failing_since < GRACE_MS) {
		backend_check_within(MAX((now - life.failing_since) / 2, LEAST_GRACE_RETRY_MS));
		return;
	}
	announce_if(warn_publish());
	if (backend.ready || job.touched_kernel)
		take_down(retry_at);
	else
		check_at(retry_at);
}

static void end_check(void)
{
	guard_watch(true);
	if (life.dirty)
		check_at(0);
	else if (job.passed)
		pass_check();
	else
		fail_check();
}

static void copy_interfaces(struct attachments *to, const uint32_t *ifindexes, size_t count)
{
	XFREE(MTYPE_KERNEL, to->interfaces);
	if (count > 0)
		to->interfaces = memcpy(XMALLOC(MTYPE_KERNEL, count * sizeof(*ifindexes)),
					ifindexes, count * sizeof(*ifindexes));
	to->interface_count = count;
}

static void note_route(const struct net_prefix *prefix)
{
	/* A job may have read the tables before it came. */
	if (!(backend.ready || life.worker.busy) || backend_block_of(prefix) < 0)
		return;
	if (backend.ready && backend_exempt(&backend.wanted.exemptions, prefix))
		backend_check_within(0);
	else
		take_down(0);
}

static void begin_check(void)
{
	warn_begin();
	job = (typeof(job)){ .setting_up = !backend.ready };
	if (job.setting_up) {
		backend.settings = life.settings;
		backend.wanted.exemptions.count = 0;
	}
	if (!life.locked && lock_acquire()) {
		life.locked = true;
		take_down(0);
	} else if (life.locked &&
		   warn_unless_done(monitor_start(note_route), "listen to the kernel") &&
		   warn_unless_done(switch_thread_start(), "start the switch thread") &&
		   warn_unless_done(guardian_arm(), "start the guardian") && datagram_open()) {
		memcpy(backend.checked.areas, backend.wanted.areas, sizeof(backend.wanted.areas));
		backend.checked.exemptions = backend.wanted.exemptions;
		backend.checked.area_count = backend.wanted.area_count;
		copy_interfaces(&backend.checked, backend.wanted.interfaces,
				backend.wanted.interface_count);
		worker_start(&life.worker, install, end_check);
	} else {
		end_check();
	}
}

static void release(void)
{
	guardian_disarm();
	switch_thread_stop();
	monitor_stop();
	datagram_close();
	carrier_forget_all();
	lock_release();
	life.locked = false;
}

static void check(struct event *event)
{
	life.overdue = life.worker.busy;
	if (life.overdue)
		return;
	guard_watch(false);
	if (life.dirty)
		worker_start(&life.worker, remove_everything, end_removal);
	else if (backend.started)
		begin_check();
	else
		release();
}

static const char *strict_interface(void)
{
	return life.strict_interface[0] ? life.strict_interface : NULL;
}

static void disown_zebra(void)
{
	if (backend.ready)
		life.zebra_disowned = true;
}

static void set_areas(const struct area_addresses *areas, size_t count)
{
	count = MIN(count, MAX_AREAS);
	if (count == backend.wanted.area_count &&
	    (count == 0 || memcmp(areas, backend.wanted.areas, count * sizeof(*areas)) == 0))
		return;
	/* Tunnel routes hold our address as their source. */
	if (backend.wanted.area_count > 0)
		backend_routes_drifted();
	for (size_t i = 0; i < count; i++)
		backend.wanted.areas[i] = areas[i];
	backend.wanted.area_count = count;
	backend_check_within(0);
}

static void set_interfaces(const uint32_t *ifindexes, size_t count)
{
	if (count == backend.wanted.interface_count &&
	    (count == 0 ||
	     memcmp(ifindexes, backend.wanted.interfaces, count * sizeof(*ifindexes)) == 0))
		return;
	copy_interfaces(&backend.wanted, ifindexes, count);
	for (size_t i = 0; i < count; i++)
		carrier_watch(ifindexes[i]);
	backend_check_within(0);
}

static void stop(void)
{
	for (uint32_t repair = 0; repair < switch_tables_used(); repair++)
		switch_disarm(repair);
	readback_stop(false);
	backend.shared_table = 0;
	take_down(0);
	set_areas(NULL, 0);
	set_interfaces(NULL, 0);
	warn_withdraw();
	event_cancel(&life.announcement);
	backend.started = false;
}

static void apply(const struct core_effect *effect)
{
	switch (effect->type) {
	case EFFECT_START:
		life.settings = *effect->settings;
		backend.started = true;
		check_at(0);
		break;
	case EFFECT_STOP:
		stop();
		break;
	case EFFECT_ADDRESSES:
		set_areas(effect->addresses.list, effect->addresses.count);
		break;
	case EFFECT_INTERFACES:
		set_interfaces(effect->interfaces.ifindexes, effect->interfaces.count);
		break;
	case EFFECT_ARM:
		switch_arm(effect->repair.number, &effect->repair.key);
		break;
	case EFFECT_DISARM:
		switch_disarm(effect->repair.number);
		break;
	case EFFECT_TURN_ON:
		switch_turn_on(effect->repair.number, effect->repair.cause);
		break;
	case EFFECT_TURN_OFF:
		switch_turn_off(effect->repair.number);
		break;
	case EFFECT_ENTRY:
		writer_write(backend.settings.first_repair_table + effect->entry.repair,
			     &effect->entry.prefix, effect->entry.action);
		break;
	case EFFECT_DUMP:
		readback_start(effect->dump);
		break;
	case EFFECT_SEND:
		if (backend.ready)
			datagram_send(&effect->datagram, life.least_mtu, life.host_mtu);
		break;
	default:
		break;
	}
}

static void catch_up(void)
{
	int repair;

	while ((repair = switch_unreported()) >= 0) {
		/* The core must hear of the lost carrier before the switch that it caused. */
		monitor_catch_up();
		switch_report(repair);
	}
}

static struct dataplane_counters counters(void)
{
	static uint64_t sent;

	/* A long write holds the kernel's lock on links too. */
	if (!writer_is_busy())
		sent = tunnel_sent_packets();
	return (struct dataplane_counters){ sent, backend.refused_writes };
}

static void init(struct event_loop *loop, struct zebra_privs_t *privileges, core_event_fn *report)
{
	backend.loop = loop;
	backend.report = report;
	backend.check = check;
	thread_privileges = privileges;
	guardian_init();
	while (getrandom(&life.secret, sizeof(life.secret), 0) < 0 && errno == EINTR)
		continue;
	backend.socket = netlink_open(NETLINK_ROUTE, NULL);
	backend.main_socket = netlink_open(NETLINK_ROUTE, NULL);
	backend.write_socket = netlink_open(NETLINK_ROUTE, NULL);
	if (!backend.socket || !backend.main_socket || !backend.write_socket ||
	    switch_init(catch_up) < 0) {
		zlog_err("Cannot open a netlink socket (mrtd needs Linux 4.20 or later): %s",
			 safe_strerror(errno));
		exit(EXIT_FAILURE);
	}
	/* An mrtd that died with its guardian leaves a repair on, and we may never be enabled. */
	if (lock_acquire())
		rules_delete(backend.socket, ALL_RULES);
	lock_release();
}

static void finish(void)
{
	stop();
	readback_stop(true);
	worker_wait(&life.worker);
	for (int tries = 0; life.dirty && tries < FINAL_TRIES; tries++) {
		check(NULL);
		worker_wait(&life.worker);
	}
	release();
	event_cancel(&backend.check_timer);
	copy_interfaces(&backend.checked, NULL, 0);
	switch_finish();
	netlink_close(&backend.write_socket);
	netlink_close(&backend.main_socket);
	netlink_close(&backend.socket);
	guardian_finish();
}

const struct dataplane rules_dataplane = {
	.init = init,
	.finish = finish,
	.apply = apply,
	.flush = writer_flush,
	.is_writing = writer_is_busy,
	.catch_up = catch_up,
	.has_carrier = carrier_watch,
	.note_route = note_route,
	.disown_zebra = disown_zebra,
	.strict_interface = strict_interface,
	.report_warnings = warn_report,
	.counters = counters,
};
