# SPDX-License-Identifier: GPL-2.0
"""What a network must deliver, from which links work and what its rules let through.

It knows no metric and no preference among routes. Where the result depends on them, it asks only
for what holds whichever way they fall.
"""

import itertools

from ..forwarding import covers
from .network import ANYCAST, DEFAULT, EXTERNAL, LOOPBACKS, family_of

ROUTE_METRIC, IPV6_DEFAULT_METRIC = 115, 1024


def is_backup(prefix, metric):
    return metric > ROUTE_METRIC and (family_of(prefix), metric) != (6, IPV6_DEFAULT_METRIC)


def spread(neighbors, sources, through=lambda router: not router.overloaded):
    """The sources, and all that have a path to one."""
    found, queue = set(sources), list(sources)
    while queue:
        for other in neighbors[queue.pop()] - found:
            found.add(other)
            queue += [other] * through(other)
    return found


def _rules(router, kind, level):
    return [rule for rule in router.rules if rule.kind == kind and str(level) in rule.level]


def _has_tag(prefix):
    family = family_of(prefix)
    return prefix in (EXTERNAL[family], ANYCAST[family]) or covers(LOOPBACKS[family], prefix)


def _leaks(router, prefix, level):
    for rule in _rules(router, "leak", level):
        if rule.tagged and not _has_tag(prefix):
            continue
        if prefix == rule.prefix or rule.longer and covers(rule.prefix, prefix):
            return not rule.deny
    return level == 2 and prefix not in DEFAULT.values()


def _summarizes(router, prefix, level):
    return any(covers(rule.prefix, prefix) for rule in _rules(router, "summary", level))


