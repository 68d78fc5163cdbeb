// SPDX-License-Identifier: GPL-2.0-or-later
/* Fuzzes an area's IS-IS LSPs, laid end to end. */
#include "tests/topology/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	return fuzz_database(IGP_ISIS, data, size);
}
