# SPDX-License-Identifier: GPL-2.0
"""A truncated or inconsistent PDU is a counted drop, and changes nothing."""

import collections

import pytest

from harness import pdu, tlv
from harness.wait import wait_equal

pytestmark = pytest.mark.simulated

FAR_ID = "0000.0000.0099.00-00"
LSP = pdu.lsp(2, FAR_ID, 1, tlv.hostname("far"))


def patched(data, at, value):
    return data[:at] + value + data[at + len(value):]


def samples(peer):
    entries = [pdu.Pdu(LSP)]
    return [peer.hello(), LSP, pdu.csnp(2, peer, entries), pdu.psnp(2, peer, entries)]


@pytest.fixture
def expect(router, peer):
    """Send a PDU for each reason given, and check the counters and that nothing else moved."""
    port = router.port(peer)
    router.settle()
    counts = collections.Counter(router.drops(port))
    changes, known = router.counter("adjacency-changes"), set(router.lsps())

    def send(reason, *pdus):
        peer.send(*pdus)
        counts[reason] += len(pdus)
        wait_equal(lambda: router.drops(port), dict(counts), timeout=10)

    yield send
    assert router.counter("adjacency-changes") == changes
    assert set(router.lsps()) == known


@pytest.mark.stock
def test_every_truncation(peer, expect):
    for data in samples(peer):
        cut = [data[:length] for length in range(1, len(data))]
        for start in range(0, len(cut), 20):
            expect("truncated", *cut[start:start + 20])


def test_padding_after_the_frames_length_is_not_part_of_the_pdu(router, peer):
    frame = pdu.frame(peer.own_port.mac, pdu.ALL_IS, LSP)
    peer.send_frame(frame + b"\xff" * 40)
    wait_equal(lambda: router.lsps().get(FAR_ID, {}).get("length"), len(LSP))


@pytest.mark.parametrize("at, value, reason", [
    (1, b"\x09", "bad-header"),
    (2, b"\x02", "version-skew"),
    (3, b"\x05", "id-len-mismatch"),
    (4, b"\x1f", "unknown-type"),
    (5, b"\x02", "version-skew"),
    (7, b"\x04", "max-area-addresses-mismatch"),
], ids=["header-length", "extension", "id-length", "type", "version", "max-areas"])
def test_a_wrong_common_header(peer, expect, at, value, reason):
    expect(reason, *(patched(data, at, value) for data in samples(peer)))


def test_the_explicit_forms_of_the_defaults_are_accepted(router, peer):
    """RFC 3719 3.1 and 3.2"""
    peer.flood(patched(patched(LSP, 3, b"\x06"), 7, b"\x03"))
    assert FAR_ID in router.lsps()


def test_a_pdu_length_that_does_not_fit(peer, expect):
    for data, at in zip(samples(peer), (17, 8, 8, 8)):
        expect("truncated", patched(data, at, b"\xff\xff"),
               patched(data, at, (len(data) + 1).to_bytes(2, "big")))
        expect("bad-header", patched(data, at, b"\0\0"), patched(data, at, b"\0\x10"))


def test_a_wrong_checksum(expect):
    """RFC 3719 7 and 8: dropped, not purged"""
    expect("bad-checksum", patched(LSP, len(LSP) - 1, b"X"), patched(LSP, 24, b"\0\0"),
           patched(LSP, 24, LSP[25:23:-1]))


def test_a_tlv_that_runs_past_the_end(peer, expect):
    for tail in b"\x89", b"\x89\x05abcd":
        expect("tlv-truncated", pdu.lsp(2, FAR_ID, 1, tail),
               pdu.p2p_hello(peer.system_id, 2, 30, peer.hello()[20:] + tail))


@pytest.mark.parametrize("bad", [tlv.raw(1, b"\x05\x49"), tlv.raw(240, b"\x07"),
                                 tlv.raw(240, b"\0\0\0")], ids=["area", "state", "three-way"])
def test_a_malformed_tlv_in_a_hello(peer, expect, bad):
    good = b"".join(tlv.raw(*each) for each in pdu.Pdu(peer.hello()).tlvs if each[0] != bad[0])
    expect("tlv-malformed", pdu.p2p_hello(peer.system_id, 2, 30, good + bad))


def test_a_hello_for_no_level(peer, expect):
    expect("bad-header", patched(peer.hello(), 8, b"\0"))


def test_other_protocols_on_the_same_llc_are_not_ours(router, peer, expect):
    es_is, spanning_tree = b"\x82" + LSP[1:], b"\x42\x42\x03" + bytes(35)
    peer.send(es_is)
    peer.send_frame(pdu.frame(peer.own_port.mac, pdu.ALL_IS, LSP)[:14] + spanning_tree)
    expect("bad-checksum", patched(LSP, 24, b"\0\0"))
