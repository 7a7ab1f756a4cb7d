# SPDX-License-Identifier: GPL-2.0
"""A neighbour offers more than a machine with 256 MB can hold. Every limit has its default."""

import re
import resource
import struct
from pathlib import Path

import pytest

from harness import pdu, tlv
from harness.wait import wait_for

pytestmark = pytest.mark.small

LIFETIME = 600


def available():
    return int(re.search(r"MemAvailable: *(\d+)", Path("/proc/meminfo").read_text())[1]) << 10


@pytest.fixture
def peer(lab, router):
    """On a link that carries the longest LSPs, so that few of them make a large database."""
    peer = lab.peer("p")
    lab.link(router, peer, mtu=16400, padding=False)
    router.wait_up(peer)
    peer.originate()
    return peer


def offer(router, peer, lsps):
    """Each once, and no faster than the router reads them."""
    def received():
        return router.interface(router.port(peer))["packet-counters"]["lsp"]["in"]

    sent = received()
    for lsp in lsps:
        peer.send(lsp)
        sent += 1
        if not sent % 50:
            wait_for(lambda: received() >= sent)
    wait_for(lambda: received() >= sent)


def withdraw(router, peer, ids):
    offer(router, peer, (pdu.purge(2, id, 2) for id in ids))
    wait_for(lambda: not peer.lsp(router).flags & pdu.OVERLOAD, 200)


def test_a_neighbour_cannot_take_the_last_memory(lab, router, peer, klog, progress):
    def filler(id):
        return pdu.lsp(2, id, 1, padding, LIFETIME)

    def prefixes(id):
        entries = [struct.pack("!IBBIBH", 1, 0, 56, 0x20010db8, int(id[-2:], 16), number)
                   for number in range(1200)]
        return pdu.lsp(2, id, 1, tlv.packed(236, entries), LIFETIME)

    other = lab.router("other", level=1)
    router.set(level="1-2")
    lab.link(router, other)
    router.wait_routes(other, other)
    padding, changes = tlv.raw(250, bytes(255)) * 63, router.counter("adjacency-changes")

    fillers = [pdu.lsp_id(f"0000.0001.{number:04x}") for number in range(2100)]
    offer(router, peer, map(filler, fillers))
    wait_for(lambda: "max-database is reached" in "\n".join(klog.lines()))
    wait_for(lambda: peer.lsp(router).flags & pdu.OVERLOAD)
    assert router.drops(router.port(peer))["database-full"] == 2100 - (32 << 20) // len(
        filler(fillers[0]))
    # The report of a failure must fit beside that database, or it would hide the failure.
    assert len(lab.describe()) < 1 << 20 and resource.getrusage(
        resource.RUSAGE_SELF).ru_maxrss < 48 << 10
    withdraw(router, peer, fillers[:300])

    # Within max-routes, but the kernel needs over 400 bytes for each.
    fragments = [pdu.lsp_id(peer, number) for number in range(1, 256)]
    offer(router, peer, map(prefixes, fragments))
    wait_for(lambda: "memory reserve is reached" in "\n".join(klog.lines()), 300)
    wait_for(lambda: peer.lsp(router).flags & pdu.OVERLOAD)
    routes, left = router.json("router show")["routes"], available()
    assert routes < 255 * 1200 and left > 8 << 20

    withdraw(router, peer, fragments)
    router.wait_routes(peer, peer)
    assert len(router.fib()) == 4 and router.counter("adjacency-changes") == changes
    assert "oom-killer" not in "\n".join(klog.lines())
    progress(f"it stopped at {routes} routes, with {left >> 20} MB left")
