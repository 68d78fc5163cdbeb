// SPDX-License-Identifier: GPL-2.0-or-later
/* The IGP's areas and adjacencies as last described, and the triggers for lost adjacencies. */
#include "mrtd/compat.h"

#include "mrtd/modules/module.h"

#include "mrtd/clock.h"
#include "mrtd/feed/lifeline.h"

#define MAX_HELPED 256

static struct module_status status;
const struct module_status *const module_status = &status;

/* An update overwrites the status in place, noting what differs. */
static struct {
	struct wire_status header;
	bool differs;
	bool reborn;
} update;

/* Adjacencies that the IGP has deleted in a neighbour's grace period, but still routes over. */
static struct {
	size_t count;
	struct helped {
		struct wire_adjacency adjacency;
		int64_t until_ms;
	} items[MAX_HELPED];
} helped;

static bool triggered[WIRE_MAX_ADJACENCIES];
static uint64_t loss_serial;
static int trigger_socket = -1;

static void overwrite(void *old, const void *new, size_t size)
{
	update.differs |= memcmp(old, new, size) != 0;
	memcpy(old, new, size);
}

static bool watch_timer(struct event *timer)
{
	long due_ms;

	if (!timer)
		return false;
	due_ms = event_timer_remain_msec(timer);
	if (status.spf_due_ms < 0 || due_ms < status.spf_due_ms)
		status.spf_due_ms = due_ms;
	return true;
}

void module_add_externals(struct event *timer)
{
	if (watch_timer(timer))
		update.header.problems |= WIRE_EXTERNALS_PENDING;
}

void module_add_area(const struct wire_area *area, struct event *spf_timer)
{
	struct wire_area new = *area;
	struct wire_area *old;

	if (update.header.area_count == WIRE_MAX_AREAS) {
		update.header.problems |= FEED_TOO_LARGE;
		return;
	}
	new.spf_pending = watch_timer(spf_timer);
	old = &status.areas[update.header.area_count++];
	update.reborn |= new.id != old->id || new.spf_runs < old->spf_runs;
	overwrite(old, &new, sizeof(new));
}

void module_add_adjacency(const struct wire_adjacency *adjacency)
{
	if (update.header.adjacency_count == WIRE_MAX_ADJACENCIES) {
		update.header.problems |= FEED_TOO_LARGE;
		return;
	}
	triggered[update.header.adjacency_count] = false;
	overwrite(&status.adjacencies[update.header.adjacency_count++], adjacency,
		  sizeof(*adjacency));
}

void module_rescan_database(void)
{
	update.reborn = true;
}

static const struct wire_adjacency *find_adjacency(size_t count, uint32_t area, uint32_t ifindex,
						   uint64_t neighbour)
{
	for (const struct wire_adjacency *each = status.adjacencies; count; each++, count--) {
		if (each->area == area && each->ifindex == ifindex && each->neighbour == neighbour)
			return each;
	}
	return NULL;
}

bool module_adjacency_helped(uint32_t area, uint32_t ifindex, uint64_t neighbour,
			     struct event *grace_timer)
{
	const struct wire_adjacency *adjacency =
		find_adjacency(status.header.adjacency_count, area, ifindex, neighbour);

	if (!adjacency || !grace_timer || helped.count == MAX_HELPED)
		return false;
	helped.items[helped.count] =
		(struct helped){ *adjacency, clock_ms() + event_timer_remain_msec(grace_timer) };
	helped.items[helped.count++].adjacency.has_bfd = false;
	return true;
}

static void add_helped(void)
{
	for (size_t i = helped.count; i-- > 0;) {
		const struct wire_adjacency *adjacency = &helped.items[i].adjacency;

		if (clock_ms() >= helped.items[i].until_ms ||
		    find_adjacency(update.header.adjacency_count, adjacency->area,
				   adjacency->ifindex, adjacency->neighbour))
			helped.items[i] = helped.items[--helped.count];
		else
			module_add_adjacency(adjacency);
	}
}

void status_update(uint32_t problems)
{
	struct igp_description description = { 0 };

	memset(&update, 0, sizeof(update));
	status.spf_due_ms = -1;
	igp_describe(&description);
	add_helped();
	status.min_arrival_ms = description.min_arrival_ms;
	status.grace_period_s = description.grace_period_s;
	if (description.restarting)
		status.phase = WIRE_RESTARTING;
	else
		status.phase = description.self ? WIRE_RUNNING : WIRE_UNCONFIGURED;

	update.header.self.id = description.self;
	update.header.loss_serial = loss_serial;
	update.header.problems |= description.problems | problems;
	/* A part of the router must not be taken for the whole. */
	if (update.header.problems & FEED_TOO_LARGE)
		update.header.area_count = update.header.adjacency_count = 0;
	update.reborn |= update.header.self.id != status.header.self.id ||
			 update.header.area_count != status.header.area_count;
	overwrite(&status.header, &update.header, sizeof(update.header));

	status.revision += update.differs;
	status.incarnation += update.reborn;
}

static void advance_loss_serial(void)
{
	loss_serial = MAX(loss_serial + 1, (uint64_t)clock_us() * 1000);
}

static void send_trigger(const struct wire_adjacency *adjacency)
{
	struct sockaddr_un address;
	struct trigger_message message = {
		.version = TRIGGER_VERSION,
		.ifindex = adjacency->ifindex,
		.area = { .id = adjacency->area, .igp = igp_protocol },
		.neighbour = { .id = adjacency->neighbour },
		.serial = loss_serial,
	};

	/* If this fails, the next status still reports the loss. */
	if (trigger_socket >= 0 && lifeline_address(&address, TRIGGER_SOCKET_NAME))
		sendto(trigger_socket, &message, sizeof(message), MSG_DONTWAIT | MSG_NOSIGNAL,
		       (struct sockaddr *)&address, sizeof(address));
}

void module_adjacency_lost(uint32_t area, uint32_t ifindex, uint64_t neighbour)
{
	for (size_t i = 0; i < status.header.adjacency_count; i++) {
		const struct wire_adjacency *adjacency = &status.adjacencies[i];

		if (triggered[i] || adjacency->area != area || adjacency->ifindex != ifindex ||
		    (adjacency->neighbour != neighbour && neighbour != MODULE_ANY_NEIGHBOUR))
			continue;
		triggered[i] = true;
		advance_loss_serial();
		send_trigger(adjacency);
		/* An IGP that drops adjacencies as it ends, before an update, is not coming back.
		 */
		status.grace_period_s = 0;
	}
	module_wake();
}

void status_enable_triggers(bool enable)
{
	if (enable && trigger_socket < 0) {
		trigger_socket = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	} else if (!enable && trigger_socket >= 0) {
		close(trigger_socket);
		trigger_socket = -1;
	}
}

void status_init(void)
{
	/* The adjacencies of a new process reflect every loss in an earlier one. */
	advance_loss_serial();
	status.phase = WIRE_UNCONFIGURED;
}
