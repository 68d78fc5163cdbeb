// SPDX-License-Identifier: GPL-2.0-or-later
/* Matches text against patterns, and names against each other. */
#include <string.h>

#include "tools/mrtplan/read/text.h"

#define MATCHED_BYTES 65536

static const GRegex *compiled(const char *pattern)
{
	static GHashTable *known;
	GRegex *regex;

	if (!known)
		known = g_hash_table_new(NULL, NULL);
	regex = g_hash_table_lookup(known, pattern);
	if (!regex) {
		regex = g_regex_new(pattern, G_REGEX_MULTILINE | G_REGEX_CASELESS, 0, NULL);
		g_hash_table_insert(known, (char *)pattern, regex);
	}
	return regex;
}

/* GLib trusts that what it matches is UTF-8. */
static gssize matched_length(const char *text)
{
	const char *end;

	g_utf8_validate_len(text, strnlen(text, MATCHED_BYTES), &end);
	return end - text;
}

bool text_matches(const char *content, const char *pattern)
{
	return g_regex_match_full(compiled(pattern), content, matched_length(content), 0, 0, NULL,
				  NULL);
}

GStrv text_capture(const char *text, const char *pattern)
{
	const GRegex *regex = compiled(pattern);
	int count = g_regex_get_capture_count(regex) + 1;
	g_autoptr(GMatchInfo) match = NULL;
	char **groups;

	if (text[matched_length(text)] || !g_regex_match(regex, text, 0, &match))
		return NULL;
	groups = g_new0(char *, count + 1);
	for (int at = 0; at < count; at++)
		groups[at] = at < g_match_info_get_match_count(match)
				     ? g_match_info_fetch(match, at)
				     : g_strdup("");
	return groups;
}

static bool is_punctuation(char character)
{
	return character && !(character & 0x80) && !g_ascii_isalnum(character);
}

static const char *skip_punctuation(const char *text)
{
	while (is_punctuation(*text))
		text++;
	return text;
}

char *text_key(const char *name)
{
	char *key = g_ascii_strdown(name, -1), *to = key;

	for (const char *from = key; *from; from++)
		if (!is_punctuation(*from))
			*to++ = *from;
	*to = '\0';
	return key;
}

const char *name_after(const char *name, const char *prefix)
{
	for (;; name++, prefix++) {
		name = skip_punctuation(name);
		prefix = skip_punctuation(prefix);
		if (!*prefix)
			return name;
		if (g_ascii_tolower(*name) != g_ascii_tolower(*prefix))
			return NULL;
	}
}

bool name_is(const char *name, const char *other)
{
	const char *rest = name_after(name, other);

	return rest && !*rest;
}

bool name_is_one_of(const char *name, const char *const *list)
{
	for (; *list; list++)
		if (name_is(name, *list))
			return true;
	return false;
}
