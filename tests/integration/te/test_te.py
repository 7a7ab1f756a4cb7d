# SPDX-License-Identifier: GPL-2.0
"""What the router advertises for traffic engineering, within its AS and at the border."""

import json
import struct
import subprocess
import time

import pytest

from harness import pdu, te, tlv
from harness.capture import tshark
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

# The vectors follow the figures of RFC 9346 3.2 and 3.4, RFC 5305 3, RFC 5307 1.4, RFC 6119 4
# and RFC 8570 4.1. The router is node 1, its neighbour node 2 and the remote ASBR node 3.
WORDS = ("te-metric 0x040506 bandwidth 10gbit reservable 1gbit unreserved 100mbit "
         "admin-group 0x80000001 delay 1500us srlg 7 srlg 0xfffffffe")
ATTRIBUTES = ("03 04 80000001  09 04 4e9502f9  0a 04 4cee6b28  0b 20" + " 4b3ebc20" * 8
              + " 12 03 040506  21 04 000005dc")
REVERSED = ATTRIBUTES.replace("12 03 040506", "12 03 000009")
SRLGS = "00000007 fffffffe"
ID6, REMOTE6 = "20010db8ffff0000 0000000000000001", "20010db8ffff0000 0000000000000003"
OWN6, PEER6 = "20010db800010000 0000000000000001", "20010db800010000 0000000000000002"
NEAR6, FAR6 = "20010db800020000 0000000000000001", "20010db800020000 0000000000000003"
VECTORS = {
    "ipv4": {
        134: ["0aff0001"],
        140: [],
        22: [f"000000000002 00 00000a 4b  06 04 0a000101  08 04 0a000102 {ATTRIBUTES}"],
        141: ["0aff0001 010203 80 57  18 04 fa56ea00  19 04 0aff0003"
              f" 06 04 0a000201  08 04 0a000203 {ATTRIBUTES}",
              "0aff0003 010203 80 57  18 04 0000fde9  19 04 0aff0001"
              f" 06 04 0a000203  08 04 0a000201 {REVERSED}"],
        138: [f"000000000002 00 01 0a000101 0a000102 {SRLGS}",
              f"000000000000 00 01 0a000201 0a000203 {SRLGS}",
              f"000000000000 00 01 0a000203 0a000201 {SRLGS}"],
        139: [],
        242: ["0aff0001 00  1e 00", "0aff0001 01  0b 04 0aff0001"],
    },
    "ipv6": {
        134: [],
        140: [ID6],
        22: [f"000000000002 00 00000a 63  0c 10 {OWN6}  0d 10 {PEER6} {ATTRIBUTES}"],
        141: [f"00000000 010203 80 8d  18 04 fa56ea00  1a 10 {REMOTE6}  2d 10 {ID6}"
              f" 0c 10 {NEAR6}  0d 10 {FAR6} {ATTRIBUTES}",
              f"00000000 010203 80 8d  18 04 0000fde9  1a 10 {ID6}  2d 10 {REMOTE6}"
              f" 0c 10 {FAR6}  0d 10 {NEAR6} {REVERSED}"],
        138: [],
        139: [f"000000000002 00 01 {OWN6} {PEER6} {SRLGS}",
              f"000000000000 00 01 {NEAR6} {FAR6} {SRLGS}",
              f"000000000000 00 01 {FAR6} {NEAR6} {SRLGS}"],
        242: [f"00000000 00  0c 10 {ID6}  1e 00", f"00000000 01  0c 10 {ID6}"],
    },
}
VECTORS["dual"] = {
    **VECTORS["ipv4"],
    140: [ID6],
    22: ["000000000002 00 00000a 6f  06 04 0a000101  08 04 0a000102"
         f" 0c 10 {OWN6}  0d 10 {PEER6} {ATTRIBUTES}"],
    141: [f"0aff0001 010203 80 9f  18 04 fa56ea00  19 04 0aff0003  1a 10 {REMOTE6}  2d 10 {ID6}"
          f" 06 04 0a000201  08 04 0a000203  0c 10 {NEAR6}  0d 10 {FAR6} {ATTRIBUTES}",
          f"0aff0003 010203 80 9f  18 04 0000fde9  19 04 0aff0001  1a 10 {ID6}  2d 10 {REMOTE6}"
          f" 06 04 0a000203  08 04 0a000201  0c 10 {FAR6}  0d 10 {NEAR6} {REVERSED}"],
    242: ["0aff0001 00  1e 00", f"0aff0001 01  0b 04 0aff0001  0c 10 {ID6}"],
}
TSHARK = {
    "clv_te_router_id": "10.255.0.1",
    "clv_ipv6_te_router_id": "2001:db8:ffff::1",
    "ext_is_reachability.ipv4_interface_address": "10.0.1.1",
    "ext_is_reachability.ipv4_neighbor_address": "10.0.1.2",
    "ext_is_reachability.ipv6_interface_address": "2001:db8:1::1",
    "ext_is_reachability.ipv6_neighbor_address": "2001:db8:1::2",
    "ext_is_reachability.traffic_engineering_default_metric": str(0x040506),
    "ext_is_reachability.unidirectional_link_delay": "1500",
    "maximum_link_bandwidth": "10000",
    "reservable_link_bandwidth": "1000",
    "unrsv_bw.priority_level": "100",
    "srlg.ipv4_local": "10.0.1.1,10.0.2.1,10.0.2.3",
    "srlg.ipv4_remote": "10.0.1.2,10.0.2.1,10.0.2.3",
    "srlg.value": f"{0xfffffffe},7",
    "checksum.status": "1",
}
REMOTE = "remote-as 65002 remote-id 192.0.2.9"


