# SPDX-License-Identifier: GPL-2.0
"""`isis-bgpls path`: the words of `isis te path`, in a map of several ASes."""

import pytest

from harness import bgp
from harness.bgp import announce, tlv, u32
from harness.wait import wait_equal


def node(asn, number, code=256, more=b""):
    return bgp.node(asn, f"0000.0000.{number:04x}", code, more)


def routers(asn, *numbers):
    return [announce(bgp.nlri(bgp.NODE, node(asn, n)), tlv(1026, f"r{n}".encode()))
            for n in numbers]


def link(asn, one, other, metric, more=b"", id=1):
    return b"".join(announce(bgp.nlri(bgp.LINK, node(asn, near), node(asn, far, 257),
                                      tlv(258, u32(id, id))), bgp.metric(metric) + more)
                    for near, far in ((one, other), (other, one)))


def half(asn, own, remote_as, far, metric=1):
    return announce(bgp.nlri(bgp.STUB_LINK, node(asn, own, more=tlv(1028, f"10.0.0.{own}")),
                             tlv(270, u32(remote_as)), tlv(271, f"10.0.0.{far}")),
                    bgp.metric(metric))


def names(path):
    return " ".join(hop.get("hostname") or hop["router-id"] for hop in path["hops"])


def test_every_word_counts(collector):
    collector.feed(
        2, *routers(65001, 1, 2, 3, 4), half(65001, 4, 65002, 9),
        link(65001, 1, 4, 10, tlv(1088, u32(1)) + tlv(1092, u32(90)) + tlv(1096, u32(7))),
        link(65001, 1, 2, 10, tlv(1088, u32(6)) + tlv(1114, u32(500))),
        link(65001, 2, 4, 10, tlv(1088, u32(2)) + tlv(1114, u32(500))),
        link(65001, 1, 3, 20, tlv(1088, u32(12)) + tlv(1114, u32(100))),
        link(65001, 3, 4, 20, tlv(1088, u32(12)) + tlv(1114, u32(100))))
    many = " ".join(f"exclude-srlg {n}" for n in range(100, 6, -1))
    for words, wanted in {
            "r4": "r1 r2 r4", "r4 metric-type igp": "r1 r4", "r4 metric-type delay": "r1 r3 r4",
            "r4 exclude 2": "r1 r3 r4", "r4 include-any 9": "r1 r3 r4", "r4 include-all 1": "r1 r4",
            f"r4 m igp {many}": "r1 r2 r4", "as 65002": "r1 r2 r4 10.0.0.9",
            "asbr 10.0.0.9 metric-type igp": "r1 r4 10.0.0.9"}.items():
        assert names(collector.json(f"path from r1 to {words}")) == wanted, words
    done = collector.ask("path from r1 to as 65002 metric-type delay")
    assert done.returncode == 2 and '"metric-type delay" cut the last one' in done.stderr


@pytest.mark.parametrize("words, complaint", [
    ("from a", '"to" is missing'), ("to b", '"from" is missing'), ("from a to as x", "AS number"),
    ("from a to b disjoint", "needs"), ("from a to b metric-type hops", "expected"),
    ("from a to b include 1", "ambiguous"), ("from a to asbr \x1b", r"\x1b")])
def test_wrong_words_are_refused(bgpls, words, complaint):
    done = bgpls("path", *words.split())
    assert done.returncode == 1 and complaint in done.stderr


def test_neither_of_two_paths_returns_to_an_as(collector):
    """The cheapest second way from r2 to r4, both in AS 65002, leads through AS 4200000003."""
    third = 4200000003
    collector.feed(2, *routers(65001, 1), half(65001, 1, 65002, 2), half(65001, 1, 65002, 3))
    collector.feed(3, *routers(65002, 2, 3, 4, 5), half(65002, 2, 65001, 1),
                   half(65002, 3, 65001, 1), link(65002, 2, 4, 50), link(65002, 3, 5, 1),
                   half(65002, 2, third, 6), half(65002, 4, third, 6),
                   half(65002, 4, 65000, 7), half(65002, 5, 65000, 7))
    collector.feed(4, *routers(third, 6), half(third, 6, 65002, 2), half(third, 6, 65002, 4))
    collector.feed(5, *routers(65000, 7), half(65000, 7, 65002, 4), half(65000, 7, 65002, 5))
    pair = collector.json("path from r1 to r7 disjoint node")
    assert [names(each) for each in pair["paths"]] == ["r1 r3 r5 r7", "r1 r2 r4 r7"]


def test_the_search_for_srlgs_says_when_it_gives_up(collector):
    """Each of 20 stages has two links with an SRLG each, and the last stage has only one SRLG."""
    def stage(n, srlgs, metric=1):
        return [link(65001, n, n + 1, metric, tlv(1096, u32(srlg)), id)
                for id, srlg in enumerate(srlgs, 1)]

    session = collector.feed(2, *routers(65001, *range(1, 23)), *stage(21, [99, 99]),
                             *(each for n in range(1, 21) for each in stage(n, [2 * n, 2 * n + 1])))
    done = collector.ask("path from r1 to r22 disjoint srlg")
    assert done.returncode == 2 and "gave up" in done.stderr

    # A pair that it has found is printed, but may not be the cheapest.
    session.send(link(65001, 21, 22, 9, id=3))
    wait_equal(lambda: len(collector.json("topology")["links"]), 2 * 43)
    pair = collector.json("path from r1 to r22 disjoint srlg")
    assert (pair["metric"], pair["gave-up"]) == (50, True)
