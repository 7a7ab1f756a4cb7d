# SPDX-License-Identifier: GPL-2.0
"""Mutated PDUs and requests, with every feature on. The sanitizers are the first judge."""

import collections
import struct
import time

import pytest

from harness import bfd, mpls, pdu, proxy, sr, te, tlv
from harness.mutate import Mutator, rounds, seed
from harness.netlink import Netlink, Refusal, attribute, enum
from harness.wait import wait_for

pytestmark = pytest.mark.simulated

COMMAND = enum("isis_command")
NLA_F_NESTED = 0x8000
DEEP, FAR = proxy.inside_id(0x100), "0000.0000.0f01"
SHOWN = "router", "interface", "neighbor", "database", "route", "topology", "capability", \
    "interas", "te", "sr", "sid", "proxy", "bfd", "config"
REQUESTS = [*(f"{name}_{verb}" for name in ("INTERFACE", "INTERAS", "KEY")
              for verb in ("ADD", "SET", "DEL")), *["ROUTER_SET"] * 6, "ROUTER_ADD",
            "RULE_ADD", "RULE_DEL", "ROUTE_GET", "NEIGHBOR_CLEAR", "KEY_CHECK"]
FORCE, REPLACE, VRF = 61, 62, 63


@pytest.fixture
def router(lab):
    router = proxy.inside(lab, "r", 64, multi_topology=True, te=True, metric_style="transition",
                          spf_long="200ms", fast_reroute="ti-lfa", protect="node",
                          microloop_delay="1s", **{"as": 65001})
    border = lab.wire(router, lab.host("asbr"))[router]
    mpls.allow(router)
    router.batch("sr set enable on", f"sid add {router.prefix4} index 1",
                 "proxy set area-sid 192.0.2.99/32 index 99",
                 "leak add down 0.0.0.0/0 le 32", "leak add down ::/0 le 128",
                 "summary add 192.0.0.0/16 level 2", "redistribute add proto connected level 1-2",
                 "default add ipv4 level 1", "capability add type 200 value c0ffee scope domain",
                 f"interas add dev {border.name} remote-as 65002 remote-id 10.2.0.1 scope domain "
                 "bandwidth 1gbit srlg 7 reverse te-metric 9")
    return router


def lsp_seeds(nodes):
    attributes = te.attributes(5, 1e9, 1e8, 77) + te.addresses("10.9.0.1", "10.9.0.2")
    both = {"192.0.2.0/24": 1, "2001:db8:a::/48": 2}
    return tlv.split(b"".join([
        tlv.areas("49.0001", "49.0003"), tlv.protocols(tlv.IPV6), tlv.hostname("a\x1b\"b"),
        tlv.topologies(0, 0xC002, 3), te.router_id("10.1.1.1"), te.router_id("2001:db8::1"),
        tlv.capability("10.1.1.1", sr.srgb() + sr.msd({1: 4, 41: 2}) + tlv.raw(25, b"\x40\0")),
        tlv.capability("10.1.1.1", tlv.raw(200, b"abc"), domain=True),
        tlv.capability("10.1.1.2", tlv.raw(27, b"\x20\0")),
        tlv.raw(20, tlv.raw(1, tlv.identifier(proxy.ID))),
        tlv.prefixes(both), tlv.prefixes(both, down=True, topology=2),
        tlv.prefixes({"0.0.0.0/0": 1, "10.0.1.0/24": 1}, sub_tlvs=tlv.raw(4, b"\xe0")),
        tlv.narrow_prefixes({"192.0.3.0/24": 1}), sr.prefix("10.1.1.1/32", 5),
        tlv.narrow_prefixes({"192.0.2.0/24": 1}, 130, external_metric=True),
        sr.prefix("2001:db8::1/128", 6, sr.P | sr.E, topology=2),
        sr.locator("2001:db8:5::", "2001:db8:5::1"), sr.binding("10.7.0.1", 4, 30),
        sr.binding("10.7.0.1", 4, 30, topology=2),
        te.inter_as("10.1.1.1", 65002, "10.2.0.1", sub_tlvs=attributes, flags=te.DOMAIN),
        te.inter_as("2001:db8::1", 65003, "2001:db8::2", flags=te.DOMAIN | te.DOWN),
        *(each for node in nodes for each in (
            te.link(node, 3, attributes + sr.adjacency_sid(index=9) + sr.end_x("2001:db8:5::9")),
            tlv.narrow_neighbors({node: 4}) + tlv.neighbors({node: 5}, topology=2),
            te.srlgs(node, "10.9.0.1", "10.9.0.2", [7])))]))


