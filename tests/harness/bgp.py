# SPDX-License-Identifier: GPL-2.0
"""BGP-LS as bytes, and one end of a scripted BGP session."""

import collections
import select
import socket
import struct
import time

from . import tlv as isis
from .wait import TIMEOUT, wait_equal

OPEN, UPDATE, NOTIFICATION, KEEPALIVE, ROUTE_REFRESH = range(1, 6)
NODE, LINK, PREFIX4, PREFIX6, STUB_LINK = 1, 2, 3, 4, 7
MARKER = b"\xff" * 16
FAMILY = struct.pack("!HB", 16388, 71)
FAMILY_CAPABILITY = bytes.fromhex("0104 4004 00 47")
AS_TRANS = 23456

Update = collections.namedtuple("Update", "announced withdrawn attributes next_hop")


def u32(*values):
    return struct.pack(f"!{len(values)}I", *values)


def tlv(code, value=b""):
    """A value that is text is an address."""
    value = isis.address(value) if isinstance(value, str) else value
    return struct.pack("!HH", code, len(value)) + value


def split(data):
    """The TLVs, or the NLRI, each with its header."""
    found = []
    while data:
        end = 4 + int.from_bytes(data[2:4], "big")
        assert end <= len(data), f"a TLV runs past the end: {data.hex()}"
        found.append(data[:end])
        data = data[end:]
    return found


def node(asn, id, code=256, more=b""):
    """Node descriptors, for a node of the lab, a system ID or a node ID."""
    return tlv(code, tlv(512, u32(asn)) + tlv(515, isis.identifier(getattr(id, "system_id", id)))
               + more)


def nlri(kind, *descriptors, level=2, identifier=0):
    return tlv(kind, struct.pack("!BQ", level, identifier) + b"".join(descriptors))


def prefix(text):
    address, length = text.split("/")
    return tlv(265, bytes([int(length)]) + isis.address(address)[:(int(length) + 7) // 8])


def metric(value):
    return tlv(1095, value.to_bytes(3, "big"))


def message(kind, body=b""):
    return MARKER + struct.pack("!HB", 19 + len(body), kind) + body


def open_message(asn, hold_time=0, router_id="192.0.2.99", as4=True, version=4, capabilities=None):
    if capabilities is None:
        capabilities = FAMILY_CAPABILITY + (isis.raw(65, u32(asn)) if as4 else b"")
    parameters = isis.raw(2, capabilities)
    return message(OPEN, struct.pack("!BHH4sB", version, asn if asn < 65536 else AS_TRANS,
                                     hold_time, isis.address(router_id), len(parameters))
                   + parameters)


def attribute(flags, code, value):
    return struct.pack("!BBH", flags | 0x10, code, len(value)) + value


ORIGIN, EMPTY_PATH = attribute(0x40, 1, b"\0"), attribute(0x40, 2, b"")


def update(*attributes):
    data = b"".join(attributes)
    return message(UPDATE, struct.pack("!HH", 0, len(data)) + data)


def reach(*nlris, next_hop=bytes([192, 0, 2, 99])):
    return attribute(0x80, 14, FAMILY + bytes([len(next_hop)]) + next_hop + b"\0" + b"".join(nlris))


def announce(nlris, link_state=b""):
    return update(reach(nlris), ORIGIN, EMPTY_PATH, attribute(0x80, 29, link_state))


def withdraw(*nlris):
    return update(attribute(0x80, 15, FAMILY + b"".join(nlris)))


def parse_update(body):
    """`attributes` is {type: (flags without the length's, value)}, in their order."""
    assert body[:4] == struct.pack("!HH", 0, len(body) - 4), "IPv4 routes, or a wrong length"
    attributes, rest = {}, body[4:]
    while rest:
        start = 4 if rest[0] & 0x10 else 3
        end = start + int.from_bytes(rest[2:start], "big")
        assert end <= len(rest) and rest[1] not in attributes
        attributes[rest[1]] = rest[0] & ~0x10, rest[start:end]
        rest = rest[end:]
    code, (flags, value) = next(iter(attributes.items()))
    assert code in (14, 15) and flags == 0x80 and value[:3] == FAMILY
    if code == 15:
        return Update([], split(value[3:]), attributes, None)
    return Update(split(value[5 + value[3]:]), [], attributes, value[4:4 + value[3]])


class Session:
    """It reads only while it is asked to, so left alone it is a peer that has stalled."""

    def __init__(self, connection):
        self.socket = connection
        self.socket.settimeout(TIMEOUT)
        # Or what is sent waits for a delayed ACK, and another session's messages overtake it.
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.routes = {}        # {NLRI: the BGP-LS Attribute}
        self.updates = []
        self.stream = []        # every message, as it came
        self.end_of_rib = None  # how many routes it had by then
        self._buffer = b""

    def send(self, *messages):
        self.socket.sendall(b"".join(messages))

    def _length(self):
        length = int.from_bytes(self._buffer[16:18], "big")
        return length if len(self._buffer) >= max(length, 19) else 0

    def receive(self):
        """(type, body), or None once the connection has ended."""
        while not self._length():
            try:
                chunk = self.socket.recv(8192)
            except ConnectionResetError:
                chunk = b""
            if not chunk:
                return None
            self._buffer += chunk
        length = self._length()
        assert self._buffer[:16] == MARKER and 19 <= length <= 4096
        data, self._buffer = self._buffer[:length], self._buffer[length:]
        self.stream.append(data)
        if data[18] == UPDATE:
            self._apply(parse_update(data[19:]))
        return data[18], data[19:]

    def _apply(self, update):
        if not update.announced and not update.withdrawn:
            assert self.end_of_rib is None, "a second End-of-RIB"
            self.end_of_rib = len(self.routes)
            return
        self.updates.append(update)
        for each in update.withdrawn:
            del self.routes[each]
        for each in update.announced:
            self.routes[each] = update.attributes.get(29, (0, b""))[1]

    def establish(self, asn, **fields):
        """Returns the body of the other end's OPEN."""
        self.send(open_message(asn, **fields), message(KEEPALIVE))
        (first, body), (second, _) = self.receive(), self.receive()
        assert (first, second) == (OPEN, KEEPALIVE), self.stream[-1][18:].hex()
        return body

    def notification(self):
        """(code, subcode, data), after which the connection must end."""
        deadline = time.monotonic() + TIMEOUT
        while (received := self.receive()) and received[0] != NOTIFICATION:
            assert time.monotonic() < deadline, "no NOTIFICATION"
        assert received, "closed without a NOTIFICATION"
        assert not self.receive()
        return received[1][0], received[1][1], received[1][2:]

    def poll(self):
        """Read what has come; returns the routes."""
        while self._length() or select.select([self.socket], [], [], 0)[0]:
            assert self.receive(), f"closed after {self.stream[-1][18:].hex()}"
        return self.routes

    def wait_routes(self, wanted, only=lambda each: True):
        __tracebackhide__ = True

        def readable(routes):
            return {each.hex(): value.hex() for each, value in routes.items() if only(each)}

        wait_equal(lambda: readable(self.poll()), readable(wanted))

    def changes(self):
        """(announced, withdrawn) since the last call, sorted."""
        self.poll()
        updates, self.updates = self.updates, []
        return (sorted(each for update in updates for each in update.announced),
                sorted(each for update in updates for each in update.withdrawn))
