# SPDX-License-Identifier: GPL-2.0
"""Networks of routers with Segment Routing and fast reroute."""

import time

from . import mpls


def first_label(router):
    """Each router has another SRGB, so a label from the wrong one goes astray."""
    return 1000 + 100 * router.number


def label(router, target, version=4):
    """At `router`, for the loopback of `target`."""
    return first_label(router) + target.number + 50 * (version == 6)


def start_sr(*routers, same_srgb=False):
    """After their links are made."""
    mpls.allow(*routers, labels=4000)
    for router in routers:
        first = 1000 if same_srgb else first_label(router)
        router.batch(f"sr set enable on srgb {first}-{first + 99} srlb 100-199",
                     f"sid add {router.prefix4} index {router.number}",
                     f"sid add {router.prefix6} index {router.number + 50}")


def settle(*routers):
    """In simulated time."""
    time.sleep(15)
    for router in routers:
        router.settle()


def hold_spf(*routers):
    """For a minute after the next change."""
    for router in routers:
        router.set(spf_initial="60s", spf_short="60s", spf_long="60s")


def ring(lab, metrics, sr=True, link_settings=None, **settings):
    """Link n joins router n to the next."""
    routers = [lab.router(f"r{n}", **{"level": 2, "fast_reroute": "ti-lfa", **settings})
               for n in range(len(metrics))]
    links = [lab.link(routers[n], routers[(n + 1) % len(routers)], metric=metric,
                      **link_settings or {}) for n, metric in enumerate(metrics)]
    if sr:
        start_sr(*routers)
    settle(*routers)
    return routers, links
