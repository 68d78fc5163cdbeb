// SPDX-License-Identifier: GPL-2.0-or-later
/* The command line of mrtlab-probe. */
#include "probe.h"

#include <err.h>
#include <getopt.h>
#include <stdlib.h>
#include <sys/resource.h>

static const char usage[] =
	"usage: mrtlab-probe [--rate PER_SECOND] [--count PACKETS] [--size BYTES] [--linger MS]\n"
	"Reads 'socket NAMESPACE ADDRESS' and 'flow FROM TO' lines; see mrtlab(8).";

static uint32_t parse_number(const char *option, unsigned long least, unsigned long most)
{
	char *end;
	unsigned long number = strtoul(optarg, &end, 10);

	if (end == optarg || *end || number < least || number > most)
		errx(EXIT_FAILURE, "--%s takes a number from %lu to %lu, not '%s'", option, least,
		     most, optarg);
	return (uint32_t)number;
}

static void parse_options(struct probe *probe, int argc, char **argv)
{
	static const struct option options[] = {
		{ "rate", required_argument, NULL, 'r' },
		{ "count", required_argument, NULL, 'c' },
		{ "size", required_argument, NULL, 's' },
		{ "linger", required_argument, NULL, 'l' },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	int option;

	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		switch (option) {
		case 'r':
			probe->rate = parse_number("rate", 1, 100000);
			break;
		case 'c':
			probe->round_limit = parse_number("count", 1, 20000000);
			break;
		case 's':
			probe->payload_size = parse_number("size", 8, 65000);
			break;
		case 'l':
			probe->linger_ms = parse_number("linger", 0, 60000);
			break;
		case 'h':
			puts(usage);
			exit(EXIT_SUCCESS);
		default:
			errx(EXIT_FAILURE, "%s", usage);
		}
	}
	if (optind < argc)
		errx(EXIT_FAILURE, "%s", usage);
}

/* All pairs of a large network need more sockets than the usual soft limit allows. */
static void allow_many_sockets(void)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
		limit.rlim_cur = limit.rlim_max;
		setrlimit(RLIMIT_NOFILE, &limit);
	}
}

int main(int argc, char **argv)
{
	struct probe probe = {
		.rate = 1000, .round_limit = 1, .payload_size = 64, .linger_ms = 100
	};

	parse_options(&probe, argc, argv);
	allow_many_sockets();
	plan_read(&probe, stdin);
	probe.round_start_us = allocate(probe.round_limit, sizeof(*probe.round_start_us));
	traffic_run(&probe);
	report_print(&probe);

	for (uint32_t i = 0; i < probe.flow_count; i++)
		free(probe.flows[i].arrived);
	free(probe.flows);
	free(probe.endpoints);
	free(probe.round_start_us);
	return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
