// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What `-M mrt` loads. FRR exits when a module names a symbol that it lacks, and its structures
 * change between releases. So this file links to libc alone, knows only the module interface, and
 * loads the rest (DAEMON_mrt_core.so, beside it) if the daemon is the one that it was built for.
 */
#include "mrtd/compat.h"

#include <dlfcn.h>
#include <sys/un.h>

#include "lib/module.h"

#include "mrtd/feed/wire.h"

/* libfrr's macros for this would call into libfrr. */
static int load(void);
static const struct frrmod_info info = {
	.name = "mrt",
	.version = MRTD_VERSION,
	.description = "Link-state feed for mrtd",
	.init = load,
};
static union _frrmod_runtime_u runtime = { .r.info = &info };
struct frrmod_runtime *frr_module = &runtime.r;

static void (*frr_log)(const void *reference, int priority, const char *format, va_list arguments);

static void __attribute__((format(printf, 1, 2))) complain(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	if (frr_log)
		frr_log(NULL, LOG_ERR, format, arguments);
	else
		vsyslog(LOG_ERR, format, arguments);
	va_end(arguments);
}

/* A bound socket tells mrtd, for as long as the daemon lives and with no code to run in it. */
static void show_misfit(const char *daemon)
{
	const char *folder = dlsym(RTLD_DEFAULT, "frr_vtydir");
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	struct stat owner;
	int fd;

	/* FRR 10 renamed it. */
	if (!folder)
		folder = dlsym(RTLD_DEFAULT, "frr_runstatedir");
	if (!folder || stat(folder, &owner) != 0 ||
	    snprintf(address.sun_path, sizeof(address.sun_path), "%s/%s" WIRE_MISFIT_SUFFIX, folder,
		     daemon) >= (int)sizeof(address.sun_path))
		return;
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return;
	unlink(address.sun_path);
	if (bind(fd, (struct sockaddr *)&address, sizeof(address)) != 0 ||
	    lchown(address.sun_path, owner.st_uid, owner.st_gid) != 0)
		close(fd);
}

/* Returns NULL, or why the core cannot be used. */
static const char *attach_core(const char *daemon)
{
	char path[PATH_MAX];
	const char *slash;
	void (*attach)(void);
	void *core;
	Dl_info self;

	if (!dladdr(&info, &self) || !(slash = strrchr(self.dli_fname, '/')))
		return "its folder is unknown";
	snprintf(path, sizeof(path), "%.*s/%s_mrt_core.so", (int)(slash - self.dli_fname),
		 self.dli_fname, daemon);
	core = dlopen(path, RTLD_NOW);
	attach = core ? dlsym(core, "mrt_module_attach") : NULL;
	if (!attach)
		return dlerror();
	attach();
	return NULL;
}

/* Never fails, since that would end the daemon. */
static int load(void)
{
	struct frrmod_runtime *const *libfrr = dlsym(RTLD_DEFAULT, "frrmod_list");
	const struct frrmod_info *daemon;
	const char *obstacle;

	/* Now, since a later look-up would free the text of dlerror(). */
	frr_log = dlsym(RTLD_DEFAULT, "vzlogx");
	if (!libfrr || !(*libfrr)->next) {
		complain("MRT is off: this is not a daemon of FRR %s", MRTD_FRR_VERSION_STRING);
		return 0;
	}
	daemon = (*libfrr)->next->info;
	if (strcmp(daemon->version, MRTD_FRR_VERSION_STRING) != 0)
		obstacle = "the versions differ";
	else
		obstacle = attach_core(daemon->name);
	if (obstacle) {
		complain(
			"MRT is off: its module, built for FRR %s, does not fit %s %s (%s). Install mrtd built for this FRR.",
			MRTD_FRR_VERSION_STRING, daemon->name, daemon->version, obstacle);
		show_misfit(daemon->name);
	}
	return 0;
}
