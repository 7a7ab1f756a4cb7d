// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <netinet/ip.h>
#include <unistd.h>

#include "bgpls/io/tcp.h"

#define MAPPED_PREFIX_LEN	12
#define SYN_MAX_LEN		4096	/* its headers, with IPv6's extensions */
#define IPV4_TTL_OFFSET		8
#define IPV6_TTL_OFFSET		7
#define DRAIN_LIMIT		(1 << 20)

/* Not inet_pton(), which knows no zone such as fe80::1%eth0. */
bool endpoint_scan(const char *word, u16 port, union endpoint *endpoint)
{
	const struct addrinfo hints = { .ai_flags = AI_NUMERICHOST, .ai_family = AF_INET6 };
	struct addrinfo *found;

	*endpoint = (union endpoint){ .v6 = {} };
	if (inet_pton(AF_INET, word, &endpoint->v4.sin_addr) == 1) {
		endpoint->v4.sin_family = AF_INET;
	} else if (!getaddrinfo(word, NULL, &hints, &found)) {
		memcpy(&endpoint->v6, found->ai_addr, sizeof(endpoint->v6));
		freeaddrinfo(found);
	} else {
		return false;
	}
	endpoint_set_port(endpoint, port);
	return true;
}

u16 endpoint_port(const union endpoint *endpoint)
{
	return ntohs(endpoint->any.sa_family == AF_INET ? endpoint->v4.sin_port :
							  endpoint->v6.sin6_port);
}

void endpoint_set_port(union endpoint *endpoint, u16 port)
{
	if (endpoint->any.sa_family == AF_INET)
		endpoint->v4.sin_port = htons(port);
	else
		endpoint->v6.sin6_port = htons(port);
}

struct isis_cursor endpoint_address(const union endpoint *endpoint)
{
	struct isis_cursor address = { endpoint->v6.sin6_addr.s6_addr, sizeof(struct in6_addr) };

	if (endpoint->any.sa_family == AF_INET)
		return isis_cursor_of(&endpoint->v4.sin_addr, sizeof(struct in_addr));
	if (IN6_IS_ADDR_V4MAPPED(&endpoint->v6.sin6_addr))
		isis_cursor_skip(&address, MAPPED_PREFIX_LEN);
	return address;
}

static int set_option(int fd, int level, int option, int value)
{
	return setsockopt(fd, level, option, &value, sizeof(value)) ? -errno : 0;
}

/* An accepted socket inherits these options. None is worth failing for. */
static int open_socket(int family)
{
	int fd = socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return -errno;
	set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
	/* With a hold time of zero nothing else would notice a dead peer. */
	set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
	set_option(fd, IPPROTO_IP, IP_TOS, IPTOS_PREC_INTERNETCONTROL);
	if (family == AF_INET6) {
		set_option(fd, IPPROTO_IPV6, IPV6_TCLASS, IPTOS_PREC_INTERNETCONTROL);
		set_option(fd, IPPROTO_IPV6, IPV6_V6ONLY, 0);
	}
	return fd;
}

static int abandon(int fd)
{
	int err = -errno;

	close(fd);
	return err;
}

/* @family is the socket's: an IPv6 one knows its IPv4 peers by their mapped addresses. */
int tcp_set_password(int fd, int family, const union endpoint *peer,
		     const struct password *password)
{
	struct tcp_md5sig key = { .tcpm_keylen = password->len };
	union endpoint address = *peer;
	int err;

	if (!password->len)
		return 0;
	if (family != peer->any.sa_family) {
		address.v6 = (struct sockaddr_in6){ .sin6_family = AF_INET6 };
		address.v6.sin6_addr.s6_addr32[2] = htonl(0xffff);
		address.v6.sin6_addr.s6_addr32[3] = peer->v4.sin_addr.s_addr;
	}
	memcpy(&key.tcpm_addr, &address, sizeof(address));
	memcpy(key.tcpm_key, password->bytes, password->len);
	err = setsockopt(fd, IPPROTO_TCP, TCP_MD5SIG, &key, sizeof(key)) ? -errno : 0;
	explicit_bzero(&key, sizeof(key));
	return err;
}

/* An IPv6 socket follows the options of IPv4 when its peer has a mapped address. */
int tcp_set_ttls(int fd, bool send_max, u8 min_ttl)
{
	int ttl = send_max ? MAX_TTL : -1, err;
	union endpoint local = {};

	err = set_option(fd, IPPROTO_IP, IP_TTL, ttl);
	err = err ?: set_option(fd, IPPROTO_IP, IP_MINTTL, min_ttl);
	tcp_local_endpoint(fd, &local);
	if (local.any.sa_family == AF_INET)
		return err;
	err = err ?: set_option(fd, IPPROTO_IPV6, IPV6_UNICAST_HOPS, ttl);
	return err ?: set_option(fd, IPPROTO_IPV6, IPV6_MINHOPCOUNT, min_ttl);
}

int tcp_keep_syns(int listener)
{
	return set_option(listener, IPPROTO_TCP, TCP_SAVE_SYN, 1);
}

/* The kernel has none for a connection that it made from a SYN cookie. */
int tcp_syn_ttl(int fd)
{
	u8 syn[SYN_MAX_LEN];
	socklen_t len = sizeof(syn);

	if (getsockopt(fd, IPPROTO_TCP, TCP_SAVED_SYN, syn, &len))
		return -errno;
	if (len <= IPV4_TTL_OFFSET)
		return -ENODATA;
	return syn[syn[0] >> 4 == IPVERSION ? IPV4_TTL_OFFSET : IPV6_TTL_OFFSET];
}

int tcp_connect(const union endpoint *peer, const union endpoint *source,
		const struct password *password, u8 min_ttl)
{
	int fd = open_socket(peer->any.sa_family);

	if (fd < 0)
		return fd;
	if (tcp_set_password(fd, peer->any.sa_family, peer, password) ||
	    (min_ttl && tcp_set_ttls(fd, true, min_ttl)) ||
	    (source->any.sa_family && bind(fd, &source->any, sizeof(*source))) ||
	    (connect(fd, &peer->any, sizeof(*peer)) && errno != EINPROGRESS))
		return abandon(fd);
	return fd;
}

int tcp_error(int fd)
{
	socklen_t len = sizeof(int);
	int err;

	return getsockopt(fd, SOL_SOCKET, SO_ERROR, &err, &len) ? -errno : -err;
}

int tcp_bind(const union endpoint *local)
{
	int fd = open_socket(local->any.sa_family);

	return fd >= 0 && bind(fd, &local->any, sizeof(*local)) ? abandon(fd) : fd;
}

int tcp_listen(int fd)
{
	return listen(fd, SOMAXCONN) ? -errno : 0;
}

int tcp_accept(int listener, union endpoint *peer)
{
	socklen_t len = sizeof(*peer);
	int fd = accept4(listener, &peer->any, &len, SOCK_NONBLOCK | SOCK_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

void tcp_local_endpoint(int fd, union endpoint *local)
{
	socklen_t len = sizeof(*local);

	getsockname(fd, &local->any, &len);
}

/* Closing with input unread sends a reset, which may overtake our NOTIFICATION. */
void tcp_close(int fd)
{
	recv(fd, NULL, DRAIN_LIMIT, MSG_TRUNC);
	close(fd);
}
