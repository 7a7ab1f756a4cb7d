# SPDX-License-Identifier: GPL-2.0
"""Joining the domains: pairing half-links, the three forms of the map, and paths."""

import struct

from harness import bgp
from harness.bgp import announce, tlv

GBIT = 125e6


class Router:
    """Every AS numbers its systems from 1. Router n of the a-th AS has the ID 10.a.0.n."""

    def __init__(self, asn, number, name):
        self.asn, self.name = asn, name
        self.system_id, self.id = f"0000.0000.{number:04x}", f"10.{asn % 100}.0.{number}"

    def node(self, flags=0):
        return announce(bgp.nlri(bgp.NODE, bgp.node(self.asn, self)),
                        tlv(1024, bytes([flags])) + tlv(1026, self.name.encode())
                        + tlv(1028, self.id))

    def link(self, other, metric=10):
        return b"".join(
            announce(bgp.nlri(bgp.LINK, bgp.node(self.asn, near), bgp.node(self.asn, far, 257)),
                     tlv(1089, struct.pack("!f", 100 * GBIT)) + bgp.metric(metric))
            for near, far in ((self, other), (other, self)))

    def half(self, other, key=b"", metric=10, gbit=10, remote_as=None, level=2):
        return announce(
            bgp.nlri(bgp.STUB_LINK, bgp.node(self.asn, self, more=tlv(1028, self.id)), key,
                     tlv(270, bgp.u32(remote_as or other.asn)), tlv(271, other.id), level=level),
            tlv(1091, struct.pack("!f", gbit * GBIT) * 8) + tlv(1092, bgp.u32(metric))
            + bgp.metric(1))


def addresses(local, remote):
    return tlv(259, f"192.0.2.{local}") + tlv(260, f"192.0.2.{remote}")


def ids(local, remote):
    return tlv(258, bgp.u32(local, remote))


A1, A2, A3 = (Router(65001, number, f"a{number}") for number in (1, 2, 3))
B1, B2, B3 = (Router(65002, number, f"b{number}") for number in (1, 2, 3))
C1 = Router(4200000003, 1, "c1")


def inter_as(collector):
    return sorted((link["state"], *((half["from"]["hostname"], half["te-metric"])
                                    for half in link["halves"]))
                  for link in collector.json("topology")["inter-as-links"])


def path(collector, words):
    return [hop["hostname"] for hop in collector.json(f"path {words}")["hops"]]


def test_halves_pair_and_parallel_links_stay_apart(collector):
    """The TE metrics name the halves, which come in another order from each side."""
    domain_a = [A1.node(), A2.node(), A3.node(),
                A1.half(B1, addresses(1, 4), 11), A1.half(B1, addresses(2, 3), 12),
                A1.half(B1, addresses(2, 3), 12, level=1),
                A2.half(B2, ids(1, 8), 21), A2.half(B2, ids(2, 7), 22),
                A3.half(B3, metric=31, remote_as=64999),
                A3.half(B1, addresses(5, 6), 32), A3.half(C1, metric=33)]
    collector.feed(2, *domain_a)
    assert {link[0] for link in inter_as(collector)} == {"unpaired"}

    domain_b = collector.feed(
        3, B1.node(), B2.node(), B3.node(),
        B1.half(A1, addresses(3, 2), 112), B1.half(A1, addresses(4, 1), 111),
        B2.half(A2, ids(7, 2), 122), B2.half(A2, ids(8, 1), 121),
        B3.half(A3, metric=131), B1.half(A3, addresses(7, 8), 132))
    # A second exporter of the same domain adds nothing.
    collector.feed(5, *domain_a)
    assert inter_as(collector) == [
        ("as-mismatch", ("a3", 31), ("b3", 131)),
        ("paired", ("a1", 11), ("b1", 111)), ("paired", ("a1", 12), ("b1", 112)),
        ("paired", ("a2", 21), ("b2", 121)), ("paired", ("a2", 22), ("b2", 122)),
        ("unpaired", ("a3", 32)), ("unpaired", ("a3", 33)), ("unpaired", ("b1", 132))]
    text = collector.text("topology")
    assert [text.count(f"inter-as {state}") for state in ("paired", "unpaired", "as-mismatch")] \
        == [4, 3, 1]
    dot = collector.text("topology dot")
    assert (dot.count("penwidth=3"), dot.count('"unpaired"'), dot.count('"as-mismatch"')) \
        == (4, 3, 2)
    # Neither kind of doubtful half carries a path.
    assert collector.ask("path from a3 to b3").returncode == 2
    assert collector.ask("path from a3 to b1").returncode == 2

    domain_b.socket.close()
    collector.feed(4)
    assert {link[0] for link in inter_as(collector)} == {"unpaired"}


