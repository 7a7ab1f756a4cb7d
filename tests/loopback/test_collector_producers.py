# SPDX-License-Identifier: GPL-2.0
"""What other producers send: other lengths, optional TLVs, copies, and other protocols."""

import struct

import pytest

from harness import bgp
from harness.bgp import announce, attribute, reach, tlv, u32, update
from harness.wait import wait_equal

DIRECT, STATIC = 4, 5
OVERLOAD = tlv(1024, b"\x80")


class Producer:
    """Router n of the domain is called `letter`n and has the ID 10.`ord(letter)`.0.n."""

    def __init__(self, asn=None, letter="a", more=b"", identifier=0):
        self.letter, self.identifier = letter, identifier
        self.head = (tlv(512, u32(asn)) if asn else b"") + more

    def id(self, number):
        return f"10.{ord(self.letter)}.0.{number}"

    def end(self, number, code=256, more=b""):
        return tlv(code, self.head + tlv(515, number.to_bytes(6, "big")) + more)

    def nlri(self, kind, *descriptors, protocol=2):
        return bgp.nlri(kind, *descriptors, level=protocol, identifier=self.identifier)

    def node(self, number, more=b""):
        return announce(self.nlri(bgp.NODE, self.end(number)), more + tlv(
            1026, f"{self.letter}{number}".encode()) + tlv(1028, self.id(number)))

    def half(self, near, far, values=bgp.metric(10), key=b"", protocol=2):
        return announce(self.nlri(bgp.LINK, self.end(near), self.end(far, 257), key,
                                  protocol=protocol), values)

    def link(self, one, other, values=bgp.metric(10)):
        return self.half(one, other, values) + self.half(other, one, values)

    def stub(self, number, asn, far_id, key=b"", end=None, protocol=2):
        return announce(self.nlri(
            bgp.STUB_LINK, end or self.end(number, more=tlv(1028, self.id(number))), key,
            tlv(270, u32(asn)), tlv(271, far_id), protocol=protocol), bgp.metric(10))

    def diamond(self, upper=bgp.metric(10), lower=bgp.metric(20)):
        """From 1 to 4, over 2 or else over 3."""
        return [*map(self.node, range(1, 5)), self.link(1, 2, upper), self.link(2, 4, upper),
                self.link(1, 3, lower), self.link(3, 4, lower)]

    def domain(self):
        return [*self.diamond(), self.stub(4, 64999, "10.9.0.1"), announce(self.nlri(
            bgp.PREFIX4, self.end(1), bgp.prefix("198.51.100.0/24")), tlv(1155, u32(1)))]


A, B = Producer(65001), Producer(65002, "b")


def path(collector, words="from a1 to a4"):
    found = collector.json(f"path {words}")
    return found["metric"], *(hop.get("hostname") for hop in found["hops"])


def nodes(collector):
    return [(each["as"], each.get("hostname")) for each in collector.json("topology")["nodes"]]


def addresses(local, remote):
    return tlv(259, f"192.0.2.{local}") + tlv(260, f"192.0.2.{remote}")


@pytest.mark.parametrize("upper, metric", [
    (tlv(1095, b"\xc5"), 5), (tlv(1095, b"\1\2"), 258), (bgp.metric(259), 259),
    (tlv(1092, b"\0\1\4") + bgp.metric(9000), 260), (tlv(1092, u32(261)) + bgp.metric(9000), 261),
], ids=["igp-1", "igp-2", "igp-3", "te-3", "te-4"])
def test_a_metric_of_each_length_counts(collector, upper, metric):
    collector.feed(2, *A.diamond(upper, bgp.metric(1000)))
    assert path(collector) == (2 * metric, "a1", "a2", "a4")
    assert collector.peer(2)["discards"] == []


