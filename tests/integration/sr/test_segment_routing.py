# SPDX-License-Identifier: GPL-2.0
"""SR-MPLS (RFC 8667): what is advertised, what is installed, and where packets go."""

import os
import subprocess

import pytest

from harness import mpls, pdu, sr, tlv
from harness.mpls import POP
from harness.wait import stays, wait_equal, wait_for

simulated, stock = pytest.mark.simulated, pytest.mark.stock


def start(router, *sids, srgb="16000-23999"):
    mpls.allow(router)
    router.batch(f"sr set enable on srgb {srgb}", *(f"sid add {each}" for each in sids))


def segments(router, kind="prefix"):
    return [each for each in router.show("sid show") if each["kind"] == kind]


def states(router):
    return {(each["prefix"], each["index"]): each["state"] for each in segments(router)}


def adjacency_labels(router, neighbor):
    """{IP version: label}"""
    return {6 if ":" in each["next-hops"][0]["next-hop"] else 4: each["label"]
            for each in segments(router, "adjacency")
            if each["system-id"] == neighbor.system_id and each["state"] == "installed"}


def sids_of(peer, node, level=None):
    """{prefix: its Prefix-SID sub-TLV}"""
    return {prefix: tlv.raw(3, reach.sub_tlvs[3])
            for prefix, reach in peer.prefixes_of(node, level).items()
            if 3 in (reach.sub_tlvs or {})}


@simulated
@stock
def test_a_refusal_says_what_to_set(lab):
    modular = os.path.exists("/run/out/bin/modprobe")
    # A namespace that has seen MPLS keeps the traces of it.
    if modular:
        subprocess.run(["modprobe", "-r", "mpls_iptunnel", "mpls_router"], check=True)
    router = lab.router("r", level=2)
    if modular:
        assert "mpls_router" in router.attempt("sr set enable on")
    for labels in 0, 23999:
        mpls.allow(router, labels=labels)
        assert "net.mpls.platform_labels" in router.attempt("sr set enable on")
    mpls.allow(router, labels=24000)
    router.set(metric_style="narrow")
    assert "wide" in router.attempt("sr set enable on")
    router.set(metric_style="wide")
    assert "overlap" in router.attempt("sr set enable on srlb 15000-16000")
    assert "srgb" in router.attempt("sr set enable on srgb 15-100")
    assert router.show("sr show") == {"enabled": False,
                                      "srgb": {"lower-bound": 16000, "upper-bound": 23999},
                                      "srlb": {"lower-bound": 15000, "upper-bound": 15999}}

    router.batch("sr set enable on srlb 100-199")
    assert "net.mpls.platform_labels" in router.attempt("sr set srgb 16000-24000")
    assert router.isis("sr").stdout == "enable on srgb 16000-23999 srlb 100-199\n"


@simulated
def test_what_is_advertised(lab, router, peer):
    router.rtnetlink.bring_up("lo", ["192.0.2.1/32"])
    start(router, f"{router.prefix4} index 1", f"{router.prefix6} index 2 php off",
          "192.0.2.1/32 index 3 explicit-null on", f"{router.ports[0].link.prefix4} index 4",
          srgb="20000-20999")
    wait_equal(lambda: sids_of(peer, router), {
        router.prefix4: sr.prefix_sid(1, sr.N), router.prefix6: sr.prefix_sid(2, sr.N | sr.P),
        "192.0.2.1/32": sr.prefix_sid(3, sr.N | sr.P | sr.E),
        router.ports[0].link.prefix4: sr.prefix_sid(4, 0)})
    found = sr.capabilities(peer.lsps(router))
    assert {code: found[code] for code in (2, 19, 22, 23)} == {
        2: b"\xc0" + sr.block(20000, 1000), 19: b"\0", 22: b"\0" + sr.block(15000, 1000),
        23: bytes([1, 30])}

    labels = wait_for(lambda: len(each := adjacency_labels(router, peer)) == 2 and each)
    assert all(15000 <= label <= 15999 for label in labels.values())
    wait_equal(lambda: {value for code, value in sr.links(peer.lsps(router))[
        f"{peer.system_id}.00"] if code == 31},
        {bytes([flags | sr.V | sr.L, 0]) + labels[version].to_bytes(3, "big")
         for version, flags in ((4, 0), (6, sr.F))})

    router.batch("sid del 192.0.2.1/32")
    wait_for(lambda: "192.0.2.1/32" not in sids_of(peer, router))
    mpls.wait_route(router, 20003, {})
    assert [each["index"] for each in segments(router, "configured")] == [1, 2, 4]

    router.batch("sr set enable off")
    wait_equal(lambda: (sids_of(peer, router), mpls.routes(router)), ({}, {}))
    assert not {2, 19, 22, 23} & set(sr.capabilities(peer.lsps(router)))
    assert 31 not in dict(sr.links(peer.lsps(router))[f"{peer.system_id}.00"])


