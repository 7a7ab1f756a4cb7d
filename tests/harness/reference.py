# SPDX-License-Identifier: GPL-2.0
"""The FIB that each router of a lab should have, worked out from the wiring alone.

It follows RFC 1195 and 5302 for the two levels, with no leaking down, and RFC 9666 for one
proxied area. A cost is a pair, whose second part counts only inside that area (RFC 9666 3.2).
"""

import heapq
import itertools

from .topology import offer

PROXY = "proxy"
DEFAULTS = "0.0.0.0/0", "::/0"
LOOPBACK_METRIC = 10


def _add(one, other):
    return one[0] + other[0], one[1] + other[1]


def _shortest(edges, root):
    """{node: (cost, the first hops)}, from {node: [(far node, cost, the far port)]}."""
    best, order = {root: ((0, 0), frozenset())}, itertools.count()
    queue, done = [((0, 0), 0, root)], set()
    while queue:
        cost, _, node = heapq.heappop(queue)
        if node not in done:
            done.add(node)
            for far, step, port in edges.get(node, ()):
                offer(best, far, _add(cost, step), best[node][1] or frozenset([port]))
                heapq.heappush(queue, (_add(cost, step), next(order), far))
    return best


class Reference:
    def __init__(self):
        self.areas, self.inside = {}, set()
        self.levels = {}    # of each router and each link: "1", "2" or "1-2"
        self.metrics = {}   # of each port; never 0
        self.down = set()   # ports

    def add_router(self, router, area, levels, inside=False):
        self.areas[router], self.levels[router] = area, levels
        if inside:
            self.inside.add(router)

    def add_link(self, link, levels, metric):
        self.levels[link] = levels
        self.metrics.update(dict.fromkeys(link.ports.values(), metric))

    def _works(self, port):
        ends = [port] if port.link.bridge else port.link.ports.values()
        return self.down.isdisjoint(ends)

    def _ports(self, router, level):
        return [port for port in router.ports
                if self._works(port) and level in self.levels[port.link]]

    def _edges(self, root, level):
        """From outside, the proxied area is one node. From inside, no path returns to it."""
        def seen(router):
            return PROXY if router in self.inside and root not in self.inside else router

        edges = {}
        for router in self.areas:
            for port in self._ports(router, level):
                for far in port.link.ports.values():
                    sides = router in self.inside, far.node in self.inside
                    cost = self.metrics[port]
                    if far is port or not self._works(far) or \
                            root in self.inside and sides == (False, True):
                        continue
                    edges.setdefault(seen(router), []).append(
                        (seen(far.node), (0, cost) if level == "2" and all(sides) else (cost, 0),
                         far))
        return edges

    def _connected(self, router, level=""):
        prefixes = dict.fromkeys([router.prefix4, router.prefix6], LOOPBACK_METRIC)
        for port in self._ports(router, level):
            prefixes.update(dict.fromkeys([port.link.prefix4, port.link.prefix6],
                                          self.metrics[port]))
        return prefixes

    def _advertised(self, node, level):
        if node is PROXY:
            offers = [each for router in self.inside for each in self._connected(router).items()]
            return dict(sorted(offers, key=lambda each: -each[1]))
        if level == "1":
            return self._connected(node, "1")
        leaked = self._routes(node, "1") if "1" in self.levels[node] else {}
        return {**{prefix: cost[0] for prefix, (cost, _) in leaked.items()},
                **self._connected(node)}

    def _routes(self, root, level):
        best = {}
        for node, (cost, hops) in _shortest(self._edges(root, level), root).items():
            if node is root:
                continue
            offers = self._advertised(node, level)
            if self.levels[root] == "1" and "2" in self.levels[node]:
                offers.update(dict.fromkeys(DEFAULTS, 0))
            for prefix, metric in offers.items():
                offer(best, prefix, _add(cost, (metric, 0)), hops)
        return best

    def fib(self, router):
        """As `Node.fib` gives it. Level 1 wins over level 2, and a connected prefix over both."""
        routes = {}
        for level in reversed(self.levels[router].split("-")):
            routes.update(self._routes(router, level))
        return {prefix: router.hops(*hops, version=6 if ":" in prefix else 4)
                for prefix, (_, hops) in routes.items() if prefix not in self._connected(router)}

    def is_whole(self):
        """Whether each area, and level 2, is in one piece. Otherwise `fib` does not hold."""
        def reached(root, level):
            return set(_shortest(self._edges(root, level), root))

        backbone = [router for router in self.areas if "2" in self.levels[router]]
        outside = [router for router in backbone if router not in self.inside]
        return all(
            reached(router, "1") == {each for each in self.areas if self.areas[each] == area}
            for router, area in self.areas.items() if "1" in self.levels[router]) \
            and reached(outside[0], "2") == {*outside, PROXY} \
            and reached(min(self.inside, key=id), "2") == set(backbone)
