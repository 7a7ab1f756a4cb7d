# SPDX-License-Identifier: GPL-2.0
"""The fragments of one LSP change together, but arrive one by one."""

import time

import pytest

from harness import mpls, pdu, sr, tlv
from harness.forwarding import Removals
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.ageing

NET, NET6, FAR = "192.0.2.0/24", "2001:db8:aa::/48", "0000.0000.0099"
PREFIXES = tlv.prefixes({NET: 1, NET6: 1})


@pytest.fixture(params=[1, 2], ids=["level-1", "level-2"])
def router(lab, request):
    return lab.router("r", level=request.param)


@pytest.fixture
def peer(lab, router, request):
    peer = lab.attach(router, "p", level=request.node.callspec.params["router"])
    peer.originate(links={router: 10, FAR: 10})
    return peer


def wait_installed(router, *via):
    for prefix in NET, NET6:
        router.wait_route(prefix, *via)
    # Until the SPF back-off is over.
    time.sleep(2)


def in_turn(peer, *lsps):
    for lsp in lsps:
        peer.send(lsp)
        time.sleep(0.01)


@pytest.mark.parametrize("emptied", ["reissued", "purged"])
@pytest.mark.parametrize("moves", ["prefixes", "link"])
def test_what_moves_to_the_next_fragment_keeps_its_routes(router, peer, moves, emptied):
    link = tlv.neighbors({peer: 10})
    moving, staying = (PREFIXES, link) if moves == "prefixes" else (link, PREFIXES)
    peer.flood(peer.make_lsp(FAR, staying), peer.make_lsp(FAR, moving, fragment=1))
    wait_installed(router, peer)
    with Removals(router) as removals:
        in_turn(peer, peer.make_lsp(FAR, fragment=1, lifetime=1200 * (emptied == "reissued")),
                peer.make_lsp(FAR, moving, fragment=2))
        stays(lambda: not removals.take(), 2)

        # A real withdrawal waits little longer, and an addition not at all.
        peer.send(peer.make_lsp(FAR, fragment=2))
        time.sleep(0.07)
        assert removals.take() == {NET, NET6}
    time.sleep(2)
    in_turn(peer, peer.make_lsp(FAR, moving, fragment=2))
    assert {NET, NET6} <= set(router.fib())


def test_a_new_metric_counts_at_once(router, peer):
    peer.flood(peer.make_lsp(FAR, tlv.neighbors({peer: 10}), PREFIXES))
    wait_installed(router, peer)
    in_turn(peer, peer.make_lsp(FAR, tlv.neighbors({peer: 10}), tlv.prefixes({NET: 5})))
    assert router.metric(NET) == 25


def test_a_sid_that_moves_keeps_its_label(router, peer):
    mpls.allow(router)
    router.batch("sr set enable on")
    entry = sr.prefix("192.0.2.1/32", 7)
    peer.flood(peer.make_lsp(peer, entry, fragment=1))
    wait_for(lambda: 16007 in mpls.routes(router))
    peer.send(peer.make_lsp(peer, fragment=1))
    for lsps in [], [], [peer.make_lsp(peer, entry, fragment=2)], *[[]] * 10:
        time.sleep(0.01)
        peer.send(*lsps)
        assert 16007 in mpls.routes(router)
    peer.flood(peer.make_lsp(peer, fragment=2))
    wait_for(lambda: 16007 not in mpls.routes(router))


def test_fragment_0_is_purged_before_it_is_read(router, peer):
    """The burst is so long that the database runs ahead of the route computation."""
    level, ids = peer.levels[0], [f"0000.0001.{n:04x}" for n in range(250)]
    peer.flood(*(peer.make_lsp(peer, tlv.neighbors(dict.fromkeys(ids[n::5], 10)), fragment=1 + n)
                 for n in range(5)))
    burst = []
    for n, id in enumerate(ids):
        prefixes = tlv.prefixes({f"172.16.{n}.{each}/32": 1 for each in range(40)})
        burst += [(n, peer.make_lsp(id, tlv.neighbors({peer: 10}), prefixes, fragment=1)),
                  (n + n % 20, peer.make_lsp(id)),
                  (n + n % 20 + n % 50, pdu.purge(level, pdu.lsp_id(id), 1))]
    router.set(spf_short=0, spf_long=0)
    peer.run("tc", "qdisc", "add", "dev", "eth1", "root", "netem", "delay", "10ms")
    peer.send(*(lsp for _, lsp in sorted(burst, key=lambda each: each[0])))
    wait_equal(lambda: sum(not each["remaining-lifetime"] for each in router.lsps(level).values()),
               len(ids))
    wait_equal(lambda: set(router.fib()), {peer.prefix4, peer.prefix6}, timeout=10)
