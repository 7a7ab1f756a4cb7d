// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <net/if.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "lab.h"
#include "machine.h"
#include "peers.h"
#include "wire/reach.h"

#define HELLO_INTERVAL		3.0
#define HOLD_TIME		900	/* so that a busy router never has a reason to drop us */
#define RETRANSMIT_INTERVAL	5.0
#define LONGEST_SLEEP		0.1

static const u8 llc[] = { 0xfe, 0xfe, 0x03 };

static u64 peer_id(const struct peers *peers, const struct peer *peer)
{
	return map_system_id(peers->map->routers + peer->side);
}

/* A frame that the link does not take is lost, as on a wire. */
static void send_pdus(const struct peer *peer, const struct isis_cursor *pdus, unsigned int count)
{
	static const u8 all_is[ETH_ALEN] = { 0x09, 0x00, 0x2b, 0x00, 0x00, 0x05 };
	static u8 frames[BATCH][ETH_FRAME_LEN];
	struct mmsghdr messages[BATCH];
	struct iovec iovs[BATCH];
	unsigned int i;

	for (i = 0; i < count; i++) {
		struct isis_writer w = isis_writer_of(frames[i], sizeof(frames[i]));

		isis_put_bytes(&w, all_is, ETH_ALEN);
		isis_put_uint(&w, ETH_ALEN, lab_mac(peer->side));
		isis_put_u16(&w, sizeof(llc) + pdus[i].left);
		isis_put_bytes(&w, llc, sizeof(llc));
		isis_put_bytes(&w, pdus[i].pos, pdus[i].left);
		iovs[i] = (struct iovec){ w.data, w.len };
		messages[i].msg_hdr = (struct msghdr){ .msg_iov = &iovs[i], .msg_iovlen = 1 };
	}
	if (count && !peer->silent)
		sendmmsg(peer->fd, messages, count, 0);
}

static void send_pdu(const struct peer *peer, struct isis_cursor pdu)
{
	send_pdus(peer, &pdu, 1);
}

static void send_hello(const struct peers *peers, struct peer *peer)
{
	static const struct isis_flood_params generous = {
		.burst = 16384, .interval_us = 1, .lsps_per_psnp = BATCH, .psnp_interval_ms = 50,
		.window = 16384,
	};
	enum isis_family family = peers->map->family;
	struct isis_prefix address = lab_next_hop(family, peer->side);
	struct isis_pdu pdu = {
		.kind = ISIS_PDU_P2P_HELLO,
		.hello = { .source = peer_id(peers, peer), .hold_time = HOLD_TIME,
			   .circuit_type = ISIS_LEVELS_2, .circuit_id = 1 },
	};
	u8 bytes[LSP_SIZE];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));

	isis_pdu_begin(&w, &pdu);
	map_put_system(peers->map, &w);
	isis_put_tlv(&w, family == ISIS_IPV4 ? ISIS_TLV_IPV4_ADDRESSES : ISIS_TLV_IPV6_ADDRESSES,
		     address.addr, isis_family_bytes(family));
	isis_put_three_way(&w, &peer->three_way);
	isis_put_flood_params(&w, &generous);
	isis_pdu_end(&w, &pdu);
	send_pdu(peer, pdu.whole);
	peer->next_hello = now() + HELLO_INTERVAL;
}

