# SPDX-License-Identifier: GPL-2.0
"""Overload on start-up, and a metric and a priority for each level."""

import time

import pytest

from harness import pdu
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated


def test_overload_on_startup_lasts_for_its_time(lab):
    started = time.monotonic()
    router = lab.router("r", level=2, overload_on_startup=90)
    peer = lab.attach(router, "p")
    assert "starting" in router.status()["flags"]
    wait_for(lambda: not peer.lsp(router).flags & pdu.OVERLOAD, 120)
    *early, last = peer.received("lsp", id=pdu.lsp_id(router))
    assert early and all(lsp.flags & pdu.OVERLOAD for lsp in early)
    assert 90 <= last.time - started < 92 and "starting" not in router.status()["flags"]

    # A running router does not start again.
    router.set(overload_on_startup=1000)
    stays(lambda: not peer.lsp(router).flags & pdu.OVERLOAD, 5)


def test_a_startup_can_be_cut_short(lab):
    west, east = lab.router("west"), lab.router("east")
    middle = lab.router("middle", overload_on_startup="1h")
    lab.link(west, middle)
    lab.link(middle, east)
    west.wait_routes(middle, middle)
    stays(lambda: east.prefix4 not in west.fib(), 10)
    middle.set(overload_on_startup=0)
    west.wait_ping(east)


def test_each_level_has_its_own_metric(lab):
    router = lab.router("r")
    peer = lab.attach(router, "p", level="1-2")
    port = router.port(peer)

    def advertised():
        return [(list(dict(peer.neighbors_of(router, level)).values()),
                 peer.prefixes_of(router, level)[port.link.prefix4].metric) for level in (1, 2)]

    router.set_interface(port, metric=20, metric_2=300)
    wait_equal(advertised, [([20], 20), ([300], 300)])
    wait_equal(lambda: {each["level"]: each["distance"] for each in router.show("topology show")
                        if each["node-id"].startswith(peer.system_id)}, {1: 20, 2: 300})
    assert "63" in router.refused("router set metric-style narrow")
    assert 'metric-1 "16777216"' in router.refused(f"int set dev {port.name} metric-1 16777216")

    # A short form that meant "metric" still does.
    router.batch(f"interface set dev {port.name} met 7 metric-1 5 metric-2 auto")
    wait_equal(advertised, [([5], 5), ([7], 7)])
    assert "metric-2" not in router.interface(port) and router.interface(port)["metric-1"] == 5


def test_each_level_has_its_own_priority(lab):
    one, two = lab.router("one"), lab.router("two")
    lan = lab.lan(one, two)
    one.set_interface(lan[one], priority=100, priority_2=10)
    for router in one, two:
        wait_equal(lambda: [(router.lan_id(lan[router], level) or "")[:14] for level in (1, 2)],
                   [one.system_id, two.system_id])
    assert 'priority-1 "128"' in one.refused(f"interface set dev {lan[one].name} priority-1 128")
