# SPDX-License-Identifier: GPL-2.0
"""How routes are written: their protocol, inline next hops, source, and IPv6 gateways for IPv4."""

import itertools
import json
import socket

import pytest

from harness import module, mpls, tlv
from harness.forwarding import OTHER_PROTOCOL, Removals
from harness.node import PROTOCOLS
from harness.traffic import Stream
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated
stock = pytest.mark.stock

NETS = {"192.0.2.0/24": 1, "2001:db8:aa::/48": 1}


def ip_numeric(router, *words):
    return json.loads(router.run("ip", "-json", "-Numeric", *words).stdout)


def kernel_routes(router):
    """{prefix: what ip prints of it}, for the routes with our metric."""
    return {route["dst"]: route for family in ("-4", "-6")
            for route in ip_numeric(router, family, "route")
            if route.get("metric") == 115}


def inline_routes(router):
    return {prefix for prefix, route in kernel_routes(router).items() if "nhid" not in route}


def protocols(router):
    return {int(each["protocol"])
            for each in (*kernel_routes(router).values(), *ip_numeric(router, "nexthop"))}


@pytest.fixture
def diamond(lab):
    """Two equal paths from the first router to the last, which has a subnet in each family."""
    near, left, right, far = (lab.router(name, level=2)
                              for name in ("near", "left", "right", "far"))
    for middle in left, right:
        lab.link(near, middle)
        lab.link(middle, far)
    far.ip(*(f"route add blackhole {prefix}" for prefix in NETS))
    far.batch("redistribute add proto static level 2")
    for prefix in far.prefix4, far.prefix6, *NETS:
        near.wait_route(prefix, left, right)
    far.wait_routes(near, left, right)
    return near, left, right, far


@pytest.mark.parametrize("paths", [pytest.param(1, marks=stock), 2])
def test_changing_the_style_loses_no_packet(diamond, paths):
    """On a second CPU, Linux can fail a lookup while anyone replaces an IPv6 ECMP route."""
    near, left, right, far = diamond
    near.set(maximum_paths=paths)
    near.wait_routes(far, *[left, right][:paths])
    for node in diamond:
        node.settle()
    routes = near.fib()
    hosts = {prefix.partition("/")[0] for prefix in routes if prefix.endswith(("/32", "/128"))}
    inline = {"off": set(), "host": hosts, "all": set(kernel_routes(near))}
    with Stream(near, far), Removals(near) as removals:
        for protocol, which in ((OTHER_PROTOCOL, "off"), (OTHER_PROTOCOL, "host"), ("isis", "host"),
                                ("isis", "all"), (OTHER_PROTOCOL, "all"), ("isis", "off")):
            near.set(route_protocol=protocol, inline_nexthops=which)
            wait_equal(lambda: (protocols(near), inline_routes(near)),
                       ({PROTOCOLS.get(protocol, protocol)}, inline[which]))
            assert near.fib() == routes
        assert not removals.take()
    assert near.counter("fib-errors") == near.counter("fib-deletions") == 0


@stock
def test_inline_routes_follow_links_and_heal(diamond):
    near, left, right, far = diamond
    near.set(route_protocol=OTHER_PROTOCOL, inline_nexthops="all")
    near.wait_routes(far, left, right)
    wait_equal(lambda: near.ip_json("nexthop show"), [[]])
    for port in near.port(left), left.port(near):
        port.set("down")
        near.wait_routes(far, right)
        near.wait_up(right)
        near.settle()
        port.set("up")
        near.wait_routes(far, left, right)
    near.wait_ping(far)
    assert near.counter("fib-deletions") == 0

    routes = near.fib()
    for change in (f"route del {far.prefix4}", f"route del {far.prefix6}",
                   *(f"route del {far.prefix6} via {each.port(near).link_local} "
                     f"dev {near.port(each).name}" for each in (left, right))):
        near.ip(change)
        wait_equal(near.fib, routes)
    module.unload()
    assert not kernel_routes(near)


@stock
def test_a_leg_that_another_program_appends_is_not_deleted(lab, router, peer, other):
    router.set(inline_nexthops="all")
    wait_for(lambda: peer.ipv6 in inline_routes(router))
    (device, gateway), = router.hops(other, version=6)
    router.ip(f"route append {peer.prefix6} via {gateway} dev {device} metric 115 proto static")
    router.batch("router del")
    assert router.fib(protocol="static") == {peer.prefix6: {(device, gateway)}}


