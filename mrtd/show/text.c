// SPDX-License-Identifier: GPL-2.0-or-later
/* libfrr's tables are of no use here: they split a row at each "|", which a host name may hold. */
#include "mrtd/compat.h"

#include "mrtd/show/text.h"

#define MAX_COLUMNS 12
#define TITLE_WIDTH 21

static void spell_out(const char *code, char text[TEXT_SIZE])
{
	size_t length = 0;

	for (; *code && length < TEXT_SIZE - 2; code++) {
		if (isupper((unsigned char)*code))
			text[length++] = ' ';
		text[length++] = tolower((unsigned char)*code);
	}
	text[length] = '\0';
}

static void format_duration(long long us, char *text, size_t size)
{
	long long seconds = us / 1000000;

	if (us % 1000 && us < 10000)
		snprintf(text, size, "%.2f ms", us / 1e3);
	else if (seconds < 1)
		snprintf(text, size, "%lld ms", us / 1000);
	else if (seconds < 60)
		snprintf(text, size, "%.1f s", us / 1e6);
	else if (seconds < 86400)
		snprintf(text, size, "%02lld:%02lld:%02lld", seconds / 3600, seconds / 60 % 60,
			 seconds % 60);
	else
		snprintf(text, size, "%lldd%02lldh", seconds / 86400, seconds / 3600 % 24);
}

static void format_time(struct json_object *json, const char *key, char text[TEXT_SIZE])
{
	char age_key[IDENTITY_TEXT_SIZE], age[IDENTITY_TEXT_SIZE];

	snprintf(age_key, sizeof(age_key), "%sAgoMs", key);
	format_duration(number_of(json, age_key) * 1000, age, sizeof(age));
	snprintf(text, TEXT_SIZE, "%s ago, at %s", age, text_of(json, key));
}

const char *styled(struct json_object *json, const char *key, enum style style,
		   char text[TEXT_SIZE])
{
	struct json_object *value = member_of(json, key);
	const char *plain = json_object_get_string(value);

	if (!value)
		text[0] = '\0';
	else if (json_object_is_type(value, json_type_boolean))
		strlcpy(text, json_object_get_boolean(value) ? "yes" : "no", TEXT_SIZE);
	else if (style == AS_WORDS)
		spell_out(plain, text);
	else if (style == AS_NODE && label_of(json, key) != plain)
		snprintf(text, TEXT_SIZE, "%s (%s)", plain, label_of(json, key));
	else if (style == AS_NAME)
		strlcpy(text, label_of(json, key), TEXT_SIZE);
	else if (style == AS_MILLISECONDS)
		format_duration(json_object_get_int64(value) * 1000, text, TEXT_SIZE);
	else if (style == AS_MICROSECONDS)
		format_duration(json_object_get_int64(value), text, TEXT_SIZE);
	else if (style == AS_TIME)
		format_time(json, key, text);
	else
		strlcpy(text, plain, TEXT_SIZE);
	return text;
}

static int column_width(struct json_object *rows, const struct field *column)
{
	char text[TEXT_SIZE];
	size_t widest = 0;

	for (size_t i = 0; i < length_of(rows); i++)
		widest = MAX(widest,
			     strlen(styled(item_of(rows, i), column->key, column->style, text)));
	return widest ? MAX(widest, strlen(column->title)) : 0;
}

/* Prints the titles if `row` is NULL. Blanks are owed, so that no line ends in them. */
static void print_row(struct vty *vty, struct json_object *row, const struct field *columns,
		      const int *widths)
{
	char buffer[TEXT_SIZE];
	int owed = 0;

	for (size_t i = 0; columns[i].title; i++) {
		const struct field *column = &columns[i];
		const char *text =
			row ? styled(row, column->key, column->style, buffer) : column->title;
		int before = column->style == AS_NUMBER ? widths[i] - (int)strlen(text) : 0;

		if (!widths[i])
			continue;
		owed += 2;
		if (*text) {
			vty_out(vty, "%*s%s", owed + before, "", text);
			owed = -before - (int)strlen(text);
		}
		owed += widths[i];
	}
	vty_out(vty, "\n");
}

void print_table(struct vty *vty, struct json_object *rows, const struct field *columns,
		 const char *if_empty)
{
	int widths[MAX_COLUMNS] = { 0 };

	if (!length_of(rows)) {
		vty_out(vty, "  %s\n", if_empty);
		return;
	}
	for (size_t i = 0; columns[i].title; i++) {
		assert(i < MAX_COLUMNS);
		widths[i] = column_width(rows, &columns[i]);
	}
	print_row(vty, NULL, columns, widths);
	for (size_t i = 0; i < length_of(rows); i++)
		print_row(vty, item_of(rows, i), columns, widths);
}

void print_title(struct vty *vty, const char *title)
{
	vty_out(vty, "  %-*s ", TITLE_WIDTH, title);
}

void print_form(struct vty *vty, struct json_object *json, const struct field *lines)
{
	char text[TEXT_SIZE];

	for (; lines->title; lines++) {
		if (*styled(json, lines->key, lines->style, text)) {
			print_title(vty, lines->title);
			vty_out(vty, "%s\n", text);
		}
	}
}

const char *area_title(struct json_object *json, char text[TEXT_SIZE])
{
	const char *igp = text_of(json, "igp");
	const char *kind = "OSPF area";

	if (strcmp(igp, igp_name(IGP_ISIS)) == 0)
		kind = "IS-IS";
	else if (strcmp(igp, igp_name(IGP_OSPF6)) == 0)
		kind = "OSPFv3 area";
	snprintf(text, TEXT_SIZE, "%s %s", kind, text_of(json, "area"));
	return text;
}
