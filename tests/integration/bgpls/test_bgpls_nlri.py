# SPDX-License-Identifier: GPL-2.0
"""What the exporter makes of LSPs, byte for byte."""

import json
import struct
import subprocess

import pytest

from harness import bgp, pdu, te, tlv
from harness.bgp import u32
from harness.bgpls import AS, Listener, export
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

X, Y, Z = (f"0000.0000.00a{number}" for number in (1, 2, 3))
LAN = f"{X}.01"
RATE = struct.pack("!f", 125e6)
ls, hexed = bgp.tlv, bytes.fromhex


def scripted(nlri):
    """Whether the local node is one of the above."""
    return nlri[34] >= 0xA0


def is_stub(nlri):
    return nlri[1] == bgp.STUB_LINK


def node(id):
    return bgp.nlri(bgp.NODE, bgp.node(AS, id))


def link(near, far, *descriptors):
    return bgp.nlri(bgp.LINK, bgp.node(AS, near), bgp.node(AS, far, 257), *descriptors)


def prefix(id, text, *descriptors):
    return bgp.nlri(bgp.PREFIX6 if ":" in text else bgp.PREFIX4, bgp.node(AS, id), *descriptors,
                    bgp.prefix(text))


def plain_node(flags=0, more=b""):
    return ls(1024, bytes([flags])) + ls(1027, hexed("490001")) + more


@pytest.fixture
def session(lab, router, peer):
    """The exporter's one peer. X is behind the scripted neighbour once it has an LSP."""
    peer.originate(links={router: 10, X: 10})
    listener = Listener(lab, router)
    exporter = export(router, f"{listener.words} inter-as on")
    session = listener.establish()
    session.exporter = exporter
    return session


def test_nodes_links_and_prefixes_have_their_attributes(peer, session):
    key = te.addresses("192.0.2.1", "192.0.2.2") + tlv.raw(4, u32(7, 8)) \
        + te.addresses("2001:db8::1", "2001:db8::2")
    measured = b"".join(tlv.raw(code, bytes([0, 0, 0, code]) * (2 if code == 34 else 1))
                        for code in range(39, 32, -1))
    peer.flood(
        peer.make_lsp(
            X, te.router_id("2001:db8::a1"), te.router_id("10.0.0.161"), tlv.areas("39.01"),
            tlv.topologies(0, 0x8002), tlv.neighbors({peer: 5, LAN: 6}),
            tlv.neighbors({LAN: 7}, topology=2),
            te.link(Y, 20, te.attributes(5, 125e6, 125e6, 0x123456) + key + tlv.raw(10, RATE)),
            te.link(Y, 21, tlv.raw(4, u32(9, 10)) + te.addresses("fe80::1", "fe80::2")
                    + tlv.raw(9, b"short")),
            tlv.prefixes({"198.51.100.0/25": 8}, down=True,
                         sub_tlvs=tlv.raw(1, u32(1, 2)) + tlv.raw(2, u32(3, 4))),
            tlv.narrow_prefixes({"198.51.100.0/25": 1}),
            tlv.prefixes({"2001:db8:1::/48": 9}, topology=2), flags=0x0C),
        # The rest of the first link (RFC 9885), and its SRLGs.
        peer.make_lsp(X, tlv.hostname("x"), te.link(Y, 20, key + measured + tlv.raw(20, b"\2\0")),
                      te.srlgs(Y, "192.0.2.1", "192.0.2.2", [70, 60]), fragment=1),
        peer.make_lsp(LAN, tlv.neighbors({X: 0, Y: 0})),
        peer.make_lsp(Y, tlv.neighbors({X: 20, LAN: 30}), tlv.narrow_neighbors({LAN: 3, peer: 4}),
                      te.router_id("10.0.0.162"), tlv.narrow_prefixes({"0.0.0.0/0": 63})),
        peer.make_lsp(Z, tlv.neighbors({X: 1}), tlv.prefixes({"203.0.113.0/24": 1})))
    peer.originate(links={peer.last_hello().source: 10, X: 10, Y: 10})

    x_ids = ls(1028, "10.0.0.161") + ls(1029, "2001:db8::a1")
    to_x = ls(1030, "10.0.0.161") + ls(1031, "2001:db8::a1")
    y_id, to_y = ls(1028, "10.0.0.162"), ls(1030, "10.0.0.162")
    session.wait_routes({
        node(X): ls(263, hexed("00008002")) + ls(1024, b"\xc0") + ls(1026, b"x")
        + ls(1027, hexed("3901")) + ls(1027, hexed("490001")) + x_ids,
        node(LAN): ls(1024, b"\0"),
        node(Y): plain_node(more=y_id),
        link(X, peer): x_ids + bgp.metric(5),
        link(X, LAN): x_ids + bgp.metric(6),
        link(X, LAN, ls(263, b"\0\2")): x_ids + bgp.metric(7),
        link(X, Y, ls(259, "192.0.2.1"), ls(260, "192.0.2.2"), ls(261, "2001:db8::1"),
             ls(262, "2001:db8::2")):
        x_ids + to_y + ls(1088, u32(5)) + ls(1089, RATE) + ls(1090, RATE) + ls(1091, RATE * 8)
        + ls(1092, u32(0x123456)) + ls(1093, b"\2\0") + bgp.metric(20) + ls(1096, u32(60, 70))
        + ls(1114, u32(33)) + ls(1115, u32(34, 34))
        + b"".join(ls(1081 + code, u32(code)) for code in range(35, 40)),
        link(X, Y, ls(258, u32(9, 10))): x_ids + to_y + bgp.metric(21),
        link(LAN, X): to_x + bgp.metric(0),
        link(LAN, Y): to_y + bgp.metric(0),
        link(Y, X): y_id + to_x + bgp.metric(20),
        link(Y, LAN): y_id + bgp.metric(30),
        link(Y, peer): y_id + ls(1095, b"\4"),
        prefix(X, "198.51.100.0/25"):
        ls(1152, b"\x80") + ls(1153, u32(1, 2)) + ls(1154, u32(3, 4)) + ls(1155, u32(8)),
        prefix(X, "2001:db8:1::/48", ls(263, b"\0\2")): ls(1155, u32(9)),
        prefix(Y, "0.0.0.0/0"): ls(1155, u32(63)),
    }, only=scripted)


