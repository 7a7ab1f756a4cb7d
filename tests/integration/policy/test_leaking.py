# SPDX-License-Identifier: GPL-2.0
"""Prefixes between the levels: RFC 5302, RFC 7775 and RFC 7794."""

import pytest

from harness import tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

NET, NET6 = "192.0.2.0/24", "2001:db8:aa::/48"
ALL_DOWN = "leak add down 0.0.0.0/0 le 32", "leak add down ::/0 le 128"
DISCARD = "blackhole", "unreachable"
ATTRIBUTE_FLAGS, EXTERNAL, READVERTISED, NODE = 4, 0x80, 0x40, 0x20


def encoding(peer, border, prefix):
    """(TLV, up/down bit, external bit, metric) of the border's advertisement, or None."""
    reach = peer.prefixes_of(border).get(prefix)
    return reach and (reach.code, reach.down, reach.external, reach.metric)


def flags(peer, border, prefix):
    reach = wait_for(lambda: peer.prefixes_of(border).get(prefix))
    return (reach.sub_tlvs or {}).get(ATTRIBUTE_FLAGS, b"\0")[0]


# The route types of RFC 5302 3.1, in its order: how the border comes by the prefix, the level at
# which it advertises it, and the TLV, up/down bit and metric type that it must use.
ROUTE_TYPES = {
    "l1-intra-area": ("connected", 1, 128, False, False),
    "l1-external": ("redistributed", 1, 130, False, False),
    "l2-intra-area": ("connected", 2, 128, False, False),
    "l2-external": ("redistributed", 2, 130, False, False),
    "l1-l2-inter-area": ("learnt", 2, 128, False, False),
    "l1-l2-inter-area-external": ("learnt", 2, 130, False, False),
    "l2-l1-inter-area": ("learnt", 1, 128, True, False),
    "l2-l1-inter-area-external": ("learnt", 1, 130, True, False),
    "l1-external-metric": ("redistributed", 1, 130, False, True),
    "l2-external-metric": ("redistributed", 2, 130, False, True),
    "l1-l2-inter-area-external-metric": ("learnt", 2, 130, False, True),
    "l2-l1-inter-area-external-metric": ("learnt", 1, 130, True, True),
}


@pytest.mark.parametrize("name", ROUTE_TYPES)
def test_route_type(make_border, name):
    origin, level, code, down, external = ROUTE_TYPES[name]
    border, inside, outside = make_border(metric_style="narrow")
    watcher, source = (inside, outside) if level == 1 else (outside, inside)
    metric = 7
    if origin == "connected":
        border.ip("address add 192.0.2.1/24 dev lo")
        border.batch("interface set dev lo metric 7")
    elif origin == "redistributed":
        border.ip(f"route add {NET} via {source.own_port.ipv4} proto static")
        border.batch(f"redistribute add proto static level {level} metric 7 "
                     f"metric-type {'external' if external else 'internal'}")
    else:
        border.batch(*ALL_DOWN)
        source.originate(tlv.narrow_prefixes({NET: 7}, code, external_metric=external))
        metric += 10
    wait_equal(lambda: encoding(watcher, border, NET), (code, down, external, metric))


def test_level_1_goes_up_by_default_and_level_2_does_not_come_down(make_border):
    border, inside, outside = make_border()
    inside.originate(tlv.prefixes({NET: 100000}), tlv.prefixes({NET6: 5}, external=True))
    wait_equal(lambda: encoding(outside, border, NET), (135, False, False, 100010))
    wait_equal(lambda: encoding(outside, border, NET6), (236, False, True, 15))
    border.wait_routes(outside, outside)
    stays(lambda: not {outside.prefix4, outside.prefix6, NET} & set(inside.prefixes_of(border)), 10)

    inside.originate(tlv.prefixes({NET: 1}))
    wait_equal(lambda: encoding(outside, border, NET), (135, False, False, 11))
    wait_equal(lambda: encoding(outside, border, NET6), None)
    inside.change(deaf=True)
    wait_equal(lambda: encoding(outside, border, NET), None)


def test_a_narrow_metric_is_capped(make_border):
    border, inside, outside = make_border(metric_style="narrow")
    inside.originate(tlv.narrow_prefixes({NET: 60}))
    wait_equal(lambda: encoding(outside, border, NET), (128, False, False, 63))


