/* SPDX-License-Identifier: GPL-2.0 */
/* Hostnames and device names, remembered for the length of one command. */
#ifndef ISIS_OUTPUT_NAMES_H
#define ISIS_OUTPUT_NAMES_H

#include "lib/lspdb.h"

void names_set(u64 id, struct isis_cursor hostname);
void names_learn(const struct lsp *lsp);
void names_learn_all(const struct lspdb *db);
int names_load(struct client *client);
int names_load_with(struct client *client, struct lspdb *db);
void names_forget_devices(void);
void names_forget(void);

/* Of the system that @id belongs to; NULL if it has none. */
const char *hostname_of(u64 id);

/* JSON gets @key and "hostname". Text gets the ID with the hostname in place of the system. */
void print_system(const char *key, const char *label, u64 id, size_t len);
void print_device(const char *key, const char *label, u32 ifindex);

#endif
