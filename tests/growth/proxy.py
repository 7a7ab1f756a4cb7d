# SPDX-License-Identifier: GPL-2.0
"""The leader of a proxied area works on what has changed, not on the area."""

from harness import proxy, tlv
from harness.wait import wait_for

from . import LINEAR, case
from ._tables import PATIENCE, configure, flood_entries, host, settle, subnet


def member(number):
    return proxy.inside_id(0x1000 + number)


class Area:
    """out - leader - vendor - a binary tree of `size` routers that are only LSPs."""

    def __init__(self, lab, size):
        self.leader = proxy.inside(lab, "leader", 64)
        self.vendor = lab.attach(self.leader, "vendor", level="1-2", system_id=member(0))
        self.size = size
        self.vendor.flood(*(lsp for number in range(size) for lsp in self.lsps(number)))
        self.out = proxy.observer(lab, self.leader)
        wait_for(lambda: self.shows(host(size - 1)), PATIENCE)
        settle(self.leader)

    def shows(self, prefix):
        """By the bytes of its length and address, as scapy would take seconds."""
        entry = tlv.prefixes({prefix: 0})[6:]
        return any(entry in value for lsp in self.out.lsps(proxy.ID) for value in lsp.values(135))

    def lsps(self, number, *more):
        links = {member(each): 10 for each in (2 * number + 1, 2 * number + 2) if each < self.size}
        links[member((number - 1) // 2) if number else self.leader] = 10
        tlvs = tlv.neighbors(links), tlv.prefixes({host(number): 0}), *more
        return (self.vendor.make_lsp(member(number), *tlvs, level=1),
                self.vendor.make_lsp(member(number), proxy.READY, *tlvs, level=2))


@case(sizes=(100, 1000), test_sizes=(30, 300))
def outside_prefix(lab, size, meter):
    """A prefix changes outside a proxied area of N routers"""
    area = Area(lab, size)
    for turn in range(3):
        with meter.working():
            area.out.originate(tlv.prefixes({subnet(turn): 1}))


@case(sizes=(100, 1000), test_sizes=(100, 1000))
def inside_prefix(lab, size, meter):
    """A prefix, and a rule for it, change inside a proxied area of N routers"""
    area = Area(lab, size)
    configure(area.leader, ["summary add 30.0.0.0/8 level 2", "summary add 30.0.0.0/8 proxy"])
    wait_for(lambda: not area.shows(host(size - 1)), PATIENCE)
    for turn in range(3):
        with meter.working():
            area.vendor.flood(*area.lsps(size - 1, tlv.prefixes({subnet(turn): 1})))
            area.leader.batch(f"leak add proxy {subnet(turn)}")
        wait_for(lambda: area.shows(subnet(turn)))


@case(sizes=(200, 2000), test_sizes=(100, 1000), growth=LINEAR)
def boundary_links(lab, size, meter):
    """An edge of a proxied area has N links to one neighbour, in both metric styles"""
    area = Area(lab, 2)
    far = "0000.0000.0f01"
    area.out.flood(area.out.make_lsp(far))
    flood_entries(area.out, far, [tlv.neighbors({f"0000.0001.{n:04x}": 1}) for n in range(size)]
                  + [tlv.neighbors({proxy.ID: 1})])
    flood_entries(area.vendor, member(1), [tlv.narrow_neighbors({far: 1})] * size
                  + [tlv.neighbors({far: 1})], level=2)
    wait_for(lambda: (f"{far}.00", 1) in area.out.neighbors_of(proxy.ID), PATIENCE)
    for metric in 2, 3, 4:
        with meter.working():
            area.vendor.flood(area.vendor.make_lsp(member(1), tlv.neighbors({far: metric}),
                                                   level=2, fragment=255))
