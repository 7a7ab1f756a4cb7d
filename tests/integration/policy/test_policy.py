# SPDX-License-Identifier: GPL-2.0
"""What operators set first: tags, denials, limits, defaults, the attached bit, and shutdown."""

import struct

import pytest

from harness import dissect, mpls, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

NET, NET6 = "192.0.2.0/24", "2001:db8:aa::/48"
DEFAULTS = {"ipv4": "0.0.0.0/0", "ipv6": "::/0"}
ATTACHED_BIT = 0x08


def tag(*values):
    return tlv.raw(1, struct.pack(f"!{len(values)}I", *values))


def tags_of(peer, router, level=None):
    """{prefix: its tags}, as scapy reads them, of the prefixes that have any."""
    return {prefix: [each for each, in struct.iter_unpack("!I", reach.sub_tlvs[1])]
            for prefix, reach in peer.prefixes_of(router, level).items()
            if 1 in (reach.sub_tlvs or {})}


def blackholes(router, prefixes, verb="add", protocol="static"):
    router.ip(*(f"route {verb} blackhole {prefix} proto {protocol}" for prefix in prefixes))


def test_advertise_off_leaves_the_loopbacks(router, peer):
    port = router.port(peer)
    router.set_interface(port, advertise=False)
    wait_equal(lambda: set(peer.prefixes_of(router)), {router.prefix4, router.prefix6})
    # The subnet is still connected, whoever advertises it.
    peer.originate(tlv.prefixes({port.link.prefix4: 1, port.link.prefix6: 1, NET: 1}))
    router.wait_route(NET, peer)
    assert set(router.fib()) == {NET, peer.prefix4, peer.prefix6}
    router.set_interface(port, advertise=True)
    wait_equal(lambda: len(peer.prefixes_of(router)), 4)


@pytest.mark.parametrize("multi_topology", [False, True])
def test_tags_are_sent_and_shown(lab, multi_topology):
    router, other = (lab.router(name, level=2, multi_topology=multi_topology) for name in "ro")
    lab.link(router, other)
    peer = lab.attach(router, "p")
    blackholes(router, [NET, NET6])
    router.batch("interface set dev lo tag 7",
                 "redistribute add proto static level 2 tag 0xffffffff")
    wanted = {router.prefix4: [7], router.prefix6: [7], NET: [2 ** 32 - 1], NET6: [2 ** 32 - 1]}
    wait_equal(lambda: tags_of(peer, router), wanted)
    for node in router, other:
        wait_equal(lambda: {prefix: route["tag"] for prefix, route in node.routes().items()
                            if "tag" in route}, wanted)
    assert " tag 7 " in other.isis(f"route show {router.prefix4}").stdout
    router.batch("interface set dev lo tag none")
    wait_equal(lambda: set(tags_of(peer, router)), {NET, NET6})


def test_leak_rules_match_tags(make_border):
    border, inside, outside = make_border()

    def leaked(peer):
        return set(peer.prefixes_of(border)) & {NET, NET6, "198.51.100.0/24", "203.0.113.0/24"}

    border.batch("leak add down 0.0.0.0/0 le 32 tag 100", "leak add down ::/0 le 128 tag 100",
                 "leak add up 0.0.0.0/0 le 32 tag 666 deny")
    outside.originate(tlv.prefixes({NET: 1, NET6: 1}, sub_tlvs=tag(5, 100)),
                      tlv.prefixes({"198.51.100.0/24": 1}, sub_tlvs=tag(101)))
    wait_equal(lambda: tags_of(inside, border), {NET: [5, 100], NET6: [5, 100]})
    assert leaked(inside) == {NET, NET6}
    assert border.routes()[NET]["tag"] == [5, 100]
    # Nothing but the tag changes.
    outside.originate(tlv.prefixes({NET: 1, NET6: 1}, sub_tlvs=tag(5, 101)),
                      tlv.prefixes({"198.51.100.0/24": 1}, sub_tlvs=tag(100)))
    wait_equal(lambda: leaked(inside), {"198.51.100.0/24"})

    for value, wanted in (665, {"203.0.113.0/24"}), (666, set()):
        inside.originate(tlv.prefixes({"203.0.113.0/24": 1}, sub_tlvs=tag(value)))
        wait_equal(lambda: leaked(outside), wanted)
    # Rules that differ in their tag alone are two rules.
    border.batch("leak add down 0.0.0.0/0 le 32 tag 101")
    wait_equal(lambda: leaked(inside), {NET, "198.51.100.0/24"})
    border.batch("leak del down 0.0.0.0/0 le 32 tag 100")
    wait_equal(lambda: leaked(inside), {NET})


