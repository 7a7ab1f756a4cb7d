# SPDX-License-Identifier: GPL-2.0
"""The first inputs of the fuzz targets. Each file in tests/fuzz/ gives the form of its own."""

import re
import struct

from . import bgp, pdu, sr, te, tlv
from .host.common import TOP

JSON, DETAILS, AS_IS, EXTERNAL, AS2 = (1 << bit for bit in range(5))    # enum fuzz_option
A, B = "0000.0000.0001", "0000.0000.0002"
ENDS = [("10.0.0.1", "10.0.0.2"), ("2001:db8::1", "2001:db8::2")]
PREFIXES = {"192.0.2.0/24": 5, "2001:db8::/32": 7}
# No encoder knows every type, and a length that fits is hard to find by chance.
LENGTHS = 1, 2, 3, 4, 8, 16


def _lsp(system, *tlvs, level=2):
    return pdu.lsp(level, pdu.lsp_id(system), 1, b"".join(tlvs))


def _filler(encode, code):
    return b"".join(encode(code, bytes(range(1, length + 1))) for length in LENGTHS)


def _pdu_runs():
    system = tlv.areas("49.0001") + tlv.protocols(tlv.IPV4, tlv.IPV6) + tlv.topologies(0, 2)
    three_way = tlv.raw(240, struct.pack("!BI6sI", pdu.UP, 1, tlv.identifier(B), 2))
    flooding = tlv.raw(21, tlv.raw(1, bgp.u32(10)) + tlv.raw(3, b"\0\x0f"))
    entries = [pdu.Entry(pdu.lsp_id(A), 1, 1200, 1)]
    attributes = te.attributes(1, 1e9, 1e8, 20)
    yield [pdu.p2p_hello(A, 3, 30, system + three_way + flooding + tlv.padding(8))]
    yield [pdu.p2p_hello(A, 3, 30, tlv.raw(148, b"\0\0\xcc\0\2\x8e")
                         + tlv.raw(16, b"\1\0\0\5\5" + tlv.raw(18, b"\0\0\7")))]
    yield [pdu.p2p_hello(A, 3, 30, tlv.raw(211, value))
           for value in (b"\1", b"\x08\0\x78", b"\2\0\x1e" + tlv.identifier(B))]
    yield [pdu.lan_hello(1, A, 3, 30, 64, A + ".01", system + tlv.raw(6, b"\2\0\0\0\0\1"))]
    yield [pdu.csnp(1, A, entries), pdu.psnp(2, A, entries), pdu.purge(2, pdu.lsp_id(A), 2)]
    yield [_lsp(A, system, tlv.hostname("a"), tlv.neighbors({A + ".01": 1})),
           _lsp(A + ".01", tlv.neighbors({A: 0, B: 0}))]
    for each in (tlv.narrow_neighbors({B: 1}), tlv.neighbors({B: 1}, topology=2),
                 tlv.narrow_prefixes({"192.0.2.0/24": 1}), tlv.prefixes(PREFIXES, topology=2),
                 tlv.prefixes(PREFIXES, sub_tlvs=sr.prefix_sid(1)),
                 tlv.capability("10.0.0.1", sr.srgb() + sr.msd({1: 8}), domain=True),
                 te.link(B, 1, sr.adjacency_sid(16) + sr.adjacency_sid(index=1, neighbor=B)),
                 te.link(B, 1, sr.end_x("2001:db8::1") + sr.end_x("2001:db8::2", B)),
                 sr.locator("2001:db8::", "2001:db8::1"),
                 sr.binding("192.0.2.1", 4, 1), sr.binding("192.0.2.1", 4, 1, topology=2),
                 tlv.raw(20, tlv.raw(1, tlv.identifier(B)) + tlv.raw(2, b"\0" + bgp.u32(1)))):
        yield [_lsp(A, each, level=1)]
    for near, far in ENDS:
        yield [_lsp(one, te.router_id(local),
                    te.link(other, 10, te.addresses(local, remote) + attributes),
                    te.srlgs(other, local, remote, [1, 2]),
                    te.inter_as(local, 65001, remote, 1, te.addresses(local, remote), te.DOMAIN))
               for one, other, local, remote in ((A, B, near, far), (B, A, far, near))]
    for code in range(1, 46):
        filler = _filler(tlv.raw, code)
        yield [_lsp(A, filler, te.link(B, 1, filler), tlv.capability("10.0.0.1", filler),
                    tlv.prefixes({"192.0.2.0/24": 1}, sub_tlvs=filler))]


