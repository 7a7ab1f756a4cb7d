# SPDX-License-Identifier: GPL-2.0
"""What our own LSPs say, as scapy reads them, and how it is spread over fragments."""

import time

import pytest

from harness import dissect, pdu, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

SMALLEST_LSP_MTU = 512


def add_addresses(router, count):
    prefixes = [f"172.16.{n >> 8}.{n & 255}/32" for n in range(count)]
    router.ip(*(f"address add {prefix} dev lo" for prefix in prefixes))
    return set(prefixes)


@pytest.mark.parametrize("style, neighbor_tlvs, prefix_tlvs", [
    ("wide", {22}, {135}), ("narrow", {2}, {128}), ("transition", {2, 22}, {128, 135})])
def test_contents(lab, style, neighbor_tlvs, prefix_tlvs):
    router = lab.router("r", level=2, metric_style=style)
    peer = lab.attach(router, "p", metric=23)
    link = peer.own_port.link
    for code in neighbor_tlvs:
        wait_equal(lambda: peer.neighbors_of(router, code=code), [(f"{peer.system_id}.00", 23)])

    lsp = peer.lsp(router)
    assert {code for code, _ in lsp.tlvs} & {2, 22, 128, 135} == neighbor_tlvs | prefix_tlvs
    assert lsp.flags == 3
    assert tlv.raw(1, *lsp.values(1)) == tlv.areas("49.0001")
    assert set(*lsp.values(129)) == {tlv.IPV4, tlv.IPV6}
    assert lsp.values(137) == [b"r"]
    assert lsp.values(132)[0][:4] in (tlv.address(router.ipv4), tlv.address(link[router].ipv4))

    wanted = [(code, prefix) for code in prefix_tlvs for prefix in (link.prefix4, router.prefix4)]
    wanted += [(236, link.prefix6), (236, router.prefix6)]
    reaches = dissect.prefixes([lsp])
    assert sorted((reach.code, reach.prefix) for reach in reaches) == sorted(wanted)
    assert {reach.metric for reach in reaches if reach.prefix in (link.prefix4, link.prefix6)} \
        == {23}
    assert not any(reach.down or reach.external or reach.sub_tlvs == {} for reach in reaches)


def test_a_level_1_router_says_so(lab):
    router = lab.router("r", level=1)
    peer = lab.attach(router, "p", level=1)
    assert wait_for(lambda: peer.lsp(router)).flags == 1


def test_hostnames_are_learnt_and_changed(lab):
    one, two = lab.router("one"), lab.router("two")
    lab.link(one, two)
    for name in "two", "x" * 255:
        two.set(hostname=name)
        wait_equal(lambda: [each.get("hostname") for each in one.show("neighbor")], [name])
    assert {each["lsp-id"] for each in one.json(f"database show {name}")} == {pdu.lsp_id(two)}


def test_overload_is_in_the_very_first_lsp(lab):
    router = lab.router("r", level=2, overload=True)
    peer = lab.attach(router, "p")
    wait_for(lambda: peer.neighbors_of(router))
    assert all(lsp.flags & pdu.OVERLOAD for lsp in peer.received("lsp", id=pdu.lsp_id(router)))
    router.set(overload=False)
    wait_equal(lambda: peer.lsp(router).flags & pdu.OVERLOAD, 0)


def test_addresses_are_followed(router, peer):
    added = {"192.0.2.0/25", "2001:db8:aa::/48"}
    router.ip("address add 192.0.2.9/25 dev lo", "address add 192.0.2.10/25 dev lo",
              "address add 2001:db8:aa::1/48 dev lo")
    wait_for(lambda: added <= set(peer.prefixes_of(router)))
    assert len(dissect.prefixes(peer.lsps(router))) == len(peer.prefixes_of(router))
    router.ip("address del 192.0.2.10/25 dev lo", "address del 2001:db8:aa::1/48 dev lo")
    wait_equal(lambda: added & set(peer.prefixes_of(router)), {"192.0.2.0/25"})


def test_fragments_are_made_kept_and_purged(router, peer):
    prefixes = add_addresses(router, 600)
    wait_for(lambda: prefixes <= set(peer.prefixes_of(router)))
    assert len(peer.lsps(router)) >= 4
    assert all(len(lsp.data) <= router.status()["lsp-mtu"] for lsp in peer.lsps(router))

    start = time.monotonic()
    gone = dissect.prefixes([peer.lsp(router, fragment=1)])[0].prefix
    router.ip(f"address del {gone} dev lo")
    wait_for(lambda: gone not in peer.prefixes_of(router))
    stays(lambda: [lsp.id for lsp in peer.received("lsp", start)] == [pdu.lsp_id(router, 1)], 10)

    router.ip("address flush dev lo to 172.16.0.0/16")
    wait_for(lambda: not prefixes & set(peer.prefixes_of(router)))
    wait_equal(lambda: [lsp.id for lsp in peer.lsps(router)], [pdu.lsp_id(router)])


def test_the_smallest_lsp_mtu(router, peer):
    assert router.isis(f"router set lsp-mtu {SMALLEST_LSP_MTU - 1}", check=False).returncode
    prefixes = add_addresses(router, 300)
    wait_for(lambda: prefixes <= set(peer.prefixes_of(router)))
    router.set(lsp_mtu=SMALLEST_LSP_MTU, hostname="x" * 255, metric_style="transition")
    wait_for(lambda: all(len(lsp.data) <= SMALLEST_LSP_MTU for lsp in peer.lsps(router))
             and prefixes <= {reach.prefix for reach in dissect.prefixes(peer.lsps(router))
                              if reach.code == 128})
    assert peer.neighbors_of(router) and peer.lsp(router).values(137) == [b"x" * 255]
    assert len(peer.lsps(router)) < 30
    issued = router.counter("lsps-originated")
    stays(lambda: router.counter("lsps-originated") == issued, 20)


def test_more_prefixes_than_256_fragments_hold(lab, klog):
    router = lab.router("r", level=2, lsp_mtu=SMALLEST_LSP_MTU)
    peer = lab.attach(router, "p")
    # An entry takes at least 22 bytes, so a fragment holds no more than 22.
    count = 6000
    router.batch("redistribute add proto static level 2")
    router.ip(*(f"route add 2001:db8:aa::{n:x}/128 dev {router.port(peer).name} proto static"
                for n in range(count)))
    wait_equal(lambda: len(peer.lsps(router)), 256)

    def accounted_for():
        ours = [each for each in peer.prefixes_of(router) if each.startswith("2001:db8:aa:")]
        return len(ours) + router.status()["omitted"]

    wait_equal(accounted_for, count)
    assert router.status()["omitted"] > 0
    wait_for(lambda: any("fragment" in line for line in klog.lines()))
    assert peer.lsp(router).values(1)

    late = [lab.attach(router, f"late{n}") for n in range(4)]
    wait_equal(lambda: len(peer.neighbors_of(router)), 1 + len(late))

    router.batch("redistribute del proto static level 2")
    wait_equal(lambda: router.status()["omitted"], 0)
