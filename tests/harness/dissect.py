# SPDX-License-Identifier: GPL-2.0
"""What a set of LSPs advertises, as read by scapy: a decoder that shares nothing with ours."""

import collections
import functools
import ipaddress

from . import tlv

Reach = collections.namedtuple("Reach", "prefix metric code down external sub_tlvs")
Reach.__doc__ = "`external` is the metric type in TLVs 128 and 130, the X bit in 236 and 237."

# scapy does not know the multi-topology TLVs: they are these, behind a topology ID.
PLAIN = {222: 22, 235: 135, 237: 236}


@functools.cache
def scapy():
    """Imported on first use, as it takes seconds in a guest."""
    from scapy.contrib import isis
    return isis


def _dissect(lsps, classes):
    for lsp in lsps:
        for code, value in lsp.tlvs:
            plain = PLAIN.get(code, code)
            if plain in classes:
                body = value[2:] if code in PLAIN else value
                yield code, getattr(scapy(), classes[plain])(tlv.raw(plain, body))


def neighbors(lsps, code=22):
    """[(node ID, metric)], sorted, of TLV 2, 22 or 222."""
    classes = {2: "ISIS_IsReachabilityTlv", 22: "ISIS_ExtendedIsReachabilityTlv"}
    return sorted((entry.neighbourid.lower(), entry.defmetric if code == 2 else entry.metric)
                  for each, found in _dissect(lsps, classes) if each == code
                  for entry in found.neighbours)


def _prefix(code, entry):
    # A default route at the end of a TLV has no bytes, and scapy then invents some.
    return entry.pfx if entry.pfxlen else "::/0" if code in (236, 237) else "0.0.0.0/0"


def prefixes(lsps):
    """[Reach] of every TLV that carries prefixes."""
    classes = {128: "ISIS_InternalIpReachabilityTlv", 130: "ISIS_ExternalIpReachabilityTlv",
               135: "ISIS_ExtendedIpReachabilityTlv", 236: "ISIS_Ipv6ReachabilityTlv"}
    result = []
    for code, found in _dissect(lsps, classes):
        if code in (128, 130):
            result += [Reach(str(ipaddress.ip_network(f"{entry.ipaddress}/{entry.subnetmask}")),
                             entry.defmetric & 63, code, bool(entry.defmetric & 0x80),
                             bool(entry.defmetric & 0x40), None) for entry in found.entries]
        else:
            result += [Reach(_prefix(code, entry), entry.metric, code, bool(entry.updown),
                             code in (236, 237) and bool(entry.external),
                             dict(tlv.split(b"".join(map(bytes, entry.subtlvs))))
                             if entry.subtlvindicator else None) for entry in found.pfxs]
    return result