def pdus():
    """As JSON and as text, which one process must be able to print in turn."""
    return [bytes([options]) + b"".join(pdu.LLC + each for each in run)
            for run in _pdu_runs() for options in (JSON, DETAILS)] \
        + [b"\0" + struct.pack("!4B5I", 0x20, 0xE0, 3, 24, 1, 2, 100000, 100000, 0)]


def _half(asn, system, remote_as, local, remote):
    six = ":" in local
    return bgp.nlri(bgp.STUB_LINK, bgp.node(asn, system, more=bgp.tlv(1028 + six, local)),
                    bgp.tlv(259 + 2 * six, local), bgp.tlv(260 + 2 * six, remote),
                    bgp.tlv(270, bgp.u32(remote_as)), bgp.tlv(271 + six, remote))


def _bgp_runs():
    node = bgp.nlri(bgp.NODE, bgp.node(65001, A))
    links = [bgp.nlri(bgp.LINK, bgp.node(65001, one), bgp.node(65001, other, 257))
             for one, other in ((A, B), (B, A))]
    prefixes = [bgp.nlri(kind, bgp.node(65001, A), bgp.prefix(text))
                for kind, text in zip((bgp.PREFIX4, bgp.PREFIX6), PREFIXES)]
    yield [bgp.open_message(65001, 90), bgp.message(bgp.KEEPALIVE)]
    yield [bgp.message(bgp.ROUTE_REFRESH, bytes.fromhex("4004 00 47")),
           bgp.message(bgp.NOTIFICATION, b"\6\2")]
    yield [bgp.announce(node, bgp.tlv(1026, b"a")), bgp.withdraw(node), bgp.withdraw()]
    yield [bgp.announce(b"".join(links), bgp.metric(10) + bgp.tlv(1096, bgp.u32(1, 2)))]
    yield [bgp.announce(b"".join(prefixes), bgp.tlv(1155, bgp.u32(1)))]
    yield [bgp.update(bgp.reach(node), bgp.ORIGIN, bgp.attribute(0x40, 2, b"\2\1" + bgp.u32(65001)),
                      bgp.attribute(0x40, 5, bgp.u32(100)), bgp.attribute(0x80, 9, bgp.u32(1)))]
    # Without a BGP-LS Attribute its cursor is a zeroed one.
    yield [bgp.announce(node, bgp.tlv(1026, b"a")),
           bgp.update(bgp.reach(node, *links, *prefixes), bgp.ORIGIN, bgp.EMPTY_PATH)]
    for near, far in ENDS:
        yield [bgp.announce(_half(65001, A, 65002, near, far), bgp.metric(1)),
               bgp.announce(_half(65002, B, 65001, far, near), bgp.metric(2))]
    for each, codes in ((node, range(1024, 1039)), (links[0], range(1088, 1121)),
                        (prefixes[0], range(1152, 1172))):
        for code in codes:
            yield [bgp.announce(each, _filler(bgp.tlv, code))]


def bgp_messages():
    return [bytes([options]) + b"".join(run)
            for run in _bgp_runs() for options in (JSON, DETAILS | EXTERNAL)]


def commands():
    """The examples of the documentation, and each command followed by each word of its source."""
    lines = set()
    for path in [TOP / "README.md", *(TOP / "Documentation").rglob("*.rst")]:
        text = path.read_text().replace("\\\n", " ")
        lines.update(re.findall(r"\bisis (?:-n\S* \S+ |-\S+ )*([a-z][^\n|`]*)", text))
    for path in (TOP / "userspace/isis").rglob("*.c"):
        text = path.read_text()
        words = re.findall(r'\{ "([a-z0-9-]+)",', text)
        commands = re.findall(r'\{ "([a-z]+)", ISIS_CMD_', text) + ["add"] * ("RULE_COMM" in text)
        for name in re.findall(r'\.word = "([a-z]+)"', text):
            lines.update(f"{name} {command} {word} 1" for command in commands for word in words)
    return [line.encode() for line in sorted(lines)]


def states():
    return [bytes([options]) + bytes.fromhex(path.read_text()) for options in (0, AS_IS)
            for path in sorted((TOP / "tests/integration/restart/states").glob("*.hex"))]


def keywords():
    """libFuzzer cannot find the words by itself where they may be abbreviated."""
    text = "".join(path.read_text() for path in (TOP / "userspace/isis").rglob("*.c"))
    return sorted(set(re.findall(r'"([a-z][a-z0-9-]+)"', text)))
