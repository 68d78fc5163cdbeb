# SPDX-License-Identifier: GPL-2.0-or-later
ACLOCAL_AMFLAGS = -I m4

# Autoconf's own list would redefine PACKAGE_NAME and others from FRR's config.h.
DEFS = -DMRTD_VERSION=\"$(PACKAGE_VERSION)\"
AM_CPPFLAGS = -D_GNU_SOURCE -I$(top_srcdir)/lib -I$(top_srcdir)
AM_CFLAGS = -std=gnu11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	$(WERROR_CFLAGS)

bin_PROGRAMS =
check_PROGRAMS =
noinst_PROGRAMS =
EXTRA_PROGRAMS =
check_LTLIBRARIES =
lib_LTLIBRARIES =
noinst_LTLIBRARIES =
frrdaemon_PROGRAMS =
frrmodule_LTLIBRARIES =
dist_frryang_DATA =
include_HEADERS =
noinst_HEADERS =
dist_man_MANS =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST =
TESTS =
FUZZ_TARGETS =

include lib/subdir.am
include mrtd/topology/subdir.am
include mrtd/plan/subdir.am
include mrtd/core/subdir.am
include tools/mrtplan/subdir.am
include tools/mrtplan/export/subdir.am
include tools/mrtplan/advice/subdir.am
include tools/mrtplan/map/subdir.am
include tools/mrtlab/subdir.am
include tools/bench/compute-src/subdir.am
include tests/core/subdir.am
include tests/fuzz/subdir.am
include tests/lib/subdir.am
include tests/mrtplan/subdir.am
include tests/sim/subdir.am
include tests/topology/subdir.am

if WITH_FRR
include mrtd/subdir.am
include mrtd/dataplane/subdir.am
include mrtd/feed/subdir.am
include mrtd/modules/subdir.am
include mrtd/northbound/subdir.am
include mrtd/start/subdir.am
include mrtd/vtysh/subdir.am
include tests/kernel/subdir.am
include tests/feed/subdir.am
include tests/plan/subdir.am
include tools/bench/scale_igp/subdir.am
include yang/subdir.am
endif

# The daemon installs no header, and the compiler finds what depends on each.
EXTRA_DIST += $(srcdir)/mrtd/*.h $(srcdir)/mrtd/*/*.h $(srcdir)/mrtd/*/*/*.h
EXTRA_DIST += .ci/run .clang-format .clang-tidy .gitignore CONTRIBUTING.md debian doc run \
	setup.cfg tests/dist tests/setup tools/dev tools/frr

# A release holds all that git does, test data included, and nothing that Python left behind.
dist-hook:
	if test -e $(srcdir)/.git; then \
		git -C $(srcdir) ls-files -z | tar -c -C $(srcdir) --null -T - | tar -x -C $(distdir); \
	fi
	find $(distdir) -name __pycache__ -prune -exec rm -r {} +

AM_DISTCHECK_CONFIGURE_FLAGS = $(FRR_DISTCHECK_FLAGS)

# For the lint, which learns each file's flags from a dry run.
.PHONY: built-sources compiled
built-sources: $(BUILT_SOURCES)
compiled: all-am $(check_PROGRAMS) $(check_LTLIBRARIES) $(EXTRA_PROGRAMS)
