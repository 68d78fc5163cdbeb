// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <poll.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "lib/log.h"
#include "lib/privs.h"

#include "mrtd/clock.h"
#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/rules/guardian.h"
#include "mrtd/dataplane/rules/rule.h"

#define NAME "mrt-guardian"
#define SILENCE_MS 700
/* Only the main thread ends repairs, so it must live too; but it may compute for seconds. */
#define MAIN_SILENCE_MS 30000
#define MAIN_BEAT_MS 1000
#define MAX_TRIES 3

/* In memory that both processes share. */
struct pulse {
	atomic_bool armed;
	_Atomic int64_t switch_beat;
	_Atomic int64_t main_beat;
};

static struct {
	struct pulse *pulse;
	pid_t pid;
	int lifeline; /* a socket pair, whose closing tells each of the other's death */
	struct event *child_watch;
	struct event *beater;
} guardian;

static int milliseconds_left(const struct pulse *pulse)
{
	int64_t deadline = MIN(pulse->switch_beat + SILENCE_MS, pulse->main_beat + MAIN_SILENCE_MS);

	return MAX(deadline - clock_ms(), 0);
}

static void stand_watch(int lifeline, struct mnl_socket *socket)
{
	struct pollfd parent = { .fd = lifeline, .events = POLLIN };
	const struct pulse *pulse = guardian.pulse;

	while (!parent.revents) {
		int patience = pulse->armed ? milliseconds_left(pulse) : SILENCE_MS;

		/* The colour routes of a hung mrtd stand, and may carry other routers' repairs. */
		if (patience == 0)
			rules_delete(socket, REPAIR_RULES);
		poll(&parent, 1, patience ? patience : GUARDIAN_BEAT_MS);
	}
	for (int tries = 0;
	     tries < MAX_TRIES && pulse->armed && rules_delete(socket, ALL_RULES) < 0; tries++)
		poll(NULL, 0, GUARDIAN_BEAT_MS);
}

/* pkill and pidof go by these two names, and must not take the guardian along with mrtd. */
static void take_own_name(void)
{
	prctl(PR_SET_NAME, NAME);
	snprintf(program_invocation_name, strlen(program_invocation_name) + 1, "%-*s",
		 (int)strlen(program_invocation_name), NAME);
}

/* It keeps nothing of mrtd's open, and is deaf to what is sent to mrtd's group or service. */
static _Noreturn void become_guardian(int lifeline)
{
	const struct sched_param realtime = { .sched_priority = 1 };
	struct mnl_socket *socket;
	sigset_t all;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, NULL);
	setsid();
	take_own_name();
	sched_setscheduler(0, SCHED_FIFO, &realtime);
	dup2(lifeline, STDIN_FILENO);
	closefrom(STDIN_FILENO + 1);

	thread_privileges = NULL;
	socket = netlink_open(NETLINK_ROUTE, NULL);
	if (socket)
		stand_watch(STDIN_FILENO, socket);
	_exit(socket ? EXIT_SUCCESS : EXIT_FAILURE);
}

static void dismiss(void)
{
	event_cancel(&guardian.child_watch);
	if (guardian.pid <= 0)
		return;
	close(guardian.lifeline);
	kill(guardian.pid, SIGKILL);
	waitpid(guardian.pid, NULL, 0);
	guardian.pid = 0;
}

static void reap(struct event *event)
{
	zlog_warn("The guardian (process %d) has died", guardian.pid);
	dismiss();
	backend_check_soon();
}

static int spawn(void)
{
	int ends[2], error = 0;

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) < 0)
		return -errno;
	frr_with_privs (thread_privileges) {
		guardian.pid = fork();
		error = errno;
		if (guardian.pid == 0)
			become_guardian(ends[1]);
	}
	close(ends[1]);
	if (guardian.pid < 0) {
		close(ends[0]);
		return -error;
	}
	guardian.lifeline = ends[0];
	event_add_read(backend.loop, reap, NULL, guardian.lifeline, &guardian.child_watch);
	return 0;
}

/* Forking now, while mrtd is small, keeps the guardian small. */
void guardian_init(void)
{
	guardian.pulse = mmap(NULL, sizeof(*guardian.pulse), PROT_READ | PROT_WRITE,
			      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (guardian.pulse == MAP_FAILED)
		memory_oom(sizeof(*guardian.pulse), "the guardian's page");
	spawn();
}

void guardian_finish(void)
{
	dismiss();
	munmap(guardian.pulse, sizeof(*guardian.pulse));
}

static void beat_for_main_thread(struct event *event)
{
	guardian.pulse->main_beat = clock_ms();
	event_add_timer_msec(backend.loop, beat_for_main_thread, NULL, MAIN_BEAT_MS,
			     &guardian.beater);
}

int guardian_arm(void)
{
	beat_for_main_thread(NULL);
	guardian_beat();
	guardian.pulse->armed = true;
	return guardian.pid > 0 ? 0 : spawn();
}

void guardian_disarm(void)
{
	guardian.pulse->armed = false;
	event_cancel(&guardian.beater);
}

void guardian_beat(void)
{
	guardian.pulse->switch_beat = clock_ms();
}
