# SPDX-License-Identifier: GPL-2.0
"""Running one seed, and judging the network after each event."""

import contextlib
import json
import re
import resource
import time
from pathlib import Path

from ..forwarding import DELIVERED, DROPPED, LOOPED, Forwarding, Removals, covers, parse, spell
from ..restart import Writes, deletes_next_hop
from ..session import Session
from . import faults
from .generator import Event
from .network import (FIRST_LINK_INDEX, HOLD_TIME, LABELS, ROUTERS_MAX, SWITCH, area_range,
                      family_of)
from .policy import ROUTE_METRIC
from .restarts import Restarts

EVENTS = 8
# Longer than any timer after which a router acts unprovoked: the holding time, a DIS's CSNPs.
QUIET = HOLD_TIME + 3
PATIENCE = 5 * QUIET
# RFC 8706's T2. The doctor names a restart that takes longer.
RESUMING = 62
RESTARTING = re.compile(r'"restart":"(?!none)')
INTERNET = {4: "198.51.100.1", 6: "2001:db9::1"}
SYSCTLS = {"ipv4/conf/all/ignore_routes_with_linkdown": 1,
           "ipv6/conf/default/ignore_routes_with_linkdown": 1, "mpls/platform_labels": LABELS}


class Violation(AssertionError):
    pass


def address_in(prefix):
    """One that no router has, unless the prefix is a host's."""
    if prefix.endswith("/0"):
        return INTERNET[family_of(prefix)]
    return prefix.replace(".0/", ".200/").replace("::/", "::200/").partition("/")[0]


def in_shell(program, name, words):
    if program == "write":
        return f"(umask 77; cat > {name}) <<END\n{words}\nEND"
    return f"{program} -netns {name} {words}"


class Testbed:
    """Namespaces and batch processes, which one seed after another uses."""

    def __init__(self, lab):
        self.nodes = {name: lab.host(name) for name in (
            *(f"r{number}" for number in range(1, ROUTERS_MAX + 1)), SWITCH)}
        self.removals = {}
        self._sessions = {}
        for name, node in self.nodes.items():
            for key, value in SYSCTLS.items():
                node.sysctl(key, value)
            self.removals[name] = lab.enter_context(Removals(node))
            self.run([("ip", name, "address flush dev lo scope global")])
        self.nodes[SWITCH].sysctl("ipv6/conf/default/disable_ipv6", 1)
        # ip closes no namespace that it has put a device in.
        resource.prlimit(self._sessions["ip", SWITCH].pid, resource.RLIMIT_NOFILE, (1 << 20,) * 2)

    def ask(self, program, name, words):
        if program == "write":
            Path(name).touch(0o600)
            Path(name).write_text(f"{words}\n")
            return ""
        if (program, name) not in self._sessions:
            options = ["-json", "-statistics"] * (program == "isis")
            self._sessions[program, name] = Session(self.nodes[name], program, *options)
        return self._sessions[program, name].ask(words)

    def run(self, commands):
        for command in commands:
            reply = self.ask(*command)
            assert not reply or reply.startswith('[{"change":'), f"{command}: {reply}"


