# SPDX-License-Identifier: GPL-2.0
"""RFC 8706 on the wire: helping a scripted neighbour, and being helped by one."""

import time

import pytest

from harness import bfd, pdu, protected, restart, tlv
from harness.restart import PA, PR, RA, RR, SA, flags, signal
from harness.traffic import Stream
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

FAR, NET = "0000.0000.0f01", "192.0.2.0/24"


@pytest.fixture(params=["point-to-point", "broadcast"])
def peer(request, lab, router):
    peer = lab.peer("p", hello_tlvs=signal(0))
    lab.link(router, peer, type=request.param)
    router.wait_up(peer)
    wait_for(lambda: not peer.lan or peer.last_hello().lan_id.startswith(router.system_id))
    peer.originate()
    router.wait_routes(peer, peer)
    time.sleep(3)
    return peer


def answers(peer, flag, since):
    """(remaining time, system ID) of each."""
    return [(int.from_bytes(value[1:3], "big"), pdu.id_text(value[3:]))
            for hello in peer.received("hello", since) for value in hello.values(211)
            if value[0] == flag]


def neighbor(router):
    return router.show("neighbor show")[0]


def test_a_restarting_neighbor_keeps_its_adjacency_and_gets_the_database(router, peer):
    assert peer.last_hello().values(211) == [b"\0"] and neighbor(router)["restart"] == "capable"
    database, since = router.database(), time.monotonic()
    with restart.Writes(router) as writes:
        peer.restart(hello_tlvs=signal(RR), deaf=True, lan_id=f"{peer.system_id}.07")
        assert wait_for(lambda: answers(peer, RA, since), 1)[0] == (30, peer.system_id)
        wait_for(lambda: peer.received("csnp", since) and peer.lsp(peer) and peer.lsp(router), 1)
        assert neighbor(router)["restart"] == "restarting"
        # SPF runs meanwhile.
        router.set(maximum_paths=3)
        time.sleep(10)
        assert answers(peer, RA, since)[-1][0] <= 21
        peer.state = pdu.UP
        peer.change(hello_tlvs=signal(0), deaf=False, lan_id=None)
        stays(lambda: router.database() == database, 40)
        assert writes.take() == [] and router.counter("adjacency-changes") == 1


def test_a_new_circuit_id_is_taken_over(lab, router):
    peer = lab.attach(router, "p")
    since = time.monotonic()
    peer.restart(hello_tlvs=signal(RR), circuit_id=9)
    hello = wait_for(lambda: [each for each in peer.received("hello", since) if flags(each) == RA])
    three_way, = hello[0].values(240)
    assert (three_way[0], three_way[-1]) == (pdu.UP, 9)
    assert router.counter("adjacency-changes") == 1


@pytest.mark.parametrize("tlvs, seconds", [(signal(RR), 30), (signal(PR, 100), 100)],
                         ids=["RR", "PR"])
def test_a_restart_that_never_ends_does_not_keep_the_adjacency(router, peer, tlvs, seconds):
    peer.change(hello_tlvs=tlvs)
    stays(lambda: router.counter("adjacency-changes") == 1, seconds - 1)
    wait_for(lambda: router.counter("adjacency-changes") > 1, 3)


def test_a_planned_restart_is_acknowledged_and_can_be_taken_back(router, peer):
    since = time.monotonic()
    peer.change(hello_tlvs=signal(PR, 300))
    assert wait_for(lambda: answers(peer, PA, since), 1)[0] == (300, peer.system_id)
    peer.change(silent=True)
    stays(lambda: neighbor(router)["restart"] == "planned", 200)
    peer.change(hello_tlvs=signal(0), silent=False)
    wait_for(lambda: neighbor(router)["hold-timer"] <= 30, 1)
    assert router.counter("adjacency-changes") == 1


def test_a_suppressed_adjacency_is_neither_advertised_nor_used(router, peer):
    for value in SA, SA | RR:
        peer.change(hello_tlvs=signal(value))
        router.wait_routes(peer)
        wait_equal(lambda: peer.neighbors_of(router), [])
        assert neighbor(router)["suppressed"] and router.counter("adjacency-changes") == 1
        peer.change(hello_tlvs=signal(0))
        router.wait_routes(peer, peer)
        wait_for(lambda: peer.neighbors_of(router))


