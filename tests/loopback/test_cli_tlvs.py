# SPDX-License-Identifier: GPL-2.0
"""The TLV printer of `isis -details database show`, on bytes laid out as the RFCs draw them."""

import json
import random
import struct
import subprocess

import pytest

from harness import pdu, sr, tlv
from harness.tlv import raw

V4, V6 = tlv.address("192.0.2.1"), tlv.address("2001:db8::1")
NODE = "0000.0000.0002.00"
GIGABIT = struct.pack("!f", 125e6)


def decode(*bodies, text=False):
    """Each body as the TLVs of one LSP."""
    lines = "".join(pdu.lsp(2, "0000.0000.0001.00-00", 1, body).hex() + "\n" for body in bodies)
    done = subprocess.run(["isis-decode", *["-text"] * text], input=lines.encode(),
                          capture_output=True, check=True)
    output = done.stdout.decode("utf-8")
    return output if text else [json.loads(line) for line in output.split("\n")[:-1]]


def contents(entry):
    """Without the keys that every TLV and sub-TLV has."""
    if isinstance(entry, list):
        return [contents(each) for each in entry]
    if isinstance(entry, dict):
        return {key: contents(value) for key, value in entry.items()
                if key not in ("type", "length", "name")}
    return entry


def link(sub_tlvs):
    return raw(22, tlv.node_id(NODE) + b"\0\0\x0a" + bytes([len(sub_tlvs)]) + sub_tlvs)


