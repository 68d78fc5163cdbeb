# SPDX-License-Identifier: GPL-2.0-or-later
# MRTD_LIBRARY(PREFIX, MODULE): like PKG_CHECK_MODULES, but marks the library's headers as system
# headers, so that our warnings and lint do not apply to them.
AC_DEFUN([MRTD_LIBRARY], [
  PKG_CHECK_MODULES([$1], [$2])
  $1_CFLAGS=$(echo " $$1_CFLAGS" | sed 's/ -I/ -isystem /g')
])
