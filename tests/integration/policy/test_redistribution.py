# SPDX-License-Identifier: GPL-2.0
"""The kernel's routes, and the default route, in our LSPs."""

import random
import struct
import time

import pytest

from harness import bgptable, dissect, pdu, rtnetlink
from harness.netlink import attribute
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

NET, NET6 = "192.0.2.0/24", "2001:db8:aa::/48"


@pytest.fixture
def advertised(router, peer):
    """Returns what the router advertises besides its interfaces, as {prefix: metric}."""
    link = peer.own_port.link
    own = {link.prefix4, link.prefix6, router.prefix4, router.prefix6}
    return lambda: {prefix: reach.metric for prefix, reach in peer.prefixes_of(router).items()
                    if prefix not in own}


@pytest.fixture
def stub(lab, router):
    """The far end of a link of the router's on which IS-IS does not run."""
    host = lab.host("stub")
    return lab.wire(router, host)[host]


@pytest.mark.stock
@pytest.mark.parametrize("protocol", ["static", "bgp", "99"])
def test_routes_are_followed(router, peer, advertised, stub, protocol):
    router.ip(f"route add {NET} via {stub.ipv4} proto {protocol}",
              f"route add 198.51.100.0/24 via {stub.ipv4} proto ospf",
              f"route add 203.0.113.0/24 via {stub.ipv4} proto {protocol} table 7")
    router.batch(f"redistribute add proto {protocol} level 2 metric 9")
    wait_equal(advertised, {NET: 9})
    router.ip(f"route add {NET6} via {stub.ipv6} proto {protocol}")
    wait_equal(advertised, {NET: 9, NET6: 9})
    assert peer.prefixes_of(router)[NET6].external
    router.ip(f"route del {NET}")
    wait_equal(advertised, {NET6: 9})
    router.batch(f"redistribute del proto {protocol} level 2")
    wait_equal(advertised, {})


def test_connected_routes(router, advertised, stub):
    router.batch("redistribute add proto connected level 2 metric 3")
    wait_equal(advertised, {stub.link.prefix4: 3, stub.link.prefix6: 3})
    stub.link[router].set("down")
    wait_equal(advertised, {})


@pytest.mark.parametrize("how", ["link set dev eth2 down", "address flush dev eth2",
                                 "link del dev eth2", "nexthop del id 5"])
def test_a_route_that_the_kernel_drops_without_a_message(router, advertised, stub, how):
    router.ip(f"nexthop add id 5 via {stub.ipv4} dev eth2")
    via = "nhid 5" if "nexthop" in how else f"via {stub.ipv4}"
    router.ip(f"route add {NET} {via} proto static")
    router.batch("redistribute add proto static level 2 metric 1")
    wait_equal(advertised, {NET: 1})
    router.ip(how)
    assert not router.fib(protocol="static")
    wait_equal(advertised, {})


@pytest.mark.parametrize("prefix", [NET, NET6])
def test_a_prefix_stays_while_one_of_its_routes_does(router, advertised, stub, prefix):
    route = f"{prefix} via {stub.ipv6 if ':' in prefix else stub.ipv4}"
    router.batch("redistribute add proto static level 2 metric 1")
    router.ip(*(f"route add {route} proto static metric {metric}" for metric in (5, 6)))
    wait_equal(advertised, {prefix: 1})
    router.ip(f"route del {route} metric 5")
    stays(lambda: advertised() == {prefix: 1}, 5)
    router.ip(f"route replace {route} proto bgp metric 6")
    wait_equal(advertised, {})


def via(port, prefix):
    return f"via {port.ipv6 if ':' in prefix else port.ipv4}"


@pytest.mark.stock
@pytest.mark.parametrize("prefix", [NET, NET6])
def test_a_route_without_a_carrier_is_not_advertised(router, advertised, stub, prefix):
    rule = "redistribute {} proto static level 2 metric 1"
    router.ip(f"route add {prefix} {via(stub, prefix)}")
    router.batch(rule.format("add"))
    for again in False, True:
        wait_equal(advertised, {prefix: 1})
        stub.set("down")
        wait_equal(advertised, {})
        router.batch(*[rule.format("del"), rule.format("add")] * again)
        stays(lambda: not advertised(), 2)
        stub.set("up")
    wait_equal(advertised, {prefix: 1})


@pytest.mark.parametrize("prefix", [NET, NET6])
def test_the_next_route_counts_if_the_kernel_turns_to_it(lab, router, advertised, stub, prefix):
    second = lab.wire(router, lab.host("second"))[lab.nodes[-1]]
    router.ip(f"route add {prefix} {via(stub, prefix)} metric 5",
              f"route add {prefix} {via(second, prefix)} metric 6")
    router.batch("redistribute add proto static level 2 metric 1")
    wait_equal(advertised, {prefix: 1})
    stub.set("down")
    wait_equal(advertised, {})
    stub.set("up")
    wait_equal(advertised, {prefix: 1})

    for family in "ipv4", "ipv6":
        router.sysctl(f"{family}/conf/{stub.name}/ignore_routes_with_linkdown", 1)
    stub.set("down")
    stays(lambda: advertised() == {prefix: 1}, 5)
    router.ip(f"route del {prefix} metric 6")
    wait_equal(advertised, {})