def link_sub_tlvs(peer, router):
    """Of the router's only link."""
    values = te.sent(peer, router, 22)
    return dict(tlv.split(values[0][11:])) if values else {}


def halves(peer, node, level=None):
    """[(flags, sub-TLVs)] of the TLVs 141."""
    return [(value[7], dict(tlv.split(value[9:]))) for value in te.sent(peer, node, 141, level)]


def rate(bits):
    return struct.pack("!f", bits / 8)


@pytest.fixture
def exit(lab, router, peer):
    """A link from `router` to another AS, which `peer` has heard of."""
    link = lab.wire(router, lab.host("asbr"))
    router.set(te=True)
    router.batch(f"interas add dev {link[router].name} {REMOTE}")
    wait_for(lambda: halves(peer, router))
    return link


@pytest.mark.parametrize("stack", VECTORS)
def test_the_bytes_are_those_of_the_rfcs(lab, stack):
    ipv4, ipv6 = stack != "ipv6", stack != "ipv4"
    router = lab.router("r", level=2, te=True, **{"as": 65001})
    peer, asbr = lab.peer("p"), lab.host("asbr")
    if stack != "dual":
        router.ip(f"address del {router.prefix6 if ipv4 else router.prefix4} dev lo")
    inner, outer = (lab.wire(router, node, numbered=False) for node in (peer, asbr))
    for port in inner[router], outer[router]:
        router.rtnetlink.bring_up(port.name,
                                  [f"{port.ipv4}/24"] * ipv4 + [f"{port.ipv6}/64"] * ipv6)
    peer.change(protocols=[tlv.IPV4] * ipv4 + [tlv.IPV6] * ipv6,
                hello_tlvs=tlv.raw(233, tlv.address(inner[peer].ipv6)) * ipv6)
    remote = f"remote-id {asbr.ipv4} neighbor {outer[asbr].ipv4} " * ipv4 \
        + f"remote-id6 {asbr.ipv6} neighbor {outer[asbr].ipv6} " * ipv6
    router.batch(f"interface add dev eth1 type point-to-point {WORDS}",
                 f"interas add dev eth2 remote-as 4200000000 {remote} metric 0x010203 "
                 f"scope domain {WORDS} reverse te-metric 9")
    peer.enable(inner[peer], type="point-to-point")

    wanted = {code: sorted(bytes.fromhex(each).hex() for each in values)
              for code, values in VECTORS[stack].items()}
    wait_equal(lambda: {code: [each.hex() for each in te.sent(peer, router, code)]
                        for code in wanted}, wanted)
    assert peer.last_hello().values(233) == [bytes.fromhex(OWN6)] * ipv6

    link, = router.show("te show")["inter-as-links"]
    assert (link["from"]["hostname"], link["reverse"]["to"]["hostname"]) == ("r", "r")
    assert link["srlgs"] == link["reverse"]["srlgs"] == [7, 0xfffffffe]
    assert (link["te-metric"], link["reverse"]["te-metric"]) == (0x040506, 9)
    last = router.show(f"te path to asbr {asbr.ipv6 if ipv6 else asbr.ipv4}")["hops"][-1]
    assert last["router-id"] == (asbr.ipv4 if ipv4 else asbr.ipv6)

    if stack == "dual":
        lsp, = peer.lsps(router)
        seen, = tshark([lsp.frame], "_ws.malformed", *(f"isis.lsp.{name}" for name in TSHARK))
        assert not seen.pop("_ws.malformed")
        assert {name.removeprefix("isis.lsp."): ",".join(sorted(set(values.split(","))))
                for name, values in seen.items()} == TSHARK


