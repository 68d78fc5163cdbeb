// SPDX-License-Identifier: GPL-2.0-or-later
/* Read before a file of commands, so that the preprocessor expands only the strings in them. */
#include <zebra.h>

#include "lib/command.h"

#undef ALIAS
#undef ALIAS_HIDDEN
#undef ALIAS_YANG
#undef DEFUN
#undef DEFUN_HIDDEN
#undef DEFUN_NOSH
#undef DEFUN_YANG
#undef install_element
