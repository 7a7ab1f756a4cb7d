# SPDX-License-Identifier: GPL-2.0
"""`isis te`, given what other routers advertise."""

import collections
import itertools
import json
import random
import re
import struct

import pytest

from harness import pdu, te, tlv
from harness.bgpls import export
from harness.wait import wait_equal, wait_for

simulated = pytest.mark.simulated

NO_NEIGHBOR = "0000.0000.0000"
CONSTRAINTS = ["bandwidth", "include-any", "include-all", "exclude", "exclude-srlg"]


def links_from(router, hostname):
    return [each for each in router.show("te show")["links"]
            if each["from"].get("hostname") == hostname and each["from"]["node-id"].endswith("00")]


def pick(entry, wanted):
    return {key: entry.get(key) for key in wanted}


@simulated
def test_parts_are_joined_and_what_is_malformed_is_left_out(router, peer):
    """RFC 9885 5"""
    far, one, two = "0000.0000.0099", ("10.9.1.1", "10.9.1.2"), ("2001:db8::1", "2001:db8::2")
    broken = (tlv.raw(18, b"\0\0\0\1") + tlv.raw(9, struct.pack("!f", float("nan")))
              + tlv.raw(10, struct.pack("!f", -1)) + tlv.raw(11, bytes(31)) + tlv.raw(6, b"\1")
              + tlv.raw(200, b"?") + b"\x03\x04\xff")
    peer.originate(tlv.hostname("p\x1b"), tlv.narrow_neighbors({far: 1}),
                   te.link(far, 10, te.addresses(*one) + te.attributes(metric=5)),
                   te.link(far, 20, te.addresses(*two) + broken),
                   te.srlgs(far, *one, [3, 1]), te.srlgs(far, *two, [9]), tlv.raw(138, bytes(9)),
                   tlv.raw(141, bytes(8)), tlv.raw(141, tlv.address(peer.ipv4) + bytes(5)))
    peer.flood(peer.make_lsp(peer, te.srlgs(far, *one, [2, 3]),
                             te.link(far, 99, te.attributes(group=6, metric=77)
                                     + te.addresses(*one)), fragment=1),
               peer.make_lsp(far, tlv.hostname("far"),
                             te.link(peer, 30, te.addresses(*two[::-1]) + te.attributes(group=1)),
                             te.link(peer, 40, te.addresses(*one[::-1]) + te.attributes(group=2))),
               peer.make_lsp("0000.0000.0098", tlv.hostname("unreachable"), te.link(peer, 1)))
    wait_for(lambda: links_from(router, "far"))

    shown = router.show("te show")
    assert [each["hostname"] for each in shown["routers"]] == ["r", r"p\x1b", "far"]
    assert shown["inter-as-links"] == []
    common = {"from": {"node-id": f"{peer.system_id}.00", "hostname": r"p\x1b"},
              "to": {"node-id": f"{far}.00", "hostname": "far"},
              "level-type": "2", "mt-id": 0, "one-way": False}
    assert [each for each in shown["links"] if each["to"] == common["to"]] == [
        {**common, "metric": 20, "local-if-ipv6-addr": two[0], "remote-if-ipv6-addr": two[1],
         "srlgs": [9]},
        {**common, "metric": 10, "local-if-ipv4-addr": one[0], "remote-if-ipv4-addr": one[1],
         "te-metric": 5, "admin-group": 6, "srlgs": [1, 2, 3]}]
    # Each parallel link is judged with its own other direction.
    assert router.show(f"te path from far to {peer.system_id} exclude 4")["metric"] == 30
    assert '"exclude"' in router.attempt(f"te path from far to {peer.system_id} exclude 5")

    # More SRLGs than are kept: the link may be in any.
    peer.flood(*(peer.make_lsp(peer, *(te.srlgs(far, *two, range(first, first + 50))
                                       for first in range(250 * n, 250 * (n + 1), 50)), fragment=n)
                 for n in range(2, 7)))
    assert len(links_from(router, r"p\x1b")[-2]["srlgs"]) == 1024
    assert router.show(f"te path from far to {peer.system_id} exclude-srlg 99999")["metric"] == 40


