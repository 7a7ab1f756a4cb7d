# SPDX-License-Identifier: GPL-2.0
"""The update process of ISO 10589 7.3 on point-to-point circuits."""

import time

import pytest

from harness import pdu, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

FAR = "0000.0000.0099"
FAR_ID = pdu.lsp_id(FAR)


def far_lsp(sequence, name="far", **header):
    return pdu.lsp(2, FAR_ID, sequence, tlv.hostname(name), **header)


def as_number(lsp_id):
    return int.from_bytes(tlv.identifier(lsp_id), "big")


def test_an_lsp_is_acknowledged_and_passed_on_untouched(router, peer, other):
    unknown = tlv.raw(199, b"\x01\x02\x03") + tlv.raw(251) + tlv.raw(0, bytes(range(255)))
    sent = pdu.Pdu(pdu.lsp(2, FAR_ID, 7, unknown + tlv.hostname("far"), lifetime=1000))
    peer.send(sent.data)
    got = wait_for(lambda: other.lsp(FAR), timeout=2)
    assert got.data[12:] == sent.data[12:]
    assert 990 <= got.lifetime <= 1000
    wait_for(lambda: any(entry[:2] == (FAR_ID, 7) and entry.checksum == sent.checksum
                         for psnp in peer.received("psnp") for entry in psnp.entries), timeout=3)
    stays(lambda: not peer.lsp(FAR) and len(other.received("lsp", id=FAR_ID)) == 1, 12)


def test_a_bad_tlv_inside_a_good_lsp_is_ignored_and_flooded(router, peer, other):
    """RFC 8918 3.1 and 4"""
    overlong_prefix = tlv.raw(135, bytes(4) + b"\x21" + bytes(5))
    peer.originate(overlong_prefix, tlv.raw(240, b"\0"), tlv.prefixes({"192.0.2.0/24": 1}))
    router.wait_route("192.0.2.0/24", peer)
    wait_for(lambda: overlong_prefix in other.lsp(peer).data)


def test_an_lsp_is_retransmitted_until_it_is_acknowledged(router, peer, other):
    other.change(acknowledges=False)
    peer.flood(far_lsp(1))
    wait_for(lambda: len(other.received("lsp", id=FAR_ID)) >= 4)
    copies = other.received("lsp", id=FAR_ID)
    assert all(later.time - copy.time <= 6 for copy, later in zip(copies, copies[1:]))
    assert router.counter("lsps-retransmitted") >= 3

    other.send(pdu.psnp(2, other, copies[-1:]))
    acknowledged = time.monotonic() + 0.1
    stays(lambda: not other.received("lsp", acknowledged, id=FAR_ID), 20)


def test_an_older_lsp_is_answered_with_the_newer(router, peer, other):
    peer.flood(far_lsp(5))
    peer.send(far_lsp(4))
    assert wait_for(lambda: peer.lsp(FAR), timeout=2).sequence == 5
    assert [lsp.sequence for lsp in other.received("lsp", id=FAR_ID)] == [5]


def test_a_duplicate_is_acknowledged_and_not_flooded(router, peer, other):
    peer.flood(far_lsp(5))
    wait_for(lambda: other.lsp(FAR))
    peer.flood(far_lsp(5))
    stays(lambda: len(other.received("lsp", id=FAR_ID)) == 1, 6)


def test_sequence_numbers_compare_without_a_sign(router, peer):
    for sequence in 1, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF:
        peer.flood(far_lsp(sequence))
    peer.send(far_lsp(2))
    assert wait_for(lambda: peer.lsp(FAR)).sequence == 0xFFFFFFFF


def test_the_levels_have_separate_databases(lab):
    router = lab.router("r")
    low, both = lab.attach(router, "low", level=1), lab.attach(router, "both", level="1-2")
    both.flood(far_lsp(3), pdu.lsp(1, FAR_ID, 8))
    wait_for(lambda: low.lsp(FAR, level=1) and low.lsp(router, level=1))
    assert {level: router.lsps(level)[FAR_ID]["sequence"] for level in (1, 2)} == {1: 8, 2: 3}
    stays(lambda: not low.database[2], 6)


def test_a_csnp_repairs_both_ways(router, peer):
    ids = [f"0000.0000.009{n}.00-00" for n in range(5)]
    same, older, newer, omitted, unknown = ids
    peer.flood(*(pdu.lsp(2, id, 5) for id in ids[:4]))
    peer.change(acknowledges=False)
    start = time.monotonic()
    listed = [pdu.Pdu(pdu.lsp(2, id, sequence))
              for id, sequence in {same: 5, older: 4, newer: 6, unknown: 1}.items()]
    peer.send(pdu.csnp(2, peer, listed, start=same, end=unknown))
    wait_equal(lambda: {lsp.id for lsp in peer.received("lsp", start) if lsp.id in ids},
               {older, omitted}, timeout=4)
    wait_equal(lambda: {entry.id for psnp in peer.received("psnp", start)
                        for entry in psnp.entries}, {newer, unknown}, timeout=4)
    assert not peer.received("lsp", start, id=pdu.lsp_id(peer)), "outside the CSNP's range"
    assert (2, unknown) not in router.database()