def test_segment_routing_attributes(peer, session):
    """RFC 9085. The leaked TLV 242 is another router's, and an index starts no range."""
    capabilities = hexed("0211 c0 001f40 0103003e80 000064 0103f186a0  1302 0001"
                         "1609 00 0003e8 0103003a98  1702 010a  1801 c8")
    peer.flood(
        peer.make_lsp(
            X, te.router_id("10.0.0.161"),
            tlv.capability("10.9.9.9", hexed("1301 80"), domain=True),
            tlv.capability("10.0.0.161", capabilities),
            te.link(peer, 10, hexed("1f06 0002 00000009  1f05 3001 003a99  1f01 00  0f02 0105")),
            te.link(LAN, 10, hexed("200b 3000 0000000000a2 003a9a")),
            tlv.prefixes({"10.0.0.161/32": 0}, sub_tlvs=hexed(
                "0306 4000 000000a1  0306 4001 000001a1  0401 60  0b04 0a0000a1")),
            tlv.prefixes({"2001:db8::/32": 0}, external=True, sub_tlvs=hexed("0305 0c00 004e20")
                         + tlv.raw(12, tlv.address("2001:db8::a1")))),
        peer.make_lsp(LAN, tlv.neighbors({X: 0, Y: 0})),
        peer.make_lsp(Y, tlv.neighbors({LAN: 1}),
                      tlv.capability("10.0.0.162", hexed("020a 80 001f40 010400003e80"))))
    own = ls(1028, "10.0.0.161")
    wanted = {
        node(X): ls(266, b"\1\x0a") + plain_node(more=own)
        + ls(1034, hexed("c000 001f40 04890003003e80 000064 048900030186a0"))
        + ls(1035, b"\0\1") + ls(1036, hexed("0000 0003e8 04890003003a98")) + ls(1037, b"\xc8"),
        node(Y): plain_node(),
        link(X, peer): ls(267, b"\1\5") + own + bgp.metric(10)
        + ls(1099, hexed("3001 0000 003a99")) + ls(1099, hexed("0002 0000 00000009")),
        link(X, LAN): own + bgp.metric(10) + ls(1100, hexed("3000 0000 0000000000a2 003a9a")),
        prefix(X, "10.0.0.161/32"):
        ls(1155, u32(0)) + ls(1158, hexed("4000 0000 000000a1"))
        + ls(1158, hexed("4001 0000 000001a1")) + ls(1170, b"\x60") + ls(1171, "10.0.0.161"),
        prefix(X, "2001:db8::/32"):
        ls(1155, u32(0)) + ls(1158, hexed("0c00 0000 004e20")) + ls(1170, b"\x80")
        + ls(1171, "2001:db8::a1"),
    }
    session.wait_routes(wanted, only=wanted.__contains__)

    # More SIDs than an UPDATE holds: the attribute loses some, and the link stays.
    def sids(part):
        return te.link(peer, 10, b"".join(tlv.raw(31, b"\0\0" + u32(30 * part + each))
                                          for each in range(30)))

    peer.flood(*(peer.make_lsp(X, *(sids(5 * fragment + each) for each in range(5)),
                               fragment=fragment) for fragment in (1, 2, 3)))
    wait_for(lambda: len(session.poll()[link(X, peer)]) > 3900)
    assert bgp.metric(10) in bgp.split(session.routes[link(X, peer)])
    assert session.exporter.json("peers")["attributes-cut"] == 1


