# SPDX-License-Identifier: GPL-2.0
"""Where packets go, by the kernels' own tables and along every ECMP branch.

Nothing here knows IS-IS. A packet ends in one of these ways, each with the node that it was at.
"""

import collections
import copy
import functools
import socket
import struct

from . import rtnetlink
from .mpls import AF_MPLS, RTA_NEWDST
from .netlink import DUMP, attributes
from .node import MAIN_TABLE, PROTOCOLS

DELIVERED = "delivered"     # to the node itself, or onto a link that has no router behind it
DROPPED = "dropped"
LOOPED = "looped"

RTM_DELROUTE, RTNLGRP_IPV4_ROUTE, RTNLGRP_IPV6_ROUTE = 25, 7, 11
RTA_PRIORITY, RTA_ENCAP, MPLS_IPTUNNEL_DST, LOCAL_TABLE = 6, 22, 1, 255
# What tests set route-protocol to, if not to its default.
OTHER_PROTOCOL = 99
OURS = PROTOCOLS["isis"], OTHER_PROTOCOL
RTN_UNICAST, RTN_LOCAL = 1, 2
RTNH_F_DEAD, RTNH_F_LINKDOWN = 1, 16
IPV4_NULL, IPV6_NULL, LOOPBACK = 0, 2, 1
SO_RCVBUFFORCE = 33
# A packet with more labels keeps being repaired.
STACK_MAX = 30

Route = collections.namedtuple("Route", "metric type ours hops backups")
Hop = collections.namedtuple("Hop", "index gateway flags labels weight")
Walk = collections.namedtuple("Walk", "ends links")


@functools.cache
def parse(prefix):
    """A prefix or an address, as (bits of the family, length, the bits within that length)."""
    text, _, length = prefix.partition("/")
    data = socket.inet_pton(socket.AF_INET6 if ":" in text else socket.AF_INET, text)
    return _key(data, int(length or 8 * len(data)))


def _key(data, length):
    return 8 * len(data), length, int.from_bytes(data, "big") >> 8 * len(data) - length


