# SPDX-License-Identifier: GPL-2.0
"""One BFD session against a scripted peer (RFC 5880, 5881, 5882, 6213)."""

import socket
import time

import pytest

from harness import bfd, pdu, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

BFD_ENABLED = tlv.raw(148, b"\0\0" + bytes([tlv.IPV4]))


@pytest.fixture
def session(router, peer):
    return lambda: router.bfd()[router.port(peer).name, peer.own_port.ipv4]


@pytest.fixture
def speaker(lab, router, peer, session):
    speaker = bfd.Speaker(lab, peer.own_port, router.port(peer).ipv4)
    router.set_interface(router.port(peer), bfd=True)
    wait_for(lambda: session()["state"] == "up" and session()["detection-time"] == 300000)
    time.sleep(1)
    return speaker


def falls_after(speaker):
    """The seconds from the peer's last packet until the router says Down."""
    speaker.silent = True
    speaker.send(speaker.packet())
    start = time.monotonic()
    down = wait_for(lambda: [each for each in speaker.since(start) if each.packet.sta == bfd.DOWN])
    assert down[0].packet.diag == 1 and not down[0].packet.your_discriminator
    return down[0].time - start


def gaps(heard):
    return [later.time - each.time for each, later in zip(heard, heard[1:])]


def test_packets_keep_to_the_standard(speaker, session):
    start = time.monotonic()
    time.sleep(10)
    first, steady = speaker.heard[0].packet, speaker.since(start)
    assert (first.sta, first.your_discriminator, first.min_tx_interval) == (bfd.DOWN, 0, 1000000)
    assert any("P" in each.packet.flags for each in speaker.heard)
    assert {(each.ttl, each.packet.sta, int(each.packet.flags), each.packet.detect_mult,
             each.packet.min_tx_interval, each.packet.min_rx_interval, each.packet.echo_rx_interval,
             each.packet.your_discriminator) for each in steady} \
        == {(255, bfd.UP, 0, 3, 100000, 100000, 0, speaker.discriminator)}
    port, = {each.port for each in speaker.heard}
    assert port >= 49152
    assert 0.074 < min(gaps(steady)) < 0.085 and 0.09 < max(gaps(steady)) < 0.101
    assert session()["local-discriminator"] == first.my_discriminator


def test_one_family_is_enough_and_a_failure_does_not_make_it_flap(router, peer, speaker, session):
    assert sorted(each["state"] for each in router.bfd().values()) == ["down", "up"]
    changes = router.counter("adjacency-changes")
    assert falls_after(speaker) == pytest.approx(0.3, abs=0.01)
    wait_equal(lambda: router.counter("adjacency-changes"), changes + 2)
    stays(lambda: router.counter("adjacency-changes") == changes + 2, 60)
    assert (session()["state"], session()["local-diagnostic"], session()["down-count"]) \
        == ("down", "control-expiry", 1)
    assert min(gaps(speaker.since(time.monotonic() - 20))) > 0.74


def test_with_tlv_148_the_adjacency_waits_for_bfd(router, peer, speaker):
    assert peer.last_hello().values(148) == [b"\0\0\xcc\0\0\x8e"]
    peer.change(hello_tlvs=BFD_ENABLED)
    falls_after(speaker)
    stays(lambda: not router.adjacencies(), 60)
    assert peer.last_hello().values(240)[0][0] == pdu.DOWN
    assert router.last_drop(router.port(peer)) == "bfd-down"
    speaker.silent = False
    router.wait_up(peer)


def test_a_neighbor_that_begins_to_require_bfd_has_one_holding_time(router, peer):
    router.set_interface(router.port(peer), bfd=True)
    peer.change(hello_tlvs=BFD_ENABLED)
    stays(router.adjacencies, peer.holding_time - 3)
    router.wait_up(timeout=5)


def test_admin_down_is_repeated_at_the_old_rate(router, peer, speaker):
    changes, start = router.counter("adjacency-changes"), time.monotonic()
    router.set_interface(router.port(peer), bfd=False)
    wait_equal(router.bfd, {})
    told = [each for each in speaker.since(start) if each.packet.sta == bfd.ADMIN_DOWN]
    assert len(told) >= 3 and max(gaps(told)) < 0.101 and told[0].packet.diag == 7
    assert router.counter("adjacency-changes") == changes
    assert not peer.last_hello().values(148)


