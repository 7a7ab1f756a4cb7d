# SPDX-License-Identifier: GPL-2.0
"""Seeded networks that mix what operators mix, and the events that befall them."""

import collections
import random

from ..forwarding import OTHER_PROTOCOL
from ..router import words
from .network import (DEFAULT, EXTERNAL, LOOPBACKS, ROUTERS_MAX, Link, Network, Port, Router, Rule,
                      area_range, spell_levels)
from .policy import Policy
from .protection import Protection

METRICS = 5, 10, 10, 10, 10, 20, 40
ATTACHED = ["auto"] * 10 + ["never", "always"]
KERNEL_METRICS = 10, 250, 250, 1024

# `hitless`: it gives no route a reason to leave the FIB and come back the same.
Event = collections.namedtuple("Event", "name commands hitless")


class Generator(random.Random):
    hub_chance = 0.4

    def __init__(self, seed):
        super().__init__(seed)
        self._make_network()
        # With numbers of its own, so that a seed keeps its network and its other events.
        self.protection = Protection(self.network, seed, self._relays)

    def _make_network(self):
        multi_topology = self.chance(0.4)
        narrow = not multi_topology and self.chance(0.15)
        self.network = Network(multi_topology, narrow, sr=not narrow and self.chance(0.3),
                               keyed=self.chance(0.25), use_attached=self.chance(0.9))
        self.families = self.choice([{4, 6}] * 4 + [{4}, {6}])
        self.mixed = len(self.families) == 2 and self.chance(0.6 if multi_topology else 0.25)
        self._add_routers(self.randint(4, ROUTERS_MAX))
        self._add_links()
        for _ in range(self.randrange(5)):
            self.toggle_static()
        for _ in range(self.randrange(5)):
            self.toggle_rule()
        for _ in range(self.choice([0, 3, 12])):
            self.change_style()

    def chance(self, probability):
        return self.random() < probability

    def _some_of(self, families):
        return {self.choice(sorted(families))} if self.mixed and self.chance(0.12) else families

    def _add_routers(self, count):
        areas = self.randint(1, 3)
        kinds = self.choice([[{1}, {1, 2}, {1, 2}, {2}]] * 4 + [[{2}], [{1, 2}], [{1}, {1, 2}]])
        for number in range(1, count + 1):
            levels = self.choice(kinds)
            self.network.routers.append(Router(
                number, self.randint(1, areas), levels, self._some_of(self.families),
                self.choice([levels, {min(levels)}, {max(levels)}]), self.choice([0, 0, 10]),
                overloaded=self.chance(0.04), anycast=self.chance(0.2),
                attached=self.choice(ATTACHED)))

    def _add_links(self):
        routers = self.network.routers
        groups = [[each for each in routers if each.area == area and 1 in each.levels]
                  for area in (1, 2, 3)] + [[each for each in routers if 2 in each.levels]]
        for group in groups:
            self.shuffle(group)
            for place in range(1, len(group)):
                self._connect([group[place], self.choice(group[:place])])
            if len(group) > 2:
                for _ in range(self.randrange(3)):
                    self._connect(self.sample(group, 2))
                if self.chance(0.6):
                    self._connect(self.sample(group, self.randint(3, min(len(group), 5))))
        if self.chance(0.2):
            self._connect(self.sample(routers, 4))
        for link in self.sample(self.network.links, min(len(self.network.links), 2)):
            if self.chance(0.4):
                self._connect([port.router for port in link.ports[:2]])

    def _relays(self, link):
        """Whether members send through the DIS, which needs one metric (RFC 1195 C.1.4)."""
        return link.hub or len(link.ports) > 2 and not self.network.multi_topology and any(
            not one.families & other.families for one in link.ports for other in link.ports)

    def _connect(self, routers):
        common = set.intersection(*(each.levels for each in routers))
        levels = {self.choice(sorted(common))} if common and self.chance(0.15) else {1, 2}
        link = Link(len(self.network.links) + 1, len(routers) > 2 or self.chance(0.15), levels,
                    numbered=self.chance(0.7), delay=self.choice([0] * 6 + [5, 75, 120]),
                    advertised=self.chance(0.85))
        secret = "right" if self.network.keyed and self.chance(0.5) else None
        link.half_keyed = bool(secret) and len(routers) == 2 and self.chance(0.3)
        metric = self.choice(METRICS)
        alike = all((each.area, each.levels, each.families, each.overloaded)
                    == (routers[0].area, routers[0].levels, self.families, False)
                    for each in routers)
        if len(routers) > 2 and alike and self.chance(self.hub_chance):
            # RFC 1195 C.1.4: the DISes of two such LANs may each send through the other.
            if not any(port.link.hub for each in routers for port in each.ports):
                link.hub = routers[0]
        for router in routers:
            port = Port(router, link, router.families, metric, secret=secret)
            if link.hub is router:
                port.priority = 127
            elif not link.hub:
                port.families = self._some_of(router.families)
                port.metric = self.choice(METRICS) if self.chance(0.15) else metric
                port.metric6 = self.choice(METRICS) if self.chance(0.2) else None
            link.ports.append(port)
            router.ports.append(port)
        for port in link.ports if self._relays(link) else []:
            port.metric, port.metric6 = metric, None
        if link.half_keyed:
            link.ports[0].secret = None
        self.network.links.append(link)

    # The events. Each returns its commands, or nothing if this network has no room for it.

    def _pick(self, things, is_broken):
        """What is broken is likely to be mended."""
        broken = [each for each in things if is_broken(each)]
        return self.choice(broken if broken and self.chance(0.5) else things) if things else None

    def _ports(self, is_wanted=lambda port: True):
        return [port for link in self.network.links for port in link.ports if is_wanted(port)]

    def toggle_port(self):
        port = self._pick(self._ports(), lambda port: not port.up)
        if port:
            port.up ^= True
            return port.router.ip(f"link set {port.name} {'up' if port.up else 'down'}")

    def toggle_silence(self):
        link = self._pick(self.network.links, lambda link: link.silent)
        if link:
            link.silent ^= True
            return [command for port in link.ports for command in port.shape()]

    def toggle_router(self):
        router = self._pick(self.network.routers, lambda router: not router.exists)
        commands = router.isis("router del")
        router.exists ^= True
        return commands or self.network.start(router)

    def toggle_shutdown(self):
        router = self._pick(self.network.routers, lambda router: router.shutdown)
        router.shutdown ^= True
        return router.isis(f"router set {words({'shutdown': router.shutdown})}")

    def change_style(self):
        router = self.choice(self.network.routers)
        sources = [self.choice(["none", router.loopback(family).partition("/")[0]])
                   for family in (4, 6)]
        router.style = {"route_protocol": self.choice(["isis", OTHER_PROTOCOL]),
                        "inline_nexthops": self.choice(["off", "host", "all"]),
                        "source": sources[0], "source6": sources[1],
                        "ipv4_via_ipv6": self.chance(0.5)}
        return router.isis(f"router set {words(router.style)}")

    def change_attached(self):
        for router in self.sample(borders := [each for each in self.network.routers
                                              if len(each.levels) == 2], bool(borders)):
            router.attached = self.choice(sorted(set(ATTACHED) - {router.attached}))
            return router.isis(f"router set attached {router.attached}")

    def restart_router(self):
        router = self.choice(self.network.routers)
        return router.isis("router del") + self.network.start(router)

    def change_metric(self):
        ports = self._ports(lambda port: not self._relays(port.link))
        for port in self.sample(ports, bool(ports)):
            port.metric = self.choice([each for each in METRICS if each != port.metric])
            return port.router.isis(f"interface set dev {port.name} metric {port.metric}")

    def change_priority(self):
        ports = self._ports(lambda port: port.link.lan and not port.link.hub)
        port = self._pick(ports, lambda port: port.priority > 64)
        if port:
            port.priority = 0 if port.priority > 64 else self.randint(65, 126)
            return port.router.isis(f"interface set dev {port.name} priority {port.priority}")

    def toggle_key(self):
        port = self._pick(self._ports(lambda port: port.secret),
                          lambda port: port.secret == "wrong")
        if port:
            port.secret = "right" if port.secret == "wrong" else "wrong"
            return port.router.isis(f"key del dev {port.name} id 1", port.key_command())

    def toggle_overload(self):
        hubs = [link.hub for link in self.network.links]
        router = self._pick([each for each in self.network.routers if each not in hubs],
                            lambda router: router.overloaded)
        router.overloaded ^= True
        return router.isis(f"router set overload {'on' if router.overloaded else 'off'}")

    def toggle_anycast(self):
        router = self.choice(self.network.routers)
        router.anycast ^= True
        return router.anycast_commands()

    def toggle_wan(self):
        router = self._pick([each for each in self.network.routers if each.statics],
                            lambda router: not router.wan_carrier)
        if router:
            router.wan_carrier ^= True
            return router.ip(f"link set wan carrier {'on' if router.wan_carrier else 'off'}")

    def toggle_static(self):
        router = self._pick(self.network.routers, lambda router: router.statics)
        prefixes, metric = self.choice([EXTERNAL, EXTERNAL, DEFAULT]), self.choice(KERNEL_METRICS)
        commands = []
        for prefix in (prefixes[family] for family in router.families):
            if prefix in router.statics:
                commands += router.static_command("del", prefix)
                del router.statics[prefix]
            else:
                router.statics[prefix] = metric
                commands += router.static_command("add", prefix)
        return commands

    def _rule_maker(self, router):
        """From a family to a rule."""
        level, metric = self.choice(sorted(router.levels)), self.choice([None, None, 5])
        levels = spell_levels(self.choice([{level}, {min(router.levels)}, router.levels]))
        area = router.area if self.chance(0.7) else self.randint(1, 3)
        conditional, redistributed = self.chance(0.3), spell_levels(router.redistributes)
        makers = [lambda family: Rule("default", DEFAULT[family], levels, metric=metric,
                                      conditional=conditional),
                  lambda family: Rule("summary", area_range(area, family), str(level))]
        if len(router.levels) == 2:
            makers += [lambda family: Rule("leak", DEFAULT[family], "1", longer=True),
                       lambda family: Rule("leak", LOOPBACKS[family], "1", longer=True),
                       lambda family: Rule("leak", DEFAULT[family], "2"),
                       lambda family: Rule("leak", EXTERNAL[family], "2", deny=True), *makers]
        # Narrow metrics carry no tags.
        if len(router.levels) == 2 and not self.network.narrow:
            makers.append(lambda family: Rule("leak", DEFAULT[family], "1", True, tagged=True))
        if EXTERNAL[min(router.families)] in router.statics:
            makers.append(lambda family: Rule("redistribute", EXTERNAL[family], redistributed))
        return self.choice(makers)

    def toggle_rule(self):
        routers = self.network.routers
        router = self.choice(routers + [each for each in routers if len(each.levels) == 2] * 2)
        if router.rules and self.chance(0.4):
            return router.isis(router.rules.pop(self.randrange(len(router.rules))).command("del"))
        rules = [rule for rule in map(self._rule_maker(router), router.families) if not any(
            (rule.kind, rule.prefix) == (old.kind, old.prefix)
            and (rule.kind == "default" or rule.level == old.level) for old in router.rules)]
        router.rules += rules
        return router.isis(*(rule.command("add") for rule in rules))

    def _hitless_events(self):
        return [self.toggle_port] * 4 + [self.change_priority] * 3 + [
            self.toggle_silence, self.toggle_router, self.change_metric, self.toggle_key,
            self.toggle_overload, self.toggle_static, self.toggle_rule, self.change_style] * 2 + [
            self.toggle_anycast, self.toggle_wan, self.toggle_shutdown, self.change_attached]

    def event(self):
        hitless = self._hitless_events()
        while True:
            happen = self.choice(hitless + [self.restart_router])
            commands = happen()
            if commands:
                return Event(happen.__name__, commands, happen in hitless)

    def policy(self, family):
        return Policy(self.network, family)
