// SPDX-License-Identifier: GPL-2.0-or-later
/* A drawing of the network, made with Graphviz. No meaning rests on colour alone. */
#ifndef MRTPLAN_DRAW_PICTURE_H
#define MRTPLAN_DRAW_PICTURE_H

#include "tools/mrtplan/draw/places.h"

enum stroke {
	STROKE_LINK,
	STROKE_FAILED_LINK,
	STROKE_ARROW,
	STROKE_TWO_ARROWS,
	STROKE_PRIMARY,
	STROKE_BLUE,
	STROKE_RED,
};

enum mark {
	MARK_ON_PATH,
	MARK_KEY, /* a root or a destination */
	MARK_FAILED,
};

struct picture;

/* Has every node and no link. */
struct picture *picture_new(const struct network *network, GError **error);
void picture_free(struct picture *picture);

void picture_mark(struct picture *picture, uint32_t node, enum mark mark);
/* Draws along a link, away from one of its ends. Links that get no stroke are drawn faintly. */
void picture_stroke(struct picture *picture, uint32_t link, uint32_t from, enum stroke stroke);
/* Takes plain text, which may have several lines. */
void picture_caption(struct picture *picture, const char *text);

/* `format` is "svg" or "dot". Returns text for g_free(). Call it once. */
char *picture_render(struct picture *picture, const char *format, GError **error);

/* Where each node would stand if drawn as a dot, by node, for g_free(). */
struct place *picture_find_places(const struct network *network, GError **error);

#endif
