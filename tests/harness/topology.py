# SPDX-License-Identifier: GPL-2.0
"""A map of routers that exist only as LSPs, and the routes that Dijkstra finds in it."""

import collections
import heapq

from . import tlv


class Topology:
    """Routers are named by system ID. `links[a][b]` is the metric from a to b."""

    def __init__(self):
        self.links = collections.defaultdict(dict)
        self.prefixes = collections.defaultdict(dict)
        self.overloaded = set()

    def connect(self, one, other, metric):
        self.links[one][other] = self.links[other][one] = metric

    def tlvs(self, router):
        return tlv.neighbors(self.links[router]) + tlv.prefixes(self.prefixes[router])

    def paths(self, root):
        """{router: (distance, the neighbours of `root` on its shortest paths)}"""
        best, queue, done = {root: (0, frozenset())}, [(0, root)], set()
        while queue:
            distance, router = heapq.heappop(queue)
            if router in done or (router in self.overloaded and router != root):
                continue
            done.add(router)
            for neighbor, metric in self.links[router].items():
                if router in self.links[neighbor]:
                    first = best[router][1] or frozenset([neighbor])
                    offer(best, neighbor, distance + metric, first)
                    heapq.heappush(queue, (distance + metric, neighbor))
        return best

    def routes(self, root):
        """{prefix: (metric, neighbours of `root`)}, without the prefixes of `root` itself."""
        best = {}
        for router, (distance, first) in self.paths(root).items():
            for prefix, metric in self.prefixes[router].items():
                if prefix not in self.prefixes[root]:
                    offer(best, prefix, distance + metric, first)
        return best


def offer(best, key, metric, first):
    """Keep the lowest metric for `key`, with all the first hops that have it."""
    if key not in best or metric < best[key][0]:
        best[key] = metric, first
    elif metric == best[key][0]:
        best[key] = metric, best[key][1] | first


def read_rocketfuel(path):
    """[(source, destination, weight)], directed, from a map in Repetita's format."""
    rows = path.read_text().partition("EDGES")[2].splitlines()[2:]
    return [tuple(int(word) for word in row.split()[1:4]) for row in rows if row]