def test_a_tag_holds_while_its_prefix_lingers(make_border):
    """Two routers withdraw it a moment apart."""
    border, inside, outside = make_border()
    border.batch("leak add up 0.0.0.0/0 le 32 tag 666 deny")
    second, tagged = "0000.0000.0099", tlv.prefixes({NET: 1}, sub_tlvs=tag(666))
    links = {border: 10, second: 10}
    inside.flood(inside.make_lsp(second, tlv.neighbors({inside: 10}), tagged))
    inside.originate(tagged, links=links)
    border.wait_route(NET, inside)
    inside.originate(links=links)
    inside.flood(inside.make_lsp(second, tlv.neighbors({inside: 10})))
    border.wait_route(NET)
    stays(lambda: NET not in [each.prefix for each in dissect.prefixes(outside.received("lsp"))], 2)


def test_a_ragged_tag_list_is_read_as_far_as_it_goes(router, peer):
    peer.originate(tlv.prefixes({NET: 1}, sub_tlvs=tlv.raw(1, b"\0\0\0\x09\xff") + tag(*range(57))))
    wait_equal(lambda: router.routes().get(NET, {}).get("tag"), [9, *range(57)])


def test_a_denial_makes_an_exception(router, peer):
    prefixes = {"172.16.1.0/24", "172.16.2.0/24", "172.16.2.1/32", NET6, "2001:db8:bb::/48"}
    blackholes(router, prefixes)
    router.batch("redistribute add proto static level 2",
                 "redistribute add proto static level 2 172.16.0.0/16 le 32 deny",
                 "redistribute add proto static level 2 172.16.2.0/24",
                 f"redistribute add proto static level 2 {NET6} deny")
    wait_equal(lambda: prefixes & set(peer.prefixes_of(router)),
               {"172.16.2.0/24", "2001:db8:bb::/48"})
    router.batch("redistribute del proto static 172.16.0.0/16 le 32")
    wait_equal(lambda: prefixes - set(peer.prefixes_of(router)), {NET6})


def test_max_redistributed(router, peer, klog):
    def advertised():
        return prefixes & set(peer.prefixes_of(router))

    def wait_logged(text):
        wait_for(lambda: any(text in line for line in klog.lines()))

    prefixes = {f"172.16.{n}.0/24" for n in range(150)} \
        | {f"2001:db8:a:{n:x}::/64" for n in range(1, 151)}
    blackholes(router, prefixes, protocol="bgp")
    router.set(max_redistributed=100)
    router.batch("redistribute add proto bgp level 2")
    wait_logged("max-redistributed is reached; 200 of 300 prefixes are left out")
    first = advertised()
    assert len(first) == 100 and router.prefix4 in peer.prefixes_of(router)
    assert router.status()["flags"] == ["max-redistributed"]

    # Those that are advertised stay, and others take the places that become free.
    gone = set(sorted(first)[:10])
    blackholes(router, gone, "del", "bgp")
    wait_logged("190 of 290 prefixes")
    wait_for(lambda: len(advertised()) == 100 and advertised() & first == first - gone)
    for limit, count in (20, 20), (290, 290), (289, 289), ("none", 290):
        router.set(max_redistributed=limit)
        wait_equal(lambda: (len(advertised()), "max-redistributed" in router.status()["flags"]),
                   (count, count < 290))


def test_full_fragments_raise_a_flag_and_log_the_count(router, peer, klog):
    router.set(lsp_mtu=512)
    prefixes = [f"2001:db8:a::{n:x}/128" for n in range(1, 6001)]
    blackholes(router, prefixes)
    router.batch("redistribute add proto static level 2")
    wait_for(lambda: "fragments-full" in router.status()["flags"])

    def logged_truly():
        missing = len(set(prefixes) - set(peer.prefixes_of(router)))
        return any(f"; {missing} entries are left out" in line for line in klog.lines())

    wait_for(logged_truly)
    router.batch("redistribute del proto static")
    wait_for(lambda: "fragments-full" not in router.status()["flags"])


@pytest.mark.stock
@pytest.mark.parametrize("metric", [10, 2000])
@pytest.mark.parametrize("family", DEFAULTS)
def test_a_conditional_default(lab, router, peer, family, metric):
    def wait_advertised(wanted):
        wait_equal(lambda: prefix in peer.prefixes_of(router), wanted)

    prefix, uplink = DEFAULTS[family], lab.wire(router, lab.host("isp"))[lab.nodes[-1]]
    route = f"{prefix} via {getattr(uplink, family)} proto dhcp metric {metric}"
    router.batch(f"default add {family} level 2 conditional on")
    # Neither a default of IS-IS counts, nor one that leads nowhere.
    router.ip(f"route add unreachable {prefix} metric 4278198272")
    peer.originate(tlv.prefixes({prefix: 1}))
    router.wait_route(prefix, peer)
    stays(lambda: prefix not in peer.prefixes_of(router), 2)

    router.ip(f"route add {route}")
    wait_advertised(True)
    router.wait_route(prefix)
    uplink.set("down")
    wait_advertised(False)
    router.wait_route(prefix, peer)
    uplink.set("up")
    wait_advertised(True)
    router.ip(f"route del {route}")
    wait_advertised(False)
    router.wait_route(prefix, peer)


