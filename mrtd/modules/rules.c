// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Removes the policy rules of an mrtd that has died with its guardian. A repair's rule would
 * otherwise send traffic to colour routes that zebra has withdrawn.
 */
#include "mrtd/compat.h"

#include <linux/capability.h>
#include <linux/fib_rules.h>
#include <linux/rtnetlink.h>
#include <sys/syscall.h>

#include "lib/privs.h"

#include "mrtd/modules/module.h"

/* More than mrtd adds in one family. */
#define MAX_RULES 8192

/* FRR ends a daemon that asks for a capability that it cannot have. */
static bool may_administer_network(void)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3] = { 0 };

	return syscall(SYS_capget, &header, sets) == 0 &&
	       sets[CAP_TO_INDEX(CAP_NET_ADMIN)].permitted & CAP_TO_MASK(CAP_NET_ADMIN);
}

/* ospfd keeps CAP_NET_ADMIN anyway; ospf6d and isisd keep CAP_SYS_ADMIN, but not this. */
void rules_keep_capability(void)
{
	static zebra_capabilities_t kept[ZCAP_MAX + 1] = { ZCAP_NET_ADMIN };

	if (igp_privileges->cap_num_p > ZCAP_MAX || !may_administer_network())
		return;
	memcpy(kept + 1, igp_privileges->caps_p, igp_privileges->cap_num_p * sizeof(*kept));
	igp_privileges->caps_p = kept;
	igp_privileges->cap_num_p++;
}

/* Each request deletes one rule. The kernel answers only when none is left, or it refuses. */
static void remove_family(int netlink, uint8_t family)
{
	const struct {
		struct nlmsghdr header;
		struct fib_rule_hdr rule;
		struct nlattr attribute;
		uint8_t protocol[NLA_ALIGNTO];
	} request = {
		.header = { sizeof(request), RTM_DELRULE, NLM_F_REQUEST },
		.rule.family = family,
		.attribute = { NLA_HDRLEN + 1, FRA_PROTOCOL },
		.protocol = { RULE_PROTOCOL },
	};
	struct nlmsghdr answer;

	for (int i = 0; i < MAX_RULES; i++) {
		if (send(netlink, &request, sizeof(request), 0) < 0 ||
		    recv(netlink, &answer, sizeof(answer), MSG_DONTWAIT) >= 0)
			return;
	}
}

void rules_remove(void)
{
	frr_with_privs (igp_privileges) {
		int netlink = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);

		if (netlink >= 0) {
			remove_family(netlink, AF_INET);
			remove_family(netlink, AF_INET6);
			close(netlink);
		}
	}
}