def test_only_a_route_in_use_goes_up(make_border):
    border, inside, outside = make_border(metric_style="narrow")
    inside.originate(tlv.narrow_prefixes({NET: 1}, 130, external_metric=True))
    wait_for(lambda: encoding(outside, border, NET))
    outside.originate(tlv.narrow_prefixes({NET: 60}))
    border.wait_route(NET, outside)
    wait_equal(lambda: encoding(outside, border, NET), None)


def test_only_a_route_in_use_comes_down(make_border):
    border, inside, outside = make_border()
    border.batch(*ALL_DOWN)
    outside.originate(tlv.prefixes({NET: 1, NET6: 2}))
    wait_equal(lambda: encoding(inside, border, NET), (135, True, False, 11))
    wait_equal(lambda: encoding(inside, border, NET6), (236, True, False, 12))
    inside.originate(tlv.prefixes({NET: 500}))
    wait_equal(lambda: encoding(inside, border, NET), None)
    wait_equal(lambda: encoding(outside, border, NET), (135, False, False, 510))


@pytest.mark.parametrize("style", ["wide", "narrow"])
def test_what_came_down_never_goes_up(make_border, style):
    border, inside, outside = make_border(metric_style=style)
    border.batch("leak add up 0.0.0.0/0 le 32", *ALL_DOWN)
    ipv4 = tlv.narrow_prefixes if style == "narrow" else tlv.prefixes
    inside.originate(ipv4({NET: 1}, down=True), tlv.prefixes({NET6: 1}, down=True))
    border.wait_route(NET, inside)
    border.wait_route(NET6, inside)
    stays(lambda: not any({NET, NET6} & set(peer.prefixes_of(border))
                          for peer in (inside, outside)), 10)


CANDIDATES = ["172.16.0.0/12", "172.16.0.0/16", "172.16.1.0/24", "172.16.1.128/25",
              "172.17.0.1/32", "192.0.2.0/24"]


@pytest.mark.parametrize("direction, rules, passed", [
    ("down", ["172.16.0.0/16"], [1]),
    ("down", ["172.16.0.0/12 le 24"], [0, 1, 2]),
    ("down", ["172.16.0.0/12 ge 24"], [2, 3, 4]),
    ("down", ["172.16.0.0/12 ge 17 le 25"], [2, 3]),
    ("down", ["172.16.1.0/24 le 32 deny", "0.0.0.0/0 le 32"], [0, 1, 4, 5]),
    ("down", ["::/0 le 128", "192.0.2.0/24"], [5]),
    ("up", ["172.16.0.0/12 ge 24 deny"], [0, 1, 5]),
    ("up", ["172.16.1.0/24", "0.0.0.0/0 le 32 deny"], [2]),
])
def test_rules_filter(make_border, direction, rules, passed):
    border, inside, outside = make_border()
    source, watcher = (inside, outside) if direction == "up" else (outside, inside)
    source.originate(tlv.prefixes(dict.fromkeys(CANDIDATES, 1)))

    def leaked():
        return set(watcher.prefixes_of(border)) & set(CANDIDATES)

    border.batch(*(f"leak add {direction} {rule}" for rule in rules))
    wait_equal(leaked, {CANDIDATES[n] for n in passed})
    assert len(border.show("leak show")) == len(rules)
    border.batch(*(f"leak del {direction} {rule}" for rule in rules))
    wait_equal(leaked, set(CANDIDATES) if direction == "up" else set())


@pytest.mark.parametrize("order", [1, -1])
def test_the_most_specific_rule_decides_in_any_order(make_border, order):
    """The example of the manual, and a pair of rules that differ only in deny."""
    border, inside, outside = make_border()
    rules = ["10.0.0.0/8 le 32 deny", "10.0.0.0/8 ge 32", "10.9.0.0/16 le 32 deny",
             "10.9.0.0/16 le 32 tag 100", "10.8.0.0/16 ge 23 le 24", "10.8.0.0/16 ge 24 le 25 deny"]
    border.batch(*(f"leak add down {rule}" for rule in rules[::order]))
    plain = dict.fromkeys(["10.77.0.0/24", "10.77.0.1/32", "10.9.0.1/32", NET, "10.8.2.0/23",
                           "10.8.1.0/24"], 1)
    outside.originate(tlv.prefixes(plain),
                      tlv.prefixes({"10.9.0.2/32": 1}, sub_tlvs=tlv.raw(1, bytes([0, 0, 0, 100]))))

    def leaked():
        return {prefix for prefix, reach in inside.prefixes_of(border).items() if reach.down}

    wait_equal(leaked, {"10.77.0.1/32", "10.9.0.2/32", "10.8.2.0/23", outside.prefix4})


