/* SPDX-License-Identifier: GPL-2.0 */
/* All that wire/ needs from its host, which is the kernel or a program. */
#ifndef ISIS_WIRE_BASE_H
#define ISIS_WIRE_BASE_H

#include <asm/byteorder.h>
#include <linux/types.h>
#include <linux/isis.h>

#ifdef __KERNEL__
#include <linux/string.h>
#else
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#define u8	__u8
#define u16	__u16
#define u32	__u32
#define u64	__u64
#endif

#endif
