// SPDX-License-Identifier: GPL-2.0-or-later
/* A network whose nodes and links may be changed. */
#include "tools/mrtplan/advice/variant.h"

struct network *variant_new(const struct network *original)
{
	struct network *variant = g_memdup2(original, sizeof(*original));

	variant->nodes = g_array_copy(original->nodes);
	variant->links = g_array_copy(original->links);
	return variant;
}

void variant_free(struct network *variant)
{
	g_array_unref(variant->nodes);
	g_array_unref(variant->links);
	g_free(variant);
}
