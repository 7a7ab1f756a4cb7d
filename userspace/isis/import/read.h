/* SPDX-License-Identifier: GPL-2.0 */
/* From the text of an frr.conf to its sections. */
#ifndef ISIS_IMPORT_READ_H
#define ISIS_IMPORT_READ_H

#include "isis/import/model.h"

/* Says what went wrong, and then returns false. The caller frees @config either way. */
bool frr_read(const char *path, struct frr_config *config);

#endif
