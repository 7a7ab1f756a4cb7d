# SPDX-License-Identifier: GPL-2.0
"""Past a limit the router refuses, says so, and recovers by itself."""

import pytest

from harness import pdu, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated


def overloaded(router, peer):
    return bool(peer.lsp(router).flags & pdu.OVERLOAD)


@pytest.mark.parametrize("limit", [{"max_lsps": 12}, {"max_database": 2500}], ids=str)
def test_the_database_is_limited(router, peer, klog, limit):
    router.set(**limit)
    lsps = [peer.make_lsp(f"0000.0001.{n:04x}", tlv.raw(250, bytes(180))) for n in range(20)]
    peer.send(*lsps)
    wait_for(lambda: overloaded(router, peer))
    status, refused = router.status(), router.drops(router.port(peer))["database-full"]
    assert (status["lsps"], refused) == (12, 10) and "over-limit" in status["flags"]
    assert f"{next(iter(limit)).replace('_', '-')} is reached" in "\n".join(klog.lines())

    # What it holds can still change, and its routes stay.
    peer.flood(peer.make_lsp("0000.0001.0000"))
    router.wait_routes(peer, peer)
    wait_for(lambda: not overloaded(router, peer))


def test_routes_are_limited(router, peer):
    router.set(max_routes=20)
    many = {f"172.16.{n}.0/24": 1 for n in range(15)}
    more = {f"172.17.{n}.0/24": 1 for n in range(15)}
    peer.flood(peer.make_lsp(peer, tlv.prefixes(many), fragment=1))
    peer.flood(peer.make_lsp(peer, tlv.prefixes(more), fragment=2))
    wait_for(lambda: overloaded(router, peer))
    stays(lambda: overloaded(router, peer) and len(router.fib()) == 17, 40)

    peer.flood(peer.make_lsp(peer, fragment=1))
    wait_equal(lambda: set(router.fib()), {peer.prefix4, peer.prefix6, *more})
    wait_for(lambda: not overloaded(router, peer))


def test_adjacencies_are_limited(lab, router, peer):
    router.set(max_adjacencies=1)
    late = lab.peer("q")
    lab.link(router, late)
    wait_equal(lambda: router.last_drop(router.port(late)), "adjacency-limit")
    router.wait_up(peer)
    peer.own_port.set("down")
    router.wait_up(late)


def test_prefixes_that_keep_changing_stay_within_the_limit(router, peer):
    """Each version is as long as the last, so none counts as growth."""
    def version(number):
        return {f"172.{16 + number}.{fragment}.{n}/32": 1 for n in range(150)}

    router.set(max_routes=3002)
    for number in range(4):
        lsps, last = [], set()
        for fragment in range(1, 21):
            lsps.append(peer.make_lsp(peer, tlv.prefixes(version(number)), fragment=fragment))
            last |= set(version(number))
        peer.send(*lsps)
    wait_equal(lambda: set(router.fib()), {peer.prefix4, peer.prefix6, *last})
    assert len(router.routes()) < 3010 and not overloaded(router, peer)