@pytest.mark.parametrize("tlvs", [signal(RR | PR, 300), signal(RR | RA, 9), signal(PR),
                                  tlv.raw(211)], ids=["RR+PR", "RR+RA", "no time", "empty"])
def test_an_invalid_tlv_is_ignored(router, peer, tlvs):
    peer.change(hello_tlvs=tlvs, deaf=True)
    router.wait_up(timeout=1)
    assert {flags(each) for each in peer.received("hello")} == {0}


def test_only_the_best_helper_on_a_lan_sends_the_database(lab, router):
    best, peer = lab.router("best", level=2), lab.peer("p", priority=127)
    lan = lab.lan(router, best, peer)
    peer.change(lan_id=f"{peer.system_id}.01")
    router.wait_up(best, peer)
    time.sleep(15)
    since = time.monotonic()
    peer.restart(hello_tlvs=signal(RR), deaf=True)
    wait_equal(lambda: {each.mac for each in peer.received("hello", since) if flags(each) == RA},
               {lan[router].mac, lan[best].mac}, 0.9)
    time.sleep(0.5)
    assert {each.mac for each in peer.received("csnp", since)} == {lan[best].mac}
    assert router.lan_id(lan[router]) == f"{peer.system_id}.01"


@pytest.mark.parametrize("independent", [False, True])
def test_bfd_that_stops_in_a_planned_restart_is_no_failure(lab, router, independent):
    peer = lab.attach(router, "p")
    speaker = bfd.Speaker(lab, peer.own_port, router.port(peer).ipv4)
    router.set_interface("eth1", bfd=True, ipv6=False)
    router.wait_bfd(1)
    peer.change(hello_tlvs=signal(PR, 60))
    time.sleep(2)
    peer.change(silent=True)
    speaker.silent = True
    speaker.send(speaker.packet(flags="C" * independent))
    time.sleep(5)
    assert router.show("bfd show")[0]["state"] == "down"
    assert bool(router.adjacencies()) != independent


@pytest.mark.parametrize("offer", [b"", tlv.raw(148, b"\0\0\xcc")], ids=["plain", "TLV 148"])
def test_bfd_that_stays_down_after_a_restart_is_a_failure(lab, router, offer):
    peer = lab.attach(router, "p", hello_tlvs=offer)
    speaker = bfd.Speaker(lab, peer.own_port, router.port(peer).ipv4)
    router.set_interface("eth1", bfd=True, ipv6=False)
    router.wait_bfd(1)
    peer.change(hello_tlvs=offer + signal(PR, 60000))
    time.sleep(2)
    speaker.silent = True
    stays(lambda: router.counter("adjacency-changes") == 1, 60)
    peer.change(hello_tlvs=offer + signal(0))
    wait_for(lambda: router.counter("adjacency-changes") > 1, 40)


def test_a_router_that_is_deleted_while_it_catches_up_purges_its_lsps(lab, router):
    peer = lab.attach(router, "p")
    wait_for(lambda: peer.neighbors_of(router))
    router.isis(f"config apply {restart.prepare(router)}")
    peer.send(pdu.csnp(2, peer, [pdu.Entry(pdu.lsp_id(FAR), 1, 1200, 1)]))
    stays(lambda: router.status()["restart"] == "syncing", 5)
    since = time.monotonic()
    router.isis("router del")
    wait_equal(lambda: [(each.id, each.lifetime) for each in peer.received("lsp", since)],
               [(pdu.lsp_id(router), 0)], 1)


