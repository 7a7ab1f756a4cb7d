/* SPDX-License-Identifier: GPL-2.0 */
/* All that differs between the kernels that we build for: 6.1 and later, and their options. */
#ifndef ISIS_CORE_COMPAT_H
#define ISIS_CORE_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/random.h>
#include <linux/version.h>
#include <net/net_namespace.h>

#define ISIS_KERNEL_BEFORE(major, minor) \
	(LINUX_VERSION_MAJOR * 1000 + LINUX_VERSION_PATCHLEVEL < (major) * 1000 + (minor))

static inline void isis_hrtimer_setup(struct hrtimer *timer,
				      enum hrtimer_restart (*function)(struct hrtimer *),
				      enum hrtimer_mode mode)
{
#if ISIS_KERNEL_BEFORE(6, 13)
	hrtimer_init(timer, CLOCK_MONOTONIC, mode);
	timer->function = function;
#else
	hrtimer_setup(timer, function, CLOCK_MONOTONIC, mode);
#endif
}

static inline bool isis_mpls_loaded(const struct net *net)
{
#if IS_ENABLED(CONFIG_MPLS)
	return READ_ONCE(net->mpls.ctl);
#else
	return false;
#endif
}

static inline size_t isis_mpls_labels(const struct net *net)
{
#if IS_ENABLED(CONFIG_MPLS)
	return READ_ONCE(net->mpls.platform_labels);
#else
	return 0;
#endif
}

#if ISIS_KERNEL_BEFORE(6, 7)
#define ISIS_POLICY_RANGE	struct netlink_range_validation
#else
#define ISIS_POLICY_RANGE	const struct netlink_range_validation
#endif

#endif
