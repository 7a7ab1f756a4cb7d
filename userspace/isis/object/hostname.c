// SPDX-License-Identifier: GPL-2.0
/* isis hostname */
#include <stdlib.h>

#include "isis/object/objects.h"
#include "isis/output/names.h"
#include "isis/output/print.h"

struct system {
	u64 id;
	u32 levels;
	u32 flags;	/* enum isis_lsp_flag */
};

static int system_cmp(const void *a, const void *b)
{
	u64 id_a = ((const struct system *)a)->id, id_b = ((const struct system *)b)->id;

	return strcmp(hostname_of(id_a), hostname_of(id_b)) ?: cmp_u64(id_a, id_b);
}

static void print_hostname(const struct system *system)
{
	bool reachable = system->flags & (ISIS_LSP_F_OWN | ISIS_LSP_F_REACHABLE);

	out_object_begin(NULL);
	out_id("system-id", "", system->id, ISIS_SYSTEM_ID_LEN);
	out_string("hostname", "", hostname_of(system->id));
	print_levels("level-type", "level", system->levels);
	out_flag("self", "self", system->flags & ISIS_LSP_F_OWN);
	out_flag("duplicate", "duplicate", hostname_is_shared(system->id));
	out_flag("unreachable", "unreachable", !reachable);
	out_object_end();
}

static int show(struct client *client, struct request *req)
{
	static const struct column columns[] = {
		{ "VRF", "vrf" },
		{ "SYSTEM-ID", "system-id" },
		{ "HOSTNAME", "hostname" },
		{ "LEVEL", "level-type" },
		{ "FLAGS", "self duplicate unreachable" },
		{}
	};
	struct lspdb db = {};
	int err = names_load_with(client, &db);
	struct system *systems = array_new(db.count, sizeof(*systems));
	struct isis_cursor name;
	const struct lsp *lsp;
	size_t count = 0, i;

	lspdb_for_each(lsp, &db)
		if (!err && lsp_hostname(lsp, &name))
			systems[count++] = (struct system){ isis_id_system(lsp_id(lsp)),
							    lsp_level(lsp), lsp->flags };
	qsort(systems, count, sizeof(*systems), system_cmp);
	out_list_columns(columns);
	for (i = 0; i < count; i++) {
		if (i + 1 < count && systems[i + 1].id == systems[i].id) {
			systems[i + 1].levels |= systems[i].levels;
			systems[i + 1].flags |= systems[i].flags;
		} else {
			print_hostname(&systems[i]);
		}
	}
	free(systems);
	lspdb_free(&db);
	return err;
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_LSP_GET, NULL, show, COMMAND_LISTS },
	{}
};

const struct object hostname_object = {
	.word = "hostname",
	.commands = commands,
};
