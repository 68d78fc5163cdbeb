// SPDX-License-Identifier: GPL-2.0-or-later
/* Small networks for the tests of mrtd/plan, seen from router A. */
#ifndef TESTS_PLAN_NETWORK_H
#define TESTS_PLAN_NETWORK_H

#include <check.h>

#include "mrtd/plan/choice.h"

#define MAX_EXITS 64

/*
 * Reads links such as "AB BC3 Cn2 Dn". Capitals are routers, small letters LANs, and a digit is a
 * cost. "!B" drains a router, "?B" takes its advert away, and "AB!" is an ineligible link.
 */
struct snapshot *network_snapshot(const char *text);
struct trees *network_trees(const char *text);

uint32_t network_node(const struct trees *trees, char name);
char network_name(const struct trees *trees, uint32_t node);
/* The first link from A to a router or LAN. */
uint32_t network_link(const struct trees *trees, char far_end);

/* A request whose exits all work, and are primary where a shortest path to an owner takes them. */
struct choice_request network_request(const struct trees *trees, const struct mrt_failure *failure,
				      const struct mrt_owner *owners, size_t owner_count,
				      struct exit exits[MAX_EXITS]);

Suite *choice_suite(void);
Suite *delivery_suite(void);
Suite *owners_suite(void);
Suite *trust_suite(void);

#endif
