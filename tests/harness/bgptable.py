# SPDX-License-Identifier: GPL-2.0
"""A large table of another program's routes, loaded faster than `ip -batch` could."""

import select
import socket
import struct
import subprocess

from . import tlv
from .netlink import attribute
from .node import MAIN_TABLE, PROTOCOLS
from .rtnetlink import RTA_DST, RTA_GATEWAY, RTA_OIF, RTA_TABLE
from .wait import TIMEOUT

RTM_NEWROUTE, REQUEST_CREATE, RTN_UNICAST, RTA_PRIORITY = 24, 0x601, 1, 6
ROUTE_GROUPS = {4: 0x40, 6: 0x400}
METRIC = 20
BATCH = 100


def _address(version, index):
    if version == 4:
        return struct.pack("!I", (20 << 24) + (index << 8))
    return struct.pack("!HI10x", 0x2a00, index)


def prefix(version, index):
    family, length = (socket.AF_INET, 24) if version == 4 else (socket.AF_INET6, 48)
    return f"{socket.inet_ntop(family, _address(version, index))}/{length}"


def gateway(port, version):
    return port.ipv4 if version == 4 else port.ipv6


def load(node, port, version, count, table=MAIN_TABLE):
    """The first `count` of `prefix()`, as `proto bgp`, through the far end `port` of a link."""
    family, length = (socket.AF_INET, 24) if version == 4 else (socket.AF_INET6, 48)
    body = struct.pack("=BB3xBxB4x", family, length, PROTOCOLS["bgp"], RTN_UNICAST) \
        + attribute(RTA_TABLE, table) + attribute(RTA_PRIORITY, METRIC) \
        + attribute(RTA_OIF, node.rtnetlink.index(port.link[node].name)) \
        + attribute(RTA_GATEWAY, tlv.address(gateway(port, version))) \
        + attribute(RTA_DST, _address(version, 0))
    message = struct.pack("=IHH8x", 16 + len(body), RTM_NEWROUTE, REQUEST_CREATE) + body
    head = message[:-len(_address(version, 0))]
    with node.socket(socket.AF_NETLINK, socket.SOCK_RAW, socket.NETLINK_ROUTE) as sock:
        for first in range(0, count, BATCH):
            sock.send(b"".join(head + _address(version, index)
                               for index in range(first, min(first + BATCH, count))))
        # Only an error has an answer.
        assert not select.select([sock], [], [], 0)[0], struct.unpack_from("=i", sock.recv(99), 16)


def churn(node, port, version, table=MAIN_TABLE):
    """Adds and deletes one route as fast as it can, until the node is closed. Needs real time."""
    route = f"{'19.0.0.0/24' if version == 4 else '29ff::/48'} via {gateway(port, version)} " \
        f"dev {port.link[node].name} proto bgp table {table}"
    lines = node.spawn("yes", f"route add {route}\nroute del {route}", stdout=subprocess.PIPE)
    process = node.spawn("ip", "-batch", "-", stdin=lines.stdout, stderr=subprocess.DEVNULL)
    with node.socket(socket.AF_NETLINK, socket.SOCK_RAW, socket.NETLINK_ROUTE) as sock:
        sock.bind((0, ROUTE_GROUPS[version]))
        assert select.select([sock], [], [], TIMEOUT)[0]
    return process


def source_for(node, prefix):
    """The address that the node would send from, or None with no route. It reads no table."""
    address = prefix.split("/")[0]
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    with node.socket(family, socket.SOCK_DGRAM) as sock:
        return None if sock.connect_ex((address, 9)) else sock.getsockname()[0]
