# SPDX-License-Identifier: GPL-2.0
"""Which paths are chosen, and when they are computed."""

import time

import pytest

from harness import pdu, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

FAR = "0000.0000.0099"
NET, NET6 = "192.0.2.0/24", "2001:db8:aa::/48"
MAX_LINK_METRIC, MAX_PATH_METRIC = 0xFFFFFF, 0xFE000000


def far(peer, links, *tlvs, node=FAR, **header):
    """Flood the LSP of a router behind the peers, with NET and NET6 unless `tlvs` are given."""
    peer.flood(peer.make_lsp(node, tlv.neighbors(links),
                             *(tlvs or [tlv.prefixes({NET: 1, NET6: 1})]), **header))


@pytest.fixture
def diamond(router, peer, other):
    """FAR is 20 away through either peer."""
    for node in peer, other:
        node.originate(links={router: 10, FAR: 10})
    far(peer, {peer: 10, other: 10})
    router.wait_route(NET, peer, other)


def test_equal_paths_are_all_used(router, peer, other, diamond):
    router.wait_route(NET6, peer, other)
    assert router.metric(NET) == router.metric(NET6) == 21
    other.originate(links={router: 10, FAR: 11})
    router.wait_route(NET, peer)
    router.wait_route(NET6, peer)


def test_maximum_paths(router, peer, other, diamond):
    router.set(maximum_paths=1)
    wait_for(lambda: router.fib()[NET] in (router.hops(peer), router.hops(other)))
    router.set(maximum_paths=64)
    router.wait_route(NET, peer, other)


def test_a_link_counts_only_if_both_ends_list_it(router, peer, other, diamond):
    far(peer, {other: 10})
    router.wait_route(NET, other)
    far(peer, {})
    router.wait_route(NET)


def test_the_first_hop_is_checked_too(router, peer, other, diamond):
    peer.originate(links={FAR: 10})
    router.wait_route(NET, other)
    router.wait_route(peer.prefix4, other)


def test_metrics_count_in_the_direction_of_travel(router, peer, other, diamond):
    far(peer, {peer: 1000, other: 1}, tlv.prefixes({NET: 2}))
    wait_equal(lambda: router.metric(NET), 22)
    router.wait_route(NET, peer, other)


def test_an_overloaded_router_is_reached_but_not_crossed(router, peer, other, diamond):
    peer.originate(links={router: 10, FAR: 10}, flags=pdu.OVERLOAD)
    router.wait_route(NET, other)
    router.wait_routes(peer, peer)
    peer.originate(links={router: 10, FAR: 10})
    router.wait_route(NET, peer, other)


def test_only_fragment_0_has_a_say_in_overload(router, peer, other, diamond):
    peer.flood(peer.make_lsp(peer, tlv.prefixes({"198.51.100.0/24": 1}), fragment=1,
                             flags=pdu.OVERLOAD))
    router.wait_route("198.51.100.0/24", peer)
    router.wait_route(NET, peer, other)


def test_our_own_overload_does_not_stop_our_routes(router, peer, other, diamond):
    router.set(overload=True)
    wait_for(lambda: peer.lsp(router).flags & pdu.OVERLOAD)
    stays(lambda: router.fib().get(NET) == router.hops(peer, other), 10)


def test_a_system_without_fragment_0_is_not_used(router, peer):
    peer.originate(links={router: 10, FAR: 10})
    peer.flood(peer.make_lsp(FAR, tlv.neighbors({peer: 10}), tlv.prefixes({NET: 1}), fragment=1))
    stays(lambda: NET not in router.fib(), 10)
    peer.flood(peer.make_lsp(FAR))
    router.wait_route(NET, peer)
    peer.flood(pdu.purge(2, pdu.lsp_id(FAR), 1))
    router.wait_route(NET)


def test_a_link_with_the_maximum_metric_is_not_used(router, peer):
    """RFC 5305 3"""
    peer.originate(links={router: 10, FAR: MAX_LINK_METRIC - 1})
    far(peer, {peer: 10})
    wait_equal(lambda: router.metric(NET), 10 + MAX_LINK_METRIC)
    peer.originate(links={router: 10, FAR: MAX_LINK_METRIC})
    router.wait_route(NET)


def test_a_prefix_above_the_maximum_path_metric_is_not_used(router, peer):
    """RFC 5305 4 and RFC 5308 2"""
    peer.originate(tlv.prefixes({NET: MAX_PATH_METRIC - 10, NET6: MAX_PATH_METRIC - 10}))
    router.wait_route(NET, peer)
    router.wait_route(NET6, peer)
    peer.originate(tlv.prefixes({NET: MAX_PATH_METRIC + 1, NET6: 0xFFFFFFFF}))
    router.wait_route(NET)
    router.wait_route(NET6)


def test_a_remote_lan(router, peer, other):
    lan = f"{FAR}.01"
    for node in peer, other:
        node.originate(links={router: 10, lan: 5})
    peer.flood(peer.make_lsp(lan, tlv.neighbors({peer: 0, other: 0, FAR: 0})))
    far(peer, {lan: 5})
    router.wait_route(NET, peer, other)
    assert router.metric(NET) == 16
    topology = {each["node-id"]: each["distance"] for each in router.show("topology show")}
    assert topology == {f"{router.system_id}.00": 0, f"{peer.system_id}.00": 10,
                        f"{other.system_id}.00": 10, lan: 15, f"{FAR}.00": 15}


