# SPDX-License-Identifier: GPL-2.0
"""`isis te path ... segments`: the stack is the shortest, and packets take the printed path."""

import itertools
import json
import random
import select
import socket

import pytest

from harness import mpls, proxy, sr, te, tlv
from harness.bgpls import export
from harness.wait import wait_equal, wait_for

pytestmark = pytest.mark.simulated

ETH_P_ALL = 3


def start_sr(*routers, own_blocks=True, prefix="prefix4"):
    mpls.allow(*routers)
    for each in routers:
        first = 16000 + 1000 * each.number * own_blocks
        each.batch(f"sr set enable on srgb {first}-{first + 999}",
                   f"sid add {getattr(each, prefix)} index {each.number}")


def wait_labels(*routers, links):
    """Until the first router sees that many two-way links, all have every SID, and LSPs rest."""
    wait_equal(lambda: sum(not each["one-way"] for each in routers[0].show("te show")["links"]),
               links, timeout=60)
    for each in routers:
        wait_equal(lambda: [sid["state"] for sid in each.show("sid show")
                            if sid["kind"] == "prefix"], ["installed"] * len(routers))
    seen = [None]

    def unchanged():
        seen.append([each.database() for each in routers])
        return seen[-1] == seen[-2]

    wait_equal(unchanged, True, timeout=60, step=6)
    for each in routers:
        each.settle()


class Tracer:
    """Sees on which ports a packet arrives."""

    def __init__(self, lab, *nodes):
        self.serials = itertools.count()
        self.taps = {lab.enter_context(node.socket(socket.AF_PACKET, socket.SOCK_DGRAM,
                                                   socket.htons(ETH_P_ALL))): node
                     for node in nodes}

    def follow(self, source, target, command):
        """The ports that a packet enters once `source` has run the command."""
        destination = command.split()[3].partition("/")[0]
        family = socket.AF_INET6 if ":" in destination else socket.AF_INET
        payload = b"trace %d." % next(self.serials)
        source.ip(command.removeprefix("ip "))
        with target.socket(family, socket.SOCK_DGRAM) as sink, \
                source.socket(family, socket.SOCK_DGRAM) as sender:
            sink.bind((destination, mpls.PORT))
            sink.settimeout(10)
            self._drain(b"")
            sender.sendto(payload, (destination, mpls.PORT))
            assert sink.recv(64) == payload
            entered = self._drain(payload)
        source.ip(command.removeprefix("ip ").replace("add", "del", 1))
        return entered

    def _drain(self, payload):
        entered = set()
        while ready := select.select(self.taps, [], [], 0)[0]:
            for tap in ready:
                data, (device, _, kind, *_) = tap.recvfrom(2048)
                if payload in data and kind == socket.PACKET_HOST and device != "lo":
                    entered.add((self.taps[tap].name, device))
        return entered


def printed_ports(lab, path):
    ports = {port.ipv4: port for node in lab.nodes for port in node.ports}
    return {(hop["hostname"], ports[hop["address"]].name) for hop in path["hops"][1:]}


def fewest_labels(lab, metrics, path):
    """By trying every way to cut the path. `metrics` is {link: its IGP metric}."""
    ports = {port.ipv4: port for node in lab.nodes for port in node.ports}
    steps = [ports[hop["address"]] for hop in path["hops"][1:]]

    def ways(node, target, seen):
        if node is target:
            yield []
            return
        for port in node.ports:
            for far in port.link.ports.values():
                if far.node not in seen:
                    yield from ([far, *rest] for rest in ways(far.node, target, [*seen, far.node]))

    def is_one_label(first, last):
        node = steps[first].node
        ranked = sorted(((sum(metrics[port.link] for port in way), way)
                         for way in ways(node, steps[last].node, [node])), key=lambda each: each[0])
        return last == first + 1 or ranked[0][1] == steps[first + 1:last + 1] \
            and (len(ranked) == 1 or ranked[1][0] > ranked[0][0])

    end = len(steps) - 1
    return end and next(
        count + 1 for count in range(end) for cuts in itertools.combinations(range(1, end), count)
        if all(is_one_label(*each) for each in zip((0, *cuts), (*cuts, end))))


def test_a_packet_takes_the_printed_path(lab):
    """A ring with chords, a parallel link and a LAN. Each router has another SRGB."""
    choose = random.Random(1)
    routers = [lab.router(f"r{n}", level=2, te=True) for n in range(7)]
    metrics = {}

    def connect(make, *nodes):
        metric = choose.randint(1, 3)
        metrics[make(*nodes, metric=metric, te_metric=choose.choice([1, 1, 2, 9]),
                     delay=f"{choose.choice([1, 2, 20])}ms")] = metric

    for one, other in [*zip(routers, routers[1:] + routers[:1]), routers[2:4],
                       choose.sample(routers, 2)]:
        connect(lab.link, one, other)
    connect(lab.lan, *routers[1::2])
    start_sr(*routers)
    wait_labels(*routers, links=2 * 9 + 2 * 3)
    tracer = Tracer(lab, *routers)
    exporter = export(routers[0], "peer 127.0.0.1 port 9 remote-as 65001")

    kinds, longest = set(), 0
    for source, target in choose.sample(list(itertools.permutations(routers, 2)), 8):
        words = f"to {target.name} metric-type {choose.choice(['te', 'delay'])} disjoint node"
        for path in source.show(f"te path {words} segments")["paths"]:
            assert len(path["segments"]) == fewest_labels(lab, metrics, path), path
            assert tracer.follow(source, target, path["ip-route"]) == printed_ports(lab, path), path
            kinds |= {each["kind"] for each in path["segments"]}
            longest = max(longest, len(path["segments"]))
    assert kinds == {"prefix", "adjacency"} and longest > 1

    # BGP-LS has the SIDs too, and the next hop's address.
    query = f"-json path from {source.name} {words} segments"
    for path in json.loads(wait_for(lambda: exporter.ask(query, check=False).stdout))["paths"]:
        assert len(path["segments"]) == fewest_labels(lab, metrics, path), path
        assert tracer.follow(source, target, path["ip-route"]) == printed_ports(lab, path), path


