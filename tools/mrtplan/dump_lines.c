// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The lines come out in the order of `LC_ALL=C sort`. Their number is quadratic, so they are
 * written kind by kind and source by source, and only one source's are held at a time.
 */
#include "tools/mrtplan/dump_lines.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "tools/mrtplan/graph.h"

struct destination {
	char *name;
	uint32_t node;	      /* NO_NODE for a prefix */
	const GArray *owners; /* NULL for a node */
	bool is_proxy;
	struct mrt_proxy proxy;
};

struct dump {
	const struct network *network;
	struct mrt_workspace *workspace;
	struct destination *destinations; /* the nodes by index, then the prefixes */
	uint32_t destination_count;
	GPtrArray *sources; /* the island's destinations, by name */
	GString *line;
	GPtrArray *lines; /* still to be sorted */
};

typedef void pair_fn(struct dump *dump, const struct destination *source,
		     const struct destination *destination);

static const char *const color_names[] = { [MRT_BLUE] = "blue", [MRT_RED] = "red" };

static int compare_lines(const void *left, const void *right)
{
	return strcmp(*(char *const *)left, *(char *const *)right);
}

static int compare_names(const void *left, const void *right)
{
	const struct destination *const *a = left, *const *b = right;

	return strcmp((*a)->name, (*b)->name);
}

static void add_word(struct dump *dump, const char *word)
{
	if (dump->line->len)
		g_string_append_c(dump->line, ' ');
	g_string_append(dump->line, word);
}

static void add_link(struct dump *dump, char separator, uint32_t link)
{
	char text[16];

	snprintf(text, sizeof(text), "%c%" PRIu32, separator,
		 network_link(dump->network, link)->number);
	g_string_append(dump->line, text);
}

static void add_links(struct dump *dump, struct mrt_next_hops set)
{
	if (!set.count)
		add_word(dump, "-");
	for (uint32_t at = 0; at < set.count; at++)
		add_link(dump, at ? ',' : ' ', set.hops[at].link);
}

static void begin_line(struct dump *dump, const char *kind, const char *first, const char *second)
{
	g_string_assign(dump->line, kind);
	add_word(dump, first);
	add_word(dump, second);
}

static void end_line(struct dump *dump)
{
	g_ptr_array_add(dump->lines, g_strdup(dump->line->str));
}

static void flush_lines(struct dump *dump)
{
	g_ptr_array_sort(dump->lines, compare_lines);
	for (unsigned int at = 0; at < dump->lines->len; at++)
		puts(dump->lines->pdata[at]);
	g_ptr_array_set_size(dump->lines, 0);
}

static bool is_unattached(const struct destination *destination)
{
	return destination->is_proxy &&
	       destination->proxy.attachments[MRT_BLUE].router == MRT_NO_INDEX;
}

static struct mrt_next_hops color_hops(struct dump *dump, const struct destination *destination,
				       enum mrt_color color)
{
	struct mrt_next_hops set;

	if (!destination->is_proxy)
		return mrt_color_next_hops(dump->workspace, destination->node, color);
	graph_require(mrt_proxy_next_hops(dump->workspace, &destination->proxy, color, &set));
	return set;
}

static struct mrt_next_hops primary_hops(struct dump *dump, const struct destination *destination)
{
	const GArray *owners = destination->owners;
	struct mrt_next_hops set;

	if (!owners)
		return mrt_primary_next_hops(dump->workspace, destination->node);
	graph_require(
		mrt_prefix_next_hops(dump->workspace, (void *)owners->data, owners->len, &set));
	return set;
}

static void add_color(struct dump *dump, const struct destination *source,
		      const struct destination *destination, enum mrt_color color)
{
	begin_line(dump, color_names[color], source->name, destination->name);
	add_links(dump, color_hops(dump, destination, color));
	end_line(dump);
}

static void add_blue(struct dump *dump, const struct destination *source,
		     const struct destination *destination)
{
	add_color(dump, source, destination, MRT_BLUE);
}

static void add_red(struct dump *dump, const struct destination *source,
		    const struct destination *destination)
{
	add_color(dump, source, destination, MRT_RED);
}

static const char *describe(const struct mrt_alternate *alternate)
{
	bool avoids_router = alternate->avoids & MRT_AVOIDS_ROUTER;

	switch (alternate->choice) {
	case MRT_USE_NOTHING:
		break;
	case MRT_USE_BLUE:
		return avoids_router ? "blue node" : "blue link";
	case MRT_USE_RED:
		return avoids_router ? "red node" : "red link";
	case MRT_USE_PARALLEL:
		return "parallel link";
	case MRT_USE_EITHER:
		return avoids_router ? "either node" : "red link";
	}
	return "none none";
}

/*
 * Where the lost link leaves the island, libmrt names every colour that avoids it. The format
 * names only the one that ends at another attachment router, as the RFC does.
 */
static void narrow_to_format(const struct mrt_proxy *proxy, uint32_t source,
			     struct mrt_alternate *alternate)
{
	enum mrt_choice choice = MRT_USE_NOTHING;