def test_an_anycast_prefix(router, peer, other):
    for mine, theirs, hops in (5, 5, [peer, other]), (5, 4, [other]), (3, 4, [peer]):
        peer.originate(tlv.prefixes({NET: mine}))
        other.originate(tlv.prefixes({NET: theirs}))
        router.wait_route(NET, *hops)


def test_an_empty_list_of_sub_tlvs_is_accepted(router, peer):
    peer.originate(tlv.prefixes({NET: 1, "198.51.100.0/24": 1, NET6: 1}, sub_tlvs=b""))
    for prefix in NET, "198.51.100.0/24", NET6:
        router.wait_route(prefix, peer)


def test_prefixes_of_every_length(router, peer):
    prefixes = ["0.0.0.0/0", *(f"128.0.0.0/{length}" for length in range(1, 33)),
                "::/0", *(f"8000::/{length}" for length in range(1, 129, 3))]
    peer.originate(tlv.prefixes(dict.fromkeys(prefixes, 1)))
    wait_equal(lambda: set(router.fib()), {*prefixes, peer.prefix4, peer.prefix6})


@pytest.mark.parametrize("one_style, two_style", [
    ("narrow", "narrow"), ("narrow", "transition"), ("transition", "transition"),
    ("transition", "wide")])
def test_metric_styles_that_meet(lab, one_style, two_style):
    one, two = lab.router("one", metric_style=one_style), lab.router("two", metric_style=two_style)
    lab.link(one, two, type="broadcast")
    one.wait_ping(two)
    assert one.metric(two.prefix4) == two.metric(one.prefix4)


def test_parallel_links(lab):
    one, two = lab.router("one"), lab.router("two")
    first, second = lab.link(one, two), lab.link(one, two, metric=20)
    wait_equal(lambda: len({device for _, device, _ in one.adjacencies()}), 2)
    one.wait_routes(two, first[two])
    one.set_interface(second[one], metric=10)
    one.wait_routes(two, first[two], second[two])
    one.set_interface(first[one], metric=20)
    one.wait_routes(two, second[two])


def test_the_attached_bit_follows_the_last_link_to_another_area(lab):
    inner, border = lab.router("inner", level=1), lab.router("border")
    outer = lab.router("outer", area="49.0002")
    watcher = lab.attach(border, "w", level="1-2")
    lab.link(inner, border)
    inner.wait_routes(border, border)
    stays(lambda: "0.0.0.0/0" not in inner.fib(), 10)

    uplink = lab.link(border, outer)
    for state, hops in ("up", [border]), ("down", []), ("up", [border]):
        uplink[outer].set(state)
        inner.wait_route("0.0.0.0/0", *hops)
        inner.wait_route("::/0", *hops)
        assert bool(watcher.lsp(border, level=1).flags & pdu.ATTACHED) == bool(hops)
        assert not watcher.lsp(border, level=2).flags & pdu.ATTACHED
    inner.wait_ping(outer)


def test_the_default_route_goes_to_the_nearest_attached_router(lab):
    router = lab.router("r", level=1)
    near, distant = lab.attach(router, "n", level=1), lab.attach(router, "d", 20, level=1)
    for node in near, distant:
        node.originate(flags=pdu.ATTACHED)
    router.wait_route("0.0.0.0/0", near)
    near.originate(flags=pdu.ATTACHED | pdu.OVERLOAD)
    router.wait_route("0.0.0.0/0", distant)


def test_a_prefix_change_runs_no_spf(router, peer, other, diamond):
    router.settle()
    runs = router.counter("spf-runs")
    far(peer, {peer: 10, other: 10}, tlv.prefixes({NET: 9, "198.51.100.0/24": 1}))
    router.wait_route("198.51.100.0/24", peer, other)
    router.wait_route(NET6)
    assert router.metric(NET) == 29
    assert router.counter("spf-runs") == runs


@pytest.mark.ageing
@pytest.mark.parametrize("initial", [0, 2], ids=["at-once", "delayed"])
def test_back_off(router, peer, initial):
    """RFC 8405 5"""
    router.set(spf_initial=initial, spf_short=4, spf_long=16, spf_learn=10, spf_holddown=40)
    far(peer, {peer: 10})
    metrics = iter(range(1, 10))

    def delay():
        metric = next(metrics)
        start = time.monotonic()
        peer.send(peer.make_lsp(peer, tlv.neighbors({router: 10, FAR: metric})))
        while router.metric(NET) != 11 + metric:
            assert time.monotonic() - start < 20
            time.sleep(0.25)
        return time.monotonic() - start

    def wait_state(state):
        wait_equal(lambda: router.status()["current-state"], state)

    for _ in range(2):
        wait_state("quiet")
        assert delay() == pytest.approx(initial, abs=0.6)
        assert delay() == pytest.approx(4, abs=0.6)
        wait_state("long-wait")
        assert delay() == pytest.approx(16, abs=0.8)