@pytest.mark.stock
@pytest.mark.parametrize("loss", ["address flush dev eth2", "nexthop del id 5"])
def test_a_conditional_default_that_the_kernel_drops_without_a_message(lab, router, peer, loss):
    uplink = lab.wire(router, lab.host("isp"))[lab.nodes[-1]]
    router.ip(f"nexthop add id 5 via {uplink.ipv4} dev eth2",
              "route add default " + ("nhid 5" if "nexthop" in loss else f"via {uplink.ipv4}"))
    router.batch("default add ipv4 level 2 conditional on")
    wait_for(lambda: DEFAULTS["ipv4"] in peer.prefixes_of(router))
    router.ip(loss)
    wait_for(lambda: DEFAULTS["ipv4"] not in peer.prefixes_of(router))


def test_control_of_the_attached_bit(lab, make_border):
    border, inside, outside = make_border()
    member = lab.router("member", level=1)
    lab.link(border, member)

    def wait_attached(wanted):
        wait_equal(lambda: bool(inside.lsp(border).flags & ATTACHED_BIT), wanted)
        for prefix in DEFAULTS.values():
            member.wait_route(prefix, *[border] * wanted)

    wait_attached(True)
    border.set(attached="never")
    wait_attached(False)
    outside.own_port.set("down")
    border.set(attached="always")
    wait_attached(True)
    for use in False, True:
        member.set(use_attached=use)
        for prefix in DEFAULTS.values():
            member.wait_route(prefix, *[border] * use)
    border.set(attached="auto")
    wait_attached(False)


def test_metric6_steers_ipv6_alone(lab):
    near, far, middle = (lab.router(name, level=2, multi_topology=True)
                         for name in ("near", "far", "middle"))
    direct = lab.link(near, far)
    lab.link(near, middle)
    lab.link(middle, far)
    peer = lab.attach(near, "p")
    near.wait_routes(far, far)
    for metric in 100, 0xFFFFFF:
        near.set_interface(direct[near], metric6=metric)
        near.wait_route(far.prefix6, middle)
        near.wait_route(far.prefix4, far)
        wait_for(lambda: (f"{far.system_id}.00", metric) in peer.neighbors_of(near, code=222))
        assert (f"{far.system_id}.00", 10) in peer.neighbors_of(near)
        subnets = peer.prefixes_of(near)
        assert (subnets[direct.prefix4].metric, subnets[direct.prefix6].metric) == (10, metric)
    near.set_interface(direct[near], metric6="auto")
    near.wait_routes(far, far)


@pytest.mark.stock
def test_shutdown_stops_the_router_and_keeps_its_settings(lab):
    router, other = lab.router("r", te=True), lab.router("other")
    port = lab.link(router, other)[router]
    lab.lan(router, other)
    mpls.allow(router)
    blackholes(router, [NET])
    router.batch("sr set enable on", f"sid add {router.prefix4} index 1",
                 "summary add 10.0.0.0/8 level 2", "redistribute add proto static level 2",
                 "default add ipv6 level 1")
    other.wait_route(NET, *router.ports)
    wait_for(lambda: len(mpls.routes(router)) >= 5)
    settings = router.isis("config show").stdout

    router.set(shutdown=True)
    # Long before the holding time is over.
    wait_for(lambda: not other.fib() and not other.adjacencies(), timeout=8)
    wait_for(lambda: not router.ip("route show table all proto isis", "nexthop show")
             and not mpls.routes(router))
    capture = lab.capture(other.port(router))
    stays(lambda: not capture.sent_by(port), 3)
    assert router.database() == {} and router.interface(port)["state"] == "shutdown"
    assert router.isis("config show").stdout.replace(" shutdown on", "") == settings

    router.set(shutdown=False)
    other.wait_route(NET, *router.ports)
    other.wait_route("::/0", *router.ports)
    wait_for(lambda: len(mpls.routes(router)) >= 5 and "10.0.0.0/8" in router.fib())


def test_every_setting_survives_a_file(lab, router, tmp_path):
    lines = [
        "router set attached never use-attached off shutdown on route-protocol 99 "
        "inline-nexthops host source 192.0.2.1 source6 2001:db8::1 ipv4-via-ipv6 on "
        "max-redistributed 5", "interface add dev eth9 metric6 7 advertise off tag 9",
        "key add level 2 id 1 algorithm hmac-sha-224 secret x check off",
        "leak add down 10.0.0.0/8 tag 3", "leak add down 10.0.0.0/8 tag 4 deny",
        "redistribute add proto isis level 2 tag 5", "redistribute add proto bgp level 2 deny",
        "default add ipv4 level 2 conditional on"]

    def shown():
        return router.isis("config show").stdout

    router.batch("key add level 1 id 1 algorithm hmac-md5 secret x")
    plain = shown()
    router.batch(*lines)
    full = shown()
    assert not set(" ".join(lines).split()) - set(full.split()) - {"set", "secret", "x"}
    router.batch("key set level 1 id 1 check off")
    for text in full, plain, full.replace("check off", "secret x check off"):
        (tmp_path / "isis.conf").write_text(text)
        router.isis(f"config apply {tmp_path}/isis.conf")
        assert shown() == text.replace("secret x ", "")