def test_a_change_sends_only_what_it_changes(router, peer, session):
    def x_lsp(metric):
        return peer.make_lsp(X, tlv.neighbors({peer: 10, Y: metric}),
                             tlv.prefixes({"192.0.2.0/24": 1}))

    def sends(*lsps, announced=(), withdrawn=()):
        peer.flood(*lsps)
        stays(session.poll, 10)
        assert session.changes() == (sorted(announced), sorted(withdrawn))

    y_routes = [node(Y), link(X, Y), link(Y, X), prefix(Y, "198.51.100.0/24")]
    peer.flood(x_lsp(10), peer.make_lsp(Y, tlv.neighbors({X: 10})),
               peer.make_lsp(Y, tlv.prefixes({"198.51.100.0/24": 1}), fragment=1))
    wait_for(session.poll)
    stays(session.poll, 10)
    assert set(y_routes) < set(session.changes()[0])

    sends(x_lsp(10))
    sends(x_lsp(11), announced=[link(X, Y)])
    # Y's LSPs stay in the database as they are, but no longer count.
    sends(peer.make_lsp(X, tlv.neighbors({peer: 10}), tlv.prefixes({"192.0.2.0/24": 1})),
          withdrawn=y_routes)
    assert pdu.lsp_id(Y) in router.lsps()
    sends(x_lsp(10), announced=y_routes)
    sends(peer.make_lsp(Y, tlv.neighbors({X: 10}), te.router_id("10.0.0.162")),
          announced=y_routes[:3])
    sends(pdu.purge(2, pdu.lsp_id(Y, 1), 9), withdrawn=y_routes[3:])

    session.send(bgp.message(bgp.ROUTE_REFRESH, hexed("0001 00 01")))
    sends()
    session.send(bgp.message(bgp.ROUTE_REFRESH, hexed("4004 00 47")))
    sends(announced=session.routes)


# Figures 2 and 4 to 6 of the draft, for AS 65001 and the Identifier 0x0102030405060708.
IPV4_ONLY = hexed("""
    0007 0047  02 0102030405060708
    0100 001a  0200 0004 0000fde9  0203 0006 0000000000a1  0404 0004 0a0000a1
    0103 0004 c0000201
    0104 0004 c0000202
    010e 0004 0000fdea
    010f 0004 0a020001""")
IPV6_ONLY = hexed("""
    0007 004f  02 0102030405060708
    0100 0026  0200 0004 0000fde9  0203 0006 0000000000a2
               0405 0010 20010db80000000000000000000000a2
    010e 0004 fa56ea03
    0110 0010 20010db8000300000000000000000001""")
DUAL_STACK = hexed("""
    0007 00a3  02 0102030405060708
    0100 002e  0200 0004 0000fde9  0203 0006 0000000000a3  0404 0004 0a0000a3
               0405 0010 20010db80000000000000000000000a3
    0102 0008 00000005 00000006
    0103 0004 c0000205
    0104 0004 c0000206
    0105 0010 20010db8000000000000000000000005
    0106 0010 20010db8000000000000000000000006
    010e 0004 0000fdea
    010f 0004 0a020002
    0110 0010 20010db8000200000000000000000002""")


