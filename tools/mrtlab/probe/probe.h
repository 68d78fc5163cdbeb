// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtlab-probe: numbered UDP packets between network namespaces. */
#ifndef MRTLAB_PROBE_H
#define MRTLAB_PROBE_H

#include <netinet/in.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct endpoint {
	int socket;
	socklen_t address_size;
	union {
		struct sockaddr any;
		struct sockaddr_in ipv4;
		struct sockaddr_in6 ipv6;
	} address;
};

struct flow {
	uint32_t from, to;
	uint32_t received, duplicates;
	uint8_t *arrived; /* a bit for each round */
};

/* In each round, every flow sends one packet. */
struct probe {
	struct endpoint *endpoints;
	struct flow *flows;
	uint32_t endpoint_count, flow_count;

	uint32_t rate, round_limit, payload_size, linger_ms;

	uint32_t rounds;
	int64_t *round_start_us;
	uint64_t in_flight;
};

/* These exit with a message when they fail. */
void *allocate(size_t count, size_t size);
void plan_read(struct probe *probe, FILE *input);
void traffic_run(struct probe *probe);

void report_print(const struct probe *probe);

static inline bool flow_has_arrived(const struct flow *flow, uint32_t round)
{
	return flow->arrived[round / 8] & (1U << (round % 8));
}

#endif
