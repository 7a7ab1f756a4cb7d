# SPDX-License-Identifier: GPL-2.0
"""The speeds of devices, which newer kernels guard with a lock that notifiers run under."""

import struct

import pytest

from harness import te, tlv
from harness.lab import bring_up
from harness.wait import wait_equal, wait_for

pytestmark = [pytest.mark.simulated, pytest.mark.stock]

REMOTE = "remote-as 65002 remote-id 192.0.2.9"
VETH_GBITS = 10


def gbits(peer, router, code):
    """The maximum bandwidth of the last link in the router's TLVs 22 or 141."""
    rest, rate = b"".join(te.sent(peer, router, code)), None
    while rest:
        start = 11 if code == 22 else 9
        end = start + rest[start - 1]
        rate, rest = dict(tlv.split(rest[start:end])).get(9), rest[end:]
    return rate and round(struct.unpack("!f", rate)[0] * 8e-9)


@pytest.mark.parametrize("role", ["interface add dev top", f"interas add dev top {REMOTE}"],
                         ids=["interface", "interas"])
def test_a_dummy_comes_up_with_te_on(router, peer, role):
    def state():
        return router.show(f"{role.split()[0]} show dev top")[0]["state"]

    def stays_down():
        # Newer kernels let a VLAN follow its lower device from a work item, which may run late.
        router.ip("link set top down")
        return state() == "down"

    router.set(te=True)
    router.batch(role)
    for stack in (["link add top type dummy"],
                  ["link add low type dummy", "link add top type bridge",
                   "link set low master top"],
                  ["link add low type dummy", "link add top type bond", "link set low master top"],
                  ["link add low type dummy", "link add top link low type vlan id 7"]):
        devices = [line.split()[2] for line in stack if line.startswith("link add")]
        router.ip(*stack)
        for _ in range(2):
            router.ip(*(f"link set {name} up" for name in devices))
            wait_for(lambda: state() in ("up", "advertised"))
            router.ip(f"link set {devices[0]} down", f"link set {devices[0]} up")
            wait_for(stays_down)
        router.ip(*(f"link del {name}" for name in reversed(devices)))


@pytest.mark.parametrize("code", [22, 141])
def test_bandwidth_follows_the_members_of_a_bond(lab, router, peer, code):
    far = lab.router("far", level=2)
    members = [lab.wire(router, far, numbered=False) for _ in range(3)]
    bond = lab.new_link()
    for node in router, far:
        port = bond.add_port(node)
        node.ip(f"link add {port.name} address {port.mac} type bond mode balance-xor miimon 100")
        for member in members:
            node.ip(f"address flush dev {member[node].name}", f"link set {member[node].name} down",
                    f"link set {member[node].name} master {port.name}")
        bring_up(port)
    router.set(te=True)
    if code == 22:
        for node, port in bond.ports.items():
            node.enable(port, type="point-to-point")
    else:
        router.batch(f"interas add dev {bond[router].name} {REMOTE}")

    def wait_members(count):
        wait_equal(lambda: gbits(peer, router, code), count * VETH_GBITS)

    wait_members(3)
    members[0][far].set("down")
    wait_members(2)
    members[0][far].set("up")
    wait_members(3)
    members[1][router].set("nomaster")
    wait_members(2)
    members[1][router].set(f"master {bond[router].name}")
    wait_members(3)