def mutated_lsp(rng, sender, nodes, seeds):
    """Mostly with a sound link to each node, so that SPF reaches what is damaged."""
    links = {node: rng.randrange(4) for node in nodes if rng.random() < 0.8}
    sound = tlv.neighbors(links) + tlv.neighbors(links, topology=2) + tlv.topologies(0, 2) \
        + proxy.READY + tlv.capability("10.1.1.1", sr.srgb())
    parts = [sound, rng.tlvs(seeds, rng.randint(1, 12))[:1100]]
    return sender.make_lsp(rng.choice(nodes), *rng.sample(parts, 2),
                           level=rng.choice(sender.levels), fragment=rng.choice([0, 0, 1, 255]),
                           lifetime=rng.choice([0, 2, 40, 40, 40, 40, 40, 40]),
                           flags=rng.choice([0, 0, 0, pdu.ATTACHED, rng.randrange(64) << 2]))


def mutated_snp(rng, sender):
    level = rng.choice(sender.levels)
    entries = [pdu.Entry(each.id, max(each.sequence + rng.randint(-1, 1), 0),
                         rng.choice([0, 40]), rng.choice([0, each.checksum]))
               for each in list(sender.database[level].values())[:40] if rng.random() < 0.5]
    data = rng.choice([pdu.csnp, pdu.psnp])(level, sender, entries)
    return data[:8] + rng.value(data[8:]) if rng.random() < 0.3 else data


def test_pdus(lab, router, progress):
    inside = lab.attach(router, "in", level="1-2", system_id=proxy.inside_id(2))
    inside.originate(proxy.READY, level=2)
    outside = proxy.observer(lab, router)
    shared = lab.peer("shared", level="1-2", system_id=proxy.inside_id(3))
    lab.lan(router, shared, bfd=True)
    router.wait_up(inside, outside, shared)
    nodes = [router, inside, outside, shared, DEEP, FAR, f"{DEEP}.01", proxy.ID,
             router.lan_id(router.port(shared))]
    seeds, rng = lsp_seeds(nodes), Mutator(seed(10589))
    hello_seeds = [each for sender in (inside, shared) for each in sender.last_hello().tlvs
                   if each[0] != 8] + [(211, b"\1"), (211, b"\4"), (211, b"\x08\0\x09"),
                                       (211, b"\2\0\x09" + tlv.identifier(router.system_id)),
                                       (7, bytes(4)), (148, b"\0\0\xcc"),
                                       (16, b"\1\0\0\5\5" + tlv.raw(18, bytes(3)))]

    routes = set()
    for number in rounds(150):
        progress(f"{25 * (number + 1)} LSPs")
        for sender in rng.choices([inside, inside, outside, shared], k=25):
            sender.send(mutated_lsp(rng, sender, nodes, seeds))
        sender.send(mutated_snp(rng, sender), mutated_snp(rng, sender))
        stranger = rng.choice([shared, FAR, DEEP])
        shared.send(pdu.lan_hello(
            rng.choice([1, 2]), getattr(stranger, "system_id", stranger), 3, rng.randrange(4),
            rng.randrange(256), rng.choice(nodes),
            rng.tlvs(hello_seeds, 3) + shared.hello(2)[27:]))
        if rng.random() < 0.1:
            inside.send(pdu.p2p_hello(inside.system_id, 3, 30, rng.tlvs(hello_seeds, 8)))
        time.sleep(0.25)
        routes |= set(router.fib()) | set(mpls.routes(router))
        if rng.random() < 0.1:
            for name in SHOWN:
                router.show(f"{name} show")
            router.json("-details database show")
    assert len(routes) > 50, "the mutations did not get as far as the FIB"

    # It all ages out, and nothing of it stays.
    wait_for(lambda: {id[:14] for _, id in router.database()} <= {
        each.system_id for each in (router, inside, outside)} | {proxy.ID})
    for level in 1, 2:
        stale = router.lsps(level).get(pdu.lsp_id(inside), {"sequence": 0})["sequence"]
        inside.skip_to(pdu.lsp_id(inside), stale, level)
    inside.originate(tlv.prefixes({"198.51.100.0/24": 1}))
    router.wait_route("198.51.100.0/24", inside)
    wait_for(lambda: set(router.fib()) <= {"198.51.100.0/24", inside.prefix4, inside.prefix6,
                                           outside.prefix4, outside.prefix6})


