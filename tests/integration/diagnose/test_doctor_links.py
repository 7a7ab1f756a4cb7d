# SPDX-License-Identifier: GPL-2.0
"""isis doctor: the faults of an interface and of its neighbours."""

import pytest

from harness import doctor, pdu, tlv
from harness.router import words
from harness.wait import wait_for

pytestmark = pytest.mark.simulated

TYPES = pytest.mark.parametrize("type", ["point-to-point", "broadcast"])


def join(lab, one, other, type, ours=None, theirs=None):
    link = lab.wire(one, other)
    one.enable(link[one], **{"type": type, **(ours or {})})
    other.enable(link[other], **{"type": type, **(theirs or {})})
    return link


@TYPES
def test_mtu(lab, type):
    one, other = lab.router("one"), lab.router("other")
    link = lab.wire(one, other)
    link[one].set("mtu 9000")
    for node in one, other:
        node.enable(link[node], type=type)
    doctor.finding(one, "mtu-mismatch")
    assert [each["fault"] for each in one.show("doctor")] == ["mtu-mismatch"]
    doctor.cure(one, "mtu-mismatch", "for an MTU of 1500, and ours is 9000")
    one.wait_routes(other, other)
    doctor.content(other)


@TYPES
def test_area(lab, type):
    one, other = lab.router("one", level=1), lab.router("other", area="49.0002")
    join(lab, one, other, type)
    found = doctor.cure(one, "area-mismatch", f"{other.system_id} is in area 49.0002")
    assert (found["system-id"], found["interface"]) == (other.system_id, "eth1")
    one.wait_routes(other, other)

    # Between two borders, different areas are as they should be.
    third = lab.router("third", area="49.0003")
    join(lab, other, third, type, {"level": 1})
    doctor.cure(other, "area-mismatch")
    other.wait_routes(third, third)
    doctor.content(third)


@TYPES
def test_level(lab, type):
    one, other = lab.router("one", level=1), lab.router("other", level=2)
    join(lab, one, other, type, {"level": 1})
    assert len(doctor.cure(one, "level-mismatch", "runs level 2")["fix"]) == 2
    one.wait_routes(other, other)
    doctor.content(other)


def test_circuit_type(lab):
    one, other = lab.router("one"), lab.router("other")
    join(lab, one, other, "point-to-point", {"type": "broadcast"})
    doctor.cure(one, "circuit-type-mismatch", "as point-to-point")
    one.wait_routes(other, other)
    doctor.content(other)


@TYPES
def test_topology(lab, type):
    one, other = lab.router("one"), lab.router("other", multi_topology=True)
    join(lab, one, other, type)
    doctor.finding(other, "topology-mismatch", "without multi-topology")
    doctor.cure(one, "topology-mismatch", "with multi-topology")
    one.wait_routes(other, other)


def test_no_common_family(lab):
    one, other = lab.router("one"), lab.router("other")
    link = join(lab, one, other, "point-to-point", {"ipv4": False}, {"ipv6": False})
    doctor.finding(one, "no-common-family", "neither IPv4 nor IPv6")
    one.set_interface(link[one], ipv4=True)
    doctor.content(one)


@TYPES
def test_a_neighbor_that_does_not_hear_us(lab, router, type):
    peer = lab.peer("p", deaf=True)
    lab.link(router, peer, type=type)
    assert doctor.finding(router, "one-way-link", "does not receive")["interface"] == "eth1"
    peer.change(deaf=False)
    router.wait_up(peer)
    peer.originate()
    doctor.content(router)


@pytest.mark.parametrize("family", [4, 6])
def test_a_neighbor_with_our_address(router, peer, family):
    ours, theirs = router.port(peer), peer.own_port
    name, address = ("ipv4", ours.ipv4) if family == 4 else ("mac", ours.link_local)
    proper = getattr(theirs, name)
    setattr(theirs, name, getattr(ours, name))
    doctor.finding(router, "duplicate-address", address)
    setattr(theirs, name, proper)
    doctor.content(router)


def key(router, scope, secret, id=1, algorithm="hmac-sha-256", **more):
    router.batch(f"key add {scope} id {id} algorithm {algorithm} secret {secret} {words(more)}")


@pytest.mark.parametrize("scope, pdus, scope_name", [
    ("dev eth1", "a hello", "this interface"), ("level 2", "a level-2 LSP", "level 2")])
def test_a_wrong_key(lab, klog, scope, pdus, scope_name):
    one, other = lab.router("one", level=2), lab.router("other", level=2)
    key(one, scope, "ours")
    lab.link(one, other)
    assert not doctor.finding(one, "authentication-missing", "with no authentication")["fix"]
    key(other, scope, "theirs", id=7)
    other.set(hostname="renamed")
    doctor.finding(one, "authentication-failed",
                   f"{pdus} with HMAC-SHA and key ID 7, which matches no key of {scope_name}")
    assert any(f"authentication failed on eth1: {pdus} from {other.port(one).mac} with key ID 7"
               in line for line in klog.lines())

    key(one, scope, "theirs", id=7)
    one.wait_routes(other, other)
    doctor.content(one, other)
    assert {each["key-id"]: each["accepted"] > 0 for each in one.show("key show")} \
        == {1: False, 7: True}
    interface = one.interface("eth1")
    assert (interface["hello-authentication"], interface["authenticated-levels"]) \
        == (("required", "none") if "dev" in scope else ("off", "2"))
    assert interface["last-drop"]["resolved"] and "advice" not in interface["last-drop"]


def test_a_key_for_a_mistyped_device(router, peer):
    key(router, "dev eht1", "x")
    assert doctor.cure(router, "unused-key")["interface"] == "eht1"


def test_interfaces_that_cannot_run(router):
    router.batch("interface add dev d0 type point-to-point")
    doctor.finding(router, "absent")
    router.ip("link add d0 up mtu 1400 type dummy", "address add 192.0.2.1/24 dev d0")
    doctor.cure(router, "mtu-too-small")
    router.set_interface("d0", level=2)
    router.set(level=1)
    doctor.cure(router, "no-level")
    router.ip("link add red up type vrf table 10", "link set d0 master red")
    doctor.finding(router, "other-vrf")
    router.ip("link del d0", "link add d0 up type gre local 192.0.2.1")
    doctor.cure(router, "unsupported")


def test_other_pdus_that_are_dropped(lab, router, peer):
    damaged = bytearray(peer.make_lsp(peer, tlv.hostname("p")))
    damaged[-1] ^= 1
    peer.send(bytes(damaged))
    doctor.finding(router, "bad-checksum", peer.own_port.mac)
    doctor.content(router)

    router.set(max_adjacencies=1)
    late = lab.peer("late")
    lab.link(router, late)
    doctor.apply_fix(router, doctor.finding(router, "adjacency-limit"))
    router.wait_up(peer, late)
    late.originate()
    doctor.content(router)

    peer.send(pdu.psnp(1, peer, []))
    wait_for(lambda: router.drops("eth1").get("no-adjacency"))
    assert router.faults() == set()
