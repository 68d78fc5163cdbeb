// SPDX-License-Identifier: GPL-2.0-or-later
/* Cuts the export into numbered chunks, and keeps to the window that mrtd grants. */
#ifndef MRTD_MODULES_SENDER_H
#define MRTD_MODULES_SENDER_H

#include "mrtd/modules/igp.h"

bool sender_has_zebra(void);

void sender_open(uint32_t session);
void sender_acknowledge(uint32_t received);
/* Advisory: an item that has been started is always finished. */
bool sender_has_room(void);

void sender_start_item(enum wire_item_kind kind, size_t length);
void sender_write(const void *bytes, size_t length);
void sender_flush(void);

/* Makes a loss of the last chunks show as a gap. Call it once a tick. */
void sender_probe(void);

#endif