TLVS = [
    (tlv.areas("49.0001", "39"), {"area-address": ["49.0001", "39"]}),
    (raw(10, b"\x36" + bytes(16)), {"authentication-type": "hmac-md5", "digest": "00" * 16}),
    (raw(10, b"\x03\x00\x07\xab"),
     {"authentication-type": "cryptographic", "key-id": 7, "digest": "ab"}),
    (raw(21, raw(1, b"\0\0\0\x0a") + raw(2, b"\0\0\x01\0") + raw(3, b"\0\x0f") + raw(4, b"\x80")
         + raw(5, b"\0\xc8") + raw(6, b"\0\x3c")),
     {"sub-tlvs": [{"flood-burst": 10}, {"flood-interval": 256}, {"lsps-per-psnp": 15},
                   {"flood-flags": "80"}, {"psnp-interval": 200}, {"flood-window": 60}]}),
    (tlv.narrow_prefixes({"10.1.0.0/16": 7}, 130, down=True, external_metric=True),
     {"prefixes": [{"prefix": "10.1.0.0/16", "metric": 7,
                    "flags": ["down", "external", "external-metric"]}]}),
    (tlv.prefixes({"192.0.2.1/32": 5}, sub_tlvs=raw(4, b"\x60") + raw(11, V4) + raw(12, V6)
                  + raw(1, b"\0\0\0\x09") + raw(2, b"\xff" * 8)),
     {"prefixes": [{"prefix": "192.0.2.1/32", "metric": 5, "flags": ["readvertised", "node"],
                    "sub-tlvs": [{"attribute-flags": "60"}, {"ipv4-source-router-id": "192.0.2.1"},
                                 {"ipv6-source-router-id": "2001:db8::1"}, {"tag": [9]},
                                 {"tag64": [2**64 - 1]}]}]}),
    (tlv.prefixes({"2001:db8::/32": 5}, external=True, topology=2),
     {"mt-id": 2, "prefixes": [{"prefix": "2001:db8::/32", "metric": 5, "flags": ["external"]}]}),
    (tlv.neighbors({NODE: 70000}, topology=2),
     {"mt-id": 2, "neighbors": [{"neighbor-id": NODE, "metric": 70000}]}),
    (raw(138, tlv.node_id(NODE) + b"\x01" + V4 + V4 + struct.pack("!II", 5, 6)),
     {"neighbor-id": NODE, "local-if-ipv4-addr": "192.0.2.1", "remote-if-ipv4-addr": "192.0.2.1",
      "srlgs": [5, 6]}),
    (raw(138, tlv.node_id(NODE) + b"\x00" + struct.pack("!III", 1, 2, 3)),
     {"neighbor-id": NODE, "link-local-id": 1, "link-remote-id": 2, "srlgs": [3]}),
    (raw(139, tlv.node_id(NODE) + b"\x00" + V6 + struct.pack("!I", 3)),
     {"neighbor-id": NODE, "local-if-ipv6-addr": "2001:db8::1", "srlgs": [3]}),
    (raw(140, V6), {"ipv6-te-routerid": "2001:db8::1"}),
    (raw(141, V4 + b"\0\0\x0a\x80\x0c" + raw(24, struct.pack("!I", 4200000000)) + raw(25, V4)),
     {"router-id": "192.0.2.1", "metric": 10, "scope": "domain", "down": False, "ignored": False,
      "sub-tlvs": [{"remote-as": 4200000000}, {"remote-asbr-ipv4": "192.0.2.1"}]}),
    (raw(141, bytes(7) + b"\x7f\0"),
     {"router-id": "0.0.0.0", "metric": 0, "scope": "area", "down": True, "ignored": True,
      "sub-tlvs": []}),
    (raw(141, bytes(8) + b"\x24" + raw(26, V6) + raw(45, V6)),
     {"router-id": "0.0.0.0", "metric": 0, "scope": "area", "down": False, "ignored": False,
      "sub-tlvs": [{"remote-asbr-ipv6": "2001:db8::1"}, {"local-asbr-ipv6": "2001:db8::1"}]}),
    (tlv.topologies(0, 0x8002),
     {"topologies": [{"mt-id": 0, "overload": False, "attached": False},
                     {"mt-id": 2, "overload": True, "attached": False}]}),
    (raw(232, V6 + V6), {"ipv6-addresses": ["2001:db8::1"] * 2}),
    (raw(233, V6), {"ipv6-addresses": ["2001:db8::1"]}),
    (raw(242, V4 + b"\x02" + raw(11, V4) + raw(12, V6) + raw(200, b"\xc0")),
     {"router-id": "192.0.2.1", "scope": "area", "down": True,
      "sub-tlvs": [{"ipv4-te-routerid": "192.0.2.1"}, {"ipv6-te-routerid": "2001:db8::1"},
                   {"value": "c0"}]}),
    (raw(20, raw(1, tlv.node_id(NODE)[:6]) + raw(2, b"\0\0\0\0\x09\x18" + V4[:3])
         + raw(2, b"\xe0\0\0\x63\x80" + V6)),
     {"sub-tlvs": [{"proxy-system-id": NODE[:14]}, {"index": 9, "prefix": "192.0.2.0/24"},
                   {"label": 99, "prefix": "2001:db8::1/128"}]}),
    (sr.locator("2001:db8:5::", "2001:db8:5::1", topology=2),
     {"mt-id": 2, "locators": [{"prefix": "2001:db8:5::/48", "metric": 1, "down": False,
                                "algorithm": 0,
                                "sub-tlvs": [{"behavior": 1, "sid": "2001:db8:5::1"}]}]}),
    (sr.binding("192.0.2.1", 4, 51, topology=3),
     {"mt-id": 3, "prefix": "192.0.2.1/32", "range": 4, "flags": [],
      "sub-tlvs": [{"flags": [], "algorithm": 0, "index": 51}]}),
    (raw(149, b"\xc0\0\0\x01\x20" + V6[:4] + raw(1, b"\xf0\0\x63")),
     {"prefix": "2001:db8::/32", "range": 1, "flags": ["ipv6", "mirror"],
      "sub-tlvs": [{"label": 99}]}),
    (raw(149, b"\0\0\0\x01\x21" + V6[:5]),
     {"malformed": True, "value": "000000012120010db800"}),
    (sr.prefix("192.0.2.1/32", 7, sr.N | sr.P),
     {"prefixes": [{"prefix": "192.0.2.1/32", "metric": 0, "flags": [],
                    "sub-tlvs": [{"flags": ["node", "no-php"], "algorithm": 0, "index": 7}]}]}),
    (tlv.capability("192.0.2.1", raw(2, b"\x80" + sr.block(100, 10) + sr.block(500, 1))
                    + raw(19, b"\0\x01") + raw(22, b"\0" + sr.block(16, 4)) + sr.msd({1: 9})
                    + raw(25, b"\x40\0") + raw(27, b"\x40\0")),
     {"router-id": "192.0.2.1", "scope": "area", "down": False, "sub-tlvs": [
         {"flags": ["ipv4"], "ranges": [{"lower-bound": 100, "upper-bound": 109},
                                        {"lower-bound": 500, "upper-bound": 500}]},
         {"sr-algorithms": [0, 1]},
         {"flags": [], "ranges": [{"lower-bound": 16, "upper-bound": 19}]},
         {"node-msd": [{"msd-type": 1, "msd-value": 9}]}, {"flags": ["oam"]},
         {"priority": 64, "algorithm": 0}]}),
    (raw(250, b"\x01\xfe"), {"value": "01fe"}),
]

