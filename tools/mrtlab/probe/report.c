// SPDX-License-Identifier: GPL-2.0-or-later
/* Prints one line of JSON for each flow, with its gaps. */
#include "probe.h"

#include <inttypes.h>

/*
 * The rounds from first up to end were lost. The outage began after the previous round and was
 * over by the next, so the best estimate runs from midpoint to midpoint.
 */
static void print_gap(const struct probe *probe, uint32_t first, uint32_t end)
{
	const int64_t *start_us = probe->round_start_us;
	bool ended = end < probe->rounds;
	int64_t from_us = (start_us[first ? first - 1 : first] + start_us[first]) / 2;
	int64_t until_us = (start_us[end - 1] + start_us[ended ? end : end - 1]) / 2;

	printf("{\"startUs\":%" PRId64 ",\"durationUs\":%" PRId64 ",\"lost\":%u,\"ended\":%s}",
	       from_us, until_us - from_us, end - first, ended ? "true" : "false");
}

static void print_flow(const struct probe *probe, const struct flow *flow)
{
	const char *separator = "";

	printf("{\"sent\":%u,\"received\":%u,\"duplicates\":%u,\"gaps\":[", probe->rounds,
	       flow->received, flow->duplicates);
	for (uint32_t round = 0; round < probe->rounds; round++) {
		uint32_t first = round;

		while (round < probe->rounds && !flow_has_arrived(flow, round))
			round++;
		if (round > first) {
			printf("%s", separator);
			print_gap(probe, first, round);
			separator = ",";
		}
	}
	puts("]}");
}

void report_print(const struct probe *probe)
{
	for (uint32_t i = 0; i < probe->flow_count; i++)
		print_flow(probe, &probe->flows[i]);
}
