// SPDX-License-Identifier: GPL-2.0-or-later
/* Fuzzes the readers of demands, on one small network. */
#include <math.h>

#include "tests/fuzz/fuzz.h"
#include "tools/mrtplan/read/demands.h"
#include "tools/mrtplan/read/read.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char links[] = "from,to,capacity\nBrest,Oslo,1G\nKyiv,Rome,10G\n";
	g_autoptr(GError) error = NULL;
	struct network *network = network_parse("network", links, sizeof(links) - 1,
						&(struct read_options){ 0 }, &error);
	bool good;

	FUZZ_REQUIRE(network != NULL);
	good = demands_parse(network, "input", (const char *)data, size, &error);
	FUZZ_REQUIRE(good == !error);
	for (unsigned int at = 0; at < network->demands->len; at++) {
		const struct demand *demand = (struct demand *)(void *)network->demands->data + at;

		FUZZ_REQUIRE(demand->from != demand->to);
		FUZZ_REQUIRE(MAX(demand->from, demand->to) < network->nodes->len);
		FUZZ_REQUIRE(isfinite(demand->traffic) && demand->traffic > 0);
	}
	network_free(network);
	return 0;
}
