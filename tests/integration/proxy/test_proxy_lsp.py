# SPDX-License-Identifier: GPL-2.0
"""What the leader puts in the Proxy LSP (RFC 9666 4.4), from the LSPs of other vendors."""

import struct
import time

import pytest

from harness import dissect, mpls, pdu, proxy, sr, te, tlv
from harness.mpls import POP
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

DEEP, LOST = proxy.inside_id(0x100), proxy.inside_id(0x101)
FAR, NARROW, LAN = "0000.0000.0f01", "0000.0000.0f02", "0000.0000.0f01.07"


class Area:
    """out - leader - vendor - DEEP. The leader is ours, and DEEP only a pair of LSPs."""

    def __init__(self, lab):
        self.leader = proxy.inside(lab, "leader", 64, multi_topology=True)
        self.vendor = lab.attach(self.leader, "vendor", level="1-2", system_id=proxy.inside_id(2))
        self.advertise(self.vendor)
        self.advertise(DEEP)
        self.out = proxy.observer(lab, self.leader)

    def advertise(self, node, both=b"", level1=b"", level2=b""):
        links = {self.leader: 10, DEEP: 10} if node is self.vendor else {self.vendor: 10}
        both += tlv.neighbors(links)
        self.vendor.flood(self.vendor.make_lsp(node, both, level1, level=1),
                          self.vendor.make_lsp(node, proxy.READY, both, level2, level=2))

    def lsps(self):
        return self.out.lsps(proxy.ID)

    def values(self, code):
        return te.sent(self.out, proxy.ID, code)

    def prefixes(self, *starts):
        return sorted((each for each in dissect.prefixes(self.lsps())
                       if each.prefix.startswith(starts)), key=lambda each: each[:3])


@pytest.fixture
def area(lab):
    return Area(lab)


def test_the_system_and_its_topologies(area):
    area.advertise(area.vendor, tlv.topologies(0, 0x8002, 3))
    area.advertise(DEEP, tlv.topologies(0, 2, 0x4003))
    wait_equal(lambda: {each & 0x8FFF if each & 0xFFF < 3 else each
                        for each, in struct.iter_unpack("!H", b"".join(area.values(229)))},
               {0, 0x8002, 0x4003})
    first = area.out.lsp(proxy.ID)
    assert first.values(1) == [tlv.areas("49.0001")[2:]]
    assert set(*first.values(129)) == {tlv.IPV4, tlv.IPV6}
    assert first.values(137) == [b"fabric"]
    assert first.flags == 3
    assert not any(area.values(code) for code in (20, 134, 140))

    area.leader.set(te=True)
    wait_equal(lambda: area.values(134) + area.values(140),
               [tlv.address(area.leader.ipv4), tlv.address(area.leader.ipv6)])


def test_outside_neighbors(area):
    vendor = area.vendor
    area.leader.set(te=True)
    attributes = te.attributes(group=5, bandwidth=1e9, unreserved=1e8, metric=77) \
        + te.addresses("10.9.0.1", "10.9.0.2")
    kept = attributes + sr.adjacency_sid(index=9) + sr.end_x("2001:db8:5::9")
    on_lan = sr.end_x("2001:db8:5::a", FAR)
    srlgs = te.srlgs(FAR, "10.9.0.1", "10.9.0.2", [7]), \
        te.srlgs(FAR, "2001:db8:9::1", "2001:db8:9::2", [8])
    area.advertise(DEEP, level2=b"".join([
        te.link(FAR, 7, kept + sr.adjacency_sid(label=15001)), tlv.neighbors({FAR: 8}, topology=2),
        te.link(LAN, 6, on_lan + sr.adjacency_sid(label=15002, neighbor=FAR)),
        tlv.narrow_neighbors({FAR: 7, NARROW: 9, vendor: 10}), *srlgs,
        te.srlgs(vendor, "10.8.0.1", "10.8.0.2", [1])]))
    ours = f"{area.out.system_id}.00", 10
    wait_equal(lambda: area.out.neighbors_of(proxy.ID), [ours])

    elsewhere = tlv.areas("49.0003")
    vendor.flood(*(vendor.make_lsp(node, tlvs, level=2, basics=False) for node, tlvs in {
        FAR: elsewhere + tlv.topologies(0, 2) + tlv.neighbors({proxy.ID: 1, LAN: 1})
        + tlv.neighbors({proxy.ID: 1}, topology=2),
        NARROW: elsewhere + tlv.narrow_neighbors({proxy.ID: 1}),
        LAN: tlv.neighbors({proxy.ID: 0, FAR: 0})}.items()))
    wait_equal(lambda: [area.out.neighbors_of(proxy.ID, code=code) for code in (22, 222, 2)],
               [[ours, (f"{FAR}.00", 7), (LAN, 6)], [(f"{FAR}.00", 8)], [(f"{NARROW}.00", 9)]])
    links = sr.links(area.lsps())
    assert (links[f"{FAR}.00"], links[LAN]) == (tlv.split(kept), tlv.split(on_lan))
    assert area.values(138) + area.values(139) == [each[2:] for each in srlgs]

    # The edge is cut off, and its LSPs stay.
    vendor.originate(proxy.READY)
    wait_equal(lambda: [area.out.neighbors_of(proxy.ID, code=code) for code in (22, 222, 2)]
               + area.values(138), [[ours], [], []])
    assert not proxy.leaks(area.out.received("lsp"))