def test_halves_that_contradict_each_other_are_not_paired(collector):
    """Each two agree in one thing. The last two say no more than that."""
    ipv6 = tlv(261, "2001:db8::1") + tlv(262, "2001:db8::2")
    collector.feed(2, A1.node(), A2.node(), A3.node(), A1.half(B1, addresses(1, 2)),
                   A2.half(B2, addresses(3, 4) + ipv6), A3.half(B3, addresses(5, 6)))
    collector.feed(3, B1.node(), B2.node(), B3.node(), B1.half(A1, addresses(2, 9)),
                   B2.half(A2, addresses(4, 3) + ipv6), B3.half(A3, tlv(259, "192.0.2.6")))
    assert inter_as(collector) == [
        ("paired", ("a3", 10), ("b3", 10)),
        *(("unpaired", (name, 10)) for name in ("a1", "a2", "b1", "b2"))]
    assert collector.ask("path from a1 to b1").returncode == 2


def test_a_path_crosses_three_ases_within_its_bandwidth(collector):
    collector.feed(2, A1.node(), A2.node(), A3.node(), A1.link(A2), A1.link(A3),
                   A2.half(B1), A3.half(B2, metric=50, gbit=40))
    domain_b = collector.feed(
        3, B1.node(), B2.node(), B3.node(), B1.link(B3), B2.link(B3),
        B1.half(A2, gbit=1), B2.half(A3, gbit=40), B3.half(C1, gbit=40))
    collector.feed(4, C1.node(), C1.half(B3, gbit=40))

    assert path(collector, "from a1 to c1") == ["a1", "a2", "b1", "b3", "c1"]
    assert collector.json("path from a1 to c1")["metric"] == 40
    # Only the half that comes back is too thin.
    assert path(collector, "from 10.1.0.1 to 0000.0000.0001@4200000003 bandwidth 5gbit") \
        == ["a1", "a3", "b2", "b3", "c1"]
    for words, status, complaint in [("from a1 to c1 bandwidth 50gbit", 2, '"bandwidth" cut'),
                                     ("from a1 to 0000.0000.0001", 1, "3 routers"),
                                     ("from nobody to c1", 1, '"nobody"')]:
        done = collector.ask(f"path {words}")
        assert done.returncode == status and complaint in done.stderr

    domain_b.send(B1.node(flags=0x80))
    collector.feed(5)
    assert path(collector, "from a1 to c1") == ["a1", "a3", "b2", "b3", "c1"]


def test_a_name_from_the_network_stays_text(collector):
    evil = Router(65001, 2, 'x"]; \\N&lt;\x1b[2J\n\u202e')
    prefix = bgp.nlri(bgp.PREFIX6, bgp.node(65001, A1), bgp.prefix("2001:db8::/32"))
    collector.feed(2, A1.node(), evil.node(), A1.link(evil), announce(prefix))
    collector.feed(3, B1.node())
    shown = r'x"]; \x5cN&lt;\x1b[2J\x0a\xe2\x80\xae'
    assert [(node["hostname"], node["as"], node["prefixes"])
            for node in collector.json("topology")["nodes"]] \
        == [("a1", 65001, ["2001:db8::/32"]), (shown, 65001, []), ("b1", 65002, [])]
    for query in "topology", "nlri", "path from a1 to 10.1.0.2":
        assert shown in collector.text(query)
    assert collector.text("topology dot").replace("\t", "").splitlines() == [
        "graph bgpls {",
        "subgraph cluster_as65001 {", 'label="AS 65001";', 'n0 [label="a1"];',
        r'n1 [label="x\"]; \\x5cN&amp;lt;\\x1b[2J\\x0a\\xe2\\x80\\xae"];', "}",
        "subgraph cluster_as65002 {", 'label="AS 65002";', 'n2 [label="b1"];', "}",
        'n0 -- n1 [label="10"];', "}"]
