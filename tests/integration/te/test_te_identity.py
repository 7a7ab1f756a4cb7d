# SPDX-License-Identifier: GPL-2.0
"""Which link is which, and whose: in `isis te` and in what `isis-bgpls` exports."""

import json

import pytest

from harness import proxy, te, tlv
from harness.bgp import u32
from harness.bgpls import Bgpls, export
from harness.wait import wait_equal, wait_for

pytestmark = pytest.mark.simulated

NOBODY = "peer 127.0.0.1 port 9 remote-as 65001"
AS = {"as": 65001}


def ask(program, query):
    """The answer of a running isis-bgpls, or None."""
    done = program.ask(f"-json {query}", check=False)
    return None if done.returncode else json.loads(done.stdout)


def te_path(router, words):
    reply = router.attempt(f"te path {words}")
    return None if "isis: " in reply else json.loads(reply)


def route(path):
    return path and (path["metric"], [hop.get("hostname", hop.get("router-id"))
                                      for hop in path["hops"]])


def exits(router):
    return sorted((each["from"].get("hostname", "?"), each["remote-as"])
                  for each in router.show("te show")["inter-as-links"] if not each["proxied"])


def collect(lab, *routers, ases=(65001, 65001)):
    """A collector that each of the routers exports to."""
    host = lab.host("collector")
    links = [lab.wire(host, each) for each in routers]
    peers = " ".join(f"peer {link[each].ipv4} remote-as {asn}"
                     for link, each, asn in zip(links, routers, ases))
    collector = Bgpls(host, f"collect local-as 65000 router-id 192.0.2.1 listen 0.0.0.0 {peers}")
    wait_for(lambda: ask(collector, "peers"))
    for link, each, asn in zip(links, routers, ases):
        export(each, f"peer {link[host].ipv4} remote-as 65000 inter-as on", asn)
    return collector


def test_parallel_links_that_borrow_an_address_stay_apart(lab):
    a, b = (lab.router(name, level=2, te=True) for name in "ab")
    for n in 1, 2, 3:
        link = lab.wire(a, b, numbered=False)
        for node in a, b:
            node.rtnetlink.bring_up(link[node].name, [node.prefix4])
            node.enable(link[node], type="point-to-point", metric=10 * n, srlg=n)
    exporter = export(a, NOBODY)

    def links(shown):
        return shown and sorted((each["metric"], each["srlgs"], each["one-way"])
                                for each in shown["links"])

    wanted = sorted(2 * [(10 * n, [n], False) for n in (1, 2, 3)])
    wait_equal(lambda: links(a.show("te show")), wanted)
    wait_equal(lambda: links(ask(exporter, "topology")), wanted)
    assert te_path(a, "to b exclude-srlg 1")["metric"] == 20


def test_srlgs_of_links_with_one_near_address_stay_apart(router, peer):
    far, ends = "0000.0000.0099", [("10.9.0.1", f"10.9.{n}.2") for n in (1, 2)]
    peer.originate(*(te.link(far, 10, te.addresses(*each)) + te.srlgs(far, *each, [n])
                     for n, each in enumerate(ends)))
    peer.flood(peer.make_lsp(far, tlv.neighbors({peer: 10})))
    wait_equal(lambda: [each["srlgs"] for each in router.show("te show")["links"]
                        if each["to"]["node-id"] == f"{far}.00"], [[0], [1]])


def test_parallel_exits_numbered_from_169_254_stay_apart_and_pair(lab):
    a, b = (lab.router(name, level=2, te=True, **{"as": asn})
            for name, asn in (("a", 65001), ("b", 65002)))
    links = [lab.wire(a, b, numbered=False) for _ in range(2)]
    # In another order on each side, so that the identifiers suggest the wrong pairs.
    for near, far, asn, order in (a, b, 65002, links), (b, a, 65001, links[::-1]):
        for link in order:
            subnet = f"169.254.{link.number}"
            near.rtnetlink.bring_up(link[near].name, [f"{subnet}.{near.number}/30"])
            near.batch(f"interas add dev {link[near].name} remote-as {asn} remote-id {far.ipv4} "
                       f"neighbor {subnet}.{far.number} srlg {link.number}")
    collector = collect(lab, a, b, ases=(65001, 65002))
    wait_equal(lambda: sorted((each["state"], [half["srlgs"] for half in each["halves"]])
                              for each in ask(collector, "topology")["inter-as-links"]),
               [("paired", [[n], [n]]) for n in (1, 2)])


def test_another_routers_link_local_exits_stay_apart(router, peer):
    """It sends no identifiers."""
    peer.originate(te.router_id(peer.ipv4), *(
        te.inter_as(peer.ipv4, 65002, "10.2.0.1", n,
                    te.addresses(f"169.254.{n}.1", f"169.254.{n}.2")) for n in (1, 2)))
    exporter = export(router, NOBODY)
    wait_equal(lambda: sorted(each["halves"][0]["metric"] for each in
                              (ask(exporter, "topology") or {}).get("inter-as-links", [])), [1, 2])


