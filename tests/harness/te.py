# SPDX-License-Identifier: GPL-2.0
"""Traffic engineering TLVs as bytes, for a scripted neighbour to send."""

import struct

from . import tlv

DOMAIN, DOWN = 0x80, 0x40


def router_id(address):
    return tlv.raw(140 if ":" in address else 134, tlv.address(address))


def addresses(local, remote):
    """Sub-TLVs 6 and 8, or 12 and 13."""
    codes = (12, 13) if ":" in local else (6, 8)
    return b"".join(tlv.raw(code, tlv.address(each)) for code, each in zip(codes, (local, remote)))


def attributes(group=None, bandwidth=None, unreserved=None, metric=None, delay=None):
    """Sub-TLVs 3, 9, 11, 18 and 33. Rates are bytes a second."""
    encodings = [(3, group, lambda: struct.pack("!I", group)),
                 (9, bandwidth, lambda: struct.pack("!f", bandwidth)),
                 (11, unreserved, lambda: struct.pack("!f", unreserved) * 8),
                 (18, metric, lambda: metric.to_bytes(3, "big")),
                 (33, delay, lambda: struct.pack("!I", delay))]
    return b"".join(tlv.raw(code, encode()) for code, value, encode in encodings
                    if value is not None)


def _tail(sub_tlvs):
    return bytes([len(sub_tlvs)]) + sub_tlvs


def link(neighbor, metric, sub_tlvs=b""):
    """TLV 22 with one entry."""
    return tlv.raw(22, tlv.node_id(neighbor) + metric.to_bytes(3, "big") + _tail(sub_tlvs))


def inter_as(local_id, remote_as, remote_id, metric=10, sub_tlvs=b"", flags=0):
    """TLV 141. An IPv6 `local_id` makes it that of an IPv6-only router."""
    head = tlv.raw(24, struct.pack("!I", remote_as)) \
        + tlv.raw(26 if ":" in remote_id else 25, tlv.address(remote_id))
    if ":" in local_id:
        head, local_id = head + tlv.raw(45, tlv.address(local_id)), "0.0.0.0"
    return tlv.raw(141, tlv.address(local_id) + metric.to_bytes(3, "big") + bytes([flags])
                   + _tail(head + sub_tlvs))


def srlgs(neighbor, local, remote, values):
    """TLV 138 for a numbered link, or TLV 139."""
    return tlv.raw(139 if ":" in local else 138,
                   tlv.node_id(neighbor) + b"\x01" + tlv.address(local) + tlv.address(remote)
                   + struct.pack(f"!{len(values)}I", *values))


def sent(peer, node, code, level=None):
    """The values of one type of TLV in the LSPs that `peer` has of `node`, sorted."""
    return sorted(value for lsp in peer.lsps(node, level) for value in lsp.values(code))
