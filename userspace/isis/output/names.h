/* SPDX-License-Identifier: GPL-2.0 */
/* Hostnames and device names, remembered for the length of one command. */
#ifndef ISIS_OUTPUT_NAMES_H
#define ISIS_OUTPUT_NAMES_H

#include "isis/parse/request.h"
#include "lib/lspdb.h"

/* Returned by value, as struct text is. */
struct system_name {
	char s[sizeof("\\xNN") * ISIS_HOSTNAME_MAX_LEN];
};

void names_set(u64 id, struct isis_cursor hostname);
void names_learn(const struct lsp *lsp);
void names_learn_all(const struct lspdb *db);
int names_load(struct client *client);
int names_load_with(struct client *client, struct lspdb *db);
int names_load_for_text(struct client *client);
void names_forget_devices(void);
void names_forget(void);

/* Of the system that @id belongs to; NULL if it has none. */
const char *hostname_of(u64 id);
bool hostname_is_shared(u64 id);
/* The system ID that @word is, or is the hostname of. False leaves an error in @req. */
bool names_find(struct request *req, const char *word, u64 *id);

/* The ID with the hostname in place of the system; both, if another system has that name too. */
struct system_name name_of_system(u64 id, size_t len);
/* JSON gets @key and "hostname", and text that name. */
void print_system(const char *key, const char *label, u64 id, size_t len);
void print_device(const char *key, const char *label, u32 ifindex);

#endif
