/* SPDX-License-Identifier: GPL-2.0 */
/* The update process's end of one circuit: what to send there, and what to acknowledge. */
#ifndef ISIS_LSDB_PORT_H
#define ISIS_LSDB_PORT_H

#include "lsdb/lsdb.h"
#include "lsdb/pace.h"

/* What we advertise in TLV 21. */
#define ISIS_RECEIVE_INTERVAL_US 50
#define ISIS_LSPS_PER_PSNP	16
#define ISIS_PSNP_INTERVAL_MS	20

/* So many entries fill a PSNP on Ethernet. */
#define ISIS_PSNP_ENTRIES	90

struct isis_port;
struct sk_buff;

struct isis_port_ops {
	/* A frame for a PDU of up to @len bytes, and a writer for that PDU. */
	struct sk_buff *(*alloc)(struct isis_port *port, size_t len, struct isis_writer *w);
	void (*send)(struct isis_port *port, struct sk_buff *skb, const struct isis_writer *w,
		     enum isis_pdu_kind kind, enum isis_level level);
};

/* Each has a bit for each LSP of the database. */
enum isis_lsp_set {
	ISIS_SET_PENDING,	/* the SRM flags that are yet to be acted on */
	ISIS_SET_URGENT,	/* of those, news that came while acknowledgments did not */
	ISIS_SET_UNACKED,
	ISIS_SET_OVERDUE,	/* of those, the ones that had to be sent again */
	ISIS_SET_WITHHELD,	/* until the filter has decided */
	ISIS_SET_DEFERRED,	/* on a LAN, in case another member sends them */
	ISIS_SETS
};

/* The flooding of one level through one port. Private to lsdb/. */
struct isis_flow {
	struct list_head list;
	struct isis_port *port;
	struct isis_lsdb *db;
	bool open;
	bool dis;
	struct isis_timer open_timer;	/* while there is no memory to open it */

	/* Only an open flow has the sets. */
	u32 capacity;
	u32 next_bit;			/* where the search for a pending LSP resumes */
	unsigned long *set[ISIS_SETS];
	u32 *sent_ms;			/* of those unacknowledged */
	u32 urgent;			/* these two count their sets */
	u32 overdue;
	u32 overdue_since_ms;

	u32 rank;			/* on a LAN, so many members answer the DIS before us */
	bool relay;			/* as the DIS of members that do not all hear each other */
	struct isis_timer deferred_timer;

	struct isis_timer csnp_timer;
	u64 csnp_from;
	u32 csnp_gap_ms;
	u64 heard_up_to;		/* these two: of the neighbours' CSNPs */
	bool heard_all;

	struct isis_timer psnp_timer;
	u32 psnp_count;
	struct isis_lsp_entry psnp[ISIS_PSNP_ENTRIES];	/* the SSN flags */
};

struct isis_port {
	struct isis_core *core;
	const struct isis_port_ops *ops;
	/* The circuit keeps these up to date. */
	u64 system_id;
	u32 pdu_max;
	bool lan;
	bool filtered;			/* only what the database's filter passes leaves here */

	struct isis_pace pace;
	u32 unacked;
	struct isis_timer send_timer;
	struct isis_timer retransmit_timer;
	struct isis_timer withheld_timer;
	struct isis_flow flow[ISIS_LEVEL_COUNT];
};

void isis_port_init(struct isis_port *port, struct isis_lsdb *const *lsdb,
		    const struct isis_port_ops *ops);
void isis_port_destroy(struct isis_port *port);
void isis_port_set_levels(struct isis_port *port, u32 open, u32 dis);
void isis_port_set_pace(struct isis_port *port, const struct isis_flood_params *advertised);
void isis_port_set_role(struct isis_port *port, enum isis_level level, u32 rank, bool relay);
void isis_port_neighbor_joined(struct isis_port *port, u32 levels);
enum isis_drop isis_port_receive(struct isis_port *port, const struct isis_pdu *pdu);

/* Around a restart. */
void isis_port_send_csnps(struct isis_port *port, u32 levels);
void isis_port_send_all(struct isis_port *port, u32 levels);
void isis_port_send_none(struct isis_port *port);
void isis_port_note_csnp(struct isis_port *port, const struct isis_pdu *pdu);
bool isis_port_has_csnps(const struct isis_port *port, enum isis_level level);

void isis_flood_at_once(struct isis_lsp *lsp);

#endif
