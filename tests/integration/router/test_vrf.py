# SPDX-License-Identifier: GPL-2.0
"""A router for each VRF, with its own interfaces, database and table."""

import json
import subprocess

import pytest

from harness import module, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

TABLES = {"red": 10, "blue": 20}
SHARED = "192.0.2.0/24"


def make_vrf(router, name, table, port):
    router.ip(f"link add {name} up type vrf table {table}", f"link set {port.name} master {name}",
              f"address add 10.254.0.{table}/32 dev {name}")


def start(router, name, port):
    router.batch(f"router add vrf {name} net 49.0001.{router.system_id}.00 level 2",
                 f"interface add dev {name} vrf {name}",
                 f"vrf {name} interface add dev {port.name} type point-to-point hello-interval 1")


def customer(lab, router, name):
    """A neighbour in a VRF. Each advertises the same prefix."""
    peer = lab.peer(name)
    link = lab.wire(router, peer)
    make_vrf(router, name, TABLES[name], link[router])
    start(router, name, link[router])
    peer.enable(link[peer], type="point-to-point")
    wait_for(lambda: [each for each in router.show(f"neighbor vrf {name}")
                      if each["state"] == "up"])
    peer.originate(tlv.prefixes({SHARED: 1}))
    wait_equal(lambda: router.fib(TABLES[name]), routes_to(router, peer))
    return peer


def routes_to(router, peer):
    return {SHARED: router.hops(peer), peer.prefix4: router.hops(peer),
            peer.prefix6: router.hops(peer, version=6)}


def test_each_vrf_has_its_own_database_and_table(lab, router, peer):
    peers = {name: customer(lab, router, name) for name in TABLES}
    assert set(router.fib()) == {peer.prefix4, peer.prefix6}
    for name, each in peers.items():
        assert router.fib(TABLES[name]) == routes_to(router, each)
        assert {lsp["lsp-id"][:14] for lsp in router.show(f"database show vrf {name}")} \
            == {router.system_id, each.system_id}
        link = each.own_port.link
        wait_equal(lambda: set(each.prefixes_of(router)),
                   {f"10.254.0.{TABLES[name]}/32", link.prefix4, link.prefix6})
        status = router.show(f"router show vrf {name}")
        assert (status["vrf"], status["table"]) == (name, TABLES[name])
    assert not [prefix for prefix in peer.prefixes_of(router) if prefix.startswith("10.254")]

    router.ip("route add blackhole 172.16.0.0/24 vrf red", "route add blackhole 172.17.0.0/24")
    router.batch("redistribute add proto static level 2 vrf red")
    wait_equal(lambda: [each for each in peers["red"].prefixes_of(router) if each[:3] == "172"],
               ["172.16.0.0/24"])
    assert router.show("redistribute show") == []

    router.batch("router del vrf red")
    assert router.fib(10) == {} and router.fib(20) == routes_to(router, peers["blue"])
    assert "no router in vrf red" in router.refused("route show vrf red")
    module.unload()
    assert not router.ip("route show table all proto isis", "nexthop show")


@pytest.mark.stock
def test_traffic_crosses_a_vrf(lab, router):
    west, east = lab.router("west", level=2), lab.router("east", level=2)
    links = [lab.wire(router, each) for each in (west, east)]
    make_vrf(router, "red", 10, links[0][router])
    links[1][router].set("master red")
    start(router, "red", links[0][router])
    router.batch(f"interface add vrf red dev {links[1][router].name}")
    west.enable(links[0][west], type="point-to-point")
    east.enable(links[1][east])
    west.wait_ping(east)
    assert router.fib() == {}


def test_the_router_follows_its_vrf_and_its_devices(lab, router):
    def state():
        return router.show(f"interface show dev {port.name} vrf red")[0]["state"]

    peer = customer(lab, router, "red")
    port = router.port(peer)
    router.batch("summary add 10.0.0.0/8 level 2 vrf red", "default add ipv4 level 2 vrf red")
    router.enable(port, type="point-to-point")
    assert router.interface(port)["state"] == "other-vrf"

    router.ip("link del red")
    wait_equal(lambda: router.fib(10), {})
    wait_equal(lambda: router.show("router show vrf red")["flags"], ["vrf-absent"])
    assert state() == "other-vrf"
    # The device now belongs to the router outside the VRFs.
    router.wait_up(peer)
    peer.originate()
    router.wait_routes(peer, peer)
    stays(lambda: set(router.fib()) == {peer.prefix4, peer.prefix6}, 3)

    make_vrf(router, "red", 11, port)
    wait_for(lambda: [each for each in router.show("neighbor vrf red") if each["state"] == "up"])
    peer.originate(tlv.prefixes({SHARED: 1}))
    wait_equal(lambda: router.fib(11), {**routes_to(router, peer), "10.0.0.0/8": "blackhole"})
    assert state() == "up" and router.fib() == router.fib(10) == {}

    router.ip("link set red down", "link set red name pink")
    wait_equal(lambda: router.fib(11), {})


def test_what_a_vrf_cannot_have(lab, router):
    net = "net 49.0001.0000.0000.0001.00"
    assert "not a vrf" in router.refused(f"router add vrf lo {net}")
    assert "table of that VRF" in router.refused(f"router add vrf red {net} table 5")
    router.batch(f"router add vrf red {net}")
    assert "already" in router.refused(f"router add vrf red {net}")
    assert "sr cannot run in a VRF" in router.refused("sr set enable on vrf red")


def test_events_stay_in_their_vrf(lab, router, tmp_path):
    def events(name):
        return [json.loads(line) for line in (tmp_path / name).read_text().splitlines()]

    for name in "default", "red", "blue":
        with open(tmp_path / name, "w") as out:
            router.spawn("isis", "-json", "monitor", "vrf", name, stdout=out,
                         stderr=subprocess.DEVNULL)
        wait_for(lambda: events(name))
    customer(lab, router, "red")
    router.batch("router del vrf red")
    wait_for(lambda: {"neighbor", "lsp", "route", "router-deleted"}
             <= {each["event"] for each in events("red")})
    assert len(events("blue")) == 1
    assert not [each for each in events("default")
                if each["event"] in ("neighbor", "router-deleted") or each.get("prefix") == SHARED]
