// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The main() of a fuzz target that is linked without libFuzzer. It feeds the target the files that
 * it is given, or else its seeds and a fixed series of damaged copies of them.
 */
#include <err.h>
#include <glob.h>
#include <limits.h>
#include <string.h>

#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/random.h"

#define TARGET_PREFIX "fuzz_"
#define MAX_INPUT_SIZE (1 << 20)
#define DAMAGED_COPIES 2000 /* of all the seeds together */

static uint8_t input[MAX_INPUT_SIZE];

static size_t read_input(const char *path)
{
	FILE *file = fopen(path, "rb");
	size_t size;

	if (!file)
		err(EXIT_FAILURE, "%s", path);
	size = fread(input, 1, sizeof(input), file);
	if (ferror(file) || !feof(file))
		errx(EXIT_FAILURE, "%s is not a file of under %d bytes", path, MAX_INPUT_SIZE);
	fclose(file);
	return size;
}

static void damage(uint8_t *bytes, size_t size, uint64_t *random)
{
	for (uint32_t edits = 1 + random_below(random, 4); edits; edits--) {
		uint8_t *byte = &bytes[random_below(random, size)];
		uint8_t choices[] = { 0, UINT8_MAX, *byte + 1, *byte - 1,
				      bytes[random_below(random, size)] };

		*byte = choices[random_below(random, sizeof(choices))];
	}
}

/* The copy has the exact size, so that a sanitizer sees any read past its end. */
static void feed(size_t size, uint64_t *random)
{
	uint8_t *copy = malloc(size ? size : 1);

	if (!copy)
		err(EXIT_FAILURE, "malloc");
	memcpy(copy, input, size);
	if (random && size)
		damage(copy, size, random);
	LLVMFuzzerTestOneInput(copy, size);
	free(copy);
}

static void replay(const char *path, size_t damaged_copies)
{
	size_t size = read_input(path);
	uint64_t random = size;

	printf("%s and %zu damaged copies\n", path, damaged_copies);
	fflush(stdout);
	feed(size, NULL);
	for (size_t i = 0; i < damaged_copies; i++)
		feed(i % 8 ? size : random_below(&random, size), &random);
}

static void replay_seeds(const char *program)
{
	const char *name = strstr(basename(program), TARGET_PREFIX);
	const char *top = getenv("srcdir");
	char pattern[PATH_MAX];
	glob_t seeds;

	if (!name)
		errx(EXIT_FAILURE, "a target's name must start with " TARGET_PREFIX);
	snprintf(pattern, sizeof(pattern), "%s/tests/*/seeds/%s/*", top ? top : ".",
		 name + strlen(TARGET_PREFIX));
	if (glob(pattern, 0, NULL, &seeds) != 0)
		errx(EXIT_FAILURE, "no seeds match %s", pattern);
	for (size_t i = 0; i < seeds.gl_pathc; i++)
		replay(seeds.gl_pathv[i], DAMAGED_COPIES / seeds.gl_pathc);
	globfree(&seeds);
}

int main(int argc, char **argv)
{
	if (argc == 1)
		replay_seeds(argv[0]);
	for (int i = 1; i < argc; i++)
		replay(argv[i], 0);
	return EXIT_SUCCESS;
}
