// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/privs.h"

#include "mrtd/dataplane/common/netlink.h"

#define QUEUE_SIZE (1 << 20)
#define MAX_QUEUED 4096 /* more datagrams than fit; a flood must not hold the reader */

_Thread_local struct zebra_privs_t *thread_privileges;

static int set_option(struct mnl_socket *socket, int option, int value)
{
	return mnl_socket_setsockopt(socket, option, &value, sizeof(value));
}

static bool configure(struct mnl_socket *socket, const int *groups)
{
	int queue_size = QUEUE_SIZE;

	if (mnl_socket_bind(socket, 0, MNL_SOCKET_AUTOPID) < 0)
		return false;
	/* Without strict checking, the kernel ignores a dump's filters. */
	if (set_option(socket, NETLINK_GET_STRICT_CHK, 1) < 0)
		return false;
	set_option(socket, NETLINK_CAP_ACK, 1);
	setsockopt(mnl_socket_get_fd(socket), SOL_SOCKET, SO_RCVBUFFORCE, &queue_size,
		   sizeof(queue_size));
	/* A group that an older kernel lacks has nothing to tell. */
	for (; groups && *groups; groups++)
		if (set_option(socket, NETLINK_ADD_MEMBERSHIP, *groups) < 0 && errno != EINVAL)
			return false;
	return true;
}

struct mnl_socket *netlink_open(int bus, const int *groups)
{
	struct mnl_socket *socket = NULL;

	frr_with_privs (thread_privileges) {
		socket = mnl_socket_open2(bus, SOCK_CLOEXEC | SOCK_NONBLOCK);
		if (socket && !configure(socket, groups))
			netlink_close(&socket);
	}
	return socket;
}

void netlink_close(struct mnl_socket **socket)
{
	if (*socket)
		mnl_socket_close(*socket);
	*socket = NULL;
}

void *netlink_begin(void *buffer, uint16_t type, uint16_t flags, size_t header_size)
{
	struct nlmsghdr *message = mnl_nlmsg_put_header(buffer);

	message->nlmsg_type = type;
	message->nlmsg_flags = NLM_F_REQUEST | flags;
	return mnl_nlmsg_put_extra_header(message, header_size);
}

int netlink_send(struct mnl_socket *socket, const void *messages, size_t length)
{
	int result = 0;

	frr_with_privs (thread_privileges) {
		if (mnl_socket_sendto(socket, messages, length) < 0)
			result = -errno;
	}
	return result;
}

int netlink_read(struct mnl_socket *socket, netlink_fn *handle, void *context)
{
	union {
		struct nlmsghdr first;
		char bytes[NETLINK_DATAGRAM_SIZE];
	} datagram;
	int left = mnl_socket_recvfrom(socket, &datagram, sizeof(datagram));

	if (left < 0)
		return errno == ENOSPC ? -ENOBUFS : -errno;
	for (const struct nlmsghdr *message = &datagram.first;
	     handle && mnl_nlmsg_ok(message, left); message = mnl_nlmsg_next(message, &left))
		handle(message, context);
	return 0;
}

bool netlink_drain(struct mnl_socket *socket, netlink_fn *handle, void *context)
{
	bool complete = true;

	for (int i = 0; i < MAX_QUEUED; i++) {
		int result = netlink_read(socket, handle, context);

		if (result == -ENOBUFS)
			complete = false;
		else if (result < 0)
			return complete && result == -EAGAIN;
	}
	return complete;
}

bool netlink_is_final(const struct nlmsghdr *message, int *result)
{
	if (message->nlmsg_type != NLMSG_DONE && message->nlmsg_type != NLMSG_ERROR)
		return false;
	*result = MIN(*(const int *)mnl_nlmsg_get_payload(message), 0);
	return true;
}

struct answer {
	netlink_fn *handle;
	void *context;
	bool complete;
	int result;
};

