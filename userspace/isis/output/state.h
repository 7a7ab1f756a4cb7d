/* SPDX-License-Identifier: GPL-2.0 */
/* The words for states and counters, which show, log, doctor and metrics share. */
#ifndef ISIS_OUTPUT_STATE_H
#define ISIS_OUTPUT_STATE_H

#include "lib/out.h"

extern const struct name router_flag_names[];
extern const struct name counter_names[];
extern const struct name interface_state_names[];
extern const struct name interface_state_advice[];
extern const struct name pdu_counter_names[];
extern const struct name adjacency_reason_names[];
extern const struct name restart_phase_names[];

#endif