@simulated
def test_an_exit_is_chosen_across_levels_topologies_and_a_lan(lab):
    asbr, border, core = (
        lab.router(name, level=level, area=area, te=True, multi_topology=True, **{"as": 65001})
        for name, level, area in [("asbr", 1, "49.0001"), ("border", "1-2", "49.0001"),
                                  ("core", 2, "49.0002")])
    lan = lab.lan(asbr, border)
    lab.link(border, core)
    lab.wire(asbr, lab.host("remote"))
    asbr.set_interface(lan[asbr], unreserved="1gbit")
    asbr.batch("interas add dev eth3 remote-as 65002 remote-id6 2001:db8::9 scope domain srlg 5")

    link, = wait_for(lambda: core.show("te show")["inter-as-links"])
    assert link["from"] == {"ipv4-te-routerid": asbr.ipv4, "ipv6-te-routerid": asbr.ipv6}
    assert (link["remote-as"], link["reverse"]["remote-as"], link["srlgs"]) == (65002, 65001, [])
    assert "no path" in core.attempt("te path to as 65002")

    wait_for(lambda: "no path" not in border.attempt("te path from core to as 65002"))
    link, = border.show("te show")["inter-as-links"]
    assert (link["from"]["hostname"], link["level-type"], link["srlgs"]) == ("asbr", "1-2", [5])
    assert {each["mt-id"] for each in links_from(border, "asbr")} == {0, 2}
    assert not any(each["one-way"] for each in border.show("te show")["links"])
    hops = border.show("te path from core to as 65002 bandwidth 1gbit")["hops"]
    assert [(each["router-id"], each.get("address"), each["metric"]) for each in hops] == [
        (core.ipv4, None, 0), (border.ipv4, border.port(core).ipv4, 10),
        (asbr.ipv4, lan[asbr].ipv4, 20), ("2001:db8::9", None, 30)]
    assert '"bandwidth" cut the last one, at asbr -> ' \
        in border.attempt("te path from core to as 65002 bandwidth 2gbit")


Half = collections.namedtuple("Half",
                              "near far local remote igp metric unreserved group srlgs delay")


class RandomMap:
    """Routers with parallel, one-way and inter-AS links, and every path among them."""

    def __init__(self, seed, size=7):
        self.random = choose = random.Random(seed)
        self.delays = random.Random(-seed)
        self.routers = [f"192.0.2.{n + 1}" for n in range(size)]
        self.asbrs = {f"198.51.100.{n + 1}": 65001 + n % 2 for n in range(3)}
        self.overloaded = set(choose.sample(self.routers[1:], seed % 2))
        self.subnets = itertools.count()
        self.links = []
        for _ in range(2 * size):
            self.connect(*choose.sample(self.routers, 2), choose.random() < 0.85)
        for _ in range(5):
            self.connect(choose.choice(self.routers), choose.choice(list(self.asbrs)),
                         choose.random() < 0.6)

    def connect(self, one, other, both_ways):
        choose, subnet = self.random, f"10.9.{next(self.subnets)}"
        there, back = (
            Half(near, far, f"{subnet}.{local}", f"{subnet}.{3 - local}", choose.randint(1, 20),
                 choose.choice([None, choose.randint(0, 20)]), choose.choice([None, 1, 2, 3, 4, 4]),
                 choose.choice([None, *range(8), 3, 7]),
                 choose.sample(range(12), choose.randint(0, 2)),
                 self.delays.choice([None, *range(9)]))
            for near, far, local in ((one, other, 1), (other, one, 2)))
        self.links += [(there, back), (back, there)] if both_ways else [(there, None)]

    def system_id(self, router):
        return f"0000.0001.{self.routers.index(router):04x}"

    def tlvs(self, router):
        found = [te.router_id(router)]
        for half, _ in self.links:
            if router != (half.far if half.near in self.asbrs else half.near):
                continue
            sub_tlvs = te.addresses(half.local, half.remote) + te.attributes(
                half.group, None, half.unreserved and half.unreserved * 125e6, half.metric,
                half.delay)
            if half.near in self.asbrs or half.far in self.asbrs:
                neighbor = NO_NEIGHBOR
                found.append(te.inter_as(half.near, self.asbrs.get(half.far, 65000), half.far,
                                         half.igp, sub_tlvs))
            else:
                neighbor = self.system_id(half.far)
                found.append(te.link(neighbor, half.igp, sub_tlvs))
            if half.srlgs:
                found.append(te.srlgs(neighbor, half.local, half.remote, half.srlgs))
        self.random.shuffle(found)
        return found

    def flood(self, router, peer):
        ids = {self.system_id(each): each for each in self.routers}
        # Links to the peer make each router reachable. Their ends disagree, so TE uses none.
        stray = te.addresses("10.8.0.1", "10.8.0.2")
        peer.originate(*(te.link(id, 1, stray) for id in ids))
        peer.flood(*(peer.make_lsp(id, te.link(peer, 1, stray), *self.tlvs(each),
                                   flags=pdu.OVERLOAD * (each in self.overloaded))
                     for id, each in ids.items()))
        wait_equal(lambda: len(router.show("te show")["routers"]), len(ids) + 2)

    def paths(self, path, visited):
        """Every path without a loop that goes on from here, as [(half, its reverse)]."""
        yield path
        if visited[-1] in self.asbrs or (path and visited[-1] in self.overloaded):
            return
        for there, back in self.links:
            if there.near == visited[-1] and there.far not in visited \
                    and (back or there.far in self.asbrs):
                yield from self.paths(path + [(there, back)], visited + [there.far])

    def query(self):
        choose = self.random
        asbr, router = choose.choice(list(self.asbrs)), choose.choice(self.routers)
        target, ends = choose.choice([
            (router, {router}), (f"asbr {asbr}", {asbr}),
            (f"as {self.asbrs[asbr]}",
             {each for each in self.asbrs if self.asbrs[each] == self.asbrs[asbr]})])
        values = [[choose.randint(1, 3)], [choose.randint(1, 7)], [choose.choice([1, 2, 3])],
                  [choose.choice([1, 4, 12])], choose.sample(range(12), 2)]
        return choose.choice(self.routers), target, ends, [
            (word, value) for word, each in zip(CONSTRAINTS, values) if choose.random() < 0.3
            for value in each]


