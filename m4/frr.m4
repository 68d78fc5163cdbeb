# SPDX-License-Identifier: GPL-2.0-or-later
# Finds the FRR that mrtd is built for: headers in its source tree, the library as installed.

# MRTD_FRR_SUBSTITUTE: a filter that replaces @NAME@ as FRR's configure did.
AC_DEFUN([MRTD_FRR_SUBSTITUTE],
  [(cd "$FRR_SOURCE" && ./config.status --quiet --file=- 2>/dev/null)])

# MRTD_FRR_VARIABLE(NAME): the value of one of FRR's configure variables, fully expanded.
AC_DEFUN([MRTD_FRR_VARIABLE], [$(
  eval "$(for name in prefix exec_prefix datarootdir datadir libdir $1; do
            echo "$name=\"@$name@\""
          done | MRTD_FRR_SUBSTITUTE)"
  echo "$$1")])

# MRTD_FRR_CHECK_VERSION: mrtd's modules read the IGPs' private structures, so it accepts only
# the release series that it is tested with.
AC_DEFUN([MRTD_FRR_CHECK_VERSION], [
  AC_MSG_CHECKING([the version of FRR])
  FRR_VERSION=$(sed -n 's/^@%:@define PACKAGE_VERSION "\(.*\)"/\1/p' "$FRR_SOURCE/config.h")
  AC_MSG_RESULT([$FRR_VERSION])
  AS_CASE([$FRR_VERSION], [8.4 | 8.4[[.-]]* | 10.3 | 10.3[[.-]]*], [],
    [AC_MSG_ERROR([FRR $FRR_VERSION is not supported: mrtd builds for FRR 8.4 and 10.3.
--without-frr builds the library and the offline tools alone.])])
  FRR_VERSION_NUMBER=$(echo "${FRR_VERSION%%-*}" |
    awk -F. '{ print $[]1 * 10000 + $[]2 * 100 + $[]3 }')
  AC_SUBST([FRR_VERSION])
])

# MRTD_FRR_FIND_SOURCE: sets FRR_SOURCE from --with-frr, or to the tree that ./run prepared.
AC_DEFUN([MRTD_FRR_FIND_SOURCE], [
  AS_IF([test "$with_frr" = yes], [
    frr_package=$(dpkg-query --show --showformat='${Version}' frr 2>/dev/null)
    with_frr=$srcdir/build/frr/${frr_package@%:@*:}
  ])
  AS_IF([test ! -f "$with_frr/config.h" || test ! -f "$with_frr/lib/route_types.h"],
    [AC_MSG_ERROR([$with_frr is not a configured FRR source tree.
On Debian, "tools/frr/prepare build/frr" makes one. Otherwise name the tree that your FRR was
built in with --with-frr=DIR, or build the library and offline tools alone with --without-frr.])])
  AC_SUBST([FRR_SOURCE], [$(cd "$with_frr" && pwd -P)])
])

AC_DEFUN([MRTD_FRR], [
  AC_ARG_WITH([frr],
    [AS_HELP_STRING([--with-frr=DIR], [configured source tree of the installed FRR])
AS_HELP_STRING([--without-frr], [build only the library and the offline tools])],
    [], [with_frr=yes])
  AC_ARG_VAR([frrdaemondir], [where to install mrtd (default: beside FRR's daemons)])
  AC_ARG_VAR([frrmoduledir], [where to install the IGP modules (default: beside FRR's)])
  AC_ARG_VAR([frryangdir], [where to install the YANG model (default: beside FRR's)])
  AM_CONDITIONAL([WITH_FRR], [test "$with_frr" != no])

  AS_IF([test "$with_frr" != no], [
    MRTD_FRR_FIND_SOURCE
    MRTD_FRR_CHECK_VERSION
    MRTD_LIBRARY([LIBYANG], [libyang])
    MRTD_LIBRARY([MNL], [libmnl])
    MRTD_LIBRARY([NFTABLES], [libnftables])

    frr_libdir=MRTD_FRR_VARIABLE([libdir])
    AS_IF([test ! -f "$frr_libdir/libfrr.so.0"],
      [AC_MSG_ERROR([FRR $FRR_VERSION is not installed: $frr_libdir/libfrr.so.0 is missing])])
    test -n "$frrdaemondir" || frrdaemondir=MRTD_FRR_VARIABLE([sbindir])
    test -n "$frrmoduledir" || frrmoduledir=MRTD_FRR_VARIABLE([moduledir])
    test -n "$frryangdir" || frryangdir=MRTD_FRR_VARIABLE([yangmodelsdir])

    FRR_CPPFLAGS="-DHAVE_CONFIG_H -DMRTD_FRR_VERSION=$FRR_VERSION_NUMBER"
    FRR_CPPFLAGS="$FRR_CPPFLAGS -DMRTD_FRR_VERSION_STRING=\\\"$FRR_VERSION\\\""
    for directory in lib/assert . include lib; do
      FRR_CPPFLAGS="$FRR_CPPFLAGS -isystem \$(FRR_SOURCE)/$directory"
    done
    frr_lua=$(echo "@LUA_INCLUDE@" | MRTD_FRR_SUBSTITUTE | sed 's/^-I/-isystem /')
    AC_SUBST([FRR_CPPFLAGS], ["$FRR_CPPFLAGS $frr_lua $LIBYANG_CFLAGS $JSON_C_CFLAGS"])
    dnl FRR's callbacks have fixed signatures, and its macros initialise structures in part.
    AC_SUBST([FRR_CFLAGS], ["-pthread -fms-extensions -fno-strict-aliasing \
-Wno-unused-parameter -Wno-missing-field-initializers"])
    AC_SUBST([FRR_LIBS], ["-L$frr_libdir -Wl,-rpath,$frr_libdir -l:libfrr.so.0 \
$LIBYANG_LIBS $JSON_C_LIBS -pthread"])

    frr_sysconfdir=MRTD_FRR_VARIABLE([sysconfdir])
    AS_IF([test "$FRR_VERSION_NUMBER" -lt 100000],
      [FRR_VTYSH_CPPFLAGS="-DSYSCONFDIR=\\\"$frr_sysconfdir/\\\""])
    AC_SUBST([FRR_VTYSH_CPPFLAGS])
    for name in LIBCAP LIBPAM LIBREADLINE; do
      FRR_VTYSH_LIBS="$FRR_VTYSH_LIBS $(echo "@$name@" | MRTD_FRR_SUBSTITUTE)"
    done
    AC_SUBST([FRR_VTYSH_LIBS])

    dnl distcheck installs under a prefix of its own, so FRR's folders must follow that.
    FRR_DISTCHECK_FLAGS="--with-frr=$FRR_SOURCE"
    for name in frrdaemondir frrmoduledir frryangdir; do
      FRR_DISTCHECK_FLAGS="$FRR_DISTCHECK_FLAGS $name='\$\${prefix}/$name'"
    done
  ], [FRR_DISTCHECK_FLAGS=--without-frr])
  AC_SUBST([FRR_DISTCHECK_FLAGS])
])
