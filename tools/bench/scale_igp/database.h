// SPDX-License-Identifier: GPL-2.0-or-later
/* The generated area as OSPFv2 LSAs, which the module's core reads as it would read ospfd's. */
#ifndef TOOLS_BENCH_SCALE_IGP_DATABASE_H
#define TOOLS_BENCH_SCALE_IGP_DATABASE_H

#include <stdint.h>

enum lsa_type {
	LSA_ROUTER = 1,
	LSA_EXTERNAL = 5,
	LSA_OPAQUE = 10,
};

/* `number` is that of a router or an external. */
void database_hint(enum lsa_type type, uint32_t number);

#endif
