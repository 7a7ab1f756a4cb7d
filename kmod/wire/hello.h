/* SPDX-License-Identifier: GPL-2.0 */
/* The TLVs that only hellos and PSNPs carry. */
#ifndef ISIS_WIRE_HELLO_H
#define ISIS_WIRE_HELLO_H

#include "wire/id.h"
#include "wire/system.h"

#define ISIS_SNPA_LEN 6

/* TLV 240 (RFC 5303 3.1). Each field is present only if the one before it is. */
struct isis_three_way {
	enum isis_adj_state state;
	bool has_circuit;
	bool has_neighbor;
	bool has_neighbor_circuit;
	u32 circuit;
	u64 neighbor;
	u32 neighbor_circuit;
};

/* TLV 21 (RFC 9681 4). Zero stands for "never advertised". */
struct isis_flood_params {
	u32 burst;
	u32 interval_us;
	u32 lsps_per_psnp;
	u32 psnp_interval_ms;
	u32 window;
};

/* TLV 148 (RFC 6213 6): for each family, a bit for each topology in which it has BFD. */
struct isis_bfd_offer {
	u8 topologies[ISIS_FAMILIES];
};

/* RFC 8500 2 */
#define ISIS_REVERSE_W	0x01	/* for the whole LAN */
#define ISIS_REVERSE_U	0x02	/* the link may become unreachable */

/* TLV 16: what the receiver is to add to its metrics. Zero stands for "not advertised". */
struct isis_reverse_metric {
	u32 metric;
	u32 te_metric;
	u8 flags;
};

/* RFC 8706 3.2 */
#define ISIS_RESTART_RR	0x01	/* restart request */
#define ISIS_RESTART_RA	0x02	/* and its acknowledgment */
#define ISIS_RESTART_SA	0x04	/* suppress the adjacency's advertisement */
#define ISIS_RESTART_PR	0x08	/* planned restart */
#define ISIS_RESTART_PA	0x10	/* and its acknowledgment */

/* TLV 211 */
struct isis_restart {
	u8 flags;
	u16 remaining;		/* s; with RA, PR or PA */
	u64 neighbor;		/* with RA or PA; 0 if an early implementation leaves it out */
};

struct isis_hello {
	struct isis_system system;
	bool padded;
	bool has_three_way;
	struct isis_three_way three_way;
	struct isis_bfd_offer bfd;
	struct isis_reverse_metric reverse;
	bool has_restart;
	struct isis_restart restart;
};

enum isis_drop isis_hello_parse(struct isis_cursor tlvs, struct isis_hello *hello);
bool isis_hello_lists(struct isis_cursor tlvs, const u8 *snpa);
bool isis_is_other_instance(struct isis_cursor tlvs);

bool isis_three_way_parse(struct isis_cursor value, struct isis_three_way *three_way);
void isis_put_three_way(struct isis_writer *w, const struct isis_three_way *three_way);

void isis_put_bfd_offer(struct isis_writer *w, const struct isis_bfd_offer *offer);

bool isis_reverse_metric_parse(struct isis_cursor value, struct isis_reverse_metric *reverse);
void isis_put_reverse_metric(struct isis_writer *w, const struct isis_reverse_metric *reverse);

bool isis_restart_parse(struct isis_cursor value, struct isis_restart *restart);
void isis_put_restart(struct isis_writer *w, const struct isis_restart *restart);

void isis_flood_params_update(struct isis_cursor tlvs, struct isis_flood_params *params);
void isis_put_flood_params(struct isis_writer *w, const struct isis_flood_params *params);

#endif
