// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/log.h"

static struct log_ref references[] = {
	{
		.code = EC_MRT_OUT_OF_MEMORY,
		.title = "MRT ran out of memory",
		.description =
			"An area's topology or trees could not be computed. The area is not protected until they can be; the IGP's own routes are not affected.",
		.suggestion = "Free some memory. mrtd tries again at the next change.",
	},
	{
		.code = EC_MRT_WARNING,
		.title = "Something stands in the way of MRT protection",
		.description =
			"A prerequisite is missing, or part of the network cannot be protected.",
		.suggestion = "\"show mrt\" lists each warning that still holds, with its cure.",
	},
	{
		.code = EC_MRT_ROUTE_REFUSED,
		.title = "zebra could not install an MRT route",
		.description =
			"zebra or the kernel refused a Red or Blue route, usually because its interface had just gone down.",
		.suggestion =
			"mrtd sends it again. If the message repeats, look for the cause in zebra's log.",
	},
	{
		.code = EC_MRT_KERNEL_DRIFT,
		.title = "MRT routes in the kernel differed from the plan",
		.description =
			"Routes in mrtd's tables were missing, extra or changed. An interface going down has this effect, as does another program writing there.",
		.suggestion =
			"mrtd has corrected them. If another program uses these tables, give mrtd other table numbers.",
	},
	{ .code = END_FERR },
};

void log_references_init(void)
{
	log_ref_add(references);
}
