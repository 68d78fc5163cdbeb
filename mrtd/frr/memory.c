// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/core/memory.h"
#include "mrtd/frr/memory.h"

DEFINE_MGROUP(MRTD, "mrtd");
DEFINE_MTYPE_STATIC(MRTD, ROUTER, "MRT router");
DEFINE_MTYPE_STATIC(MRTD, AREA, "MRT area");
DEFINE_MTYPE_STATIC(MRTD, NEIGHBOUR, "MRT neighbor");
DEFINE_MTYPE_STATIC(MRTD, REPAIR, "MRT repair");
DEFINE_MTYPE_STATIC(MRTD, ROUTE, "MRT route");
DEFINE_MTYPE_STATIC(MRTD, TRIE, "MRT route node");
DEFINE_MTYPE_STATIC(MRTD, GROUP, "MRT route group");
DEFINE_MTYPE_STATIC(MRTD, PLAN, "MRT route plan");
DEFINE_MTYPE_STATIC(MRTD, PATH, "MRT probed path");
DEFINE_MTYPE_STATIC(MRTD, SHARED, "MRT shared value");

static struct memtype *const types[] = {
	[MEMORY_ROUTER] = MTYPE_ROUTER,	      [MEMORY_AREA] = MTYPE_AREA,
	[MEMORY_NEIGHBOUR] = MTYPE_NEIGHBOUR, [MEMORY_REPAIR] = MTYPE_REPAIR,
	[MEMORY_ROUTE] = MTYPE_ROUTE,	      [MEMORY_TRIE] = MTYPE_TRIE,
	[MEMORY_GROUP] = MTYPE_GROUP,	      [MEMORY_PLAN] = MTYPE_PLAN,
	[MEMORY_SHARED] = MTYPE_SHARED,	      [MEMORY_PATH] = MTYPE_PATH,
	[MEMORY_SCRATCH] = MTYPE_TMP,
};

void *core_allocate(enum core_memory kind, size_t size)
{
	return XCALLOC(types[kind], size);
}

void core_deallocate(enum core_memory kind, void *memory)
{
	XFREE(types[kind], memory);
}