def test_what_we_signal(router, peer):
    since = time.monotonic()
    config = restart.prepare(router, "hold-time 200s")
    hellos = peer.received("hello", since)
    assert [(each.holding_time, each.values(211)) for each in hellos[-3:]] \
        == [(200, [bytes([PR, 0, 200])])] * 3
    since = time.monotonic()
    time.sleep(20)
    assert not [each for kind in ("hello", "lsp", "csnp") for each in peer.received(kind, since)]

    router.isis(f"config apply {config}")
    first = wait_for(lambda: peer.received("hello", since))[0]
    assert flags(first) == RR and first.values(240) + first.values(6) \
        == hellos[-1].values(240) + hellos[-1].values(6)
    peer.hello_tlvs = signal(RA, 30, router)
    peer.send(peer.hello(2 if peer.lan else None), pdu.csnp(2, peer, []))
    peer.hello_tlvs = signal(0)
    wait_for(lambda: (hello := peer.last_hello()).holding_time <= 10 and not flags(hello), 0.5)
    restart.wait_resumed(router)
    assert router.counter("lsps-originated") == 0


@pytest.mark.parametrize("saved", [True, False], ids=["saved", "damaged"])
def test_no_route_is_touched_until_the_database_is_there(lab, router, saved):
    peer = lab.attach(router, "p", hello_tlvs=signal(0))
    own = peer.make_lsp(peer, tlv.neighbors({router: 10, FAR: 1}))
    peer.flood(own, peer.make_lsp(FAR, tlv.neighbors({peer: 1}), tlv.prefixes({NET: 1})))
    router.wait_route(NET, peer)
    config, ours = restart.prepare(router), peer.lsp(router)
    if not saved:
        restart.state_file(router).write_bytes(b"")
    far = peer.make_lsp(FAR, tlv.neighbors({peer: 1}), tlv.prefixes({NET: 1, "20.0.0.0/8": 1}))
    leftover = pdu.lsp(2, pdu.lsp_id(router, 9), 5, tlv.prefixes({"30.0.0.0/8": 1}))
    with restart.Writes(router) as writes:
        since = time.monotonic()
        router.isis(f"config apply {config}")
        peer.change(hello_tlvs=signal(RA, 30, router))
        router.wait_up(peer, timeout=1)
        peer.send(pdu.csnp(2, peer, [*map(pdu.Pdu, (own, far, leftover)), ours]))
        peer.change(hello_tlvs=signal(0))
        peer.flood(own, ours.data, leftover)
        stays(lambda: router.status()["restart"] == "syncing", 45)
        assert writes.take() == [] and not peer.received("lsp", since)
        assert pdu.DOWN not in [each.values(240)[0][0] for each in peer.received("hello", since)]
        peer.flood(far)
        restart.wait_resumed(router, 2)
        assert len(writes.take()) == 1
    assert {each.id for each in peer.received("lsp", since)} == {pdu.lsp_id(router, 9)}
    assert peer.received("lsp", since)[-1].lifetime == 0


def test_a_database_that_never_comes_is_not_awaited_for_ever(lab, router, klog):
    peer = lab.attach(router, "p")
    router.isis(f"config apply {restart.prepare(router)}")
    peer.send(pdu.csnp(2, peer, [pdu.Entry(pdu.lsp_id(FAR), 1, 1200, 1)]))
    stays(lambda: router.status()["restart"] == "syncing", 58)
    restart.wait_resumed(router, 5)
    assert any("without the neighbors' whole database" in line for line in klog.lines())


@pytest.mark.parametrize("type, priority", [("point-to-point", 64), ("broadcast", 0),
                                            ("broadcast", 127)])
def test_helpers_carry_a_router_that_has_lost_its_state(lab, router, type, priority):
    left, right = lab.router("left", level=2), lab.router("right", level=2)
    router.batch("interface add dev gone1", "interface add dev gone2")
    for other in left, right:
        router.set_interface(lab.link(router, other, type=type)[router], priority=priority)
    router.batch("interface del dev gone1", "interface del dev gone2")
    protected.settle(router, left, right)
    lsps = left.database().keys()
    with Stream(left, right, interval=0.1), restart.Writes(router) as writes, \
            restart.Writes(left) as beside:
        config = restart.prepare(router)
        restart.state_file(router).write_bytes(b"")
        restart.resume(router, config, "is damaged")
        time.sleep(40)
        assert writes.take() == beside.take() == []
    assert left.database().keys() == lsps
    assert [each.counter("adjacency-changes") for each in (left, right)] == [1, 1]
