// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads numbers and their units. */
#include "tools/mrtplan/read/number.h"

#include <math.h>
#include <string.h>

#include "tools/mrtplan/read/text.h"

#define DIGITS "0123456789"
#define PLAIN "^([-+]?(?:\\d+([.,])?\\d*|([.,])\\d+)(?:e[-+]?\\d+)?)(?![\\d.,])\\s*(.*)$"
#define GROUPED                                                              \
	"^([-+]?[1-9]\\d{0,2}([.,'\\x{2019}\\p{Zs}])\\d{3}((?:\\2\\d{3})*))" \
	"((?!\\2)[.,]\\d+)?(?![\\d.,e])\\s*(.*)$"

bool number_parse(const char *text, double *value)
{
	char plain[64], *end;

	if (!*text || text[strspn(text, DIGITS "+-.,eE")] ||
	    g_strlcpy(plain, text, sizeof(plain)) >= sizeof(plain))
		return false;
	*value = g_ascii_strtod(g_strdelimit(plain, ",", '.'), &end);
	return !*end && isfinite(*value);
}

/* 1,500 and 1.500 are each 1500 in some countries and 1.5 in others. */
static bool is_ambiguous(char **grouped)
{
	return strchr(".,", *grouped[2]) && !*grouped[3] && !*grouped[4];
}

char number_decimal_mark(const char *text)
{
	g_auto(GStrv) grouped = NULL;
	g_auto(GStrv) plain = NULL;

	if (!strpbrk(text, ".,"))
		return 0;
	grouped = text_capture(text, GROUPED);
	if (grouped && is_ambiguous(grouped))
		return 0;
	if (grouped && *grouped[4])
		return *grouped[4];
	if (grouped)
		return *grouped[2] == '.' ? ',' : '.';
	plain = text_capture(text, PLAIN);
	if (!plain)
		return 0;
	return *plain[*plain[2] ? 2 : 3];
}

static char *ungroup(char **grouped)
{
	g_autoptr(GString) digits = g_string_new(grouped[1]);

	g_string_replace(digits, grouped[2], "", 0);
	return g_strconcat(digits->str, grouped[4], NULL);
}

static const char *parse_any(const char *text, char decimal_mark, struct quantity *quantity)
{
	g_auto(GStrv) grouped = text_capture(text, GROUPED);
	g_auto(GStrv) plain = text_capture(text, PLAIN);
	bool has_groups = grouped && !(is_ambiguous(grouped) && *grouped[2] == decimal_mark);
	g_autofree char *digits = NULL;

	if (grouped && is_ambiguous(grouped) && !decimal_mark)
		return "is ambiguous: its separator may mark thousands or decimals; write the number without one";
	if (has_groups || plain)
		digits = has_groups ? ungroup(grouped) : g_strdup(plain[1]);
	if (!digits || !number_parse(digits, &quantity->value))
		return "is not a plain number";
	quantity->unit = text + strlen(text) - strlen(has_groups ? grouped[5] : plain[4]);
	return quantity->value < 0 ? "is negative" : NULL;
}

const char *quantity_parse(const char *text, char decimal_mark, struct quantity *quantity)
{
	const char *end = text + strspn(text, DIGITS);

	/* Nearly all are as plain as this, and a matrix may hold millions. */
	if (*end == '.' && decimal_mark == '.')
		end += 1 + strspn(end + 1, DIGITS);
	if (*end || !g_ascii_isdigit(*text))
		return parse_any(text, decimal_mark, quantity);
	*quantity = (struct quantity){ g_ascii_strtod(text, NULL), end };
	return isfinite(quantity->value) ? NULL : "is not a plain number";
}

bool rate_counts_bytes(const char *text)
{
	return strstr(text, "B/s") && text_matches(text, "b/s(ec(ond)?)?\\b");
}

const struct rate_unit *rate_unit_find(const char *text)
{
	static const struct rate_unit units[] = {
		{ "bit/s", 1 },	   { "kbit/s", 1e3 },  { "Mbit/s", 1e6 },
		{ "Gbit/s", 1e9 }, { "Tbit/s", 1e12 }, { "kB/s", 8e3 },
		{ "MB/s", 8e6 },   { "GB/s", 8e9 },    { "TB/s", 8e12 },
	};
	g_autofree char *key = text_key(text);

	if (!text_matches(key, "^(" RATE_UNITS "|g(ig|b)?e|gig)$"))
		return NULL;
	for (size_t at = 0; at < G_N_ELEMENTS(units); at++)
		if (g_ascii_tolower(*units[at].name) == *key &&
		    rate_counts_bytes(units[at].name) == rate_counts_bytes(text))
			return &units[at];
	return NULL;
}

double time_unit_find(const char *text)
{
	if (!text_matches(text, "^(" TIME_UNITS ")$"))
		return 0;
	if (text_matches(text, "^s"))
		return 1e3;
	return text_matches(text, "^m(s|illi)") ? 1 : 1e-3;
}
