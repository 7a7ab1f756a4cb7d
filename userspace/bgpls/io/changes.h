/* SPDX-License-Identifier: GPL-2.0 */
/* Tells the children that answer queries when their snapshot of the routes is out of date. */
#ifndef BGPLS_IO_CHANGES_H
#define BGPLS_IO_CHANGES_H

/* A descriptor that becomes readable at the next change, or when the program ends; or -1. */
int changes_fd(void);
/* The routes may have changed. */
void changes_announce(void);

#endif
