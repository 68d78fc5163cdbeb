// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/dataplane/common/datagram.h"

#include <net/ethernet.h>
#include <net/if_arp.h>
#include <netinet/ip6.h>
#include <netinet/udp.h>
#include <netpacket/packet.h>
#include <sys/ioctl.h>

#include "lib/checksum.h"
#include "lib/privs.h"

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/tunnel.h"

#define GPE_SIZE 8
#define READS_PER_EVENT 64

/* draft-ietf-nvo3-vxlan-gpe, 3.1: a VNI and a next protocol. No area has VNI 1. */
static const uint8_t gpe_headers[FAMILY_COUNT][GPE_SIZE] = { { 0x0C, 0, 0, 1, 0, 0, 1, 0 },
							     { 0x0C, 0, 0, 2, 0, 0, 1, 0 } };

enum role {
	ROLE_PORT, /* receives, and sends the tunnel's own header */
	ROLE_RAW,  /* hands a packet for ourselves to a neighbour */
	ROLE_LINK, /* the same over an unnumbered link, which only IPv4 has */
	ROLE_COUNT
};

static struct {
	uint16_t wanted_port, port;
	struct channel {
		int socket; /* 0 while closed, which stdin keeps it from being */
		struct event *reader;
	} channels[FAMILY_COUNT][ROLE_COUNT];
} state;

union socket_address {
	struct sockaddr any;
	struct sockaddr_in ipv4;
	struct sockaddr_in6 ipv6;
};

union control {
	struct cmsghdr header;
	char bytes[256];
};

/* Its only control message is the address that it was sent to. */
static bool is_coloured(struct msghdr *message)
{
	const struct cmsghdr *control = CMSG_FIRSTHDR(message);
	struct net_address to = { .family = control && control->cmsg_level == IPPROTO_IP
						    ? AF_INET
						    : AF_INET6 };
	struct net_prefix prefix;

	if (!control)
		return false;
	memcpy(to.bytes,
	       CMSG_DATA(control) +
		       (to.family == AF_INET ? offsetof(struct in_pktinfo, ipi_addr) : 0),
	       net_address_size(&to));
	prefix = host_prefix(&to);
	return backend_block_of(&prefix) >= 0;
}

static void read_channel(struct event *event)
{
	struct channel *channel = EVENT_ARG(event);

	event_add_read(backend.loop, read_channel, channel, channel->socket, &channel->reader);
	for (int i = 0; i < READS_PER_EVENT; i++) {
		uint8_t bytes[MESSAGE_SIZE];
		union control control;
		struct iovec payload = { bytes, sizeof(bytes) };
		struct msghdr message = { NULL, 0, &payload, 1, &control, sizeof(control), 0 };
		const ssize_t length = recvmsg(channel->socket, &message, 0);

		if (length < 0)
			return;
		backend.report(&(struct core_event){
			CORE_DATAGRAM, .datagram = { bytes, length, is_coloured(&message) } });
	}
}

static void set_option(int socket, bool ipv4, int ipv4_name, int ipv6_name, int value)
{
	setsockopt(socket, ipv4 ? IPPROTO_IP : IPPROTO_IPV6, ipv4 ? ipv4_name : ipv6_name, &value,
		   sizeof(value));
}

static int open_channel(struct channel *channel, int family, enum role role)
{
	union socket_address address = { .ipv6 = { family, htons(state.port) } };
	socklen_t size = family == AF_INET ? sizeof(address.ipv4) : sizeof(address.ipv6);
	const int type = (role == ROLE_RAW ? SOCK_RAW : SOCK_DGRAM) | SOCK_NONBLOCK | SOCK_CLOEXEC;
	const bool ipv4 = family == AF_INET;
	int opened = -1, error = 0;

	if (role == ROLE_LINK && !ipv4)
		return 0;
	frr_with_privs (thread_privileges) {
		opened = socket(role == ROLE_LINK ? AF_PACKET : family, type,
				role == ROLE_RAW ? IPPROTO_RAW : 0);
		error = errno;
	}
	if (opened < 0)
		return error == EAFNOSUPPORT ? 0 : -error;
	channel->socket = opened;
	if (role != ROLE_PORT)
		return 0;
	if (!ipv4)
		set_option(opened, ipv4, 0, IPV6_V6ONLY, 1);
	/* As the tunnel does: over IPv4 it fragments, and over IPv6 it cannot. */
	set_option(opened, ipv4, IP_MTU_DISCOVER, IPV6_DONTFRAG, ipv4 ? IP_PMTUDISC_DONT : 1);
	set_option(opened, ipv4, IP_PKTINFO, IPV6_RECVPKTINFO, 1);
	event_add_read(backend.loop, read_channel, channel, opened, &channel->reader);
	if (bind(opened, &address.any, size) < 0 || getsockname(opened, &address.any, &size) < 0)
		return -errno;
	state.port = ntohs(address.ipv4.sin_port);
	return 0;
}

