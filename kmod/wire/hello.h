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

struct isis_hello {
	struct isis_system system;
	bool padded;
	bool has_three_way;
	struct isis_three_way three_way;
};

enum isis_drop isis_hello_parse(struct isis_cursor tlvs, struct isis_hello *hello);
bool isis_hello_lists(struct isis_cursor tlvs, const u8 *snpa);
bool isis_is_other_instance(struct isis_cursor tlvs);

bool isis_three_way_parse(struct isis_cursor value, struct isis_three_way *three_way);
void isis_put_three_way(struct isis_writer *w, const struct isis_three_way *three_way);

void isis_flood_params_update(struct isis_cursor tlvs, struct isis_flood_params *params);
void isis_put_flood_params(struct isis_writer *w, const struct isis_flood_params *params);

#endif
