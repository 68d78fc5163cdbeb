// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <netinet/icmp6.h>
#include <netinet/ip6.h>
#include <netinet/ip_icmp.h>
#include <poll.h>

#include "lib/checksum.h"
#include "lib/network.h"
#include "lib/privs.h"
#include "lib/sockunion.h"

#include "mrtd/clock.h"
#include "mrtd/show/echo.h"

/* The same in ICMP and ICMPv6. An error has a header of this size too, then the packet at fault. */
struct echo_header {
	uint8_t type;
	uint8_t code;
	uint16_t checksum;
	uint16_t identifier;
	uint16_t sequence;
};

static const struct protocol {
	int number, level, ttl_option;
	uint8_t request, reply, ttl_exceeded, unreachable;
} icmp4 = { IPPROTO_ICMP,   IPPROTO_IP,		IP_TTL,		  ICMP_ECHO,
	    ICMP_ECHOREPLY, ICMP_TIME_EXCEEDED, ICMP_DEST_UNREACH },
  icmp6 = { IPPROTO_ICMPV6,   IPPROTO_IPV6,	   IPV6_UNICAST_HOPS, ICMP6_ECHO_REQUEST,
	    ICMP6_ECHO_REPLY, ICMP6_TIME_EXCEEDED, ICMP6_DST_UNREACH };

static const struct protocol *protocol_of(const struct echo *echo)
{
	return echo->destination.family == AF_INET ? &icmp4 : &icmp6;
}

static union sockunion socket_address(const struct net_address *address)
{
	union sockunion result = { 0 };

	sockunion_set(&result, address->family, address->bytes, net_address_size(address));
	return result;
}

bool echo_open(struct echo *echo, const struct net_address *source,
	       const struct net_address *destination)
{
	union sockunion local = socket_address(source);

	*echo = (struct echo){ .destination = *destination, .identifier = frr_weak_random() };
	frr_with_privs (lib_privs)
		echo->socket = socket(destination->family, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC,
				      protocol_of(echo)->number);
	if (echo->socket < 0)
		return false;
	if (bind(echo->socket, &local.sa, sizeof(local)) == 0)
		return true;
	close(echo->socket);
	return false;
}

bool echo_send(struct echo *echo, int ttl)
{
	const struct protocol *protocol = protocol_of(echo);
	union sockunion remote = socket_address(&echo->destination);
	struct echo_header request = { .type = protocol->request,
				       .identifier = htons(echo->identifier),
				       .sequence = htons(++echo->sequence) };

	/* The kernel does this for ICMPv6. */
	if (protocol == &icmp4)
		request.checksum = in_cksum(&request, sizeof(request));
	if (setsockopt(echo->socket, protocol->level, protocol->ttl_option, &ttl, sizeof(ttl)) < 0)
		return false;
	return sendto(echo->socket, &request, sizeof(request), 0, &remote.sa, sizeof(remote)) >= 0;
}

static size_t ip_header_size(const struct echo *echo, const uint8_t *header)
{
	return protocol_of(echo) == &icmp6 ? sizeof(struct ip6_hdr)
					   : (*header & 0x0F) * sizeof(uint32_t);
}

/* The buffer holds the longest headers, and is zero past the packet's end: no sequence number is 0.
 */
static enum echo_result parse(const struct echo *echo, const uint8_t *at)
{
	const struct protocol *protocol = protocol_of(echo);
	enum echo_result result = ECHO_REPLY;
	struct echo_header header;

	/* Only an IPv4 socket delivers the IP header. */
	at += protocol == &icmp4 ? ip_header_size(echo, at) : 0;
	if (*at == protocol->ttl_exceeded || *at == protocol->unreachable) {
		result = *at == protocol->unreachable ? ECHO_UNREACHABLE : ECHO_TTL_EXCEEDED;
		at += sizeof(header) + ip_header_size(echo, at + sizeof(header));
	}
	memcpy(&header, at, sizeof(header));
	if (header.type != (result == ECHO_REPLY ? protocol->reply : protocol->request) ||
	    ntohs(header.identifier) != echo->identifier ||
	    ntohs(header.sequence) != echo->sequence)
		return ECHO_NOTHING;
	return result;
}

enum echo_result echo_await(const struct echo *echo, int64_t deadline, struct net_address *sender)
{
	enum echo_result result = ECHO_NOTHING;
	union sockunion remote = socket_address(&echo->destination);

	for (int64_t left; result == ECHO_NOTHING && (left = deadline - clock_ms()) > 0;) {
		socklen_t size = sizeof(remote);
		uint8_t packet[256] = { 0 };

		poll(&(struct pollfd){ echo->socket, POLLIN }, 1, (int)left);
		if (recvfrom(echo->socket, packet, sizeof(packet), 0, &remote.sa, &size) > 0)
			result = parse(echo, packet);
	}
	*sender = (struct net_address){ .family = echo->destination.family };
	memcpy(sender->bytes, sockunion_get_addr(&remote), net_address_size(sender));
	return result;
}
