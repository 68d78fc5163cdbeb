// SPDX-License-Identifier: GPL-2.0-or-later
/* What others have set up on the router that weakens, slows or prevents repairs. */
#ifndef MRTD_DATAPLANE_RULES_ADVICE_H
#define MRTD_DATAPLANE_RULES_ADVICE_H

#include "mrtd/dataplane/common/link.h"

/* What the IGP's links have between them. */
struct link_summary {
	struct link narrowest; /* its ifindex is 0 if there are none */
	uint32_t greatest_mtu;
	uint32_t host_mtu;	    /* the largest packet that hosts send, up to JUMBO_MTU */
	bool filtered;		    /* some have rp_filter on */
	bool all_filtered;	    /* by the setting for all interfaces */
	char strict_name[IFNAMSIZ]; /* of one where it is strict, or empty */
};

/* These are jobs, and return false with a warning. The first also finds the families. */
bool advice_check_conflicts(void);
bool advice_summarise_links(struct link_summary *summary);
bool advice_check_nexthops(void);
/* Adds warnings that do not stop mrtd. */
bool advice_give(const struct link_summary *summary);

#endif
