# SPDX-License-Identifier: GPL-2.0
"""Links that lack a family, and neighbours' addresses that will not do as next hops."""

import pytest

from harness import mpls
from harness.forwarding import DROPPED, fate
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

each_version = pytest.mark.parametrize("version", [4, 6], ids=["ipv4", "ipv6"])


def prefix_of(node, version):
    return getattr(node, f"prefix{version}")


def link_without(lab, near, far, version, **settings):
    """The far end lacks the family."""
    link = lab.link(near, far, **settings)
    far.set_interface(link[far], **{f"ipv{version}": False})
    return link


@each_version
@pytest.mark.parametrize("level", ["1", "2"])
def test_a_dearer_parallel_link_carries_what_the_cheaper_lacks(lab, version, level):
    one, two, behind = routers = [lab.router(name) for name in ("one", "two", "behind")]
    cheap = link_without(lab, one, two, version, metric=5, level=1)
    dear = lab.link(one, two, metric=50, level=level)
    lab.link(two, behind)
    mpls.allow(*routers)
    for router in routers:
        router.batch("sr set enable on", f"sid add {prefix_of(router, version)} "
                     f"index {router.number}")
    one.wait_route(prefix_of(behind, version), dear[two])
    one.wait_route(prefix_of(behind, 10 - version), cheap[two])
    wait_equal(lambda: mpls.routes(one).get(16003), {(dear[one].name, 16003)})
    one.wait_ping(behind)


@each_version
def test_a_family_that_ends_before_the_last_link_does_not_loop(lab, version):
    *row, last = routers = [lab.router(name) for name in "abcd"]
    for pair in zip(row, row[1:]):
        lab.link(*pair)
    link = link_without(lab, row[-1], last, version)
    address = getattr(last, f"ipv{version}")

    def is_dropped_at_the_end():
        return all(fate(routers, each, address) == {(DROPPED, row[-1])} for each in row)

    row[0].wait_route(prefix_of(last, version), row[1])
    wait_for(is_dropped_at_the_end)
    stays(is_dropped_at_the_end, 5)

    # Nor by a shorter route.
    row[0].batch(f"default add ipv{version} level 1-2")
    row[-1].wait_route("::/0" if version == 6 else "0.0.0.0/0", row[1])
    wait_for(is_dropped_at_the_end, timeout=1)
    stays(is_dropped_at_the_end, 5)
    row[0].batch(f"default del ipv{version}")
    row[-1].wait_route(prefix_of(last, version))

    last.set_interface(link[last], **{f"ipv{version}": True})
    row[0].wait_ping(last)


@each_version
def test_a_farther_border_serves_where_the_nearest_lacks_the_family(lab, version):
    inner, core = lab.router("inner", level=1), lab.router("core", level=2, area="49.0002")
    near, far = lab.router("near"), lab.router("far")
    link_without(lab, inner, near, version)
    lab.link(inner, far, metric=30)
    for border in near, far:
        lab.link(border, core)
    inner.wait_route("0.0.0.0/0", far if version == 4 else near)
    inner.wait_route("::/0", far if version == 6 else near)


ANYCAST = "10.1.1.1"


def put_anycast_first(node):
    """The kernel then uses it as the source of ARP requests too."""
    node.ip(f"address del {node.prefix4} dev lo", f"address add {ANYCAST}/32 dev lo",
            f"address add {node.prefix4} dev lo")


@pytest.mark.stock
@pytest.mark.parametrize("when", ["before", "after"])
def test_an_address_of_our_own_is_no_next_hop(lab, when):
    west, one, two, east = (lab.router(name, level=2) for name in ("west", "one", "two", "east"))
    lab.link(west, one)
    lab.link(two, east)
    for node in (one, two) if when == "before" else []:
        put_anycast_first(node)
    link = lab.link(one, two, numbered=False, hello_interval=100)
    west.wait_routes(east, one)
    for node in (one, two) if when == "after" else []:
        put_anycast_first(node)
        wait_for(lambda: f"{ANYCAST}/32" in west.fib())
    for node in one, two:
        node.ip("neighbor flush all")
    wait_equal(lambda: one.fib().get(east.prefix4), {(link[one].name, two.ipv4)})
    west.wait_ping(east)


def test_the_router_id_is_preferred(lab, router):
    far = lab.router("far", level=2)
    put_anycast_first(far)
    lab.link(router, far, numbered=False)
    wait_equal(lambda: router.fib().get(far.prefix4), {("eth1", ANYCAST)})
    far.set(router_id=far.ipv4)
    wait_equal(lambda: router.fib().get(far.prefix4), {("eth1", far.ipv4)})


def test_an_address_that_two_neighbours_have_is_no_next_hop(lab, router):
    others = [lab.router(name, level=2) for name in "ab"]
    lan = lab.lan(router, *others)
    for node in router, *others:
        node.ip(f"address del {lan[node].ipv4}/24 dev eth1")
    for node in others:
        put_anycast_first(node)
    for node in others:
        wait_for(lambda: f"{ANYCAST}/32" in router.fib())
        wait_equal(lambda: router.fib().get(node.prefix4), {("eth1", node.ipv4)})
    stays(lambda: all(router.fib()[node.prefix4] == {("eth1", node.ipv4)} for node in others), 5)


@pytest.mark.stock
@each_version
def test_an_ecmp_member_is_resolved_again_after_it_failed(lab, version):
    one, two = lab.router("one", level=2), lab.router("two", level=2)
    first, second = (lab.link(one, two, hello_multiplier=600) for _ in range(2))
    one.wait_routes(two, first[two], second[two])
    (device, gateway), = one.hops(first[two], version=version)

    def state():
        return [word for each in one.ip_json(f"neighbor show {gateway} dev {device}")[0]
                for word in each["state"]]

    def devices():
        address = getattr(two, f"ipv{version}")
        return {each[0]["dev"] for each in one.ip_json(*(
            f"route get {address} ipproto udp sport {port} dport 9" for port in range(1, 41)))}

    one.sysctl(f"ipv{version}/fib_multipath_hash_policy", 1)
    one.sysctl("ipv4/fib_multipath_use_neigh", 1)
    two.run("tc", "qdisc", "add", "dev", device, "root", "netem", "loss", "100%")
    one.ip(f"neighbor replace {gateway} dev {device} nud failed")
    wait_for(lambda: devices() == {second[one].name})
    two.run("tc", "qdisc", "del", "dev", device, "root")
    wait_equal(devices, {device, second[one].name})
    assert "FAILED" not in state()