def test_a_route_that_is_appended_to_ours_outlives_it(diamond):
    """Ours is replaced in place while it is there. When it is flushed, nothing is."""
    near, left, right, far = diamond
    near.set(inline_nexthops="all")
    near.set_interface(near.port(right), metric=50)
    near.wait_routes(far, left)
    near.settle()
    near.ip(f"route append blackhole {far.prefix4} metric 115 proto static")
    near.set_interface(near.port(right), metric=1)
    near.wait_routes(far, right)
    near.port(right).set("down")
    near.wait_route(far.prefix6, left)
    near.settle()
    assert far.prefix4 in near.fib(protocol="static")


def test_inline_routes_do_not_wait_for_a_retry(diamond):
    """The kernel flushes them with their link, and refuses them until SPF has run."""
    near, left, right, far = diamond
    near.set(inline_nexthops="all", spf_initial="2s", spf_short="2s", spf_long="2s")
    near.set_interface(near.port(right), metric=50)
    near.wait_routes(far, left)
    near.port(left).set("down")
    near.wait_routes(far, right, timeout=2.3)
    assert near.counter("fib-errors") == 0


def test_other_routes_keep_their_group(lab, router, peer, other):
    """With inline host routes, a reroute of 500 subnets still rewrites none of them."""
    router.set(route_protocol=OTHER_PROTOCOL, inline_nexthops="host")
    far, subnets = "0000.0000.0099", {f"172.{16 + n // 256}.{n % 256}.0/24": 1 for n in range(500)}
    peer.flood(peer.make_lsp(far, tlv.neighbors({peer: 10, other: 10}),
                             tlv.prefixes({"10.255.0.99/32": 0})),
               *(peer.make_lsp(far, tlv.prefixes(dict(list(subnets.items())[n::5])),
                               fragment=n + 1) for n in range(5)))
    peer.originate(links={router: 10, far: 10})
    other.originate(links={router: 10, far: 20})
    router.wait_route("172.17.0.0/24", peer)
    router.settle()
    writes = router.counter("fib-route-writes")
    peer.originate(links={router: 10, far: 30})
    for prefix in "10.255.0.99/32", *list(subnets)[::99]:
        router.wait_route(prefix, other)
    assert router.counter("fib-route-writes") - writes == 1


def test_labels_and_discard_routes_take_the_protocol(router, peer):
    mpls.allow(router)
    router.batch("sr set enable on", "summary add 10.0.0.0/8 level 2")
    labels = wait_for(lambda: len(found := mpls.routes(router)) == 2 and found)
    router.set(route_protocol=OTHER_PROTOCOL)
    wait_equal(lambda: router.fib().get("10.0.0.0/8"), "blackhole")
    wait_equal(lambda: (mpls.routes(router), mpls.routes(router, OTHER_PROTOCOL)), ({}, labels))
    router.batch("router del")
    assert not mpls.routes(router, OTHER_PROTOCOL) and not router.fib()


def test_our_protocol_is_never_redistributed(router, peer):
    router.batch("redistribute add proto 99 level 2")
    assert "redistributed" in router.refused("router set route-protocol 99")
    router.set(route_protocol=100)
    assert "route-protocol" in router.refused("redistribute add proto 100 level 2")
    # They are now another's, such as those of FRR's isisd during a migration.
    router.batch("redistribute add proto isis level 2")
    router.ip("route add blackhole 192.0.2.0/24 proto isis")
    wait_for(lambda: "192.0.2.0/24" in peer.prefixes_of(router))
    assert peer.prefix4 not in peer.prefixes_of(router)
    for protocol in 0, 4, 256:
        assert router.isis(f"router set route-protocol {protocol}", check=False).returncode


def chosen_source(router, address):
    with router.socket(socket.AF_INET6 if ":" in address else socket.AF_INET,
                       socket.SOCK_DGRAM) as probe:
        return probe.getsockname()[0] if not probe.connect_ex((address, 9)) else None


