# SPDX-License-Identifier: GPL-2.0
"""Thirty routers under loss, reordering, partitions and restarts, against a reference."""

import itertools
import random
import time

import pytest

from harness import proxy
from harness.mutate import rounds, seed
from harness.reference import Reference
from harness.wait import wait_equal

pytestmark = pytest.mark.ageing

HELLOS = {"hello_interval": 4, "hello_multiplier": 3, "padding": False}
HOLD_TIME = 12


class Network:
    """A backbone, two areas with two exits each, and a proxied fabric. Each has a LAN."""

    def __init__(self, lab, rng):
        self.lab, self.rng, self.reference = lab, rng, Reference()
        core = self.add("core", 6, "49.0004", ["2"] * 6)
        east = self.add("east", 9, "49.0002", ["1-2"] * 2 + ["1"] * 7)
        west = self.add("west", 7, "49.0003", ["1-2"] * 2 + ["1"] * 5)
        fabric = self.add("fabric", 8, "49.0001", ["1-2"] * 8)
        for group, levels in (core, "2"), (east, "1"), (west, "1"), (fabric, "1-2"):
            for pair in zip(group, group[1:] + group[:1]):
                self.connect(levels, *pair)
            self.connect(levels, *rng.sample(group, 2))
            self.connect(levels, *rng.sample(group, 3))
        for exit, backbone in zip(east[:2] + west[:2] + fabric[2:5], itertools.cycle(core)):
            self.connect("2", exit, backbone)
        self.connect("2", east[0], west[0])
        self.routers = core + east + west + fabric
        self.groups = core, east, west, fabric

    def add(self, name, count, area, levels):
        routers = []
        for number, level in zip(range(count), levels):
            if name == "fabric":
                router = proxy.inside(self.lab, f"{name}{number}", {0: 100, 5: 90}.get(number))
            else:
                router = self.lab.router(f"{name}{number}", area=area, level=level)
            self.reference.add_router(router, area, level, inside=name == "fabric")
            routers.append(router)
        return routers

    def connect(self, levels, *routers):
        settings = {"level": levels, "metric": self.rng.choice([10, 10, 20]), **HELLOS}
        link = (self.lab.lan if len(routers) > 2 else self.lab.link)(*routers, **settings)
        self.reference.add_link(link, levels, settings["metric"])

    def shape(self, ports, netem):
        for router, own in itertools.groupby(sorted(ports, key=lambda port: port.node.number),
                                             lambda port: port.node):
            router.run("tc", "-batch", "-", input="".join(
                f"qdisc replace dev {port.name} root netem {netem}\n" if netem
                else f"qdisc del dev {port.name} root\n" for port in own))

    def restart(self, router):
        commands = [each["command"] for each in router.show("config show")]
        router.batch("router del", *commands)

    def toggle_a_link(self):
        """A link fails or returns, if that leaves each area and the backbone in one piece."""
        port = self.rng.choice([port for router in self.routers for port in router.ports]
                               + list(self.reference.down) * 10)
        self.reference.down ^= {port}
        if self.reference.is_whole():
            port.set("down" if port in self.reference.down else "up")
        else:
            self.reference.down ^= {port}

    def change_a_metric(self):
        port = self.rng.choice(list(self.reference.metrics))
        self.reference.metrics[port] = self.rng.choice([5, 10, 20, 40])
        port.node.set_interface(port, metric=self.reference.metrics[port])

    def storm(self):
        rng, ports = self.rng, list(self.reference.metrics)
        island = set(rng.sample(rng.choice(self.groups), 4))
        cut = {port for port in ports
               if len({node in island for node in port.link.ports}) == 2}
        lossy = set(rng.sample(ports, 12)) - cut
        self.shape(lossy, f"loss {rng.choice([10, 30])}% delay 40ms 30ms reorder 30% duplicate 5%")
        self.shape(cut, "loss 100%")
        # One restart is on the island, where the rest of the network hears no goodbye.
        self.restart(min(island, key=lambda router: router.number))
        events = [self.toggle_a_link] * 4 + [self.change_a_metric] * 4 \
            + [lambda: self.restart(rng.choice(self.routers))] * 2
        for event in rng.sample(events, len(events)):
            event()
            time.sleep(rng.uniform(0, 0.3 * HOLD_TIME))
        self.shape(cut, None)
        time.sleep(rng.uniform(0, 5))
        self.shape(lossy, None)

    def disagreements(self):
        """Outside the fabric, level 2 has the Proxy LSP and none of the fabric's own."""
        databases = {router: router.database() for router in self.routers}
        core, _, _, fabric = self.groups

        def at(router, level):
            return {id: version for (each, id), version in databases[router].items()
                    if each == level}

        outside = {id: version for id, version in at(fabric[0], 2).items()
                   if not id.startswith(proxy.INSIDE)}
        assert at(core[0], 2)
        return [(router, 1) for group in self.groups for router in group
                if at(router, 1) != at(group[0], 1)] \
            + [(router, 2) for router in self.routers if "2" in self.reference.levels[router]
               and at(router, 2) != (at(fabric[0], 2) if router in fabric else outside)]

    def check(self):
        for router in self.routers:
            wait_equal(lambda: {(router, prefix): hops for prefix, hops in router.fib().items()},
                       {(router, prefix): hops
                        for prefix, hops in self.reference.fib(router).items()}, 120, step=2)
        wait_equal(self.disagreements, [], 120, step=2)


def test_chaos(lab, progress):
    network = Network(lab, random.Random(seed(9666)))
    network.check()
    for number in rounds(3):
        network.storm()
        network.check()
        progress(f"{number + 1} rounds")