class Policy:
    """For one family, as the network stands."""

    def __init__(self, network, family):
        self.network, self.family = network, family
        self.routers = [each for each in network.routers if each.running]
        self.borders = {each for each in self.routers if len(each.levels) == 2}
        self.graph = {level: {each: set() for each in self.routers} for level in (1, 2)}
        self.adjacent = {level: {each: set() for each in self.routers} for level in (1, 2)}
        adjacent, carrying = set(), set()
        for port, other, level in self._neighbors():
            pair = port.router, other.router
            self.adjacent[level][port.router].add(other.router)
            adjacent.add(pair)
            if family in port.families & other.families:
                self.graph[level][port.router].add(other.router)
                carrying.add(pair)
        # RFC 1195 1.4: one topology sends a family over links that may not carry it.
        self.has_family_gap = not network.multi_topology and adjacent != carrying
        self.may_drop = self.has_family_gap
        self.default = DEFAULT[family]

    def _neighbors(self):
        for link in self.network.links:
            for port, other in itertools.permutations(link.ports, 2):
                if not (port.router.running and other.router.running and link.hears(port, other)
                        and (port.secret == other.secret or link.half_keyed)
                        and (link.lan or port.families & other.families)):
                    continue
                for level in port.levels & other.levels:
                    if level == 2 or port.router.area == other.router.area:
                        yield port, other, level

    def connected(self, sources):
        """Those that any chain of adjacencies joins to a source."""
        either = {each: self.adjacent[1][each] | self.adjacent[2][each] for each in self.routers}
        return spread(either, sources, lambda router: True)

    def sources(self):
        """{prefix: {router: the levels that it puts the prefix into}}, for real destinations."""
        found = {}
        for router in self.routers:
            own = {}
            if self.family in router.families:
                own = dict.fromkeys([router.loopback(self.family), router.stub(self.family)]
                                    + [ANYCAST[self.family]] * router.anycast, router.levels)
            own |= {port.link.prefix(self.family): port.levels for port in router.ports
                    if port.link.numbered and port.link.advertised and port.link.has_carrier(port)
                    and self.family in port.families}
            own |= {prefix: router.redistributes for prefix in self._redistributed(router)
                    if family_of(prefix) == self.family}
            for prefix, levels in own.items():
                found.setdefault(prefix, {})[router] = levels
        return found

    def claimants(self, levels=(1, 2)):
        """Those that advertise a default route by `default add`."""
        return {router for router in self.routers for level in levels
                for rule in _rules(router, "default", level) if rule.prefix == self.default
                and (not rule.conditional or self.default in self._redistributed(router))}

    def summarizers(self, prefix):
        return {router for router in self.routers for level in (1, 2)
                if _summarizes(router, prefix, level)}

    def provenance(self):
        """{prefix: who puts it in, and who hides it}, for those that every link can carry."""
        return {prefix: (sources, self.summarizers(prefix))
                for prefix, sources in self.sources().items() if not self.has_family_gap}

    def _informed(self, prefix, sources, summaries_hide):
        """Who hears of the prefix, at level 1 and at level 2."""
        def flood(level, leaking):
            own = {router for router, levels in sources.items() if level in levels}
            # A border leaks no route of a prefix that it redistributes itself.
            own |= {router for router in leaking & self.borders
                    if _leaks(router, prefix, level) and prefix not in self._redistributed(router)
                    and (router in sources or not router.overloaded)}
            return spread(self.graph[level], {
                router for router in own
                if not (summaries_hide and _summarizes(router, prefix, level))})

        unleaked = flood(1, set()) | {each for each in sources if 1 in sources[each]}
        upper = flood(2, unleaked)
        own_upper = {each for each in sources if 2 in sources[each]}
        return flood(1, (upper | own_upper) - unleaked) | set(sources), upper

    def _redistributed(self, router):
        denied = {rule.prefix for rule in router.rules if rule.kind == "redistribute"}
        return set(router.statics) - denied if router.wan_carrier else set()

    def _routed(self, prefix, sources):
        """Those that have a route to the prefix, or to a summary that leads there."""
        specific = set.union(*self._informed(prefix, sources, True))
        # RFC 5302 1.2: a summary also draws what its router cannot reach.
        if self.summarizers(prefix) <= specific:
            return specific | set.union(*self._informed(prefix, sources, False))
        return specific

    def _is_attached(self, border):
        if border.overloaded or border.attached == "never" or not self.network.use_attached:
            return False
        return border.attached == "always" or any(
            other.area != border.area for other in spread(self.graph[2], {border}))

    def _by_default(self, routed):
        """Level-1 routers whose every way out leads to a router with a route."""
        exits = {each for each in self.routers if self.default in self._redistributed(each)}
        has_defaults = exits | self.claimants()
        found = set()
        for router in self.routers:
            area = spread(self.graph[1], {router})
            attached = set(filter(self._is_attached, area & self.borders))
            ways_out = attached | area & has_defaults
            if has_defaults:
                ways_out |= area & self.borders
            if router.levels == {1} and attached and ways_out <= routed:
                found.add(router)
        return found

    def must_reach(self, prefix, sources):
        """The routers from which every packet to the prefix has to arrive."""
        if self.has_family_gap:
            return set()
        primaries = {router: levels for router, levels in sources.items()
                     if not is_backup(prefix, router.statics.get(prefix, 0))}
        # Any one backup may be the one that stays.
        cases = [primaries] if primaries else [{each: sources[each]} for each in sources]
        return set.intersection(*(self._must_reach(prefix, each) for each in cases))

    def _must_reach(self, prefix, sources):
        if prefix == self.default:
            return self._must_reach_exit(sources)
        routed = self._routed(prefix, sources)
        if self.summarizers(prefix) <= routed:
            return routed | self._by_default(routed)
        return routed

    def _must_reach_exit(self, sources):
        lower, upper = self._informed(self.default, sources, True)
        # `default add` draws traffic whether its router has a way out or not.
        exits = {each for each in sources if 2 in sources[each]}
        if not self.claimants() <= set(sources) | spread(self.graph[2], exits) \
                - self.claimants([2]):
            return set()
        # A backup yields to that, and to the attached bit, though neither promises a way out.
        attached = set(filter(self._is_attached, self.borders))
        backups = {each for each in sources if is_backup(self.default, each.statics[self.default])}
        if backups and self.claimants() or attached & spread(self.graph[1], backups - attached):
            return set()
        return lower | upper | self._by_default(lower | upper)
