// SPDX-License-Identifier: GPL-2.0-or-later
/* Fuzzes the topology file. Whatever is accepted must be sound, and survive being written again. */
#include <string.h>

#include "tests/topology/support.h"
#include "tools/mrtplan/export/read.h"

static void require_round_trip(const struct export_area *area)
{
	char *text = export_text(area->topology, area->membership, area->self);
	char error[EXPORT_ERROR_SIZE];
	struct topology_export *again = export_read(text, strlen(text), error);

	FUZZ_REQUIRE(again && again->area_count == 1);
	FUZZ_REQUIRE(topologies_equal(area->topology, again->areas[0].topology));
	FUZZ_REQUIRE(area->self == again->areas[0].self);
	for (uint32_t i = 0; i < area->topology->node_count; i++)
		FUZZ_REQUIRE(area->membership[i] == again->areas[0].membership[i]);
	export_free(again);
	free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char error[EXPORT_ERROR_SIZE];
	struct topology_export *export = export_read((const char *)data, size, error);

	FUZZ_REQUIRE(export || error[0]);
	for (size_t i = 0; export && i < export->area_count; i++) {
		require_sound(export->areas[i].topology);
		require_round_trip(&export->areas[i]);
	}
	export_free(export);
	return 0;
}
