// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Decodes the input as a message. Random bytes would never have the right cookie, so it is also
 * laid over a copy of each real datagram of a repair, by exclusive or.
 */
#include <string.h>

#include "tests/fuzz/fuzz.h"
#include "tests/sim/daemon.h"
#include "tests/sim/play.h"

/* r1 tunnels, and must wait for r3's word. */
static const char network[] = "routers lsa 0 spf 20 hold 0 convergence 100\n"
			      "link r1-r2\n"
			      "link r2-r3 cost 30\n"
			      "link r3-r1\n"
			      "cut r1-r2\n";

static struct {
	const uint8_t *bytes;
	size_t size, used;
} damage;

typeof(daemon_receive) __real_daemon_receive, __wrap_daemon_receive;

void __wrap_daemon_receive(struct router *router, const struct arrival *arrival)
{
	struct arrival copy = *arrival;

	for (size_t i = 0; damage.size && i < sizeof(copy.bytes); i++)
		copy.bytes[i] ^= damage.bytes[damage.used++ % damage.size];
	__real_daemon_receive(router, arrival);
	/* The copy of a word must not bring more copies without end. */
	if (damage.used < 1000 * sizeof(copy.bytes) && damage.size)
		__real_daemon_receive(router, &copy);
}

static void decode(const uint8_t *data, size_t size)
{
	struct core_message message, again;
	uint8_t bytes[MESSAGE_SIZE], bytes_again[MESSAGE_SIZE];

	if (!message_decode(data, size, &message))
		return;
	message_encode(&message, bytes);
	FUZZ_REQUIRE(message_decode(bytes, sizeof(bytes), &again));
	message_encode(&again, bytes_again);
	FUZZ_REQUIRE(!memcmp(bytes, bytes_again, sizeof(bytes)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct scenario *scenario = scenario_parse(network, NULL);

	decode(data, size);
	damage.bytes = data;
	damage.size = size;
	damage.used = 0;
	FUZZ_REQUIRE(!play(scenario, NULL).counts[COUNT_UNSETTLED]);
	scenario_free(scenario);
	return 0;
}
