# SPDX-License-Identifier: GPL-2.0
"""Planned work on a link or a router, and the Reverse Metric TLV (RFC 8500)."""

import time

import pytest

from harness import tlv
from harness.traffic import Stream
from harness.wait import wait_equal

pytestmark = pytest.mark.simulated

LAST_RESORT = 0xFFFFFE
W, U = 1, 2


def reverse(metric, flags=0, sub_tlvs=b""):
    return tlv.raw(16, bytes([flags]) + metric.to_bytes(3, "big") + bytes([len(sub_tlvs)])
                   + sub_tlvs)


@pytest.mark.parametrize("kind", ["point-to-point", "lan, as DIS", "lan, not as DIS"])
def test_a_drained_link_is_left_without_loss_and_stays_a_last_resort(lab, kind):
    """c and d are slow to converge, and until then send over the drained link."""
    a, b, c, d = (lab.router(name, level=2) for name in "abcd")
    link = lab.link(a, b) if kind == "point-to-point" else lab.lan(a, b)
    if kind == "lan, as DIS":
        a.set_interface(link[a], priority=100)
    lab.link(b, c)
    spare = lab.link(c, d, metric=25)
    lab.link(d, a)
    for router in c, d:
        router.set(spf_initial="150ms")
    a.wait_routes(b, b)
    time.sleep(10)
    with Stream(a, b), Stream(b, a):
        a.set_interface(link[a], drain=True)
        a.wait_routes(b, d)
        b.wait_routes(a, c)
        time.sleep(2)
        a.set_interface(link[a], drain=False)
        a.wait_routes(b, b)
        b.wait_routes(a, a)
    a.set_interface(link[a], drain=True)
    b.wait_routes(a, c)
    spare[c].set("down")
    b.wait_routes(a, a)
    a.wait_ping(c)


def test_a_drained_router_cuts_nothing_off(lab):
    a, middle, b, stub = (lab.router(name, level=2) for name in ("a", "middle", "b", "stub"))
    for other in a, b, stub:
        lab.link(middle, other)
    lab.link(a, b, metric=100)
    a.wait_routes(b, middle)
    time.sleep(3)
    with Stream(a, b), Stream(a, stub):
        middle.set(drain=True)
        a.wait_routes(b, b)
        b.wait_routes(a, a)
        time.sleep(2)
    assert a.interface(a.port(middle))["metric-offset"] == LAST_RESORT


def test_what_a_drain_advertises(router, peer):
    router.set(te=True)
    router.set_interface(router.port(peer), te_metric=7, drain=True)
    wait_equal(lambda: peer.neighbors_of(router), [(f"{peer.system_id}.00", LAST_RESORT)])
    assert peer.last_hello().values(16) == [b"\0\xff\xff\xfe\x05\x12\x03\xff\xff\xfe"]
    assert b"\x12\x03\xff\xff\xfe" in peer.lsp(router).values(22)[0]
    assert peer.prefixes_of(router)[peer.own_port.link.prefix4].metric == 10


@pytest.mark.parametrize("hello_tlvs, settings, metric", [
    (reverse(5), {}, 15),
    (reverse(5, W), {}, 15),
    (reverse(0xFFFFFF), {}, LAST_RESORT),
    (reverse(0xFFFFFF, U), {}, 0xFFFFFF),
    (reverse(5) + reverse(6), {}, 10),
    (reverse(5, 0, tlv.raw(18, bytes(3)) * 2), {}, 10),
    (tlv.raw(16, b"\0\0\0\5"), {}, 10),
    (reverse(5), {"reverse_metric": False}, 10),
], ids=["offset", "W", "limit", "U", "twice", "two TE metrics", "short", "not accepted"])
def test_a_neighbors_reverse_metric(router, peer, hello_tlvs, settings, metric):
    def advertised():
        return dict(peer.neighbors_of(router))[f"{peer.system_id}.00"]

    peer.change(hello_tlvs=reverse(1))
    wait_equal(advertised, 11)
    router.set_interface(router.port(peer), metric=10, **settings)
    peer.change(hello_tlvs=hello_tlvs)
    wait_equal(advertised, metric)


def test_the_dis_raises_one_member_or_the_whole_lan(lab, router):
    one, two = lab.peer("one"), lab.peer("two")
    lan = lab.lan(router, one, two)
    router.wait_up(one, two)

    def metrics():
        found = dict(one.neighbors_of(router.lan_id(lan[router])))
        return [found.get(f"{each.system_id}.00") for each in (router, one, two)]

    one.change(hello_tlvs=reverse(5))
    wait_equal(metrics, [0, 5, 0])
    one.change(hello_tlvs=reverse(5, W))
    two.change(hello_tlvs=reverse(3, W))
    wait_equal(metrics, [3, 3, 3])
    assert router.interface(lan[router])["metric-offset"] == 0
