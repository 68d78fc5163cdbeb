// SPDX-License-Identifier: GPL-2.0-or-later
/* Error messages for the user. Each function sets *error and returns false. */
#ifndef MRTPLAN_ERROR_H
#define MRTPLAN_ERROR_H

#include <glib.h>
#include <stdbool.h>

/* An error's code is the exit status that it causes. */
enum {
	EXIT_BAD_INPUT = 1,
	EXIT_BAD_USAGE = 2
};

void error_set(GError **error, int code, const char *path, unsigned int line, const char *format,
	       ...) G_GNUC_PRINTF(5, 6);

static inline bool failed(void)
{
	return false;
}

/* Macros, so that the compiler and the analyser see that the result is false. */
#define fail(error, ...) (error_set(error, EXIT_BAD_INPUT, NULL, 0, __VA_ARGS__), failed())
#define fail_usage(error, ...) (error_set(error, EXIT_BAD_USAGE, NULL, 0, __VA_ARGS__), failed())
/* "PATH:LINE: message", or "PATH: message" for line 0. */
#define fail_at(error, path, line, ...) \
	(error_set(error, EXIT_BAD_INPUT, path, line, __VA_ARGS__), failed())

/* A copy of untrusted text that is safe on a terminal: composed UTF-8, no control characters. */
char *printable(const char *text);

#endif
