# SPDX-License-Identifier: GPL-2.0
"""The database beside interfaces that flood nothing."""

import re
import time
from pathlib import Path

from harness import tlv
from harness.wait import wait_for

from . import case

LSPS = 20000
ZERO_AGE_LIFETIME = 60


def _used_mb():
    """The kernel's slabs and vmalloc areas, which hold all that the module allocates."""
    time.sleep(2)
    Path("/proc/sys/vm/stat_refresh").write_text("1")
    text = Path("/proc/meminfo").read_text()
    return sum(map(int, re.findall(r"(?:SUnreclaim|VmallocUsed): *(\d+)", text))) * 1024 / 1e6


def _beside_passive(lab, size):
    router, peer = lab.router("r", level=2), lab.peer("p")
    lab.link(router, peer)
    peer.originate()
    router.wait_routes(peer, peer)
    router.batch(*(f"interface add dev stub{number} passive on" for number in range(size)))
    return router, peer


def _lsps(peer, count, **header):
    return [peer.make_lsp(f"0000.0001.{number:04x}", tlv.raw(250, bytes(200)), **header)
            for number in range(count)]


@case(sizes=(100, 1000), growth=1.1, unit="MB")
def lsp_memory(lab, size, meter):
    """The memory of 20,000 LSPs, with N passive interfaces"""
    router, peer = _beside_passive(lab, size)
    before = _used_mb()
    peer.flood(*_lsps(peer, LSPS))
    meter.record(_used_mb() - before)


@case(sizes=(100, 1000), growth=None, unit="MB", limit=1)
def lsp_memory_left(lab, size, meter):
    """What is left of it once they are purged and gone"""
    router, peer = _beside_passive(lab, size)
    before, held = _used_mb(), router.status()["lsps"]
    peer.flood(*_lsps(peer, LSPS))
    peer.flood(*_lsps(peer, LSPS, lifetime=0))
    time.sleep(ZERO_AGE_LIFETIME)
    wait_for(lambda: router.status()["lsps"] == held)
    meter.record(_used_mb() - before)


@case(sizes=(100, 1000), test_sizes=(30, 300), growth=1.5)
def lsp_work(lab, size, meter):
    """500 new LSPs arrive, with N passive interfaces"""
    router, peer = _beside_passive(lab, size)
    lsps = _lsps(peer, 500)
    with meter.working():
        peer.flood(*lsps)
