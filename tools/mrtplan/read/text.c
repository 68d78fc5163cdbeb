// SPDX-License-Identifier: GPL-2.0-or-later
/* The one place that reads bytes, and so the one that knows encodings and line ends. */
#include "tools/mrtplan/read/text.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "tools/mrtplan/error.h"

#define LARGEST_FILE ((size_t)LARGEST_FILE_MIB << 20)
/* With the blanks that wipe it out. Cisco's, Juniper's, MikroTik's and more(1)'s. */
#define PAGER_MARK                                                                              \
	" ?(<?-{2,4} ?\\(?more( \\d+%)?\\)? ?-{2,4}>?(\\(\\d+%\\))?|-- \\[Q quit[^]\\n]*\\]) ?" \
	"((\\x08|\\^H)+ *(\\x08|\\^H)*)?"
#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define NO_BREAK_SPACE "\xc2\xa0"
#define DOS_END_OF_FILE '\x1a'

struct signature {
	const char *bytes;
	size_t size;
	const char *meaning;
};

static const struct signature byte_order_marks[] = {
	{ "\xff\xfe\0\0", 4, "UTF-32LE" }, { "\0\0\xfe\xff", 4, "UTF-32BE" },
	{ "\xff\xfe", 2, "UTF-16LE" },	   { "\xfe\xff", 2, "UTF-16BE" },
	{ BYTE_ORDER_MARK, 3, "UTF-8" },   { NULL, 0, NULL },
};

static const struct signature containers[] = {
	{ "PK\3\4", 4, "a workbook or zip archive; save the sheet as CSV" },
	{ "\xd0\xcf\x11\xe0", 4, "an Excel workbook; save the sheet as CSV" },
	{ "\x1f\x8b", 2, "compressed with gzip; unpack it first" },
	{ "\xfd\x37zXZ", 5, "compressed with xz; unpack it first" },
	{ NULL, 0, NULL },
};

static const char *match_signature(const struct signature *table, const char *bytes, size_t size)
{
	for (; table->bytes; table++)
		if (size >= table->size && !memcmp(bytes, table->bytes, table->size))
			return table->meaning;
	return NULL;
}

/* The encoding that the bytes themselves show, or NULL. */
static const char *evident_encoding(const char *bytes, size_t size)
{
	const char *marked = match_signature(byte_order_marks, bytes, size);

	if (marked || size < 4)
		return marked;
	if (bytes[0] && !bytes[1] && !bytes[3])
		return "UTF-16LE";
	if (!bytes[0] && bytes[1] && !bytes[2])
		return "UTF-16BE";
	return NULL;
}

static char *declared_xml_encoding(const char *bytes, size_t size)
{
	g_autofree char *start = g_strndup(bytes, MIN(size, 200));
	const char *name = start ? strstr(start, "encoding=") : NULL;

	if (!name || !g_str_has_prefix(start, "<?xml"))
		return NULL;
	name += strlen("encoding=");
	name += strspn(name, "\"'");
	/* A declaration that can be read as ASCII is not in UTF-16, whatever it says. */
	if (!g_ascii_strncasecmp(name, "utf", 3))
		return NULL;
	return g_strndup(name, strcspn(name, "\"'"));
}

unsigned int text_line_of(const char *content, const char *position)
{
	unsigned int line = 1;

	for (; content < position; content++)
		line += *content == '\n';
	return line;
}

/* The length of a terminal's control sequence, or of a Markdown fence, that starts here; or 0. */
static size_t decoration_length(const char *at, bool starts_line)
{
	size_t length;

	if (starts_line && !strncmp(at, "```", 3))
		return strcspn(at, "\r\n");
	if (at[0] != '\x1b' || at[1] != '[')
		return 0;
	length = 2 + strspn(at + 2, "0123456789;?");
	return at[length] && strchr("mKDChl", at[length]) ? length + 1 : 0;
}

