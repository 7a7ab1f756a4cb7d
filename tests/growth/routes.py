# SPDX-License-Identifier: GPL-2.0
"""Prefixes that several routers advertise."""

import time

from harness import tlv
from harness.wait import wait_for

from . import LINEAR, case

PER_FRAGMENT = 50
SLOW_HELLOS = {"hello_interval": 60, "holding_time": 600}


def _remote(number):
    return f"0000.0001.{number:04x}"


def _neighbors(lab, *names):
    router = lab.router("r", level=2, spf_initial="0ms")
    peers = [lab.peer(name, **SLOW_HELLOS) for name in names]
    for peer in peers:
        lab.link(router, peer, metric=1, hello_interval=60)
    router.wait_up(*peers)
    return router, *peers


def _subnets(speaker, node, first, count):
    """The LSPs in which `node` advertises so many subnets of each family."""
    def fragment(start):
        return tlv.prefixes({
            prefix: 1 for n in range(start, min(start + PER_FRAGMENT, first + count))
            for prefix in (f"100.{64 + n // 32768}.{n // 128 % 256}.{n % 128 * 2}/31",
                           f"2001:db8:a:{n:x}::/64")})

    return [speaker.make_lsp(node, fragment(start), fragment=number)
            for number, start in enumerate(range(first, first + count, PER_FRAGMENT), 1)]


def _wait_routes(router, count):
    wait_for(lambda: router.status()["routes"] >= count, 600)
    router.settle()


@case(sizes=(1000, 10000), test_sizes=(100, 1000))
def link_subnets(lab, size, meter):
    """A reroute of N link subnets, which both ends advertise, with nexthop_compat_mode off.

    The ends of half of them have the same next hops, and those of the other half do not.
    """
    router, a, b, c = _neighbors(lab, *"abc")
    near, far, aside = map(_remote, range(3))
    for peer, links in (a, {near: 1}), (b, {near: 5}), (c, {aside: 20}):
        peer.originate(links={router: 1, **links})
    a.flood(a.make_lsp(near, tlv.neighbors({a: 1, b: 1, far: 1})),
            a.make_lsp(far, tlv.neighbors({near: 1})), a.make_lsp(aside, tlv.neighbors({c: 1})),
            *_subnets(a, near, 0, size), *_subnets(a, far, 0, size // 2),
            *_subnets(a, aside, size // 2, size // 2))
    _wait_routes(router, 2 * size)
    router.sysctl("ipv4/nexthop_compat_mode", 0)

    for metric, via in (9, b), (1, a), (9, b), (1, a):
        # Every distance grows alike, as after a failure on a path that all of them share.
        lsps = [a.make_lsp(a, tlv.neighbors({router: 1, near: metric})),
                c.make_lsp(c, tlv.neighbors({router: 1, aside: 19 + min(metric, 5)}))]
        router.set(spf_initial="100ms")
        with meter.working():
            a.flood(*lsps)
        assert [hop["outgoing-interface"] for hop in router.show(
            "route get 100.64.0.0")["next-hops"]] == [router.port(via).name]


@case(sizes=(500, 5000), test_sizes=(150, 1500), growth=LINEAR)
def anycast(lab, size, meter):
    """N routers, which are reachable already, each begin to advertise the same ten prefixes."""
    router, peer = _neighbors(lab, "p")
    nodes = list(map(_remote, range(size)))
    tree = {node: {nodes[(n - 1) // 8] if n else peer: 1,
                   **dict.fromkeys(nodes[8 * n + 1:8 * n + 9], 1)} for n, node in enumerate(nodes)}
    peer.originate(links={router: 1, nodes[0]: 1})
    peer.flood(*(peer.make_lsp(node, tlv.neighbors(tree[node])) for node in nodes))
    router.settle()

    # The farthest come first, so that the best keeps changing.
    prefixes = tlv.prefixes({f"192.0.2.{n}/32": 1 for n in range(10)})
    lsps = [peer.make_lsp(node, prefixes, fragment=1) for node in reversed(nodes)]
    with meter.working():
        for first in range(0, size, 10):
            peer.send(*lsps[first:first + 10])
            time.sleep(0.002)
    assert router.metric("192.0.2.9/32") == 3
