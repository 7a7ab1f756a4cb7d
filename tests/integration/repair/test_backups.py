# SPDX-License-Identifier: GPL-2.0
"""Which backup a route gets, and what is said of one that has none (RFC 5286, RFC 9855)."""

import time

import pytest

from harness import pdu, sr, tlv
from harness.forwarding import Removals, Tables, parse
from harness.protected import label, ring, settle, start_sr
from harness.traffic import Stream
from harness.wait import wait_equal

pytestmark = pytest.mark.simulated

NET = "192.0.2.0/24"


def backup_of(router, prefix):
    """(device, labels), from the kernel."""
    route = Tables(router).lookup(parse(prefix.partition("/")[0]))
    names = {router.rtnetlink.index(port.name): port.name for port in router.ports}
    return next(((names[hop.index], hop.labels) for hop in route.backups), None)


@pytest.fixture
def star(lab):
    """The router, and three scripted neighbours. Each lists the links that it is given."""
    router = lab.router("r", level=2, fast_reroute="lfa")
    peers = [lab.attach(router, name) for name in "enm"]

    def describe(*links, tlvs=None, **header):
        for peer in peers:
            peer.originate((tlvs or {}).get(peer, b""), **header.get(peer.name, {}), links={
                router: 10, **{far: metric for one, other, metric in links
                               for near, far in ((one, other), (other, one)) if near is peer}})
        time.sleep(2)

    return router, *peers, describe


def test_the_cheapest_alternate_and_none_that_would_loop(star):
    router, e, n, m, describe = star
    describe((e, n, 15), (e, m, 12))
    for prefix in e.prefix4, e.prefix6:
        assert backup_of(router, prefix) == (router.port(m).name, ())
    assert router.backup(e.prefix4) == {
        "kind": "lfa", "next-hop": m.own_port.ipv4, "outgoing-interface": router.port(m).name,
        "labels": [], "protects": "link", "shares-srlg": False, "active": False}
    describe((e, n, 20), (e, m, 20))
    assert backup_of(router, e.prefix4) is None
    assert {each["prefix"]: each["unprotected"]["cause"]
            for each in router.show("route show unprotected")}[e.prefix4] == "no-lfa"
    assert router.status()["protection"] == {"protected-routes": 0, "total-routes": 6,
                                             "coverage": 0}


def test_a_router_that_is_very_far_takes_no_backup_from_the_others(star):
    router, e, n, m, describe = star
    chain = [n, *(f"0000.0001.{number:04x}" for number in range(70))]
    n.flood(*(n.make_lsp(node, tlv.neighbors(dict.fromkeys(chain[at:at + 3:2], 0xFFFFFE)))
              for at, node in enumerate(chain[1:])))
    describe((e, m, 12), (n, chain[1], 0xFFFFFE))
    assert len(router.show("topology show")) == 74
    assert backup_of(router, e.prefix4) == (router.port(m).name, ())


def test_an_overloaded_neighbor_is_no_alternate(star):
    router, e, n, m, describe = star
    describe((e, n, 15), (e, m, 12), m={"flags": pdu.OVERLOAD})
    assert backup_of(router, e.prefix4) == (router.port(n).name, ())


def test_a_shared_risk_is_avoided_where_it_can_be(star):
    router, e, n, m, describe = star
    describe((e, n, 15), (e, m, 12))
    for peer, device, shared in (e, m, False), (m, n, False), (n, m, True):
        router.set_interface(router.port(peer), srlg=7)
        wait_equal(lambda: (backup_of(router, e.prefix4), router.backup(e.prefix4)["shares-srlg"]),
                   ((router.port(device).name, ()), shared))


def test_a_prefix_with_two_advertisers_has_a_backup_of_its_own(star):
    router, e, n, m, describe = star
    describe((e, m, 5), tlvs={e: tlv.prefixes({NET: 1}), n: tlv.prefixes({NET: 15})})
    assert backup_of(router, NET) == (router.port(m).name, ())
    router.set(protect="node")
    wait_equal(lambda: backup_of(router, NET), (router.port(n).name, ()))
    assert router.backup(NET)["protects"] == "node"
    assert backup_of(router, e.prefix4) == (router.port(m).name, ())
    describe((e, m, 5), tlvs={e: tlv.prefixes({NET: 1})})
    assert backup_of(router, NET) == (router.port(m).name, ())


