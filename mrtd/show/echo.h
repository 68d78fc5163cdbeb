// SPDX-License-Identifier: GPL-2.0-or-later
/* ICMP echo between two addresses of either family. */
#ifndef MRTD_SHOW_ECHO_H
#define MRTD_SHOW_ECHO_H

#include "mrtd/topology/identity.h"

struct echo {
	int socket; /* for the caller to close */
	struct net_address destination;
	uint16_t identifier;
	uint16_t sequence; /* of the last request */
};

enum echo_result {
	ECHO_NOTHING,
	ECHO_REPLY,
	ECHO_TTL_EXCEEDED,
	ECHO_UNREACHABLE,
};

/* These set errno when they return false. */
bool echo_open(struct echo *echo, const struct net_address *source,
	       const struct net_address *destination);
bool echo_send(struct echo *echo, int ttl);

/* Waits for the answer to the last request, until a time of clock_ms(). */
enum echo_result echo_await(const struct echo *echo, int64_t deadline, struct net_address *sender);

#endif
