/* SPDX-License-Identifier: GPL-2.0 */
/* TCP sockets that never block. Functions return a descriptor or 0, or a negative errno. */
#ifndef BGPLS_IO_TCP_H
#define BGPLS_IO_TCP_H

#include <netinet/in.h>
#include <netinet/tcp.h>

#include "wire/cursor.h"

union endpoint {
	struct sockaddr any;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

#define MAX_TTL 255

/* RFC 2385 */
struct password {
	u8 len;			/* 0 for none */
	u8 bytes[TCP_MD5SIG_MAXKEYLEN];
};

bool endpoint_scan(const char *word, u16 port, union endpoint *endpoint);
u16 endpoint_port(const union endpoint *endpoint);
void endpoint_set_port(union endpoint *endpoint, u16 port);
/* Four bytes for an IPv4 address, mapped or not, and sixteen for any other. */
struct isis_cursor endpoint_address(const union endpoint *endpoint);

/* @source may be of the family AF_UNSPEC. The outcome is tcp_error()'s once it is writable. */
int tcp_connect(const union endpoint *peer, const union endpoint *source,
		const struct password *password, u8 min_ttl);
int tcp_error(int fd);

/* Passwords and TTLs are set between these, so that no connection gets in without its own. */
int tcp_bind(const union endpoint *local);
int tcp_listen(int fd);
int tcp_set_password(int fd, int family, const union endpoint *peer,
		     const struct password *password);
int tcp_accept(int listener, union endpoint *peer);

/*
 * RFC 5082: send with the highest TTL if @send_max, and drop what arrives with less than
 * @min_ttl. Both hold for either family. A listener hands them down to what it accepts.
 */
int tcp_set_ttls(int fd, bool send_max, u8 min_ttl);
/* If the listener was told to keep it: the TTL of the SYN of an accepted connection. */
int tcp_keep_syns(int listener);
int tcp_syn_ttl(int fd);

void tcp_local_endpoint(int fd, union endpoint *local);
void tcp_close(int fd);

#endif
