# SPDX-License-Identifier: GPL-2.0
"""Routes that are kept up incrementally, and nexthop groups that are replaced in place."""

import json
import random
import socket
import struct
from pathlib import Path

import pytest

from harness import pdu, rtnetlink, tlv
from harness.netlink import attributes
from harness.topology import Topology
from harness.wait import wait_equal, wait_for

pytestmark = pytest.mark.simulated

RTM_NEWROUTE, RTM_DELROUTE, RTM_NEWNEXTHOP, RTM_DELNEXTHOP = 24, 25, 104, 105
RTNLGRP_IPV4_ROUTE, RTNLGRP_IPV6_ROUTE, RTNLGRP_NEXTHOP = 7, 11, 32
SO_RCVBUFFORCE = 33


class Network:
    """Three neighbours, and behind them routers that exist only as LSPs."""

    def __init__(self, lab, size):
        self.router = lab.router("r", level=2)
        self.map = Topology()
        self.purged = set()
        self.peers = {}
        for name in "abc":
            peer = lab.peer(name, holding_time=600, hello_interval=60)
            lab.link(self.router, peer, metric=1, hello_interval=60)
            self.peers[peer.system_id] = peer
            self.map.connect(self.router.system_id, peer.system_id, 1)
        self.router.wait_up(*self.peers.values())
        self.speaker = peer
        self.remote = [f"0000.0001.{n:04x}" for n in range(size)]
        self.everyone = [*self.peers, *self.remote]

    def give_prefixes(self, id, count):
        n = self.everyone.index(id) + 1
        for each in range(1, count + 1):
            self.map.prefixes[id] |= {f"172.16.{n}.{each}/32": 0, f"2001:db8:{n}:{each}::/64": 0}

    def lsp(self, id):
        if id in self.purged:
            return self.speaker.make_lsp(id, lifetime=0, basics=False)
        flags = pdu.OVERLOAD if id in self.map.overloaded else 0
        return self.speaker.make_lsp(id, self.map.tlvs(id), flags=flags)

    def flood(self, *ids):
        self.speaker.flood(*map(self.lsp, ids))

    def routes(self):
        seen = Topology()
        seen.overloaded, seen.prefixes = self.map.overloaded, self.map.prefixes
        seen.links |= {id: links for id, links in self.map.links.items() if id not in self.purged}
        return seen.routes(self.router.system_id)

    def fib(self):
        return {prefix: self.router.hops(*map(self.peers.get, first),
                                         version=6 if ":" in prefix else 4)
                for prefix, (_, first) in self.routes().items()}

    def check_metrics(self):
        self.router.settle()
        assert {prefix: route["metric"] for prefix, route in self.router.routes().items()
                if route["source"] == "lsp"} == {
                    prefix: metric for prefix, (metric, _) in self.routes().items()}


def toggle(mapping, key, value):
    if mapping.pop(key, None) is None:
        mapping[key] = value


def change_link(network, rng, id):
    other = rng.choice([each for each in network.remote if each != id])
    links = network.map.links
    if len(links[id]) > 3:
        other = rng.choice([each for each in links[id] if each in network.everyone])
    toggle(links[id], other, rng.randint(1, 3))
    if rng.random() < 0.9 and (other in links[id]) != (id in links[other]):
        toggle(links[other], id, rng.randint(1, 3))
    return [other]


def change_metric(network, rng, id):
    for other in rng.sample(sorted(network.map.links[id]), min(2, len(network.map.links[id]))):
        network.map.links[id][other] = rng.randint(1, 5)


def change_prefix(network, rng, id):
    n, each = network.everyone.index(id) + 1, rng.randint(1, 8)
    prefix = rng.choice([f"172.16.{n}.{each}/32", f"2001:db8:{n}:{each}::/64"])
    toggle(network.map.prefixes[id], prefix, rng.randrange(3))


def change_anycast(network, rng, id):
    n = rng.randint(1, 6)
    prefix = rng.choice([f"198.51.100.{n}/32", f"2001:db8:aaaa:{n}::/64"])
    toggle(network.map.prefixes[id], prefix, rng.randrange(2))


def change_subnet(network, rng, id):
    """Both ends of a link advertise its subnet, each at its own metric."""
    other = rng.choice(sorted(network.map.links[id].keys() & network.everyone) or [id])
    low, high = sorted(map(network.everyone.index, (id, other)))
    for prefix in f"172.17.{low}.{2 * high}/31", f"2001:db8:bbbb:{low}:{high}::/127":
        for end in id, other:
            network.map.prefixes[end][prefix] = rng.randint(1, 3)
    return [other]


def change_overload(network, rng, id):
    if id in network.map.overloaded or rng.random() < 0.15:
        network.map.overloaded ^= {id}


def change_purge(network, rng, id):
    if id in network.purged or rng.random() < 0.1:
        network.purged ^= {id}


