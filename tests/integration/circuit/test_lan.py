# SPDX-License-Identifier: GPL-2.0
"""Broadcast circuits: two-way hellos, the DIS, pseudonodes and CSNPs."""

import time

import pytest

from harness import pdu, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated


def members(*nodes):
    return sorted((f"{node.system_id}.00", 0) for node in nodes)


def wait_dis(lan, dis, routers, level=2):
    """Wait until all of `routers` follow `dis`; returns the LAN ID."""
    def agreed():
        ids = {router.lan_id(lan[router], level) or "" for router in routers}
        return len(ids) == 1 and min(ids).startswith(dis.system_id) and min(ids)

    return wait_for(agreed)


def test_an_adjacency_needs_the_neighbour_to_list_us(lab, router):
    peer = lab.peer("p", deaf=True)
    lab.link(router, peer, type="broadcast")
    wait_equal(lambda: peer.last_hello().values(6), [tlv.identifier(peer.own_port.mac)])
    stays(lambda: [each["state"] for each in router.show("neighbor")] == ["init"], 5)
    peer.change(deaf=False)
    router.wait_up(peer)
    peer.change(deaf=True)
    router.wait_up(timeout=2)


def test_priority_elects_the_dis_and_then_the_mac_address(lab):
    a, b, c = routers = [lab.router(name, level=2) for name in "abc"]
    lan = lab.lan(*routers)
    wait_dis(lan, c, routers)
    a.set_interface(lan[a], priority=65)
    wait_dis(lan, a, routers)
    for router in routers:
        router.set_interface(lan[router], priority=0)
    wait_dis(lan, c, routers)
    a.wait_ping(b)


def test_each_level_has_its_own_dis(lab):
    a, b, c = lab.router("a"), lab.router("b"), lab.router("c", level=1)
    lan = lab.lan(a, b, c)
    wait_dis(lan, c, [a, b, c], level=1)
    wait_dis(lan, b, [a, b], level=2)
    a.wait_ping(c)


@pytest.mark.stock
def test_a_third_router_joins_late(lab):
    a, b, watcher = lab.router("a", level=2), lab.router("b", level=2), lab.peer("w")
    lan = lab.lan(a, b, watcher)
    lan_id = wait_dis(lan, b, [a, b])
    wait_equal(lambda: watcher.neighbors_of(lan_id), members(a, b, watcher))

    late = lab.router("late", level=2)
    lab.join(lan, late, priority=1)
    wait_equal(lambda: watcher.neighbors_of(lan_id), members(a, b, watcher, late))
    wait_equal(lambda: watcher.neighbors_of(late), [(lan_id, 10)])
    late.wait_routes(a, a)
    late.wait_ping(a)


def test_a_better_dis_appears(lab):
    a, b, watcher = lab.router("a", level=2), lab.router("b", level=2), lab.peer("w")
    lan = lab.lan(a, b, watcher)
    old = wait_dis(lan, b, [a, b])
    wait_for(lambda: watcher.lsps(old))

    best = lab.router("best", level=2)
    lab.join(lan, best, priority=100)
    new = wait_dis(lan, best, [a, b, best])
    for router in a, b, best:
        wait_equal(lambda: watcher.neighbors_of(router), [(new, 10)])
    wait_equal(lambda: watcher.lsp(old).lifetime, 0)
    stays(lambda: not watcher.lsps(old), 100)
    assert all(pdu.lsp_id(old) not in router.lsps() for router in (a, b, best))
    a.wait_ping(b)


def test_the_dis_changes_its_lan_id(lab, router):
    dis = lab.peer("dis", priority=127)
    dis.change(lan_id=f"{dis.system_id}.01")
    lab.link(router, dis, type="broadcast")
    for lan_id in dis.lan_id, f"{dis.system_id}.02":
        old = dis.lan_id
        dis.change(lan_id=lan_id)
        wait_equal(lambda: dis.neighbors_of(router), [(lan_id, 10)], timeout=10)
        wait_equal(lambda: dis.last_hello().lan_id, lan_id, timeout=2)
        if old != lan_id:
            dis.flood(pdu.purge(2, pdu.lsp_id(old), 1))
            router.wait_routes(dis)
        dis.flood(dis.make_lsp(lan_id, tlv.neighbors({router: 0, dis: 0})))
        dis.originate()
        router.wait_routes(dis, dis)
    stays(lambda: (2, pdu.lsp_id(old)) not in router.database(), 70)


def test_a_stale_pseudonode_of_ours_is_purged_again(lab, router):
    peer = lab.peer("p")
    port = lab.link(router, peer, type="broadcast")[router]
    lan_id = wait_for(lambda: router.lan_id(port))
    stale = wait_for(lambda: peer.lsp(lan_id))
    peer.change(priority=127, lan_id=f"{peer.system_id}.01")
    wait_equal(lambda: peer.lsp(lan_id).lifetime, 0)
    peer.send(pdu.lsp(2, stale.id, stale.sequence + 5, tlv.neighbors({router: 0, peer: 0})))
    wait_for(lambda: peer.lsp(lan_id).sequence >= stale.sequence + 5, timeout=5)
    assert peer.lsp(lan_id).lifetime == 0


def test_the_dis_leaves(lab):
    a, b, c = routers = [lab.router(name, level=2) for name in "abc"]
    lan = lab.lan(*routers)
    a.wait_routes(c, c)
    lan[c].set("down")
    wait_dis(lan, b, [a, b])
    a.wait_routes(c)
    a.wait_routes(b, b)


