# SPDX-License-Identifier: GPL-2.0
"""Lifetimes, refresh and the sequence wrap, at the timers' real values."""

import time

import pytest

from harness import pdu, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.ageing

MAX_AGE, ZERO_AGE_LIFETIME, REFRESH = 1200, 60, 900


def test_an_lsp_ages_is_purged_and_is_forgotten(router, peer, other):
    id = pdu.lsp_id(peer, 1)
    peer.flood(pdu.lsp(2, id, 1, tlv.prefixes({"192.0.2.0/24": 1})))
    born = wait_for(lambda: other.lsp(peer, fragment=1)).time
    peer.originate(lifetime=5000)
    router.wait_route("192.0.2.0/24", peer)

    stays(lambda: "192.0.2.0/24" in router.fib(), born + MAX_AGE - 3 - time.monotonic())
    assert 1 <= router.lsps()[id]["remaining-lifetime"] <= 4
    router.wait_route("192.0.2.0/24", timeout=6)
    for node in peer, other:
        purge, = wait_for(lambda: node.received("lsp", id=id, lifetime=0), timeout=2)
        assert purge.sequence == 1 and not purge.values(135)

    stays(lambda: id in router.lsps(), purge.time + ZERO_AGE_LIFETIME - 2 - time.monotonic())
    wait_for(lambda: id not in router.lsps(), timeout=6)


def test_an_lsp_is_sent_with_the_lifetime_that_it_has_left(lab, router, peer):
    start = time.monotonic()
    stays(lambda: router.levels_with(peer), 500)
    late = lab.attach(router, "late")
    lsp = wait_for(lambda: late.lsp(peer))
    assert lsp.lifetime == pytest.approx(MAX_AGE - (lsp.time - start), abs=5)


@pytest.mark.parametrize("settings, lifetime, refresh", [
    ({}, MAX_AGE, REFRESH), ({"lsp_lifetime": 400, "lsp_refresh": 100}, 400, 100),
], ids=["default", "configured"])
def test_our_lsp_is_refreshed_and_nothing_is_computed(lab, settings, lifetime, refresh):
    router = lab.router("r", level=2, **settings)
    peer = lab.attach(router, "p")
    peer.originate(lifetime=10000)
    start = time.monotonic() + 30
    wait_for(lambda: peer.received("hello", start))
    before = router.status()["system-counters"]

    wait_for(lambda: len(peer.received("lsp", start)) >= 3, timeout=3.1 * refresh)
    lsps = peer.received("lsp", start)
    for lsp, later in zip(lsps, lsps[1:]):
        assert later.sequence == lsp.sequence + 1 and later.data[26:] == lsp.data[26:]
        assert 0.74 * refresh <= later.time - lsp.time <= refresh + 2
        assert lifetime - 2 <= later.lifetime <= lifetime

    peer.originate(lifetime=10000)
    router.settle()
    after = router.status()["system-counters"]
    for name in "spf-runs", "prefix-runs", "fib-route-writes":
        assert after[name] == before[name], name


def test_a_network_outlives_its_lsps(lab):
    a, b, c = (lab.router(name) for name in "abc")
    lab.link(a, b, hello_interval=None)
    lab.lan(b, c, hello_interval=None)
    a.wait_routes(c, b)
    stays(lambda: c.prefix4 in a.fib(), 2 * MAX_AGE + 100)
    assert all(router.counter("lsps-expired") == 0 for router in (a, b, c))


@pytest.mark.parametrize("received", [0xFFFFFFFF, 0xFFFFFFFE], ids=["told", "counted"])
def test_the_sequence_number_wraps(router, peer, received):
    """ISO 10589 7.3.16.1"""
    own = pdu.lsp_id(router)
    peer.send(pdu.lsp(2, own, received))
    if received < 0xFFFFFFFF:
        wait_equal(lambda: peer.lsp(router).sequence, 0xFFFFFFFF)
        router.set(hostname="changed")
    wait_for(lambda: "sequence-wait" in router.status()["flags"])
    start = time.monotonic()

    def reissued():
        return [lsp for lsp in peer.received("lsp", start, id=own) if lsp.sequence < received]

    first = wait_for(reissued, timeout=MAX_AGE + ZERO_AGE_LIFETIME + 60)[0]
    assert first.sequence == 1
    assert first.time - start >= MAX_AGE + ZERO_AGE_LIFETIME - 2
    assert router.counter("max-sequence") == 1
    router.wait_up(peer)
    peer.originate()
    router.wait_routes(peer, peer)
