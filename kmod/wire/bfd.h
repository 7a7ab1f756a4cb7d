/* SPDX-License-Identifier: GPL-2.0 */
/* The BFD control packet (RFC 5880 4.1). */
#ifndef ISIS_WIRE_BFD_H
#define ISIS_WIRE_BFD_H

#include "wire/cursor.h"
#include "wire/writer.h"

#define ISIS_BFD_PACKET_LEN	24

#define ISIS_BFD_POLL		0x20
#define ISIS_BFD_FINAL		0x10
#define ISIS_BFD_INDEPENDENT	0x08	/* of the sender's control plane */
#define ISIS_BFD_AUTHENTICATED	0x04
#define ISIS_BFD_DEMAND		0x02
#define ISIS_BFD_MULTIPOINT	0x01

/* The intervals are in microseconds. */
struct isis_bfd_packet {
	enum isis_bfd_state state;
	u8 diag;			/* enum isis_bfd_diag, or a later code */
	u8 flags;
	u8 multiplier;
	u32 my_discriminator;
	u32 your_discriminator;
	u32 desired_tx;
	u32 required_rx;
};

bool isis_bfd_parse(struct isis_cursor head, size_t payload_len, struct isis_bfd_packet *packet);
void isis_put_bfd(struct isis_writer *w, const struct isis_bfd_packet *packet);

#endif
