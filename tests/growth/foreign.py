# SPDX-License-Identifier: GPL-2.0
"""Beside a large BGP table. The size is the number of its routes."""

import contextlib
import itertools
import subprocess
import time

from harness import bgptable, tlv
from harness.wait import wait_for

from . import LINEAR, case

SIZES = 10000, 100000
# They come after all of the table.
STATIC = {4: "203.0.113.0/24", 6: "3fff:1::/48"}
LEARNT = {4: "192.0.2.1/32", 6: "2001:db8:aa::1/128"}
VRF_TABLE = 10


def until(condition):
    """Polls often enough to time it."""
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.001)


def stub_of(lab, router):
    host = lab.host("stub")
    return lab.wire(router, host)[host]


def start(lab, size, meter, version):
    router, peer = lab.router("r", level=2), lab.peer("p")
    stub, link = stub_of(lab, router), lab.wire(router, peer)
    peer.enable(link[peer], type="point-to-point")
    bgptable.load(router, stub, version, size)
    router.ip(f"route add {STATIC[version]} via {bgptable.gateway(stub, version)} proto static")
    shell = router.spawn("ip", "-force", "-batch", "-", stdin=subprocess.PIPE, text=True, bufsize=1)
    bgptable.churn(router, stub, version)

    def learnt():
        return bgptable.source_for(router, LEARNT[version])

    for metric in 1, 2, 3:
        router.batch("router del")
        peer.restart()
        # The router's workers are never idle, so the meter cannot wait for that.
        began = time.monotonic()
        router.start(level=2)
        router.batch(f"redistribute add proto static level 2 metric {metric}")
        router.enable(link[router], type="point-to-point")
        until(lambda: router.levels_with(peer))
        peer.originate(tlv.prefixes({LEARNT[version]: 1}))
        until(learnt)
        print(f"route del {LEARNT[version]}", file=shell.stdin)
        wait_for(lambda: router.counter("fib-deletions") and learnt())
        wait_for(lambda: getattr(peer.prefixes_of(router).get(STATIC[version]), "metric", 0)
                 == metric)
        meter.record((time.monotonic() - began) * 1000)


@case(SIZES, growth=LINEAR, limit=2000)
def start_beside_bgp4(lab, size, meter):
    """A router starts, redistributes and heals while one of N IPv4 routes keeps changing."""
    start(lab, size, meter, 4)


@case(SIZES, growth=LINEAR, limit=2000)
def start_beside_bgp6(lab, size, meter):
    """A router starts, redistributes and heals while one of N IPv6 routes keeps changing."""
    start(lab, size, meter, 6)


@case(SIZES)
def reroute_beside_bgp(lab, size, meter):
    """Seven groups of 100 routes each lose or gain a next hop, beside N IPv4 routes."""
    router = lab.router("r", level=2)
    bgptable.load(router, stub_of(lab, router), 4, size)
    moving, *others = (lab.attach(router, name) for name in "abcd")
    subsets = [each for count in (1, 2, 3) for each in itertools.combinations(others, count)]
    behind = {f"0000.0001.{number:04x}": each for number, each in enumerate(subsets)}
    for number, (node, peers) in enumerate(behind.items()):
        moving.flood(moving.make_lsp(
            node, tlv.neighbors(dict.fromkeys([moving, *peers], 10)),
            tlv.prefixes({f"172.16.{number}.{host}/32": 1 for host in range(100)})))
    for peer in others:
        peer.originate(links={router: 10, **{node: 10 for node in behind if peer in behind[node]}})

    def written():
        counters = router.status()["system-counters"]
        return counters["fib-route-writes"] + 100 * counters["fib-group-replaces"]

    for metric in 10, 20, 10, 20, 10, 20:
        before = written()
        with meter.working() if before > 700 else contextlib.nullcontext():
            moving.originate(links={router: 10, **dict.fromkeys(behind, metric)})
            wait_for(lambda: written() >= before + 700)


def withdraw(lab, size, meter, version, vrf=None):
    router = lab.router("r", level=2)
    stub, table, where = stub_of(lab, router), 254, ""
    if vrf:
        table, where = VRF_TABLE, f"vrf {vrf} "
        router.ip(f"link add {vrf} up type vrf table {table}",
                  f"link set {stub.link[router].name} master {vrf}")
        router.batch(f"router add vrf {vrf} net 49.0001.{router.system_id}.00 level 2")
    peer = lab.attach(router, "p")
    bgptable.load(router, stub, version, size, table)
    router.batch(f"{where}redistribute add proto bgp level 2 {bgptable.prefix(version, 0)}",
                 f"{where}default add ipv{version} level 2 conditional on")
    for first in 1, 21, 41:
        peer.originate(tlv.prefixes({LEARNT[version]: 1}))
        with meter.working():
            router.ip(*(f"route del {bgptable.prefix(version, index)} table {table}"
                        for index in range(first, first + 20)))
            peer.originate()


@case(SIZES, (200, 2000))
def withdraw_beside_bgp6(lab, size, meter):
    """Twenty of N IPv6 routes are withdrawn, and one of ours, with redistribution on."""
    withdraw(lab, size, meter, 6)


@case(SIZES, (200, 2000))
def withdraw_beside_bgp4_vrf(lab, size, meter):
    """Twenty of N IPv4 routes in a VRF are withdrawn, with redistribution on."""
    withdraw(lab, size, meter, 4, "red")


@case(SIZES)
def rule_beside_bgp(lab, size, meter):
    """A route is withdrawn just after the 1,001st redistribute rule is added, beside N routes."""
    router = lab.router("r", level=2)
    stub, peer = stub_of(lab, router), lab.attach(router, "p")
    rule = "redistribute add proto bgp level 2 {}".format
    router.run("isis", "-batch", "-",
               input="".join(rule(f"172.16.{n >> 8}.{n & 255}/32\n") for n in range(1000)))
    for version in 4, 6:
        bgptable.load(router, stub, version, size // 2)
    for number in range(5):
        peer.originate(tlv.prefixes({LEARNT[4]: 1}))
        wait_for(lambda: bgptable.source_for(router, LEARNT[4]))
        with meter.waiting():
            router.batch(rule(f"172.17.0.{number}/32"))
            peer.originate()
            until(lambda: not bgptable.source_for(router, LEARNT[4]))
