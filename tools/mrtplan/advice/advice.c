// SPDX-License-Identifier: GPL-2.0-or-later
/* What the commands that advise have in common. */
#include "tools/mrtplan/advice/advice.h"

#include <stdio.h>

#include "tools/mrtplan/analysis/evaluate.h"
#include "tools/mrtplan/error.h"

bool score_count(const struct network *network, struct score *score, GError **error)
{
	struct outcome outcomes[FAILURE_KINDS], sum = { 0 };

	if (!coverage_count(network, outcomes, error))
		return false;
	for (int kind = 0; kind < FAILURE_KINDS; kind++)
		outcome_add(&sum, &outcomes[kind]);
	*score = (struct score){ sum.scenarios, outcome_protectable(&sum),
				 sum.schemes[SCHEME_MRTD].repaired };
	return true;
}

void advice_print_title(const char *subject, const struct network *network)
{
	g_autofree char *path = printable(network->path);

	printf("%s for %s\n", subject, path);
}

char *names_join(const struct network *network, const uint32_t *nodes, uint32_t count,
		 uint32_t most)
{
	GString *text = g_string_new(NULL);

	for (uint32_t at = 0; at < MIN(count, most); at++)
		g_string_append_printf(text, "%s%s", at ? ", " : "",
				       network_name(network, nodes[at]));
	if (count > most)
		g_string_append_printf(text, " and %u more", count - most);
	return g_string_free(text, FALSE);
}
