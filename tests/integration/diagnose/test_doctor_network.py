# SPDX-License-Identifier: GPL-2.0
"""isis doctor and isis route get: the faults that the database shows, and the router's limits."""

import time

import pytest

from harness import doctor, mpls, pdu, te, tlv
from harness.wait import wait_for

pytestmark = pytest.mark.simulated

FAR, FARTHER = "0000.0000.0f01", "0000.0000.0f02"


def test_a_duplicate_system_id(lab, router, peer):
    twin = lab.router("twin", level=2, system_id=router.system_id)
    lab.link(router, twin)
    doctor.finding(router, "duplicate-system-id")
    twin.set(net="49.0001.0000.0000.0009.00")
    doctor.content(router, twin)


def test_duplicate_names_and_router_ids(lab, router, peer, other):
    peer.originate(tlv.hostname("r"))
    assert doctor.cure(router, "duplicate-hostname")["system-id"] == peer.system_id
    for claim, id in ((te.router_id, "192.0.2.9"), (te.router_id, "2001:db8::9"),
                      (tlv.capability, "192.0.2.9")):
        for each in peer, other:
            each.originate(claim(id))
        doctor.finding(router, "duplicate-router-id", f"also has the router ID {id}")
        other.originate(tlv.capability("192.0.2.9", domain=True))
        doctor.content(router)


def test_metric_style(lab, router, peer):
    peer.change(narrow=True)
    peer.originate()
    doctor.cure(router, "metric-style-mismatch", "only narrow")
    peer.change(narrow=False)
    peer.originate()
    router.set(metric_style="narrow")
    doctor.cure(router, "metric-style-mismatch", "only wide")


def test_tlvs_of_topology_0(router, peer):
    peer.originate(tlv.neighbors({FAR: 5}, topology=0),
                   tlv.prefixes({"192.0.2.0/24": 1}, topology=0))
    doctor.finding(router, "topology-0", "TLV 235 with topology 0")
    shown = router.isis(f"-details database show {peer.system_id}").stdout
    assert shown.count("ignored") == 2 and "192.0.2.0/24" in shown and "malformed" not in shown
    assert "192.0.2.0/24" not in router.routes()
    peer.originate()
    doctor.content(router)


def far_router(peer, node, name, links, prefixes=None, **header):
    peer.flood(peer.make_lsp(node, tlv.hostname(name), tlv.neighbors(links),
                             tlv.prefixes(prefixes or {}), **header))


def test_a_link_that_one_end_lists(router, peer):
    def reason():
        said = router.refused("route get 192.0.2.1")
        return said.partition("farther advertises 192.0.2.0/24, ")[2]

    peer.originate(tlv.hostname("p"), links={router: 10, FAR: 10})
    doctor.finding(router, "one-way-link", f"but {FAR} has no LSP here")
    far_router(peer, FAR, "far", {FARTHER: 1})
    far_router(peer, FARTHER, "farther", {FAR: 1}, {"192.0.2.0/24": 1})
    doctor.finding(router, "one-way-link", "p lists a link to far, but far does not list it")
    assert reason() == "but it is unreachable: p lists a link to far, and far does not list p\n"

    # A router that has died leaves such an LSP, which is no fault of the living.
    peer.originate(tlv.hostname("p"))
    far_router(peer, FAR, "far", {peer: 1, FARTHER: 1})
    doctor.content(router)
    assert reason() == "but it is unreachable: far lists a link to p, and p does not list far\n"

    far_router(peer, FAR, "far", {peer: 1, FARTHER: 1}, flags=7)
    peer.originate(tlv.hostname("p"), links={router: 10, FAR: 10})
    wait_for(lambda: "behind far, by an overload bit" in reason())

    peer.originate(tlv.hostname("p"), tlv.prefixes({"0.0.0.0/0": 1}))
    router.wait_route("0.0.0.0/0", peer)
    found = router.show("route get 192.0.2.1")
    assert (found["prefix"], found["unreachable"]["prefix"], found["unreachable"]["advertiser"]) \
        == ("0.0.0.0/0", "192.0.2.0/24", FARTHER)
    assert "unreachable" not in router.show(f"route get {peer.ipv4}")


