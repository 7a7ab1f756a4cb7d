# SPDX-License-Identifier: GPL-2.0
"""Our router in the Rocketfuel map of an ISP, in which every router has Segment Routing."""

import functools
import ipaddress

from . import sr, tlv
from .forwarding import Tables, parse
from .protected import settle
from .topology import Topology, read_rocketfuel


class Isp:
    """AS 1239. One router is ours; the others are LSPs, and forward by Dijkstra."""

    def __init__(self, lab, test_data, number, **settings):
        self.map = Topology()
        for one, other, metric in read_rocketfuel(test_data / "topologies/rf1239_real_hard.graph"):
            self.map.links[self.id(one)][self.id(other)] = metric
        self.numbers = {each: int(each[-4:], 16) for each in self.map.links}
        self.own = self.id(number)
        self.paths = functools.cache(self.map.paths)
        self.router = lab.router("r", level=2, system_id=self.own, **settings)
        peers = [lab.attach(self.router, f"p{self.numbers[each]}", metric, system_id=each,
                            hello_interval=60, holding_time=600)
                 for each, metric in self.map.links[self.own].items()]
        self.neighbors = {self.router.rtnetlink.index(self.router.port(each).name): each.system_id
                          for each in peers}
        for peer in peers:
            peer.flood(peer.make_lsp(peer, self._tlvs(peer.system_id)))
        peers[0].flood(*(peers[0].make_lsp(each, self._tlvs(each)) for each in self.map.links
                         if each != self.own and each not in self.neighbors.values()))
        settle(self.router)
        self.tables = Tables(self.router)

    @staticmethod
    def id(number):
        return f"0000.0001.{number:04x}"

    def address(self, node):
        return f"10.200.{self.numbers[node] >> 8}.{self.numbers[node] & 255}"

    def _subnet(self, *ends):
        low, high = sorted(self.numbers[each] for each in ends)
        return f"{ipaddress.ip_address('100.64.0.0') + 1024 * low + 2 * high}/31"

    def _tlvs(self, node):
        """An adjacency SID is 100 more than the number of its far end."""
        links = [tlv.node_id(far) + metric.to_bytes(3, "big") + b"\7"
                 + sr.adjacency_sid(label=100 + self.numbers[far])
                 for far, metric in self.map.links[node].items()]
        subnets = {self._subnet(node, far): metric for far, metric in self.map.links[node].items()}
        return tlv.packed(22, links) + tlv.prefixes(subnets) \
            + tlv.capability(self.address(node), sr.srgb()) \
            + sr.prefix(f"{self.address(node)}/32", self.numbers[node])

    def visited(self, node, goal):
        """The routers on all shortest paths."""
        return {node} | {each for far in self.paths(node)[goal][1]
                         for each in self.visited(far, goal)} if node != goal else {node}

    def follow(self, backup, target):
        """The routers that a repaired packet may pass, and the cost of its way."""
        node = self.neighbors[backup.index]
        passed, cost = {node}, self.map.links[self.own][node]
        for label in *backup.labels, sr.BASE + self.numbers[target]:
            goal = self.id(label - (sr.BASE if label >= sr.BASE else 100))
            passed |= self.visited(node, goal) if label >= sr.BASE else {goal}
            cost += self.paths(node)[goal][0] if label >= sr.BASE else self.map.links[node][goal]
            node = goal
        return passed, cost

    def after(self, neighbor, whole):
        """Our paths without the link to `neighbor`, or without the `whole` router."""
        later = Topology()
        later.links.update({near: {far: metric for far, metric in links.items()
                                   if far != neighbor or not (whole or near == self.own)}
                            for near, links in self.map.links.items()})
        return later.paths(self.own)

    def sole_paths(self):
        """(target, its one next hop, its backup or None)"""
        for target in set(self.map.links) - {self.own}:
            route = self.tables.lookup(parse(self.address(target)))
            if len(route.hops) == 1:
                yield target, self.neighbors[route.hops[0].index], next(iter(route.backups), None)