def test_defaults_overflow_and_unsetting(lab, router):
    peer = lab.peer("p")
    link = lab.link(router, peer, numbered=False)
    peer.change(protocols=[tlv.IPV6], circuit_id=77)
    wait_for(lambda: te.sent(peer, router, 22))
    peer.originate()
    assert not link_sub_tlvs(peer, router) and not te.sent(peer, router, 134)

    def expect(words, bandwidth, reservable, unreserved):
        router.batch(words)
        wait_equal(lambda: link_sub_tlvs(peer, router),
                   {4: identifiers, 9: rate(bandwidth), 10: rate(reservable),
                    11: rate(unreserved) * 8})

    identifiers = struct.pack("!II", router.interface(link[router])["extended-circuit-id"], 77)
    change = "interface set dev eth1"
    expect("router set te on", 10e9, 10e9, 10e9)
    expect(f"{change} bandwidth 100gbit", 100e9, 100e9, 100e9)
    # The kernel rounds without an FPU: a tie each way, a carry into the exponent, the ends.
    for bits in [(8 << 24) + 8, (8 << 24) + 24, (8 << 25) - 1], [0, 1, 2**64 - 1]:
        expect(f"{change} bandwidth {bits[0]} reservable {bits[1]} unreserved {bits[2]}", *bits)
    expect(f"{change} bandwidth none reservable 2.5Gbit unreserved none", 10e9, 2.5e9, 2.5e9)

    many = list(range(1000, 1128))
    router.batch(f"{change} delay 2ms " + " ".join(f"srlg {each}" for each in many))
    parts = wait_for(lambda: te.sent(peer, router, 138))
    assert len(parts) == 3
    assert {each[:16] for each in parts} == {tlv.node_id(peer) + b"\0" + identifiers}
    assert b"".join(each[16:] for each in parts) == struct.pack("!128I", *many)
    assert wait_for(lambda: router.show("te show")["links"])[0]["srlgs"] == many
    shown = router.interface(link[router])
    assert (shown["srlgs"], shown["max-reservable-bandwidth"], shown["unidirectional-link-delay"]) \
        == (many, 2.5e9 / 8, 2000)
    assert "max-bandwidth" not in shown
    expect(f"{change} srlg none delay none reservable none", 10e9, 10e9, 10e9)
    assert not te.sent(peer, router, 138)

    router.set(te=False)
    wait_for(lambda: not link_sub_tlvs(peer, router) and not te.sent(peer, router, 134))


