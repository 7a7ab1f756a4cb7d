/* SPDX-License-Identifier: GPL-2.0 */
/* A generic netlink socket to the module. Functions return 0 or a negative errno. */
#ifndef ISIS_LIB_CLIENT_H
#define ISIS_LIB_CLIENT_H

#include <net/if.h>

#include "lib/attrs.h"

#define CLIENT_BUFFER_SIZE	65536
#define CLIENT_MAX_GROUPS	8

/* What the kernel said of the latest refusal. */
struct extack {
	char message[256];
	u32 attr;		/* wrong or missing, or 0; see ATTR_IN() */
	bool missing;
	enum { LIMITS_NONE, LIMITS_VALUE, LIMITS_LENGTH } limits;
	u64 min;
	u64 max;
};

struct client {
	struct mnl_socket *socket;
	u16 family;
	u32 sequence;
	char vrf[IFNAMSIZ];	/* of the router that gets, dumps and events are about */
	struct extack extack;
	_Alignas(struct nlmsghdr) char buffer[CLIENT_BUFFER_SIZE];
};

/* Called for each reply or event. It must not use the client that calls it. */
typedef void client_handler(u8 cmd, const struct attrs *attrs, void *arg);

struct nlmsghdr *client_message(void *buffer, u8 cmd);
void client_choose_vrf(struct client *client, struct isis_cursor vrf);

/* -ENOENT: the module is not loaded. -EPROTONOSUPPORT: it has another version of the family. */
int client_open(struct client *client);
void client_close(struct client *client);

int client_call(struct client *client, struct nlmsghdr *request, client_handler *handler,
		void *arg);
bool client_module_is_older(const struct extack *extack, int err);
int client_get(struct client *client, u8 cmd, client_handler *handler, void *arg);
int client_dump(struct client *client, u8 cmd, client_handler *handler, void *arg);

/* Join groups on a client that is used for nothing else. */
int client_subscribe(struct client *client, const char *const *groups, size_t count);
/* Waits for events. -ENOBUFS: some were lost. -ESHUTDOWN: the module was unloaded. */
int client_listen(struct client *client, client_handler *handler, void *arg);

#endif