def meets(half, word, value):
    given = half.unreserved if word == "bandwidth" else half.group
    if half.near.startswith("198.") and given is None and word != "exclude-srlg":
        return True     # RFC 9346 4: a reverse half need not say
    group = half.group or 0
    return {"bandwidth": (half.unreserved or 0) >= value, "include-any": group & value,
            "include-all": group & value == value, "exclude": not group & value,
            "exclude-srlg": value not in half.srlgs}[word]


def cost(path):
    return sum(half.igp if half.metric is None else half.metric for half, _ in path), len(path)


def brute_force(paths, constraints):
    """The best paths, each as the addresses that it enters; or else what cut the last."""
    if not paths:
        return "topology"
    for word, value in constraints:
        paths = [path for path in paths
                 if all(meets(half, word, value) for link in path for half in link if half)]
        if not paths:
            return word
    best = min(map(cost, paths))
    return [(best[0], [(half.far, half.remote) for half, _ in path])
            for path in paths if cost(path) == best]


@simulated
def test_paths_agree_with_brute_force(router, peer):
    outcomes = collections.Counter()
    for seed in range(12):
        world = RandomMap(seed)
        world.flood(router, peer)
        everything = {each: list(world.paths([], [each])) for each in world.routers}

        for _ in range(50):
            start, target, ends, constraints = world.query()
            command = f"te path from {start} to {target} " + " ".join(
                f"{word} {value}{'gbit' * (word == 'bandwidth')}" for word, value in constraints)
            wanted = brute_force([path for path in everything[start]
                                  if (path[-1][0].far if path else start) in ends], constraints)
            reply = router.attempt(command)
            if isinstance(wanted, str):
                cut = re.search(r'no path(?:: "([a-z-]+)|, even without)', reply)
                assert cut and (cut[1] or "topology") == wanted, (seed, command, reply)
            else:
                assert "no path" not in reply, (seed, command, reply)
                path = json.loads(reply)
                assert (path["metric"], [(hop["router-id"], hop["address"])
                                         for hop in path["hops"][1:]]) in wanted, (seed, command)
            outcomes[wanted if isinstance(wanted, str) else "found"] += 1
    assert set(outcomes) == {"found", "topology", *CONSTRAINTS} and outcomes["found"] > 200


def length(path, metric_type):
    if metric_type == "te":
        return cost(path)[0]
    return sum(getattr(half, metric_type) for half, _ in path)


