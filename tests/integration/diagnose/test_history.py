# SPDX-License-Identifier: GPL-2.0
"""isis log, flaps, the kernel's log, and clearing counters."""

import datetime
import re
import time

import pytest

from harness import pdu, tlv
from harness.wait import wait_equal, wait_for

pytestmark = pytest.mark.simulated

FAR = "0000.0000.0f01"
RING = 256


def flap(router, *peers):
    for each in peers:
        each.change(deaf=True)
    wait_for(lambda: not any(map(router.levels_with, peers)))
    for each in peers:
        each.change(deaf=False)
    wait_for(lambda: all(map(router.levels_with, peers)))


def test_a_lost_neighbor_stays_in_the_log_with_its_name(router, peer, klog):
    peer.originate(tlv.hostname("p\x1b"), lifetime=100)
    peer.change(holding_time=2)
    peer.change(silent=True)
    router.wait_up()
    lost_at = time.time()
    wait_for(lambda: pdu.lsp_id(peer) not in router.lsps(), 300)
    up, down = router.log("neighbor")
    assert [(each["state"], each["reason"], each["interface"], each["hostname"])
            for each in (up, down)] \
        == [("up", "hello", "eth1", r"p\x1b"), ("down", "hold-expired", "eth1", r"p\x1b")]
    assert datetime.datetime.fromisoformat(down["timestamp"]).timestamp() \
        == pytest.approx(lost_at, abs=1)
    assert router.isis("log show neighbor").stdout.splitlines()[1] \
        == rf"{down['timestamp']} neighbor p\x1b dev eth1 level 2 state down reason hold-expired"
    assert any(line.endswith(f"adjacency with {peer.system_id} on eth1 is down: the hold time "
                             "expired") for line in klog.lines())


def test_flaps_are_counted_folded_and_cleared(router, peer, other):
    for _ in range(5):
        flap(router, peer)
    time.sleep(61)
    router.isis(f"neighbor clear {peer.system_id}")
    router.wait_up(peer, other)
    assert [(each["state"], each["count"]) for each in router.log("neighbor")
            if each["neighbor-sysid"] == peer.system_id] \
        == [("init", 5), ("up", 6), ("down", 1), ("up", 1)]
    flapped, steady = router.show("neighbor show")
    assert (flapped["flaps"], flapped["last-down"]["reason"], steady["flaps"]) == (6, "cleared", 0)
    assert re.search(r"flaps 6 last-down cleared \S+ ago", router.isis("neighbor").stdout)

    for each in peer, other:
        each.send(b"\x83")
    wait_for(lambda: router.last_drop("eth1") and router.last_drop("eth2"))
    router.batch("interface clear-counters dev eth1")
    assert (router.drops("eth1"), router.last_drop("eth1")) == ({}, None) and router.drops("eth2")
    assert router.show("neighbor show")[0]["flaps"] == 0
    router.batch("interface clear-counters", "router clear-counters")
    assert not router.drops("eth2") and not router.counter("adjacency-changes")
    assert "No such interface" in router.refused("interface clear-counters dev eth9")


def test_the_kernel_log_has_the_last_word_on_each_neighbor(lab, router, klog):
    peers = [lab.attach(router, f"p{n}") for n in range(8)]
    for _ in range(6):
        flap(router, *peers)
    for each in peers[::2]:
        router.port(each).set("down")

    def last_words():
        found = (re.search(r"with (\S+) on \S+ is ([^(]*\w)", line) for line in klog.lines())
        return {each[1]: each[2] for each in found if each}

    wait_equal(last_words, {each.system_id: "up" if n % 2 else "down: the interface went down"
                            for n, each in enumerate(peers)})
    assert any("earlier changes were not logged" in line for line in klog.lines())


def test_the_lsp_log_says_what_changed(router, peer):
    def change(links, prefixes, *more, **header):
        peer.flood(peer.make_lsp(FAR, tlv.neighbors(links), tlv.prefixes(prefixes), *more,
                                 **header))
        return last()

    def last():
        time.sleep(1)
        return router.isis("log show lsp").stdout.splitlines()[-1].partition(" seq ")[2][11:]

    one, two = {"192.0.2.0/24": 1}, {"192.0.2.0/24": 1, "2001:db8:a::/48": 2}
    link = f"link-to {router.name}.00"
    assert change({}, one) == "changes new"
    assert change({router: 5}, one) == f"changes links {link} added metric 5"
    assert change({router: 7}, one) == f"changes links {link} modified metric 7 was 5"
    assert change({peer: 1}, one) == f"changes links {link} removed metric 7"
    assert change({peer: 1}, two) == "changes prefixes prefix 2001:db8:a::/48 added metric 2"
    assert change({peer: 1}, one).startswith(
        "changes prefixes prefix 2001:db8:a::/48 removed metric 2 count 2 in ")
    assert change({peer: 1}, one, flags=7) == "changes overload-set"
    assert change({peer: 1}, one, tlv.hostname("far")) == "changes overload-cleared other"
    assert change({peer: 1}, one, tlv.hostname("far")) == "changes overload-cleared other"
    assert change({peer: 1}, one, tlv.hostname("far")).startswith("refreshed count 2")
    peer.flood(pdu.purge(2, pdu.lsp_id(FAR), 99))
    assert last() == "changes purged" and router.log("lsp")[-1]["hostname"] == "far"


def test_prefix_churn_evicts_no_spf_and_no_link(router, peer):
    peer.originate(tlv.hostname("p"), links={router: 11})
    router.settle()
    before = [each for each in router.log() if each.get("spf-type") == "full"
              or "links" in each.get("changes", ()) or each["log"] == "neighbor"]
    assert any(each.get("trigger-lsp") == pdu.lsp_id(peer) for each in before)
    for metric in 1, 2:
        for fragment in range(1, 200):
            peer.flood(peer.make_lsp(peer, tlv.prefixes({f"20.0.{fragment}.0/24": metric}),
                                     fragment=fragment))
    after = router.log()
    assert {each["timestamp"] for each in before} <= {each["timestamp"] for each in after}
    assert sum(each["log"] == "lsp" and "links" not in each["changes"] for each in after) == RING
    assert sum(each["count"] for each in after if each.get("spf-type") == "route-only") > 300


def test_a_drop_gives_advice_while_its_cause_lasts(lab, router):
    peer = lab.peer("p", level=1)
    port = lab.link(router, peer)[router]
    wait_equal(lambda: router.last_drop(port), "level-mismatch")
    time.sleep(100)
    assert "advice" in router.interface(port)["last-drop"]
    peer.change(level=2)
    router.wait_up(peer)
    assert re.search(r"last drop level-mismatch .* \(resolved\)\n\Z",
                     router.isis(f"interface show dev {port.name}").stdout)