def test_only_the_dis_sends_csnps_every_ten_seconds(lab):
    a, b, watcher = lab.router("a", level=2), lab.router("b", level=2), lab.peer("w")
    lan = lab.lan(a, b, watcher)
    wait_dis(lan, b, [a, b])
    start = time.monotonic() + 10
    wait_for(lambda: len(watcher.received("csnp", start)) >= 4)
    csnps = watcher.received("csnp", start)
    assert {csnp.source for csnp in csnps} == {b.system_id}
    assert all(7 <= later.time - csnp.time <= 11 for csnp, later in zip(csnps, csnps[1:]))
    assert {(2, entry.id) for entry in csnps[-1].entries} == set(b.database())


def test_a_csnp_from_the_dis_repairs_both_ways(lab, router):
    dis = lab.peer("dis", priority=127)
    dis.change(lan_id=f"{dis.system_id}.01")
    lab.link(router, dis, type="broadcast")
    wait_for(lambda: dis.neighbors_of(router))
    stays(lambda: not dis.received("csnp"), 15)

    start = time.monotonic()
    missing = pdu.Pdu(dis.make_lsp("0000.0000.0099"))
    dis.send(pdu.csnp(2, dis, [missing]))
    request = wait_for(lambda: dis.received("psnp", start), timeout=5)[0]
    assert [entry.id for entry in request.entries] == [missing.id]
    assert request.entries[0].sequence < missing.sequence
    wait_for(lambda: dis.received("lsp", start, id=pdu.lsp_id(router)), timeout=5)


@pytest.mark.parametrize("priority, answers", [(127, True), (0, False)], ids=["dis", "other"])
def test_only_the_dis_answers_a_psnp(lab, router, priority, answers):
    peer = lab.peer("p", priority=64)
    peer.change(lan_id=None if answers else f"{peer.system_id}.01")
    lab.link(router, peer, type="broadcast", priority=priority)
    wait_for(lambda: peer.neighbors_of(router))
    settled = time.monotonic() + 10
    wait_for(lambda: peer.received("hello", settled))
    peer.send(pdu.psnp(2, peer, [pdu.Entry(pdu.lsp_id(router), 0, 0, 0)]))
    if answers:
        wait_for(lambda: peer.received("lsp", settled, id=pdu.lsp_id(router)), timeout=2)
    else:
        stays(lambda: not peer.received("lsp", settled), 8)


@pytest.mark.stock
@pytest.mark.parametrize("level", [1, 2])
def test_members_that_cannot_hear_each_other_meet_through_the_dis(lab, level):
    """RFC 1195 C.1.4, step 0"""
    a, b, dis, behind = (lab.router(name, level=level) for name in ("a", "b", "dis", "behind"))
    lan = lab.lan(a, b, dis)
    lab.link(b, behind)
    a.wait_routes(behind, b)
    for state, via in ("on", dis), ("off", b):
        lan.bridge.ip(*(f"link set dev port{each.number} type bridge_slave isolated {state}"
                        for each in (a, b)))
        for target in b, behind:
            a.wait_routes(target, via)
        a.wait_ping(behind)


@pytest.mark.ageing
def test_the_dis_passes_lsps_on_to_members_that_cannot_hear_each_other(lab):
    a, b, dis = (lab.router(name, level=2) for name in ("a", "b", "dis"))
    lan = lab.lan(a, b, dis)
    lan.bridge.ip(*(f"link set dev port{each.number} type bridge_slave isolated on"
                    for each in (a, b)))
    a.wait_routes(b, dis)
    for number in range(1, 4):
        time.sleep(3)
        b.ip(f"address add 192.0.2.{number}/32 dev lo")
        a.wait_route(f"192.0.2.{number}/32", dis, timeout=0.1)


@pytest.mark.parametrize("version, multi_topology", [(4, True), (6, True), (6, False)])
def test_a_dis_of_one_family_joins_the_members_of_the_other(lab, version, multi_topology):
    """RFC 5120 2.2"""
    one, two, both = (lab.router(name, level=2, multi_topology=True)
                      for name in ("one", "two", "both"))
    dis = lab.router("dis", level=2, multi_topology=multi_topology)
    lan = lab.lan(both)
    lab.join(lan, dis, priority=100, **{f"ipv{version}": False})
    for each in one, two:
        lab.join(lan, each, **{f"ipv{10 - version}": False})
    wait_dis(lan, dis, [one, two, both])
    for source, target in (one, two), (one, both), (both, two):
        source.wait_route(getattr(target, f"prefix{version}"), target)
    assert getattr(dis, f"prefix{version}") not in one.fib()


def test_a_hello_cannot_have_another_lan_purged(lab, router, peer):
    far = "0000.0000.0f01.01"
    peer.flood(peer.make_lsp(far, tlv.neighbors({peer: 0})))
    liar = lab.peer("liar", priority=127, lan_id=far)
    lan = lab.lan(router, liar)
    wait_equal(lambda: router.lan_id(lan[router]), far)
    liar.change(priority=0)
    wait_for(lambda: (router.lan_id(lan[router]) or "").startswith(router.system_id))
    stays(lambda: (2, pdu.lsp_id(far)) in router.database(), 3)
