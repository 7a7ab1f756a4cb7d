# SPDX-License-Identifier: GPL-2.0
"""Well-formed PDUs that are dropped all the same, and the counters that say why."""

import struct

import pytest

from harness import pdu, tlv
from harness.wait import wait_equal, wait_for

pytestmark = pytest.mark.simulated

LARGEST_LSP = 16384


def instance(number):
    """TLV 7 of RFC 8202. Any instance but the standard one names a topology."""
    return tlv.raw(7, struct.pack("!H", number) + bytes(2 if number else 0))


def test_queue_full(router, peer):
    """netem holds the burst back and releases it whole, before the router can run."""
    port, count = router.port(peer), 200
    router.set(max_queue=32)
    changes = router.counter("adjacency-changes")
    lsps = [peer.make_lsp(f"0000.0001.{n:04x}") for n in range(count)]
    peer.run("tc", "qdisc", "add", "dev", port.name, "root", "netem", "slot", "2s")
    peer.send(*lsps)

    def stored():
        return sum(id.startswith("0000.0001.") for id in router.lsps())

    wait_equal(lambda: stored() + router.drops(port).get("queue-full", 0), count)
    assert 32 <= stored() < count

    peer.run("tc", "qdisc", "del", "dev", port.name, "root")
    peer.flood(*lsps)
    assert stored() == count
    assert router.counter("adjacency-changes") == changes


def test_too_large(lab, router):
    peer = lab.peer("p")
    port = lab.link(router, peer, mtu=20000, padding=False)[router]
    router.wait_up(peer)
    too_large, largest = (pdu.lsp(2, pdu.lsp_id(peer, fragment), 1, tlv.padding(size - 27))
                          for fragment, size in ((1, LARGEST_LSP + 1), (2, LARGEST_LSP)))
    assert (len(too_large), len(largest)) == (LARGEST_LSP + 1, LARGEST_LSP)
    peer.send(too_large)
    peer.flood(largest)
    assert router.drops(port) == {"too-large": 1}
    assert router.last_drop(port) == "too-large"
    assert [id for id in router.lsps() if id.startswith(peer.system_id)] == [pdu.lsp_id(peer, 2)]


@pytest.mark.parametrize("type", ["point-to-point", "broadcast"])
def test_other_instance(lab, router, type):
    peer = lab.peer("p", hello_tlvs=instance(5))
    port = lab.link(router, peer, type=type)[router]
    wait_equal(lambda: router.last_drop(port), "other-instance")
    assert not router.show("neighbor")

    peer.change(hello_tlvs=instance(0))
    router.wait_up(peer)
    before = router.drops(port)["other-instance"]
    peer.send(peer.make_lsp(peer, instance(5), fragment=1), peer.make_lsp(peer, fragment=2))
    wait_for(lambda: pdu.lsp_id(peer, 2) in router.lsps())
    assert pdu.lsp_id(peer, 1) not in router.lsps()
    assert router.drops(port)["other-instance"] == before + 1
