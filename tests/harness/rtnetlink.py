# SPDX-License-Identifier: GPL-2.0
"""The rtnetlink requests that every test makes many times.

In a guest, starting `ip` costs far more than the request itself.
"""

import socket
import struct

from . import tlv
from .netlink import ACK, DUMP, Socket, attribute, attributes

RTM_NEWLINK, RTM_GETLINK, RTM_NEWADDR, RTM_GETROUTE = 16, 18, 20, 26
RTM_NEWNEXTHOP, RTM_GETNEXTHOP = 104, 106
CREATE = ACK | 0x600
IFLA_ADDRESS, IFLA_IFNAME, IFLA_MTU, IFLA_MASTER, IFLA_LINKINFO, IFLA_NET_NS_FD = \
    1, 3, 4, 10, 18, 28
IFLA_INFO_KIND, IFLA_INFO_DATA, VETH_INFO_PEER, IFA_LOCAL, IFF_UP = 1, 2, 1, 2, 1
RTA_DST, RTA_OIF, RTA_GATEWAY, RTA_MULTIPATH, RTA_TABLE, RTA_VIA, RTA_NH_ID = \
    1, 4, 5, 9, 15, 18, 30
NHA_ID, NHA_GROUP, NHA_OIF, NHA_GATEWAY = 1, 2, 5, 6
DISCARDS = {6: "blackhole", 7: "unreachable", 8: "prohibit"}


def _number(value):
    return struct.unpack("=I", value)[0]


def _address(value):
    return value and socket.inet_ntop(socket.AF_INET if len(value) == 4 else socket.AF_INET6, value)


def link(name, up=False, mac=None, mtu=None, master=None, namespace=None):
    """A link message; `master` is an index and `namespace` an open file."""
    optional = {IFLA_ADDRESS: mac and tlv.identifier(mac), IFLA_MTU: mtu, IFLA_MASTER: master,
                IFLA_NET_NS_FD: namespace and namespace.fileno()}
    return struct.pack("=4xiII", 0, up, IFF_UP) + attribute(IFLA_IFNAME, name.encode() + b"\0") \
        + b"".join(attribute(*each) for each in optional.items() if each[1])


def gateway_in(fields):
    """Its bytes, of either family; None if there is none."""
    return fields.get(RTA_GATEWAY) or fields.get(RTA_VIA, b"")[2:] or None


def is_backup(weight, weights):
    """Such a member of a resilient group has no bucket while the others are there."""
    return weight == 1 and max(weights) == 255


def multipath(fields):
    """[(device index, attributes)] of a route that has several next hops."""
    hops, rest = [], fields.get(RTA_MULTIPATH)
    while rest:
        length, = struct.unpack_from("=H", rest)
        hops.append((rest[4:8], attributes(rest[8:length])))
        rest = rest[length:]
    return hops


class Rtnetlink(Socket):
    def __init__(self, node):
        super().__init__(node, socket.NETLINK_ROUTE)

    def _create(self, message, kind, data=b""):
        info = attribute(IFLA_INFO_KIND, kind) + (data and attribute(IFLA_INFO_DATA, data))
        list(self.exchange(RTM_NEWLINK, CREATE, message + attribute(IFLA_LINKINFO, info)))

    def add_bridge(self, message):
        self._create(message, b"bridge")

    def add_veth(self, message, peer_message):
        self._create(message, b"veth", attribute(VETH_INFO_PEER, peer_message))

    def index(self, name):
        reply, = self.exchange(RTM_GETLINK, ACK, link(name))
        return _number(reply[4:8])

    def bring_up(self, name, addresses):
        index = self.index(name)
        for each in addresses:
            text, length = each.split("/")
            family = socket.AF_INET6 if ":" in text else socket.AF_INET
            message = struct.pack("=BB2xI", family, int(length), index)
            list(self.exchange(RTM_NEWADDR, CREATE,
                               message + attribute(IFA_LOCAL, tlv.address(text))))
        list(self.exchange(RTM_NEWLINK, ACK, link(name, up=True)))

    def routes(self, table, protocol):
        """{prefix: {(device, gateway), ...}}; a route that discards has its type instead.

        A backup next hop is left out.
        """
        routes = [each for each in self.exchange(RTM_GETROUTE, DUMP, bytes(12))
                  if each[5] == protocol and each[0] in (socket.AF_INET, socket.AF_INET6)]
        objects = {_number(each[NHA_ID]): each for each in (
            attributes(message[8:]) for message in self.exchange(RTM_GETNEXTHOP, DUMP, bytes(8)))}
        names = {_number(each[4:8]): attributes(each[16:])[IFLA_IFNAME][:-1].decode()
                 for each in self.exchange(RTM_GETLINK, DUMP, bytes(16))}

        def hop(index, gateway):
            return names.get(index and _number(index)), _address(gateway)

        def of_object(id):
            found = objects.get(id, {})
            if NHA_GROUP in found:
                members = {member: weight + 1 for member, weight
                           in struct.iter_unpack("=IB3x", found[NHA_GROUP])}
                return {each for member, weight in members.items() for each in of_object(member)
                        if not is_backup(weight, members.values())}
            return {hop(found.get(NHA_OIF), found.get(NHA_GATEWAY))}

        def of_route(fields):
            if RTA_NH_ID in fields:
                return of_object(_number(fields[RTA_NH_ID]))
            hops = {hop(index, gateway_in(each)) for index, each in multipath(fields)}
            return hops or {hop(fields.get(RTA_OIF), gateway_in(fields))}

        result = {}
        for route in routes:
            fields = attributes(route[12:])
            if _number(fields[RTA_TABLE]) == table:
                zeros = bytes(4 if route[0] == socket.AF_INET else 16)
                result[f"{_address(fields.get(RTA_DST, zeros))}/{route[1]}"] = \
                    DISCARDS.get(route[7]) or of_route(fields)
        return result