@pytest.mark.stock
@pytest.mark.parametrize("prefix", [NET, NET6])
def test_a_multipath_route_stays_while_one_leg_does(lab, router, peer, advertised, stub, prefix):
    legs = [stub, *(lab.wire(router, lab.host(name))[lab.nodes[-1]] for name in "bc")]
    router.ip(f"route add {prefix} " + " ".join(f"nexthop {via(leg, prefix)}" for leg in legs))
    router.batch("redistribute add proto static level 2 metric 1")
    wait_equal(advertised, {prefix: 1})
    start = time.monotonic()
    router.ip(f"route del {prefix} {via(legs[0], prefix)}" if prefix == NET6
              else f"link set dev {legs[0].name} down")
    legs[1].set("down")
    stays(lambda: advertised() == {prefix: 1}, 3)
    assert all(prefix in [each.prefix for each in dissect.prefixes([lsp])]
               for lsp in peer.received("lsp", start, id=pdu.lsp_id(router)))
    legs[2].set("down")
    wait_equal(advertised, {})


@pytest.mark.stock
@pytest.mark.parametrize("type", ["blackhole", "unicast"])
def test_a_twin_with_a_tos_hides_nothing(router, advertised, stub, type):
    route = f"{type} {NET} " + via(stub, NET) * (type == "unicast")
    rule = "redistribute {} proto static level 2 metric 1"
    router.batch(rule.format("add"))
    router.ip(f"route add {route}")
    wait_equal(advertised, {NET: 1})
    router.ip(f"route add {route} tos 0x10")
    stays(lambda: advertised() == {NET: 1}, 2)
    router.ip(f"route del {route}")
    wait_equal(advertised, {})
    router.ip(f"route add {route}")
    wait_equal(advertised, {NET: 1})
    router.batch(rule.format("del"))
    wait_equal(advertised, {})
    router.batch(rule.format("add"))
    wait_equal(advertised, {NET: 1})


@pytest.mark.stock
def test_ipv6_routes_that_go_without_a_message_are_withdrawn(router, advertised, stub):
    router.sysctl("ipv6/route/skip_notify_on_dev_down", 1)
    router.batch("redistribute add proto static level 2 metric 1")
    router.ip(f"route add {NET6} via {stub.ipv6} proto static",
              "route add blackhole 3fff::/32 proto static")
    wait_equal(advertised, {NET6: 1, "3fff::/32": 1})
    router.sysctl(f"ipv6/conf/{stub.link[router].name}/disable_ipv6", 1)
    wait_equal(advertised, {"3fff::/32": 1})
    router.ip("link set lo down")
    wait_equal(advertised, {})


def test_a_first_route_with_many_paths_fits_the_dump(router, advertised, stub):
    router.ip(*(f"nexthop add id {n} via 10.0.2.{n + 3} dev eth2" for n in range(1, 251)),
              f"route add blackhole {NET} proto static")
    # The message would not fit the buffer of ip.
    members = b"".join(struct.pack("=I4x", n) for n in range(1, 251))
    list(router.rtnetlink.exchange(rtnetlink.RTM_NEWNEXTHOP, rtnetlink.CREATE, bytes(8)
                                   + attribute(rtnetlink.NHA_ID, 999)
                                   + attribute(rtnetlink.NHA_GROUP, members)))
    router.ip("route add default nhid 999 proto bgp")
    router.batch("redistribute add proto static level 2 metric 1")
    wait_equal(advertised, {NET: 1})


def test_routes_of_another_router_in_our_table_are_followed(lab, router, advertised):
    router.set(table=10)
    router.batch("redistribute add proto 99 level 2 metric 1")
    peer = lab.peer("red")
    link = lab.wire(router, peer)
    router.ip("link add red up type vrf table 10", f"link set {link[router].name} master red")
    router.batch("router add vrf red net 49.0002.0000.0000.00aa.00 level 2 route-protocol 99",
                 f"vrf red interface add dev {link[router].name} type point-to-point")
    peer.enable(link[peer], type="point-to-point")
    wait_for(lambda: peer.state == pdu.UP)
    peer.originate()
    wait_equal(lambda: advertised().keys(), {peer.prefix4, peer.prefix6})
    peer.originate(links={})
    wait_equal(advertised, {})