def test_the_lowest_metric_of_each_prefix_in_each_kind_of_tlv(area):
    def kinds(*metrics):
        v4, v6 = "192.0.2.0/24", "2001:db8:a::/48"
        return tlv.narrow_prefixes({v4: metrics[0]}) + tlv.narrow_prefixes({v4: metrics[1]}, 130) \
            + tlv.prefixes({v4: metrics[2], v6: metrics[3]}) \
            + tlv.prefixes({v4: metrics[4]}, topology=3) \
            + tlv.prefixes({v6: metrics[5]}, topology=2)

    area.advertise(area.vendor, level1=kinds(1, 40, 3, 40, 5, 40)
                   + tlv.prefixes({"192.0.3.0/24": 1}, down=True))
    area.advertise(DEEP, level1=kinds(40, 2, 40, 4, 40, 6),
                   level2=tlv.prefixes({"192.0.4.0/24": 7}))
    area.advertise(LOST, tlv.prefixes({"192.0.2.0/24": 0, "192.0.5.0/24": 0}))
    area.out.originate(tlv.prefixes({"192.0.6.0/24": 0}))
    wanted = {("192.0.2.0/24", 1, 128), ("192.0.2.0/24", 2, 130), ("192.0.2.0/24", 3, 135),
              ("2001:db8:a::/48", 4, 236), ("192.0.2.0/24", 5, 235), ("2001:db8:a::/48", 6, 237),
              ("192.0.4.0/24", 7, 135)}
    wait_equal(lambda: [each[:3] for each in area.prefixes("192.", "2001:db8:a:")], sorted(wanted))
    time.sleep(10)
    assert [each[:3] for each in area.prefixes("192.", "2001:db8:a:")] == sorted(wanted)
    assert [{each[:2] for each in area.values(code)} for code in (235, 237)] \
        == [{b"\0\3"}, {b"\0\2"}]


def test_a_boundary_prefix_is_copied_for_each_set_of_sub_tlvs(area):
    for node, tag in (area.vendor, 1), (DEEP, 2):
        area.advertise(node, level2=tlv.prefixes({"192.0.2.0/24": tag},
                                                 sub_tlvs=tlv.raw(1, bytes([0, 0, 0, tag]))))
    wait_equal(lambda: [each.sub_tlvs[1] for each in area.prefixes("192.")],
               [b"\0\0\0\1", b"\0\0\0\2"])


def test_segment_routing(area, klog):
    leader, vendor = area.leader, area.vendor
    mpls.allow(leader)
    leader.batch("sr set enable on", "capability add type 25 value 4001",
                 "proxy set area-sid 192.0.2.100/32 index 100")
    copied = sr.binding("192.0.2.64", 4, 64), sr.binding("192.0.2.80", 4, 80, topology=3), \
        sr.locator("2001:db8:5::", "2001:db8:5::1")

    def capability(srgb, srv6, depths):
        return tlv.capability("10.1.1.1", srgb + srv6 + sr.msd(depths))

    def merged():
        found = sr.capabilities(area.lsps())
        return {code: found[code] for code in (2, 23, 25) if code in found}

    area.advertise(vendor, capability(sr.srgb(size=500), tlv.raw(25, b"\x40\x03"), {1: 40, 41: 4})
                   + sr.prefix("192.0.2.1/32", 1) + sr.prefix("192.0.2.2/32", 2, sr.P | sr.E)
                   + sr.prefix("2001:db8:a::3/128", 3, sr.R))
    area.advertise(DEEP, capability(sr.srgb(size=900), tlv.raw(25, b"\x40\x02"), {1: 12, 41: 2})
                   + b"".join(copied))
    wait_equal(merged, {2: b"\xc0" + sr.block(16000, 500), 23: bytes([1, 12]), 25: b"\x40\0"})
    wait_equal(lambda: [area.values(code) for code in (149, 150, 27)],
               [[each[2:]] for each in copied])
    assert {each[:4] for each in area.values(242)} == {tlv.address(leader.ipv4)}
    assert 27 not in sr.capabilities(area.lsps())
    assert {each.prefix: tlv.raw(3, each.sub_tlvs[3])
            for each in area.prefixes("192.", "2001:db8:a:")} == {
        "192.0.2.1/32": sr.prefix_sid(1, sr.N | sr.P), "192.0.2.2/32": sr.prefix_sid(2, sr.P),
        "2001:db8:a::3/128": sr.prefix_sid(3, sr.R | sr.P),
        "192.0.2.100/32": sr.prefix_sid(100, sr.N | sr.P)}
    assert dict(tlv.split(*vendor.lsp(leader, 2).values(20)))[2] \
        == struct.pack("!BIB", 0, 100, 32) + tlv.address("192.0.2.100")
    mpls.wait_route(leader, 16100, {leader: POP})

    area.advertise(DEEP, tlv.capability("10.1.1.1", sr.srgb(17000)))
    wait_equal(merged, {})
    assert proxy.state(leader)["srgb-mismatch"]
    assert any("SRGB" in line for line in klog.lines())

    area.advertise(DEEP)
    wait_for(lambda: not proxy.state(leader)["srgb-mismatch"])
    stays(lambda: not merged(), 5)


