# SPDX-License-Identifier: GPL-2.0
"""Rules and summaries cost only the routes that they cover."""

from harness import tlv
from harness.wait import wait_for

from . import case
from ._tables import configure, flood_subnets, settle, subnet
from .meter import Clock


def border(lab, routes, level, rules):
    """A router of both levels, and a neighbour at `level` with so many routes."""
    router = lab.router("r")
    configure(router, rules)
    peer = lab.attach(router, "p", level=level)
    flood_subnets(peer, routes)
    wait_for(lambda: subnet(routes - 1) in router.fib())
    settle(router)
    return router, peer


def change_metric(lab, meter, level, rules):
    router, peer = border(lab, 10000 if isinstance(meter, Clock) else 300, level, rules)
    for metric in 11, 12, 13:
        with meter.working():
            router.set_interface(router.port(peer), metric=metric)


@case(sizes=(400, 4000), test_sizes=(30, 300))
def leak_rules(lab, size, meter):
    """A metric changes, with 10,000 routes and N leak rules"""
    # As many routes are leaked at either size.
    change_metric(lab, meter, 2, (f"leak add down {subnet(n)}" + " deny" * (n >= 30)
                                  for n in range(size)))


@case(sizes=(400, 4000), test_sizes=(30, 300))
def summaries(lab, size, meter):
    """A metric changes, with 10,000 routes and N summaries"""
    # The first 30 have two components each, and the others none.
    change_metric(lab, meter, 1, (f"summary add {20 + (n >= 30)}.{n >> 7}.{2 * n & 255}.0/23"
                                  " level 2" for n in range(size)))


@case(sizes=(500, 5000), test_sizes=(200, 2000))
def one_rule(lab, size, meter):
    """A leak rule and a summary for one of N routes come and go"""
    router, _ = border(lab, size, 1, ["summary add 20.0.0.0/8 level 2"])
    for _ in range(3):
        with meter.waiting():
            for verb in "add", "del":
                router.batch(f"leak {verb} up {subnet(7)}" + " deny" * (verb == "add"),
                             f"summary {verb} 20.0.0.0/23 level 2")
                settle(router)


@case(sizes=(500, 5000), test_sizes=(200, 2000))
def one_component(lab, size, meter):
    """One of a summary's N components changes"""
    _, peer = border(lab, size, 1, ["summary add 20.0.0.0/8 level 2"])
    for metric in 0, 2, 0:
        with meter.working():
            peer.flood(peer.make_lsp(peer, tlv.prefixes({"20.255.0.0/16": metric}), fragment=255))
