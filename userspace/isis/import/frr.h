/* SPDX-License-Identifier: GPL-2.0 */
/* isis config import frr */
#ifndef ISIS_IMPORT_FRR_H
#define ISIS_IMPORT_FRR_H

#include "lib/util.h"

/* Prints its own errors. For JSON, the caller begins and ends the list. */
enum status frr_import(const char *path);

#endif
