# SPDX-License-Identifier: GPL-2.0
"""Our router stands in for one of the 315 of AS 1239, and its FIB is held against Dijkstra's."""

import random

import pytest

from harness import pdu
from harness.topology import Topology, read_rocketfuel
from harness.wait import wait_equal

pytestmark = [pytest.mark.simulated, pytest.mark.stock]

NEIGHBORS = 6


class Network:
    """The map, with scripted peers for the root's neighbours and LSPs for everyone."""

    def __init__(self, lab, router, edges):
        self.router = router
        numbers = sorted({edge[0] for edge in edges})
        root = next(n for n in numbers if sum(edge[0] == n for edge in edges) == NEIGHBORS)
        ids = {n: f"0000.0001.{n:04x}" for n in numbers} | {root: router.system_id}
        self.map = Topology()
        for source, destination, weight in edges:
            self.map.links[ids[source]][ids[destination]] = weight
        self.others = [ids[n] for n in numbers if n != root]
        for n in numbers:
            if n != root:
                self.map.prefixes[ids[n]] = {f"172.16.{n >> 8}.{n & 255}/32": 0,
                                             f"2001:db8:aa:{n + 1:x}::/64": n % 7}

        self.peers = {}
        for id, metric in self.map.links[router.system_id].items():
            self.peers[id] = lab.peer(f"p{len(self.peers)}", system_id=id, holding_time=300)
            lab.link(router, self.peers[id], metric=metric)
        router.wait_up(*self.peers.values())
        self.speaker = next(iter(self.peers.values()))

    def flood(self, *ids):
        self.speaker.flood(*(self.speaker.make_lsp(
            id, self.map.tlvs(id), flags=pdu.OVERLOAD if id in self.map.overloaded else 0)
            for id in ids))

    def check(self):
        """Returns the number of routes with several next hops."""
        routes = self.map.routes(self.router.system_id)
        wait_equal(lambda: {prefix: route["metric"] for prefix, route
                            in self.router.routes().items() if route["source"] == "lsp"},
                   {prefix: metric for prefix, (metric, _) in routes.items()})
        wait_equal(self.router.fib, {
            prefix: self.router.hops(*map(self.peers.get, first), version=6 if ":" in prefix else 4)
            for prefix, (_, first) in routes.items()})
        return sum(len(first) > 1 for _, first in routes.values())


def change_metric(network, rng):
    # Near the root, where a change moves many routes.
    id = rng.choice(list(network.peers))
    neighbor = rng.choice([each for each in network.map.links[id] if each in network.others])
    network.map.links[id][neighbor] = rng.randrange(1, 20) * 50
    network.flood(id)


def cut_one_way(network, rng):
    ids = rng.sample(network.others, 10)
    for id in ids:
        links = network.map.links[id]
        links.pop(rng.choice([None, *(each for each in links if each in network.others)]), None)
    network.flood(*ids)


def toggle_overload(network, rng):
    ids = [rng.choice(list(network.peers)), *rng.sample(network.others, 3)]
    network.map.overloaded ^= set(ids)
    network.flood(*set(ids))


def add_anycast(network, rng):
    ids = rng.sample(network.others, 4)
    for id in ids:
        network.map.prefixes[id][f"198.51.100.{rng.randrange(2)}/32"] = rng.randrange(3) * 50
    network.flood(*ids)


def purge(network, rng):
    id = rng.choice([each for each in network.others if each not in network.peers])
    network.others.remove(id)
    network.map.links[id].clear()
    network.speaker.flood(network.speaker.make_lsp(id, lifetime=0, basics=False))


def change_our_metric(network, rng):
    id, metric = rng.choice(list(network.peers)), rng.randrange(1, 10) * 50
    network.map.links[network.router.system_id][id] = metric
    network.router.set_interface(network.router.port(network.peers[id]), metric=metric)


def test_the_fib_equals_dijkstra(lab, test_data):
    router = lab.router("r", level=2, spf_long="200ms", spf_holddown="1s")
    edges = read_rocketfuel(test_data / "topologies/rf1239_real_hard.graph")
    network = Network(lab, router, edges)
    network.flood(*network.others)
    assert network.check() > 0, "the map should have equal paths"
    assert len(router.fib()) == 2 * 314

    rng = random.Random(1239)
    for change in 2 * [change_metric, cut_one_way, toggle_overload, add_anycast, purge,
                       change_our_metric]:
        print(change.__name__)
        change(network, rng)
        network.check()

    id, peer = list(network.peers.items())[-1]
    metric = network.map.links[router.system_id].pop(id)
    peer.own_port.set("down")
    network.check()
    network.map.links[router.system_id][id] = metric
    peer.own_port.set("up")
    network.check()
