# SPDX-License-Identifier: GPL-2.0
"""Point-to-point adjacencies, and what makes a hello acceptable on any kind of link."""

import struct
import time

import pytest

from harness import pdu, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

both_types = pytest.mark.parametrize("type", ["point-to-point", "broadcast"])


def states(router):
    return [each["state"] for each in router.show("neighbor show")]


def test_three_way_handshake(lab, router):
    peer = lab.peer("p", silent=True, deaf=True, circuit_id=77)
    lab.link(router, peer)
    assert peer.last_hello().values(240)[0][0] == pdu.DOWN

    peer.change(silent=False)
    wait_equal(lambda: states(router), ["init"])
    stays(lambda: states(router) == ["init"] and not peer.received("lsp"), 5)
    three_way, = peer.last_hello().values(240)
    assert three_way[0] == pdu.INITIALIZING
    assert three_way[5:] == tlv.identifier(peer.system_id) + struct.pack("!I", 77)

    peer.change(deaf=False)
    router.wait_up(peer)
    wait_equal(lambda: peer.last_hello().values(240)[0][0], pdu.UP)


@pytest.mark.parametrize("length", [1, 0], ids=["one-byte", "absent"])
def test_an_older_neighbour_has_less_of_tlv_240(lab, router, length):
    peer = lab.attach(router, "p", three_way=length)
    router.wait_routes(peer, peer)


@pytest.mark.parametrize("wrong", ["system", "circuit"])
def test_a_hello_that_names_someone_else_is_dropped(lab, router, wrong):
    peer = lab.peer("p", three_way=0, silent=True)
    port = lab.link(router, peer)[router]
    circuit = struct.unpack("!I", peer.last_hello().values(240)[0][1:5])[0]
    system = tlv.identifier("0000.0000.0099" if wrong == "system" else router.system_id)
    peer.change(silent=False, hello_tlvs=tlv.raw(240, struct.pack(
        "!BI6sI", pdu.INITIALIZING, 1, system, circuit + (wrong == "circuit"))))
    wait_equal(lambda: router.last_drop(port), "wrong-neighbor")
    assert not router.adjacencies()


def test_the_neighbour_restarts_with_a_new_circuit_id(router, peer):
    peer.restart(circuit_id=2)
    wait_equal(lambda: [(each["state"], each["neighbor-extended-circuit-id"])
                        for each in router.show("neighbor")], [("up", 2)], timeout=5)
    wait_equal(lambda: peer.state, pdu.UP, timeout=5)
    wait_for(lambda: peer.neighbors_of(router), timeout=10)
    router.wait_routes(peer, peer, timeout=10)


def test_we_restart_with_a_new_circuit_id(lab):
    one, two = lab.router("one"), lab.router("two")
    port = lab.link(one, two, hello_multiplier=100)[one]
    one.wait_routes(two, two)
    one.batch(f"interface del dev {port.name}", "interface add dev spare",
              f"interface add dev {port.name} type point-to-point hello-interval 1")
    one.wait_ping(two, timeout=10)


def test_up_falls_back_to_initializing(router, peer, other):
    wait_equal(lambda: len(other.neighbors_of(router)), 2)
    peer.change(deaf=True)
    router.wait_routes(peer, timeout=2)
    wait_equal(lambda: other.neighbors_of(router), [(f"{other.system_id}.00", 10)], timeout=2)
    assert sorted(states(router)) == ["init", "up"]


@both_types
def test_the_level_changes_and_returns_within_a_holding_time(lab, type):
    one, two = lab.router("one", level=1), lab.router("two")
    lab.link(one, two, type=type, hello_multiplier=100)
    for level in 1, 2, 1:
        one.set(level=level)
        wait_equal(lambda: (one.levels_with(two), two.levels_with(one)), ({level}, {level}), 10)
        one.wait_ping(two, timeout=15)


def test_the_neighbours_level_changes_without_a_word(lab):
    router = lab.router("r")
    peer = lab.attach(router, "p", level=1)
    for level in 2, 1:
        peer.change(level=level)
        wait_equal(lambda: router.levels_with(peer), {level}, timeout=5)


@both_types
def test_the_holding_time_expires(lab, router, type):
    peer = lab.peer("p", holding_time=17)
    lab.link(router, peer, type=type)
    router.wait_up(peer)
    peer.send_hellos()
    peer.change(silent=True)
    stays(lambda: router.levels_with(peer), 16)
    wait_equal(lambda: router.show("neighbor"), [], timeout=2)


def test_default_timers(lab, router):
    peer = lab.peer("p")
    lab.link(router, peer, hello_interval=None)
    router.wait_up(peer)
    start = time.monotonic() + 5
    hellos = wait_for(lambda: peer.received("hello", start)[20:] and peer.received("hello", start),
                      timeout=80)
    assert {hello.holding_time for hello in hellos} == {30}
    # ISO 10589 10.1: jitter shortens an interval by up to a quarter.
    assert all(2.2 <= b.time - a.time <= 3.3 for a, b in zip(hellos, hellos[1:]))


