/* SPDX-License-Identifier: GPL-2.0 */
/* A database that is read from a pcap or pcapng file. */
#ifndef ISIS_INPUT_CAPTURE_H
#define ISIS_INPUT_CAPTURE_H

#include "isis/parse/value.h"
#include "lib/lspdb.h"

#define CAPTURE_PARAM(attr, flags) \
	{ "file", NULL, attr, &value_path, PARAM_FALLBACK | PARAM_OFFLINE | (flags), \
	  .syntax = "CAPTURE" }

/* As names_load_with(), but from the file that @attr of @req names, if it names one. */
int capture_or_router_load(struct client *client, struct request *req, u32 attr, struct lspdb *db);

#endif