@pytest.mark.parametrize("type", ["point-to-point", "broadcast"])
@pytest.mark.parametrize("count", [15, 16, 90, 91, 1000])
def test_csnps_cover_the_whole_range(lab, router, peer, count, type):
    # Fragment 255 of pseudonode 255, so that the ID after one's last needs a carry.
    # Our LSP, the peer's and, on a LAN, our pseudonode make up the count.
    ours = 2 + (type == "broadcast")
    peer.flood(*(pdu.lsp(2, f"0000.0001.{n:04x}.ff-ff", 1) for n in range(count - ours)))
    late = lab.peer("late")
    lab.link(router, late, type=type)

    def last_series():
        csnps = late.received("csnp")
        starts = [n for n, csnp in enumerate(csnps) if csnp.start == pdu.FIRST_ID]
        series = csnps[starts[-1]:] if starts and csnps[-1].end == pdu.LAST_ID else []
        return sum(len(csnp.entries) for csnp in series) == count and series

    series = wait_for(last_series)
    for csnp, following in zip(series, series[1:]):
        assert as_number(following.start) == as_number(csnp.end) + 1
    for csnp in series:
        assert len(csnp.data) <= 1497
        assert all(csnp.start <= entry.id <= csnp.end for entry in csnp.entries)
    assert [entry.id for csnp in series for entry in csnp.entries] == sorted(router.lsps())
    wait_equal(lambda: len(late.database[2]), count, timeout=120)


@pytest.mark.parametrize("body", [b"", tlv.prefixes({"192.0.2.0/24": 1})], ids=["bare", "body"])
@pytest.mark.parametrize("checksummed", [False, True], ids=["zero", "checksum"])
def test_a_purge_is_flooded_and_expires_everywhere(lab, router, peer, body, checksummed):
    second = lab.router("second", level=2)
    lab.link(router, second)
    end = lab.attach(second, "end")
    fragment = pdu.lsp_id(peer, 1)
    alive = pdu.lsp(2, fragment, 3, tlv.prefixes({"192.0.2.0/24": 1}))
    peer.flood(alive)
    second.wait_route("192.0.2.0/24", router)

    peer.flood(pdu.lsp(2, fragment, 3, body, lifetime=0, checksummed=checksummed))
    wait_equal(lambda: end.lsp(peer, fragment=1).lifetime, 0, timeout=5)
    second.wait_route("192.0.2.0/24", timeout=10)
    end.send(alive)
    stays(lambda: (2, fragment) not in second.database(), 10)
    wait_for(lambda: fragment not in router.lsps() and fragment not in second.lsps(), timeout=70)
    stays(lambda: fragment not in router.lsps() and "192.0.2.0/24" not in second.fib(), 30)


def test_a_purge_of_an_unknown_lsp_is_acknowledged_and_not_kept(router, peer, other):
    """ISO 10589 7.3.16.4 a"""
    peer.flood(pdu.purge(2, FAR_ID, 3))
    stays(lambda: FAR_ID not in router.lsps() and not other.lsp(FAR), 3)


def test_one_sequence_number_with_two_checksums_makes_the_owner_reissue(router, peer):
    """ISO 10589 7.3.16.2"""
    router.settle()
    own = wait_for(lambda: peer.neighbors_of(router) and peer.lsp(router))
    peer.send(pdu.lsp(2, own.id, own.sequence, tlv.hostname("impostor")))
    wait_for(lambda: peer.lsp(router).sequence > own.sequence, timeout=10)
    assert peer.lsp(router).values(137) == [b"r"]


def test_our_lsp_from_before_a_restart_is_overtaken(router, peer):
    peer.send(pdu.lsp(2, pdu.lsp_id(router), 5000, tlv.hostname("old")))
    wait_equal(lambda: peer.lsp(router).sequence, 5001, timeout=10)
    assert peer.lsp(router).values(137) == [b"r"]
    assert router.counter("sequence-number-skipped") == 1


def test_a_fragment_of_ours_that_we_do_not_issue_is_purged(router, peer, other):
    peer.send(pdu.lsp(2, pdu.lsp_id(router, 9), 40, tlv.prefixes({"192.0.2.0/24": 1})))
    for node in peer, other:
        purge = wait_for(lambda: node.lsp(router, fragment=9), timeout=10)
        assert purge.lifetime == 0 and purge.sequence >= 40
        assert not purge.values(135)


def test_our_lsp_is_reissued_when_someone_purges_it(router, peer):
    peer.send(pdu.purge(2, pdu.lsp_id(router), 100))
    wait_for(lambda: peer.lsp(router).sequence > 100 and peer.neighbors_of(router), timeout=10)
    assert router.counter("own-lsp-purge") == 1


def test_nothing_is_learnt_without_an_adjacency(lab, router):
    peer = lab.peer("p", deaf=True)
    port = lab.link(router, peer)[router]
    wait_for(lambda: router.show("neighbor"))
    peer.send(far_lsp(1), pdu.csnp(2, peer, []), pdu.psnp(2, peer, [pdu.Pdu(far_lsp(1))]))
    wait_equal(lambda: router.drops(port), {"no-adjacency": 3})
    assert list(router.lsps()) == [pdu.lsp_id(router)]


@pytest.mark.parametrize("type", ["point-to-point", "broadcast"])
def test_databases_converge_over_a_lossy_link(lab, router, peer, type):
    peer.flood(*(pdu.lsp(2, f"0000.0001.{n:04x}.00-00", 1) for n in range(300)))
    second = lab.router("second", level=2)
    link = lab.wire(router, second)
    for node, port in link.ports.items():
        node.run("tc", "qdisc", "add", "dev", port.name, "root", "netem", "loss", "20%",
                 "delay", "20ms", "10ms")
        node.enable(port, type=type, hello_multiplier=30)
    wait_for(lambda: len(second.database()) > 300 and second.database() == router.database(), 300)
