// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <unistd.h>

#include "../machine.h"
#include "bgpls/codec/nlri.h"
#include "bgpls/codec/update.h"
#include "sink.h"

void sink_open(struct sink *sink, int listener)
{
	const struct sockaddr_in address = {
		AF_INET, htons(BGP_PORT), { htonl(INADDR_LOOPBACK) }
	};

	must(bind(listener, (const struct sockaddr *)&address, sizeof(address)), "bind");
	must(listen(listener, 1), "listen");
	*sink = (struct sink){ .listener = listener, .fd = -1 };
}

void sink_reset(struct sink *sink)
{
	close(sink->fd);
	*sink = (struct sink){ .listener = sink->listener, .fd = -1 };
}

static bool greet(struct sink *sink)
{
	u8 bytes[BGP_MAX_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	sink->fd = accept4(sink->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
	if (sink->fd < 0)
		return false;
	bgp_put_open(&w, &(struct bgp_open){ .as = SINK_AS, .id = 1 });
	bgp_put_keepalive(&w);
	must(write(sink->fd, bytes, w.len), "write");
	return true;
}

static size_t count(struct sink *sink, struct isis_cursor nlris)
{
	struct ls_tlv nlri;
	size_t found = 0;

	for (; ls_tlv_next(&nlris, &nlri); found++)
		sink->last_type = nlri.type;
	return found;
}

static void on_update(struct sink *sink, struct isis_cursor body)
{
	struct bgp_update update;

	if (bgp_update_parse(body, &(struct bgp_path){ .as4 = true }, &update).error ||
	    update.treat_as_withdraw || update.discarded.left)
		errx(EXIT_FAILURE, "the exporter sent a malformed UPDATE");
	sink->announced += count(sink, update.reach);
	sink->withdrawn += count(sink, update.unreach);
	sink->end_of_rib |= update.end_of_rib;
}

bool sink_read(struct sink *sink)
{
	struct bgp_message message;
	struct isis_cursor stream;
	struct bgp_notice notice;
	ssize_t len;

	if (sink->fd < 0)
		return greet(sink);
	len = read(sink->fd, sink->buffer + sink->len, sizeof(sink->buffer) - sink->len);
	if (len < 0 && errno == EAGAIN)
		return false;
	if (len <= 0)
		errx(EXIT_FAILURE, "the exporter ended the session");

	stream = isis_cursor_of(sink->buffer, sink->len + len);
	while (bgp_message_next(&stream, &message, &notice))
		if (message.type == BGP_UPDATE)
			on_update(sink, message.body);
	memmove(sink->buffer, stream.pos, stream.left);
	sink->len = stream.left;
	/* With a hold time of zero, nothing else follows the opening. */
	sink->last_update = now();
	return true;
}
