# SPDX-License-Identifier: GPL-2.0
"""The Router CAPABILITY TLV: RFC 4971 as revised by RFC 7981."""

import time

import pytest

from harness import tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

DOMAIN, DOWN = 1, 2
ORIGIN = "192.0.2.9"
UNKNOWN = tlv.raw(200, b"\xc0\xff\xee") + tlv.raw(201)
IPV6_ROUTER_ID = 12


def capabilities(peer, node, router_id, level=None):
    """[(flags, sub-TLVs)] of the TLVs in a node's LSPs that have this router ID."""
    return sorted((value[4], value[5:]) for lsp in peer.lsps(node, level)
                  for value in lsp.values(242) if value[:4] == tlv.address(router_id))


def shown(router, router_id):
    return [each for each in router.show("capability show") if each.get("router-id") == router_id]


def test_one_tlv_for_each_scope(router, peer):
    router.set(router_id=ORIGIN)
    router.batch("capability add type 200 value 01", "capability add type 201 value 02 scope area",
                 "capability add type 202 value 0304 scope domain")

    def ours():
        return [(flags, {code: value for code, value in tlv.split(sub_tlvs) if code >= 200})
                for flags, sub_tlvs in capabilities(peer, router, ORIGIN)]

    wait_equal(ours, [(0, {200: b"\x01", 201: b"\x02"}), (DOMAIN, {202: b"\x03\x04"})])
    router.batch("capability del type 202 value 0304 scope domain")
    wait_equal(ours, [(0, {200: b"\x01", 201: b"\x02"})])


def test_an_ipv6_only_router(lab):
    """RFC 7981 3"""
    router, peer = lab.router("r", level=2), lab.peer("p")
    router.ip("address del 127.0.0.1/8 dev lo", f"address del {router.prefix4} dev lo")
    lab.link(router, peer, numbered=False)
    router.batch("capability add type 200 value 01 scope domain")
    sub_tlvs = wait_for(lambda: dict(capabilities(peer, router, "0.0.0.0")).get(DOMAIN))
    assert dict(tlv.split(sub_tlvs)) == {IPV6_ROUTER_ID: tlv.address(router.ipv6), 200: b"\x01"}


def test_show_lists_the_reachable_routers(router, peer):
    peer.originate(tlv.capability(ORIGIN, UNKNOWN, domain=True))
    peer.flood(peer.make_lsp("0000.0000.0099", tlv.capability("192.0.2.99", UNKNOWN)))
    entry, = wait_for(lambda: shown(router, ORIGIN))
    assert (entry["system-id"], entry["scope"], entry["down"]) == (peer.system_id, "domain", False)
    assert [(each["type"], each["value"]) for each in entry["sub-tlvs"]] \
        == [(200, "c0ffee"), (201, "")]
    assert not shown(router, "192.0.2.99")


@pytest.mark.parametrize("direction, flags, leaked", [
    ("up", DOMAIN, [(DOMAIN, UNKNOWN)]), ("down", DOMAIN, [(DOMAIN | DOWN, UNKNOWN)]),
    ("up", 0, []), ("down", 0, []), ("up", DOMAIN | DOWN, [])])
def test_leaking(make_border, direction, flags, leaked):
    border, inside, outside = make_border()
    source, watcher = (inside, outside) if direction == "up" else (outside, inside)
    # The second TLV always leaks, and so shows that the first has been considered.
    source.originate(tlv.raw(242, tlv.address(ORIGIN) + bytes([flags]) + UNKNOWN),
                     tlv.capability("192.0.2.10", domain=True))
    wait_for(lambda: capabilities(watcher, border, "192.0.2.10"))
    stays(lambda: capabilities(watcher, border, ORIGIN) == leaked, 5)
    assert not capabilities(source, border, ORIGIN)
    source.originate()
    wait_for(lambda: not any(capabilities(watcher, border, each)
                             for each in (ORIGIN, "192.0.2.10")))


def test_several_copies_leak_once(lab, make_border):
    border, inside, outside = make_border()
    second = lab.attach(border, "second", areas=["49.0003"])
    for source in outside, second:
        source.originate(tlv.capability(ORIGIN, UNKNOWN, domain=True))
    once = [(DOMAIN | DOWN, UNKNOWN)]
    wait_equal(lambda: capabilities(inside, border, ORIGIN), once)
    stays(lambda: capabilities(inside, border, ORIGIN) == once, 10)
    outside.originate()
    stays(lambda: capabilities(inside, border, ORIGIN) == once, 10)
    second.originate()
    wait_equal(lambda: capabilities(inside, border, ORIGIN), [])