static int open_channels(uint16_t port)
{
	int result = 0;

	datagram_close();
	state.port = port;
	for (int i = 0; i < FAMILY_COUNT; i++)
		for (enum role role = 0; role < ROLE_COUNT && result == 0; role++)
			result = open_channel(&state.channels[i][role], backend.families[i].family,
					      role);
	return result;
}

/* Probes come back to any port, so a router whose own is taken only lacks word. */
bool datagram_open(void)
{
	const uint16_t port = backend.settings.udp_port % UINT16_MAX + 1;
	int result = state.wanted_port == port ? 0 : open_channels(port);

	if (result == -EADDRINUSE || result == -EACCES)
		result = open_channels(0);
	if (result == 0)
		state.wanted_port = port;
	if (result == 0 && state.port != port)
		warn_add("wordPortInUse", "Free it, then disable and enable MRT.",
			 "UDP port %u is in use, so repairs that could loop end by the clock.",
			 port);
	return warn_unless_done(result, "open its sockets for probes");
}

void datagram_close(void)
{
	for (int i = 0; i < FAMILY_COUNT * ROLE_COUNT; i++) {
		struct channel *channel = &state.channels[i / ROLE_COUNT][i % ROLE_COUNT];

		event_cancel(&channel->reader);
		if (channel->socket)
			close(channel->socket);
		channel->socket = 0;
	}
	state.wanted_port = 0;
}

uint16_t datagram_port(void)
{
	return state.port;
}

/* Writes the IP packet into zeroed room, and returns its length, which is at least `size`. */
static size_t build_packet(uint8_t *packet, const struct datagram *datagram, size_t size)
{
	const bool ipv4 = datagram->destination.family == AF_INET;
	const size_t header_size = ipv4 ? sizeof(struct ip) : sizeof(struct ip6_hdr);
	struct udphdr *udp = (void *)(packet + header_size);
	const uint16_t length = MAX(size, header_size + sizeof(*udp) + MESSAGE_SIZE) - header_size;
	const size_t address_size = net_address_size(&datagram->destination);
	uint8_t *addresses = (uint8_t *)udp - 2 * address_size;

	memcpy(addresses, datagram->source.bytes, address_size);
	memcpy(addresses + address_size, datagram->destination.bytes, address_size);
	memcpy(udp + 1, datagram->bytes, MESSAGE_SIZE);
	udp->source = udp->dest = htons(state.port);
	udp->len = htons(length);
	/* The addresses end both IP headers; the rest of the pseudo-header is summed in its place.
	 */
	udp->check = htons(IPPROTO_UDP + length);
	udp->check = in_cksum(addresses, 2 * address_size + length) ?: UINT16_MAX;
	if (ipv4) {
		struct ip *header = (void *)packet;

		header->ip_v = IPVERSION;
		header->ip_hl = sizeof(*header) / 4;
		header->ip_len = htons(header_size + length);
		header->ip_id = udp->check; /* for reassembly, should it be fragmented */
		header->ip_ttl = MAXTTL;
		header->ip_p = IPPROTO_UDP;
		header->ip_sum = in_cksum(header, sizeof(*header));
	} else {
		struct ip6_hdr *header = (void *)packet;

		header->ip6_vfc = 6 << 4;
		header->ip6_plen = htons(length);
		header->ip6_nxt = IPPROTO_UDP;
		header->ip6_hlim = MAXTTL;
	}
	return header_size + length;
}

static void add_control(struct msghdr *message, int level, int type, const void *data, size_t size)
{
	struct cmsghdr *control = (void *)((char *)message->msg_control + message->msg_controllen);

	*control = (struct cmsghdr){ CMSG_LEN(size), level, type };
	memcpy(CMSG_DATA(control), data, size);
	message->msg_controllen += CMSG_SPACE(size);
}

