# SPDX-License-Identifier: GPL-2.0
"""BFD between our own routers, on each kind of link."""

import json
import subprocess
import time

import pytest

from harness.traffic import Stream
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated


@pytest.fixture
def pair(lab):
    return lab.router("a"), lab.router("b")


def failures(router):
    return sum(each["down-count"] for each in router.show("bfd show"))


@pytest.mark.parametrize("kind", ["numbered", "unnumbered", "lan"])
def test_traffic_survives_a_silent_cut(lab, pair, kind):
    a, b = pair
    link = lab.lan(a, b, bfd=True) if kind == "lan" \
        else lab.link(a, b, numbered=kind == "numbered", bfd=True)
    spare = lab.link(a, b, metric=50)
    for router in pair:
        router.wait_bfd(2)
    time.sleep(5)
    with Stream(a, b, outage=0.35):
        link.silence()
        a.wait_routes(b, spare[b], timeout=1)
        time.sleep(1)
    with Stream(a, b):
        link.silence(False)
        wait_for(lambda: {name for name, _ in a.fib()[b.prefix4]} == {link[a].name})
    a.wait_bfd(2)


def test_only_the_cut_one_of_parallel_links_with_the_same_addresses_falls(lab, pair):
    a, b = pair
    links = [lab.link(a, b, numbered=False, bfd=True) for _ in range(2)]
    a.wait_bfd(4)
    links[0].silence()
    wait_equal(lambda: {(name, each["state"]) for (name, _), each in a.bfd().items()},
               {("eth1", "down"), ("eth2", "up")})
    stays(lambda: failures(a) == 2, 5)


@pytest.mark.parametrize("rp_filter", [1, 2])
def test_an_unnumbered_link_with_rp_filter_and_an_anycast_address(lab, pair, rp_filter):
    for router in pair:
        router.sysctl("ipv4/conf/all/rp_filter", rp_filter)
        router.ip("address add 10.1.0.1/32 dev lo")
    lab.link(*pair, numbered=False, bfd=True)
    pair[0].wait_bfd(2)
    pair[0].wait_ping(pair[1])


def test_with_multi_topology_a_family_without_a_session_is_not_used(lab, pair):
    a, b = pair
    link = lab.link(a, b)
    for router in pair:
        router.set(multi_topology=True)
    a.wait_routes(b, b)
    # A rule ahead of the local table keeps IPv6 from arriving.
    for router in pair:
        router.run("ip", "-6", "rule", "add", "pref", "0", "iif", link[router].name, "blackhole")
        router.run("ip", "-6", "rule", "add", "pref", "1", "table", "local")
        router.run("ip", "-6", "rule", "del", "pref", "0", "table", "local")
        router.set_interface(link[router], bfd=True)
    a.wait_route(b.prefix6)
    a.wait_route(b.prefix4, b, timeout=0)
    for router in pair:
        router.run("ip", "-6", "rule", "del", "pref", "0")
    a.wait_routes(b, b)


def test_sessions_follow_addresses(lab, pair):
    a, b = pair
    link = lab.link(a, b, bfd=True, ipv6=False)
    a.wait_bfd(1)
    changes = a.counter("adjacency-changes")
    for router in pair:
        router.set_interface(link[router], ipv6=True)
    a.wait_bfd(2)
    b.sysctl("ipv4/conf/all/promote_secondaries", 1)
    b.ip("address add 10.0.1.99/24 dev eth1", f"address del {link[b].ipv4}/24 dev eth1")
    wait_equal(lambda: {peer: each["state"] for (_, peer), each in a.bfd().items()},
               {"10.0.1.99": "up", link[b].link_local: "up"})
    assert a.counter("adjacency-changes") == changes


def test_the_levels_of_a_lan_share_a_session_with_each_neighbor(lab, pair):
    a, b = pair
    c = lab.router("c")
    lan = lab.lan(a, b, c, bfd=True)
    a.wait_bfd(4)
    a.wait_up(b, c)
    c.run("tc", "qdisc", "add", "dev", lan[c].name, "root", "netem", "loss", "100%")
    a.wait_up(b, timeout=1)
    c.wait_up(timeout=1)


def test_switching_it_on_and_off_and_the_shortest_interval(lab, pair):
    a, b = pair
    link = lab.link(a, b)
    with Stream(a, b):
        changes = a.counter("adjacency-changes")
        for router in pair:
            router.set_interface(link[router], bfd=True, bfd_interval="3.3ms")
        a.wait_bfd(2)
        wait_equal(lambda: {each["detection-time"] for each in a.show("bfd show")}, {9900})
        stays(lambda: not failures(a), 1)
        b.set_interface(link[b], bfd=False)
        wait_equal(b.bfd, {})
    stays(lambda: a.counter("adjacency-changes") == changes, 15)
    assert "bfd-interval" in a.refused("interface set dev eth1 bfd-interval 3ms")


def test_in_a_vrf(lab, pair):
    a, b = pair
    link = lab.wire(a, b)
    a.ip("link add red up type vrf table 10", "link set eth1 master red")
    a.batch("router add vrf red net 49.0001.0000.0000.0099.00",
            "interface add dev eth1 vrf red type point-to-point bfd on")
    b.enable(link[b], type="point-to-point", bfd=True)
    b.wait_bfd(2)
    wait_equal(lambda: [each["state"] for each in a.show("bfd show vrf red")], ["up"] * 2)
    assert a.bfd() == {}


def test_over_a_gre_tunnel(lab, pair):
    link = lab.wire(*pair)
    for near, far in pair, pair[::-1]:
        near.set(lsp_mtu=1400)
        near.ip(f"link add tun up type gre local {link[near].ipv4} remote {link[far].ipv4}",
                f"address add 10.9.0.{near.number}/24 dev tun")
        near.batch("interface add dev tun ipv6 off bfd on")
    pair[0].wait_bfd(1)
    link.silence()
    pair[0].wait_up(timeout=1)


def test_changes_are_events(lab, pair):
    a, b = pair
    link = lab.link(a, b, bfd=True, ipv6=False)
    a.wait_bfd(1)
    a.wait_up(b)
    time.sleep(1)
    monitor = a.spawn("isis", "-json", "monitor", "neighbor", stdout=subprocess.PIPE, text=True)
    events = map(json.loads, monitor.stdout)
    assert next(events)["event"] == "listening"
    link.silence()
    session, neighbor = next(events), next(events)
    assert (session["event"], session["state"], session["local-diagnostic"]) \
        == ("bfd", "down", "control-expiry")
    assert (neighbor["event"], neighbor["reason"]) == ("neighbor", "bfd-down")
