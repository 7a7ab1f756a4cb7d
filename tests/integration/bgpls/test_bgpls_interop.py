# SPDX-License-Identifier: GPL-2.0
"""GoBGP, ExaBGP and tshark read what the exporter sends."""

import json
import re
import struct
from base64 import b64decode

import pytest

from harness import bgp, te, tlv
from harness.bgpls import AS, Bgpls, Exabgp, Gobgp, Listener, export
from harness.capture import tshark
from harness.wait import wait_equal, wait_for

X, Y = "0000.0000.00a1", "0000.0000.00a2"
SR = bytes.fromhex("0209 80 001f40 0103003e80  1301 00  1609 00 0003e8 0103003a98")


def flood_x(peer, metric=20, prefix="198.51.100.0/24"):
    peer.flood(peer.make_lsp(
        X, tlv.hostname("x"), te.router_id("10.0.0.161"), tlv.capability("10.0.0.161", SR),
        te.link(peer, metric, te.addresses("192.0.2.1", "192.0.2.2")
                + te.attributes(5, 125e6, 125e5, 70) + bytes.fromhex("1f05 3000 003a99")),
        te.srlgs(peer, "192.0.2.1", "192.0.2.2", [60]),
        tlv.prefixes({prefix: 8}, sub_tlvs=bytes.fromhex("0306 4000 000000a1")),
        tlv.prefixes({"2001:db8:1::/48": 9}), te.inter_as("10.0.0.161", 65002, "10.2.0.1")))


@pytest.fixture
def network(router, peer):
    peer.originate(links={router: 10, X: 10})
    flood_x(peer)
    router.wait_route("198.51.100.0/24", peer)


def test_gobgp_holds_our_routes_and_follows_changes(lab, router, peer, network):
    """It would drop the family if it were sent X's stub link."""
    gobgp = Gobgp(lab, router)
    exporter = export(router, gobgp.words)
    node = f"NLRI {{ NODE {{ AS:65001 BGP-LS ID:0 {X} ISIS-L2:0 }} }}"
    link = f"NLRI {{ LINK {{ LOCAL_NODE: {X} REMOTE_NODE: {peer.system_id} " \
        "LINK: 192.0.2.1->192.0.2.2} }"

    def prefix(text):
        return f"NLRI {{ PREFIXv{6 if ':' in text else 4} {{ LOCAL_NODE: {X} PREFIX: [{text}] }} }}"

    def holding(*nlris):
        """Its routes, once X's are these."""
        wait_equal(lambda: {each for each in gobgp.routes()
                            if each == node or f"LOCAL_NODE: {X}" in each}, set(nlris))
        return gobgp.routes()

    routes = holding(node, link, prefix("198.51.100.0/24"), prefix("2001:db8:1::/48"))
    assert len(routes) == exporter.json("peers")["peers"][0]["nlri"]
    values = routes[node]["node"]
    assert (values["name"], values["local_router_id_ipv4"], b64decode(values["isis_area"])) \
        == ("x", "10.0.0.161", tlv.identifier("49.0001"))
    assert [values[key]["ranges"] for key in ("sr_capabilities", "sr_local_block")] \
        == [[{"begin": 16000, "end": 24000}], [{"begin": 15000, "end": 16000}]]
    assert routes[link]["link"] == {
        "local_router_id_ipv4": "10.0.0.161", "admin_group": 5, "default_te_metric": 70,
        "igp_metric": 20, "bandwidth": 125e6, "unreserved_bandwidth": [125e5] * 8, "srlgs": [60],
        "adjacency_sid": 15001}
    assert routes[prefix("198.51.100.0/24")]["prefix"]["sr_prefix_sid"] == 161

    flood_x(peer, metric=21, prefix="203.0.113.0/24")
    holding(node, link, prefix("203.0.113.0/24"), prefix("2001:db8:1::/48"))
    wait_equal(lambda: gobgp.routes()[link]["link"]["igp_metric"], 21)
    peer.originate()
    holding()
    assert exporter.json("peers")["peers"][0]["sessions"] == 1
    assert '"level":"warning"' not in gobgp.log.read_text()


