// SPDX-License-Identifier: GPL-2.0
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <net/if.h>
#include <netinet/in.h>
#include <poll.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "machine.h"
#include "silence.h"
#include "wire/bfd.h"

#define BFD_PORT	3784
#define BFD_SOURCE_PORT	49152
#define BFD_INTERVAL_US	100000
#define BFD_PACE	0.09	/* seconds; RFC 5880 6.8.7 */
#define DISCARD_PORT	9
#define PACKET_RATE	1000
#define ROUTE_STRIDE	7919	/* a prime, to spread the packets over the table */

static struct sockaddr_in address_of(struct isis_prefix prefix, u16 port)
{
	struct sockaddr_in address = { AF_INET, htons(port) };

	memcpy(&address.sin_addr, prefix.addr, sizeof(address.sin_addr));
	return address;
}

static int bfd_socket(u16 port)
{
	struct sockaddr_in address = address_of(lab_next_hop(ISIS_IPV4, SIDE_A), port);
	int fd = must(socket(AF_INET, SOCK_DGRAM, 0), "socket"), ttl = 255;

	must(setsockopt(fd, IPPROTO_IP, IP_TTL, &ttl, sizeof(ttl)), "IP_TTL");
	must(bind(fd, (struct sockaddr *)&address, sizeof(address)), "bind");
	return fd;
}

static void bfd_send(int fd, struct isis_bfd_packet packet, u8 flags)
{
	struct sockaddr_in to = address_of(lab_router_address(ISIS_IPV4, SIDE_A), BFD_PORT);
	u8 bytes[ISIS_BFD_PACKET_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	packet.flags = flags;
	isis_put_bfd(&w, &packet);
	sendto(fd, bytes, w.len, 0, (struct sockaddr *)&to, sizeof(to));
}

static bool bfd_receive(int fd, double until, struct isis_bfd_packet *packet)
{
	int ms = (int)((until - now()) * 1e3);
	u8 bytes[ISIS_BFD_PACKET_LEN];

	return ms >= 0 && poll(&(struct pollfd){ fd, POLLIN }, 1, ms + 1) > 0 &&
	       recv(fd, bytes, sizeof(bytes), 0) == sizeof(bytes) &&
	       isis_bfd_parse(isis_cursor_of(bytes, sizeof(bytes)), sizeof(bytes), packet);
}

/* It closes @ready once the router's detection time is 300 ms. */
static _Noreturn void speak(int ready)
{
	struct isis_bfd_packet theirs, ours = {
		.state = ISIS_BFD_DOWN, .multiplier = 3, .my_discriminator = 1,
		.desired_tx = BFD_INTERVAL_US, .required_rx = BFD_INTERVAL_US,
	};
	int in = bfd_socket(BFD_PORT), out = bfd_socket(BFD_SOURCE_PORT);
	double due;

	for (;;) {
		bfd_send(out, ours, 0);
		for (due = now() + BFD_PACE; bfd_receive(in, due, &theirs);) {
			ours.your_discriminator = theirs.my_discriminator;
			ours.state = theirs.state >= ISIS_BFD_INIT ? ISIS_BFD_UP : ISIS_BFD_INIT;
			if (theirs.flags & ISIS_BFD_POLL)
				bfd_send(out, ours, ISIS_BFD_FINAL);
			if (ready >= 0 && theirs.state == ISIS_BFD_UP &&
			    theirs.required_rx == BFD_INTERVAL_US) {
				close(ready);
				ready = -1;
			}
		}
	}
}

void speaker_start(struct speaker *speaker)
{
	int ends[2];

	must(pipe(ends), "pipe");
	speaker->process = must(fork(), "fork");
	if (!speaker->process)
		speak(ends[1]);
	close(ends[1]);
	speaker->ready = ends[0];
}

bool speaker_is_up(const struct speaker *speaker)
{
	return poll(&(struct pollfd){ speaker->ready, POLLIN }, 1, 0) > 0;
}

void speaker_stop(struct speaker *speaker)
{
	kill(speaker->process, SIGKILL);
	waitpid(speaker->process, NULL, 0);
	close(speaker->ready);
}

void traffic_start(struct traffic *traffic, const struct lab *lab, const struct map *map)
{
	struct sockaddr_ll address = {
		.sll_family = AF_PACKET,
		.sll_protocol = htons(ETH_P_IP),
		.sll_ifindex = (int)if_nametoindex(lab_devices[SIDE_B]),
	};

	*traffic = (struct traffic){
		.map = map,
		.sender = lab_router_socket(lab, AF_INET, SOCK_DGRAM, 0),
		.counter = must(socket(AF_PACKET, SOCK_DGRAM | SOCK_CLOEXEC, 0), "packet socket"),
	};
	must(bind(traffic->counter, (struct sockaddr *)&address, sizeof(address)), "bind");
	traffic->start = now();
}

void traffic_run(struct traffic *traffic)
{
	struct isis_prefix prefix;
	struct sockaddr_in to;

	while (traffic->start && traffic->sent < (now() - traffic->start) * PACKET_RATE) {
		map_prefix(traffic->map, traffic->sent++ * ROUTE_STRIDE % traffic->map->routes,
			   &prefix);
		to = address_of(prefix, DISCARD_PORT);
		sendto(traffic->sender, NULL, 0, 0, (struct sockaddr *)&to, sizeof(to));
	}
}

/* The kernel counts the packets for the socket, whether or not they fit into it. */
unsigned int traffic_stop(struct traffic *traffic)
{
	struct tpacket_stats stats;
	socklen_t len = sizeof(stats);

	must(getsockopt(traffic->counter, SOL_PACKET, PACKET_STATISTICS, &stats, &len),
	     "PACKET_STATISTICS");
	close(traffic->sender);
	close(traffic->counter);
	traffic->start = 0;
	return traffic->sent - stats.tp_packets;
}
