// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <errno.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <sys/param.h>
#include <unistd.h>

#include "isis/restart/record.h"

#define GRE_PROTO_OSI	0x00fe
#define RETRY_US	5000
#define PATIENCE_MS	5000

struct message {
	_Alignas(struct nlmsghdr) char buffer[CLIENT_BUFFER_SIZE];
};

bool record_is_of(struct isis_cursor record, const char *vrf)
{
	struct attrs attrs;

	attrs_of_payload(&attrs, record.pos, record.left);
	return attrs_in_vrf(&attrs, vrf);
}

/* The frames were signed when they were saved. If this fails, the holding time has to pass. */
static void say_goodbye(const struct attrs *interface)
{
	bool tunnel = attrs_have(interface, ISIS_A_SAVED_TUNNEL);
	struct isis_cursor name = attrs_string(interface, ISIS_A_SAVED_NAME);
	struct sockaddr_ll to = { AF_PACKET, htons(tunnel ? GRE_PROTO_OSI : ETH_P_802_2) };
	const struct nlattr *frame;
	char ifname[IFNAMSIZ] = "";
	int fd;

	if (!attrs_have(interface, ISIS_A_SAVED_GOODBYE))
		return;
	isis_cursor_bytes(&name, ifname, MIN(name.left, sizeof(ifname) - 1));
	to.sll_ifindex = (int)if_nametoindex(ifname);
	fd = to.sll_ifindex ? socket(AF_PACKET, SOCK_RAW | SOCK_CLOEXEC, 0) : -1;
	if (fd < 0)
		return;
	attrs_for_each(frame, interface, ISIS_A_SAVED_GOODBYE)
		sendto(fd, attr_bytes(frame).pos, attr_bytes(frame).left, MSG_DONTWAIT,
		       (struct sockaddr *)&to, sizeof(to));
	close(fd);
}

void records_say_goodbye(const struct state *state, const char *vrf)
{
	const struct isis_cursor *record;
	struct attrs attrs;

	state_for_each_record(record, state) {
		attrs_of_payload(&attrs, record->pos, record->left);
		if (attrs_in_vrf(&attrs, vrf))
			say_goodbye(&attrs);
	}
}

static int load_footprint(struct client *client, const struct footprint *footprint)
{
	static struct message message;
	struct nlmsghdr *nlh = client_message(message.buffer, ISIS_CMD_RESTART_LOAD);
	int i;

	if (footprint->vrf[0])
		mnl_attr_put_strz(nlh, ISIS_A_VRF, footprint->vrf);
	mnl_attr_put_u32(nlh, ISIS_A_SAVED_KIND, ISIS_SAVED_ROUTES);
	mnl_attr_put_u32(nlh, ISIS_A_SAVED_TABLE, footprint->table);
	mnl_attr_put_u32(nlh, ISIS_A_SAVED_METRIC, footprint->metric);
	mnl_attr_put_u32(nlh, ISIS_A_SAVED_PROTOCOL, footprint->protocol);
	for (i = 0; i < LABEL_BLOCKS; i++) {
		mnl_attr_put_u32(nlh, ISIS_A_SAVED_SRGB_FIRST + 2 * i, footprint->labels[i][0]);
		mnl_attr_put_u32(nlh, ISIS_A_SAVED_SRGB_LAST + 2 * i, footprint->labels[i][1]);
	}
	return client_call(client, nlh, NULL, NULL);
}

static int load_record(struct client *client, struct isis_cursor record, u32 elapsed_s,
		       u64 patient_until)
{
	static struct message message;
	struct nlmsghdr *nlh = client_message(message.buffer, ISIS_CMD_RESTART_LOAD);
	int err;

	memcpy(mnl_nlmsg_put_extra_header(nlh, record.left), record.pos, record.left);
	mnl_attr_put_u32(nlh, ISIS_A_SAVED_ELAPSED, elapsed_s);
	while ((err = client_call(client, nlh, NULL, NULL)) == -EAGAIN &&
	       state_now_ms() < patient_until)
		usleep(RETRY_US);
	return err;
}

/* A router can do without any one record, so only the loss of the router itself is an error. */
int records_load(struct client *client, const struct state *state,
		 const struct footprint *footprint)
{
	u32 elapsed_s = MIN((state_now_ms() - state->saved_ms + 999) / 1000, UINT16_MAX);
	int err = load_footprint(client, footprint);
	const struct isis_cursor *record;
	u64 patient_until = 0;
	struct attrs attrs;

	state_for_each_record(record, state) {
		attrs_of_payload(&attrs, record->pos, record->left);
		if (err == -ENOENT || !attrs_in_vrf(&attrs, footprint->vrf))
			continue;
		if (!patient_until && attrs_uint(&attrs, ISIS_A_SAVED_KIND) == ISIS_SAVED_NEIGHBOR)
			patient_until = state_now_ms() + PATIENCE_MS;
		err = load_record(client, *record, elapsed_s, patient_until);
		if (err)
			say_goodbye(&attrs);
	}
	return err == -ENOENT ? err : 0;
}