class Trial:
    def __init__(self, testbed, seed, make_generator):
        self.testbed, self.seed = testbed, seed
        self.generator = make_generator(seed)
        self.network = self.generator.network
        self.events = []
        self.forwarding, self.provenance = None, {}
        self.deliveries = self.repairs = 0

    def node(self, router):
        return self.testbed.nodes[str(router)]

    def run(self):
        """Raises Violation. The testbed is fit for another seed even then."""
        restarts = Restarts(self.network, self.seed)
        try:
            self._apply(Event("build", self.network.build(), False))
            for _ in range(EVENTS):
                self._apply(restarts.around(self.generator.event))
                if commands := self.generator.protection.change():
                    self._apply(Event("change_protection", commands, True))
            self._restart(restarts.alone())
        except Violation as violation:
            raise Violation(f"seed {self.seed}, after event {len(self.events) - 1}, "
                            f"{self.events[-1].name}: {violation}\n" + self.script()) from None
        finally:
            self.testbed.run(self.network.stop())
            left = {node: (tables.ours(), tables.labels)
                    for node, tables in self._read_tables().tables.items()
                    if tables.ours() or tables.labels}
            self.testbed.run(self.network.unplug())
        if left:
            raise Violation(f"seed {self.seed}: routes outlive their routers: {left}")

    def script(self):
        """For a root shell where the module is loaded, such as that of `make run`."""
        settings = {"ipv4/ip_forward": 1, "ipv6/conf/all/forwarding": 1,
                    "ipv6/conf/default/accept_dad": 0, "ipv6/conf/all/keep_addr_on_down": 1,
                    **SYSCTLS}
        lines = [f"for name in {' '.join(map(str, self.network.routers))} {SWITCH}; do",
                 "  ip netns add $name; ip -netns $name link set lo up",
                 *(f"  ip netns exec $name sh -c 'echo {value} > /proc/sys/net/{key}'"
                   for key, value in settings.items()), "done"]
        for event in self.events:
            lines += [f"# {event.name}", *(in_shell(*each) for each in event.commands),
                      f"sleep {2 * QUIET}"]
        return "\n".join(lines)

    def _apply(self, event):
        self.events.append(event)
        self.testbed.run(event.commands)
        self._wait_until_resumed(event)
        self._wait_until_quiet()
        before, self.forwarding = self.forwarding, self._read_tables()
        old_provenance, self.provenance = self.provenance, {}
        for family in self.generator.families:
            policy = self.generator.policy(family)
            sources = policy.sources()
            self.provenance |= policy.provenance()
            self._check_for_loops(policy, sources)
            self._check_deliveries(policy, sources)
            self._check_routes(policy, sources)
            self._check_labels(policy)
            self._check_backups(policy, sources)
        self._check_diagnoses()
        # Otherwise another router may have to advertise it, and does so only once it is gone.
        steady = {prefix for prefix, each in self.provenance.items()
                  if event.hitless and old_provenance.get(prefix) == each}
        for router in self.network.routers:
            self._check_removals(router, self.testbed.removals[str(router)].take() & steady, before)

    def _restart(self, commands):
        """With nothing else going on, it changes no FIB. A spare next hop may go."""
        with contextlib.ExitStack() as stack:
            writes = {router: stack.enter_context(Writes(self.node(router)))
                      for router in self.network.routers}
            self._apply(Event("restart", commands, True))
            if written := [router for router, each in writes.items()
                           if not all(map(deletes_next_hop, each.take()))]:
                raise Violation(f"a restart wrote to the FIB of {written}")

    def _wait_until_resumed(self, event):
        for program, name, words in event.commands:
            for _ in range(RESUMING if words.startswith("config apply") else 0):
                if not RESTARTING.search(self.testbed.ask(program, name, "router show")):
                    break
                time.sleep(1)

    def _lsps_issued(self):
        return {router: self.testbed.ask("isis", str(router), "router show")
                .partition('"lsps-originated":')[2].partition(",")[0]
                for router in self.network.routers if router.running}

    def _wait_until_quiet(self):
        time.sleep(1)
        issued = self._lsps_issued()
        assert all(issued.values())
        for _ in range(PATIENCE // QUIET):
            time.sleep(QUIET)
            before, issued = issued, self._lsps_issued()
            if issued == before:
                return
        busy = [router for router in issued if issued[router] != before[router]]
        raise Violation(f"never quiet: {busy} keep issuing LSPs")

    def _read_tables(self):
        across = {(self.node(port.router), link.index): [
            self.node(other.router) for other in link.ports if link.hears(port, other)]
            for link in self.network.links for port in link.ports}
        return Forwarding(map(self.node, self.network.routers),
                          lambda node, index: across.get((node, index), []))

    def _ends(self, router, target):
        return self.forwarding.walk(self.node(router), target).ends

    def _arrives(self, router, target):
        return all(end == DELIVERED for end, _ in self._ends(router, target))

    def _fail(self, what, router, target):
        walk = self.forwarding.walk(self.node(router), target)
        links = sorted(f"{node}:eth{index - FIRST_LINK_INDEX}" for node, index in walk.links
                       if index > FIRST_LINK_INDEX)
        raise Violation(f"{what}: {target} from {router} is {walk.ends}, by {' '.join(links)}")

    def _check_for_loops(self, policy, sources):
        family = policy.family
        prefixes = {*sources, policy.default, *(area_range(area, family) for area in (1, 2, 3)),
                    *(router.loopback(family) for router in self.network.routers)}
        for address in map(address_in, sorted(prefixes)):
            for router in policy.routers:
                if any(end == LOOPED for end, _ in self._ends(router, address)):
                    self._fail("a loop", router, address)

    def _check_deliveries(self, policy, sources):
        for prefix, origins in sources.items():
            for router in policy.must_reach(prefix, origins):
                self.deliveries += 1
                if not self._arrives(router, address_in(prefix)):
                    self._fail("not reached", router, address_in(prefix))

    def _check_routes(self, policy, sources):
        """Each has a source that is still there. A route to a real prefix also leads there."""
        for router in policy.routers:
            near = policy.connected({router})
            for key in self.forwarding.tables[self.node(router)].ours():
                prefix = spell(key)
                if family_of(prefix) != policy.family:
                    continue
                if prefix == policy.default:
                    alive = near & {*policy.claimants(), *sources.get(prefix, ())} \
                        or self.network.use_attached and (
                            len({each.area for each in near}) > 1
                            or any(each.attached == "always" for each in near))
                elif prefix in sources:
                    alive = near & set(sources[prefix])
                    if not policy.may_drop and not self._arrives(router, address_in(prefix)):
                        self._fail("a route to nowhere", router, address_in(prefix))
                else:
                    alive = near & policy.summarizers(prefix) and any(
                        covers(prefix, each) and near & set(sources[each]) for each in sources)
                if not alive:
                    raise Violation(f"a route outlives its source: {prefix} in {router}")

    def _check_labels(self, policy):
        """A node's label leads to that node, from wherever its address has a route."""
        for target in self.network.routers if self.network.sr else []:
            label, prefix = target.label(policy.family), parse(target.loopback(policy.family))
            for router in set(policy.routers) - {target}:
                tables = self.forwarding.tables[self.node(router)]
                if label in tables.labels and prefix not in tables.ours():
                    raise Violation(f"a route outlives its source: label {label} in {router}")
                ends = self._ends(router, label)
                if any(end == LOOPED for end, _ in ends) or (
                        prefix in tables.ours() and not policy.may_drop
                        and ends != {(DELIVERED, self.node(target))}):
                    self._fail("a label goes astray", router, label)

    def _is_dead_end(self, node, address):
        """A backup may lead to another advertiser, whose default or summary promises too much."""
        return self.forwarding.walk(node, address).ends == {(DROPPED, node)}

    def _check_backups(self, policy, sources):
        """Were a router to lose a link, the packets that it repairs would arrive."""
        if not self.generator.protection.must_hold(policy):
            return
        for router in policy.routers:
            node = self.node(router)
            for port in router.ports if router.repair else []:
                failed = self.forwarding.after(lambda near, index, far: index == port.link.index)
                for address in map(address_in, sources):
                    route = self.forwarding.tables[node].lookup(parse(address))
                    if not route or not route.backups or not self._arrives(router, address) \
                            or {hop.index for hop in route.hops} != {port.link.index}:
                        continue
                    self.repairs += 1
                    walk = failed.walk(node, address)
                    if any(end != DELIVERED and not self._is_dead_end(at, address)
                           for end, at in walk.ends):
                        raise Violation(f"a bad backup: without {port.name}, {address} from "
                                        f"{router} is {walk.ends}, by {route.backups}")

    def _check_diagnoses(self):
        """The doctor finds nothing but what is wrong with the network as the operator made it."""
        for router in self.network.routers:
            if not router.running:
                continue
            for finding in json.loads(self.testbed.ask("isis", str(router), "doctor")):
                if not faults.is_real(self.network, router, finding):
                    raise Violation(f"a false alarm: {router}: {finding}")

    def _check_removals(self, router, removed, before):
        node = self.node(router)
        for prefix in removed:
            # Below another's route, ours is rewritten by a deletion and an addition.
            if router.statics.get(prefix, ROUTE_METRIC) < ROUTE_METRIC:
                continue
            address, both = address_in(prefix), (before, self.forwarding)
            if all(parse(prefix) in each.tables[node].ours() for each in both) \
                    and before.walk(node, address) == self.forwarding.walk(node, address) \
                    and self._arrives(router, address):
                raise Violation(f"a gap: {prefix} left the FIB of {router}, and kept its path")