@stock
@pytest.mark.parametrize("inline", ["off", "all"])
def test_local_programs_get_the_source(lab, inline):
    router, middle, far = (lab.router(name, level=2) for name in ("r", "middle", "far"))
    link = lab.wire(router, middle, numbered=False)
    for node, port in link.ports.items():
        node.ip(f"address add 169.254.0.{node.number}/16 dev {port.name}",
                f"address add fd00::{node.number}/64 dev {port.name}")
        node.enable(port, type="point-to-point", advertise=False)
    lab.link(middle, far)

    def sources():
        return chosen_source(router, far.ipv4), chosen_source(router, far.ipv6)

    of_the_link, wanted = ("169.254.0.1", "fd00::1"), ("192.0.2.1", "2001:db8:aa::1")
    router.set(inline_nexthops=inline, source=wanted[0], source6=wanted[1])
    # Until the addresses exist, the routes do without.
    wait_equal(sources, of_the_link)
    add = [f"address add {each} dev lo" for each in wanted]
    with Stream(router, far), Removals(router) as removals:
        router.ip(*add)
        wait_equal(sources, wanted)
        router.set(source="none", source6="none")
        wait_equal(sources, of_the_link)
        router.set(source=wanted[0], source6=wanted[1])
        wait_equal(sources, wanted)
        assert not removals.take()
    for address in far.ipv4, far.ipv6:
        wait_for(lambda: not router.run("ping", "-nqc1", "-W1", address, check=False).returncode)

    remove = f"address del {wanted[0]}/32 dev lo", f"address del {wanted[1]}/128 dev lo"
    for commands, result in (remove, of_the_link), (add, wanted), ([*remove, *add], wanted):
        router.ip(*commands)
        wait_equal(sources, result)
    assert router.counter("fib-deletions") == 0
    assert "link-local" in router.refused("router set source6 fe80::1")


def row_without_ipv4(lab, kind, **settings):
    """The links have no IPv4 address, and the router in the middle has none at all."""
    row = [lab.router(name, level=2, ipv4_via_ipv6=True, **settings) for name in "abc"]
    row[1].ip(f"address del {row[1].prefix4} dev lo")
    for pair in itertools.pairwise(row):
        if kind == "lan":
            for port in lab.lan(*pair, lab.router(f"{pair[0]}2", level=2)).ports.values():
                port.node.ip(f"address del {port.ipv4}/24 dev {port.name}")
        else:
            lab.link(*pair, numbered=False)
    return row


@stock
@pytest.mark.parametrize("kind, settings", [
    ("p2p", {}), ("lan", {}), ("p2p", {"inline_nexthops": "all"}),
    ("lan", {"multi_topology": True})], ids=["p2p", "lan", "inline", "multi-topology"])
def test_ipv4_goes_via_link_local_addresses(lab, kind, settings):
    a, b, c = row_without_ipv4(lab, kind, **settings)
    wait_equal(lambda: a.fib().get(c.prefix4), a.hops(b, version=6))
    a.wait_ping(c)
    assert a.routes()[c.prefix4]["next-hops"][0]["next-hop"] == b.port(a).link_local

    b.set(ipv4_via_ipv6=False)
    b.wait_route(c.prefix4)
    b.set(ipv4_via_ipv6=True)
    a.wait_ping(c)


@stock
def test_a_router_without_ipv4_sends_icmp_errors(lab):
    """RFC 9229 3"""
    a, b, c = row_without_ipv4(lab, "p2p")
    a.wait_ping(c)

    def answers_from(address):
        return f"From {address} " in a.run("ping", "-nc1", "-W1", "-t1", c.ipv4, check=False).stdout

    wait_for(lambda: answers_from("192.0.0.8"))
    b.ip(f"address add {b.prefix4} dev lo")
    wait_for(lambda: answers_from(b.ipv4))


def test_a_numbered_link_keeps_its_ipv4_gateway(lab, router, peer):
    router.set(ipv4_via_ipv6=True)
    stays(lambda: router.fib()[peer.prefix4] == router.hops(peer), 3)
    router.ip(f"address del {router.port(peer).ipv4}/24 dev eth1")
    wait_equal(lambda: router.fib().get(peer.prefix4), router.hops(peer, version=6))
    # A neighbour that does not route IPv4 gets none.
    peer.change(protocols=[tlv.IPV6])
    router.wait_route(peer.prefix4)
