# SPDX-License-Identifier: GPL-2.0
"""Real packets across real failures, before any router has run SPF."""

import time

import pytest

from harness import mpls, proxy
from harness.forwarding import DELIVERED, fate
from harness.protected import hold_spf, label, ring, settle, start_sr
from harness.traffic import Stream
from harness.wait import stays, wait_for

pytestmark = pytest.mark.simulated

BFD = {"bfd": True}


@pytest.mark.parametrize("metrics, settings", [
    ([10] * 3, {"fast_reroute": "lfa"}),
    ([10] * 5, {}),
    ([10, 10, 100, 10], {}),
    ([10, 10, 100, 10], {"level": 1, "multi_topology": True}),
    ([10] * 6, {"level": "1-2", "protect": "node", "inline_nexthops": "host"}),
], ids=["lfa", "node SID", "adjacency SID", "level 1 and multi-topology", "inline"])
@pytest.mark.parametrize("failure", ["carrier", "silence"])
def test_traffic_survives_by_the_repair_alone(lab, metrics, settings, failure):
    routers, links = ring(lab, metrics, link_settings=BFD, **settings)
    s, e, n = routers[0], routers[1], routers[-1]
    probe = mpls.Probe(lab, *routers)
    hold_spf(*routers)
    runs = s.counter("spf-runs")
    with Stream(s, e, outage=0.32 if failure == "silence" else 0.01):
        links[0].silence() if failure == "silence" else links[0][e].set("down")
        time.sleep(1.5)
    assert s.ping(e.ipv4) and s.ping(e.ipv6)
    for version in 4, 6:
        assert probe.send(n, s, [label(s, e, version)], version) is e
    assert s.backup(e.prefix4)["active"]
    assert s.counter("spf-runs") == runs and not s.counter("fib-errors")


def test_an_ecmp_member_goes_and_returns_with_no_spf(lab):
    (s, a, d, b), links = ring(lab, [10] * 4, sr=False, link_settings=BFD)
    hold_spf(s, a, d, b)
    runs = s.counter("spf-runs")
    links[0].silence()
    s.wait_routes(d, b, timeout=1)
    links[0].silence(False)
    s.wait_routes(d, a, b, timeout=10)
    assert s.counter("spf-runs") == runs


def test_routes_return_with_their_next_hops_and_no_spf(lab):
    s, e = (lab.router(name, level=2, fast_reroute="lfa") for name in "se")
    links = [lab.link(s, e, **BFD) for _ in range(2)]
    settle(s, e)
    hold_spf(s, e)
    for link in links:
        link.silence()
    time.sleep(20)
    for link in links:
        link.silence(False)
    s.wait_up(e)
    wait_for(lambda: e.prefix4 in s.fib(), 0.3)


def test_a_lost_lan_neighbor_is_repaired_around(lab):
    s, e, other, n = (lab.router(name, level=2, fast_reroute="ti-lfa") for name in "seon")
    lan = lab.lan(s, e, other, bfd=True)
    lab.link(s, n)
    lab.link(n, e, metric=50)
    start_sr(s, e, other, n)
    settle(s, e)
    hold_spf(s, e, other, n)
    e.run("tc", "qdisc", "add", "dev", lan[e].name, "root", "netem", "loss", "100%")
    s.wait_routes(e, n, timeout=1)
    s.wait_routes(other, other, timeout=0)
    s.wait_ping(e, timeout=5)


def test_inside_a_proxied_area(lab):
    """A ring inside, and one router outside."""
    inside = [proxy.inside(lab, f"i{n}", 64 + n) for n in range(5)]
    links = [lab.link(inside[n], inside[(n + 1) % 5]) for n in range(5)]
    out = lab.router("out", level=2, area="49.0009")
    lab.link(inside[1], out, level=2)
    start_sr(*inside, out, same_srgb=True)
    for router in inside:
        router.set(fast_reroute="ti-lfa")
    inside[0].wait_ping(out)
    settle(*inside)
    assert inside[0].backup(out.prefix4)["kind"] == "ti-lfa"
    hold_spf(*inside)
    links[0][inside[0]].set("down")
    inside[0].wait_ping(out, timeout=5)


@pytest.fixture
def slow_ring(lab):
    """Its last router is slow to converge, and until then sends through the first."""
    routers, links = ring(lab, [10] * 6, link_settings=BFD, microloop_delay="3s")
    routers[-1].set(spf_initial="1s", spf_short="1s", spf_long="1s")
    return routers, links


def is_repaired(router, target):
    return "encap" in router.ip(f"route show {target.prefix4}") and len(
        router.fib()[target.prefix4]) == 1 and router.fib()[target.prefix4] != router.hops(target)


@pytest.mark.parametrize("first_to_know", ["we", "the neighbor"])
def test_the_repair_stays_until_the_others_have_converged(slow_ring, first_to_know):
    routers, links = slow_ring
    s, e, n = routers[0], routers[1], routers[-1]
    # A router's multiplier sets the detection time of its neighbour.
    fast = s if first_to_know == "we" else e
    fast.set_interface(links[0][fast], bfd_multiplier=20)
    time.sleep(2)
    runs = s.counter("spf-runs")
    with Stream(s, e, outage=0.35):
        links[0].silence()
        time.sleep(0.5)
        assert s.counter("spf-runs") > runs
        stays(lambda: is_repaired(s, e), 2.5)
        wait_for(lambda: not is_repaired(s, e), 1)
        mpls.wait_route(s, label(s, e), {n: label(n, e)})
    assert fate(routers, s, e.ipv4) == {(DELIVERED, e)}


def test_a_second_failure_ends_the_delay(lab, slow_ring):
    routers, links = slow_ring
    s, e = routers[:2]
    chord = lab.link(routers[2], routers[4], metric=500)
    settle(*routers)
    links[0][s].set("down")
    time.sleep(1.2)
    assert is_repaired(s, e)
    chord[routers[2]].set("down")
    wait_for(lambda: not is_repaired(s, e), 0.5)


def test_a_new_advertiser_of_a_repaired_prefix_ends_the_delay(lab):
    """The backup n would reach the new advertiser through us."""
    (s, e, n), links = ring(lab, [10] * 3, sr=False, fast_reroute="lfa", microloop_delay="20s")
    near = lab.router("near", level=2)
    lab.link(s, near, metric=1)
    e.ip("address add 192.0.2.1/32 dev lo")
    e.set_interface("lo", metric=5)
    near.set_interface("lo", metric=1)
    settle(s, e, n)
    links[0][s].set("down")
    time.sleep(1)
    s.wait_route("192.0.2.1/32", n, timeout=0)
    near.ip("address add 192.0.2.1/32 dev lo")
    s.wait_route("192.0.2.1/32", near, timeout=1)
