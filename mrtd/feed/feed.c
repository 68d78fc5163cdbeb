// SPDX-License-Identifier: GPL-2.0-or-later
/* Accepts the modules' lifelines, and grants one module of each IGP a session to export in. */
#include "mrtd/compat.h"

#include "mrtd/feed/feed.h"

#include "lib/log.h"
#include "lib/stream.h"
#include "lib/zclient.h"

#include "mrtd/clock.h"
#include "mrtd/feed/adverts.h"
#include "mrtd/feed/replica.h"

#define MAX_CLIENTS 32
#define ACKNOWLEDGE_EVERY (WIRE_WINDOW / 4)
#define TICKS_AFTER_MALFORMED LIFELINE_TICKS(1)
#define TICKS_AFTER_FULL LIFELINE_TICKS(60)
#define LONGEST_GRACE_PERIOD_S 1800U /* RFC 3623, B.1 */

/* The routes and the advert of a hung IGP stay in use, so there is no hurry to give it up. */
static const struct lifeline_hold_time hold_time = {
	.idle = LIFELINE_TICKS(10),
	.busy = LIFELINE_TICKS(300),
};

/* A module that has connected. */
struct client {
	struct lifeline line;
	struct event *reader;
	struct wire_beat beat; /* its version is 0 until the first one */
};

struct source {
	enum igp igp;
	struct replica replica;
	struct advert_list_head adverts;
	struct client *client; /* the one that exports, or NULL */
	struct event *sweeper;
	bool too_large;
	bool misfit;
	unsigned int pause_ticks; /* before the next session */
	unsigned int grace_ticks; /* for which the copy of an IGP that has ended is kept */
};

static struct {
	struct event_loop *master;
	struct zclient *zclient;
	bool listen_failed;
	int listener;
	struct event *acceptor;
	struct event *ticker;
	uint32_t last_session;
	struct client clients[MAX_CLIENTS];
	struct source sources[IGP_COUNT];
} feed;

static void sweep_on(struct event *event);

static void keep_sweeping(struct source *source)
{
	if (source->replica.store.sweep_at)
		event_add_event(feed.master, sweep_on, source, 0, &source->sweeper);
}

static void sweep_on(struct event *event)
{
	struct source *source = EVENT_ARG(event);

	replica_sweep_on(&source->replica);
	keep_sweeping(source);
}

/* A module takes adverts only during a session, and drops them when it is told to stand by. */
static void send_orders(struct source *source)
{
	struct wire_order order = { .kind = WIRE_ORDER_BEAT, .beat = source->replica.grant };

	if (source->client && lifeline_send(&source->client->line, &order, WIRE_ORDER_BEAT_SIZE) &&
	    order.beat.session)
		adverts_send(&source->adverts, &source->client->line);
}

static void open_session(struct source *source)
{
	if (++feed.last_session == 0)
		feed.last_session++;
	adverts_repeat(&source->adverts);
	replica_expect(&source->replica, feed.last_session);
	send_orders(source);
}

static bool is_of(const struct client *client, enum igp igp)
{
	return client->line.fd >= 0 && client->beat.version && client->beat.igp == igp;
}

/* Keeps the exporting module or picks one, and returns the problems that the others make. */
static uint32_t choose_client(struct source *source)
{
	uint32_t problems = 0;

	for (struct client *client = feed.clients; client < feed.clients + MAX_CLIENTS; client++) {
		if (!is_of(client, source->igp) || client == source->client)
			continue;
		if (client->beat.version != WIRE_VERSION)
			problems |= FEED_OTHER_FEED_VERSION;
		else if (source->client)
			problems |= FEED_EXTRA_INSTANCE;
		else
			source->client = client;
	}
	return problems;
}

static void end_grace_period(struct source *source)
{
	source->grace_ticks = 0;
	if (source->replica.status.state != FEED_COMPLETE)
		replica_clear(&source->replica);
}

/* The neighbours of an IGP that restarts gracefully see no change, and neither must we. */
static bool awaits_successor(struct source *source)
{
	const struct client *client = source->client;

	if (source->grace_ticks && client &&
	    (source->replica.status.state == FEED_COMPLETE ||
	     (client->beat.phase == WIRE_RUNNING && source->replica.grant.session == 0)))
		end_grace_period(source);
	return source->grace_ticks && (!client || client->beat.phase == WIRE_UNCONFIGURED);
}

