// SPDX-License-Identifier: GPL-2.0-or-later
/* Carries probes and words through the kernels. Each is one flow, and takes one ECMP branch. */
#ifndef TESTS_SIM_DATAGRAM_H
#define TESTS_SIM_DATAGRAM_H

#include "tests/sim/network.h"

struct arrival {
	int64_t due;
	bool coloured;
	uint8_t bytes[MESSAGE_SIZE];
};

void datagram_send(struct router *router, const struct datagram *datagram);

#endif
