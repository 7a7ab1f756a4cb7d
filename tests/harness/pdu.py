# SPDX-License-Identifier: GPL-2.0
"""PDUs and frames, built and taken apart fast enough for thousands of LSPs.

This is only what a scripted neighbour needs to speak. What our router says in its LSPs is
read by scapy, in harness.dissect.
"""

import collections
import functools
import struct

from . import tlv

LAN_HELLO, P2P_HELLO = {1: 15, 2: 16}, 17
LSP, CSNP, PSNP = {1: 18, 2: 20}, {1: 24, 2: 25}, {1: 26, 2: 27}
UP, INITIALIZING, DOWN = range(3)
OVERLOAD, ATTACHED = 0x04, 0x08
FIRST_ID, LAST_ID = "0000.0000.0000.00-00", "ffff.ffff.ffff.ff-ff"

ALL_IS, ALL_LEVEL = "09:00:2b:00:00:05", {1: "01:80:c2:00:00:14", 2: "01:80:c2:00:00:15"}
LLC = b"\xfe\xfe\x03"
JUMBO_LLC = 0x8870

# A line of a sequence numbers PDU.
Entry = collections.namedtuple("Entry", "id sequence lifetime checksum")


def id_text(data):
    digits = data.hex()
    system = f"{digits[:4]}.{digits[4:8]}.{digits[8:12]}"
    return system + (f".{digits[12:14]}" if len(data) > 6 else "") \
        + (f"-{digits[14:]}" if len(data) > 7 else "")


def lsp_id(node, fragment=0):
    """From a node of the lab, a system ID or a node ID."""
    return id_text(tlv.node_id(node) + bytes([fragment]))


def checksum(data, at):
    """ISO 8473 annex C: the two bytes for offset `at` of `data`, where it has zeros."""
    # 256 to the n is 1 + 255n modulo 255 squared, so one division does the loop of running sums.
    c0 = sum(data)
    c1 = (int.from_bytes(data, "big") - c0) % 255 ** 2 // 255 + c0
    x = ((len(data) - at - 1) * c0 - c1) % 255
    y = (c1 - (len(data) - at) * c0) % 255
    return bytes([x or 255, y or 255])


def _header(kind, length):
    return bytes([0x83, length, 1, 0, kind, 1, 0, 0])


def p2p_hello(source, circuit_type, holding_time, tlvs, circuit_id=1):
    return _header(P2P_HELLO, 20) + struct.pack(
        "!B6sHHB", circuit_type, tlv.identifier(source), holding_time, 20 + len(tlvs),
        circuit_id) + tlvs


def lan_hello(level, source, circuit_type, holding_time, priority, lan_id, tlvs):
    return _header(LAN_HELLO[level], 27) + struct.pack(
        "!B6sHHB7s", circuit_type, tlv.identifier(source), holding_time, 27 + len(tlvs),
        priority, tlv.node_id(lan_id)) + tlvs


def lsp(level, id, sequence, tlvs=b"", lifetime=1200, flags=0, is_type=3, checksummed=True):
    body = struct.pack("!8sIHB", tlv.identifier(id), sequence, 0, flags | is_type) + tlvs
    if checksummed:
        body = body[:12] + checksum(body, 12) + body[14:]
    return _header(LSP[level], 27) + struct.pack("!HH", 27 + len(tlvs), lifetime) + body


def purge(level, id, sequence):
    return lsp(level, id, sequence, lifetime=0, checksummed=False)


def csnp(level, source, entries, start=FIRST_ID, end=LAST_ID):
    tlvs = tlv.lsp_entries(entries)
    return _header(CSNP[level], 33) + struct.pack(
        "!H7s8s8s", 33 + len(tlvs), tlv.node_id(source), tlv.identifier(start),
        tlv.identifier(end)) + tlvs


def psnp(level, source, entries):
    tlvs = tlv.lsp_entries(entries)
    return _header(PSNP[level], 17) + struct.pack("!H7s", 17 + len(tlvs),
                                                  tlv.node_id(source)) + tlvs


def frame(source, destination, data, jumbo=False):
    length = len(LLC + data)
    return tlv.identifier(destination) + tlv.identifier(source) \
        + struct.pack("!H", JUMBO_LLC if jumbo or length > 1500 else length) + LLC + data


def is_isis(frame):
    return frame[14:18] == LLC + b"\x83"


class Pdu:
    """A well-formed PDU. Which attributes it has depends on `kind`: hello, lsp, csnp or psnp."""

    def __init__(self, data, frame=None, time=None):
        self.frame = frame
        self.time = time
        self.type = data[4]
        if self.type == P2P_HELLO or self.type in LAN_HELLO.values():
            self.kind = "hello"
            self.level = {15: 1, 16: 2}.get(self.type)
            self.circuit_type, source, self.holding_time, length = struct.unpack_from(
                "!B6sHH", data, 8)
            self.source = id_text(source)
            if self.level:
                self.priority, self.lan_id = data[19], id_text(data[20:27])
        elif self.type in LSP.values():
            self.kind = "lsp"
            self.level = 1 if self.type == LSP[1] else 2
            length, self.lifetime, id, self.sequence, self.checksum, self.flags = \
                struct.unpack_from("!HH8sIHB", data, 8)
            self.id = id_text(id)
        else:
            self.kind = "csnp" if self.type in CSNP.values() else "psnp"
            self.level = 1 if self.type in (CSNP[1], PSNP[1]) else 2
            length, = struct.unpack_from("!H", data, 8)
            self.source = id_text(data[10:16])
            if self.kind == "csnp":
                self.start, self.end = id_text(data[17:25]), id_text(data[25:33])
        self.data = data[:length]

    def __repr__(self):
        if self.kind == "lsp":
            return f"<L{self.level} LSP {self.id} #{self.sequence} {self.lifetime}s>"
        return f"<{self.kind} type {self.type} from {self.source}>"

    @property
    def mac(self):
        return self.frame[6:12].hex(":")

    @functools.cached_property
    def tlvs(self):
        return tlv.split(self.data[self.data[1]:])

    def values(self, code):
        return [value for each, value in self.tlvs if each == code]

    @functools.cached_property
    def entries(self):
        return [Entry(id_text(id), sequence, lifetime, checksum) for value in self.values(9)
                for lifetime, id, sequence, checksum in struct.iter_unpack("!H8sIH", value)]