def test_settings_and_refusals(router):
    router.set(te=True, **{"as": 65001})
    assert (router.status()["as"], router.status()["te"]) == (65001, True)
    router.batch("interface add dev e0",
                 f"interas add dev x0 {REMOTE} srlg 1 level 2 neighbor 2001:db8::9 srlg 2 "
                 "neighbor 10.9.9.9 admin-group 5 reverse bandwidth 8mbit srlg 3")
    wanted = {"name": "x0", "state": "absent", "damped": False, "remote-as": 65002,
              "remote-asbr-ipv4": "192.0.2.9", "level-type": "2", "scope": "area", "metric": 10,
              "admin-group": 5, "srlgs": [1, 2], "remote-if-ipv4-addr": "10.9.9.9",
              "remote-if-ipv6-addr": "2001:db8::9", "reverse": {"max-bandwidth": 1e6, "srlgs": [3]}}
    for command, message in {
        "router set metric-style narrow": "wide",
        "interas add dev x1 remote-as 65002": "needs remote-id or remote-id6",
        "interas add dev x1 remote-as 0 remote-id 192.0.2.9": 'remote-as "0"',
        "interas set dev x0 remote-as 65001": "own AS",
        "interas set dev x0 metric 7 remote-id 0.0.0.0": "needs remote-id or remote-id6",
        "interas set dev x0 te-metric 5 reverse te-metric 16777216": 'te-metric "16777216"',
        "interas set dev x0 delay 17s reverse delay 1s": 'delay "17s"',
        f"interas add dev e0 {REMOTE}": "interface",
        "interface add dev x0": "inter-AS",
        "interas del dev x1": "No such inter-AS link",
        "te path to nobody": 'to "nobody" is not a reachable router',
    }.items():
        assert message in router.attempt(command), command
    assert router.show("interas show") == [wanted]

    # The text is words that would make the same link.
    settings = " ".join(router.isis("interas show dev x0").stdout.splitlines()[2:])
    router.batch("interas del dev x0", f"interas add dev x0 {settings}")
    assert router.show("interas show") == [wanted]
    router.batch("interas set dev x0 neighbor none reverse srlg none bandwidth none",
                 "router set as none")
    assert set(wanted) - set(router.show("interas show")[0]) \
        == {"remote-if-ipv4-addr", "remote-if-ipv6-addr", "reverse"}
    assert "as" not in router.status()
    assert "no path, even without constraints" in router.refused("te path to as 65002")


def test_an_inter_as_link_follows_its_device_and_speaks_no_is_is(lab, router, peer):
    def expect(state, count):
        wait_equal(lambda: (router.show("interas show")[0]["state"], len(halves(peer, router))),
                   (state, count))

    router.batch(f"interas add dev eth2 {REMOTE}")
    expect("absent", 0)
    asbr = lab.peer("asbr")
    link = lab.wire(router, asbr)
    asbr.enable(link[asbr], type="point-to-point")
    expect("te-off", 0)
    router.set(te=True)
    expect("advertised", 1)
    assert halves(peer, router)[0][1][9] == rate(10e9)
    assert router.show("te show")["inter-as-links"][0]["one-way"]
    assert router.show("te path to as 65002 bandwidth 10gbit")["metric"] == 10
    router.set(**{"as": 65001})
    expect("advertised", 2)
    assert not router.show("te show")["inter-as-links"][0]["one-way"]

    # No float is 100gbit, and yet a link has what it was given.
    router.batch("interas set dev eth2 bandwidth 100gbit")
    wait_for(lambda: "no path" not in router.attempt("te path to as 65002 bandwidth 100gbit"))
    assert "no path" in router.attempt("te path to as 65002 bandwidth 100.001gbit")

    stays(lambda: not asbr.received("hello") and not router.levels_with(asbr), 10)
    link[asbr].set("down")
    expect("down", 0)
    link[asbr].set("up")
    expect("advertised", 2)
    router.set(te=False)
    expect("te-off", 0)
    router.set(te=True)
    expect("advertised", 2)
    router.batch("interas del dev eth2")
    wait_for(lambda: not halves(peer, router))


@pytest.mark.parametrize("command", ["interas", "interface"])
def test_a_busy_bandwidth_is_damped(router, peer, exit, command):
    def unreserved():
        return (halves(peer, router)[0][1] if command == "interas"
                else link_sub_tlvs(peer, router))[11]

    device = exit[router] if command == "interas" else router.port(peer)
    start = time.monotonic()
    for step in range(1, 61):
        router.batch(f"{command} set dev {device.name} unreserved {step}mbit")
        time.sleep(0.5)
    wait_equal(unreserved, rate(60e6) * 8, timeout=6)
    # A burst of four, and one in 5 s.
    assert 6 <= len({lsp.sequence for lsp in peer.received("lsp", start)}) <= 4 + 7


def test_a_flapping_link_is_withdrawn_at_once_and_returns_late(router, peer, exit):
    states, start = set(), time.monotonic()
    for _ in range(10):
        exit[router].set("down")
        wait_for(lambda: not halves(peer, router), timeout=0.5)
        exit[router].set("up")
        time.sleep(1.1)
        states |= {(each["state"], each["damped"]) for each in router.show("interas show")}
    wait_for(lambda: halves(peer, router), timeout=6)
    assert states == {("advertised", False), ("suppressed", True)}
    returns = {lsp.sequence for lsp in peer.received("lsp", start) if lsp.values(141)}
    assert len(returns) <= 4 + (time.monotonic() - start) / 5