static void send_acks(const struct peers *peers, struct peer *peer)
{
	struct isis_pdu pdu = {
		.kind = ISIS_PDU_PSNP, .level = ISIS_L2, .snp.source = peer_id(peers, peer)
	};
	u8 bytes[LSP_SIZE], entry[ISIS_LSP_ENTRY_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	struct isis_packer packer = {};
	unsigned int i;

	if (!peer->ack_count)
		return;
	isis_pdu_begin(&w, &pdu);
	for (i = 0; i < peer->ack_count; i++) {
		struct isis_writer one = isis_writer_of(entry, sizeof(entry));

		isis_put_lsp_entry(&one, &peer->acks[i]);
		isis_pack(&packer, &w, ISIS_TLV_LSP_ENTRIES, 0, entry, sizeof(entry));
	}
	isis_pdu_end(&w, &pdu);
	send_pdu(peer, pdu.whole);
	peer->ack_count = 0;
}

/* RFC 5303 3.2, but that a router which says Up is believed. */
static void receive_hello(struct peers *peers, struct peer *peer, const struct isis_pdu *pdu,
			  double stamp)
{
	struct isis_three_way *ours = &peer->three_way;
	enum isis_adj_state before = ours->state;
	struct isis_hello hello;

	if (isis_hello_parse(pdu->tlvs, &hello) || !hello.has_three_way)
		return;
	ours->state = hello.three_way.state == ISIS_ADJ_DOWN ? ISIS_ADJ_INIT : ISIS_ADJ_UP;
	ours->has_neighbor = true;
	ours->neighbor = pdu->hello.source;
	ours->has_neighbor_circuit = hello.three_way.has_circuit;
	ours->neighbor_circuit = hello.three_way.circuit;
	if (ours->state != before || hello.three_way.state != ISIS_ADJ_UP)
		peer->next_hello = 0;

	if (peer->side != SIDE_B)
		return;
	if (peers->last_hello_at_b && stamp - peers->last_hello_at_b > peers->longest_hello_gap)
		peers->longest_hello_gap = stamp - peers->last_hello_at_b;
	peers->last_hello_at_b = stamp;
}

/* NULL unless @entry names the latest version of an LSP of the map. */
static struct flight *find_flight(const struct peers *peers, const struct isis_lsp_entry *entry)
{
	unsigned int lsp;

	if (!map_find_lsp(peers->map, entry->id, &lsp) ||
	    entry->sequence != peers->map->lsps[lsp].sequence)
		return NULL;
	return &peers->flights[lsp];
}

static void receive_snp(struct peers *peers, const struct isis_pdu *pdu)
{
	struct isis_cursor tlvs = pdu->tlvs, entries;
	struct isis_lsp_entry entry;

	while (isis_tlv_find(&tlvs, ISIS_TLV_LSP_ENTRIES, &entries)) {
		while (isis_cursor_lsp_entry(&entries, &entry)) {
			struct flight *flight = find_flight(peers, &entry);

			if (flight && flight->sent) {
				flight->sent = 0;
				peers->unacknowledged--;
			}
		}
	}
}

static void receive_lsp(struct peers *peers, struct peer *peer, const struct isis_pdu *pdu)
{
	struct flight *flight = find_flight(peers, &pdu->lsp.entry);
	struct isis_reach_iter iter = isis_reach_iter_of(pdu->tlvs);
	struct isis_link_reach link;
	unsigned int links = 0;

	peer->acks[peer->ack_count++] = pdu->lsp.entry;
	if (peer->side == SIDE_B && flight && flight->awaited_at_b) {
		flight->awaited_at_b = false;
		peers->awaited_at_b--;
		peers->last_at_b = now();
	}
	if (isis_id_system(pdu->lsp.entry.id) != ROUTER_ID)
		return;
	while (isis_link_next(&iter, &link))
		links++;
	peers->router_lists_both |= links == SIDES;
}

/* @stamp is the kernel's, so that our own delays do not make a hello look late. */
static void receive_frame(struct peers *peers, struct peer *peer, struct isis_cursor frame,
			  double stamp)
{
	struct isis_pdu pdu;

	if (!isis_cursor_skip(&frame, ETH_HLEN + sizeof(llc)) || isis_pdu_parse(frame, &pdu))
		return;
	if (pdu.kind == ISIS_PDU_LSP) {
		receive_lsp(peers, peer, &pdu);
		return;
	}
	isis_flood_params_update(pdu.tlvs, &peer->router_params);
	if (pdu.kind == ISIS_PDU_P2P_HELLO)
		receive_hello(peers, peer, &pdu, stamp);
	else if (peer->side == SIDE_A)
		receive_snp(peers, &pdu);
}

static void receive_batch(struct peers *peers, struct peer *peer)
{
	static struct {
		_Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(struct timespec))];
		u8 frame[ETH_FRAME_LEN];
		struct iovec iov;
	} slots[BATCH];
	struct mmsghdr messages[BATCH];
	int count, i;

	for (i = 0; i < BATCH; i++) {
		slots[i].iov = (struct iovec){ slots[i].frame, sizeof(slots[i].frame) };
		messages[i].msg_hdr = (struct msghdr){
			.msg_iov = &slots[i].iov, .msg_iovlen = 1,
			.msg_control = slots[i].control, .msg_controllen = sizeof(slots[i].control),
		};
	}
	count = recvmmsg(peer->fd, messages, BATCH, MSG_DONTWAIT, NULL);
	for (i = 0; i < count; i++) {
		struct timespec stamp;

		memcpy(&stamp, CMSG_DATA((struct cmsghdr *)slots[i].control), sizeof(stamp));
		receive_frame(peers, peer, isis_cursor_of(slots[i].frame, messages[i].msg_len),
			      seconds_of(&stamp));
	}
	send_acks(peers, peer);
}