def risks(path, kind, target):
    found = {frozenset((half.local, half.remote)) for half, _ in path}
    if kind == "node":
        # In an AS there is a choice of routers to enter by.
        found |= {half.far for half, _ in (path if target.startswith("as ") else path[:-1])}
    if kind == "srlg":
        found |= {srlg for link in path for half in link if half for srlg in half.srlgs}
    return found


def cheapest_pair(paths, kind, target):
    """`paths` is [(metric, path)]."""
    ranked = sorted(((metric, risks(path, kind, target)) for metric, path in paths),
                    key=lambda each: each[0])
    best = None
    for place, (metric, own) in enumerate(ranked):
        for other_metric, other in ranked[place:]:
            if best is not None and metric + other_metric >= best:
                break
            if not own & other:
                best = metric + other_metric
    return best


@simulated
def test_metric_types_and_disjoint_pairs_agree_with_brute_force(router, peer):
    exporter = export(router, "peer 127.0.0.1 port 9 remote-as 65001")
    outcomes = collections.Counter()
    for seed in range(100, 112):
        world = RandomMap(seed)
        world.flood(router, peer)
        everything = {each: list(world.paths([], [each])) for each in world.routers}

        for _ in range(70):
            start, target, ends, constraints = world.query()
            constraints = constraints[:world.random.randint(0, 1)]
            metric_type = world.random.choice(["te", "igp", "delay"])
            kind = world.random.choice([None, "link", "node", "srlg", "srlg"])
            words = " ".join([
                f"from {start} to {target} metric-type {metric_type}",
                *(f"{word} {value}{'gbit' * (word == 'bandwidth')}" for word, value in constraints),
                f"disjoint {kind}" * bool(kind)])
            paths = {tuple(half.remote for half, _ in path): (length(path, metric_type), path)
                     for path in everything[start]
                     if (path[-1][0].far if path else start) in ends
                     and (metric_type != "delay" or all(half.delay is not None for half, _ in path))
                     and all(meets(half, *each) for each in constraints
                             for link in path for half in link if half)}
            shortest = min((metric for metric, _ in paths.values()), default=None)
            wanted = cheapest_pair(paths.values(), kind, target) if kind else shortest
            reply = router.attempt(f"te path {words}")
            outcomes[kind, wanted is not None] += 1
            if wanted is None:
                assert "no path" in reply, (seed, words, reply)
                continue
            assert "isis: " not in reply, (seed, words, reply)
            shown = json.loads(reply)
            found = [paths[tuple(hop["address"] for hop in each["hops"][1:])]
                     for each in shown.get("paths", [shown])]
            assert [each["metric"] for each in shown.get("paths", [shown])] \
                == sorted(metric for metric, _ in found), (seed, words)
            assert shown["metric"] == sum(metric for metric, _ in found) == wanted, (seed, words)
            if kind:
                assert not shown["gave-up"]
                assert not risks(found[0][1], kind, target) & risks(found[1][1], kind, target)
                outcomes["trap"] += shown["paths"][0]["metric"] > shortest
            last = words, wanted

        # The same words, through BGP-LS. The reverse half of an exit is not exported.
        if " to as" not in last[0]:
            wait_equal(lambda: json.loads(exporter.ask(f"-json path {last[0]}", check=False).stdout
                                          or "{}").get("metric"), last[1], step=1)
            outcomes["exported"] += 1
    assert len(outcomes) == 10 and min(outcomes.values()) >= 3, outcomes


@simulated
def test_one_wire_is_one_link_at_both_levels_and_in_both_topologies(lab):
    a, b = (lab.router(name, te=True, multi_topology=True) for name in "ab")

    def pair(links):
        wait_equal(lambda: sum(not each["one-way"] for each in links_from(a, "a")), 4 * links)
        return a.attempt("te path to b disjoint link")

    lab.link(a, b, metric=5)
    assert "no two that are link-disjoint" in pair(1)
    lan = lab.lan(a, b, metric=7)
    # The levels elect different routers, and so have a pseudonode each.
    a.batch(f"interface set dev {lan[a].name} priority-1 100")
    wait_for(lambda: a.lan_id(lan[a], 1) and a.lan_id(lan[a], 1) != a.lan_id(lan[a], 2))
    wait_for(lambda: "isis: " not in pair(2))
    assert [each["metric"] for each in json.loads(pair(2))["paths"]] == [5, 7]
    a.batch("interface del dev eth1")
    assert "no two that are link-disjoint" in pair(1)


