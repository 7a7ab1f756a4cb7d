/* SPDX-License-Identifier: GPL-2.0 */
/* The link-layer headers that come before a PDU in a capture. */
#ifndef ISIS_INPUT_FRAME_H
#define ISIS_INPUT_FRAME_H

#include "wire/cursor.h"

/* Moves @frame to its PDU. False if it holds no OSI protocol. */
typedef bool frame_reader(struct isis_cursor *frame);

/* By pcap's link type; NULL for one that is not known. */
frame_reader *frame_reader_for(int link_type);

#endif
