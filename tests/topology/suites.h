// SPDX-License-Identifier: GPL-2.0-or-later
/* The Check suites of mrtd/topology, and results put into words for them to compare. */
#ifndef TESTS_TOPOLOGY_SUITES_H
#define TESTS_TOPOLOGY_SUITES_H

#include <check.h>

#include "tests/topology/records.h"

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

void add_advert_tests(TCase *tests);
void add_captured_tests(TCase *tests);
void add_export_tests(TCase *tests);
void add_isis_tests(TCase *tests);
void add_island_tests(TCase *tests);
void add_matching_tests(TCase *tests);
void add_ospf_tests(TCase *tests);
void add_ospf6_tests(TCase *tests);
void add_pairing_tests(TCase *tests);

/* Empty at the start of each test. */
extern struct database flooded;
/* Builds `flooded`. The result lasts until the next call, or the end of the test. */
struct topology *build(void);

/*
 * Each text lasts until the next call. A router is its number, an OSPF LAN is "ID@DR", and an
 * IS-IS LAN is "DIS.CIRCUIT".
 */
/* "1 oslo, 2 drained, 3 no-transit" */
const char *nodes_of(const struct topology *topology);
/* "1-2 10/20 ineligible, 2-7@2 5/0" */
const char *links_of(const struct topology *topology);
/* "10.0.0.0/24 1 intra 10, 0.0.0.0/0 2 e2 20 via 10.0.0.9" */
const char *claims_of(const struct database *database);
/* Of the last record; "sound" if it has none. */
const char *fault_of(const struct database *database);

/* A file under tests/topology/seeds, followed by a zero byte. It lasts until the next call. */
const char *read_seed(const char *name, size_t *length);

#endif