/* Brings the session in line with the state of the module and of zebra. */
static void review(struct source *source)
{
	struct replica *replica = &source->replica;
	uint32_t problems = choose_client(source);
	bool waiting = awaits_successor(source);

	if (source->misfit && !source->client)
		problems |= FEED_OTHER_FRR_VERSION;
	if (source->too_large)
		problems |= FEED_TOO_LARGE;
	if (source->client && source->client->line.hung)
		problems |= FEED_IGP_HUNG;

	/*
	 * A hung IGP cannot withdraw our advert, so the colours must go on working. A session waits
	 * for the sweep: a record that survived a stop would not be reported again.
	 */
	if ((!source->client && !waiting) || source->too_large)
		replica_clear(replica);
	else if (waiting || source->client->line.hung || !source->client->beat.has_zebra ||
		 feed.zclient->sock < 0 || source->pause_ticks ||
		 (replica->grant.session == 0 && replica->store.sweep_at))
		replica_expect(replica, 0);
	else if (replica->grant.session == 0)
		open_session(source);
	replica_set_own_problems(replica, problems);
	keep_sweeping(source);
}

static void disconnect(struct client *client)
{
	event_cancel(&client->reader);
	lifeline_close(&client->line);
	for (struct source *source = feed.sources; source < feed.sources + IGP_COUNT; source++) {
		if (source->client != client)
			continue;
		source->client = NULL;
		source->too_large = false;
		source->pause_ticks = 0;
		if (source->replica.status.state == FEED_COMPLETE)
			source->grace_ticks = LIFELINE_TICKS(
				MIN(client->beat.grace_period_s, LONGEST_GRACE_PERIOD_S));
		if (source->grace_ticks)
			replica_expect(&source->replica, 0);
		else
			replica_clear(&source->replica);
	}
}

static bool take_beat(void *context, const void *packet, size_t length)
{
	struct client *client = context;
	struct wire_beat beat = { 0 };

	memcpy(&beat, packet, MIN(length, sizeof(beat)));
	if (length < offsetof(struct wire_beat, has_zebra) || beat.version == 0 ||
	    beat.igp >= IGP_COUNT)
		return false;
	if (client->beat.version &&
	    (beat.version != client->beat.version || beat.igp != client->beat.igp))
		return false;
	client->beat = beat;
	return true;
}

static void hear(struct client *client)
{
	if (!lifeline_receive(&client->line, take_beat, client))
		disconnect(client);
}

static void read_client(struct event *event)
{
	struct client *client = EVENT_ARG(event);

	event_add_read(feed.master, read_client, client, client->line.fd, &client->reader);
	hear(client);
	if (client->beat.version)
		review(&feed.sources[client->beat.igp]);
}

