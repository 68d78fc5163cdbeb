// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <linux/netfilter.h>
#include <linux/netfilter/nf_tables.h>
#include <linux/netfilter/nfnetlink.h>
#include <nftables/libnftables.h>

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/datagram.h"
#include "mrtd/dataplane/common/guard.h"
#include "mrtd/dataplane/common/tunnel.h"

#define TABLE_NAME "mrtd"
#define TABLE "table inet " TABLE_NAME
/* Adding it first makes the deletion succeed whether or not it exists. */
#define DELETE_TABLE "add " TABLE "\ndelete " TABLE "\n"
/* Their sets may change all the time. */
#define OTHERS_DELAY_MS 500
#define LAST_DSCP 63U

static struct {
	struct mnl_socket *events;
	struct event *reader;
	char *written;		 /* the script that the kernel holds, or NULL if it is in doubt */
	unsigned int own_writes; /* whose notifications are still to come */
	bool installed;
	bool touched; /* by the transaction being read */
} guard;

/* The forward chain sees every packet, so most leave it after one comparison. */
static void print_shortcuts(FILE *script)
{
	char text[IDENTITY_TEXT_SIZE];

	for (int i = 0; i < FAMILY_COUNT; i++) {
		int family = backend.families[i].family;
		const struct net_prefix *blue = backend_block(family, COLOUR_BLUE);
		struct net_prefix both = *backend_block(family, COLOUR_RED);

		while (both.length &&
		       (both.length > blue->length || !net_prefix_contains(&both, &blue->address)))
			both = net_prefix_make(&both.address, both.length - 1);
		if (both.length)
			fprintf(script, "%s daddr != %s accept\n", family == AF_INET ? "ip" : "ip6",
				net_prefix_format(&both, text));
	}
}

static void print_block_rules(FILE *script)
{
	char text[IDENTITY_TEXT_SIZE];

	for (int i = 0; i < FAMILY_COUNT; i++) {
		int family = backend.families[i].family;

		for (int colour = 0; colour < COLOUR_COUNT; colour++)
			fprintf(script, "%s daddr %s goto coloured\n",
				family == AF_INET ? "ip" : "ip6",
				net_prefix_format(backend_block(family, colour), text));
	}
}

static void print_exemptions(FILE *script)
{
	const struct exemptions *exemptions = &backend.checked.exemptions;
	char text[IDENTITY_TEXT_SIZE];

	fprintf(script, "udp dport { %u, %u } counter drop\n", backend.settings.udp_port,
		datagram_port());
	for (size_t i = 0; i < exemptions->count; i++)
		fprintf(script, "%s daddr %s accept\n",
			exemptions->prefixes[i].address.family == AF_INET ? "ip" : "ip6",
			net_prefix_format(&exemptions->prefixes[i], text));
}

/*
 * RFC 2983, 3: the outer header takes the packet's DSCP. VXLAN's metadata mode cannot inherit it,
 * and nft cannot copy a field of six bits, so each value has a chain. The inner header begins at
 * bit 128, with its version.
 */
static void print_dscp_chains(FILE *script)
{
	static const struct {
		unsigned int version, shift;
	} headers[] = { { 0x4000, 2 }, { 0x6000, 6 } };

	for (unsigned int dscp = 1; dscp <= LAST_DSCP; dscp++)
		fprintf(script, "chain dscp_%u {\nip dscp set %u\nip6 dscp set %u\n}\n", dscp, dscp,
			dscp);
	fputs("chain dscp {\ntype filter hook output priority mangle - 1\n", script);
	for (size_t i = 0; i < array_size(headers); i++) {
		fprintf(script, "udp dport %u @th,128,16 & %#x vmap {", backend.settings.udp_port,
			0xF000 | LAST_DSCP << headers[i].shift);
		for (unsigned int dscp = 1; dscp <= LAST_DSCP; dscp++)
			fprintf(script, " %#x : goto dscp_%u,",
				headers[i].version | dscp << headers[i].shift, dscp);
		fputs(" }\n", script);
	}
	fputs("}\n", script);
}

/*
 * Accepting a packet here does not keep the operator's own chains from dropping it. The tunnel's
 * socket listens on all addresses, and anyone can route to our loopback by an IGP link, so the
 * port is closed on all but the colour addresses. Words alone may come out of the tunnel for one.
 */