def test_only_a_system_that_is_reachable_at_that_level_is_leaked(lab, make_border):
    border, inside, outside = make_border()
    far = "0000.0000.0099"
    outside.originate(links={border: 10, far: 10})
    outside.flood(outside.make_lsp(far, tlv.neighbors({outside: 10})))
    inside.flood(inside.make_lsp(far, tlv.neighbors({inside: 10}),
                                 tlv.capability(ORIGIN, UNKNOWN, domain=True)))
    stays(lambda: not capabilities(outside, border, ORIGIN) and not shown(border, ORIGIN), 10)
    inside.originate(links={border: 10, far: 10})
    wait_for(lambda: capabilities(outside, border, ORIGIN))
    inside.originate()
    wait_for(lambda: not capabilities(outside, border, ORIGIN) and not shown(border, ORIGIN))


def test_the_area_partitions(lab):
    """The example of RFC 4971 3"""
    a, s, t = lab.router("a", level=1, router_id=ORIGIN), lab.router("s"), lab.router("t")
    remote = lab.router("remote", level=2, area="49.0002")
    watcher = lab.attach(remote, "w")
    lab.link(a, s)
    cut = lab.link(a, t)
    for border in s, t:
        lab.link(border, remote)

    def copies():
        return {border: [dict(tlv.split(sub_tlvs)).get(200)
                         for _, sub_tlvs in capabilities(watcher, border, ORIGIN)]
                for border in (s, t)}

    a.batch("capability add type 200 value 01 scope domain")
    wait_equal(copies, {s: [b"\x01"], t: [b"\x01"]})
    cut[a].set("down")
    a.batch("capability add type 200 value 02 scope domain",
            "capability del type 200 value 01 scope domain")
    wait_equal(copies, {s: [b"\x02"], t: []})
    assert (1, f"{a.system_id}.00-00") in t.database(), "t still has the stale LSP"
    assert {each["system-id"] for each in shown(remote, ORIGIN)} == {s.system_id}

    cut[a].set("up")
    wait_equal(copies, {s: [b"\x02"], t: [b"\x02"]})
    a.batch("capability del type 200 value 02 scope domain")
    wait_for(lambda: not any(value for values in copies().values() for value in values))


def test_an_update_stays_in_its_fragment_or_both_go_together(make_border):
    border, inside, outside = make_border(lsp_mtu=512)

    def holders():
        return [lsp.id for lsp in outside.lsps(border)
                if any(value[:4] == tlv.address(ORIGIN) for value in lsp.values(242))]

    def update(value):
        """Returns the border's LSPs that the update causes."""
        start = time.monotonic()
        inside.originate(tlv.capability(ORIGIN, tlv.raw(200, value), domain=True))
        wait_equal(lambda: capabilities(outside, border, ORIGIN), [(DOMAIN, tlv.raw(200, value))])
        wait_for(lambda: not outside.received("lsp", time.monotonic() - 10))
        return outside.received("lsp", start)

    def fill(fragment, first):
        prefixes = {f"172.16.{first}.{n}/32": 1 for n in range(100)}
        inside.flood(inside.make_lsp(inside, tlv.prefixes(prefixes), fragment=fragment))
        wait_for(lambda: set(prefixes) <= set(outside.prefixes_of(border)))

    fill(1, 1)
    update(b"one")
    fill(2, 2)
    home = holders()
    # Leave room in earlier fragments, to tempt the update away.
    inside.flood(inside.make_lsp(inside, tlv.prefixes({"172.16.1.99/32": 1}), fragment=1))
    wait_for(lambda: "172.16.1.0/32" not in outside.prefixes_of(border))
    wait_for(lambda: not outside.received("lsp", time.monotonic() - 10))
    assert [lsp.id for lsp in update(b"two")] == home == holders()

    fill(1, 1)
    fill(3, 3)
    wait_for(lambda: not outside.received("lsp", time.monotonic() - 10))
    old, new = sorted(update(bytes(240)), key=lambda lsp: lsp.id not in home)
    assert [old.id] == home and [new.id] == holders()
    assert abs(old.time - new.time) < 0.1


def test_what_overflows_one_tlv_goes_in_another(router, peer):
    router.set(router_id=ORIGIN)
    values = [tlv.raw(200 + number, bytes([number]) * 200) for number in range(3)]
    router.batch(*(f"capability add type {each[0]} value {each[2:].hex()}" for each in values))
    wait_equal(lambda: capabilities(peer, router, ORIGIN), [(0, each) for each in values])
