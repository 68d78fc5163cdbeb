// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/log.h"

#include "mrtd/dataplane/common/warn.h"

#define MAX_WARNINGS 32 /* more than there are codes */

struct warnings {
	size_t count;
	struct entry {
		const char *code;
		const char *cure;
		char message[256];
	} list[MAX_WARNINGS];
};

static struct warnings found, published;

void warn_begin(void)
{
	memset(&found, 0, sizeof(found));
}

void warn_add(const char *code, const char *cure, const char *format, ...)
{
	struct entry *warning;
	va_list arguments;

	for (size_t i = 0; i < found.count; i++)
		if (strcmp(found.list[i].code, code) == 0)
			return;
	assert(found.count < MAX_WARNINGS);
	warning = &found.list[found.count++];
	warning->code = code;
	warning->cure = cure;
	va_start(arguments, format);
	vsnprintf(warning->message, sizeof(warning->message), format, arguments);
	va_end(arguments);
}

bool warn_unless_done(int result, const char *task)
{
	if (result == -EPERM)
		warn_add("noPrivileges", "Start mrtd as root, with CAP_NET_ADMIN.",
			 "mrtd is not permitted to %s.", task);
	else if (result < 0)
		warn_add("kernelRefused", "Remove that cause; mrtd tries again by itself.",
			 "mrtd cannot %s: %s.", task, safe_strerror(-result));
	return result >= 0;
}

bool warn_any(void)
{
	return found.count > 0;
}

bool warn_publish(void)
{
	bool changed = memcmp(&found, &published, sizeof(found)) != 0;

	published = found;
	return changed;
}

void warn_withdraw(void)
{
	published.count = 0;
}

void warn_report(warning_fn *report, void *context)
{
	for (size_t i = 0; i < published.count; i++) {
		const struct entry *warning = &published.list[i];

		report(context,
		       &(struct warning){ warning->code, warning->message, warning->cure });
	}
}
