/* SPDX-License-Identifier: GPL-2.0 */
#ifndef ISIS_OBJECT_KEY_H
#define ISIS_OBJECT_KEY_H

#include "isis/parse/request.h"

/* Puts the secret of any "secret-file" into a parsed "key add". Returns 0 or -errno. */
int key_load_secret(struct request *req);

#endif
