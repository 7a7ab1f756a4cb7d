/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The Unix socket on which a running program answers queries.
 *
 * A query is a command line, with the client's standard output and error. A
 * child of the program answers it, and so has a snapshot of the routes and may
 * take as long as it likes. The reply is the exit status. The child of
 * "monitor" then keeps the connection open until the routes change.
 */
#ifndef BGPLS_QUERY_CONTROL_H
#define BGPLS_QUERY_CONTROL_H

#include <sys/un.h>

#include "bgpls/config/config.h"

typedef enum status control_handler(const struct config *query);

/* Exits if it cannot. */
void control_start(const struct config *config, control_handler *answer);

/* @query is what @words were parsed as. */
enum status control_ask(const struct config *query, char *const *words);

/* The same in steps, for a client that asks again and again. */
struct control_client {
	struct sockaddr_un address;
	int fd;
};

/* Exits if it cannot. */
void control_connect(struct control_client *client, const struct config *query);
/* The answer is written to @output. */
enum status control_call(struct control_client *client, char *const *words, int output);
/* Closes the connection. */
void control_await_change(struct control_client *client);
enum status control_reconnect(struct control_client *client);

#endif
