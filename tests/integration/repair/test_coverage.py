# SPDX-License-Identifier: GPL-2.0
"""Each link and each router fails in turn, and packets are walked through the FIBs of before."""

import functools
import random

import pytest

from harness.forwarding import DELIVERED, LOOPED, Forwarding
from harness.isp import Isp
from harness.protected import settle, start_sr

pytestmark = pytest.mark.simulated


def random_network(lab, seed, **settings):
    """A tree and a few more links, some parallel, with one LAN and uneven metrics."""
    chance = random.Random(seed)
    routers = [lab.router(f"r{n}", level=2, **settings) for n in range(8)]
    pairs = [(routers[n], chance.choice(routers[:n])) for n in range(1, len(routers))]
    for pair in pairs + [chance.sample(routers, 2) for _ in range(4)]:
        lab.link(*pair, hello_interval=5)
    lab.lan(*chance.sample(routers, 3))
    for router in routers:
        for port in router.ports:
            router.set_interface(port, metric=chance.choice([10, 10, 10, 20, 30, 100]))
    start_sr(*routers)
    settle(*routers)
    return routers


def reachable(source, without):
    found, queue = {source}, [source]
    for near in queue:
        for port in near.ports:
            more = set(port.link.ports) - found - {without} if port.link is not without else set()
            found |= more
            queue += more
    return found


def failures(lab, routers, kinds):
    """(what has failed, the FIBs with that)"""
    forwarding = Forwarding(routers)
    links = {(node, node.rtnetlink.index(port.name)): port.link
             for node in routers for port in node.ports}
    for link in lab.links:
        yield link, forwarding.after(lambda node, index, far: links[node, index] is link)
    for router in routers if "node" in kinds else []:
        yield router, forwarding.after(lambda node, index, far: far is router)


@pytest.mark.parametrize("seed, protect", [(1, "link"), (2, "node"), (3, "node"), (4, "node")])
def test_ti_lfa_covers_all_that_is_still_connected(lab, seed, protect):
    routers = random_network(lab, seed, fast_reroute="ti-lfa", protect=protect)
    for failed, forwarding in failures(lab, routers, protect):
        for source in set(routers) - {failed}:
            for target in reachable(source, failed):
                for address in target.ipv4, target.ipv6:
                    assert forwarding.walk(source, address).ends == {(DELIVERED, target)}, \
                        f"{source} to {target} without {getattr(failed, 'number', failed)}"


@pytest.mark.parametrize("seed", [5, 6])
def test_no_lfa_loops_when_a_link_fails(lab, seed):
    routers = random_network(lab, seed, fast_reroute="lfa")
    assert any(each.status()["protection"]["protected-routes"] for each in routers)
    for _, forwarding in failures(lab, routers, "link"):
        for source in routers:
            for target in routers:
                assert LOOPED not in dict(forwarding.walk(source, target.ipv4).ends)


@pytest.mark.parametrize("number", [13, 100, 250])
def test_ti_lfa_takes_the_path_after_convergence_in_as1239(lab, test_data, number):
    isp = Isp(lab, test_data, number, fast_reroute="ti-lfa", protect="node")
    isp.visited, after, checked = functools.cache(isp.visited), functools.cache(isp.after), 0
    for target, primary, backup in isp.sole_paths():
        whole = target in after(primary, True)
        assert bool(backup) == (target in after(primary, whole)), target
        if backup:
            passed, cost = isp.follow(backup, target)
            assert not passed & {isp.own, primary if whole else None}, target
            assert cost == after(primary, whole)[target][0], target
            checked += 1
    assert checked


def test_lfa_covers_what_inequality_1_allows_in_as1239(lab, test_data):
    isp = Isp(lab, test_data, 100, fast_reroute="lfa")
    found = list(isp.sole_paths())
    for target, primary, backup in found:
        alternates = {each for each in isp.neighbors.values() if each != primary
                      and isp.paths(each)[target][0]
                      < isp.paths(each)[isp.own][0] + isp.paths(isp.own)[target][0]}
        assert isp.neighbors[backup.index] in alternates if backup else not alternates
    assert any(backup for _, _, backup in found)
