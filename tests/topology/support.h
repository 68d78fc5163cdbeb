// SPDX-License-Identifier: GPL-2.0-or-later
/* What the Check suites and the fuzz targets share. These abort when something does not hold. */
#ifndef TESTS_TOPOLOGY_SUPPORT_H
#define TESTS_TOPOLOGY_SUPPORT_H

#include "mrtd/topology/array.h"
#include "mrtd/topology/frontend.h"
#include "mrtd/topology/island.h"
#include "tests/fuzz/fuzz.h"

/* Each record is an allocation of its own, so that a sanitizer sees any read past its end. */
struct database {
	struct area_key area;
	struct lsdb_record *records;
	size_t count;
};

void database_add(struct database *database, const uint8_t *bytes, size_t length);
/* Adds records that lie end to end, going by their length fields. */
void database_add_all(struct database *database, const uint8_t *bytes, size_t length);
void database_clear(struct database *database);
/* Also requires a sound result, and the same one from the records in reverse. */
struct topology *database_build(const struct database *database);

/* An item of the array that database_claims() returns. */
struct found_claim {
	struct net_prefix prefix;
	struct prefix_claim claim;
};

struct growing_array database_claims(const struct database *database);

/* All that topology.h promises of any topology. */
void require_sound(const struct topology *topology);
bool adverts_equal(const struct advert *a, const struct advert *b);
bool topologies_equal(const struct topology *a, const struct topology *b);

/* The topology of one router that has sent these bytes as its advert. */
struct topology *topology_of_advert(enum igp igp, const uint8_t *bytes, size_t length);
/* A document with one area, for free(). */
char *export_text(const struct topology *topology, const enum membership *membership,
		  uint32_t self);

/* The whole of a fuzz target for one IGP's records. */
int fuzz_database(enum igp igp, const uint8_t *bytes, size_t length);

#endif