@simulated
def test_a_crowded_lan_has_a_sid_for_each_neighbor(lab, router, peer):
    """They overflow one entry, which then comes in parts (RFC 9885)."""
    crowd = lab.peer("crowd", silent=True)
    port = lab.lan(router, crowd)[router]
    start(router)
    crowd.last_hello()
    systems = [f"0000.0000.01{number:02x}" for number in range(25)]
    for number, system in enumerate(systems):
        tlvs = tlv.areas("49.0001") + tlv.protocols(tlv.IPV4) \
            + tlv.raw(132, tlv.address(f"10.0.{port.link.number}.{100 + number}")) \
            + tlv.raw(6, tlv.identifier(port.mac))
        crowd.send_frame(pdu.frame(f"02:00:00:01:00:{number:02x}", pdu.ALL_LEVEL[2],
                                   pdu.lan_hello(2, system, 2, 600, 0, f"{system}.01", tlvs)))
    lan_id = wait_for(lambda: router.lan_id(port))

    def advertised():
        return {pdu.id_text(value[2:8]): int.from_bytes(value[8:], "big")
                for code, value in sr.links(peer.lsps(router)).get(lan_id, []) if code == 32}

    wait_equal(lambda: sorted(advertised()), systems)
    assert len(set(advertised().values())) == len(systems)
    for label in advertised().values():
        mpls.wait_route(router, label, {crowd: POP})


@simulated
@stock
def test_labelled_packets_follow_the_segments(lab):
    """host - a = (b, c) = d, where c and d share a LAN, and b has an SRGB of its own."""
    a, b, c, d = routers = [lab.router(name, level=2) for name in "abcd"]
    host = lab.host("host")
    lab.wire(host, a)
    for one, other in (a, b), (a, c), (b, d):
        lab.link(one, other)
    lab.lan(c, d)
    start(a, f"{a.prefix4} index 1")
    start(b, f"{b.prefix4} index 2 php off", srgb="30000-30999")
    start(c, f"{c.prefix4} index 3 explicit-null on", f"{c.prefix6} index 13 explicit-null on")
    start(d, f"{d.prefix4} index 4", f"{d.prefix6} index 14")
    probe = mpls.Probe(lab, *routers)

    for label, hops, end, version in [
            (16001, {a: POP}, a, 4), (16002, {b: 30002}, b, 4),
            (16003, {c: 0}, c, 4), (16013, {c: 2}, c, 6),
            (16004, {b: 30004, c: 16004}, d, 4), (16014, {b: 30014, c: 16014}, d, 6)]:
        mpls.wait_route(a, label, hops)
        probe.wait(host, a, [label], end, version)
    mpls.wait_route(b, 30004, {d: POP})
    probe.wait(host, a, [16002, 30004, 16001], a)
    for version in 4, 6:
        probe.wait(host, a, [adjacency_labels(a, c)[version], adjacency_labels(c, d)[version],
                             adjacency_labels(d, b)[version]], b, version)
    shown, = (each for each in segments(a) if each["index"] == 2)
    assert shown == {
        "kind": "prefix", "prefix": b.prefix4, "index": 2, "system-id": b.system_id,
        "hostname": "b", "label": 16002, "state": "installed",
        "next-hops": [{"next-hop": b.port(a).ipv4, "outgoing-interface": a.port(b).name,
                       "out-label": 30002}]}

    gone = adjacency_labels(a, b)[4]
    b.port(a).set("down")
    mpls.wait_route(a, gone, {})
    mpls.wait_route(a, 16002, {c: 16002})
    probe.wait(host, a, [16002], b)
    b.port(a).set("up")
    mpls.wait_route(a, 16004, {b: 30004, c: 16004})

    a.batch("router del")
    wait_equal(lambda: mpls.routes(a), {})


@simulated
def test_bad_sids_are_reported_and_not_installed(router, peer, other):
    start(router, srgb="16000-16099")
    capability = tlv.capability(peer.ipv4, sr.srgb(size=50))
    good = sr.prefix("192.0.2.1/32", 1), sr.prefix("192.0.2.2/32", 2), sr.prefix("192.0.2.3/32", 3)
    peer.originate(capability, *good, sr.prefix("192.0.2.4/32", 100),
                   sr.prefix("192.0.2.5/32", 60, sr.P), sr.prefix("192.0.2.6/32", 2**32 - 1),
                   tlv.prefixes({"192.0.2.7/32": 0}, sub_tlvs=sr.prefix_sid(7, algorithm=128)),
                   tlv.prefixes({"192.0.2.8/32": 0}, sub_tlvs=sr.prefix_sid(8, flags=0x08)),
                   tlv.prefixes({"192.0.2.9/32": 0}, sub_tlvs=tlv.raw(3, bytes(3))))
    other.originate(tlv.capability(other.ipv4, sr.srgb()), sr.prefix("192.0.2.22/32", 2),
                    sr.prefix("192.0.2.3/32", 33))
    wait_equal(lambda: states(router), {
        ("192.0.2.1/32", 1): "installed",
        ("192.0.2.2/32", 2): "installed", ("192.0.2.22/32", 2): "conflict",
        ("192.0.2.3/32", 3): "conflict", ("192.0.2.3/32", 33): "conflict",
        ("192.0.2.4/32", 100): "out-of-range", ("192.0.2.6/32", 2**32 - 1): "out-of-range",
        ("192.0.2.5/32", 60): "no-path"})
    assert sorted(label for label in mpls.routes(router) if label >= 16000) == [16001, 16002]
    assert "prefix 192.0.2.4/32 index 100 from 0000.0000.0002 state out-of-range because" \
        in router.isis("sid").stdout
    router.wait_route("192.0.2.9/32", peer)

    other.originate()
    for label in 16002, 16003:
        mpls.wait_route(router, label, {peer: POP})


