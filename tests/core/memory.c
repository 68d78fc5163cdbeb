// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/core/memory.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "mrtd/core/memory.h"

#define MAX_PAGES 16384

static char *pages;
static size_t page_size, pages_used, blocks;
static volatile sig_atomic_t touched;

static void note_touch(int number, siginfo_t *fault, void *context)
{
	const size_t page = ((uintptr_t)fault->si_addr - (uintptr_t)pages) / page_size;

	(void)context;
	touched++;
	if (page >= pages_used ||
	    mprotect(pages + page * page_size, page_size, PROT_READ | PROT_WRITE) != 0)
		signal(number, SIG_DFL);
}

static void *next_page(void)
{
	if (!pages) {
		page_size = sysconf(_SC_PAGESIZE);
		pages = mmap(NULL, MAX_PAGES * page_size, PROT_READ | PROT_WRITE,
			     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
	}
	return pages != MAP_FAILED && pages_used < MAX_PAGES ? pages + pages_used++ * page_size
							     : NULL;
}

void *core_allocate(enum core_memory kind, size_t size)
{
	void *memory = kind == MEMORY_ROUTE ? next_page() : calloc(1, size);

	if (!memory)
		abort();
	blocks++;
	return memory;
}

void core_deallocate(enum core_memory kind, void *memory)
{
	blocks -= memory != NULL;
	if (kind != MEMORY_ROUTE)
		free(memory);
}

size_t memory_blocks_in_use(void)
{
	return blocks;
}

void memory_watch_routes(void)
{
	const struct sigaction action = { .sa_sigaction = note_touch, .sa_flags = SA_SIGINFO };

	touched = 0;
	if (sigaction(SIGSEGV, &action, NULL) != 0 ||
	    mprotect(pages, pages_used * page_size, PROT_NONE) != 0)
		abort();
}

size_t memory_routes_touched(void)
{
	return touched;
}