static char *without_pager_marks(const char *content)
{
	g_autoptr(GRegex) mark = g_regex_new(PAGER_MARK, G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
	char *rest = g_regex_replace_literal(mark, content, -1, 0, "", 0, NULL);

	return rest ? rest : g_strdup(content);
}

/* Byte-order marks go wherever they are: files get joined with cat. */
static void normalise(char *content)
{
	char *to = content;

	for (const char *from = content; *from; from++) {
		size_t decoration = decoration_length(from, to == content || to[-1] == '\n');

		if (decoration) {
			from += decoration - 1;
		} else if (*from == BYTE_ORDER_MARK[0] && !strncmp(from, BYTE_ORDER_MARK, 3)) {
			from += 2;
		} else if (*from == '\r') {
			/* Python's csv module on Windows ends a row with \r\r\n. */
			if (from[1] != '\n' && (from[1] != '\r' || from[2] != '\n'))
				*to++ = '\n';
		} else if (*from != DOS_END_OF_FILE) {
			*to++ = *from;
		}
	}
	*to = '\0';
}

bool text_decode(struct text *text, const char *path, const char *bytes, size_t size,
		 const char *encoding, GError **error)
{
	const char *container = match_signature(containers, bytes, size);
	const char *evident = evident_encoding(bytes, size);
	g_autofree char *declared = declared_xml_encoding(bytes, size);
	g_autofree char *content = NULL;
	g_autoptr(GError) cause = NULL;
	gsize taken = 0, length = 0;
	const char *invalid;

	*text = (struct text){ .path = path };
	if (container)
		return fail_at(error, path, 0, "this file is %s", container);
	if (evident || !encoding)
		encoding = evident ? evident : declared;
	if (!encoding && !g_utf8_validate_len(bytes, size, &invalid)) {
		text->guessed_line = text_line_of(bytes, invalid);
		encoding = "WINDOWS-1252";
	}
	if (!encoding)
		encoding = "UTF-8";

	content = g_convert(bytes, (gssize)size, "UTF-8", encoding, &taken, &length, &cause);
	if (g_error_matches(cause, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION))
		return fail_at(error, path, 0, "unknown encoding \"%.40s\"", encoding);
	if (!content || taken != size)
		return fail_at(error, path, text_line_of(bytes, bytes + taken),
			       "this is not %s text; name the encoding with --encoding",
			       text->guessed_line ? "UTF-8 or Windows-1252" : encoding);
	if (!g_utf8_validate_len(content, length, &invalid))
		return fail_at(error, path, text_line_of(content, invalid),
			       "this is binary data, not text");
	normalise(content);
	text->content = without_pager_marks(content);
	return true;
}

static bool read_bytes(FILE *file, const char *path, GString *bytes, GError **error)
{
	struct stat status;
	char block[BUFSIZ];
	bool too_large = !fstat(fileno(file), &status) && (size_t)status.st_size > LARGEST_FILE;

	while (!too_large && !feof(file) && !ferror(file)) {
		g_string_append_len(bytes, block, (gssize)fread(block, 1, sizeof(block), file));
		too_large = bytes->len > LARGEST_FILE;
	}
	if (too_large)
		return fail_at(error, path, 0, "larger than the limit of %d MiB", LARGEST_FILE_MIB);
	if (ferror(file))
		return fail_at(error, path, 0, "%s", g_strerror(errno));
	return true;
}

bool text_load(struct text *text, const char *path, const char *encoding, GError **error)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	g_autoptr(GString) bytes = NULL;
	bool complete;

	if (!file)
		return fail_at(error, path, 0, "%s", g_strerror(errno));
	bytes = g_string_new(NULL);
	complete = read_bytes(file, path, bytes, error);
	if (file != stdin)
		(void)fclose(file);
	return complete && text_decode(text, path, bytes->str, bytes->len, encoding, error);
}

char *text_with_plain_spaces(const char *content)
{
	char *copy = g_strdup(content), *to = strstr(copy, NO_BREAK_SPACE);

	if (!to)
		return copy;
	for (const char *from = to; *from; from++) {
		bool is_space = !strncmp(from, NO_BREAK_SPACE, 2);

		*to++ = is_space ? ' ' : *from;
		from += is_space;
	}
	*to = '\0';
	return copy;
}

static bool is_blank(const char *character)
{
	const gunichar zero_width_space = 0x200b;
	gunichar code;

	if (g_ascii_isgraph(*character))
		return false;
	code = g_utf8_get_char(character);
	return g_unichar_isspace(code) || code == zero_width_space;
}

char *text_trim(char *text)
{
	char *end;

	while (is_blank(text))
		text = g_utf8_next_char(text);
	end = text + strlen(text);
	while (end > text && is_blank(g_utf8_prev_char(end)))
		end = g_utf8_prev_char(end);
	*end = '\0';
	return text;
}

char *lines_next(struct lines *lines)
{
	while (lines->rest) {
		char *line = text_trim(strsep(&lines->rest, "\n"));

		lines->number++;
		if (*line)
			return line;
	}
	return NULL;
}

unsigned int text_words(char *line, char **words, unsigned int limit)
{
	unsigned int count = 0;
	bool in_word = false;

	for (char *at = line, *next; *at; at = next) {
		next = g_utf8_next_char(at);
		if (is_blank(at)) {
			*at = '\0';
			in_word = false;
		} else if (!in_word) {
			in_word = true;
			if (count < limit)
				words[count] = at;
			count++;
		}
	}
	return count;
}