def test_whatever_is_discarded_is_counted_and_shown(collector):
    link = A.nlri(bgp.LINK, A.end(1), A.end(2, 257))
    standard, values = bgp.ORIGIN + bgp.EMPTY_PATH, attribute(0x80, 29, bgp.metric(1))
    not_a_number = tlv(1089, struct.pack("!f", float("nan")))
    wanted = {
        "nlri-length": A.nlri(bgp.NODE, A.end(1)[:-1]),
        "nlri-order": A.nlri(bgp.LINK, A.end(2, 257), A.end(1)),
        "nlri-repeat": A.nlri(bgp.NODE, A.end(1, more=tlv(515, bytes(6)))),
        "attribute-flags": attribute(0xC0, 29, bgp.metric(1)),
        "attribute-length": attribute(0x80, 29, bytes(2999)),
        "attribute-repeat": attribute(0x80, 29, bgp.metric(2)),
        "path-attribute": attribute(0x40, 1, b"\x03"),
        "tlv-value": tlv(1095, bytes(5)),
    }
    collector.feed(
        2, *(announce(value) for reason, value in wanted.items() if reason.startswith("nlri")),
        update(reach(link), standard, values, wanted["attribute-repeat"]),
        update(reach(link), wanted["path-attribute"], bgp.EMPTY_PATH, values),
        update(reach(link), standard, wanted["attribute-length"]),
        update(reach(link), standard, wanted["attribute-flags"]),
        # In the attribute, disorder is no fault.
        A.half(2, 1, tlv(1092, u32(7)) + not_a_number + wanted["tlv-value"]),
        announce(A.nlri(bgp.NODE, tlv(256, tlv(515, bytes(5))))), A.node(2))

    peer = collector.peer(2)
    assert peer["discards"] == [
        {"reason": reason, "count": 2 if reason == "tlv-value" else 1, "latest": value[:256].hex()}
        for reason, value in wanted.items()]
    assert [peer[key] for key in ("nlri-discarded", "attributes-discarded", "tlvs-ignored")] \
        == [3, 2, 2]
    assert f"discarded tlv-value count 2 latest {wanted['tlv-value'].hex()}" \
        in collector.text("peers")
    assert "ignored a TLV of type 1089" in collector.log.read_text()
    found = collector.json("topology")
    assert [(each["no-attributes"], each.get("te-metric")) for each in found["links"]] \
        == [(True, None), (False, 7)]
    assert [each["no-attributes"] for each in found["nodes"]] == [True, False]
    assert found["nlri-left-out"] == 1


@pytest.mark.parametrize("poor, complete", [(2, 5), (5, 2)])
def test_a_poorer_copy_hides_nothing(collector, poor, complete):
    def bare(kind, *ends):
        return update(reach(A.nlri(kind, *ends)), bgp.ORIGIN, bgp.EMPTY_PATH)

    session = collector.feed(complete, *A.diamond(), A.node(2, OVERLOAD))
    alone = collector.json("topology")
    other = collector.feed(poor, bare(bgp.NODE, A.end(2)), bare(bgp.LINK, A.end(1), A.end(3, 257)),
                           A.half(3, 4, tlv(1095, bytes(4))))
    assert collector.json("topology") == alone
    assert path(collector) == (40, "a1", "a3", "a4")

    # Each has a part of the attribute, and they disagree about the overload bit.
    other.send(A.node(2, tlv(1024, b"\0")), A.half(3, 4, tlv(1092, u32(3))))
    wait_equal(lambda: path(collector), (23, "a1", "a3", "a4"))
    session.send(A.node(2))
    wait_equal(lambda: path(collector), (20, "a1", "a2", "a4"))


@pytest.mark.parametrize("number, other", [
    (5, Producer()), (3, Producer()), (5, Producer(65001, more=tlv(513, u32(7)))),
    (5, Producer(more=tlv(513, u32(0))))], ids=["no-512", "no-512-external", "513", "only-513"])
def test_two_producers_of_a_domain_make_one_map(collector, number, other):
    """Another AS has the same system IDs."""
    collector.feed(2, *A.domain())
    collector.feed(4, *Producer(4200000003, "c").domain())
    alone = collector.json("topology")
    assert (len(alone["nodes"]), len(alone["links"])) == (8, 16)
    collector.feed(number, *other.domain())
    assert collector.json("topology") == alone


