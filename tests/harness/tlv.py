# SPDX-License-Identifier: GPL-2.0
"""TLVs as bytes. A builder of entries returns as many TLVs as they need."""

import socket
import struct

IPV4, IPV6 = 0xCC, 0x8E


def identifier(text):
    """The bytes of an area, a system ID, a node ID, an LSP ID or a MAC address."""
    return bytes.fromhex(text.replace(".", "").replace("-", "").replace(":", ""))


def node_id(node):
    """Seven bytes, from a node of the lab, a system ID or a node ID."""
    return identifier(getattr(node, "system_id", node)).ljust(7, b"\0")


def address(text):
    return socket.inet_pton(socket.AF_INET6 if ":" in text else socket.AF_INET, text)


def raw(code, value=b""):
    return bytes([code, len(value)]) + value


def split(data):
    """[(code, value)]"""
    found, at = [], 0
    while at < len(data):
        end = at + 2 + data[at + 1]
        assert end <= len(data), f"TLV {data[at]} runs past the end"
        found.append((data[at], data[at + 2:end]))
        at = end
    return found


def packed(code, entries, head=b""):
    values = []
    for entry in entries:
        if not values or len(values[-1]) + len(entry) > 255:
            values.append(head)
        values[-1] += entry
    return b"".join(raw(code, value) for value in values)


def padding(size):
    """`size` bytes of TLV 8; one byte alone cannot be filled."""
    data = b""
    while size - len(data) >= 2:
        left = size - len(data) - 2
        data += raw(8, bytes(254 if left == 256 else min(left, 255)))
    return data


def areas(*names):
    return packed(1, [bytes([len(area)]) + area for area in map(identifier, names)])


def protocols(*nlpids):
    return raw(129, bytes(nlpids))


def hostname(name):
    return raw(137, name.encode())


def topologies(*ids):
    """TLV 229; an ID may carry the overload bit 0x8000 and the attached bit 0x4000."""
    return packed(229, [struct.pack("!H", each) for each in ids])


def capability(router_id, sub_tlvs=b"", domain=False, down=False):
    return raw(242, address(router_id) + bytes([domain | down << 1]) + sub_tlvs)


def lsp_entries(lsps):
    return packed(9, [struct.pack("!H8sIH", lsp.lifetime, identifier(lsp.id), lsp.sequence,
                                  lsp.checksum) for lsp in lsps])


def _in_topology(code, mt_code, entries, topology):
    if topology is None:
        return packed(code, entries)
    return packed(mt_code, entries, struct.pack("!H", topology))


def neighbors(metrics, topology=None):
    """TLV 22 or 222, from {node: metric}."""
    entries = [node_id(node) + metric.to_bytes(3, "big") + b"\0"
               for node, metric in metrics.items()]
    return _in_topology(22, 222, entries, topology)


def narrow_neighbors(metrics):
    return packed(2, [bytes([metric, 0x80, 0x80, 0x80]) + node_id(node)
                      for node, metric in metrics.items()], b"\0")


def prefixes(metrics, down=False, external=False, sub_tlvs=None, topology=None):
    """TLVs 135 and 236, or 235 and 237, from {prefix: metric}. Only IPv6 has an external bit."""
    has_sub_tlvs = sub_tlvs is not None
    tail = bytes([len(sub_tlvs)]) + sub_tlvs if has_sub_tlvs else b""
    ipv4, ipv6 = [], []
    for prefix, metric in metrics.items():
        text, length = prefix.split("/")
        length = int(length)
        rest = address(text)[:(length + 7) // 8] + tail
        if ":" in text:
            flags = down << 7 | external << 6 | has_sub_tlvs << 5
            ipv6.append(struct.pack("!IBB", metric, flags, length) + rest)
        else:
            ipv4.append(struct.pack("!IB", metric, down << 7 | has_sub_tlvs << 6 | length) + rest)
    return _in_topology(135, 235, ipv4, topology) + _in_topology(236, 237, ipv6, topology)


def narrow_prefixes(metrics, code=128, down=False, external_metric=False):
    """TLV 128 or 130, from {prefix: metric}."""
    entries = []
    for prefix, metric in metrics.items():
        text, length = prefix.split("/")
        mask = 0xFFFFFFFF << 32 - int(length) & 0xFFFFFFFF
        entries.append(bytes([down << 7 | external_metric << 6 | metric, 0x80, 0x80, 0x80])
                       + address(text) + struct.pack("!I", mask))
    return packed(code, entries)
