// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Reads the operator's nftables rules for what no probe of ours meets: source NAT and forward
 * rules that go by the name of an IGP link, and so miss a packet that leaves by the tunnel.
 */
#ifndef MRTD_DATAPLANE_COMMON_FIREWALL_H
#define MRTD_DATAPLANE_COMMON_FIREWALL_H

#include "mrtd/dataplane/common/backend.h"

/* A job. Sets backend.firewall, and adds a warning for each such omission. */
void firewall_read(void);

#endif
