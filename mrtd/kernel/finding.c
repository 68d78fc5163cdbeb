// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/log.h"

#include "mrtd/kernel/finding.h"
#include "mrtd/kernel/kernel.h"

#define MAX_FINDINGS 32 /* more than there are codes */

struct findings {
	size_t count;
	struct finding {
		const char *code;
		const char *cure;
		char message[256];
	} list[MAX_FINDINGS];
};

static struct findings found, published;

void findings_begin(void)
{
	memset(&found, 0, sizeof(found));
}

void finding_add(const char *code, const char *cure, const char *format, ...)
{
	struct finding *finding;
	va_list arguments;

	for (size_t i = 0; i < found.count; i++)
		if (strcmp(found.list[i].code, code) == 0)
			return;
	assert(found.count < MAX_FINDINGS);
	finding = &found.list[found.count++];
	finding->code = code;
	finding->cure = cure;
	va_start(arguments, format);
	vsnprintf(finding->message, sizeof(finding->message), format, arguments);
	va_end(arguments);
}

bool finding_unless_done(int result, const char *task)
{
	if (result == -EPERM)
		finding_add("noPrivileges", "Start mrtd as root, with CAP_NET_ADMIN.",
			    "mrtd is not permitted to %s.", task);
	else if (result < 0)
		finding_add("kernelRefused", "Remove that cause; mrtd tries again by itself.",
			    "mrtd cannot %s: %s.", task, safe_strerror(-result));
	return result >= 0;
}

bool findings_exist(void)
{
	return found.count > 0;
}

bool findings_publish(void)
{
	bool changed = memcmp(&found, &published, sizeof(found)) != 0;

	published = found;
	return changed;
}

void kernel_report_warnings(warning_fn *report, void *context)
{
	for (size_t i = 0; i < published.count; i++) {
		const struct finding *finding = &published.list[i];

		report(context,
		       &(struct warning){ finding->code, finding->message, finding->cure });
	}
}