def test_stub_links_are_their_owners_and_go_only_where_allowed(lab, router, peer):
    x_link = te.addresses("192.0.2.1", "192.0.2.2")
    x_half = te.inter_as("10.0.0.161", 65002, "10.2.0.1", 7,
                         x_link + te.attributes(5, 125e6, metric=70), te.DOMAIN)
    back = te.inter_as("10.2.0.1", AS, "10.0.0.161", 8, te.addresses("192.0.2.2", "192.0.2.1"),
                       te.DOMAIN)
    z_link = te.addresses("2001:db8::5", "2001:db8::6") + te.addresses("192.0.2.5", "192.0.2.6") \
        + tlv.raw(4, u32(5, 6)) + tlv.raw(26, tlv.address("2001:db8:2::2"))
    uplink = tlv.neighbors({peer: 10})
    # The neighbour leaks X's two halves, and one of a router that we cannot see.
    peer.originate(te.router_id(peer.ipv4), x_half, back,
                   te.inter_as("10.0.0.200", 65002, "10.2.0.9", flags=te.DOMAIN),
                   links={router: 10, X: 10, Y: 10, Z: 10})
    peer.flood(
        peer.make_lsp(X, uplink, te.router_id("10.0.0.161"), x_half, back),
        peer.make_lsp(Y, uplink, te.router_id("2001:db8::a2"),
                      te.inter_as("2001:db8::a2", 4200000003, "2001:db8:3::1")),
        peer.make_lsp(Z, uplink, te.router_id("10.0.0.163"), te.router_id("2001:db8::a3"),
                      te.inter_as("10.0.0.163", 65002, "10.2.0.2", 10, z_link)))
    router.settle()

    listeners = [Listener(lab, router) for _ in range(3)]
    exporter = export(router, "instance-id 0x0102030405060708 {} inter-as on {} inter-as off {}"
                      .format(*(each.words for each in listeners)))
    on, off, default = (each.establish() for each in listeners)
    stubs = {IPV4_ONLY: ls(1088, u32(5)) + ls(1089, RATE) + ls(1092, u32(70)) + bgp.metric(7),
             IPV6_ONLY: bgp.metric(10), DUAL_STACK: bgp.metric(10)}
    on.wait_routes(stubs, only=is_stub)
    assert {each[5:13] for each in on.routes} == {hexed("0102030405060708")}
    for other in off, default:
        other.wait_routes({each: value for each, value in on.routes.items() if not is_stub(each)})

    status = exporter.json("peers")
    assert status["unattributed"] == 1
    assert status["unattributed-links"][0]["from"]["ipv4-te-routerid"] == "10.0.0.200"
    assert "unattributed 10.0.0.200 -> 10.2.0.9" in exporter.ask("peers").stdout

    # With X gone, the leaked copy does not become the leaker's.
    peer.flood(peer.make_lsp(X, te.router_id("10.0.0.161"), x_half, back))
    del stubs[IPV4_ONLY]
    on.wait_routes(stubs, only=is_stub)
    off.wait_routes({each: value for each, value in on.routes.items() if not is_stub(each)})


def test_each_level_has_its_protocol_id(lab, make_border):
    """The border router leaks an ASBR's link to level 2, where the ASBR is no node."""
    border, inside, outside = make_border(te=True)
    inside.originate(te.router_id(inside.ipv4),
                     te.inter_as(inside.ipv4, 65002, "10.2.0.1", flags=te.DOMAIN))
    wait_for(lambda: te.sent(outside, border, 141))
    listener = Listener(lab, border)
    export(border, f"{listener.words} inter-as on")
    listener.establish().wait_routes({
        bgp.nlri(bgp.STUB_LINK, bgp.node(AS, inside, more=ls(1028, inside.ipv4)),
                 ls(270, u32(65002)), ls(271, "10.2.0.1"), level=1): bgp.metric(10),
        **{bgp.nlri(bgp.LINK, bgp.node(AS, each), bgp.node(AS, border, 257), level=level):
           (ls(1028, inside.ipv4) if each is inside else b"") + ls(1030, border.ipv4)
           + ls(1031, border.ipv6) + bgp.metric(10) for each, level in ((inside, 1), (outside, 2))},
    }, only=lambda each: is_stub(each) or each[1] == bgp.LINK and each[34] != border.number)