LINK_SUB_TLVS = [
    (raw(8, V4), {"remote-if-ipv4-addr": "192.0.2.1"}),
    (raw(12, V6), {"local-if-ipv6-addr": "2001:db8::1"}),
    (raw(13, V6), {"remote-if-ipv6-addr": "2001:db8::1"}),
    (raw(18, b"\x01\0\0"), {"te-metric": 65536}),
    (raw(20, b"\x04\0"), {"protection-capability": ["shared"]}),
    (raw(21, b"\x01\x02\0\0" + GIGABIT * 9 + b"\x05\xdc"),
     {"switching-capability": 1, "encoding": 2, "max-lsp-bandwidths": [125e6] * 8,
      "minimum-lsp-bandwidth": 125e6, "mtu": 1500}),
    (raw(26, V6), {"remote-asbr-ipv6": "2001:db8::1"}),
    (sr.adjacency_sid(label=15000), {"flags": ["value", "local"], "weight": 0, "label": 15000}),
    (sr.adjacency_sid(index=5, neighbor=NODE[:14]),
     {"flags": [], "weight": 0, "neighbor-sysid": NODE[:14], "index": 5}),
    (raw(43, b"\x80\x01\x02\0\x05" + V6 + b"\x06" + raw(1, bytes([32, 16, 16, 0]))),
     {"flags": ["backup"], "algorithm": 1, "weight": 2, "behavior": 5, "sid": "2001:db8::1",
      "sub-tlvs": [{"block": 32, "node": 16, "function": 16, "argument": 0}]}),
    (sr.end_x("2001:db8::1", NODE[:14]),
     {"neighbor-sysid": NODE[:14], "flags": [], "algorithm": 0, "weight": 0, "behavior": 5,
      "sid": "2001:db8::1"}),
    (raw(33, b"\x80\0\x01\0"), {"anomalous": True, "unidirectional-link-delay": 256}),
    (raw(34, b"\0\0\0\x01\0\0\0\x02"), {"anomalous": False, "min-value": 1, "max-value": 2}),
    (raw(35, b"\0\0\0\x03"), {"unidirectional-link-delay-variation": 3}),
    (raw(36, b"\0\0\0\x04"), {"anomalous": False, "unidirectional-link-loss": 4}),
    (raw(37, GIGABIT), {"unidirectional-link-residual-bandwidth": 125e6}),
    (raw(38, GIGABIT), {"unidirectional-link-available-bandwidth": 125e6}),
    (raw(39, GIGABIT), {"unidirectional-link-utilized-bandwidth": 125e6}),
    (raw(45, V6), {"local-asbr-ipv6": "2001:db8::1"}),
    (raw(9, b"\x7f\xc0\0\0"), {"malformed": True, "value": "7fc00000"}),
]


def test_tlvs():
    decoded = decode(*(data for data, _ in TLVS))
    assert [contents(lsp["tlvs"]) for lsp in decoded] == [[wanted] for _, wanted in TLVS]


def test_link_sub_tlvs():
    decoded = decode(*(link(data) for data, _ in LINK_SUB_TLVS))
    assert [contents(lsp["tlvs"][0]["neighbors"][0]["sub-tlvs"]) for lsp in decoded] \
        == [[wanted] for _, wanted in LINK_SUB_TLVS]


def test_text_has_units():
    text = decode(link(raw(9, struct.pack("!f", 12.5e9)) + raw(33, b"\0\0\x07\xd0")), text=True)
    assert "max-bandwidth 100gbit\n" in text
    assert "unidirectional-link-delay 2ms\n" in text


def test_what_is_malformed_is_shown_in_hex_beside_what_could_be_read():
    good = tlv.prefixes({"10.0.0.0/8": 1})[2:]
    lsp, = decode(raw(135, good + b"\0\0") + raw(134, b"\x01") + tlv.hostname("a") + b"\x16\x09z")
    assert contents(lsp["tlvs"]) == [
        {"prefixes": [{"prefix": "10.0.0.0/8", "metric": 1, "flags": []}],
         "malformed": True, "value": good.hex() + "0000"},
        {"malformed": True, "value": "01"},
        {"dynamic-hostname": "a"},
        {"malformed": True, "value": "16097a"}]


@pytest.mark.parametrize("body", [raw(10, b"\x01hunter2"), raw(10, b"\xffhunter2"),
                                  b"\x0a\x20\x01hunter2"], ids=["plain", "private", "overrun"])
def test_a_password_is_never_shown(body):
    for shown in decode(body, text=True), json.dumps(decode(body)):
        assert "hunter2" not in shown and b"hunter2".hex() not in shown
        assert "authentication" in shown or "malformed" in shown


def test_hostnames_become_printable_utf8():
    names = {
        "zürich-東京".encode(): "zürich-東京",
        b"\x1b[2J\n\x00\x7f": r"\x1b[2J\x0a\x00\x7f",
        b"\\x41": r"\x5cx41",
        b"\xff\xc3": r"\xff\xc3",
        b"\xc0\xaf": r"\xc0\xaf",
        b"\xed\xa0\x80": r"\xed\xa0\x80",
        b"\xf4\x90\x80\x80": r"\xf4\x90\x80\x80",
        "\x9b\u202e".encode(): r"\xc2\x9b\xe2\x80\xae",
    }
    decoded = decode(*(raw(137, name) for name in names))
    assert [lsp["tlvs"][0]["dynamic-hostname"] for lsp in decoded] == list(names.values())


def test_damaged_tlvs_still_give_json_and_clean_text():
    rng = random.Random(1)
    samples = [data for data, _ in TLVS] + [link(data) for data, _ in LINK_SUB_TLVS]
    bodies = []
    for sample in samples * 60:
        value = bytearray(sample[2:rng.randint(3, len(sample))])
        value[rng.randrange(len(value))] = rng.randrange(256)
        bodies.append(raw(rng.choice([sample[0], sample[0], rng.randrange(256)]), bytes(value)))
    assert [lsp["tlvs"][0]["type"] for lsp in decode(*bodies)] == [body[0] for body in bodies]
    assert {letter for letter in decode(*bodies, text=True) if letter < " "} == {"\n"}