def test_prefix_attribute_flags(make_border):
    """RFC 7794 2.1"""
    border, inside, outside = make_border()
    border.batch(*ALL_DOWN, "redistribute add proto static level 2")
    border.ip(f"route add 198.51.100.0/24 via {inside.own_port.ipv4} proto static")
    host = "203.0.113.1/32"

    def with_flags(prefix, value):
        return tlv.prefixes({prefix: 1}, sub_tlvs=tlv.raw(ATTRIBUTE_FLAGS, bytes([value])))

    inside.originate(with_flags(NET, EXTERNAL), with_flags(host, NODE))
    outside.originate(tlv.prefixes({NET6: 1}), with_flags("203.0.113.128/25", NODE))

    assert flags(outside, border, NET) == EXTERNAL | READVERTISED
    assert flags(outside, border, host) == NODE | READVERTISED
    assert flags(inside, border, NET6) == READVERTISED
    assert flags(inside, border, "203.0.113.128/25") == READVERTISED, "N is only for hosts"
    assert flags(outside, border, "198.51.100.0/24") == EXTERNAL
    assert not flags(outside, border, border.prefix4) & (EXTERNAL | READVERTISED)
    assert "node" in border.routes()[host]["flags"]


@pytest.mark.parametrize("summary, components", [
    ("172.16.0.0/16", ["172.16.1.0/24", "172.16.2.1/32"]),
    ("2001:db8:a0::/44", ["2001:db8:a1::/48", "2001:db8:a2::1/128"])], ids=["ipv4", "ipv6"])
def test_a_summary_lives_as_long_as_a_component(make_border, summary, components):
    border, inside, outside = make_border()
    border.batch(f"summary add {summary} level 2 metric 42")

    def state():
        return ({prefix: reach.metric for prefix, reach in outside.prefixes_of(border).items()
                 if prefix in (summary, *components)}, border.fib().get(summary) in DISCARD)

    stays(lambda: state() == ({}, False), 5)
    for present in components, components[1:]:
        inside.originate(tlv.prefixes(dict.fromkeys(present, 1)))
        wait_equal(lambda: border.show("summary show")[0]["components"], len(present))
        wait_equal(state, ({summary: 42}, True))
        border.wait_route(present[0], inside)
    inside.originate()
    wait_equal(state, ({}, False))

    inside.originate(tlv.prefixes({components[0]: 1}))
    wait_equal(state, ({summary: 42}, True))
    border.batch(f"summary del {summary} level 2")
    wait_equal(state, ({components[0]: 11}, False))


def test_a_summary_of_what_came_down_has_the_down_bit(make_border):
    border, inside, outside = make_border()
    border.batch(*ALL_DOWN, "summary add 192.0.0.0/16 level 1")
    outside.originate(tlv.prefixes({NET: 1}))
    assert wait_for(lambda: inside.prefixes_of(border).get("192.0.0.0/16")).down
    wait_for(lambda: NET not in inside.prefixes_of(border))
    assert "192.0.0.0/16" not in outside.prefixes_of(border)


def test_tags_stay_with_a_leaked_prefix(make_border):
    border, inside, outside = make_border()
    tags = {1: b"\0\0\0\7", 2: bytes(range(8))}
    inside.originate(tlv.prefixes({NET: 1}, sub_tlvs=b"".join(
        tlv.raw(*each) for each in {**tags, 99: b"unknown"}.items())))
    reach = wait_for(lambda: outside.prefixes_of(border).get(NET))
    assert {code: value for code, value in reach.sub_tlvs.items() if code != ATTRIBUTE_FLAGS} \
        == tags
