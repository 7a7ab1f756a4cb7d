# SPDX-License-Identifier: GPL-2.0
"""Segment Routing TLVs as bytes (RFC 8667, RFC 8491, RFC 9352), and those that an LSP holds."""

import struct

from . import pdu, tlv

R, N, P, E = 0x80, 0x40, 0x20, 0x10     # of a prefix SID
F, V, L = 0x80, 0x20, 0x10              # of an adjacency SID
BASE = 16000


def prefix_sid(index, flags=N, algorithm=0):
    return tlv.raw(3, struct.pack("!BBI", flags, algorithm, index))


def prefix(text, index, flags=N, metric=0, **options):
    """A reachability TLV with one prefix and its SID."""
    return tlv.prefixes({text: metric}, sub_tlvs=prefix_sid(index, flags), **options)


def block(first, size):
    return size.to_bytes(3, "big") + tlv.raw(1, first.to_bytes(3, "big"))


def srgb(first=BASE, size=8000):
    """The SR-Capabilities sub-TLV, for IPv4 and IPv6, and the algorithm that goes with it."""
    return tlv.raw(2, b"\xc0" + block(first, size)) + tlv.raw(19, b"\0")


def msd(depths):
    return tlv.raw(23, bytes(byte for each in depths.items() for byte in each))


def adjacency_sid(label=None, index=None, neighbor=None):
    """Sub-TLV 31, or 32 for a `neighbor` on a LAN. A label is local and an index global."""
    sid = struct.pack("!I", index) if label is None else label.to_bytes(3, "big")
    head = bytes([0 if label is None else V | L, 0])
    if neighbor:
        return tlv.raw(32, head + tlv.identifier(neighbor) + sid)
    return tlv.raw(31, head + sid)


def end_x(sid, neighbor=None):
    """Sub-TLV 43, or 44 for a `neighbor` on a LAN."""
    value = struct.pack("!3xH16sx", 5, tlv.address(sid))
    return tlv.raw(44, tlv.identifier(neighbor) + value) if neighbor else tlv.raw(43, value)


def locator(address, sid, topology=0):
    """TLV 27 with one locator of 48 bits and its End SID."""
    end = tlv.raw(5, struct.pack("!xH16sx", 1, tlv.address(sid)))
    return tlv.raw(27, struct.pack("!HI2xB6sB", topology, 1, 48, tlv.address(address), len(end))
                   + end)


def binding(address, size, index, topology=None):
    """TLV 149 or 150, for `size` IPv4 host prefixes."""
    value = struct.pack("!2xHB", size, 32) + tlv.address(address) + prefix_sid(index, 0)
    if topology is None:
        return tlv.raw(149, value)
    return tlv.raw(150, struct.pack("!H", topology) + value)


def capabilities(lsps):
    """{code: value} of the sub-TLVs in every TLV 242."""
    return {code: value for lsp in lsps for each in lsp.values(242)
            for code, value in tlv.split(each[5:])}


def links(lsps, code=22):
    """{node ID: [(code, value)]}: the sub-TLVs of the entries in TLV 22 or 222."""
    found = {}
    for rest in (each[2 * (code == 222):] for lsp in lsps for each in lsp.values(code)):
        while rest:
            end = 11 + rest[10]
            found.setdefault(pdu.id_text(rest[:7]), []).extend(tlv.split(rest[11:end]))
            rest = rest[end:]
    return found
