// SPDX-License-Identifier: GPL-2.0
#include <net/if.h>
#include <stdio.h>

#include "isis/output/names.h"
#include "lib/namemap.h"
#include "lib/out.h"
#include "lib/util.h"

static struct namemap hostnames, devices;

void names_set(u64 id, struct isis_cursor hostname)
{
	namemap_set(&hostnames, isis_id_system(id), hostname);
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

void names_forget_devices(void)
{
	namemap_clear(&devices);
}

void names_forget(void)
{
	names_forget_devices();
	namemap_clear(&hostnames);
}

const char *hostname_of(u64 id)
{
	return namemap_get(&hostnames, isis_id_system(id));
}

void print_system(const char *key, const char *label, u64 id, size_t len)
{
	char named[sizeof("\\xNN") * ISIS_HOSTNAME_MAX_LEN];
	const char *hostname = hostname_of(id);

	if (!hostname || out_options.json) {
		out_id(key, label, id, len);
		out_string("hostname", NULL, hostname);
		return;
	}
	snprintf(named, sizeof(named), "%s%s", hostname, &format_id(id, len).s[SYSTEM_ID_TEXT_LEN]);
	out_string(NULL, label, named);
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