class Listener:
    """The routes as someone knows them who has read one dump, and then only events."""

    def __init__(self, router, path):
        self.path = path
        with open(path, "w") as output:
            router.spawn("isis", "-json", "monitor", "route", stdout=output)
        self.events = open(path)
        wait_for(lambda: "listening" in path.read_text())
        self.known = router.routes()

    @staticmethod
    def essence(routes):
        return {prefix: (route["metric"], route["advertiser"], route["next-hops"])
                for prefix, route in routes.items()}

    def routes(self):
        for event in map(json.loads, self.events.readlines()):
            assert event["event"] != "missed"
            if event["event"] == "route":
                self.known[event["prefix"]] = event
            elif event["event"] == "route-deleted":
                self.known.pop(event["prefix"], None)
        return self.essence(self.known)


def test_random_changes_leave_the_routes_as_a_full_computation_would(lab, tmp_path):
    rng, network, listener = random.Random(4), Network(lab, 13), None
    for id in network.everyone:
        network.give_prefixes(id, 6)
        for other in rng.sample(network.remote, 2):
            if other != id:
                network.map.connect(id, other, rng.randint(1, 3))
    network.flood(*network.everyone)

    kinds = [change_link, change_metric, change_prefix, change_anycast, change_overload,
             change_purge, change_subnet]
    changes = rounds = 0
    while changes < 2400:
        touched = set()
        for _ in range(rng.choice([1, 2, 4, 8, 16, 32])):
            id = rng.choice(network.everyone)
            touched |= {id, *(rng.choice(kinds)(network, rng, id) or [])}
            changes += 1
        network.flood(*sorted(touched))
        wait_equal(network.router.fib, network.fib())
        rounds += 1
        if rounds % 12 == 0:
            network.check_metrics()
            # It comes late, as the router takes other ways while nobody listens.
            if changes > 1200:
                listener = listener or Listener(network.router, tmp_path / "events")
                wait_equal(listener.routes, listener.essence(network.router.routes()))
    network.check_metrics()
    assert network.router.counter("fib-group-replaces") > 20
    assert network.router.counter("fib-errors") == 0

    def groups():
        return [frozenset(member["id"] for member in each["group"])
                for each in network.router.ip_json("nexthop show")[0] if "group" in each]

    # In the end there is one group for each set of next hops, and no other.
    wait_equal(lambda: len(groups()), len({frozenset(each) for each in network.fib().values()}))
    assert network.router.fib() == network.fib()


class FibHistory:
    """Every state that the kernel's FIB passes through, from its own notifications."""

    def __init__(self, node):
        node.sysctl("ipv4/nexthop_compat_mode", 0)
        self.socket = node.socket(socket.AF_NETLINK, socket.SOCK_RAW, socket.NETLINK_ROUTE)
        self.socket.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 1 << 24)
        self.socket.bind((0, sum(1 << group - 1 for group in (
            RTNLGRP_IPV4_ROUTE, RTNLGRP_IPV6_ROUTE, RTNLGRP_NEXTHOP))))
        self.socket.setblocking(False)
        self.routes, self.objects, self.route_writes = {}, {}, 0

    def _gateways(self, id):
        fields = self.objects.get(id, {})
        if rtnetlink.NHA_GROUP not in fields:
            return {fields.get(rtnetlink.NHA_GATEWAY)}
        return {each for member, in struct.iter_unpack("4s4x", fields[rtnetlink.NHA_GROUP])
                for each in self._gateways(member)}

    def state(self):
        return {prefix: self._gateways(id) for prefix, id in self.routes.items()}

    def _apply(self, kind, body):
        fields = attributes(body[12 if kind < RTM_NEWNEXTHOP else 8:])
        if kind == RTM_NEWNEXTHOP:
            self.objects[fields[rtnetlink.NHA_ID]] = fields
        elif kind == RTM_DELNEXTHOP:
            del self.objects[fields[rtnetlink.NHA_ID]]
        elif kind == RTM_NEWROUTE and rtnetlink.RTA_NH_ID in fields:
            self.routes[fields[rtnetlink.RTA_DST]] = fields[rtnetlink.RTA_NH_ID]
            self.route_writes += 1
        elif kind == RTM_DELROUTE:
            self.routes.pop(fields.get(rtnetlink.RTA_DST), None)

    def states(self):
        """Those since the last call."""
        self.route_writes, states = 0, []
        while True:
            try:
                message = self.socket.recv(65536)
            except BlockingIOError:
                return states
            self._apply(struct.unpack_from("=H", message, 4)[0], message[16:])
            states.append(self.state())


