// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps each prefix's set of claims in step with the records of the IGPs' databases. */
#ifndef MRTD_RIB_CLAIMS_H
#define MRTD_RIB_CLAIMS_H

#include "mrtd/topology/frontend.h"

/* Either record may be NULL. */
void claims_follow_record(const struct area_key *scope, const struct lsdb_record *before,
			  const struct lsdb_record *after);

#endif
