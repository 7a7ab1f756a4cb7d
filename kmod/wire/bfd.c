// SPDX-License-Identifier: GPL-2.0
#include "wire/bfd.h"

#define VERSION		1
#define VERSION_SHIFT	5
#define DIAG_MASK	0x1f
#define STATE_SHIFT	6
#define FLAGS_MASK	0x3f

/*
 * The checks of RFC 5880 6.8.6 that need no session. @head is the start of a UDP payload.
 * No session of ours is authenticated.
 */
bool isis_bfd_parse(struct isis_cursor head, size_t payload_len, struct isis_bfd_packet *packet)
{
	u8 first, second, len;

	if (!isis_cursor_u8(&head, &first) || !isis_cursor_u8(&head, &second) ||
	    !isis_cursor_u8(&head, &packet->multiplier) || !isis_cursor_u8(&head, &len) ||
	    !isis_cursor_u32(&head, &packet->my_discriminator) ||
	    !isis_cursor_u32(&head, &packet->your_discriminator) ||
	    !isis_cursor_u32(&head, &packet->desired_tx) ||
	    !isis_cursor_u32(&head, &packet->required_rx))
		return false;
	packet->diag = first & DIAG_MASK;
	packet->state = second >> STATE_SHIFT;
	packet->flags = second & FLAGS_MASK;
	return first >> VERSION_SHIFT == VERSION && len >= ISIS_BFD_PACKET_LEN &&
	       len <= payload_len && packet->multiplier && packet->my_discriminator &&
	       !(packet->flags & (ISIS_BFD_MULTIPOINT | ISIS_BFD_AUTHENTICATED)) &&
	       (packet->your_discriminator || packet->state <= ISIS_BFD_DOWN);
}

void isis_put_bfd(struct isis_writer *w, const struct isis_bfd_packet *packet)
{
	isis_put_u8(w, VERSION << VERSION_SHIFT | packet->diag);
	isis_put_u8(w, packet->state << STATE_SHIFT | packet->flags);
	isis_put_u8(w, packet->multiplier);
	isis_put_u8(w, ISIS_BFD_PACKET_LEN);
	isis_put_u32(w, packet->my_discriminator);
	isis_put_u32(w, packet->your_discriminator);
	isis_put_u32(w, packet->desired_tx);
	isis_put_u32(w, packet->required_rx);
	/* We loop back no Echo packets. */
	isis_put_u32(w, 0);
}
