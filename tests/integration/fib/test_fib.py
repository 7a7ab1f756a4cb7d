# SPDX-License-Identifier: GPL-2.0
"""What reaches the kernel's FIB, and what is left alone there."""

import pytest

from harness import tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = [pytest.mark.simulated, pytest.mark.stock]

NET, NET6 = "192.0.2.0/24", "2001:db8:aa::/48"


def kernel_routes(router):
    return router.ip_json("route show table all proto isis")[0]


def test_routes_share_nexthop_groups(router, peer, other):
    shared = {f"172.16.{n}.0/24": 1 for n in range(50)}
    for node in peer, other:
        node.originate(tlv.prefixes(shared))
    router.wait_route(min(shared), peer, other)
    router.settle()
    # If the second LSP comes while the routes are written, two equal groups are merged later.
    wait_equal(lambda: len({route["nhid"] for route in kernel_routes(router)
                            if route["dst"] in shared}), 1)
    routes = [route for route in kernel_routes(router) if route["dst"] in shared]
    assert len(routes) == 50
    assert {route["metric"] for route in routes} == {115}
    group, = {route["nhid"] for route in routes}
    objects = {each["id"]: each for each in router.ip_json("nexthop show")[0]}
    assert len(objects[group]["group"]) == 2
    assert {each["protocol"] for each in objects.values()} == {"isis"}


def test_unused_next_hops_are_removed(router, peer):
    peer.change(deaf=True)
    wait_equal(lambda: router.ip_json("route show table all proto isis", "nexthop show"), [[], []])


def test_the_table_and_the_route_metric_change(router, peer):
    wanted = router.fib()
    router.set(table=1000)
    wait_equal(lambda: (router.fib(), router.fib(table=1000)), ({}, wanted))
    router.set(route_metric=7)
    wait_equal(lambda: [route["metric"] for route in kernel_routes(router)], [7, 7])


def test_what_belongs_to_others_is_left_alone(lab, router):
    peer = lab.peer("p")
    port = lab.wire(router, peer)[router]
    router.ip(*(f"nexthop add id {id} via 10.0.1.{100 + id} dev {port.name}" for id in range(1, 9)),
              f"route add {NET} via 10.0.1.99 metric 115 proto static",
              f"route add {NET6} via 2001:db8:1::99 metric 115 proto static",
              "route add 198.51.100.0/24 nhid 1 metric 20 proto static")

    def foreign():
        routes, objects = router.ip_json("route show table all proto static", "nexthop show")
        return routes, [each for each in objects if each.get("protocol") != "isis"]

    wait_for(lambda: "linkdown" not in str(foreign()))
    before = foreign()
    for node in router, peer:
        node.enable(port.link[node], type="point-to-point")
    router.wait_up(peer)
    for metric in 1, 2:
        peer.originate(tlv.prefixes({NET: metric, NET6: metric, "198.51.100.0/24": metric}))
        wait_equal(lambda: router.metric(NET), 10 + metric)
        router.wait_route("198.51.100.0/24", peer)
        assert foreign() == before
    peer.originate()
    router.wait_route("198.51.100.0/24")
    assert foreign() == before
    router.isis("router del")
    assert foreign() == before


def test_a_route_that_took_the_place_of_ours_is_left_alone(router, peer, other):
    peer.originate(tlv.prefixes({NET: 5, NET6: 5}))
    router.wait_route(NET, peer)
    router.wait_route(NET6, peer)
    router.ip(f"route replace {NET} via 10.0.1.99 metric 115 proto static",
              f"route replace {NET6} via 2001:db8:1::99 metric 115 proto static")
    static = router.fib(protocol="static")
    other.originate(tlv.prefixes({NET: 1, NET6: 1}))
    wait_equal(lambda: router.metric(NET), 11)
    stays(lambda: router.fib(protocol="static") == static, 2)
    router.isis("router del")
    assert router.fib(protocol="static") == static


def test_our_own_subnets_are_not_installed(router, peer):
    link = peer.own_port.link
    peer.originate(tlv.prefixes({link.prefix4: 0, link.prefix6: 0, router.prefix4: 0, NET: 1}))
    wait_equal(lambda: set(router.fib()), {peer.prefix4, peer.prefix6, NET})


@pytest.mark.parametrize("pause", [True, False], ids=["noticed", "at-once"])
def test_one_of_two_equal_links_loses_carrier_and_returns(lab, pause):
    one, two = lab.router("one"), lab.router("two")
    first, second = lab.link(one, two), lab.link(one, two)
    for _ in range(2):
        one.wait_routes(two, first[two], second[two])
        if pause:
            first[two].set("down")
            one.wait_routes(two, second[two], timeout=8)
            first[two].set("up")
        else:
            two.ip(*(f"link set dev {first[two].name} {state}" for state in ("down", "up")))
    two.wait_routes(one, first[one], second[one])
    one.wait_routes(two, first[two], second[two])
    one.wait_ping(two)


def test_the_only_link_loses_carrier_and_returns(router, peer):
    peer.own_port.set("down")
    router.wait_routes(peer)
    peer.own_port.set("up")
    router.wait_routes(peer, peer)


def test_3000_routers_arrive_in_one_burst(router, peer):
    count = 3000
    ids = [f"0000.0001.{n:04x}" for n in range(count)]
    prefixes = [f"172.16.{n >> 8}.{n & 255}/32" for n in range(count)]
    lsps = []
    for n, id in enumerate(ids):
        parent = ids[(n - 1) // 2] if n else peer
        links = dict.fromkeys([parent, *ids[2 * n + 1:2 * n + 3]], 10)
        lsps.append(peer.make_lsp(id, tlv.neighbors(links), tlv.prefixes({prefixes[n]: 1})))
    peer.originate(links={router: 10, ids[0]: 10})
    # All at once; then, as a real neighbour would, whatever was not acknowledged.
    peer.send(*lsps)
    peer.flood(*lsps)
    wait_equal(lambda: router.status()["routes"], count + 2)
    assert set(router.fib()) == {*prefixes, peer.prefix4, peer.prefix6}

    peer.originate()
    wait_equal(lambda: router.status()["routes"], 2)
    assert set(router.fib()) == {peer.prefix4, peer.prefix6}


@pytest.mark.parametrize("how", ["source", "link", "last-address"])
def test_routes_that_the_kernel_flushes_without_a_message_return(router, peer, how):
    port = router.port(peer)
    peer.originate(tlv.prefixes({NET: 5, NET6: 5}))
    router.sysctl("ipv6/route/skip_notify_on_dev_down", 1)
    if how == "source":
        router.set(source=router.ipv4)
    else:
        router.set(inline_nexthops="all")
    wait_for(lambda: NET6 in router.fib())
    router.settle()
    before = router.fib()
    address = f"{router.prefix4} dev lo" if how == "source" else f"{port.ipv4}/24 dev {port.name}"
    router.ip(*([f"link set {port.name} {state}" for state in ("down", "up")] if how == "link" else
                [f"address {verb} {address}" for verb in ("del", "add")]))
    wait_equal(router.fib, before)