static void accept_client(struct event *event)
{
	int fd = accept4(feed.listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

	/* Listening resumes at the next tick, since the error may last. */
	if (fd < 0)
		return;
	event_add_read(feed.master, accept_client, NULL, feed.listener, &feed.acceptor);
	for (struct client *client = feed.clients; client < feed.clients + MAX_CLIENTS; client++) {
		if (client->line.fd >= 0)
			continue;
		*client = (struct client){ 0 };
		lifeline_open(&client->line, fd);
		event_add_read(feed.master, read_client, client, fd, &client->reader);
		return;
	}
	close(fd);
}

static int open_listener(void)
{
	struct sockaddr_un address;
	int fd, error;

	if (!lifeline_address(&address, WIRE_LIFELINE_NAME)) {
		errno = ENAMETOOLONG;
		return -1;
	}
	fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return -1;
	unlink(address.sun_path);
	if (bind(fd, (struct sockaddr *)&address, sizeof(address)) == 0 &&
	    chmod(address.sun_path, S_IRUSR | S_IWUSR) == 0 && listen(fd, MAX_CLIENTS) == 0)
		return fd;
	error = errno;
	close(fd);
	errno = error;
	return -1;
}

static void keep_listening(void)
{
	if (feed.listener < 0)
		feed.listener = open_listener();
	if (feed.listener >= 0)
		event_add_read(feed.master, accept_client, NULL, feed.listener, &feed.acceptor);
	else if (!feed.listen_failed)
		zlog_err("Cannot listen for the IGPs' modules on %s in FRR's state folder: %s",
			 WIRE_LIFELINE_NAME, safe_strerror(errno));
	feed.listen_failed = feed.listener < 0;
}

/* The socket answers for as long as the daemon that bound it lives. */
static bool has_misfit(enum igp igp)
{
	char name[IDENTITY_TEXT_SIZE];
	int fd;

	snprintf(name, sizeof(name), "%s" WIRE_MISFIT_SUFFIX, igp_daemon_name(igp));
	fd = lifeline_connect(name, SOCK_DGRAM);
	if (fd >= 0)
		close(fd);
	return fd >= 0;
}

static void tick_client(struct client *client)
{
	hear(client);
	if (client->line.fd < 0)
		return;
	lifeline_judge(&client->line, &hold_time);
	if (client->line.hung && client->beat.version == 0)
		disconnect(client);
}

static void tick_source(struct source *source)
{
	if (source->pause_ticks && --source->pause_ticks == 0)
		source->too_large = false;
	if (source->grace_ticks && --source->grace_ticks == 0)
		end_grace_period(source);
	source->misfit = !source->client && has_misfit(source->igp);
	review(source);
	send_orders(source);
}

static void tick(struct event *event)
{
	event_add_timer_msec(feed.master, tick, NULL, LIFELINE_TICK_MS, &feed.ticker);
	keep_listening();
	for (struct client *client = feed.clients; client < feed.clients + MAX_CLIENTS; client++) {
		if (client->line.fd >= 0)
			tick_client(client);
	}
	for (enum igp igp = 0; igp < IGP_COUNT; igp++)
		tick_source(&feed.sources[igp]);
}

static void recover(struct source *source, enum replica_verdict verdict)
{
	const char *daemon = igp_daemon_name(source->igp);

	if (verdict == REPLICA_GAP) {
		zlog_info("A message from %s was lost; fetching its database again", daemon);
	} else if (verdict == REPLICA_MALFORMED) {
		zlog_warn("A message from %s is malformed; fetching its database again", daemon);
		source->pause_ticks = TICKS_AFTER_MALFORMED;
	} else {
		zlog_err("The database of %s is past the limit of %u records or %zu MB", daemon,
			 STORE_MAX_RECORDS, STORE_MAX_BYTES >> 20);
		source->too_large = true;
		source->pause_ticks = TICKS_AFTER_FULL;
	}
	review(source);
}

void feed_receive(struct stream *message)
{
	struct zapi_opaque_msg opaque;
	struct wire_chunk chunk;

	if (zclient_opaque_decode(message, &opaque) != 0 || opaque.type != WIRE_OPAQUE_TYPE ||
	    STREAM_READABLE(message) < sizeof(chunk))
		return;
	stream_get(&chunk, message, sizeof(chunk));
	if (chunk.igp >= IGP_COUNT)
		return;

	struct source *source = &feed.sources[chunk.igp];
	enum replica_verdict verdict = replica_take(&source->replica, &chunk, stream_pnt(message),
						    STREAM_READABLE(message));

	if (verdict != REPLICA_SOUND)
		recover(source, verdict);
	else if (chunk.number % ACKNOWLEDGE_EVERY == ACKNOWLEDGE_EVERY - 1)
		send_orders(source);
}

void feed_zebra_connected(void)
{
	zclient_register_opaque(feed.zclient, WIRE_OPAQUE_TYPE);
	for (struct source *source = feed.sources; source < feed.sources + IGP_COUNT; source++) {
		if (source->replica.grant.session)
			open_session(source);
	}
}

const struct feed_status *feed_status(enum igp igp)
{
	return &feed.sources[igp].replica.status;
}

struct lsdb_record *feed_topology_records(const struct area_key *area, size_t *count)
{
	return store_topology_records(&feed.sources[area->igp].replica.store, area, count);
}

void feed_advertise(const struct area_key *area, const uint8_t *bytes, size_t length)
{
	struct source *source = &feed.sources[area->igp];

	if (adverts_set(&source->adverts, area->id, bytes, length))
		send_orders(source);
}

void feed_start(void)
{
	/* From an event, since the modules must see the process that is left after daemonizing. */
	if (!feed.ticker)
		event_add_event(feed.master, tick, NULL, 0, &feed.ticker);
}

void feed_stop(void)
{
	struct sockaddr_un address;

	event_cancel(&feed.ticker);
	event_cancel(&feed.acceptor);
	if (feed.listener >= 0 && lifeline_address(&address, WIRE_LIFELINE_NAME)) {
		unlink(address.sun_path);
		close(feed.listener);
		feed.listener = -1;
	}
	for (struct source *source = feed.sources; source < feed.sources + IGP_COUNT; source++) {
		/* A module that stands by does not take the end of the lifeline for our death. */
		source->grace_ticks = 0;
		replica_clear(&source->replica);
		send_orders(source);
		replica_set_own_problems(&source->replica, 0);
		adverts_clear(&source->adverts);
		keep_sweeping(source);
	}
	for (size_t i = 0; i < MAX_CLIENTS; i++)
		disconnect(&feed.clients[i]);
}

void feed_init(struct event_loop *master, struct zclient *zclient,
	       const struct feed_handlers *handlers)
{
	memset(&feed, 0, sizeof(feed));
	feed.master = master;
	feed.zclient = zclient;
	feed.listener = -1;
	/* Chunks that were meant for an earlier mrtd may still be on their way. */
	feed.last_session = clock_us();
	for (size_t i = 0; i < MAX_CLIENTS; i++)
		feed.clients[i].line.fd = -1;
	for (enum igp igp = 0; igp < IGP_COUNT; igp++) {
		feed.sources[igp].igp = igp;
		replica_init(&feed.sources[igp].replica, igp, handlers);
		advert_list_init(&feed.sources[igp].adverts);
	}
}

void feed_finish(void)
{
	feed_stop();
	for (struct source *source = feed.sources; source < feed.sources + IGP_COUNT; source++) {
		event_cancel(&source->sweeper);
		while (source->replica.store.sweep_at)
			replica_sweep_on(&source->replica);
	}
}
