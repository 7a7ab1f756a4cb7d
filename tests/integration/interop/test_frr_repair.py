# SPDX-License-Identifier: GPL-2.0
"""BFD with FRR 10's bfdd, and repairs that cross FRR's routers.

FRR needs real time, so the timers are slow, and all that could stand in for them is slower.
"""

import json

import pytest

from harness import mpls
from harness.frr import Daemons
from harness.protected import first_label, hold_spf, start_sr
from harness.wait import wait_equal, wait_for

BFD = {"bfd": True, "bfd_interval": "500ms", "bfd_multiplier": 10}
TIMERS = "receive-interval 500", "transmit-interval 500", "detect-multiplier 10"


def states(daemons):
    return sorted((each["peer"], each["status"])
                  for each in json.loads(daemons.vty("bfdd", "show bfd peers json")))


def add_peer(daemons, port, other):
    daemons.configure("bfdd", "bfd", f"peer {other.ipv4} interface {port.name}", *TIMERS)


@pytest.mark.parametrize("families", ["ipv4", "ipv6", "both"])
def test_bfd_with_bfdd_finds_a_silent_cut(lab, families):
    router, frr = lab.router("r", level=2), lab.frr("frr", level=2, version="10")
    frr.daemons.start("bfdd")
    frr.daemons.configure("bfdd", "bfd", "profile slow", *TIMERS)
    spare, link = lab.link(router, frr, metric=50), lab.wire(router, frr)
    router.enable(link[router], type="point-to-point", hello_multiplier=100, **BFD,
                  ipv4=families != "ipv6", ipv6=families != "ipv4")
    unused = {"ipv4": ["no ipv6 router isis lab"], "ipv6": ["no ip router isis lab"], "both": []}
    frr.enable(link[frr], type="point-to-point", extra=[
        *unused[families], "isis hello-multiplier 100", "isis bfd", "isis bfd profile slow"])
    # isisd asks for one session, and prefers IPv6.
    if families == "both":
        add_peer(frr.daemons, link[frr], link[router])
    ours = [link[router].ipv4] * (families != "ipv6") \
        + [link[router].link_local] * (families != "ipv4")
    router.wait_bfd(len(ours))
    wait_equal(lambda: states(frr.daemons), [(address, "up") for address in ours])
    wait_equal(lambda: {each["detection-time"] for each in router.show("bfd show")}, {5000000})
    prefix, address = (frr.prefix6, frr.ipv6) if families == "ipv6" else (frr.prefix4, frr.ipv4)
    wait_equal(lambda: {name for name, _ in router.fib().get(prefix, [])}, {link[router].name})
    wait_for(lambda: router.ping(address))

    link.silence()
    wait_equal(lambda: {name for name, _ in router.fib()[prefix]}, {spare[router].name}, 30)
    wait_for(lambda: router.ping(address), 30)
    assert "control-expiry" in {each["local-diagnostic"] for each in router.show("bfd show")}
    link.silence(False)
    router.wait_bfd(len(ours))


def test_bfdd_has_its_own_peers_on_our_machine(lab):
    router, other, host = lab.router("r"), lab.router("other"), lab.host("host")
    lan = lab.lan(router, other, host, **BFD)
    router.wait_bfd(2)
    daemons = {node: lab.enter_context(Daemons(node, "10")) for node in (router, host)}
    for near, far in (router, host), (host, router):
        daemons[near].start("zebra")
        daemons[near].start("bfdd")
        add_peer(daemons[near], lan[near], lan[far])
    wait_equal(lambda: states(daemons[router]), [(lan[host].ipv4, "up")])
    received = min(each["receive-packet-count"] for each in router.show("bfd show"))
    wait_for(lambda: all(each["receive-packet-count"] > received + 2 and each["state"] == "up"
                         for each in router.show("bfd show")))


@pytest.mark.parametrize("metrics", [[10] * 5, [10, 10, 100, 10]],
                         ids=["node SID", "adjacency SID"])
def test_pings_cross_a_ring_of_frr_by_the_repair_alone(lab, metrics):
    mpls.load()
    s, e = ours = [lab.router(name, level=2, fast_reroute="ti-lfa") for name in "se"]
    others = [lab.frr(f"frr{n}", level=2, version="10") for n in range(len(metrics) - 2)]
    nodes = ours + others
    links = [lab.link(nodes[n], nodes[(n + 1) % len(nodes)], metric=metric)
             for n, metric in enumerate(metrics)]
    start_sr(*ours)
    mpls.allow(*others, labels=32000)
    for frr in others:
        frr.configure("router isis lab",
                      f"segment-routing global-block {first_label(frr)} {first_label(frr) + 99}",
                      "segment-routing on",
                      f"segment-routing prefix {frr.prefix4} index {frr.number}",
                      f"segment-routing prefix {frr.prefix6} index {frr.number + 50}")

    def is_ready(near, far, neighbor):
        backups = [near.backup(prefix) or {} for prefix in (far.prefix4, far.prefix6)
                   if prefix in near.routes()]
        return len(backups) == 2 and all(
            each.get("labels") and each["labels"][0] in mpls.routes(neighbor) for each in backups)

    wait_for(lambda: is_ready(s, e, others[-1]) and is_ready(e, s, others[0]), 120)
    for frr in others:
        for target in ours:
            frr.wait_ping(target)
    wait_for(lambda: all(node.database() == s.database() for node in nodes))
    others[-1].wait_routes(e, s)
    for frr in others:
        frr.configure("router isis lab", "spf-delay-ietf init-delay 60000 short-delay 60000 "
                      "long-delay 60000 holddown 60000 time-to-learn 60000")
    hold_spf(*ours)
    for router in ours:
        router.settle()
    runs = [router.counter("spf-runs") for router in ours]

    links[0][s].set("down")
    s.wait_ping(e, timeout=30)
    assert [router.counter("spf-runs") for router in ours] == runs
    others[-1].wait_routes(e, s, timeout=0)
