/* SPDX-License-Identifier: GPL-2.0 */
/* The Fletcher checksum of ISO 8473, as LSPs use it (ISO 10589 7.3.11). */
#ifndef ISIS_WIRE_CHECKSUM_H
#define ISIS_WIRE_CHECKSUM_H

#include "wire/cursor.h"

bool isis_checksum_ok(struct isis_cursor data);
u16 isis_checksum_make(struct isis_cursor data, size_t offset);

#endif
