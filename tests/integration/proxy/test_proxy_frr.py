# SPDX-License-Identifier: GPL-2.0
"""A proxied fabric of 4 spines and 8 leaves, as judged by FRR, which knows nothing of it."""

import functools
import itertools
import re

import pytest

from harness import mpls, pdu, proxy
from harness.forwarding import Forwarding
from harness.mpls import POP
from harness.sr import BASE
from harness.traffic import Stream
from harness.wait import wait_equal, wait_for

AREA_SID = 100


def flaps(frr):
    """{interface: how often its adjacency has come up}, for those that are up."""
    return dict(re.findall(r"Interface: (\w+), Level: 2, State: Up.*?Adjacency flaps: (\d+)",
                           frr.vty("show isis neighbor detail"), re.S))


def test_a_fabric_among_frr_routers(lab):
    """West and east have two leaves each, and north shares a LAN with a fifth."""
    mpls.load()
    spines = [proxy.inside(lab, f"spine{number}", 100 - number) for number in range(4)]
    leaves = [proxy.inside(lab, f"leaf{number}") for number in range(8)]
    west, east, north = outside = [lab.frr(name, level=2, area="49.0002")
                                   for name in ("west", "east", "north")]
    host = lab.host("host")
    lab.wire(host, west)
    for spine, leaf in itertools.product(spines, leaves):
        lab.link(spine, leaf, hello_interval=3, padding=False)
    edges = {leaves[0]: west, leaves[1]: west, leaves[6]: east, leaves[7]: east}
    captures = {}
    for edge, frr in edges.items():
        link = lab.wire(edge, frr)
        captures[link[edge]] = lab.capture(link[frr])
        edge.enable(link[edge], type="point-to-point", level=2)
        frr.enable(link[frr], type="point-to-point")
    lan = lab.lan(north)
    capture = lab.capture(lan[north])
    captures[lab.join(lan, leaves[3], level=2, priority=100)] = capture

    mpls.allow(*spines, *leaves, west, east)
    for router in spines + leaves:
        router.batch("sr set enable on", f"sid add {router.prefix4} index {router.number}")
    for spine in spines:
        spine.batch(f"proxy set area-sid 10.255.1.0/32 index {AREA_SID}")
    for frr in west, east:
        frr.configure("router isis lab", "segment-routing on",
                      f"segment-routing prefix {frr.prefix4} index {frr.number}",
                      f"segment-routing prefix {frr.prefix6} index {frr.number + 50}")
    alive = spines + leaves + outside
    probe = mpls.Probe(lab, *alive)

    def converged():
        for target in *outside, leaves[4]:
            wait_equal(lambda: proxy.strays(alive, target), [], timeout=120)
        probe.wait(host, west, [BASE + east.number], east)
        probe.wait(host, west, [BASE + AREA_SID, BASE + east.number + 50], east, version=6)
        probe.wait(host, west, [BASE + leaves[4].number], leaves[4])
        wait_for(lambda: probe.send(host, west, [BASE + AREA_SID]) in leaves[:2])

    converged()
    west.wait_ping(north)
    north.wait_ping(east)
    for edge in *edges, leaves[3]:
        mpls.wait_route(edge, BASE + AREA_SID, {edge: POP})
    assert BASE + AREA_SID not in mpls.routes(leaves[4])
    lan_id = leaves[3].lan_id(lan[leaves[3]])
    assert lan_id.startswith(leaves[3].system_id)
    for frr in outside:
        assert {name for name, _ in frr.neighbors()} == {"fabric"}
        assert {id[:-3] for _, id in frr.database()} \
            == {proxy.NODE, lan_id, *(f"{each.system_id}.00" for each in outside)}

    wait_equal(lambda: [len(flaps(frr)) for frr in outside], [2, 2, 1])
    adjacencies = {frr: flaps(frr) for frr in outside}
    for lost in spines[0], spines[3], leaves[0]:
        lost.ip(*(f"link set dev {port.name} down" for port in lost.ports))
        alive.remove(lost)
        if lost in edges:
            del adjacencies[west][west.port(lost).name]
        east.wait_routes(lost)
        converged()
        assert proxy.leader(leaves[4]) == spines[1].system_id
        assert {frr: flaps(frr) for frr in outside} == adjacencies

    for port, capture in captures.items():
        sent = capture.sent_by(port)
        assert {"hello", "lsp", "csnp"} <= {each.kind for each in sent}
        assert not proxy.leaks(sent, lan_id)
        assert not [each for each in sent if each.kind == "lsp"
                    and each.id == pdu.lsp_id(proxy.ID) and not each.lifetime]


@pytest.mark.parametrize("outside", [pytest.param("isis", marks=pytest.mark.simulated),
                                     pytest.param("FRR 10", marks=pytest.mark.matrix)])
def test_each_inside_router_is_taken_out_of_service_and_no_packet_is_lost(lab, outside):
    """The procedure of the manual. West and east have two leaves each."""
    make = lab.router if outside == "isis" else functools.partial(lab.frr, version="10")
    spines = [proxy.inside(lab, f"spine{number}", 100 - number) for number in range(4)]
    leaves = [proxy.inside(lab, f"leaf{number}") for number in range(8)]
    west, east = (make(name, level=2, area="49.0002") for name in ("west", "east"))
    for spine, leaf in itertools.product(spines, leaves):
        lab.link(spine, leaf, hello_interval=3, padding=False)
    edges = {leaves[0]: west, leaves[1]: west, leaves[6]: east, leaves[7]: east}
    for edge, frr in edges.items():
        proxy.boundary(lab, edge, frr)

    def wait_for_all_paths():
        west.wait_routes(east, *leaves[:2], timeout=120)
        east.wait_routes(west, *leaves[6:], timeout=120)
        for edge, frr in edges.items():
            edge.wait_routes(east if frr is west else west, *spines)

    def carries_transit(router):
        forwarding = Forwarding(lab.nodes)
        return any(node is router for source, sink in ((west, east), (east, west))
                   for address in (sink.ipv4, sink.ipv6)
                   for node, _ in forwarding.walk(source, address).links)

    wait_for_all_paths()
    with Stream(west, east, interval=0.25), Stream(east, west, interval=0.25):
        for router in spines + leaves:
            router.set(overload=True)
            wait_for(lambda: not carries_transit(router))
            router.ip(*(f"link set dev {port.name} down" for port in router.ports))
            west.wait_routes(router)
            router.ip(*(f"link set dev {port.name} up" for port in router.ports))
            west.wait_ping(router)
            router.set(overload=False)
            wait_for_all_paths()