def test_the_same_system_ids_without_an_as_are_in_that_of_their_origin(collector):
    def relayed(producer, asn):
        return update(reach(producer.nlri(bgp.NODE, producer.end(1))), bgp.ORIGIN,
                      attribute(0x40, 2, b"\2\2" + u32(4200000003, asn)))

    collector.feed(2, A.node(1))
    collector.feed(3, Producer(letter="b").node(1))
    collector.feed(4, relayed(Producer(), 64512))
    collector.feed(5, Producer(letter="d").node(1), Producer(identifier=1).node(2))
    assert nodes(collector) \
        == [(64512, None), (65000, "d1"), (65000, "a2"), (65001, "a1"), (65002, "b1")]


def test_a_link_is_one_whichever_descriptors_a_producer_adds(collector):
    """The parallel links stay apart, also those that only one producer's identifiers tell."""
    def ids(local, remote):
        return tlv(258, u32(local, remote))

    ipv6 = tlv(261, "2001:db8::1") + tlv(262, "2001:db8::2")
    collector.feed(2, *(A.half(1, far, bgp.metric(metric), key) for far, metric, key in [
        (2, 1, addresses(1, 2)), (2, 2, addresses(3, 4) + ipv6), (3, 3, b""),
        (4, 4, ids(1, 2) + addresses(7, 8)), (4, 5, ids(3, 4) + addresses(7, 8))]))
    collector.feed(5, *(A.half(1, far, tlv(1092, u32(metric)), key) for far, metric, key in [
        (2, 11, ids(8, 9) + addresses(1, 2)), (2, 12, ipv6), (2, 16, addresses(5, 6)),
        (3, 13, tlv(263, b"\0\0")), (4, 15, ids(3, 4))]))
    assert {(each["metric"], each.get("te-metric"))
            for each in collector.json("topology")["links"]} \
        == {(1, 11), (2, 12), (3, 13), (4, None), (5, 15), (0xFFFFFF, 16)}


@pytest.mark.parametrize("protocol", [DIRECT, STATIC])
def test_a_direct_or_static_half_is_paired(collector, protocol):
    """It names its router by system ID, by router ID, or by an address that IS-IS lacks."""
    def by_address(address):
        return tlv(256, B.head + tlv(515, address))

    local = Producer(65002, "b", identifier=9)
    collector.feed(2, *A.diamond(), A.stub(2, 65002, B.id(2), addresses(1, 2)),
                   A.stub(3, 65002, B.id(3)), A.stub(4, 65002, "192.0.2.200"))
    session = collector.feed(
        3, *B.diamond(), local.stub(2, 65001, A.id(2), addresses(2, 1), protocol=protocol),
        local.stub(3, 65001, A.id(3), end=by_address(B.id(3)), protocol=protocol),
        local.stub(4, 65001, A.id(4), end=by_address("192.0.2.200"), protocol=protocol))
    links = collector.json("topology")["inter-as-links"]
    word = {DIRECT: "direct", STATIC: "static"}[protocol]
    assert [(each["state"], each["halves"][1]["from"]["node-id"], each["halves"][1]["protocol"])
            for each in links] == [("paired", f"{id}.00", word) for id in (
                "0000.0000.0002", "0000.0000.0003", "1920.0000.2200")]
    assert path(collector, "from a1 to b4") == (30, "a1", "a2", "b2", "b4")
    assert path(collector, "from a1 to 192.0.2.200") == (30, "a1", "a2", "a4", None)

    # IS-IS has the same half, and then its router is overloaded.
    session.send(B.stub(2, 65001, A.id(2), addresses(2, 1)), B.node(2, OVERLOAD))
    wait_equal(lambda: path(collector, "from a1 to b4"), (50, "a1", "a3", "b3", "b4"))
    assert len(collector.json("topology")["inter-as-links"]) == 3


def test_a_static_link_inside_a_domain_is_paired(collector):
    collector.feed(2, *A.diamond(), A.node(5), A.half(4, 5, protocol=STATIC),
                   A.half(5, 4, protocol=DIRECT), A.node(6), A.half(5, 6, protocol=1),
                   A.half(6, 5, protocol=STATIC))
    assert path(collector, "from a1 to a6") == (40, "a1", "a2", "a4", "a5", "a6")