def spell(key):
    bits, length, value = key
    family = socket.AF_INET if bits == 32 else socket.AF_INET6
    data = (value << bits - length).to_bytes(bits // 8, "big")
    return f"{socket.inet_ntop(family, data)}/{length}"


def covers(prefix, other):
    (bits, length, value), (other_bits, other_length, other_value) = parse(prefix), parse(other)
    return bits == other_bits and length <= other_length \
        and other_value >> other_length - length == value


def _number(value):
    return int.from_bytes(value or b"", "little")


def _labels(value):
    return tuple(entry >> 12 for entry, in struct.iter_unpack("!I", value or b""))


def _destination(message, fields):
    zeros = bytes(4 if message[0] == socket.AF_INET else 16)
    return _key(fields.get(rtnetlink.RTA_DST, zeros), message[1])


def _hops(message, fields):
    def hop(index, own, flags, weight=1):
        gateway = rtnetlink.gateway_in(own)
        stack = own.get(RTA_NEWDST) or attributes(own.get(RTA_ENCAP, b"")).get(MPLS_IPTUNNEL_DST)
        return Hop(_number(index), gateway and _key(gateway, 8 * len(gateway)), flags,
                   _labels(stack), weight)

    hops, rest = [], fields.get(rtnetlink.RTA_MULTIPATH)
    while rest:
        length, flags, weight = struct.unpack_from("=HBB", rest)
        hops.append(hop(rest[4:8], attributes(rest[8:length]), flags, weight + 1))
        rest = rest[length:]
    return hops or [hop(fields.get(rtnetlink.RTA_OIF), fields, message[8])]


class Tables:
    """One node's routes at one moment. It needs nexthop_compat_mode, which is on by default."""

    def __init__(self, node):
        self.routes, self.labels, self._local = {}, {}, set()
        for message in node.rtnetlink.exchange(rtnetlink.RTM_GETROUTE, DUMP, bytes(12)):
            if message[7] <= RTN_LOCAL or message[7] in rtnetlink.DISCARDS:
                self._add(message, attributes(message[12:]))
        self._lengths = sorted({key[:2] for key in self.routes}, reverse=True)

    def _add(self, message, fields):
        hops = [hop for hop in _hops(message, fields) if not hop.flags & RTNH_F_DEAD]
        backups = [hop for hop in hops if rtnetlink.is_backup(hop.weight, [
            each.weight for each in hops])]
        route = Route(_number(fields.get(RTA_PRIORITY)), message[7], message[5] in OURS,
                      [hop for hop in hops if hop not in backups], backups)
        if message[0] == AF_MPLS:
            self.labels[_labels(fields[rtnetlink.RTA_DST])[0]] = route
        elif message[4] == LOCAL_TABLE and route.type == RTN_LOCAL:
            self._local.add((_destination(message, fields), route.hops and route.hops[0].index))
        elif message[4] == MAIN_TABLE and route.hops and not message[3]:
            self.routes.setdefault(_destination(message, fields), []).append(route)

    @functools.cached_property
    def addresses(self):
        return {address for address, _ in self._local}

    def ours(self):
        return {key for key, routes in self.routes.items() if any(each.ours for each in routes)}

    def lookup(self, address):
        bits, _, value = address
        for family, length in self._lengths:
            routes = family == bits and self.routes.get((bits, length, value >> bits - length))
            if routes:
                return min(routes, key=lambda route: route.metric)
        return None


class Forwarding:
    """The tables of some nodes. `across(node, device index)` names those on the same link."""

    def __init__(self, nodes, across=None):
        self.tables = {node: Tables(node) for node in nodes}
        self._across = across or functools.cache(self._by_ports)
        self._walks = {}
        self._has_failed = lambda node, index, other: False

    def after(self, has_failed):
        """The same tables when `has_failed(node, device index, neighbour)`, and each node knows
        that of its own next hops, but has yet to compute anything."""
        later = copy.copy(self)
        later._walks, later._has_failed = {}, has_failed
        return later

    def _by_ports(self, node, index):
        return [other for port in node.ports if node.rtnetlink.index(port.name) == index
                for other in port.link.ports if other is not node and other in self.tables]

    def _next_nodes(self, node, hop):
        """ARP is not answered to a node that asks for an address of its own."""
        if hop.flags & RTNH_F_LINKDOWN or hop.gateway in self.tables[node].addresses:
            return []
        return [other for other in self._across(node, hop.index)
                if hop.gateway in self.tables[other].addresses]

    def _working(self, node, hops):
        return [hop for hop in hops if not hop.gateway or not any(
            self._has_failed(node, hop.index, other) for other in self._next_nodes(node, hop))]

    def _route(self, node, labels, address):
        """The way that the packet ends here, or else the hops that it takes."""
        tables = self.tables[node]
        if not labels and (not address or address in tables.addresses):
            return DELIVERED, []
        route = tables.labels.get(labels[0]) if labels else tables.lookup(address)
        if not route or route.type != RTN_UNICAST:
            return DROPPED, []
        hops = self._working(node, route.hops) or self._working(node, route.backups)
        return None if hops else DROPPED, hops

    def _walk(self, node, labels, address):
        while labels and labels[0] in (IPV4_NULL, IPV6_NULL):
            labels = labels[1:]
        if len(labels) > STACK_MAX:
            return Walk({(LOOPED, node)}, set())
        if (node, labels, address) in self._walks:
            return self._walks[node, labels, address]
        self._walks[node, labels, address] = Walk({(LOOPED, node)}, set())
        end, hops = self._route(node, labels, address)
        walk = Walk({(end, node)} if end else set(), set())
        for hop in hops:
            walk.links.add((node, hop.index))
            if hop.gateway:
                others = self._next_nodes(node, hop)
            elif labels and hop.index == LOOPBACK:
                others = [node]
            else:
                walk.ends.add((DROPPED if hop.flags & RTNH_F_LINKDOWN else DELIVERED, node))
                continue
            if not others:
                walk.ends.add((DROPPED, node))
            for other in others:
                rest = self._walk(other, hop.labels + labels[1:], address)
                walk.ends.update(rest.ends)
                walk.links.update(rest.links)
        self._walks[node, labels, address] = walk
        return walk

    def walk(self, node, target):
        """For an address or a label: every way in which it ends, and every link that it takes."""
        if isinstance(target, int):
            return self._walk(node, (target,), None)
        return self._walk(node, (), parse(target))


def fate(nodes, source, address):
    """{(how it ends, the node)} for a packet from `source`, by the tables as they are now."""
    return Forwarding(nodes).walk(source, address).ends


class Removals:
    """The routes of ours that the kernel has removed from a node, however briefly."""

    def __init__(self, node):
        self.socket = node.socket(socket.AF_NETLINK, socket.SOCK_RAW, socket.NETLINK_ROUTE)
        self.socket.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 1 << 24)
        self.socket.bind((0, 1 << RTNLGRP_IPV4_ROUTE - 1 | 1 << RTNLGRP_IPV6_ROUTE - 1))
        self.socket.setblocking(False)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.socket.close()

    def take(self):
        """Their prefixes, since the last call."""
        removed = set()
        while True:
            try:
                data = self.socket.recv(65536)
            except BlockingIOError:
                return removed
            if data[4] == RTM_DELROUTE and data[21] in OURS:
                removed.add(spell(_destination(data[16:], attributes(data[28:]))))