@both_types
@pytest.mark.parametrize("ours, theirs, area, levels, reason", [
    ("1", "1", "49.0001", {1}, None),
    ("1", "1-2", "49.0001", {1}, None),
    ("1", "2", "49.0001", set(), "level-mismatch"),
    ("2", "1", "49.0001", set(), "level-mismatch"),
    ("2", "1-2", "49.0001", {2}, None),
    ("1-2", "1", "49.0001", {1}, None),
    ("1-2", "2", "49.0001", {2}, None),
    ("1-2", "1-2", "49.0001", {1, 2}, None),
    ("1", "1", "49.0002", set(), "area-mismatch"),
    ("1-2", "1", "49.0002", set(), "area-mismatch"),
    ("1-2", "1-2", "49.0002", {2}, None),
    ("2", "2", "49.0002", {2}, None),
])
def test_levels_and_areas(lab, type, ours, theirs, area, levels, reason):
    router, peer = lab.router("r", level=ours), lab.peer("p", level=theirs, areas=[area])
    port = lab.link(router, peer, type=type)[router]
    if reason:
        wait_equal(lambda: router.last_drop(port), reason)
        assert router.drops(port)[reason]
    wait_equal(lambda: router.levels_with(peer), levels)


def test_an_interface_may_have_fewer_levels_than_the_router(lab):
    router, peer = lab.router("r"), lab.peer("p", level="1-2")
    lab.link(router, peer, level=2)
    wait_equal(lambda: router.levels_with(peer), {2})
    assert peer.last_hello().circuit_type == 2


def test_one_area_in_common_is_enough(lab):
    router = lab.router("r", level=1)
    router.isis(f"router set net 49.0001.{router.system_id}.00 net 39.0f01.{router.system_id}.00")
    peer = lab.attach(router, "p", level=1, areas=["47.0005", "39.0f01", "48"])
    router.wait_routes(peer, peer)
    areas = {tlv.areas(*each) for each in (["49.0001", "39.0f01"], ["39.0f01", "49.0001"])}
    assert tlv.raw(1, *peer.last_hello().values(1)) in areas
    assert tlv.raw(1, *peer.lsp(router).values(1)) in areas


@pytest.mark.parametrize("nlpid", [tlv.IPV4, tlv.IPV6], ids=["ipv4", "ipv6"])
def test_one_address_family_in_common_is_enough(lab, router, nlpid):
    peer = lab.attach(router, "p", protocols=[nlpid])
    prefix, version = (peer.prefix4, 4) if nlpid == tlv.IPV4 else (peer.prefix6, 6)
    wait_equal(router.fib, {prefix: router.hops(peer, version=version)})


@both_types
@pytest.mark.parametrize("attributes, reason", [
    ({"protocols": [0x81]}, "no-common-family"),
    ({"system_id": "0000.0000.0001"}, "duplicate-system-id"),
], ids=["family", "system-id"])
def test_an_unacceptable_hello_is_explained(lab, router, type, attributes, reason):
    peer = lab.peer("p", **attributes)
    port = lab.link(router, peer, type=type)[router]
    wait_equal(lambda: router.last_drop(port), reason)
    assert router.interface(port)["last-drop"]["snpa"] == peer.own_port.mac
    assert not router.adjacencies()


def test_a_lan_hello_on_a_point_to_point_circuit_is_explained(lab):
    one, two = lab.router("one"), lab.router("two")
    link = lab.wire(one, two)
    one.enable(link[one], type="point-to-point")
    two.enable(link[two], type="broadcast")
    for node, port in link.ports.items():
        wait_equal(lambda: node.last_drop(port), "circuit-type-mismatch")
        assert not node.show("neighbor")


def test_neighbor_clear_restarts_one_adjacency(router, peer, other):
    start = time.monotonic()
    router.isis(f"neighbor clear dev {router.port(peer).name}")

    def left_up(node):
        return any(hello.values(240)[0][0] != pdu.UP for hello in node.received("hello", start))

    wait_for(lambda: left_up(peer))
    router.wait_up(peer, other)
    router.wait_routes(peer, peer)
    assert not left_up(other)


def test_a_change_disturbs_no_adjacency_that_it_need_not(router, peer):
    changes = router.counter("adjacency-changes")
    router.set(hostname="renamed", overload=True, metric_style="transition", lsp_mtu=1000,
               maximum_paths=2, route_metric=20)
    router.set_interface(router.port(peer), metric=33, hello_interval=2, padding=False)
    router.batch("interface add dev spare")
    wait_equal(lambda: peer.neighbors_of(router), [(f"{peer.system_id}.00", 33)])
    stays(lambda: router.counter("adjacency-changes") == changes, 5)


@pytest.mark.ageing
def test_two_routers_share_a_system_id(lab, klog):
    one, middle = lab.router("one", level=2), lab.router("middle", level=2)
    twin = lab.router("twin", level=2, system_id=one.system_id)
    lab.link(one, middle)
    lab.link(middle, twin)
    wait_for(lambda: any("duplicate-system-id" in node.status()["flags"] for node in (one, twin)))
    assert any("duplicate" in line.lower() or "system id" in line.lower() for line in klog.lines())
    stays(lambda: middle.lsps()[pdu.lsp_id(one)]["sequence"] < 300, 300)

    twin.isis("router del")
    wait_for(lambda: "duplicate-system-id" not in one.status()["flags"], timeout=1300)
    middle.wait_routes(one, one)
