// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the lines "socket NAMESPACE ADDRESS" and "flow FROM TO", and opens the sockets. */
#include "probe.h"

#include <arpa/inet.h>
#include <err.h>
#include <fcntl.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
	RECEIVE_BUFFER_BYTES = 4 << 20
};

void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		errx(EXIT_FAILURE, "out of memory");
	return memory;
}

/* Makes room for one more element, doubling whenever the count is a power of two. */
static void *grow(void *array, size_t count, size_t size)
{
	if (count & (count - 1))
		return array;
	array = reallocarray(array, count ? 2 * count : 1, size);
	if (!array)
		errx(EXIT_FAILURE, "out of memory");
	return array;
}

static void enter_namespace(const char *path)
{
	int namespace = open(path, O_RDONLY | O_CLOEXEC);

	if (namespace < 0 || setns(namespace, CLONE_NEWNET) < 0)
		err(EXIT_FAILURE, "cannot enter %s", path);
	close(namespace);
}

static void parse_address(struct endpoint *endpoint, const char *text)
{
	memset(endpoint, 0, sizeof(*endpoint));
	if (inet_pton(AF_INET, text, &endpoint->address.ipv4.sin_addr) == 1) {
		endpoint->address.ipv4.sin_family = AF_INET;
		endpoint->address_size = sizeof(endpoint->address.ipv4);
		return;
	}
	memset(endpoint, 0, sizeof(*endpoint));
	if (inet_pton(AF_INET6, text, &endpoint->address.ipv6.sin6_addr) != 1)
		errx(EXIT_FAILURE, "'%s' is not an IP address", text);
	endpoint->address.ipv6.sin6_family = AF_INET6;
	endpoint->address_size = sizeof(endpoint->address.ipv6);
}

static void add_socket(struct probe *probe, const char *namespace, const char *address)
{
	const int on = 1;
	const int buffer = RECEIVE_BUFFER_BYTES;
	struct endpoint endpoint;

	parse_address(&endpoint, address);
	enter_namespace(namespace);
	endpoint.socket = socket(endpoint.address.any.sa_family, SOCK_DGRAM | SOCK_NONBLOCK, 0);
	/* FREEBIND admits addresses that are local by a route alone. */
	if (endpoint.socket < 0 ||
	    setsockopt(endpoint.socket, IPPROTO_IP, IP_FREEBIND, &on, sizeof(on)) < 0 ||
	    setsockopt(endpoint.socket, SOL_SOCKET, SO_RCVBUFFORCE, &buffer, sizeof(buffer)) < 0 ||
	    setsockopt(endpoint.socket, SOL_SOCKET, SO_SNDBUFFORCE, &buffer, sizeof(buffer)) < 0 ||
	    bind(endpoint.socket, &endpoint.address.any, endpoint.address_size) < 0 ||
	    getsockname(endpoint.socket, &endpoint.address.any, &endpoint.address_size) < 0)
		err(EXIT_FAILURE, "cannot open a socket at %s", address);

	probe->endpoints = grow(probe->endpoints, probe->endpoint_count, sizeof(endpoint));
	probe->endpoints[probe->endpoint_count++] = endpoint;
}

static uint32_t parse_socket_number(const struct probe *probe, const char *text)
{
	char *end;
	unsigned long number = strtoul(text, &end, 10);

	if (*end || number >= probe->endpoint_count)
		errx(EXIT_FAILURE, "there is no socket number '%s'", text);
	return (uint32_t)number;
}

static void add_flow(struct probe *probe, const char *from, const char *to)
{
	probe->flows = grow(probe->flows, probe->flow_count, sizeof(*probe->flows));
	probe->flows[probe->flow_count++] = (struct flow){
		.from = parse_socket_number(probe, from),
		.to = parse_socket_number(probe, to),
		.arrived = allocate(probe->round_limit / 8 + 1, 1),
	};
}

void plan_read(struct probe *probe, FILE *input)
{
	char keyword[16];
	char first[256];
	char second[256];
	int words;

	while ((words = fscanf(input, "%15s %255s %255s", keyword, first, second)) != EOF) {
		if (words == 3 && strcmp(keyword, "socket") == 0)
			add_socket(probe, first, second);
		else if (words == 3 && strcmp(keyword, "flow") == 0)
			add_flow(probe, first, second);
		else
			errx(EXIT_FAILURE, "expected 'socket NAMESPACE ADDRESS' or 'flow FROM TO'");
	}
	if (probe->flow_count == 0)
		errx(EXIT_FAILURE, "no flow was given");
}
