// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/intern.h"
#include "mrtd/rib/claims.h"
#include "mrtd/rib/group.h"
#include "mrtd/zebra.h"

struct change {
	struct area_key scope;
	bool add;
};

static size_t claim_set_size(size_t count)
{
	return sizeof(struct claim_set) + count * sizeof(struct scoped_claim);
}

/* Returns the interned set with one claim more or less, or NULL if that is empty. */
static const struct claim_set *changed_set(const struct claim_set *old,
					   const struct scoped_claim *claim, bool add)
{
	struct claim_set *set = XCALLOC(MTYPE_TMP, claim_set_size(old->count + 1));
	const struct claim_set *interned;
	size_t i = 0;

	while (i < old->count && memcmp(&old->claims[i], claim, sizeof(*claim)) < 0)
		set->claims[set->count++] = old->claims[i++];
	if (add)
		set->claims[set->count++] = *claim;
	else if (i < old->count && !memcmp(&old->claims[i], claim, sizeof(*claim)))
		i++;
	while (i < old->count)
		set->claims[set->count++] = old->claims[i++];

	interned = set->count ? intern(set, claim_set_size(set->count)) : NULL;
	XFREE(MTYPE_TMP, set);
	return interned;
}

static void apply(void *context, const struct net_prefix *net, const struct prefix_claim *claim)
{
	static const struct claim_set empty;
	const struct change *change = context;
	struct scoped_claim scoped = { change->scope, *claim };
	const struct route *route;
	struct prefix prefix;

	prefix_from_net(&prefix, net);
	route = rib_find(&prefix);
	rib_set_claims(&prefix,
		       changed_set(route && route->group->claims ? route->group->claims : &empty,
				   &scoped, change->add));
}

void claims_follow_record(const struct area_key *scope, const struct lsdb_record *before,
			  const struct lsdb_record *after)
{
	/* In this order, a claim that both make is never missing. */
	if (after)
		frontend_read_claims(scope->igp, after, apply, &(struct change){ *scope, true });
	if (before)
		frontend_read_claims(scope->igp, before, apply, &(struct change){ *scope, false });
}
