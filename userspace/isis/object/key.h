/* SPDX-License-Identifier: GPL-2.0 */
#ifndef ISIS_OBJECT_KEY_H
#define ISIS_OBJECT_KEY_H

#include "isis/parse/request.h"
#include "lib/client.h"

/* Puts the secret of any "secret-file" into a parsed "key add". Returns 0 or -errno. */
int key_load_secret(struct request *req);
/* Puts the secret that this file holds into @req. Returns 0 or -errno. */
int key_read_secret(struct request *req, const char *path);
/* The absolute name of its "secret-file", or else of @path; or NULL. The caller frees it. */
char *key_origin(const struct request *req, const char *path);
/* Sends a key-add that is in a buffer of @size bytes. @origin may be NULL. */
int key_send(struct client *client, struct nlmsghdr *nlh, size_t size, const char *origin);

#endif
