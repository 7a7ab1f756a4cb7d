/* SPDX-License-Identifier: GPL-2.0 */
#ifndef ISIS_NETLINK_FAMILY_H
#define ISIS_NETLINK_FAMILY_H

extern struct genl_family isis_family;
extern const struct isis_notifiers isis_nl_notifiers;

#endif
