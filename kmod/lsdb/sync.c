// SPDX-License-Identifier: GPL-2.0
/* Knowing when the database has caught up after a restart (RFC 8706 3.4). */
#include "core/memory.h"
#include "lsdb/internal.h"

/* A version that a neighbour has named. */
struct missing {
	struct rb_node node;
	u64 id;
	u32 sequence;
	ktime_t expires;
};

static struct missing *missing_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct missing, node);
}

static int missing_cmp(const void *key, const struct rb_node *node)
{
	u64 id = *(const u64 *)key;

	return (id > missing_of(node)->id) - (id < missing_of(node)->id);
}

static bool missing_less(struct rb_node *a, const struct rb_node *b)
{
	return missing_of(a)->id < missing_of(b)->id;
}

/* Without room it is not noted, and isis_lsdb_is_behind() covers it for a while. */
void isis_sync_await(struct isis_lsdb *db, const struct isis_lsp_entry *entry)
{
	struct missing *missing = missing_of(rb_find(&entry->id, &db->missing, missing_cmp));

	if (!entry->lifetime || !entry->checksum)
		return;
	if (!missing) {
		if (db->missing_count >= db->config->max_lsps || isis_memory_is_short())
			return;
		missing = kzalloc(sizeof(*missing), ISIS_GFP);
		if (!missing)
			return;
		missing->id = entry->id;
		rb_add(&missing->node, &db->missing, missing_less);
		db->missing_count++;
	}
	if (entry->sequence < missing->sequence)
		return;
	missing->sequence = entry->sequence;
	missing->expires = ktime_add_ms(db->core->loop.now, entry->lifetime * MSEC_PER_SEC);
}

static void missing_free(struct isis_lsdb *db, struct missing *missing)
{
	rb_erase(&missing->node, &db->missing);
	db->missing_count--;
	kfree(missing);
}

/* Whether a version that was named since the restart has neither come nor expired. */
bool isis_lsdb_lacks_any(struct isis_lsdb *db)
{
	const struct isis_lsp *lsp;
	struct missing *missing;

	while ((missing = missing_of(rb_first(&db->missing)))) {
		lsp = isis_lsdb_find(db, missing->id);
		if ((!lsp || lsp->sequence < missing->sequence) &&
		    ktime_before(db->core->loop.now, missing->expires))
			return true;
		missing_free(db, missing);
	}
	return isis_lsdb_is_behind(db);
}

void isis_lsdb_forget_missing(struct isis_lsdb *db)
{
	while (db->missing_count)
		missing_free(db, missing_of(db->missing.rb_node));
}

/* RFC 3719 11: a complete set covers every ID, in order and with no gap. */
void isis_port_note_csnp(struct isis_port *port, const struct isis_pdu *pdu)
{
	struct isis_flow *flow = &port->flow[pdu->level];

	if (pdu->snp.first > flow->heard_up_to)
		return;
	if (pdu->snp.last == ISIS_ID_LAST)
		flow->heard_all = true;
	else
		flow->heard_up_to = max(flow->heard_up_to, pdu->snp.last + 1);
}

bool isis_port_has_csnps(const struct isis_port *port, enum isis_level level)
{
	return port->flow[level].heard_all;
}

/* One more set, at those of @levels that have an adjacency. */
void isis_port_send_csnps(struct isis_port *port, u32 levels)
{
	isis_for_each_level()
		if (levels & BIT(level) && port->flow[level].open)
			isis_csnp_start(&port->flow[level]);
}
