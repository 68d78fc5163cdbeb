// SPDX-License-Identifier: GPL-2.0-or-later
/* Requests, dumps and attributes over libmnl. Errors are negative errno values. */
#ifndef MRTD_DATAPLANE_COMMON_NETLINK_H
#define MRTD_DATAPLANE_COMMON_NETLINK_H

#include <libmnl/libmnl.h>
#include <linux/rtnetlink.h>

#include "mrtd/topology/identity.h"

#define NETLINK_DATAGRAM_SIZE 32768 /* the most that the kernel puts in one part of a dump */

/* Room for any request but a route with many next hops. */
union netlink_request {
	struct nlmsghdr header;
	char bytes[512];
};

/* Indexed by type; the types that mrtd reads are all small. */
#define NETLINK_ATTRIBUTE_TYPES 64
struct netlink_attributes {
	const struct nlattr *of[NETLINK_ATTRIBUTE_TYPES];
};

typedef void netlink_fn(const struct nlmsghdr *message, void *context);

/* What this thread must raise to change the kernel; NULL if it holds its capabilities for good. */
extern _Thread_local struct zebra_privs_t *thread_privileges;

/* Never blocks. `groups` is NULL, or ends with 0. Returns NULL and sets errno on failure. */
struct mnl_socket *netlink_open(int bus, const int *groups);
void netlink_close(struct mnl_socket **socket);

/* Begins a message in `buffer`, and returns its zeroed family header. */
void *netlink_begin(void *buffer, uint16_t type, uint16_t flags, size_t header_size);
int netlink_send(struct mnl_socket *socket, const void *messages, size_t length);
/* Reads one datagram. -EAGAIN: there is none. -ENOBUFS: some were lost. */
int netlink_read(struct mnl_socket *socket, netlink_fn *handle, void *context);
/* Reads what is queued. Returns false if messages were lost, or could not be read. */
bool netlink_drain(struct mnl_socket *socket, netlink_fn *handle, void *context);
/* Whether this is the last message of an answer, and if so the request's result. */
bool netlink_is_final(const struct nlmsghdr *message, int *result);
/* Sends a request or a dump request, and passes the whole answer to `handle`, if there is one. */
int netlink_ask(struct mnl_socket *socket, struct nlmsghdr *request, netlink_fn *handle,
		void *context);
/* For a deletion or a dump: it is no failure that the kernel has no such thing. */
int netlink_unless_absent(int result);
/* Sends an addition or a deletion, which succeeds if it was so already. */
int netlink_ensure(struct mnl_socket *socket, struct nlmsghdr *request, bool present);

void netlink_parse(struct netlink_attributes *attributes, const void *payload, size_t length);
void netlink_parse_message(struct netlink_attributes *attributes, const struct nlmsghdr *message,
			   size_t header_size);
/* These take NULL for an absent attribute, and give nothing, zero or AF_UNSPEC for it. */
void netlink_parse_nested(struct netlink_attributes *attributes, const struct nlattr *nest);
uint32_t netlink_get_u32(const struct nlattr *attribute);
uint64_t netlink_get_be64(const struct nlattr *attribute);
struct net_address netlink_get_address(const struct nlattr *attribute);
struct net_prefix netlink_get_prefix(const struct nlattr *attribute, int family, int length);

void netlink_put_address(struct nlmsghdr *message, uint16_t type,
			 const struct net_address *address);

#endif