def test_a_group_moves_in_place_and_no_route_strays_meanwhile(lab):
    network = Network(lab, 4)
    history = FibHistory(network.router)
    lab.callback(history.socket.close)
    (a, b, c), (big, other_big, small, loyal) = network.peers, network.remote
    for id, count in (big, 30), (other_big, 30), (small, 3), (loyal, 2):
        network.give_prefixes(id, count)

    def move(attachments):
        """Returns how many routes were rewritten."""
        before = history.state()
        for id in network.remote:
            for peer in network.peers:
                network.map.links[peer][id] = 1
                network.map.links[id][peer] = 1
                if peer not in attachments[id]:
                    network.map.links[peer][id] = 9
        network.router.set(spf_initial="100ms")
        network.flood(*network.everyone)
        wait_equal(network.router.fib, network.fib())
        network.router.settle()
        states = history.states()
        for state in states:
            for prefix, old in before.items():
                assert state.get(prefix) in (old, states[-1][prefix]), prefix.hex()
        return history.route_writes

    assert move({big: [a], other_big: [a], small: [a], loyal: [a]}) == 2 * 65
    # All of the group, to one neighbour and then to two.
    assert move({big: [b], other_big: [b], small: [b], loyal: [b]}) == 0
    assert move({id: [a, b] for id in network.remote}) == 0
    # Most of it: those that go elsewhere, or stay, are rewritten first.
    assert move({big: [c], other_big: [c], small: [a], loyal: [a, b]}) == 2 * 5
    assert move({big: [c], other_big: [b], small: [a], loyal: [a, b]}) == 2 * 30
    # Two groups change places, and a small one joins in.
    assert move({big: [b], other_big: [c], small: [b], loyal: [a, b]}) == 2 * 3


def test_listeners_hear_of_a_reroute_after_the_fib_has_it(lab, tmp_path):
    network = Network(lab, 2)
    (a, b, _), (one, other) = network.peers, network.remote
    network.map.connect(one, other, 1)
    network.map.connect(a, one, 1)
    network.map.connect(b, one, 5)
    network.give_prefixes(one, 20)
    for id in network.remote:
        network.map.prefixes[id]["192.0.2.0/31"] = 1
    network.flood(*network.everyone)
    wait_equal(network.router.fib, network.fib())
    network.router.settle()

    listener = Listener(network.router, tmp_path / "events")
    network.map.links[a][one] = 9
    network.flood(a)
    wait_equal(network.router.fib, network.fib())
    wait_equal(listener.routes, listener.essence(network.router.routes()))
    told = [route for route in listener.known.values() if "event" in route]
    assert len(told) == 41 and {route["fib"] for route in told} == {"installed"}


def test_a_late_listener_hears_of_a_change_back(lab, tmp_path):
    """Another advertiser becomes the best unseen, and then withdraws the prefix."""
    network, prefix = Network(lab, 2), "192.0.2.0/31"
    (a, _, _), (one, other) = network.peers, network.remote
    network.map.connect(a, one, 3)
    network.map.connect(a, other, 5)
    network.flood(*network.everyone)
    network.router.settle()
    for id in one, other:
        network.map.prefixes[id][prefix] = 1
        network.flood(id)
    network.map.links[a][other] = 1
    network.flood(a)
    wait_equal(lambda: network.router.metric(prefix), 3)
    network.router.settle()

    listener = Listener(network.router, tmp_path / "events")
    network.map.prefixes[other].clear()
    network.flood(other)
    wait_equal(lambda: listener.routes()[prefix][0], 5)


def test_the_log_names_each_computation(router, peer):
    router.settle()
    peer.originate(tlv.prefixes({"192.0.2.0/24": 5, "198.51.100.0/24": 5}))
    router.wait_route("192.0.2.0/24", peer)
    run = router.status()["spf-log"][-1]
    assert (run["spf-type"], run["cause"], run["trigger-lsp"], run["routes-changed"]) == (
        "route-only", "lsp", pdu.lsp_id(peer), 2)

    # A refresh computes nothing.
    counters = router.status()["system-counters"]
    peer.originate(tlv.prefixes({"192.0.2.0/24": 5, "198.51.100.0/24": 5}))
    assert router.status()["system-counters"] == counters

    router.set_interface(router.port(peer), metric=7)
    wait_equal(lambda: router.metric("192.0.2.0/24"), 12)
    run = next(each for each in reversed(router.status()["spf-log"]) if each["spf-type"] == "full")
    assert (run["cause"], run["routes-changed"] >= 4, run["duration"] > 0) == (
        "adjacency", True, True)


def test_tracepoints_follow_a_change_from_frame_to_fib(lab, router):
    tracing = Path("/sys/kernel/debug/tracing")
    (tracing / "trace").write_text("")
    (tracing / "events/isis/enable").write_text("1")
    try:
        peer = lab.attach(router, "p")
        router.wait_routes(peer, peer)
        wait_for(lambda: "isis_fib_batch" in (tracing / "trace").read_text())
        trace = (tracing / "trace").read_text()
    finally:
        (tracing / "events/isis/enable").write_text("0")
    position = 0
    for event in ("isis_pdu_in: ifindex=", "type=20",
                  f"isis_lsp_accepted: level=2 id={peer.system_id.replace('.', '')}0000 sequence=1",
                  "isis_spf: level=2 mt_id=0 reached=1", "isis_fib_group:", "isis_fib_batch:"):
        assert event in trace[position:], trace
        position = trace.index(event, position)
