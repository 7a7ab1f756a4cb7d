/* SPDX-License-Identifier: GPL-2.0 */
/* Tracing a refusal by the kernel back to a line and a word of the file. */
#ifndef ISIS_CONFIG_REFUSAL_H
#define ISIS_CONFIG_REFUSAL_H

#include "isis/config/setting.h"

/* @client->extack is that of the refusal. */
void refusal_print(struct client *client, const char *path, const struct setting *setting, int err);

#endif
