// SPDX-License-Identifier: GPL-2.0-or-later
/* Error messages for the user. */
#include "tools/mrtplan/error.h"

#include <string.h>

/* Composing is quadratic in a run of combining marks, and no real name is this long. */
#define LONGEST_COMPOSED 1024

static bool is_control(gunichar character)
{
	bool reorders_text = (character >= 0x202a && character <= 0x202e) ||
			     (character >= 0x2066 && character <= 0x2069);
	bool barred_from_xml = character == 0xfffe || character == 0xffff;

	return g_unichar_iscntrl(character) || reorders_text || barred_from_xml;
}

char *printable(const char *text)
{
	g_autofree char *valid = g_utf8_make_valid(text, -1);
	g_autoptr(GString) copy = g_string_sized_new(strlen(valid));

	for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
		gunichar character = g_utf8_get_char(at);

		g_string_append_unichar(copy, is_control(character) ? ' ' : character);
	}
	if (g_str_is_ascii(copy->str) || copy->len > LONGEST_COMPOSED)
		return g_strdup(copy->str);
	return g_utf8_normalize(copy->str, -1, G_NORMALIZE_NFC);
}

void error_set(GError **error, int code, const char *path, unsigned int line, const char *format,
	       ...)
{
	g_autoptr(GString) message = g_string_new(path);
	g_autofree char *safe = NULL;
	va_list arguments;

	if (line)
		g_string_append_printf(message, ":%u", line);
	if (path)
		g_string_append(message, ": ");
	va_start(arguments, format);
	g_string_append_vprintf(message, format, arguments);
	va_end(arguments);
	safe = printable(message->str);
	g_set_error_literal(error, g_quark_from_static_string("mrtplan"), code, safe);
}