def test_bfd_packets(lab, router, progress):
    neighbor = lab.attach(router, "in", level="1-2", system_id=proxy.inside_id(2))
    port = router.port(neighbor)
    speaker, rng = bfd.Speaker(lab, neighbor.own_port, port.ipv4), Mutator(seed(5880))
    router.set_interface(port, bfd=True, ipv6=False)
    router.wait_bfd(1)
    for number in rounds(40):
        progress(f"{25 * (number + 1)} packets")
        for _ in range(25):
            speaker.send(rng.value(speaker.packet()))
        time.sleep(0.5)
    session, = router.show("bfd show")
    assert session["receive-invalid-packet-count"] and session["down-count"]
    router.wait_bfd(1)
    router.wait_up(neighbor)


def mutated_request(rng, reply):
    """Of a reply's attributes, the first few name the object."""
    body = b""
    for place, (kind, value) in enumerate(reply.items()):
        if rng.random() > (0.9 if place < 2 else min(0.8, 3 / len(reply))):
            continue
        nested = len(value) >= 8 and 4 < struct.unpack_from("=H", value)[0] <= len(value)
        if rng.random() < 0.4:
            changed = rng.value(value)
            value = changed if rng.random() < 0.2 else changed.ljust(len(value))[:len(value)]
        body += attribute((kind if rng.random() < 0.97 else rng.randrange(64))
                          | NLA_F_NESTED * nested, value)
    return rng.value(body) if rng.random() < 0.02 else body


def test_requests(lab, router, progress):
    neighbor = lab.attach(router, "in", level="1-2", system_id=proxy.inside_id(2))
    router.set_interface(router.port(neighbor), te_metric=5, srlg=3)
    router.batch("key add dev none id 1 algorithm hmac-sha-1 secret abc",
                 "router add vrf red net 49.0001.0000.0000.0100.00")
    rng, outcomes = Mutator(seed(3549)), collections.Counter()
    with Netlink(router) as netlink:
        seeds = {name: list(netlink.dump(COMMAND[f"ISIS_CMD_{name}_GET"]))
                 for name in ("INTERFACE", "RULE", "INTERAS", "KEY")}
        seeds["NEIGHBOR"] = [{1: router.port(neighbor).name.encode() + b"\0"}]
        seeds["ROUTE"] = [{1: tlv.address(each)} for each in (router.ipv4, router.ipv6)]
        seeds["ROUTER"] = netlink.request(COMMAND["ISIS_CMD_ROUTER_GET"])
        key, attr = seeds["KEY"][0], enum("isis_key_attr")
        seeds["KEY"] = [{**key, attr["ISIS_A_KEY_SECRET"]: b"secret"},
                        {kind: key[kind] for kind in key if kind != attr["ISIS_A_KEY_ALGORITHM"]}]
        # Short ones, which often stay valid.
        seeds["KEY"] += [{**{kind: key[kind] for kind in list(key)[:2]},
                          attr["ISIS_A_KEY_ALGORITHM"]: key[attr["ISIS_A_KEY_ALGORITHM"]],
                          attr["ISIS_A_KEY_SECRET"]: b"secret"},
                         {kind: key[kind] for kind in list(key)[:2]}]
        commands = [f"ISIS_CMD_{name}" for name in REQUESTS]
        for number in rounds(80):
            progress(f"{50 * (number + 1)} requests")
            for name in rng.choices(commands, k=50):
                body = mutated_request(rng, rng.choice(seeds[name.split("_")[2]]))
                dumps = name.endswith("GET") and rng.random() < 0.5
                if rng.random() < 0.1:
                    body += attribute(VRF, rng.choice([b"red\0", b"\0", rng.value(b"red\0")]))
                for flag in FORCE, REPLACE:
                    if rng.random() < 0.1:
                        body += attribute(flag, b"")
                try:
                    list((netlink.dump if dumps else netlink.request)(COMMAND[name], body))
                    outcomes[name] += 1
                except Refusal as refusal:
                    assert refusal.message, (name, refusal.errno, body.hex())
            time.sleep(0.25)
    assert set(commands) - set(outcomes) - {"ISIS_CMD_ROUTER_ADD"} == set(), outcomes
    for name in SHOWN:
        router.show(f"{name} show")

    router.batch("config apply /dev/null")
    assert not router.ip("route show table all proto isis", "nexthop show") + router.run(
        "ip", "-M", "route").stdout