def test_a_route_that_went_without_a_message_hides_nothing(router, advertised, stub):
    """The static route is added only after the BGP route has gone."""
    router.batch("redistribute add proto static level 2 metric 1")
    router.ip(f"route add {NET} via {stub.ipv4} proto bgp metric 5")
    stays(lambda: not advertised(), 1)
    stub.link[router].set("down")
    stays(lambda: not advertised(), 1)
    router.ip(f"route add blackhole {NET} proto static metric 6")
    wait_equal(advertised, {NET: 1})


@pytest.mark.stock
def test_the_first_route_of_each_prefix_counts_through_random_changes(router, advertised, stub):
    choice = random.Random(1).choice
    router.batch("redistribute add proto static level 2 metric 1")
    router.ip(*(f"nexthop add id {id} via {stub.ipv4} dev eth2" for id in (1, 2)))
    paths = ["nhid 1", "nhid 2", f"via {stub.ipv4}", "dev eth2",
             f"nexthop via {stub.ipv4} nexthop dev eth2"]
    prefixes = [f"172.{16 + n}.0.0/{length}" for n in range(6) for length in (16, 24)]
    for again in False, False, True, False, False:
        router.run("ip", "-force", "-batch", "-", check=False, input="".join(
            f"route {choice(['add', 'append', 'prepend', 'replace', 'del', 'del'])} "
            f"{choice(prefixes)} metric {choice([5, 6])} proto {choice(['static', 'bgp'])} "
            f"{choice(paths)}\n" for _ in range(150)) + "nexthop replace id 1 dev eth2\n")
        router.batch(*(f"redistribute {verb} proto static level 2 metric 1"
                       for verb in ("del", "add") * again))
        first = {each["dst"]: each.get("protocol")
                 for each in reversed(router.ip_json("route show root 172.16.0.0/12")[0])}
        wait_equal(advertised, {prefix: 1 for prefix in first if first[prefix] == "static"})


@pytest.mark.parametrize("version", [4, 6])
def test_a_new_rule_finds_every_route_of_a_table(router, advertised, stub, version):
    """More than one step of the scan takes, with prefixes that lie within others."""
    bgptable.load(router, stub, version, 700)
    wanted = [bgptable.prefix(version, index) for index in range(700)]
    nested = [f"{prefix.split('/')[0]}/{int(prefix.split('/')[1]) + more}"
              for prefix in wanted[::8] for more in (-3, 1)]
    router.ip(*(f"route add {prefix} {via(stub, prefix)} proto bgp" for prefix in nested))
    router.batch("redistribute add proto bgp level 2 metric 1")
    wait_equal(advertised, dict.fromkeys(wanted + nested, 1), step=1)


def test_rules_select_by_prefix(router, advertised, stub):
    prefixes = "172.16.0.0/16", "172.16.1.0/24", "172.16.1.1/32", NET, "198.51.100.0/24"
    router.ip(*(f"route add {prefix} via {stub.ipv4} proto static" for prefix in prefixes))
    router.batch("redistribute add proto static level 2 172.16.0.0/16 ge 20 le 24 metric 1",
                 f"redistribute add proto static level 2 {NET} metric 2")
    wait_equal(advertised, {"172.16.1.0/24": 1, NET: 2})


def test_our_own_routes_cannot_be_redistributed(router):
    assert router.isis("redistribute add proto isis level 2", check=False).returncode
    assert router.show("redistribute show") == []


def test_a_default_route(lab, router, peer, advertised):
    second = lab.router("second", level=2)
    lab.link(router, second)
    router.batch("default add ipv4 level 2 metric 4", "default add ipv6 level 2 metric 6")
    wait_equal(lambda: (second.metric("0.0.0.0/0"), second.metric("::/0")), (14, 16))
    second.wait_route("0.0.0.0/0", router)
    second.wait_route("::/0", router)
    router.batch("default del ipv4 level 2")
    second.wait_route("0.0.0.0/0")
    assert advertised()["::/0"] == 6


def test_20000_routes_and_a_change_to_one(router, peer, advertised, stub):
    prefixes = [f"172.16.{n >> 8}.{n & 255}/32" for n in range(20000)]
    router.batch("redistribute add proto static level 2 metric 1")
    router.ip(f"nexthop add id 5 via {stub.ipv4} dev eth2",
              *(f"route add {prefix} nhid 5 proto static" for prefix in prefixes))

    def quiet():
        return not peer.received("lsp", time.monotonic() - 10)

    wait_for(lambda: len(peer.lsps(router)) > 100 and quiet(), timeout=300)
    assert advertised() == dict.fromkeys(prefixes, 1)

    for verb, prefix in ("del", prefixes[7777]), ("add", prefixes[7777]), ("add", NET):
        start = time.monotonic()
        router.ip(f"route {verb} {prefix} nhid 5 proto static")
        wait_for(lambda: peer.received("lsp", start) and quiet())
        reissued, = peer.received("lsp", start)
        assert (prefix in [each.prefix for each in dissect.prefixes([reissued])]) == (verb == "add")