static void print_script(FILE *script)
{
	fputs(DELETE_TABLE TABLE " {\nset igp_links {\ntype iface_index\n", script);
	for (size_t i = 0; i < backend.checked.interface_count; i++)
		fprintf(script, "%s%u", i ? ", " : "elements = { ", backend.checked.interfaces[i]);
	fprintf(script,
		"%s}\n"
		"chain coloured {\n"
		"iif @igp_links accept\n"
		"iif lo udp dport %u counter drop\n"
		"iif lo accept\n",
		backend.checked.interface_count ? " }\n" : "", backend.settings.udp_port);

	print_exemptions(script);
	fputs("counter drop\n}\n", script);

	/* NAT would give a probe one of our own addresses, with which it cannot come back. */
	if (backend.firewall.has_nat)
		fprintf(script,
			"chain output {\ntype filter hook output priority raw\nudp sport %u notrack\n}\n",
			datagram_port());

	fputs("chain input {\ntype filter hook input priority filter\n", script);
	fprintf(script, "udp dport %u iifname " TUNNEL_NAME " accept\n", datagram_port());
	print_block_rules(script);
	fprintf(script, "udp dport %u iif != @igp_links counter drop\n", datagram_port());
	fprintf(script, "udp dport %u counter drop\n}\n", backend.settings.udp_port);

	print_dscp_chains(script);
	fputs("chain forward {\ntype filter hook forward priority filter\n", script);
	/* A flow that began without its NAT would stay without it. */
	for (int i = 0; i < FAMILY_COUNT; i++)
		if (backend.firewall.bypassed_nat[i])
			fprintf(script,
				"meta nfproto %s oifname " TUNNEL_NAME
				" ct status & confirmed == 0 counter drop\n",
				i ? "ipv6" : "ipv4");
	print_shortcuts(script);
	print_block_rules(script);
	fputs("}\n}\n", script);
}

static void report_failure(const char *reason)
{
	warn_add("noNftables", "Boot a kernel that has CONFIG_NF_TABLES_INET, and load nf_tables.",
		 "The tunnel stays closed, because nftables refused its guard: %.*s",
		 (int)strcspn(reason, "\n"), reason);
}

static bool open_events(void)
{
	static const int groups[] = { NFNLGRP_NFTABLES, 0 };

	return guard.events || (guard.events = netlink_open(NETLINK_NETFILTER, groups));
}

static bool run_script(const char *script)
{
	struct nft_ctx *nft;
	bool done;

	if (!open_events()) {
		report_failure(strerror(errno));
		return false;
	}
	nft = nft_ctx_new(NFT_CTX_DEFAULT);
	nft_ctx_buffer_output(nft);
	nft_ctx_buffer_error(nft);
	done = nft_run_cmd_from_buffer(nft, script) == 0;
	if (!done)
		report_failure(nft_ctx_get_error_buffer(nft));
	nft_ctx_free(nft);
	return done;
}

static void forget_script(void)
{
	free(guard.written);
	guard.written = NULL;
}

/*
 * If another's transaction comes just before ours, it is taken for ours and ours for another's.
 * That costs one needless rewrite, and misses nothing.
 */
static void end_transaction(void)
{
	if (guard.touched && guard.own_writes > 0)
		guard.own_writes--;
	else if (guard.touched)
		forget_script();
	guard.touched = false;
}

static void take_event(const struct nlmsghdr *message, void *unused)
{
	const struct nfgenmsg *header = mnl_nlmsg_get_payload(message);
	struct netlink_attributes attributes;
	const struct nlattr *table;

	if (NFNL_MSG_TYPE(message->nlmsg_type) == NFT_MSG_NEWGEN) {
		end_transaction();
		return;
	}
	/* Every kind of object names its table in its first attribute. */
	netlink_parse_message(&attributes, message, sizeof(*header));
	table = attributes.of[NFTA_TABLE_NAME];
	if (header->nfgen_family == NFPROTO_INET && table &&
	    mnl_attr_get_payload_len(table) == sizeof(TABLE_NAME) &&
	    strcmp(mnl_attr_get_str(table), TABLE_NAME) == 0)
		guard.touched = true;
	else
		backend.firewall_is_known = false;
}

static void lose_track(void)
{
	guard.own_writes = 0;
	guard.touched = backend.firewall_is_known = false;
	forget_script();
}

static void take_events(void)
{
	if (guard.events && !netlink_drain(guard.events, take_event, NULL))
		lose_track();
}

bool guard_listen(void)
{
	take_events();
	return open_events();
}

static void read_events(struct event *event)
{
	guard_watch(true);
	take_events();
	if (!guard.written)
		backend_check_soon();
	else if (!backend.firewall_is_known)
		backend_check_within(OTHERS_DELAY_MS);
}

void guard_watch(bool watch)
{
	event_cancel(&guard.reader);
	if (watch && guard.events)
		event_add_read(backend.loop, read_events, NULL, mnl_socket_get_fd(guard.events),
			       &guard.reader);
}

bool guard_install(void)
{
	char *text = NULL;
	size_t size = 0;
	FILE *script = open_memstream(&text, &size);

	if (script)
		print_script(script);
	if (!script || fclose(script) != 0)
		memory_oom(size, "the nftables script");
	take_events();
	if (!guard.written || strcmp(text, guard.written) != 0) {
		forget_script();
		guard.written = run_script(text) ? strdup(text) : NULL;
		guard.own_writes += guard.written != NULL;
		guard.installed |= guard.written != NULL;
	}
	free(text);
	return guard.written != NULL;
}

bool guard_remove(void)
{
	/* A kernel without nftables has no guard. */
	guard.installed &= !run_script(DELETE_TABLE);
	netlink_close(&guard.events);
	lose_track();
	return !guard.installed;
}
