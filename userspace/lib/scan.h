/* SPDX-License-Identifier: GPL-2.0 */
/* Text as values. Each function takes the whole word or returns false. */
#ifndef ISIS_LIB_SCAN_H
#define ISIS_LIB_SCAN_H

#include "wire/prefix.h"
#include "wire/writer.h"

bool scan_u64(const char *word, u64 *value);
bool scan_u32(const char *word, u32 *value);
bool scan_range(const char *word, u32 *first, u32 *last);
bool scan_time(const char *word, u64 *us);
bool scan_rate(const char *word, u64 *bits_per_second);
bool scan_hex(const char *word, struct isis_writer *bytes);
bool scan_address(const char *word, struct isis_prefix *host);
bool scan_prefix(const char *word, struct isis_prefix *prefix, bool *host_bits);
bool scan_utf8(struct isis_cursor *c, u32 *code);

#endif
