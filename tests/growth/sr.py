# SPDX-License-Identifier: GPL-2.0
"""A prefix costs its own SID, and no other."""

from harness import mpls, sr, tlv
from harness.wait import wait_for

from . import case
from ._tables import PATIENCE, flood_entries, host, settle, subnet


def change_prefix(lab, size, meter, entry):
    """The neighbour has `size` SIDs, and one more fragment with the prefix that changes."""
    router = lab.router("r", level=2)
    peer = lab.attach(router, "p")
    mpls.allow(router)
    router.batch("sr set enable on")
    peer.originate(tlv.capability(peer.ipv4, sr.srgb()))
    flood_entries(peer, peer, [sr.prefix(host(n), n) for n in range(size)])
    wait_for(lambda: sr.BASE + size - 1 in mpls.routes(router), PATIENCE)
    settle(router)
    for turn in range(3):
        with meter.working():
            peer.flood(peer.make_lsp(peer, entry(turn), fragment=255))


@case(sizes=(400, 4000), test_sizes=(100, 1000))
def prefix_without_sid(lab, size, meter):
    """A prefix with no SID changes, with N SIDs"""
    change_prefix(lab, size, meter, lambda turn: tlv.prefixes({subnet(turn): 1}))


@case(sizes=(400, 4000), test_sizes=(100, 1000))
def prefix_with_sid(lab, size, meter):
    """A prefix with a SID changes, with N SIDs"""
    change_prefix(lab, size, meter, lambda turn: sr.prefix(subnet(turn), 7000 + turn))