static void collect(const struct nlmsghdr *message, void *context)
{
	struct answer *answer = context;

	if (netlink_is_final(message, &answer->result))
		answer->complete = true;
	else if (answer->handle)
		answer->handle(message, answer->context);
}

int netlink_ask(struct mnl_socket *socket, struct nlmsghdr *request, netlink_fn *handle,
		void *context)
{
	struct answer answer = { .handle = handle, .context = context };
	int result;

	/* What is waiting is older than the request: a failed read may have left it. */
	while ((result = netlink_read(socket, NULL, NULL)) != -EAGAIN)
		if (result < 0)
			return result;
	/* The kernel answers within the send, and does not acknowledge a dump that it starts. */
	request->nlmsg_flags |= NLM_F_ACK;
	result = netlink_send(socket, request, request->nlmsg_len);
	while (result == 0 && !answer.complete)
		result = netlink_read(socket, collect, &answer);
	return result < 0 ? result : answer.result;
}

int netlink_unless_absent(int result)
{
	static const int absent[] = {
		ENOENT, ESRCH, ENODEV, EADDRNOTAVAIL, EAFNOSUPPORT, EOPNOTSUPP
	};

	for (size_t i = 0; i < array_size(absent); i++)
		if (result == -absent[i])
			return 0;
	return result;
}

int netlink_ensure(struct mnl_socket *socket, struct nlmsghdr *request, bool present)
{
	int result;

	request->nlmsg_flags |= present ? NLM_F_CREATE | NLM_F_EXCL : 0;
	result = netlink_ask(socket, request, NULL, NULL);
	if (!present)
		return netlink_unless_absent(result);
	return result == -EEXIST ? 0 : result;
}

static int index_attribute(const struct nlattr *attribute, void *context)
{
	struct netlink_attributes *attributes = context;
	uint16_t type = mnl_attr_get_type(attribute);

	if (type < NETLINK_ATTRIBUTE_TYPES)
		attributes->of[type] = attribute;
	return MNL_CB_OK;
}

void netlink_parse(struct netlink_attributes *attributes, const void *payload, size_t length)
{
	memset(attributes, 0, sizeof(*attributes));
	if (length > 0)
		mnl_attr_parse_payload(payload, length, index_attribute, attributes);
}

void netlink_parse_message(struct netlink_attributes *attributes, const struct nlmsghdr *message,
			   size_t header_size)
{
	netlink_parse(attributes, mnl_nlmsg_get_payload_offset(message, header_size),
		      mnl_nlmsg_get_payload_len(message) - MNL_ALIGN(header_size));
}

void netlink_parse_nested(struct netlink_attributes *attributes, const struct nlattr *nest)
{
	netlink_parse(attributes, nest ? mnl_attr_get_payload(nest) : NULL,
		      nest ? mnl_attr_get_payload_len(nest) : 0);
}

uint32_t netlink_get_u32(const struct nlattr *attribute)
{
	return attribute ? mnl_attr_get_u32(attribute) : 0;
}

uint64_t netlink_get_be64(const struct nlattr *attribute)
{
	return attribute ? be64toh(mnl_attr_get_u64(attribute)) : 0;
}

struct net_address netlink_get_address(const struct nlattr *attribute)
{
	struct net_address address = { .family = AF_UNSPEC };
	size_t length = attribute ? mnl_attr_get_payload_len(attribute) : 0;

	if (length == sizeof(struct in_addr) || length == sizeof(struct in6_addr)) {
		address.family = length == sizeof(struct in_addr) ? AF_INET : AF_INET6;
		memcpy(address.bytes, mnl_attr_get_payload(attribute), length);
	}
	return address;
}

struct net_prefix netlink_get_prefix(const struct nlattr *attribute, int family, int length)
{
	struct net_prefix prefix = { netlink_get_address(attribute), length };

	prefix.address.family = family;
	return prefix;
}

void netlink_put_address(struct nlmsghdr *message, uint16_t type, const struct net_address *address)
{
	mnl_attr_put(message, type, net_address_size(address), address->bytes);
}