def test_what_isis_must_ignore_is_not_exported(peer, session):
    """RFC 7981 3 and RFC 5302 3.3. Y and Z have no IPv4, and do name themselves."""
    def narrow(code, metric, address):
        return tlv.raw(code, bytes([metric, 0x80, 0x80, 0x80]) + tlv.address(address)
                       + tlv.address("255.255.255.0"))

    algorithms, external = hexed("1301 00"), 0x40
    peer.flood(
        peer.make_lsp(X, tlv.neighbors({peer: 10, Y: 10, Z: 10}),
                      tlv.capability("0.0.0.0", algorithms + hexed("0b04 0a0000a1")),
                      narrow(128, external | 1, "192.0.2.0"),
                      narrow(128, external | 1, "198.51.100.0"), narrow(128, 5, "198.51.100.0"),
                      narrow(130, external | 7, "203.0.113.0")),
        *(peer.make_lsp(id, tlv.neighbors({X: 10}), te.router_id(address), tlv.capability(
            "0.0.0.0", algorithms + tlv.raw(12, tlv.address(address)), domain=id == Z))
          for id, address in ((Y, "2001:db8::a2"), (Z, "2001:db8::a3"))))
    session.wait_routes({
        node(X): plain_node(),
        node(Y): plain_node(more=ls(1029, "2001:db8::a2") + ls(1035, b"\0")),
        node(Z): plain_node(more=ls(1029, "2001:db8::a3") + ls(1035, b"\0")),
        prefix(X, "198.51.100.0/24"): ls(1155, u32(5)),
        prefix(X, "203.0.113.0/24"): ls(1155, u32(7)) + ls(1170, b"\x80"),
    }, only=lambda each: scripted(each) and each[1] != bgp.LINK)


def test_a_capability_without_a_router_id_claims_no_exit(router, peer, session):
    """X's unusable TLV 242 has the ID of the ASBR whose link the neighbour leaks."""
    peer.originate(te.inter_as("10.0.0.161", 65002, "10.2.0.1", flags=te.DOMAIN),
                   links={router: 10, X: 10})
    for router_id, owners in ("10.0.0.161", [X + ".00"]), ("0.0.0.0", [None]):
        peer.flood(peer.make_lsp(X, tlv.neighbors({peer: 10}),
                                 tlv.capability(router_id, hexed("0b04 0a0000a1"))))
        wait_equal(lambda: [each["from"].get("node-id")
                            for each in router.json("te show")["inter-as-links"]], owners)
        wait_equal(lambda: sum(map(is_stub, session.poll())), int(any(owners)))


def test_a_reverse_half_that_contradicts_its_exit_is_not_paired(router, peer):
    for remote, one_way in ("192.0.2.1", [False]), ("192.0.2.9", [True, True]):
        peer.originate(
            te.router_id(peer.ipv4),
            te.inter_as(peer.ipv4, 65002, "10.2.0.1", 7, te.addresses("192.0.2.1", "192.0.2.2")),
            te.inter_as("10.2.0.1", AS, peer.ipv4, 8, te.addresses("192.0.2.2", remote)))
        wait_equal(lambda: [each["one-way"] for each in router.show("te show")["inter-as-links"]],
                   one_way)


def test_the_routers_as_comes_before_the_sessions(lab, router, peer):
    def ases():
        return {int.from_bytes(each[21:25], "big") for each in session.poll()}

    router.isis("router set as 64512")
    listener = Listener(lab, router)
    exporter = export(router, listener.words)
    session = listener.establish()
    wait_equal(ases, {64512})
    assert session.changes()[1] == []
    assert exporter.json("peers")["as"] == 64512

    # Neither change issues an LSP.
    router.settle()
    router.isis("router set as 4200000001")
    wait_equal(ases, {4200000001})
    router.isis("router set as none")
    wait_equal(ases, {AS})


def test_an_exporter_can_be_monitored(router, peer, session):
    wait_for(lambda: session.poll() and session.end_of_rib)
    monitor = router.spawn("isis-bgpls", "-json", "monitor", stdout=subprocess.PIPE)
    events = map(json.loads, monitor.stdout)
    assert next(events)["event"] == "listening"
    peer.flood(peer.make_lsp(X, tlv.neighbors({peer: 10}), tlv.prefixes({"192.0.2.0/24": 1})))
    assert next(each for each in events if each.get("prefix") == "192.0.2.0/24")["node-id"] \
        == f"{X}.00"
