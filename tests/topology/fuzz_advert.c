// SPDX-License-Identifier: GPL-2.0-or-later
/* Fuzzes the advert in each IGP's form. Whatever is accepted must survive being sent on. */
#include "tests/topology/support.h"

static void require_round_trip(enum igp igp, const struct advert *advert)
{
	uint8_t bytes[ADVERT_MAX_SIZE];
	size_t length = advert_encode(igp, advert, bytes);
	struct topology *again;

	if (length == 0) {
		FUZZ_REQUIRE(advert->ineligible_count > 60);
		return;
	}
	again = topology_of_advert(igp, bytes, length);
	FUZZ_REQUIRE(adverts_equal(advert, again->nodes[0].advert));
	topology_free(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	for (int igp = 0; igp < IGP_COUNT; igp++) {
		struct topology *topology = topology_of_advert(igp, data, size);
		enum membership *membership = island_judge(topology, 0);

		FUZZ_REQUIRE(membership && island_digest(topology, membership));
		if (topology->nodes[0].advert)
			require_round_trip(igp, topology->nodes[0].advert);
		free(membership);
		topology_free(topology);
	}
	return 0;
}
