# SPDX-License-Identifier: GPL-2.0
"""Plain GRE, which carries IS-IS as protocol 0x00FE with no LLC."""

import re
import select
import socket

import pytest

from harness import pdu
from harness.capture import ETH_P_ALL, tshark
from harness.lab import bring_up
from harness.wait import wait_equal, wait_for

FAMILIES = {"gre": "ipv4", "ip6gre": "ipv6"}
# Such a tunnel over Ethernet has less room than the default lsp-mtu.
LSP_MTU = 1400


def tunnel(lab, one, other, kind, options="", mtu=1500):
    lower, upper = lab.wire(one, other, mtu=mtu), lab.new_link()
    for node, far in (one, other), (other, one):
        port = upper.add_port(node)
        local, remote = (getattr(lower[each], FAMILIES[kind]) for each in (node, far))
        node.ip(f"link add {port.name} type {kind} local {local} remote {remote} {options}",
                f"link set {port.name} addrgenmode none",
                f"address add {port.link_local}/64 dev {port.name}")
        bring_up(port)
    return upper


@pytest.mark.simulated
@pytest.mark.parametrize("options", [pytest.param("", marks=pytest.mark.stock), "key 7 csum"],
                         ids=["plain", "keyed"])
@pytest.mark.parametrize("kind", FAMILIES)
def test_between_two_routers_of_ours(lab, kind, options):
    one, two = (lab.router(name, lsp_mtu=LSP_MTU) for name in ("one", "two"))
    link = tunnel(lab, one, two, kind, options)
    prefixes = {f"172.16.{n >> 8}.{n & 255}/32" for n in range(400)}
    two.ip(*(f"address add {prefix} dev lo" for prefix in prefixes))
    # The default type is broadcast, which a tunnel cannot be.
    one.enable(link[one])
    two.enable(link[two], type="point-to-point")
    for _ in range(2):
        one.wait_routes(two, link[two])
        one.wait_ping(two)
        wait_for(lambda: prefixes <= set(one.fib()))
        link[two].set("down")
        one.wait_routes(two)
        link[two].set("up")
        two.ip(f"address replace {link[two].link_local}/64 dev {link[two].name}")
    one.ip(f"link del {link[one].name}")
    wait_equal(lambda: one.interface(link[one])["state"], "absent")


@pytest.mark.simulated
def test_a_new_mtu_and_a_duplicate_id_are_noticed(lab):
    one, two = (lab.router(name, lsp_mtu=LSP_MTU) for name in ("one", "two"))
    link = tunnel(lab, one, two, "gre")
    for node, port in link.ports.items():
        node.enable(port)
        node.ip(f"tunnel change {port.name} key 7")
    wait_equal(lambda: one.interface(link[one])["mtu"], 1472)
    one.wait_up(two)
    two.set(net=f"49.0001.{one.system_id}.00")
    wait_for(lambda: "duplicate-system-id" in one.status()["flags"])


def tunnel_to_frr(lab, router, kind):
    """FRR 8.4 hears nothing on a tunnel, not even another FRR."""
    frr = lab.frr("frr", level=2, version="10")
    link = tunnel(lab, router, frr, kind, mtu=1600)
    for node, port in link.ports.items():
        port.set("mtu 1500")
        node.enable(port, type="point-to-point")
    return frr, link


def test_gre_with_frr(lab, router):
    frr, link = tunnel_to_frr(lab, router, "gre")
    router.wait_routes(frr, link[frr])
    router.wait_ping(frr)
    wait_for(lambda: frr.database() == router.database())


def test_frr_hears_us_over_ip6gre(lab, router):
    """What it sends there has another protocol type, which no FRR accepts either."""
    frr, link = tunnel_to_frr(lab, router, "ip6gre")
    wait_for(lambda: re.search(rf"{router.system_id} +{link[frr].name} +2 +Initializing",
                               frr.vty("show isis neighbor")))


@pytest.mark.simulated
@pytest.mark.parametrize("kind", FAMILIES)
def test_tshark_reads_what_is_on_the_wire(lab, kind):
    one, two = (lab.router(name, level=2, lsp_mtu=LSP_MTU) for name in ("one", "two"))
    link = tunnel(lab, one, two, kind)
    with two.socket(socket.AF_PACKET, socket.SOCK_RAW, 0) as tap:
        tap.bind(("eth1", ETH_P_ALL))
        for node, port in link.ports.items():
            node.enable(port)
        one.wait_routes(two, link[two])
        frames = []
        while select.select([tap], [], [], 0)[0]:
            frames.append(tap.recv(2000))
    read = {(each["gre.proto"], each["isis.type"])
            for each in tshark(frames, "gre.proto", "isis.type") if each["isis.type"]}
    assert read >= {("0x00fe", str(type)) for type in (pdu.P2P_HELLO, pdu.LSP[2])}


@pytest.mark.simulated
def test_a_device_that_cannot_carry_is_refused_by_name(router):
    router.ip("link add multipoint up type gre local 10.255.0.1",
              "link add narrow up type gre local 10.255.0.1 remote 192.0.2.1",
              "tuntap add name tun mode tun")
    for name, reason in {"multipoint": "remote address", "narrow": "lsp-mtu",
                         "tun": "neither Ethernet-like nor gre"}.items():
        assert reason in router.refused(f"interface add dev {name}")
    assert [each["name"] for each in router.json("interface show")] == ["lo"]