def test_an_edge_follows_another_vendor_s_leader(area):
    """Its proxy ID, its Area SID for IPv6, and its Proxy LSP, which is flooded and not used."""
    edge, vendor, other_id = area.leader, area.vendor, "0000.0000.00bb"
    mpls.allow(edge)
    edge.batch("sr set enable on", "proxy set system-id none")
    sid = struct.pack("!BIB", 0x80, 77, 128) + tlv.address("2001:db8:a::77")
    links = {edge: 10}
    leading = tlv.capability(vendor.ipv4, sr.srgb() + tlv.raw(27, bytes([200, 0])))
    vendor.originate(leading, links=links, level=1)
    vendor.originate(leading, tlv.raw(20, tlv.raw(1, tlv.identifier(other_id)) + tlv.raw(2, sid)),
                     links=links, level=2)
    wait_equal(lambda: area.out.last_hello().source, other_id)
    mpls.wait_route(edge, 16077, {edge: POP})

    wait_for(lambda: edge.levels_with(area.out))
    area.out.originate()
    vendor.flood(vendor.make_lsp(other_id, tlv.neighbors({area.out: 1}),
                                 tlv.prefixes({"192.0.2.0/24": 1}), level=2))
    wait_for(lambda: area.out.lsp(other_id))
    edge.wait_route(area.out.prefix4, area.out)
    stays(lambda: "192.0.2.0/24" not in edge.fib(), 10)


def test_many_fragments(area):
    def flood(fragment, prefixes):
        area.vendor.flood(area.vendor.make_lsp(DEEP, tlv.prefixes(dict.fromkeys(prefixes, 1)),
                                               level=1, fragment=fragment))

    def copies():
        data = b"".join(area.values(135))
        return [data.count(bytes([32, 172, 16, fragment])) for fragment in parts]

    parts = {fragment: [f"172.16.{fragment}.{host}/32" for host in range(150)]
             for fragment in range(1, 9)}
    for part in parts.items():
        flood(*part)
    wait_equal(copies, [150] * 8)
    time.sleep(10)
    assert len(area.lsps()) >= 8 and max(len(lsp.data) for lsp in area.lsps()) <= 1497

    since = time.monotonic()
    flood(4, parts[4][1:])
    wait_equal(copies, [150, 150, 150, 149, 150, 150, 150, 150])
    stays(lambda: len(area.out.received("lsp", since)) == 1, 10)

    # Somebody has a higher sequence number, as after a restart of every candidate.
    area.out.send(pdu.lsp(2, pdu.lsp_id(proxy.ID), 5000))
    wait_for(lambda: area.out.lsp(proxy.ID).sequence == 5001)
    assert area.values(137) == [b"fabric"]


def test_a_late_srgb_still_goes_in_fragment_0(lab):
    """FRR looks for it nowhere else."""
    leader = proxy.inside(lab, "leader", 64)
    out = proxy.observer(lab, leader)
    wait_for(lambda: out.neighbors_of(proxy.ID))
    leader.ip(*(f"address add 172.16.{number}.1/32 dev lo" for number in range(250)))
    wait_for(lambda: "172.16.249.1/32" in out.prefixes_of(proxy.ID))
    assert len(out.lsp(proxy.ID).data) > 1480 and not out.lsp(proxy.ID).values(242)
    mpls.allow(leader)
    leader.batch("sr set enable on")
    wait_for(lambda: out.lsp(proxy.ID).values(242))
    wait_equal(lambda: sum(each.startswith("172.") for each in out.prefixes_of(proxy.ID)), 250)