static void send_by(enum role role, const struct datagram *datagram, struct iovec *payload)
{
	const struct next_hop *via = &datagram->via;
	const bool ipv4 = via->gateway.family == AF_INET;
	const uint16_t port =
		role == ROLE_RAW ? 0 : htons(via->ifindex ? state.port : backend.settings.udp_port);
	const int ttl = MAXTTL;
	union socket_address to = { .ipv6 = { via->gateway.family, port } };
	union control control = { 0 };
	struct msghdr message = { &to, sizeof(to), payload, 1, &control, 0, 0 };

	if (ipv4) {
		struct in_pktinfo from = { .ipi_ifindex = via->ifindex };

		memcpy(&to.ipv4.sin_addr, via->gateway.bytes, sizeof(to.ipv4.sin_addr));
		memcpy(&from.ipi_spec_dst, datagram->tunnel_source.bytes,
		       sizeof(from.ipi_spec_dst));
		add_control(&message, IPPROTO_IP, IP_PKTINFO, &from, sizeof(from));
		add_control(&message, IPPROTO_IP, IP_TTL, &ttl, sizeof(ttl));
	} else {
		struct in6_pktinfo from = { .ipi6_ifindex = via->ifindex };

		memcpy(&to.ipv6.sin6_addr, via->gateway.bytes, sizeof(to.ipv6.sin6_addr));
		memcpy(&from.ipi6_addr, datagram->tunnel_source.bytes, sizeof(from.ipi6_addr));
		to.ipv6.sin6_scope_id = via->ifindex;
		add_control(&message, IPPROTO_IPV6, IPV6_PKTINFO, &from, sizeof(from));
		add_control(&message, IPPROTO_IPV6, IPV6_HOPLIMIT, &ttl, sizeof(ttl));
	}
	if (state.channels[!ipv4][role].socket)
		sendmsg(state.channels[!ipv4][role].socket, &message,
			via->ifindex ? MSG_DONTROUTE : 0);
}

/*
 * With no subnet to route the neighbour's address by, Linux would ask ARP for the packet's own
 * destination. Returns false if the link has a subnet, or no ARP.
 */
static bool send_unnumbered(const struct datagram *datagram, const uint8_t *packet, size_t size)
{
	struct sockaddr_ll to = { AF_PACKET, htons(ETH_P_IP), datagram->via.ifindex,
				  .sll_halen = ETH_ALEN };
	const int socket = state.channels[0][ROLE_PORT].socket;
	union socket_address address = { .ipv4.sin_family = AF_INET };
	struct ifreq request = { .ifr_ifindex = datagram->via.ifindex };
	struct arpreq neighbour = { 0 };

	if (datagram->via.gateway.family != AF_INET || ioctl(socket, SIOCGIFNAME, &request) < 0 ||
	    ioctl(socket, SIOCGIFFLAGS, &request) < 0 || request.ifr_flags & IFF_NOARP ||
	    ioctl(socket, SIOCGIFNETMASK, &request) < 0 ||
	    ((struct sockaddr_in *)(void *)&request.ifr_netmask)->sin_addr.s_addr !=
		    INADDR_BROADCAST)
		return false;
	/* An empty datagram for the neighbour itself keeps its entry fresh. */
	if (datagram->full_size)
		send_by(ROLE_PORT, datagram, &(struct iovec){ 0 });
	memcpy(&address.ipv4.sin_addr, datagram->via.gateway.bytes, sizeof(address.ipv4.sin_addr));
	neighbour.arp_pa = address.any;
	memcpy(neighbour.arp_dev, request.ifr_name, sizeof(neighbour.arp_dev));
	if (ioctl(socket, SIOCGARP, &neighbour) == 0 && neighbour.arp_flags & ATF_COM) {
		memcpy(to.sll_addr, neighbour.arp_ha.sa_data, ETH_ALEN);
		sendto(state.channels[0][ROLE_LINK].socket, packet, size, 0, (struct sockaddr *)&to,
		       sizeof(to));
	}
	return true;
}

void datagram_send(const struct datagram *datagram, uint32_t least_mtu, uint32_t host_mtu)
{
	const bool tunnelled = !datagram->via.ifindex;
	_Alignas(uint32_t) uint8_t bytes[GPE_SIZE + JUMBO_MTU] = { 0 };
	size_t size = least_mtu;

	if (tunnelled && datagram->via.gateway.family == AF_INET6)
		size -= MIN(size, tunnel_overhead(AF_INET6));
	size = build_packet(bytes + GPE_SIZE, datagram,
			    datagram->full_size ? MIN(size, host_mtu) : 0);
	memcpy(bytes, gpe_headers[datagram->destination.family == AF_INET6], GPE_SIZE);
	if (tunnelled)
		send_by(ROLE_PORT, datagram, &(struct iovec){ bytes, GPE_SIZE + size });
	else if (!send_unnumbered(datagram, bytes + GPE_SIZE, size))
		send_by(ROLE_RAW, datagram, &(struct iovec){ bytes + GPE_SIZE, size });
}
