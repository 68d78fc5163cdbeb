// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/show/history.h"
#include "mrtd/show/job.h"
#include "mrtd/show/show.h"
#include "mrtd/show/warnings.h"

void show_init(void)
{
	summary_commands_init();
	route_commands_init();
	repair_commands_init();
	island_commands_init();
	path_commands_init();
	history_commands_init();
	counter_commands_init();
	ping_commands_init();
	warning_log_init();
}

void show_finish(void)
{
	jobs_cancel();
	history_clear();
	warning_log_finish();
}