def test_the_peers_admin_down_leaves_the_adjacency(router, speaker, session):
    changes = router.counter("adjacency-changes")
    speaker.state = bfd.ADMIN_DOWN
    wait_for(lambda: session()["state"] == "down")
    speaker.silent = True
    stays(lambda: router.counter("adjacency-changes") == changes, 5)
    assert session()["down-count"] == 0


def test_polls_are_answered_at_once_and_postpone_nothing(speaker):
    start = time.monotonic()
    speaker.polls = True
    time.sleep(5)
    finals = [each for each in speaker.since(start) if "F" in each.packet.flags]
    periodic = [each for each in speaker.since(start) if "F" not in each.packet.flags]
    assert gaps(finals) == pytest.approx([0.1] * len(gaps(finals)), abs=0.005) and len(finals) > 45
    assert max(gaps(periodic)) < 0.101 and not any("P" in each.packet.flags for each in finals)


@pytest.mark.parametrize("interval, multiplier", [(2, 3), (0.1, 20), (0.1, 2)])
def test_the_detection_time_follows_every_packet(speaker, session, interval, multiplier):
    speaker.interval, speaker.multiplier = interval, multiplier
    time.sleep(5)
    assert session()["detection-time"] == round(interval * multiplier * 1e6)
    assert falls_after(speaker) == pytest.approx(interval * multiplier, abs=0.01)


def test_a_slower_rate_waits_for_the_end_of_its_poll(router, peer, speaker, session):
    speaker.answers_polls = False
    router.set_interface(router.port(peer), bfd_interval="500ms")
    time.sleep(3)
    last = speaker.heard[-1].packet
    assert "P" in last.flags and last.min_tx_interval == 500000
    assert session()["negotiated-tx-interval"] == 100000
    speaker.answers_polls = True
    wait_equal(lambda: session()["negotiated-tx-interval"], 500000)
    assert session()["down-count"] == 0


def test_bad_packets_are_counted_and_change_nothing(speaker, session):
    down = {"sta": bfd.DOWN}
    bad = [speaker.packet(**down, **fields) for fields in (
        {"version": 2}, {"len": 23}, {"len": 25}, {"detect_mult": 0}, {"flags": "M"},
        {"my_discriminator": 0})]
    good = speaker.packet(**down)
    bad += [speaker.packet(your_discriminator=0), good[:23], b"",
            good[:1] + bytes([good[1] | 4]) + good[2:]]
    for data in bad:
        speaker.send(data)
    speaker.send(good, ttl=254)
    wait_equal(lambda: session()["receive-invalid-packet-count"], len(bad) + 1)
    assert (session()["state"], session()["down-count"]) == ("up", 0)


def test_another_program_has_the_port_for_its_own_sessions(lab, router, speaker, session):
    other = lab.enter_context(router.socket(socket.AF_INET, socket.SOCK_DGRAM))
    other.bind(("0.0.0.0", bfd.PORT))
    other.settimeout(10)
    received = session()["receive-packet-count"]
    wait_for(lambda: session()["receive-packet-count"] > received + 5)
    for foreign in (speaker.packet(your_discriminator=speaker.theirs ^ 1 or 2),
                    speaker.packet(sta=bfd.DOWN, my_discriminator=5, your_discriminator=0),
                    speaker.packet(flags="M")):
        speaker.send(foreign)
        assert other.recv(100) == foreign
    assert session()["down-count"] == 0


def test_hellos_with_ever_new_addresses_make_a_bounded_number_of_sessions(router, peer):
    router.set_interface(router.port(peer), bfd=True, ipv4=False)
    hello, address = peer.hello(), tlv.address(peer.own_port.link_local)
    for batch in range(30):
        peer.send(*(hello.replace(address, address[:14] + bytes([batch, n])) for n in range(60)))
        time.sleep(0.001)
        assert len(router.bfd()) <= 1026
    wait_equal(lambda: len(router.bfd()), 1)
