// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A module's word that an adjacency is lost. It goes straight to mrtd's switch thread as a Unix
 * datagram, because zapi would queue it behind zebra's route work. The feed repeats the loss.
 */
#ifndef MRTD_FEED_TRIGGER_H
#define MRTD_FEED_TRIGGER_H

#include "mrtd/topology/identity.h"

/* In FRR's state folder, which follows the -N pathspace. */
#define TRIGGER_SOCKET_NAME "mrtd.trigger"
#define TRIGGER_VERSION 1

/* In host order. Later versions may append fields. */
struct trigger_message {
	uint32_t version;
	uint32_t ifindex;
	struct area_key area;
	struct node_key neighbour;
	uint64_t serial; /* CLOCK_MONOTONIC in nanoseconds, so that it outlives a restart */
};

#endif
