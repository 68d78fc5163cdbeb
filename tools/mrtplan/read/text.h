// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns a file, however it was saved, into UTF-8 text with plain line ends. */
#ifndef MRTPLAN_READ_TEXT_H
#define MRTPLAN_READ_TEXT_H

#include <glib.h>
#include <stdbool.h>

#define LARGEST_FILE_MIB 64

struct text {
	const char *path;
	char *content; /* valid UTF-8, lines ended by \n, no byte-order mark, no NUL inside */
	unsigned int
		guessed_line; /* first line that was not UTF-8, so read as Windows-1252; or 0 */
};

/* Reads a file, or standard input for "-". The encoding may be NULL. Free text->content. */
bool text_load(struct text *text, const char *path, const char *encoding, GError **error);
bool text_decode(struct text *text, const char *path, const char *bytes, size_t size,
		 const char *encoding, GError **error);

/* The number, from 1, of the line that holds the byte at "position". */
unsigned int text_line_of(const char *content, const char *position);

/*
 * Whether a pattern occurs near the start of the text, in any case; ^ starts any line. The pattern
 * must be a constant, as it stays compiled.
 */
bool text_matches(const char *content, const char *pattern);

/* The same for a short text: the match and each group, which is "" if unused; or NULL. */
GStrv text_capture(const char *text, const char *pattern);

/* A name in lower case, without spaces and punctuation, as new text. */
char *text_key(const char *name);

/* Whether two names are equal in that form. */
bool name_is(const char *name, const char *other);
bool name_is_one_of(const char *name, const char *const *list);

/* What follows a prefix, compared in the same way; NULL if the name starts otherwise. */
const char *name_after(const char *name, const char *prefix);

/* A copy with plain spaces for the unbreakable ones that web pages and mail put in. */
char *text_with_plain_spaces(const char *content);

/* Strips white space of any script from both ends, in place. */
char *text_trim(char *text);

/* Walks over the lines of a text, and cuts it up as it goes. */
struct lines {
	char *rest;
	unsigned int number; /* of the line last returned */
};

/* The next line that is not blank, trimmed; NULL at the end. */
char *lines_next(struct lines *lines);

/* Cuts a line at white space. Returns how many words it has, and stores the first "limit". */
unsigned int text_words(char *line, char **words, unsigned int limit);

#endif
