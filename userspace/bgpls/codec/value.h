/* SPDX-License-Identifier: GPL-2.0 */
/* The semantic checks that RFC 9552 8.2.2 leaves to a consumer. No state and no I/O. */
#ifndef BGPLS_CODEC_VALUE_H
#define BGPLS_CODEC_VALUE_H

#include "bgpls/codec/nlri.h"

/* False if the map reads TLVs of this type, and this one has a length or value that it cannot. */
bool ls_value_is_usable(const struct ls_tlv *tlv);

#endif
