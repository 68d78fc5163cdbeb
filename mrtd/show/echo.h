// SPDX-License-Identifier: GPL-2.0-or-later
/* ICMP echo between two addresses of either family, on a socket that never blocks. */
#ifndef MRTD_SHOW_ECHO_H
#define MRTD_SHOW_ECHO_H

#include "mrtd/topology/identity.h"

struct echo {
	int socket;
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

/* Reads one packet. Anything but an answer to the last request is ECHO_NOTHING. */
enum echo_result echo_receive(const struct echo *echo, struct net_address *sender);
void echo_close(struct echo *echo);

#endif
