// SPDX-License-Identifier: GPL-2.0-or-later
/* Sends and receives the core's probes and words (doc/probes.md). */
#ifndef MRTD_DATAPLANE_COMMON_DATAGRAM_H
#define MRTD_DATAPLANE_COMMON_DATAGRAM_H

#include "mrtd/dataplane/dataplane.h"

/* Does nothing if it is open for the present settings. Returns false with a warning. */
bool datagram_open(void);
void datagram_close(void);
/* The port that they come to. */
uint16_t datagram_port(void);
/* `least_mtu` is that of the IGP's links. A full-size packet is as large as hosts send. */
void datagram_send(const struct datagram *datagram, uint32_t least_mtu, uint32_t host_mtu);

#endif
