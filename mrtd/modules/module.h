// SPDX-License-Identifier: GPL-2.0-or-later
/* The core's ways in from outside the IGP. */
#ifndef MRTD_MODULES_MODULE_H
#define MRTD_MODULES_MODULE_H

#include <stdbool.h>
#include <stddef.h>

/* The loader looks this up by name, and calls it once it knows that the daemon fits. */
__attribute__((visibility("default"))) void mrt_module_attach(void);

/* Obeys one packet from mrtd. Returns false if it is malformed. */
bool module_take_order(void *context, const void *packet, size_t length);

#endif
