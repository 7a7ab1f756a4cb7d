/* SPDX-License-Identifier: GPL-2.0 */
/* Why a PDU was dropped, in words. */
#ifndef ISIS_OUTPUT_DROP_H
#define ISIS_OUTPUT_DROP_H

#include "lib/out.h"

extern const struct name drop_names[];
extern const struct name drop_advice[];

#endif
