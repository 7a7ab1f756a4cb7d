# SPDX-License-Identifier: GPL-2.0
"""A new module between two routers of FRR 10, which gives no help with a restart."""

import json
import re
import time

import pytest

from harness import mpls, restart
from harness.protected import first_label, start_sr
from harness.traffic import Stream
from harness.wait import stays, wait_equal, wait_for

# FRR needs real time, so the timers are slow. The gap is longer than either.
BFD = {"bfd": True, "bfd_interval": "500ms", "bfd_multiplier": 10}
TIMERS = "receive-interval 500", "transmit-interval 500", "detect-multiplier 10"
HOLD_TIME = 10
# What our last hellos ask for, and so how long FRR could take to notice.
PLANNED = 40


def start_frr(lab, name):
    frr = lab.frr(name, level=2, version="10", extra=[
        "log-adjacency-changes", "domain-password md5 level authenticate snp validate"])
    frr.daemons.start("bfdd")
    frr.daemons.configure("bfdd", "bfd", "profile slow", *TIMERS)
    return frr


def join(lab, router, frr, type, priority=64, metric=10):
    link = lab.wire(router, frr)
    router.batch(restart.key(f"dev {link[router].name}", "hello", "hmac-md5"))
    router.enable(link[router], type=type, priority=priority, metric=metric, **BFD)
    frr.enable(link[frr], type=type, metric=metric,
               extra=["isis password md5 hello", "isis bfd", "isis bfd profile slow"])
    return link


def adjacency_changes(frr):
    return re.findall("%ADJCHANGE.*", (frr.daemons.directory / "isisd.log").read_text())


def sessions(frr):
    return sorted((each["interface"], each["status"], each["remote-id"])
                  for each in json.loads(frr.daemons.vty("bfdd", "show bfd peers json")))


def test_frr_notices_nothing_and_changes_get_through(lab):
    """West has a point-to-point link. East has two LANs, and each side is the DIS of one."""
    mpls.load()
    router = lab.router("r", level=2, fast_reroute="ti-lfa")
    router.batch(restart.key("level 2", "level", "hmac-md5"))
    both = west, east = start_frr(lab, "west"), start_frr(lab, "east")
    join(lab, router, west, "point-to-point")
    ours, theirs = (join(lab, router, east, "broadcast", *each) for each in ((100, 10), (1, 20)))
    start_sr(router)
    mpls.allow(*both, labels=32000)
    for frr in both:
        frr.configure("router isis lab",
                      f"segment-routing global-block {first_label(frr)} {first_label(frr) + 99}",
                      "segment-routing on",
                      f"segment-routing prefix {frr.prefix4} index {frr.number}")
    west.ip("address add 192.0.2.1/32 dev lo")
    wait_for(lambda: (router.lan_id(ours[router]) or "").startswith(router.system_id)
             and (router.lan_id(theirs[router]) or "").startswith(east.system_id), 120)
    wait_equal(lambda: [[each[1] for each in sessions(frr)] for frr in both], [["up"], ["up"] * 2])
    wait_for(lambda: first_label(west) + east.number in mpls.routes(west), 120)
    wait_for(lambda: "192.0.2.1/32" in east.fib(), 120)
    west.wait_ping(east)

    def is_quiet():
        before = router.database(), west.fib(), east.fib()
        time.sleep(10)
        return before == (router.database(), west.fib(), east.fib()) \
            and west.database() == east.database() == before[0]

    wait_for(is_quiet, 120)
    assert router.backup(east.prefix4)["outgoing-interface"] == theirs[router].name
    before = [(adjacency_changes(frr), sessions(frr)) for frr in both]
    assert all(changes for changes, _ in before)

    with Stream(west, east, interval=0.1), restart.Writes(router) as writes, \
            restart.Writes(west) as at_west, restart.Writes(east) as at_east:
        with restart.gap(router, f"hold-time {PLANNED}s"):
            left = time.monotonic()
            restart.reload(router)
            stays(lambda: all(frr.neighbors() for frr in both), HOLD_TIME + 1)
        stays(lambda: [(adjacency_changes(frr), sessions(frr)) for frr in both] == before,
              max(left + PLANNED + 2 - time.monotonic(), HOLD_TIME + 1))
        assert [each.take() for each in (writes, at_west, at_east)] == [[], [], []]

    with Stream(west, east, interval=0.1):
        with restart.gap(router):
            west.ip("address del 192.0.2.1/32 dev lo", "address add 192.0.2.2/32 dev lo")
            wait_for(lambda: "192.0.2.2/32" in west.vty("show isis database detail"))
        for node in router, east:
            wait_equal(lambda: [each for each in node.fib() if each.startswith("192.0.2.")],
                       ["192.0.2.2/32"])
    assert [(adjacency_changes(frr), sessions(frr)) for frr in both] == before


@pytest.mark.parametrize("type", ["point-to-point", "broadcast"])
def test_without_its_state_the_router_starts_anew_beside_frr(lab, router, type):
    frr = lab.frr("frr", level=2, version="10")
    lab.link(router, frr, type=type)
    router.wait_ping(frr, 120)
    config = restart.prepare(router)
    restart.state_file(router).write_bytes(b"")
    restart.resume(router, config, "is damaged")
    router.wait_ping(frr, 120)
    wait_for(lambda: router.database() == frr.database())
