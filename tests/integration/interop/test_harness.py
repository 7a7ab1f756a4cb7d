# SPDX-License-Identifier: GPL-2.0
"""The harness against FRR, scapy and tshark, so that a failure elsewhere points at the router."""

import pytest

from harness import dissect, kernel_log, pdu, tlv
from harness.capture import tshark
from harness.host import kunit
from harness.wait import wait_equal, wait_for


def test_two_frr_routers_forward(lab):
    one, two = lab.frr("one", level=2), lab.frr("two", level=2)
    lab.link(one, two)
    one.wait_routes(two, two)
    one.wait_ping(two)
    shown, = one.ip_json(f"route show {two.prefix4}")[0]
    assert one.fib()[two.prefix4] == {(shown["dev"], shown["gateway"])}
    assert one.neighbors() == {("two", "2")}
    wait_for(lambda: len(one.database()) == 2 and one.database() == two.database())


@pytest.mark.parametrize("type", ["point-to-point", "broadcast"])
def test_frr_routes_through_a_scripted_neighbour(lab, type):
    frr, peer = lab.frr("frr", level=2), lab.peer("peer")
    lab.link(frr, peer, type=type)
    wait_for(lambda: peer.neighbors_of(frr))
    peer.originate(tlv.prefixes({"192.0.2.0/24": 5}))
    frr.wait_route("192.0.2.0/24", peer)
    frr.wait_routes(peer, peer)
    wait_equal(lambda: frr.prefix6 in peer.prefixes_of(frr), True)


def test_scapy_and_tshark_read_our_lsps():
    wanted = {f"10.{n}.0.0/{16 + n % 9}": n for n in range(100)} | {"2001:db8:8000::/33": 7}
    data = pdu.lsp(2, "0000.0000.0007.00-03", 9, tlv.prefixes(wanted, down=True)
                   + tlv.neighbors({"0000.0000.0001.02": 70000}))
    lsps = [pdu.Pdu(data)]
    assert {reach.prefix: reach.metric for reach in dissect.prefixes(lsps) if reach.down} == wanted
    assert dissect.neighbors(lsps) == [("0000.0000.0001.02", 70000)]

    fields = {"isis.lsp.lsp_id": "0000.0000.0007.00-03", "isis.lsp.checksum.status": "1",
              "_ws.malformed": ""}
    assert tshark([pdu.frame("02:00:00:00:00:01", pdu.ALL_IS, data)], *fields) == [fields]


def test_a_kernel_warning_is_noticed():
    quiet = ["isis: eth1: adjacency up", "device eth1 entered promiscuous mode"]
    assert kernel_log.first_report(quiet) is None
    for line in ("WARNING: possible circular locking dependency detected",
                 "BUG: KASAN: slab-use-after-free in f+0x1/0x2",
                 "UBSAN: shift-out-of-bounds in f.c:1:2",
                 "unregister_netdevice: waiting for eth1 to become free. Usage count = 2"):
        assert line in kernel_log.first_report(quiet + [line])


def test_each_kunit_case_is_counted():
    log = """KTAP version 1
1..2
    # Subtest: isis-a
    ok 1 good
        # Subtest: many
        not ok 1 first
    not ok 2 many
    ok 3 later # SKIP no reason
not ok 1 isis-a
    # Subtest: isis-b
not ok 2 isis-b
"""
    assert [case[:2] for case in kunit.parse(log)] == [
        ("passed", "isis-a: good"), ("failed", "isis-a: many"), ("skipped", "isis-a: later"),
        ("failed", "isis-b: isis-b")]
