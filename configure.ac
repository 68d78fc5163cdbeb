# SPDX-License-Identifier: GPL-2.0-or-later
AC_PREREQ([2.69])
AC_INIT([mrtd], [0.1.0])
AC_CONFIG_SRCDIR([lib/subdir.am])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
LT_INIT([disable-static])

MRTD_LIBRARY([CHECK], [check])
MRTD_LIBRARY([JSON_C], [json-c])
MRTD_LIBRARY([GLIB], [glib-2.0])
MRTD_LIBRARY([IGRAPH], [igraph])
MRTD_LIBRARY([GRAPHVIZ], [libgvc])
AC_CHECK_HEADER([uthash.h], [], [AC_MSG_ERROR([uthash.h is missing; install uthash-dev])])
MRTD_LIBRARY([YAML], [yaml-0.1])
MRTD_LIBRARY([ZLIB], [zlib])

AC_ARG_VAR([D3], [d3.min.js of d3 version 5, which mrtplan's page includes])
: "${D3:=/usr/share/nodejs/d3/dist/d3.min.js}"
AS_IF([grep -q 'd3js.org v5\.' "$D3"], [], [AC_MSG_ERROR([$D3 is not d3 version 5: set D3])])

MRTD_FRR

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WERROR_CFLAGS=-Werror])
AC_SUBST([WERROR_CFLAGS])

dnl These go into CFLAGS, so that they reach every compile and link whatever a target sets.
AC_ARG_ENABLE([sanitizers],
  [AS_HELP_STRING([--enable-sanitizers], [build with AddressSanitizer and UBSan])])
AS_IF([test "$enable_sanitizers" = yes],
  [CFLAGS="$CFLAGS -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer"])

AC_CONFIG_FILES([Makefile lib/libmrt.pc])
AC_OUTPUT