def test_a_backup_that_would_cross_the_lan_is_none(lab):
    """RFC 5286 3.3"""
    s, e, n = (lab.router(name, level=2, fast_reroute="lfa") for name in "sen")
    lab.lan(s, e, n)
    link = lab.link(s, n, metric=15)
    settle(s)
    assert backup_of(s, e.prefix4) is None
    lab.link(n, e, metric=5)
    wait_equal(lambda: backup_of(s, e.prefix4), (link[s].name, ()))


def test_labels_are_from_the_srgb_of_the_router_that_reads_them(lab):
    (s, e, far, p, n), _ = ring(lab, [10] * 5)
    assert backup_of(s, e.prefix4) == (s.port(n).name, (label(n, p),))
    assert backup_of(s, e.prefix6) == (s.port(n).name, (label(n, p, 6),))
    segment, = (each for each in s.show("sid show") if each.get("label") == label(s, e))
    assert segment["backup"]["labels"] == [label(n, p), label(p, e)]
    assert s.status()["protection"]["coverage"] == 100 and s.show("route show unprotected") == []
    n.batch("sr set srgb 3000-3099")
    wait_equal(lambda: backup_of(s, e.prefix4), (s.port(n).name, (3000 + p.number,)))
    for router in n, p:
        router.batch("sr set enable off")
    wait_equal(lambda: s.backup(e.prefix4).get("cause"), "no-sid")
    assert backup_of(s, e.prefix4) is None


@pytest.mark.parametrize("dear_links, cause", [(8, None), (9, "too-many-labels")])
def test_a_repair_with_too_many_labels_is_not_installed(lab, dear_links, cause):
    """Each router of a chain would rather turn back than take its next link."""
    router = lab.router("r", level=2, fast_reroute="ti-lfa")
    e, n = lab.attach(router, "e"), lab.attach(router, "n")
    chain = [n, *(f"0000.0001.{number:04x}" for number in range(dear_links - 1)), e]
    for before, node, after in zip([router, *chain], chain[:-1], chain[1:]):
        onward = tlv.raw(22, tlv.node_id(after) + b"\0\3\xe8\7" + sr.adjacency_sid(label=100))
        n.flood(n.make_lsp(node, tlv.neighbors({before: 1}), onward))
    e.originate(links={router: 10, chain[-2]: 10000})
    settle(router)
    assert router.backup(e.prefix4).get("cause") == cause
    assert backup_of(router, e.prefix4) == (None if cause else ("eth2", (100,) * dear_links))


def test_switching_protection_drops_no_packet_and_leaves_nothing(lab):
    routers, _ = ring(lab, [10] * 5, fast_reroute="off")
    s, e = routers[:2]
    objects = len(s.ip_json("nexthop show")[0])
    with Stream(s, e), Removals(s) as removals:
        for settings in ({"fast_reroute": "lfa"}, {"fast_reroute": "ti-lfa"}, {"protect": "node"},
                         {"inline_nexthops": "all"}, {"inline_nexthops": "off"},
                         {"fast_reroute": "off"}):
            s.set(**settings)
            time.sleep(0.5)
        assert not removals.take()
    wait_equal(lambda: len(s.ip_json("nexthop show")[0]), objects)
    assert "resilient" not in s.ip("nexthop show") and not s.counter("fib-errors")
    assert {each["unprotected"]["cause"] for each in s.show("route show unprotected")} == {"off"}


def test_a_backup_carries_nothing(lab):
    (s, e, n), _ = ring(lab, [10] * 3, sr=False, fast_reroute="lfa")
    group = s.routes()[e.prefix4]["nexthop-group"]
    members, buckets = s.ip_json(f"nexthop show id {group}", f"nexthop bucket show id {group}")
    backup, primary = (each["id"] for each in members[0]["group"])
    assert {each["bucket"]["nhid"] for each in buckets} == {primary} != {backup}


def test_parallel_links_have_a_backup_only_against_their_router(lab):
    s, e, d, n = (lab.router(name, level=2, fast_reroute="ti-lfa") for name in "sedn")
    for one, other, metric in (s, e, 10), (s, e, 10), (e, d, 10), (s, n, 10), (n, d, 25):
        lab.link(one, other, metric=metric)
    start_sr(s, e, d, n)
    settle(s)
    assert s.backup(d.prefix4) == {"kind": "ecmp"}
    s.set(protect="node")
    wait_equal(lambda: backup_of(s, d.prefix4), (s.port(n).name, ()))