@simulated
def test_a_juniper_lsp(test_data, router, peer):
    capture = (test_data / "captures/isis_cap_tlv.pcap").read_bytes()
    lsp = pdu.Pdu(capture[capture.index(pdu.LLC + b"\x83") + len(pdu.LLC):])
    # Its three LANs, which the capture lacks.
    lans = [f"0192.0168.000{n}.02" for n in (2, 3, 4)]
    peer.originate(links={router: 10, **dict.fromkeys(lans, 10)})
    peer.flood(lsp.data, *(peer.make_lsp(lan, tlv.neighbors({peer: 0, "0192.0168.0001": 0}))
                           for lan in lans))

    # The values are tshark's.
    wanted = [{"to": {"node-id": lan}, "metric": metric, "local-if-ipv4-addr": address,
               "link-local-id": identifier, "max-bandwidth": 125e6,
               "max-reservable-bandwidth": 125e6, "unreserved-bandwidths": [125e6] * 8,
               "admin-group": 0, "te-metric": None, "one-way": False}
              for lan, metric, address, identifier in zip(
                  lans, (10, 63, 63), ("10.0.12.1", "10.0.13.1", "10.0.14.1"), (384, 386, 387))]
    wait_equal(lambda: [pick(each, wanted[0]) for each in links_from(router, "vmx-18-r1")], wanted)
    assert router.show("te show")["routers"][-1]["ipv4-te-routerid"] == "192.168.0.1"


def test_frr_in_the_middle(lab):
    asbr = lab.router("asbr", level=2, te=True, **{"as": 65001})
    frr = lab.frr("frr", level=2, extra=["mpls-te on", "mpls-te router-address 192.0.2.2"])
    router = lab.router("r", level=2, te=True)
    links = [lab.link(frr, node) for node in (asbr, router)]
    # FRR takes a link's addresses from what it knows when it gets the parameters.
    router.wait_routes(asbr, frr)
    for link in links:
        frr.daemons.configure("zebra", f"interface {link[frr].name}", "link-params",
                              *["enable"] * (not frr.daemons.has_mgmtd),
                              f"metric {70 + link.number}", "max-bw 5e9", "max-rsv-bw 2.5e9",
                              *(f"unrsv-bw {n} {12 - n}e8" for n in range(8)), "admin-grp 0x5",
                              "delay 1500")
    lab.wire(asbr, lab.host("remote"))
    asbr.batch("interas add dev eth3 remote-as 4200000000 remote-id 192.0.2.9 "
               "remote-id6 2001:db8::9 srlg 5 delay 1ms reverse te-metric 3")

    # FRR 8.4 names only its own end of a link.
    wanted = [{"local-if-ipv4-addr": link[frr].ipv4, "local-if-ipv6-addr": link[frr].ipv6,
               "te-metric": 70 + link.number, "max-bandwidth": 5e9,
               "max-reservable-bandwidth": 2.5e9,
               "unreserved-bandwidths": [(12 - n) * 1e8 for n in range(8)],
               "admin-group": 5, "unidirectional-link-delay": 1500, "one-way": False}
              for link in links]
    wait_equal(lambda: [pick(each, wanted[0]) for each in links_from(router, "frr")], wanted)

    def raw_lsp(node):
        """Without the header, in which the lifetime differs."""
        return node.json("-details database show asbr")[0]["raw-data"][24:]

    wait_for(lambda: router.show("te show")["inter-as-links"]
             and asbr.database() == router.database())
    assert router.show("te show")["inter-as-links"] == asbr.show("te show")["inter-as-links"]
    assert raw_lsp(router) == raw_lsp(asbr)
    hops = router.show("te path to as 4200000000 bandwidth 4gbit")["hops"]
    assert [(each["router-id"], each["metric"]) for each in hops] \
        == [(router.ipv4, 0), ("192.0.2.2", 10), (asbr.ipv4, 81), ("192.0.2.9", 91)]
    assert "at frr -> r" in router.attempt("te path to as 4200000000 bandwidth 5gbit")
