// SPDX-License-Identifier: GPL-2.0
#include <net/if.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>

#include "isis/output/names.h"
#include "lib/namemap.h"
#include "lib/out.h"
#include "lib/scan.h"
#include "lib/util.h"

/* The systems that have one hostname. */
struct holders {
	char *name;
	size_t count;
	u64 id;		/* all of theirs XORed, which for one is its own */
};

static struct namemap hostnames, devices;
static void *by_name;

static int holders_cmp(const void *a, const void *b)
{
	return strcmp(((const struct holders *)a)->name, ((const struct holders *)b)->name);
}

static void holders_free(void *holders)
{
	free(((struct holders *)holders)->name);
	free(holders);
}

static struct holders *holders_of(const char *name)
{
	struct holders **node = tfind(&(struct holders){ (char *)name }, &by_name, holders_cmp);

	return node ? *node : NULL;
}

static void count_holder(u64 id, int step)
{
	const char *name = hostname_of(id);
	struct holders *holders;

	if (!name)
		return;
	holders = holders_of(name);
	if (!holders) {
		holders = array_new(1, sizeof(*holders));
		holders->name = must_alloc(strdup(name));
		must_alloc(tsearch(holders, &by_name, holders_cmp));
	}
	holders->id ^= isis_id_system(id);
	holders->count += step;
	if (!holders->count) {
		tdelete(holders, &by_name, holders_cmp);
		holders_free(holders);
	}
}

void names_set(u64 id, struct isis_cursor hostname)
{
	count_holder(id, -1);
	namemap_set(&hostnames, isis_id_system(id), hostname);
	count_holder(id, 1);
}

void names_learn(const struct lsp *lsp)
{
	struct isis_cursor name;

	if (lsp_hostname(lsp, &name))
		names_set(lsp_id(lsp), name);
}

void names_learn_all(const struct lspdb *db)
{
	const struct lsp *lsp;

	lspdb_for_each(lsp, db)
		names_learn(lsp);
}

/* Loads the database into @db, which the caller frees, and learns the hostnames in it. */
int names_load_with(struct client *client, struct lspdb *db)
{
	int err = lspdb_load(db, client);

	names_learn_all(db);
	return err;
}

int names_load(struct client *client)
{
	struct lspdb db = {};
	int err = names_load_with(client, &db);

	lspdb_free(&db);
	return err;
}

/* JSON has each ID anyway; text needs all hostnames to know which are ambiguous. */
int names_load_for_text(struct client *client)
{
	return out_options.json ? 0 : names_load(client);
}

void names_forget_devices(void)
{
	namemap_clear(&devices);
}

void names_forget(void)
{
	names_forget_devices();
	namemap_clear(&hostnames);
	tdestroy(by_name, holders_free);
	by_name = NULL;
}

const char *hostname_of(u64 id)
{
	return namemap_get(&hostnames, isis_id_system(id));
}

bool hostname_is_shared(u64 id)
{
	const struct holders *holders = hostname_of(id) ? holders_of(hostname_of(id)) : NULL;

	return holders && holders->count > 1;
}

bool names_find(struct request *req, const char *word, u64 *id)
{
	const struct holders *holders = holders_of(word);
	u8 bytes[ISIS_SYSTEM_ID_LEN];
	struct isis_writer w = isis_writer_of(bytes, sizeof(bytes));
	struct isis_cursor system = isis_cursor_of(bytes, sizeof(bytes));

	if (strlen(word) == SYSTEM_ID_TEXT_LEN && scan_hex(word, &w) && w.len == sizeof(bytes))
		return isis_cursor_id(&system, sizeof(bytes), id);
	if (!holders)
		return request_fail(req, "no router is called \"%.*s\"; see \"isis hostname show\"",
				    QUOTED_MAX, word);
	*id = holders->id;
	return holders->count == 1 ||
	       request_fail(req, "%zu routers are called \"%.*s\"; give the system ID",
			    holders->count, QUOTED_MAX, word);
}

struct system_name name_of_system(u64 id, size_t len)
{
	struct text digits = format_id(id, len);
	const char *hostname = hostname_of(id);
	struct system_name name;

	if (!hostname)
		snprintf(name.s, sizeof(name.s), "%s", digits.s);
	else if (hostname_is_shared(id))
		snprintf(name.s, sizeof(name.s), "%s(%.*s)%s", hostname, SYSTEM_ID_TEXT_LEN,
			 digits.s, &digits.s[SYSTEM_ID_TEXT_LEN]);
	else
		snprintf(name.s, sizeof(name.s), "%s%s", hostname, &digits.s[SYSTEM_ID_TEXT_LEN]);
	return name;
}

void print_system(const char *key, const char *label, u64 id, size_t len)
{
	if (!out_options.json) {
		out_string(key, label, name_of_system(id, len).s);
		return;
	}
	out_id(key, label, id, len);
	out_string("hostname", NULL, hostname_of(id));
}

void print_device(const char *key, const char *label, u32 ifindex)
{
	char name[IFNAMSIZ];

	if (!namemap_get(&devices, ifindex)) {
		if (!if_indextoname(ifindex, name))
			snprintf(name, sizeof(name), "if%u", ifindex);
		namemap_set(&devices, ifindex, cursor_of_string(name));
	}
	out_string(key, label, namemap_get(&devices, ifindex));
}
