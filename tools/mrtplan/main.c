// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtplan: shows what MRT fast reroute would do for a network. */
#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "tools/mrtplan/command.h"
#include "tools/mrtplan/deployment.h"
#include "tools/mrtplan/read/read.h"

static const struct command *const commands[] = {
	&report_command, &load_command,	   &roots_command, &path_command,
	&draw_command,	 &whatif_command,  &links_command, &rollout_command,
	&risks_command,	 &convert_command, &dump_command,  NULL,
};

static struct read_options read_options;

static const GOptionEntry input_options[] = {
	{ "metric", 0, 0, G_OPTION_ARG_FILENAME, &read_options.metric,
	  "Column or attribute that holds the metric; or hops, or geographic", "NAME" },
	{ "area", 0, 0, G_OPTION_ARG_FILENAME, &read_options.area,
	  "OSPF area or IS-IS level to read, if FILE holds several", "AREA" },
	{ "directed", 0, 0, G_OPTION_ARG_NONE, &read_options.directed,
	  "Each entry of FILE is one direction of a link", NULL },
	{ "undirected", 0, 0, G_OPTION_ARG_NONE, &read_options.undirected,
	  "Each entry of FILE is a link of its own, even if another is its reverse", NULL },
	{ "capacity-from", 0, 0, G_OPTION_ARG_FILENAME, &read_options.capacity,
	  "Column or attribute that holds the capacity", "NAME" },
	{ "latency-from", 0, 0, G_OPTION_ARG_FILENAME, &read_options.latency,
	  "Column or attribute that holds the latency", "NAME" },
	{ "encoding", 0, 0, G_OPTION_ARG_FILENAME, &read_options.encoding,
	  "Encoding of FILE, if it is not Unicode", "NAME" },
	G_OPTION_ENTRY_NULL,
};

static void print_help(FILE *stream)
{
	fputs("Usage: mrtplan COMMAND [OPTION...] FILE\n\n"
	      "Shows what MRT fast reroute (RFC 7811) would do for a network.\n\n",
	      stream);
	for (const struct command *const *command = commands; *command; command++)
		fprintf(stream, "  %-8s %s\n", (*command)->name, (*command)->summary);
	fputs("\nFILE is a router's OSPF or IS-IS database, an export from mrtd, an edge list, a lab's\n"
	      "topology or a graph file; - is standard input. For options: mrtplan COMMAND --help\n",
	      stream);
}

static bool parse_options(const struct command *command, int *argc, char ***argv, GError **error)
{
	g_autofree char *program = g_strconcat("mrtplan ", command->name, NULL);
	g_autofree char *operands = g_strjoin(" ", "FILE", command->operands, NULL);
	g_autoptr(GOptionContext) context = g_option_context_new(operands);
	g_autoptr(GError) cause = NULL;

	g_set_prgname(program);
	g_option_context_set_summary(context, command->summary);
	if (command->options)
		g_option_context_add_main_entries(context, command->options, NULL);
	for (size_t at = 0; at < G_N_ELEMENTS(command->shared_options); at++)
		if (command->shared_options[at])
			g_option_context_add_main_entries(context, command->shared_options[at],
							  NULL);
	g_option_context_add_main_entries(context, input_options, NULL);
	if (!g_option_context_parse(context, argc, argv, &cause))
		return fail_usage(error, "%s; see %s --help", cause->message, program);
	/* GLib leaves "--" in place when an operand starts with a dash. */
	for (int at = 1; at < *argc; at++) {
		if (!strcmp((*argv)[at], "--")) {
			memmove(*argv + at, *argv + at + 1,
				(size_t)(--*argc - at) * sizeof(char *));
			break;
		}
	}
	if (*argc != 2 + command->operand_count)
		return fail_usage(error, "usage: %s [OPTION...] %s", program, operands);
	return true;
}

static bool run_command(const struct command *command, int argc, char **argv, GError **error)
{
	struct network *network;
	bool done;

	if (!parse_options(command, &argc, &argv, error))
		return false;
	network = network_read(argv[1], &read_options, error);
	if (!network)
		return false;
	for (unsigned int note = 0; note < network->notes->len; note++)
		fprintf(stderr, "mrtplan: note: %s\n", (char *)network->notes->pdata[note]);
	done = deployment_apply(network, error) && command->run(network, argv + 2, error);
	network_free(network);
	return done;
}

static bool run(int argc, char **argv, GError **error)
{
	if (!strcmp(argv[0], "--help") || !strcmp(argv[0], "-h") || !strcmp(argv[0], "help")) {
		print_help(stdout);
		return true;
	}
	if (!strcmp(argv[0], "--version")) {
		puts("mrtplan " MRTD_VERSION);
		return true;
	}
	for (const struct command *const *command = commands; *command; command++)
		if (!strcmp(argv[0], (*command)->name))
			return run_command(*command, argc, argv, error);
	return fail_usage(error, "unknown command \"%s\"; see mrtplan --help", argv[0]);
}

int main(int argc, char **argv)
{
	g_autoptr(GError) error = NULL;

	/* Only the character set: numbers keep their decimal point in every language. */
	(void)setlocale(LC_CTYPE, "");
	if (argc < 2) {
		print_help(stderr);
		return EXIT_BAD_USAGE;
	}
	if (run(argc - 1, argv + 1, &error) && (fflush(stdout) || ferror(stdout)))
		fail(&error, "cannot write the output: %s", g_strerror(errno));
	if (!error)
		return EXIT_SUCCESS;
	fprintf(stderr, "mrtplan: %s\n", error->message);
	return error->code;
}
