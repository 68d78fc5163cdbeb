// SPDX-License-Identifier: GPL-2.0-or-later
/* How each stage tells the operator what stands in the way of protection. */
#ifndef MRTD_WARNING_H
#define MRTD_WARNING_H

struct warning {
	const char *code; /* stable, in camelCase, for scripts */
	const char *message;
	const char *cure;
};

/* The strings last only for the call. */
typedef void warning_fn(void *context, const struct warning *warning);

#endif