	if (proxy->attachments[MRT_BLUE].router != source)
		choice = MRT_USE_BLUE;
	else if (proxy->attachments[MRT_RED].router != source)
		choice = MRT_USE_RED;
	alternate->choice &= choice;
}

static void add_alternates(struct dump *dump, const struct destination *source,
			   const struct destination *destination)
{
	struct mrt_next_hops primary = primary_hops(dump, destination);

	for (uint32_t at = 0; at < primary.count; at++) {
		struct mrt_failure failure = { primary.hops[at].link, primary.hops[at].router,
					       false };
		struct mrt_alternate alternate;

		if (destination->is_proxy)
			graph_require(mrt_proxy_alternate(dump->workspace, &destination->proxy,
							  &failure, &alternate));
		else
			graph_require(mrt_select_alternate(dump->workspace, destination->node,
							   &failure, &alternate));
		if (destination->is_proxy && !mrt_in_island(dump->workspace, failure.router))
			narrow_to_format(&destination->proxy, source->node, &alternate);
		begin_line(dump, "alt", source->name, destination->name);
		add_link(dump, ' ', failure.link);
		add_word(dump, describe(&alternate));
		if (alternate.choice == MRT_USE_PARALLEL)
			add_links(dump, alternate.next_hops);
		end_line(dump);
	}
}

static void print_pairs(struct dump *dump, pair_fn *add_pair)
{
	for (unsigned int at = 0; at < dump->sources->len && !ferror(stdout); at++) {
		const struct destination *source = dump->sources->pdata[at];

		graph_require(mrt_move_source(dump->workspace, source->node));
		for (uint32_t index = 0; index < dump->destination_count; index++)
			if (index != source->node && !is_unattached(&dump->destinations[index]))
				add_pair(dump, source, &dump->destinations[index]);
		flush_lines(dump);
	}
}

static void print_gadag(struct dump *dump)
{
	for (uint32_t index = 0; index < dump->network->links->len; index++) {
		const uint32_t *ends = network_link(dump->network, index)->ends;
		enum mrt_direction direction = mrt_link_direction(dump->workspace, index);

		for (int side = 0; side < 2; side++) {
			if (!(direction & (side ? MRT_BACKWARD : MRT_FORWARD)))
				continue;
			begin_line(dump, "gadag", dump->destinations[ends[side]].name,
				   dump->destinations[ends[!side]].name);
			add_link(dump, ' ', index);
			end_line(dump);
		}
	}
	flush_lines(dump);
}

static void print_proxies(struct dump *dump)
{
	for (uint32_t index = 0; index < dump->destination_count; index++) {
		const struct destination *destination = &dump->destinations[index];
		const struct mrt_attachment *attachments = destination->proxy.attachments;

		if (!destination->is_proxy || is_unattached(destination))
			continue;
		begin_line(dump, "proxy", destination->name,
			   dump->destinations[attachments[MRT_BLUE].router].name);
		add_word(dump, dump->destinations[attachments[MRT_RED].router].name);
		end_line(dump);
	}
	flush_lines(dump);
}

static void list_nodes(struct dump *dump)
{
	for (uint32_t node = 0; node < dump->network->nodes->len; node++) {
		struct destination *destination = &dump->destinations[dump->destination_count++];
		struct mrt_owner itself = { .node = node };

		destination->name =
			g_strdup_printf("%" PRIu64, network_node(dump->network, node)->id);
		destination->node = node;
		destination->is_proxy = !mrt_in_island(dump->workspace, node);
		if (destination->is_proxy)
			graph_require(
				mrt_proxy_attach(dump->workspace, &itself, 1, &destination->proxy));
		else
			g_ptr_array_add(dump->sources, destination);
	}
	g_ptr_array_sort(dump->sources, compare_names);
}

static void list_prefix(void *name, void *owners, void *context)
{
	struct dump *dump = context;
	struct destination *destination = &dump->destinations[dump->destination_count++];

	*destination = (struct destination){ g_strdup(name), NO_NODE, owners, .is_proxy = true };
	graph_require(mrt_proxy_attach(dump->workspace, (void *)destination->owners->data,
				       destination->owners->len, &destination->proxy));
}

void dump_print(const struct network *network, struct mrt_workspace *workspace,
		GHashTable *prefixes)
{
	g_autofree struct destination *destinations =
		g_new0(struct destination, network->nodes->len + g_hash_table_size(prefixes));
	g_autoptr(GPtrArray) sources = g_ptr_array_new();
	g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
	g_autoptr(GString) line = g_string_new(NULL);
	struct dump dump = { network, workspace, destinations, 0, sources, line, lines };

	list_nodes(&dump);
	g_hash_table_foreach(prefixes, list_prefix, &dump);
	print_pairs(&dump, add_alternates);
	print_pairs(&dump, add_blue);
	print_gadag(&dump);
	print_proxies(&dump);
	print_pairs(&dump, add_red);
	printf("root %s\n", destinations[mrt_root(workspace)].name);
	for (uint32_t index = 0; index < dump.destination_count; index++)
		g_free(destinations[index].name);
}