def test_a_bare_reverse_half_fails_no_constraint(router, peer):
    """RFC 9346 4"""
    def advertise(back):
        peer.originate(
            te.router_id(peer.ipv4),
            te.inter_as(peer.ipv4, 65002, "10.2.0.1", 7, te.addresses("10.9.0.1", "10.9.0.2")
                        + te.attributes(group=1, bandwidth=125e6)),
            te.inter_as("10.2.0.1", 65001, peer.ipv4, 7,
                        tlv.raw(6, tlv.address("10.9.0.2")) + back))

    words = f"from {peer.ipv4} to as 65002 include-any 1 include-all 1 bandwidth"
    advertise(b"")
    assert "reverse" in router.show("te show")["inter-as-links"][0]
    assert te_path(router, f"{words} 1gbit")["metric"] == 7
    assert not te_path(router, f"{words} 2gbit")
    for back in te.attributes(bandwidth=1), tlv.raw(3, u32(2)):
        advertise(back)
        assert not te_path(router, f"{words} 1gbit")


@pytest.mark.parametrize("knows_as", [True, False])
@pytest.mark.parametrize("twin", ["border", "core"])
def test_a_router_with_the_remote_asbrs_id_gains_no_exit(lab, twin, knows_as):
    asbr = lab.router("asbr", level=1, te=True, **AS)
    border = lab.router("border", te=True, **AS if knows_as else {})
    core = lab.router("core", level=2, area="49.0002", te=True, **AS if knows_as else {})
    lab.link(asbr, border)
    lab.link(border, core)
    port = lab.wire(asbr, lab.host("remote"))[asbr]
    asbr.batch(f"interas add dev {port.name} remote-as 65002 scope domain "
               f"remote-id {(border if twin == 'border' else core).ipv4}")
    core.wait_routes(asbr, border)
    wait_equal(lambda: exits(core), [("?", 65002)])
    assert exits(border) == [("asbr", 65002)]
    assert not te_path(core, "to as 65001")
    exporter = export(core, NOBODY)
    wait_equal(lambda: (ask(exporter, "peers") or {}).get("unattributed"), 1)
    wait_for(lambda: ask(exporter, "topology")["links"])
    assert ask(exporter, "topology")["inter-as-links"] == []


@pytest.mark.parametrize("flags", [0, te.DOMAIN])
def test_an_exit_in_a_proxy_lsp_is_the_proxys(router, peer, flags):
    asbr, remote, key = "10.1.0.7", "10.2.0.1", ("10.9.0.1", "10.9.0.2")
    inside = tlv.capability(asbr, tlv.raw(11, tlv.address(asbr)), domain=True) if flags \
        else tlv.prefixes({f"{asbr}/32": 0})
    tlvs = [tlv.hostname("fabric"), te.router_id("10.1.0.1"), inside,
            te.inter_as(remote, 65001, asbr, 7, te.addresses(*key[::-1]), flags),
            te.inter_as(asbr, 65002, remote, 7, te.addresses(*key), flags)]
    peer.originate(*tlvs)
    wanted = (17, ["r", "fabric", remote])
    assert route(te_path(router, "to as 65002")) == wanted
    assert exits(router) == [("fabric", 65002)]
    exporter = export(router, NOBODY)
    wait_equal(lambda: route(ask(exporter, "path from r to fabric")), (10, ["r", "fabric"]))
    half, = (each["halves"][0] for each in ask(exporter, "topology")["inter-as-links"])
    assert (half["from"]["hostname"], half["from"]["ipv4-te-routerid"]) == ("fabric", asbr)

    # A router, which has an address, only passes such a link on.
    peer.originate(*tlvs, tlv.raw(132, tlv.address(peer.ipv4)))
    assert not te_path(router, "to as 65002")


@pytest.mark.parametrize("keys", [True, False])
def test_paths_cross_an_area_proxy(lab, keys):
    e1, e2 = (proxy.inside(lab, name, te=keys) for name in ("e1", "e2"))
    middle = proxy.inside(lab, "m", priority=100, te=keys)
    west, east = (lab.router(name, level=2, area="49.0002", te=keys) for name in ("west", "east"))
    lab.link(e1, middle)
    lab.link(middle, e2)
    proxy.boundary(lab, e1, west)
    proxy.boundary(lab, e2, west, metric=50)
    proxy.boundary(lab, e2, east)
    through = ["west", "e1", "m", "e2", "east"]
    for names in through, through[::-1]:
        words = f"from {names[0]} to {names[-1]}"
        wait_equal(lambda: route(te_path(middle, words)), (40, names))
        wait_equal(lambda: route(te_path(west, words)), (20, [names[0], "fabric", names[-1]]))
    wait_equal(lambda: sorted((each["to"]["hostname"], each["metric"], each["one-way"])
                              for each in middle.show("te show")["links"]
                              if each["from"]["hostname"] == "west"),
               [("e1", 10, False), ("e2", 50, False)])

    # With both views in one map, the proxy is no short cut.
    collector = collect(lab, middle, west)
    wait_for(lambda: all(each["end-of-rib"] for each in ask(collector, "peers")["peers"]))
    for names in through, through[::-1]:
        wait_equal(lambda: route(ask(collector, f"path from {names[0]} to {names[-1]}")),
                   (40, names))


def test_paths_cross_a_boundary_lan(lab):
    edge = proxy.inside(lab, "edge", priority=100, multi_topology=True)
    lab.link(edge, proxy.inside(lab, "m", multi_topology=True))
    out = lab.router("out", level=2, area="49.0002", multi_topology=True)
    lab.lan(edge, out, level=2)
    for names in ["m", "edge", "out"], ["out", "edge", "m"]:
        wait_equal(lambda: route(te_path(edge, f"from {names[0]} to {names[-1]}")), (20, names),
                   timeout=60)
    wait_equal(lambda: sorted(each["to"]["hostname"] for each in edge.show("te show")["links"]
                              if not each["from"]["node-id"].endswith(".00")), ["edge", "out"])