static struct isis_cursor launch(struct peers *peers, unsigned int lsp, double time)
{
	peers->unacknowledged += !peers->flights[lsp].sent;
	peers->flights[lsp].sent = time;
	return peers->map->lsps[lsp].pdu;
}

/* RFC 9681 6.2.1. A router that advertises no window gets LSPs as fast as we can send them. */
static bool may_send(const struct peers *peers)
{
	u32 window = peers->peer[SIDE_A].router_params.window;

	return peers->next < peers->end && (!window || peers->unacknowledged < window);
}

static void send_what_is_due(struct peers *peers, double time)
{
	struct isis_cursor lsps[BATCH];
	unsigned int i;

	for (i = 0; i < BATCH && may_send(peers); i++)
		lsps[i] = launch(peers, peers->next++, time);
	send_pdus(&peers->peer[SIDE_A], lsps, i);
	for (i = 0; i < SIDES; i++)
		if (time >= peers->peer[i].next_hello)
			send_hello(peers, &peers->peer[i]);

	if (!peers->unacknowledged || time < peers->next_retransmission)
		return;
	peers->next_retransmission = time + 1;
	for (i = 0; i < peers->map->lsp_count; i++) {
		if (peers->flights[i].sent && time - peers->flights[i].sent > RETRANSMIT_INTERVAL) {
			send_pdu(&peers->peer[SIDE_A], launch(peers, i, time));
			peers->retransmissions++;
		}
	}
}

void peers_run(struct peers *peers, double seconds)
{
	struct pollfd fds[SIDES] = {
		{ peers->peer[SIDE_A].fd, POLLIN }, { peers->peer[SIDE_B].fd, POLLIN }
	};
	double time = now(), end = time + seconds, sleep;
	enum side side;

	do {
		send_what_is_due(peers, time);
		sleep = may_send(peers) ? 0 : end - time;
		sleep = sleep < LONGEST_SLEEP ? sleep : LONGEST_SLEEP;
		ppoll(fds, SIDES, &(struct timespec){ .tv_nsec = (long)(sleep * 1e9) }, NULL);
		for (side = SIDE_A; side < SIDES; side++)
			if (fds[side].revents)
				receive_batch(peers, &peers->peer[side]);
		time = now();
	} while (time < end);
}

void peers_flood(struct peers *peers, unsigned int first, unsigned int count)
{
	unsigned int lsp;

	peers->next = first;
	peers->end = first + count;
	for (lsp = first; lsp < peers->end; lsp++) {
		peers->awaited_at_b += !peers->flights[lsp].awaited_at_b;
		peers->flights[lsp].awaited_at_b = true;
	}
}

static int open_socket(enum side side)
{
	int fd = must(socket(AF_PACKET, SOCK_RAW | SOCK_CLOEXEC, 0), "packet socket"), on = 1;
	struct sockaddr_ll address = {
		.sll_family = AF_PACKET,
		.sll_protocol = htons(ETH_P_802_2),
		.sll_ifindex = (int)if_nametoindex(lab_devices[side]),
	};

	must(setsockopt(fd, SOL_SOCKET, SO_TIMESTAMPNS, &on, sizeof(on)), "SO_TIMESTAMPNS");
	must(bind(fd, (struct sockaddr *)&address, sizeof(address)), "bind");
	return fd;
}

void peers_open(struct peers *peers, const struct map *map)
{
	enum side side;

	*peers = (struct peers){
		.map = map,
		.flights = must_alloc(calloc(map->lsp_count, sizeof(*peers->flights))),
	};
	for (side = SIDE_A; side < SIDES; side++)
		peers->peer[side] = (struct peer){
			.fd = open_socket(side),
			.side = side,
			.three_way = { .state = ISIS_ADJ_DOWN, .has_circuit = true, .circuit = 1 },
		};
}

void peers_close(struct peers *peers)
{
	close(peers->peer[SIDE_A].fd);
	close(peers->peer[SIDE_B].fd);
	free(peers->flights);
}