def test_a_prefix_in_a_topology_that_we_lack(router, peer):
    peer.originate(tlv.prefixes({"2001:db8:aa::/48": 1}, topology=2))
    assert "in topology 2, which is not in use here" in router.refused("route get 2001:db8:aa::1")
    assert router.refused("route get 203.0.113.1").endswith("no route to that address\n")


@pytest.mark.parametrize("changing", [True, False])
def test_a_router_that_keeps_reissuing(router, peer, changing):
    for number in range(15):
        peer.originate(tlv.prefixes({"192.0.2.0/24": number * changing}))
        time.sleep(2)
    assert doctor.finding(router, "lsp-churn")["system-id"] == peer.system_id
    doctor.content(router)


@pytest.mark.parametrize("limit, value",
                         [("max_lsps", 2), ("max_routes", 4), ("max_database", 300)])
def test_a_limit(router, peer, limit, value):
    router.set(**{limit: value})
    lsp = peer.make_lsp(peer, tlv.prefixes({f"192.0.{n}.0/24": 1 for n in range(4)}),
                        tlv.raw(200, bytes(100)), fragment=1)
    peer.send(lsp)
    doctor.apply_fix(router, doctor.finding(router, "over-limit", limit.replace("_", "-")))
    peer.flood(lsp)
    router.wait_route("192.0.3.0/24", peer)
    doctor.content(router)


def test_limits_of_our_own_lsps(router, peer):
    router.sysctl("ipv4/conf/all/ignore_routes_with_linkdown", 1)
    router.sysctl("ipv6/conf/all/ignore_routes_with_linkdown", 1)
    router.set(max_redistributed=1, lsp_mtu=512)
    router.ip(*(f"route add blackhole 2001:db8:aa::{n:x}/128 proto static" for n in range(6000)))
    router.batch("redistribute add proto static level 2")
    doctor.finding(router, "max-redistributed")
    router.set(max_redistributed="none")
    doctor.finding(router, "fragments-full")
    router.batch("redistribute del proto static level 2")
    doctor.content(router)


def test_the_last_sequence_number(router, peer):
    router.set(lsp_refresh=30, lsp_lifetime=40)
    peer.send(pdu.lsp(2, pdu.lsp_id(router), 2 ** 32 - 1, b"", lifetime=40))
    doctor.finding(router, "sequence-wait")
    doctor.content(router)


def test_overload_on_the_only_border(lab):
    inner, border = lab.router("inner", level=1), lab.router("border")
    core = lab.router("core", level=2, area="49.0002")
    lab.link(inner, border)
    lab.link(border, core)
    inner.wait_route("0.0.0.0/0", border)
    border.set(overload=True)
    assert doctor.finding(inner, "border-overloaded")["hostname"] == "border"
    doctor.cure(border, "border-overloaded")
    doctor.content(inner)

    second = lab.router("second")
    lab.link(inner, second)
    lab.link(second, core)
    border.set(overload=True)
    inner.wait_route("0.0.0.0/0", second)
    doctor.content(inner, border, second, core)


def test_what_keeps_a_proxy_from_starting(lab):
    one, other = lab.router("one"), lab.router("other")
    lab.link(one, other)
    one.batch("proxy set enable on system-id 0000.0000.00a1")
    assert doctor.finding(one, "proxy-not-ready")["hostname"] == "other"
    other.batch("proxy set enable on system-id 0000.0000.00a2 priority 1")
    doctor.finding(one, "proxy-conflicting-id", "0000.0000.00a2")
    other.batch("proxy set system-id none")
    doctor.content(one, other)

    mpls.allow(one, other)
    one.batch("sr set enable on")
    other.batch("sr set enable on srgb 17000-17999")
    doctor.finding(one, "proxy-srgb-mismatch")
    other.batch("sr set srgb 16000-23999")
    doctor.content(one, other)

    outside = lab.router("outside", level=2, area="49.0002")
    lab.link(one, outside)
    mpls.allow(one)
    doctor.cure(one, "proxy-not-a-boundary")
    outside.wait_route(other.prefix4, one)
    doctor.content(other, outside)

    third = lab.router("third")
    third.batch("proxy set enable on")
    mpls.allow(third)
    third.batch("sr set enable on")
    link = lab.link(other, third, level=1)
    mpls.allow(other, third)
    other.set_interface(link[other], level="auto")
    doctor.cure(third, "proxy-level-1-only")
