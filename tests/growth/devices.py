# SPDX-License-Identifier: GPL-2.0
"""Many devices, many VRFs and many links; and how long the rest of the machine waits for us."""

import socket
import time

from harness import module, pdu, rtnetlink, tlv
from harness.lab import add_veth
from harness.netlink import ACK
from harness.node import Port
from harness.topology import Topology
from harness.wait import wait_equal, wait_for

from . import LINEAR, case
from .meter import Counter

# Too small for IPv6, for which the kernel itself would walk every route.
SMALL_MTUS = 1000, 1100


def set_link(node, name, up=True, **settings):
    list(node.rtnetlink.exchange(rtnetlink.RTM_NEWLINK, ACK, rtnetlink.link(name, up, **settings)))


def subnet_address(number, host):
    return f"10.{100 + number // 256}.{number % 256}.{host}"


def system_id(number):
    return f"0000.0001.{number:04x}"


def without_ipv6(node):
    """The kernel's own work on a link with IPv6 grows with the table, and is slow to emulate."""
    node.sysctl("ipv6/conf/default/disable_ipv6", 1)
    return node


def add_vrf_routers(router, count):
    names = [f"vrf{i}" for i in range(count)]
    router.ip(*(f"link add {name} up type vrf table {1000 + i}" for i, name in enumerate(names)),
              *(f"address add {subnet_address(i, 1)}/32 dev {name}"
                for i, name in enumerate(names)))
    router.run("isis", "-batch", "-", input="".join(
        f"router add vrf {name} net 49.0001.{router.system_id}.00 level 2\n"
        f"interface add dev {name} vrf {name}\n" for name in names))


def change_unrelated_device(router, meter, *more):
    """Only a count can have all changes: the kernel's own time for most of them grows."""
    router.ip(f"link add other up mtu {SMALL_MTUS[1]} type dummy")
    for _ in range(3):
        with meter.waiting():
            for mtu in SMALL_MTUS * 50:
                set_link(router, "other", mtu=mtu)
    if not isinstance(meter, Counter):
        return
    router.sysctl("ipv6/conf/default/disable_ipv6", 0)
    with meter.waiting():
        router.ip("link add new up type dummy", "link set new carrier off",
                  "link set new carrier on", "link set new address 02:00:00:00:00:01",
                  "neighbour add fe80::1 dev new nud failed", *more,
                  "link set new down", "link set new name renamed", "link del renamed")
    meter.samples = [sum(meter.samples)]


@case(sizes=(20, 200), test_sizes=(4, 40))
def device_beside_vrfs(lab, size, meter):
    """The MTU of an unrelated device changes 100 times, beside N VRF routers"""
    router = without_ipv6(lab.router("r"))
    router.batch("router del")
    add_vrf_routers(router, size)
    change_unrelated_device(router, meter, "address add 192.0.2.1/24 dev new",
                            "address add 2001:db8::1/64 dev new")


@case(sizes=(200, 2000), test_sizes=(10, 100))
def device_among_devices(lab, size, meter):
    """The MTU of an unrelated device changes 100 times, among N devices"""
    router = without_ipv6(lab.router("r", te=True))
    router.ip(*(f"link add d{i} up type dummy" for i in range(size)),
              *(f"address add {subnet_address(i, 1)}/24 dev d{i}" for i in range(size)))
    router.batch(*(f"interface add dev d{i} passive on" for i in range(size // 10)))
    change_unrelated_device(router, meter)


def add_spokes(hub, far, count):
    """Neighbours that say one hello and one LSP. They take one LSP at a time, and never answer.

    Flooding each changed fragment to each neighbour is quadratic in any router.
    """
    window = tlv.raw(21, tlv.raw(6, b"\0\1"))
    basics = tlv.areas("49.0001") + tlv.protocols(tlv.IPV4)
    names = [f"s{i}" for i in range(count)]
    for i, name in enumerate(names):
        add_veth(hub, rtnetlink.link(name), Port(far, name, "02:00:00:00:00:02"))
        for host, node in enumerate((hub, far), 1):
            node.rtnetlink.bring_up(name, [f"{subnet_address(i, host)}/24"])
    hub.run("isis", "-batch", "-", input="".join(
        f"interface add dev {name} type point-to-point hello-interval 600\n" for name in names))
    wait_for(lambda: all(each["state"] in ("up", "passive") for each in hub.show("interface show")))
    hub.settle()
    with far.socket(socket.AF_PACKET, socket.SOCK_RAW) as wire:
        for i, name in enumerate(names):
            address = tlv.raw(132, tlv.address(subnet_address(i, 2)))
            reach = tlv.neighbors({hub: 10}) + tlv.prefixes({f"172.16.{i // 256}.{i % 256}/32": 1})
            for data in (pdu.p2p_hello(system_id(i), 2, 3600, basics + address + window),
                         pdu.lsp(2, pdu.lsp_id(system_id(i)), 1, basics + reach)):
                wire.sendto(pdu.frame("02:00:00:00:00:02", pdu.ALL_IS, data), (name, 0))
    return names


@case(sizes=(30, 300), test_sizes=(16, 160), growth=LINEAR)
def hub_loses_links(lab, size, meter):
    """Half of a hub's N links go down"""
    hub = without_ipv6(lab.router("hub", level=2, te=True))
    names = add_spokes(hub, without_ipv6(lab.host("far")), size)
    wait_equal(lambda: hub.status()["routes"], size, 120)
    with meter.working():
        for name in names[::2]:
            set_link(hub, name, up=False)
            # In simulated time, this is what lets the router see them one by one.
            time.sleep(0.001)
        wait_equal(lambda: hub.status()["routes"], size // 2, 120)


@case(sizes=(1000, 10000))
def device_during_spf(lab, size, meter):
    """The MTU of an interface changes while the router computes a network of N routers"""
    router = lab.router("r", level=2, spf_short=0, spf_long=0)
    peer = lab.attach(router, "p")
    router.ip(f"link add own up mtu {SMALL_MTUS[1]} type dummy")
    router.batch("interface add dev own passive on")
    grid, width = Topology(), int(size ** 0.5)
    for i in range(1, size):
        for other in {i - 1, max(i - width, 0)}:
            grid.connect(system_id(i), system_id(other), 10)
        grid.prefixes[system_id(i)] = {f"172.16.{i // 256}.{i % 256}/32": 1}
    routers = list(grid.links)
    grid.connect(peer.system_id, system_id(0), 10)
    peer.flood(*(peer.make_lsp(each, grid.tlvs(each)) for each in routers))
    peer.originate(links={router: 10, system_id(0): 10})
    wait_for(lambda: router.status()["routes"] >= size, 120)
    for metric in range(11, 32):
        router.settle()
        peer.send(peer.make_lsp(peer, tlv.neighbors({router: 10, system_id(0): metric})))
        time.sleep(0.001)
        start = time.monotonic()
        set_link(router, "own", mtu=SMALL_MTUS[metric % 2])
        meter.record((time.monotonic() - start) * 1000)


@case(sizes=(20, 200), growth=LINEAR, limit=1000)
def unload(lab, size, meter):
    """rmmod with N VRF routers"""
    add_vrf_routers(without_ipv6(lab.router("r")), size)
    with meter.waiting():
        module.unload()
