# SPDX-License-Identifier: GPL-2.0
"""Which advertisement of a prefix wins: RFC 5302 3.2 and 3.3, and RFC 7775."""

import collections
import itertools

import pytest

from harness import tlv
from harness.wait import wait_equal

pytestmark = pytest.mark.simulated

NET = "192.0.2.0/24"

Kind = collections.namedtuple("Kind", "preference level encode")


def narrow(code, **bits):
    return lambda metrics: tlv.narrow_prefixes(metrics, code, **bits)


def wide(**bits):
    return lambda metrics: tlv.prefixes(metrics, **bits)


NARROW = [
    Kind(1, 1, narrow(128)), Kind(1, 1, narrow(130)),
    Kind(2, 2, narrow(128)), Kind(2, 2, narrow(130)),
    Kind(2, 2, narrow(128, down=True)),     # the bit means nothing at level 2
    Kind(3, 1, narrow(128, down=True)), Kind(3, 1, narrow(130, down=True)),
    Kind(4, 1, narrow(130, external_metric=True)),
    Kind(5, 2, narrow(130, external_metric=True)),
    Kind(5, 2, narrow(130, external_metric=True, down=True)),
    Kind(6, 1, narrow(130, external_metric=True, down=True)),
]
WIDE = [Kind(preference, level, wide(down=down, external=external))
        for preference, level, down in ((1, 1, False), (2, 2, False), (2, 2, True), (3, 1, True))
        for external in (False, True)]


def two_peers(lab, style, second_metric=10):
    router = lab.router("r", metric_style=style)
    return router, *(lab.attach(router, name, metric, level="1-2", narrow=style == "narrow")
                     for name, metric in (("a", 10), ("b", second_metric)))


@pytest.mark.parametrize("style, kinds, pattern", [
    ("narrow", NARROW, "172.{}.{}.0/24"), ("wide", WIDE, "172.{}.{}.0/24"),
    ("wide", WIDE, "2001:db8:{}:{}::/64")], ids=["tlv-128-130", "tlv-135", "tlv-236"])
def test_every_ordered_pair(lab, style, kinds, pattern):
    router, a, b = two_peers(lab, style)
    version = 6 if ":" in pattern else 4
    advertised = collections.defaultdict(list)
    hops, classes = {}, {}
    for (i, one), (j, other) in itertools.product(enumerate(kinds, 16), repeat=2):
        prefix = pattern.format(i, j)
        best = min(one.preference, other.preference)
        # The better class has the worse metric; equal classes tie.
        for peer, kind in (a, one), (b, other):
            advertised[peer, kind.level].append(
                kind.encode({prefix: 50 if kind.preference == best else 1}))
        hops[prefix] = router.hops(*(peer for peer, kind in ((a, one), (b, other))
                                     if kind.preference == best), version=version)
        classes[prefix] = best
    for (peer, level), tlvs in advertised.items():
        peer.flood(*(peer.make_lsp(peer, *tlvs[n:n + 50], level=level, fragment=1 + n // 50)
                     for n in range(0, len(tlvs), 50)))

    wait_equal(lambda: {prefix: each for prefix, each in router.fib().items() if prefix in hops},
               hops)
    assert {prefix: route["class"] for prefix, route in router.routes().items()
            if prefix in classes} == classes


@pytest.mark.parametrize("level", [1, 2])
def test_external_metrics_come_before_distance(lab, level):
    """RFC 1195 3.10.2"""
    router, near, distant = two_peers(lab, "narrow", second_metric=40)
    for near_metric, distant_metric, winner in (5, 5, near), (5, 4, distant), (4, 5, near):
        for peer, metric in (near, near_metric), (distant, distant_metric):
            peer.originate(tlv.narrow_prefixes({NET: metric}, 130, external_metric=True),
                           level=level)
        router.wait_route(NET, winner)


def test_tlvs_128_and_130_compete_on_their_metrics(lab):
    router, a, b = two_peers(lab, "narrow")
    for internal, external, winner in (5, 4, b), (4, 5, a):
        a.originate(tlv.narrow_prefixes({NET: internal}, 128), level=1)
        b.originate(tlv.narrow_prefixes({NET: external}, 130), level=1)
        router.wait_route(NET, winner)


def test_tlv_128_with_an_external_metric_is_ignored(lab):
    router, a, _ = two_peers(lab, "narrow")
    a.originate(tlv.narrow_prefixes({NET: 1}, 128, external_metric=True),
                tlv.narrow_prefixes({"198.51.100.0/24": 1}))
    router.wait_route("198.51.100.0/24", a)
    router.settle()
    assert NET not in router.fib()


def test_route_get_explains_the_choice(lab):
    router, a, b = two_peers(lab, "wide", second_metric=20)
    lost = "0000.0000.0099"
    a.originate(tlv.prefixes({NET: 1}, down=True), tlv.prefixes({"192.0.0.0/16": 1}), level=1)
    a.originate(tlv.prefixes({NET: 30}), level=2)
    b.originate(tlv.prefixes({NET: 5}), level=2)
    a.flood(a.make_lsp(lost, tlv.prefixes({NET: 0}), level=1))
    router.wait_route(NET, b)
    router.settle()

    route = router.json("route get 192.0.2.77")
    assert (route["prefix"], route["advertiser"]) == (NET, b.system_id)
    candidates = [tuple(each.get(key) for key in ("advertiser", "level", "class", "metric",
                                                  "verdict")) for each in route["candidates"]]
    assert candidates[0] == (b.system_id, 2, 2, 25, "best")
    assert set(candidates[1:]) == {(a.system_id, 2, 2, 40, "worse-metric"),
                                   (a.system_id, 1, 3, 11, "worse-class"),
                                   (lost, 1, 1, None, "unreachable")}
    assert router.json("route get 192.0.3.1")["prefix"] == "192.0.0.0/16"
    assert router.refused("route get 203.0.113.1")