def test_the_map_is_the_same_through_gobgp(lab, router, peer, network):
    """One collector has the exporter for a peer, and the other connects to the reflector."""
    def collect(name, words):
        return Bgpls(router, f"collect local-as {AS} router-id 192.0.2.1 {words}",
                     options=f"-socket /run/tmp/{name}")

    def map_of(collector):
        return json.loads(collector.ask("-json topology", check=False).stdout or "{}")

    def difference():
        """From the exporter's own map, which is never behind. Neither peer gets stub links."""
        def objects(program):
            found = map_of(program)
            return [json.dumps(each) for each in found.get("nodes", []) + found.get("links", [])]

        wanted = objects(exporter)
        return {name: sorted(set(found) ^ set(wanted)) for name, found in (
            ("direct", objects(direct)), ("relayed", objects(relayed))) if found != wanted}

    def agree(metric):
        wait_for(lambda: metric in [each["metric"] for each in map_of(exporter).get("links", [])])
        wait_equal(difference, {}, step=0.3)

    # An overloaded router, a LAN, and parallel links with and without addresses.
    peer.originate(links={router: 10, X: 10, Y: 10})
    peer.flood(
        peer.make_lsp(Y, tlv.hostname("y"), te.router_id("2001:db8::a2"),
                      tlv.neighbors({peer: 10, f"{Y}.01": 11}),
                      *(te.link(X, 12 + each, tlv.raw(4, bgp.u32(1 + each, 3 + each)))
                        for each in range(2)),
                      *(te.link(X, 14 + each, te.addresses(f"2001:db8:{each}::1",
                                                           f"2001:db8:{each}::2"))
                        for each in range(2)), flags=0x04),
        peer.make_lsp(f"{Y}.01", tlv.neighbors({Y: 0})))
    gobgp = Gobgp(lab, router, client="127.0.0.2")
    direct = collect("direct", f"listen 127.0.0.3 peer 127.0.0.4 remote-as {AS}")
    relayed = collect("relayed", f"{gobgp.words} source 127.0.0.2 passive off")
    exporter = export(router, f"{gobgp.words} peer 127.0.0.3 source 127.0.0.4 remote-as {AS}")
    agree(15)
    flood_x(peer, metric=21, prefix="203.0.113.0/24")
    agree(21)
    status, = relayed.json("peers")["peers"]
    assert (status["sessions"], status["discards"]) == (1, [])


def test_exabgp_keeps_its_session_when_sent_a_stub_link(lab, router, peer, network):
    exabgp = Exabgp(lab, router)
    exporter = export(router, f"{exabgp.words} inter-as on")
    remote_end = bgp.tlv(270, bgp.u32(65002)) + bgp.tlv(271, "10.2.0.1")
    wait_for(lambda: re.search(f"bgp-ls:unknown:0x.*{remote_end.hex()}", exabgp.log.read_text()))
    flood_x(peer, prefix="203.0.113.0/24")
    wait_for(lambda: "203.0.113.0" in exabgp.log.read_text())
    status, = exporter.json("peers")["peers"]
    assert (status["state"], status["sessions"]) == ("established", 1)


def segment(payload, sequence):
    """An Ethernet frame from TCP port 179. tshark checks no checksum unless it is told to."""
    ip = struct.pack("!BxH4xBB2x4s4s", 0x45, 40 + len(payload), 64, 6, tlv.address("192.0.2.1"),
                     tlv.address("192.0.2.2"))
    return bytes(12) + b"\x08\0" + ip \
        + struct.pack("!HHIIBBH4x", 179, 40000, sequence, 1, 0x50, 0x18, 65535) + payload


def test_tshark_decodes_our_updates(lab, router, peer, network):
    listener = Listener(lab, router)
    export(router, listener.words)
    session = listener.establish()
    wait_for(lambda: session.poll() and session.end_of_rib)
    flood_x(peer, prefix="203.0.113.0/24")
    wait_for(lambda: session.changes()[1])

    wanted = {
        "bgp.ls.tlv.node_name_value": "x",
        "bgp.ls.tlv.ipv4_router_id_value": "10.0.0.161",
        "bgp.ls.tlv.autonomous_system.id": "65001",
        "bgp.ls.tlv.igp_router_id": "0000000000a1",
        "bgp.ls.nlri_ipv4_interface_address": "192.0.2.1",
        "bgp.ls.nlri_ipv4_neighbor_address": "192.0.2.2",
        "bgp.ls.nlri_ip_reachability_prefix_ip": "198.51.100.0",
        "bgp.ls.tlv.te_default_metric_value": "0x00000046",
        "bgp.ls.tlv.prefix_metric_value": "0x00000008",
        "bgp.ls.sr.tlv.capabilities.range_size": "8000",
        "bgp.ls.sr.tlv.capabilities.sid.label": "16000",
        "bgp.ls.sr.tlv.adjacency.sid.label": "15001",
        "bgp.ls.sr.tlv.prefix.sid.index": "161",
    }
    frames, sequence = [], 1
    for data in session.stream:
        frames.append(segment(data, sequence))
        sequence += len(data)
    rows = tshark(frames, "bgp.type", "_ws.expert.message", "_ws.malformed", *wanted)
    assert [row["bgp.type"] for row in rows] == [str(data[18]) for data in session.stream]
    assert [row for row in rows if row["_ws.expert.message"] or row["_ws.malformed"]] == []
    for field, value in wanted.items():
        assert value in {each for row in rows for each in row[field].split(",")}, field
    assert {each[1] for each in session.routes} == {bgp.NODE, bgp.LINK, bgp.PREFIX4, bgp.PREFIX6}
