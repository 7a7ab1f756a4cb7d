/* SPDX-License-Identifier: GPL-2.0 */
/* isis doctor: what is wrong, where, and the command that fixes it. */
#ifndef ISIS_DIAGNOSE_DOCTOR_H
#define ISIS_DIAGNOSE_DOCTOR_H

#include "isis/parse/command.h"

extern const struct object doctor_object;

#endif
