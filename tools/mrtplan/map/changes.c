// SPDX-License-Identifier: GPL-2.0-or-later
/* Packs the loads of every single failure into a few megabytes. */
#include "tools/mrtplan/map/changes.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* For all rows together. Each takes about two bytes of the page. */
#define MOST_CHANGES 4000000
/* Digits of the normal peak, where all changes fit well within that; and otherwise. */
#define FINE_DIGITS 7
#define COARSE_DIGITS 5

struct packed_failure {
	struct rows rows;
	double lost;
	int32_t blur;
};

struct packer {
	const double *normal;
	uint32_t directions;
	double step;
	uint32_t room; /* for changes, in one row */
	struct packed_failure *failures;
};

static int compare_sizes(const void *left, const void *right)
{
	int32_t first = abs(*(const int32_t *)left), second = abs(*(const int32_t *)right);

	return (first < second) - (first > second);
}

/* Keeps the largest changes, and returns the size of the largest that it drops. */
static int32_t thin_out(int32_t *changes, uint32_t count, uint32_t room)
{
	g_autofree int32_t *sorted = g_new(int32_t, count);
	uint32_t found = 0;
	int32_t blur;

	for (uint32_t at = 0; at < count; at++)
		if (changes[at])
			sorted[found++] = changes[at];
	if (found <= room)
		return 0;
	qsort(sorted, found, sizeof(*sorted), compare_sizes);
	blur = abs(sorted[room]);
	for (uint32_t at = 0; at < count; at++)
		if (abs(changes[at]) <= blur)
			changes[at] = 0;
	return blur;
}

static void pack_failure(const struct failure_load *load, void *context)
{
	const struct packer *packer = context;
	struct packed_failure *failure = &packer->failures[load->index];
	g_autofree int32_t *changes = g_new(int32_t, packer->directions);

	*failure = (struct packed_failure){ rows_new(), .lost = load->lost[STAGE_REPAIR] };
	for (enum stage stage = 0; stage < STAGE_COUNT; stage++) {
		int32_t blur;

		for (uint32_t at = 0; at < packer->directions; at++)
			changes[at] = (int32_t)lround(
				(load->loads[stage][at] - packer->normal[at]) / packer->step);
		blur = thin_out(changes, packer->directions, packer->room);
		failure->blur = MAX(failure->blur, blur);
		rows_add(&failure->rows, changes, packer->directions);
	}
}

/* A power of ten. No load is many times the total, so no change overflows. */
static double choose_step(const struct packer *packer, double total)
{
	int digits = packer->directions < packer->room / 4 ? FINE_DIGITS : COARSE_DIGITS;
	double peak = total / 50;

	for (uint32_t at = 0; at < packer->directions; at++)
		peak = MAX(peak, packer->normal[at]);
	return fmax(pow(10, ceil(log10(peak)) - digits), FLT_MIN);
}

static GArray *list_outages(const struct network *network)
{
	GArray *outages = g_array_new(FALSE, FALSE, sizeof(struct outage));

	for (uint32_t node = 0; node < network->nodes->len; node++)
		g_array_append_vals(outages, &(struct outage){ node, NO_LINK }, 1);
	for (uint32_t link = 0; link < network->links->len; link++)
		g_array_append_vals(outages, &(struct outage){ NO_NODE, link }, 1);
	return outages;
}

void map_add_loads(struct json_object *object, struct rows *rows,
		   const struct forwarding *forwarding, const struct traffic *traffic)
{
	const struct network *network = forwarding->adjacencies->network;
	g_autoptr(GArray) outages = list_outages(network);
	g_autofree double *normal = loads_normally(forwarding->adjacencies, traffic).loads;
	g_autofree struct packed_failure *failures = g_new(struct packed_failure, outages->len);
	struct packer packer = {
		.normal = normal,
		.directions = 2 * network->links->len,
		.room = MOST_CHANGES / STAGE_COUNT / outages->len,
		.failures = failures,
	};
	struct json_object *list = json_add_array(object, "normal");

	packer.step = choose_step(&packer, traffic->total);
	json_add_real(object, "step", packer.step);
	for (uint32_t at = 0; at < packer.directions; at++)
		json_add_real(list, NULL, normal[at]);
	loads_in_failures(forwarding, traffic, normal, outages, pack_failure, &packer);
	list = json_add_array(object, "failures");
	for (unsigned int at = 0; at < outages->len; at++) {
		struct json_object *entry = json_add_object(list, NULL);

		json_add_real(entry, "lost", failures[at].lost);
		json_add_real(entry, "blur", failures[at].blur * packer.step);
		rows_move(rows, &failures[at].rows);
	}
}
