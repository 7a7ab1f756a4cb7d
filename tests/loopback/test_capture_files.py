# SPDX-License-Identifier: GPL-2.0
"""`isis database show file` and `topology show dot file`, where no module is loaded."""

import json
import os
import re
import struct
import subprocess
from pathlib import Path

import pytest

from harness import pdu, tlv

A, B = "0000.0000.000a", "0000.0000.000b"
# pcap's link type, and the bytes before the PDU.
FRAMINGS = {
    "ethernet": (1, bytes(12) + b"\x00\x60" + pdu.LLC),
    "jumbo": (1, bytes(12) + b"\x88\x70" + pdu.LLC),
    "two VLAN tags": (1, bytes(12) + b"\x88\xa8\0\1\x81\x00\0\2\x00\x60" + pdu.LLC),
    "ppp": (9, b"\xff\x03\x00\x23"),
    "hdlc": (104, b"\x0f\x00\xfe\xfe"),
    "padded hdlc": (104, b"\x8f\x00\xfe\xfe\x35"),
    "tcpdump -i any": (113, b"\0\0\0\1\0\6" + bytes(8) + b"\0\4" + pdu.LLC),
    "its second form": (276, b"\0\4\0\0\0\0\0\2\0\1\0\6" + bytes(8) + pdu.LLC),
}


def isis(*words):
    return subprocess.run(["isis", *map(str, words)], capture_output=True, text=True)


def database(path, *words):
    done = isis("-json", "database", "show", "file", path, *words)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def write(path, pdus, framing="ethernet"):
    link_type, header = FRAMINGS[framing]
    path.write_bytes(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, link_type) + b"".join(
        struct.pack("<IIII", 0, 0, *[len(header + each)] * 2) + header + each for each in pdus))
    return path


def lsp(node, sequence, *tlvs):
    return pdu.lsp(2, pdu.lsp_id(node), sequence, b"".join(tlvs))


def tshark_lsps(path):
    """{(level, ID): the highest sequence number}"""
    output = subprocess.run(["tshark", "-nr", path, "-Yisis.lsp", "-Tfields", "-eisis.type",
                             "-eisis.lsp.lsp_id", "-eisis.lsp.sequence_number"],
                            capture_output=True, text=True, check=True).stdout
    return dict(sorted(((1 if kind == "18" else 2, id), int(sequence, 16))
                       for kind, id, sequence in map(str.split, output.splitlines())))


def versions(lsps):
    return {(each["level"], each["lsp-id"]): each["sequence"] for each in lsps}


def test_real_captures_hold_the_lsps_that_tshark_finds():
    data = Path(os.environ.get("ISIS_TEST_DATA") or "/nonexistent") / "captures"
    if not data.is_dir():
        pytest.skip("ISIS_TEST_DATA is not a directory")
    found = {path.name: database(path) for path in data.glob("*.pcap*")}
    for name, lsps in found.items():
        assert lsps and versions(lsps) == tshark_lsps(data / name), name
    assert [each["fault"] for each in found["isis_sid.pcap"]] == ["bad-checksum"]


@pytest.mark.parametrize("framing", FRAMINGS)
def test_each_link_type(tmp_path, framing):
    path = write(tmp_path / "capture", [lsp(A, 7), pdu.psnp(2, A, [])], framing)
    assert versions(database(path)) == tshark_lsps(path) == {(2, pdu.lsp_id(A)): 7}


def test_padding_that_looks_like_the_start_of_a_pdu(tmp_path):
    """tshark is misled by it."""
    path = write(tmp_path / "capture", [b"\x83" + lsp(A, 7)], "hdlc")
    assert versions(database(path)) == {(2, pdu.lsp_id(A)): 7}


def test_the_newest_sound_version_is_shown_and_drawn(tmp_path):
    path = write(tmp_path / "capture", [
        lsp(A, 2, tlv.hostname('a"\x1b'), tlv.neighbors({B: 5}), tlv.raw(10, b"\x01password")),
        lsp(A, 1, tlv.hostname("old")), lsp(A, 3, tlv.hostname("bad"))[:-1] + b"!",
        lsp(B, 1, tlv.hostname("b"), tlv.neighbors({A: 5})),
        lsp("0000.0000.000c", 4), pdu.purge(2, "0000.0000.000c.00-00", 4)])
    assert [(each["sequence"], each["remaining-lifetime"]) for each in database(path)] \
        == [(2, 1200), (1, 1200), (4, 0)]
    assert [each["hostname"] for each in database(path, "level", 2, "b")] == ["b"]
    for options in ["-details"], ["-details", "-json"]:
        text = isis(*options, "database", "show", "file", path).stdout
        assert "x1b" in text and not re.search(f"\x1b|password|{b'password'.hex()}", text)

    dot = isis("topology", "show", "dot", "file", path).stdout
    assert re.findall(r'"L2 (\S+)" -- "L2 (\S+)" \[label="5"\]', dot) == [(f"{A}.00", f"{B}.00")]
    assert "000c" not in dot and r'label="a\"\\x1b"' in dot


def test_a_damaged_file_is_named(tmp_path):
    path = write(tmp_path / "capture", [lsp(A, 1), lsp(B, 1, tlv.hostname("b"))[:-2], lsp(B, 2)])
    path.write_bytes(path.read_bytes()[:-5])
    done = isis("database", "show", "file", path)
    assert done.returncode == 0 and len(done.stdout.splitlines()) == 1
    assert "read in part" in done.stderr and "1 LSPs that are cut short" in done.stderr

    (tmp_path / "text").write_text("This is not a capture file.\n")
    (tmp_path / "radio").write_bytes(path.read_bytes()[:20] + struct.pack("<I", 127))
    for name, cause in ("none", "No such file"), ("text", "format"), ("radio", "link type 127"):
        done = isis("-json", "database", "show", "file", tmp_path / name)
        assert (done.returncode, done.stdout) == (1, "") and cause in done.stderr
    assert 'needs "dot"' in isis("topology", "show", "file", path).stderr