@simulated
def test_another_owner_s_label_is_kept_and_our_own_is_restored(router, peer):
    start(router)
    router.run("ip", "-M", "route", "add", 16002, "dev", "lo", "proto", "static")
    peer.originate(tlv.capability(peer.ipv4, sr.srgb()), sr.prefix("192.0.2.1/32", 1),
                   sr.prefix("192.0.2.2/32", 2))
    wait_equal(lambda: states(router),
               {("192.0.2.1/32", 1): "installed", ("192.0.2.2/32", 2): "refused"})
    router.run("ip", "-M", "route", "del", 16001)
    mpls.wait_route(router, 16001, {peer: POP})

    router.batch("router del")
    wait_equal(lambda: mpls.routes(router), {})
    stays(lambda: mpls.routes(router, "static") == {16002: {("lo", POP)}}, 5)


@simulated
def test_prefix_sids_cross_the_levels(make_border):
    border, inside, outside = make_border()
    start(border, f"{border.prefix4} index 1")
    border.batch("leak add down 203.0.113.0/24 ge 32")
    inside.originate(tlv.capability(inside.ipv4, sr.srgb()), sr.prefix("192.0.2.1/32", 11),
                     sr.prefix("2001:db8:a::1/128", 12, sr.N | sr.P | sr.E))
    outside.originate(tlv.capability(outside.ipv4, sr.srgb()), sr.prefix("203.0.113.1/32", 21))
    own, leaked = sr.prefix_sid(1), sr.R | sr.N | sr.P
    wait_equal(lambda: sids_of(outside, border), {
        border.prefix4: own, "192.0.2.1/32": sr.prefix_sid(11, leaked),
        "2001:db8:a::1/128": sr.prefix_sid(12, leaked)})
    wait_equal(lambda: sids_of(inside, border),
               {border.prefix4: own, "203.0.113.1/32": sr.prefix_sid(21, leaked)})
    for label, hops in {16011: {inside: POP}, 16012: {inside: 2}, 16021: {outside: POP}}.items():
        mpls.wait_route(border, label, hops)


def test_labelled_packets_cross_a_network_with_frr(lab):
    """host - a - FRR - b - c, with a LAN between FRR and b, and an SRGB for each kind."""
    mpls.load()
    a, b, c = (lab.router(name, level=2) for name in "abc")
    frr, host = lab.frr("frr", level=2), lab.host("host")
    lab.wire(host, a)
    lab.link(a, frr)
    lab.lan(frr, b)
    lab.link(b, c)
    mpls.allow(frr)
    frr.configure("router isis lab", "segment-routing global-block 20000 20999",
                  "segment-routing on", f"segment-routing prefix {frr.prefix4} index 4",
                  f"segment-routing prefix {frr.prefix6} index 14 no-php-flag")
    start(a, f"{a.prefix4} index 1 explicit-null on")
    start(b, f"{b.prefix4} index 2 php off")
    start(c, f"{c.prefix4} index 3", f"{c.prefix6} index 13")
    probe = mpls.Probe(lab, a, b, c, frr)

    for label, out, end, version in [(16002, 20002, b, 4), (16003, 20003, c, 4),
                                     (16013, 20013, c, 6), (16004, POP, frr, 4),
                                     (16014, 20014, frr, 6)]:
        mpls.wait_route(a, label, {frr: out})
        probe.wait(host, a, [label], end, version)
    probe.wait(host, a, [16003, 16001], a)
    assert {label: mpls.routes(frr)[label] for label in (20001, 20002, 20003)} == {
        20001: {(frr.port(a).name, 0)}, 20002: {(frr.port(b).name, 16002)},
        20003: {(frr.port(b).name, 16003)}}

    shown = frr.vty("show isis database detail b.00-00")
    for text in ("Global Block Base: 16000 Range: 8000", "Local Block Base: 15000 Range: 1000",
                 "Node Maximum SID Depth: 30", f"Lan-Adjacency-SID: {adjacency_labels(b, frr)[4]}",
                 f" Adjacency-SID: {adjacency_labels(b, c)[6]}"):
        assert text in shown