@pytest.mark.parametrize("prefix", ["prefix4", "prefix6"])
def test_the_command_picks_one_of_several_unnumbered_links(lab, prefix):
    a, b, c = (lab.router(name, level=2, te=True, multi_topology=True) for name in "abc")
    if prefix == "prefix6":
        c.ip(f"address del {c.prefix4} dev lo")
    links = [lab.link(*ends, numbered=False, te_metric=metric)
             for ends in ((a, b), (b, c)) for metric in (9, 1)]
    start_sr(a, b, c, prefix=prefix)
    # Without IPv4, c is only in the IPv6 topology.
    wait_labels(a, b, c, links=16 if prefix == "prefix4" else 12)
    path = a.show("te path to c segments")
    assert (":" in path["ip-route"].split()[3]) == (prefix == "prefix6")
    assert Tracer(lab, a, b, c).follow(a, c, path["ip-route"]) \
        == {("b", links[1][b].name), ("c", links[3][c].name)}
    # Elsewhere the device is not known, and no address stands for it.
    assert "ip-route" not in b.show("te path from a to c segments")


def test_segments_cross_an_area_proxy(lab):
    e1, e2 = (proxy.inside(lab, name, te=True) for name in ("e1", "e2"))
    middle = proxy.inside(lab, "m", priority=100, te=True)
    west, east = (lab.router(name, level=2, area="49.0002", te=True) for name in ("west", "east"))
    lab.link(e1, middle)
    lab.link(middle, e2)
    proxy.boundary(lab, e1, west)
    proxy.boundary(lab, e2, east)
    # Cheaper than the area as it is, and dearer than the area as the outside sees it.
    lab.link(west, east, metric=25, te_metric=100)
    routers = e1, e2, middle, west, east
    start_sr(*routers, own_blocks=False)
    wait_labels(*routers, links=2 * 2 * 2 + 2 * 3)
    tracer = Tracer(lab, *routers)
    path = middle.show("te path from west to east segments")
    assert [each["label"] for each in path["segments"]] == [16000 + east.number]
    assert tracer.follow(west, east, path["ip-route"]) == printed_ports(lab, path)
    assert west.show("te path to east segments")["segments"] == path["segments"]


def test_a_level_1_route_overrules_a_shorter_one_of_level_2(lab):
    a, b, c, d = routers = [lab.router(name, te=True) for name in "abcd"]
    for ends in (a, b), (b, c), (c, d):
        lab.link(*ends)
    lab.link(b, d, level=2)
    start_sr(*routers)
    wait_labels(*routers, links=2 * 2 * 3 + 2)
    path = a.show("te path to d segments")
    assert [each["kind"] for each in path["segments"]] == ["adjacency"]
    assert Tracer(lab, *routers).follow(a, d, path["ip-route"]) == printed_ports(lab, path)


def test_a_sid_that_could_lead_elsewhere_is_not_used(router, peer):
    x, y, z = (f"0000.0000.00a{n}" for n in (1, 2, 3))
    block = tlv.capability("10.0.0.9", sr.srgb())

    def labels(*more, adjacency=sr.adjacency_sid(15001), own=block):
        peer.originate(own, te.link(x, 10, adjacency), links={router: 10, z: 10})
        peer.flood(peer.make_lsp(x, block, te.link(peer, 10),
                                 te.link(y, 10, sr.adjacency_sid(index=7))),
                   peer.make_lsp(y, block, te.link(x, 10), sr.prefix("10.0.0.2/32", 2)),
                   peer.make_lsp(z, block, te.link(peer, 10), *more))
        wait_equal(lambda: len(router.show("te show")["routers"]), 5)
        reply = router.attempt(f"te path to {y} segments")
        return reply if "isis: " in reply else [each["label"]
                                                for each in json.loads(reply)["segments"]]

    assert labels() == [16002]
    assert labels(sr.prefix("10.0.0.2/32", 2)) == [15001, 16002]      # anycast, and nearer
    assert labels(sr.prefix("10.0.0.3/32", 2)) == [15001, 16007]      # a conflict
    assert labels(own=b"") == [15001, 16002]                          # no SRGB on the way
    assert f"no SID steers over {peer.system_id} -> {x}" in labels(own=b"", adjacency=b"")
