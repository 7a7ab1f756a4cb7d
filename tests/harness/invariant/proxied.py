# SPDX-License-Identifier: GPL-2.0
"""Networks with proxied areas (RFC 9666): making them, and what they must deliver."""

from ..forwarding import covers
from ..router import words
from .generator import Generator
from .network import DEFAULT, EXTERNAL, LINKS, Network, Router, Rule, area_range
from .policy import Policy, spread

OUTSIDE = 3
PRIORITIES = 1, 64, 64, 200


class ProxiedGenerator(Generator):
    """Areas 1 and 2 are proxied, and the routers of area 3 are outside."""

    # Its LANs share routers.
    hub_chance = 0

    def _make_network(self):
        multi_topology = self.chance(0.5)
        self.network = Network(multi_topology, narrow=False, sr=self.chance(0.3),
                               keyed=self.chance(0.15), use_attached=False)
        self.families = self.choice([{4, 6}] * 4 + [{4}, {6}])
        self.mixed = len(self.families) == 2 and self.chance(0.5 if multi_topology else 0.15)
        self.areas = [self._add_area(1, self.randint(3, 6))]
        if self.chance(0.35):
            self.areas.append(self._add_area(2, self.randint(2, 3)))
        outside = [self._add_router(OUTSIDE, {2}) for _ in range(self.randint(2, 3))]
        for place in range(1, len(outside)):
            if self.chance(0.7):
                self._join([outside[place], self.choice(outside[:place])], {2})
        self._add_boundaries(outside)
        for _ in range(self.randrange(3)):
            self.toggle_static()
        for _ in range(self.randrange(3)):
            self.toggle_rule()

    def _add_router(self, area, levels):
        self.network.routers.append(Router(
            len(self.network.routers) + 1, area, levels, self._some_of(self.families), levels,
            overloaded=self.chance(0.04), anycast=self.chance(0.15)))
        return self.network.routers[-1]

    def _join(self, routers, levels):
        self._connect(routers)
        self.network.links[-1].levels = levels

    def _add_area(self, area, size):
        routers = [self._add_router(area, {1, 2}) for _ in range(size)]
        for place in range(1, size):
            self._join([routers[place], self.choice(routers[:place])], {1, 2})
        for _ in range(self.randrange(size)):
            self._join(self.sample(routers, 3 if size > 2 and self.chance(0.2) else 2),
                       {1} if self.chance(0.1) else {1, 2})
        common = {"enable": True, "copy_overload": self.chance(0.5)}
        for router in routers:
            router.proxy = dict(common)
        rules = [Rule("summary", area_range(area, family), "proxy")
                 for family in self.families] * self.chance(0.3)
        rules += [Rule("leak", prefix, "proxy", longer=True, deny=True)
                  for prefix in map(LINKS.get, self.families)] * self.chance(0.2)
        for router in self.sample(routers, self.randint(1, min(size, 3))):
            router.proxy |= {"system_id": f"0000.0000.0a0{area}",
                             "priority": self.choice(PRIORITIES)}
            router.rules += rules
        return routers

    def _add_boundaries(self, outside):
        """A LAN has no more than one edge of an area (RFC 9666 2)."""
        for routers in self.areas:
            for far in outside + [self.choice(outside)] * self.randrange(2):
                if self.chance(0.8):
                    self._join([self.choice(routers), far], {2})
        if len(self.areas) == 2:
            for _ in range(self.randrange(3)):
                self._join(list(map(self.choice, self.areas)), {2})
        if self.chance(0.4):
            self._join([*map(self.choice, self.areas), *self.sample(outside, 2)], {2})

    def toggle_static(self):
        router = self._pick(self.network.routers, lambda router: router.statics)
        commands = []
        for prefix in map(EXTERNAL.get, router.families):
            verb = "del" if prefix in router.statics else "add"
            router.statics[prefix] = 10
            commands += router.static_command(verb, prefix)
            if verb == "del":
                del router.statics[prefix]
        return commands

    def toggle_rule(self):
        router = self.choice(self.network.routers)
        old = [rule for rule in router.rules if rule.kind == "default"]
        if old:
            router.rules = [rule for rule in router.rules if rule not in old]
            return router.isis(*(rule.command("del") for rule in old))
        level = str(self.choice(sorted(router.levels)))
        new = [Rule("default", DEFAULT[family], level) for family in router.families]
        router.rules += new
        return router.isis(*(rule.command("add") for rule in new))

    def change_leader(self):
        router = self.choice([each for each in self.network.routers if "priority" in each.proxy])
        router.proxy["priority"] = self.randrange(256)
        return router.isis(f"proxy set {words({'priority': router.proxy['priority']})}")

    def partition(self):
        routers = self.choice(self.areas)
        part = self.sample(routers, self.randint(1, len(routers) // 2))
        ports = [port for router in part for port in router.ports
                 if port.up and 1 in port.link.levels
                 and any(other.router not in part for other in port.link.ports)]
        for port in ports:
            port.up = False
        return [each for port in ports for each in port.router.ip(f"link set {port.name} down")]

    def heal(self):
        ports = self._ports(lambda port: not port.up)
        for port in ports:
            port.up = True
        return [each for port in ports for each in port.router.ip(f"link set {port.name} up")]

    def _hitless_events(self):
        return [self.toggle_overload, self.toggle_port, self.heal] * 3 + [
            self.partition, self.change_leader, self.toggle_router, self.change_priority] * 2 + [
            self.toggle_silence, self.change_metric, self.toggle_static, self.toggle_rule,
            self.toggle_anycast, self.toggle_shutdown]

    def policy(self, family):
        return ProxiedPolicy(self.network, family)


def _among(graph, routers):
    return {router: graph[router] & routers for router in routers}


def _parts(graph):
    return {frozenset(spread(graph, {router}, lambda router: True)) for router in graph}


class ProxiedPolicy(Policy):
    """Each exclusion is in the manual, under "Loops and black holes"."""

    def __init__(self, network, family):
        super().__init__(network, family)
        self.outside = {each for each in self.routers if not each.proxy}
        self.open, self.no_transit, self.whole = set(), set(), True
        for area in {each.area for each in network.routers if each.proxy}:
            self._judge_area(area)
        self.may_drop |= not self.whole

    def _serving_part(self, area, routers):
        """The part that has the proxy ID, if only one can."""
        joined = {each: set() for each in self.routers}
        for port, other, level in self._neighbors():
            if level == 2 and port.families & other.families:
                joined[port.router].add(other.router)
        parts = _parts(_among(joined, routers))
        able = [part for part in parts
                if len(part) > 1 and any("system_id" in each.proxy for each in part)]
        # A part that has given way cannot see that the other has since failed.
        if len(able) > 1:
            self.network.contested.add(area)
        elif able and able[0] == {each for each in self.network.routers if each.area == area}:
            self.network.contested.discard(area)
        if len(able) != 1 or area in self.network.contested \
                or able[0] not in _parts(_among(self.adjacent[1], routers)):
            return set()
        return set(able[0])

    def _judge_area(self, area):
        routers = {each for each in self.routers if each.area == area}
        part = self._serving_part(area, routers)
        inside = _among(self.graph[2], part)
        edges = {each for each in part if self.graph[2][each] - part}
        # The outside cannot tell one edge from another, so each has to lead there.
        served = {each for each in part if edges <= spread(inside, {each})}
        if all(each in served or each.overloaded for each in edges):
            self.open |= served
        if self.family == 6 and self.network.multi_topology \
                and any(each.overloaded and each.proxy["copy_overload"] for each in part):
            self.no_transit.add(area)
        self.whole &= routers <= self.open and len(_parts(inside)) == 1 \
            and not any(each.overloaded for each in routers)

    def _rules_cover(self, kind, prefix):
        return {router for router in self.routers for rule in router.rules
                if (rule.kind, rule.level) == (kind, "proxy") and covers(rule.prefix, prefix)}

    def summarizers(self, prefix):
        return self._rules_cover("summary", prefix)

    def provenance(self):
        return super().provenance() if self.whole else {}

    def _reaching(self, source, prefix):
        """Those that a path over outside routers and open areas joins to the source."""
        usable = self.outside | self.open
        closed = self.no_transit - {source.area}
        if any(each.area == source.area for each in self._rules_cover("leak", prefix)):
            usable = {each for each in usable if each.area == source.area}
        return spread({router: {other for other in others & usable
                                if router.area not in closed or other.area == router.area}
                       for router, others in self.graph[2].items()}, {source})

    def must_reach(self, prefix, sources):
        if self.has_family_gap:
            return set()
        found = spread(self.graph[1], {each for each in sources if 1 in sources[each]})
        if set(sources) <= self.outside | self.open:
            found = found.union(*(self._reaching(each, prefix) for each in sources))
        return found
