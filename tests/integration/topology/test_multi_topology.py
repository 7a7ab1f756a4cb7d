# SPDX-License-Identifier: GPL-2.0
"""The IPv6 unicast topology of RFC 5120."""

import struct

import pytest

from harness import pdu, tlv
from harness.wait import stays, wait_equal, wait_for

IPV6 = 2
OVERLOAD, ATTACHED = 0x8000, 0x4000
FAR = "0000.0000.0099"
NET, NET6 = "192.0.2.0/24", "2001:db8:aa::/48"
BOTH = tlv.topologies(0, IPV6)

simulated = pytest.mark.simulated


def topologies(each):
    return sorted(id for value in each.values(229) for id, in struct.iter_unpack("!H", value))


def originate(peer, links, links6, *tlvs, ipv6_flags=0, **header):
    peer.originate(tlv.topologies(0, IPV6 | ipv6_flags), tlv.neighbors(links6, IPV6), *tlvs,
                   links=links, **header)


@pytest.fixture
def diamond(lab):
    """FAR, with NET and NET6, is equally far through a and b in both topologies."""
    router = lab.router("r", level=2, multi_topology=True)
    a, b = (lab.attach(router, name, hello_tlvs=BOTH) for name in "ab")
    links = {router: 10, FAR: 10}
    for peer in a, b:
        originate(peer, links, links)
    back = {a: 10, b: 10}
    a.flood(a.make_lsp(FAR, BOTH, tlv.neighbors(back), tlv.neighbors(back, IPV6),
                       tlv.prefixes({NET: 1}), tlv.prefixes({NET6: 1}, topology=IPV6)))
    router.wait_route(NET, a, b)
    router.wait_route(NET6, a, b)
    return router, a, b, links


@simulated
def test_what_we_advertise(diamond):
    router, a, b, _ = diamond
    assert topologies(a.last_hello()) == topologies(a.lsp(router)) == [0, IPV6]
    for code in 22, 222:
        wait_equal(lambda: a.neighbors_of(router, code=code),
                   [(f"{peer.system_id}.00", 10) for peer in (a, b)])
    advertised = a.prefixes_of(router)
    assert (advertised[router.prefix4].code, advertised[router.prefix6].code) == (135, 237)
    lsp = a.lsp(router)
    assert {value[:2] for value in lsp.values(222) + lsp.values(237)} == {b"\0\x02"}
    assert not lsp.values(236)


@simulated
def test_each_topology_has_its_own_paths(diamond):
    router, a, b, links = diamond
    originate(a, links, {router: 10, FAR: 11})
    originate(b, {router: 10}, links)
    router.wait_route(NET, a)
    router.wait_route(NET6, b)
    originate(b, {router: 10}, {FAR: 10})
    router.wait_route(NET6, a)


@simulated
def test_each_topology_has_its_own_overload_bit(diamond):
    router, a, b, links = diamond
    originate(a, links, links, ipv6_flags=OVERLOAD)
    originate(b, links, links, flags=pdu.OVERLOAD)
    router.wait_route(NET, a)
    router.wait_route(NET6, b)

    router.set(overload=True)
    wait_equal(lambda: topologies(a.lsp(router)), [0, IPV6 | OVERLOAD])
    assert a.lsp(router).flags & pdu.OVERLOAD


@simulated
def test_prefixes_of_other_topologies_are_not_used(diamond):
    router, a, _, links = diamond
    strays = {"198.51.100.0/24": 1, "2001:db8:bb::/48": 1}
    originate(a, links, links, tlv.prefixes(strays, topology=3), tlv.prefixes(strays, topology=0),
              tlv.prefixes({"203.0.113.0/24": 1}))
    router.wait_route("203.0.113.0/24", a)
    router.settle()
    assert not set(strays) & set(router.fib())
    shown = router.json("-details database show " + pdu.lsp_id(a))[0]["tlvs"]
    assert [each["mt-id"] for each in shown if each["type"] == 235] == [3, 0]


@simulated
def test_a_neighbour_without_the_topology_is_not_in_it(lab):
    router = lab.router("r", level=2, multi_topology=True)
    plain = lab.attach(router, "plain")
    router.wait_route(plain.prefix4, plain)
    wait_for(lambda: plain.neighbors_of(router))
    stays(lambda: not plain.neighbors_of(router, code=222) and plain.prefix6 not in router.fib(), 5)


@simulated
def test_no_topology_in_common(lab, router):
    """RFC 5120 2.1"""
    peer = lab.peer("p", hello_tlvs=tlv.topologies(IPV6))
    port = lab.link(router, peer)[router]
    wait_equal(lambda: router.last_drop(port), "no-common-topology")
    assert not router.adjacencies()


@simulated
def test_each_topology_has_its_own_attached_bit(lab):
    inner = lab.router("inner", level=1, multi_topology=True)
    border = lab.router("border", multi_topology=True)
    outer = lab.router("outer", level=2, area="49.0002")
    lab.link(inner, border)
    lab.link(border, outer)
    watcher = lab.attach(inner, "w", level=1)
    inner.wait_route("0.0.0.0/0", border)
    stays(lambda: "::/0" not in inner.fib(), 10)

    outer.set(multi_topology=True)
    inner.wait_route("::/0", border)
    assert topologies(watcher.lsp(border)) == [0, IPV6 | ATTACHED]
    inner.wait_ping(outer)


@pytest.mark.parametrize("type", ["point-to-point", pytest.param("broadcast",
                                                                 marks=pytest.mark.stock)])
def test_with_frr(lab, type):
    left, right = (lab.frr(name, level=2, extra=["topology ipv6-unicast"])
                   for name in ("left", "right"))
    router = lab.router("r", level=2, multi_topology=True)
    lab.link(left, router, type=type)
    lab.link(router, right, type=type)
    left.wait_ping(right, timeout=90)

    # A short cut that FRR keeps out of the IPv6 topology carries IPv4 alone.
    short = lab.wire(router, right)
    right.enable(short[right], type="point-to-point", extra=["no isis topology ipv6-unicast"])
    router.enable(short[router], type="point-to-point", metric=1)
    router.wait_route(right.prefix4, short[right])
    router.wait_route(right.prefix6, right)
    left.wait_ping(right)
