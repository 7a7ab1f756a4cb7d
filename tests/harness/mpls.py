# SPDX-License-Identifier: GPL-2.0
"""The kernel's MPLS: switching it on, reading its routes, and sending labelled packets."""

import itertools
import os
import select
import socket
import struct
import subprocess

from . import rtnetlink, tlv
from .netlink import DUMP, attributes
from .node import PROTOCOLS
from .wait import wait_equal

AF_MPLS, ETH_P_MPLS_UC, RTA_NEWDST = 28, 0x8847, 19
POP = None
SINK = {4: "198.51.100.1", 6: "2001:db8:dead::1"}
PORT = 9


def load():
    """A stock kernel has MPLS in modules. FRR looks for it only as it starts."""
    if not os.path.isdir("/proc/sys/net/mpls"):
        subprocess.run(["modprobe", "-a", "mpls_router", "mpls_iptunnel"], check=True)


def allow(*nodes, labels=32000):
    """What an operator sets, on the ports that the nodes have so far."""
    load()
    for node in nodes:
        node.sysctl("mpls/platform_labels", labels)
        for name in "lo", *(port.name for port in node.ports):
            node.sysctl(f"mpls/conf/{name}/input", 1)


def routes(node, protocol="isis"):
    """{label: {(device, outgoing label or POP), ...}}"""
    def label(value):
        return value and struct.unpack_from("!I", value)[0] >> 12

    def hop(index, fields):
        return socket.if_indextoname(*struct.unpack("=I", index)), label(fields.get(RTA_NEWDST))

    found = {}
    dump = list(node.rtnetlink.exchange(rtnetlink.RTM_GETROUTE, DUMP, bytes([AF_MPLS]) + bytes(11)))
    with node.entered():
        for fields in (attributes(each[12:]) for each in dump
                       if each[5] == PROTOCOLS.get(protocol, protocol)):
            hops = rtnetlink.multipath(fields) or [(fields[rtnetlink.RTA_OIF], fields)]
            found[label(fields[rtnetlink.RTA_DST])] = {hop(*each) for each in hops}
    return found


def wait_route(node, label, hops):
    """Wait until `label` leads to {neighbour: outgoing label}; the node itself means `lo`."""
    __tracebackhide__ = True
    wanted = {("lo" if each is node else node.port(each).name, out) for each, out in hops.items()}
    wait_equal(lambda: {label: routes(node).get(label)}, {label: wanted or None})


def _checksum(data):
    total = sum(word for word, in struct.iter_unpack("!H", data))
    return struct.pack("!H", 0xFFFF - total % 0xFFFF)


def _datagram(source, version, payload):
    addresses = tlv.address(source.ipv4 if version == 4 else source.ipv6) \
        + tlv.address(SINK[version])
    length = 8 + len(payload)
    udp = struct.pack("!HHH", PORT, PORT, length)
    udp += _checksum(addresses + struct.pack("!HH", socket.IPPROTO_UDP, length) + udp + payload)
    if version == 6:
        return struct.pack("!IHBB", 6 << 28, length, socket.IPPROTO_UDP, 64) + addresses \
            + udp + payload
    header = struct.pack("!BxH4xBB", 0x45, 20 + length, 64, socket.IPPROTO_UDP)
    return header + _checksum(header + addresses) + addresses + udp + payload


class Probe:
    """Finds where a stack of labels ends.

    Every node listens on one address that none advertises, so a packet stays where it loses
    its last label, and no IP route can take it there.
    """

    def __init__(self, lab, *nodes):
        self._serials = itertools.count()
        self._sinks = {}
        for node in nodes:
            node.rtnetlink.add_bridge(rtnetlink.link("sink"))
            node.rtnetlink.bring_up("sink", [f"{SINK[4]}/32", f"{SINK[6]}/128"])
            sink = lab.enter_context(node.socket(socket.AF_INET6, socket.SOCK_DGRAM))
            sink.bind(("::", PORT))
            self._sinks[sink] = node

    def send(self, source, first_hop, labels, version=4):
        """The node that gets the packet, or None."""
        near, far = source.port(first_hop), first_hop.port(source)
        payload = struct.pack("!I", next(self._serials))
        stack = b"".join(struct.pack("!I", label << 12 | (place == len(labels)) << 8 | 64)
                         for place, label in enumerate(labels, 1))
        with source.socket(socket.AF_PACKET, socket.SOCK_DGRAM, 0) as wire:
            wire.sendto(stack + _datagram(source, version, payload),
                        (near.name, ETH_P_MPLS_UC, 0, 0, tlv.identifier(far.mac)))
        while ready := select.select(self._sinks, [], [], 1)[0]:
            if ready[0].recv(64) == payload:
                return self._sinks[ready[0]]
        return None

    def wait(self, source, first_hop, labels, end, version=4):
        __tracebackhide__ = True
        wait_equal(lambda: (labels, self.send(source, first_hop, labels, version)), (labels, end))
