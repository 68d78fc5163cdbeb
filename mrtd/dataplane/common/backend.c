// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/log.h"

#include "mrtd/clock.h"
#include "mrtd/dataplane/common/backend.h"

DEFINE_MGROUP(KERNEL, "MRT data plane");
DEFINE_MTYPE(KERNEL, KERNEL, "MRT kernel state");

#define CHECK_DELAY_MS 20 /* lets a burst of notifications end */
#define LEAST_DRIFT_DELAY_MS 50
#define LONGEST_DRIFT_DELAY_MS 3200
#define DRIFT_MEMORY_MS 1000
#define EXEMPTION_BITS \
	12		/* one takes so little of its block that it meets few routers' addresses */
#define MAX_WARNINGS 32 /* more than there are codes */

struct backend backend = { .families = { { AF_INET }, { AF_INET6 } } };

static struct {
	struct event *timer;
	int64_t delay;
	int64_t reported_at;
} drift;

static void report_drift(struct event *event)
{
	drift.reported_at = clock_ms();
	if (backend.ready)
		backend.report(&(struct core_event){ .type = CORE_DRIFT });
}

/* A route that the kernel keeps refusing makes each audit end in a new drift, so they slow down. */
void backend_routes_drifted(void)
{
	if (!backend.ready || drift.timer)
		return;
	if (clock_ms() - drift.reported_at < DRIFT_MEMORY_MS)
		drift.delay = MIN(2 * drift.delay, LONGEST_DRIFT_DELAY_MS);
	else
		drift.delay = LEAST_DRIFT_DELAY_MS;
	event_add_timer_msec(backend.loop, report_drift, NULL, drift.delay, &drift.timer);
}

void backend_check_within(unsigned long delay_ms)
{
	if (backend.check_timer &&
	    (!backend.ready || event_timer_remain_msec(backend.check_timer) <= delay_ms))
		return;
	event_cancel(&backend.check_timer);
	event_add_timer_msec(backend.loop, backend.check, NULL, delay_ms, &backend.check_timer);
}

void backend_check_soon(void)
{
	backend_check_within(CHECK_DELAY_MS);
}

const struct net_prefix *backend_block(int family, enum colour colour)
{
	if (family == AF_INET)
		return &backend.settings.ipv4_block[colour];
	return &backend.settings.ipv6_block[colour];
}

const struct net_address *backend_own_address(const struct area_key *area,
					      const struct net_address *endpoint)
{
	bool red = net_prefix_contains(backend_block(endpoint->family, COLOUR_RED), endpoint);

	for (size_t i = 0; i < backend.wanted.area_count; i++) {
		const struct net_address *own = backend.wanted.areas[i].address;

		if (area_key_compare(&backend.wanted.areas[i].area, area) == 0 &&
		    own->family == endpoint->family)
			return &own[red ? COLOUR_RED : COLOUR_BLUE];
	}
	return NULL;
}

static bool holds(const struct net_prefix *wide, const struct net_prefix *narrow)
{
	return narrow->length >= wide->length && net_prefix_contains(wide, &narrow->address);
}

int backend_block_of(const struct net_prefix *prefix)
{
	for (int colour = 0; colour < COLOUR_COUNT; colour++)
		if (holds(backend_block(prefix->address.family, colour), prefix))
			return colour;
	return -1;
}

bool backend_exempt(struct exemptions *exemptions, const struct net_prefix *prefix)
{
	const struct net_prefix *block =
		backend_block(prefix->address.family, backend_block_of(prefix));

	for (size_t i = 0; i < exemptions->count; i++)
		if (holds(&exemptions->prefixes[i], prefix))
			return true;
	if (prefix->length < block->length + EXEMPTION_BITS ||
	    exemptions->count == array_size(exemptions->prefixes))
		return false;
	exemptions->prefixes[exemptions->count++] = *prefix;
	return true;
}

bool backend_is_colour_table(uint32_t number)
{
	return number == backend.settings.colour_table[COLOUR_RED] ||
	       number == backend.settings.colour_table[COLOUR_BLUE];
}

bool backend_is_zebra_table(uint32_t number)
{
	return backend_is_colour_table(number) || number == backend.settings.backup_table;
}

bool backend_is_repair_table(uint32_t number)
{
	return number - backend.settings.first_repair_table < MAX_REPAIRS;
}

struct warnings {
	size_t count;
	struct entry {
		const char *code;
		const char *cure;
		char message[256];
	} list[MAX_WARNINGS];
};

static struct warnings found, published;

void warn_begin(void)
{
	memset(&found, 0, sizeof(found));
}

void warn_add(const char *code, const char *cure, const char *format, ...)
{
	struct entry *warning;
	va_list arguments;

	for (size_t i = 0; i < found.count; i++)
		if (strcmp(found.list[i].code, code) == 0)
			return;
	assert(found.count < MAX_WARNINGS);
	warning = &found.list[found.count++];
	warning->code = code;
	warning->cure = cure;
	va_start(arguments, format);
	vsnprintf(warning->message, sizeof(warning->message), format, arguments);
	va_end(arguments);
}

bool warn_unless_done(int result, const char *task)
{
	if (result == -EPERM)
		warn_add("noPrivileges", "Start mrtd as root, with CAP_NET_ADMIN.",
			 "mrtd is not permitted to %s.", task);
	else if (result < 0)
		warn_add("kernelRefused", "Remove that cause; mrtd tries again by itself.",
			 "mrtd cannot %s: %s.", task, safe_strerror(-result));
	return result >= 0;
}

bool warn_any(void)
{
	return found.count > 0;
}

bool warn_publish(void)
{
	bool changed = memcmp(&found, &published, sizeof(found)) != 0;

	published = found;
	return changed;
}

void warn_withdraw(void)
{
	published.count = 0;
}

void warn_report(warning_fn *report, void *context)
{
	for (size_t i = 0; i < published.count; i++) {
		const struct entry *warning = &published.list[i];

		report(context,
		       &(struct warning){ warning->code, warning->message, warning->cure });
	}
}
