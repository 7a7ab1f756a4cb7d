/* SPDX-License-Identifier: GPL-2.0 */
/* A database that is read from a pcap or pcapng file. */
#ifndef ISIS_INPUT_CAPTURE_H
#define ISIS_INPUT_CAPTURE_H

#include "isis/parse/value.h"
#include "lib/lspdb.h"

#define CAPTURE_ATTR	(ISIS_A_FORCE - 1)
#define CAPTURE_PARAM(flags) \
	{ "file", NULL, CAPTURE_ATTR, &value_path, PARAM_YIELDS | PARAM_OFFLINE | (flags), \
	  .syntax = "CAPTURE" }

/* As names_load_with(), but from the file that @req names, if it names one. */
int capture_or_router_load(struct client *client, struct request *req, struct lspdb *db);

#endif