def test_scope_and_leaking(lab, make_border):
    border, inside, outside = make_border(te=True)

    def exit_to(remote_as, flags, local_id="192.0.2.1"):
        return te.inter_as(local_id, remote_as, "198.51.100.1", flags=flags)

    def flags_by_as(watcher):
        return sorted((int.from_bytes(sub_tlvs[24], "big"), flags & 0xC0)
                      for flags, sub_tlvs in halves(watcher, border))

    up = exit_to(1, te.DOMAIN)
    inside.originate(te.router_id("192.0.2.1"), up, exit_to(2, 0), exit_to(3, te.DOMAIN | te.DOWN),
                     exit_to(4, te.DOMAIN, "0.0.0.0"), exit_to(5, te.DOMAIN, "2001:db8::1"),
                     exit_to(6, te.DOMAIN | 0x3F), exit_to(7, 0x3F))
    outside.originate(exit_to(11, te.DOMAIN, "192.0.2.2"), exit_to(12, 0, "192.0.2.2"),
                      exit_to(14, te.DOMAIN, "0.0.0.0"))
    lab.wire(border, lab.host("asbr"))
    border.batch("interas add dev eth3 remote-as 21 remote-id 198.51.100.1 level 1")
    leaked = [(1, te.DOMAIN), (5, te.DOMAIN), (6, te.DOMAIN)]
    wait_equal(lambda: flags_by_as(inside), [(11, te.DOMAIN | te.DOWN), (21, 0)])
    wait_equal(lambda: flags_by_as(outside), leaked)
    assert up[2:] in te.sent(outside, border, 141)
    assert [value[4] for value in te.sent(outside, border, 242)] == [0]

    border.batch("interas set dev eth3 scope domain")
    wait_equal(lambda: flags_by_as(outside), leaked + [(21, te.DOMAIN)])
    wait_equal(lambda: flags_by_as(inside), [(11, te.DOMAIN | te.DOWN), (21, te.DOMAIN)])
    ids = tlv.raw(11, tlv.address(border.ipv4)) + tlv.raw(12, tlv.address(border.ipv6))
    for watcher in inside, outside:
        assert tlv.capability(border.ipv4, ids, domain=True)[2:] in te.sent(watcher, border, 242)

    # Each is listed once, and never as the leaker's.
    shown = border.show("te show")
    assert sorted((each["remote-as"], each["from"].get("node-id"))
                  for each in shown["inter-as-links"]) == [
        (number, node and f"{node.system_id}.00") for number, node in [
            (1, inside), (2, inside), (3, inside), (5, None), (6, inside), (7, inside),
            (11, None), (12, None), (21, border)]]
    assert shown["unattributed"] == 3

    inside.silent = True
    wait_equal(lambda: flags_by_as(outside), [(21, te.DOMAIN)])


def test_tlv_141_never_enters_spf(router, peer):
    far = "0000.0000.0099"
    peer.flood(peer.make_lsp(far, te.router_id("192.0.2.99"), tlv.prefixes({"192.0.2.99/32": 0}),
                             te.inter_as("192.0.2.99", 65001, peer.ipv4)))
    router.settle()
    runs = router.counter("spf-runs")
    peer.originate(te.router_id(peer.ipv4), te.inter_as(peer.ipv4, 65002, "192.0.2.99"))
    stays(lambda: router.counter("spf-runs") == runs and not router.metric("192.0.2.99/32"), 10)
    link, = router.show("te show")["inter-as-links"]
    assert link["remote-as"] == 65002 and link["one-way"]


def test_the_monitor_tells_of_reachability(router, peer):
    far = "0000.0000.0099"
    monitor = router.spawn("isis", "-json", "monitor", "database", stdout=subprocess.PIPE)
    events = map(json.loads, monitor.stdout)
    assert next(events)["event"] == "listening"
    peer.flood(pdu.lsp(2, pdu.lsp_id(far), 1, tlv.neighbors({peer: 10}) + tlv.hostname("far")))
    for links, reachable in ({router: 10, far: 10}, True), ({router: 10}, False):
        peer.originate(links=links)
        event = next(each for each in events if each["event"] == "reachability")
        assert [event[key] for key in ("level", "node-id", "hostname", "reachable")] \
            == [2, f"{far}.00", "far", reachable]
