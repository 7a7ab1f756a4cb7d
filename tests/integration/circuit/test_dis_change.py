# SPDX-License-Identifier: GPL-2.0
"""A LAN changes its DIS, and no route across it leaves any FIB."""

import time

import pytest

from harness import pdu, tlv
from harness.forwarding import Removals
from harness.wait import stays, wait_equal, wait_for

simulated = pytest.mark.simulated


class Across:
    """west - a, b - east, where a, b and the DIS share a LAN. The DIS has a link to a too."""

    def __init__(self, lab, level=2, delay=0):
        self.level = level
        self.west, self.a, self.b, self.east, self.dis = (
            lab.router(name, level=level) for name in ("west", "a", "b", "east", "dis"))
        self.lan = lab.lan(self.a, self.b, self.dis)
        for pair in (self.west, self.a), (self.b, self.east), (self.a, self.dis):
            lab.link(*pair)
        for node, port in self.lan.ports.items() if delay else []:
            node.run("tc", "qdisc", "add", "dev", port.name, "root", "netem", "delay", f"{delay}ms")
        self.west.wait_routes(self.east, self.a)
        self.east.wait_routes(self.west, self.b)
        self.wait_for_dis(self.dis)
        self.removals = {each: lab.enter_context(Removals(each))
                         for each in (self.west, self.a, self.b, self.east)}

    def pseudonodes(self):
        return [id[:14] for _, id in self.west.database() if id[15:17] != "00"]

    def wait_for_dis(self, dis):
        wait_equal(self.pseudonodes, [dis.system_id])
        wait_for(lambda: self.west.database() == self.east.database())

    def lost(self):
        """The routes to the four that have left one of their FIBs."""
        kept = {prefix for each in self.removals for prefix in (each.prefix4, each.prefix6)}
        return {(each, prefix) for each, removals in self.removals.items()
                for prefix in removals.take() & kept}


@simulated
@pytest.mark.parametrize("level, delay", [(1, 0), (2, 0), (2, 100)])
@pytest.mark.parametrize("change", ["joins", "raises", "steps-down", "link-down", "router-del"])
def test_no_route_leaves_the_fib(lab, change, level, delay):
    net = Across(lab, level, delay)
    successor = net.b
    if change == "joins":
        successor = lab.router("better", level=level)
        lab.join(net.lan, successor, priority=100)
    elif change == "raises":
        net.b.set_interface(net.lan[net.b], priority=100)
    elif change == "steps-down":
        net.dis.set_interface(net.lan[net.dis], priority=0)
    elif change == "link-down":
        net.lan.bridge.ip(f"link set dev port{net.dis.number} down")
    else:
        net.dis.batch("router del")
    net.wait_for_dis(successor)
    stays(lambda: net.pseudonodes() == [successor.system_id], 12)
    assert not net.lost()


@simulated
def test_a_dis_that_returns_issues_its_pseudonode_again(lab):
    net = Across(lab)
    net.lan[net.dis].set("down")
    net.wait_for_dis(net.b)
    net.lan[net.dis].set("up")
    net.wait_for_dis(net.dis)
    net.b.wait_routes(net.dis, net.dis)
    assert not net.lost()


def test_frr_takes_over_and_hands_back(lab):
    net = Across(lab)
    frr = lab.frr("frr", level=2)
    lab.join(net.lan, frr, priority=100)
    net.wait_for_dis(frr)
    net.b.set_interface(net.lan[net.b], priority=127)
    net.wait_for_dis(net.b)
    assert not net.lost()


@simulated
@pytest.mark.parametrize("delay", [0, 20])
def test_one_member_answers_a_new_dis(lab, delay):
    members = [lab.router(f"m{n}", level=2) for n in range(6)]
    lan, source = lab.lan(*members), lab.attach(members[2], "source")
    for node, port in lan.ports.items() if delay else []:
        node.run("tc", "qdisc", "add", "dev", port.name, "root", "netem", "delay", f"{delay}ms")
    source.flood(*(source.make_lsp(f"0000.0001.{n:04x}", tlv.padding(200)) for n in range(400)))
    wait_for(lambda: all(each.status()["lsps"] >= 408 for each in members))

    new = lab.router("new", level=2)
    port = lab.join(lan, new, priority=100)
    wait_for(lambda: (2, pdu.lsp_id(members[0])) in new.database()
             and new.database() == members[0].database(), timeout=3)
    time.sleep(15)
    assert new.interface(port)["packet-counters"]["lsp"]["in"] < 1.5 * new.status()["lsps"]
