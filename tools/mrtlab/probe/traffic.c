// SPDX-License-Identifier: GPL-2.0-or-later
/* Sends the rounds at their rate, and notes what arrives. */
#include "probe.h"

#include <err.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/prctl.h>
#include <time.h>
#include <unistd.h>

enum {
	MICROSECONDS = 1000000,
	BATCH = 64,
	REAL_TIME_PRIORITY = 5
};

struct header {
	uint32_t flow, round;
};

static volatile sig_atomic_t stop_asked;

static void ask_to_stop(int signal_number)
{
	(void)signal_number;
	stop_asked = 1;
}

static int64_t now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * MICROSECONDS + now.tv_nsec / 1000;
}

static void sleep_until(int64_t time_us)
{
	const struct timespec time = { time_us / MICROSECONDS, time_us % MICROSECONDS * 1000 };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
}

static void note_arrival(struct probe *probe, uint32_t endpoint, struct header header)
{
	struct flow *flow;

	if (header.flow >= probe->flow_count || header.round >= probe->rounds)
		return;
	flow = &probe->flows[header.flow];
	if (flow->to != endpoint)
		return;
	if (flow_has_arrived(flow, header.round)) {
		flow->duplicates++;
		return;
	}
	flow->arrived[header.round / 8] |= (uint8_t)(1U << (header.round % 8));
	flow->received++;
	probe->in_flight--;
}

static void receive(struct probe *probe, int poller, int timeout_ms)
{
	struct epoll_event events[BATCH];
	struct header header;
	int ready;

	do {
		ready = epoll_wait(poller, events, BATCH, timeout_ms);
		for (int i = 0; i < ready; i++) {
			uint32_t endpoint = events[i].data.u32;

			while (recv(probe->endpoints[endpoint].socket, &header, sizeof(header),
				    0) == sizeof(header))
				note_arrival(probe, endpoint, header);
		}
		timeout_ms = 0;
	} while (ready == BATCH);
}

static void send_round(struct probe *probe, int poller, struct header *payload)
{
	payload->round = probe->rounds++;
	probe->round_start_us[payload->round] = now_us();
	for (payload->flow = 0; payload->flow < probe->flow_count; payload->flow++) {
		const struct flow *flow = &probe->flows[payload->flow];
		const struct endpoint *to = &probe->endpoints[flow->to];

		/* A packet that the kernel refuses, for want of a route, is simply lost. */
		if (sendto(probe->endpoints[flow->from].socket, payload, probe->payload_size, 0,
			   &to->address.any, to->address_size) >= 0)
			probe->in_flight++;
		if (payload->flow % BATCH == BATCH - 1)
			receive(probe, poller, 0);
	}
	receive(probe, poller, 0);
}

static int watch_endpoints(const struct probe *probe)
{
	int poller = epoll_create1(EPOLL_CLOEXEC);

	for (uint32_t i = 0; i < probe->endpoint_count; i++) {
		struct epoll_event event = { .events = EPOLLIN, .data.u32 = i };

		if (epoll_ctl(poller, EPOLL_CTL_ADD, probe->endpoints[i].socket, &event) < 0)
			err(EXIT_FAILURE, "cannot watch a socket");
	}
	return poller;
}

/* A sender that waits for the processor cannot time a gap. Without the privilege, it tries. */
static void keep_time(void)
{
	const struct sched_param priority = { .sched_priority = REAL_TIME_PRIORITY };

	sched_setscheduler(0, SCHED_RR, &priority);
	prctl(PR_SET_TIMERSLACK, 1UL);
}

void traffic_run(struct probe *probe)
{
	const struct sigaction stop = { .sa_handler = ask_to_stop };
	const int64_t interval_us = MICROSECONDS / probe->rate;
	struct header *payload = allocate(probe->payload_size, 1);
	int poller = watch_endpoints(probe);
	int64_t due_us;

	sigaction(SIGTERM, &stop, NULL);
	sigaction(SIGINT, &stop, NULL);
	if (probe->round_limit > 1)
		keep_time();

	due_us = now_us();
	send_round(probe, poller, payload);
	puts("started");
	if (fflush(stdout) != 0)
		err(EXIT_FAILURE, "cannot write");
	while (probe->rounds < probe->round_limit && !stop_asked) {
		int64_t now = now_us();

		/* When late, rest instead of catching up: a burst would starve the routers. */
		due_us = due_us + interval_us > now ? due_us + interval_us : now + interval_us;
		sleep_until(due_us);
		send_round(probe, poller, payload);
	}

	due_us = now_us() + (int64_t)probe->linger_ms * 1000;
	while (probe->in_flight && now_us() < due_us)
		receive(probe, poller, 1);
	close(poller);
	free(payload);
}
