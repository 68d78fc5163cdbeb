// SPDX-License-Identifier: GPL-2.0-or-later
/* Probes, and the word that routers give each other, on the wire (doc/probes.md). */
#ifndef MRTD_CORE_MESSAGE_H
#define MRTD_CORE_MESSAGE_H

#include "mrtd/topology/identity.h"

#define MESSAGE_SIZE 64

enum message_type {
	MESSAGE_PROBE = 1,
	MESSAGE_QUESTION, /* has your kernel caught up with this topology? */
	MESSAGE_WORD,	  /* it has */
};

/* A way out that a repair takes, for packets of one family. No padding. */
struct path_key {
	struct next_hop hop; /* an alternate; or, with no ifindex, a tunnel's endpoint */
	uint32_t family;
};

struct core_message {
	enum message_type type;
	uint64_t cookie; /* the secret of the router that probes or asks */
	union {
		struct {
			struct path_key path;
			bool full_size;
			int64_t sent_at;
		} probe;
		struct {
			struct area_key area;
			uint64_t sender;
			uint64_t graph_digest;
			int64_t asked_at; /* by the clock of the router that asks */
		} word;
	};
};

void message_encode(const struct core_message *message, uint8_t bytes[MESSAGE_SIZE]);
/* Returns false for anything but a sound message. What follows one is padding. */
bool message_decode(const uint8_t *bytes, size_t length, struct core_message *message);

#endif
