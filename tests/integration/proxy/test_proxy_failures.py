# SPDX-License-Identifier: GPL-2.0
"""A proxied area that is overloaded, cut, miswired or joined by a stranger."""

import time

import pytest

from harness import pdu, proxy, sr
from harness.traffic import Stream
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

MAXIMUM_METRIC = 2**24 - 1


@pytest.fixture
def fabric(lab):
    return proxy.Fabric(lab)


def set_links(router, neighbors, state):
    router.ip(*(f"link set dev {router.port(each).name} {state}" for each in neighbors))


@pytest.mark.parametrize("multi_topology", [False, True])
def test_the_outside_avoids_an_overloaded_edge(lab, multi_topology):
    fabric = proxy.Fabric(lab, multi_topology=multi_topology)
    for spine in fabric.spines if multi_topology else []:
        proxy.configure(spine, copy_overload=False)
    fabric.right.set(overload=True)
    fabric.wait_transit(False)
    for outside in fabric.west, fabric.east:
        outside.wait_ping(fabric.right)
    assert proxy.problems(fabric.right) \
        == {("overloaded-edge", "right", fabric.right.port(fabric.east).name)}

    # With no other way in, the edge is better than none.
    set_links(fabric.west, [fabric.east], "down")
    fabric.east.wait_routes(fabric.right, fabric.right)
    fabric.east.wait_ping(fabric.right)
    assert ("overloaded-edge", "right", None) in proxy.problems(fabric.left)
    set_links(fabric.west, [fabric.east], "up")
    fabric.right.set(overload=False)
    fabric.wait_transit(True)


def test_only_the_last_overloaded_spine_closes_the_area(fabric):
    version = fabric.settled_version()
    with Stream(fabric.west, fabric.east, interval=0.1):
        fabric.spines[1].set(overload=True)
        fabric.left.wait_routes(fabric.east, fabric.spines[0])
        stays(lambda: fabric.version() == version, 10)
    assert not proxy.problems(fabric.left)

    fabric.spines[0].set(overload=True)
    fabric.wait_transit(False)
    for spine in fabric.spines:
        fabric.west.wait_ping(spine)
        assert ("overloaded", spine.name, None) in proxy.problems(fabric.spines[0])
    for target in fabric.west, fabric.east:
        wait_equal(lambda: proxy.strays(fabric.lab.nodes, target), [])
    fabric.spines[1].set(overload=False)
    fabric.wait_transit(True)


@pytest.mark.parametrize("problem, bad, good", [
    ("maximum-metric", {"metric": MAXIMUM_METRIC}, {"metric": 10}),
    ("level-1-only", {"level": 1}, {"level": "1-2"})], ids=["metric", "level"])
def test_an_edge_whose_inside_links_carry_no_transit(fabric, problem, bad, good):
    proxy.configure(fabric.right, system_id=proxy.ID, priority=200)
    wait_equal(lambda: proxy.leader(fabric.left), fabric.right.system_id)
    ports = [fabric.right.port(spine) for spine in fabric.spines]
    for port in ports:
        fabric.right.set_interface(port, **bad)
    fabric.wait_transit(False)
    version = fabric.settled_version()
    stays(lambda: fabric.version() == version, 60)
    assert {(problem, "right", port.name) for port in ports} <= proxy.problems(fabric.right)
    fabric.west.wait_ping(fabric.left)
    fabric.right.set_interface(ports[0], **good)
    fabric.wait_transit(True)


def test_two_overloaded_edges_that_face_each_other_come_up(lab):
    one = proxy.inside(lab, "one", 64, overload=True)
    other = proxy.inside(lab, "other", 64, "0000.0000.00bb", area="49.0004", overload=True)
    proxy.boundary(lab, one, other)
    one.wait_ping(other)


def test_the_boundary_lan_of_another_proxy_crosses_our_area(lab):
    """west - (left - right) - near, on a LAN with far and with its DIS, another area's edge."""
    left, right = proxy.inside(lab, "left", 64), proxy.inside(lab, "right")
    theirs = proxy.inside(lab, "theirs", 64, "0000.0000.00bb", area="49.0004")
    lab.link(left, right)
    west, near, far = (lab.router(name, level=2, area="49.0002")
                       for name in ("west", "near", "far"))
    proxy.boundary(lab, left, west)
    proxy.boundary(lab, right, near)
    lan = lab.lan(near, far)
    lab.join(lan, theirs, level=2, priority=100)
    wait_for(lambda: (far.lan_id(lan[far]) or "").startswith(theirs.system_id))
    for target in far, theirs:
        west.wait_ping(target)
    assert pdu.lsp_id(far.lan_id(lan[far])) in west.lsps()


@pytest.mark.parametrize("priority", [None, 200], ids=["follower", "leader"])
def test_an_edge_that_is_cut_off_stands_down(lab, fabric, priority):
    lone = proxy.inside(lab, "lone", priority)
    lab.link(lone, fabric.spines[0])
    proxy.boundary(lab, lone, fabric.west, metric=5)
    fabric.west.wait_routes(fabric.east, lone)
    leader = lone if priority else fabric.spines[0]
    wait_equal(lambda: proxy.leader(fabric.left), leader.system_id)

    set_links(lone, fabric.spines[:1], "down")
    fabric.west.wait_routes(fabric.east, fabric.left, timeout=5)
    fabric.wait_transit(True)
    version = fabric.settled_version()
    stays(lambda: fabric.version() == version and not lone.adjacencies(), 120)
    assert ("isolated", "lone", None) in proxy.problems(lone)
    assert ("cut-off", "lone", None) in proxy.problems(fabric.left)

    set_links(lone, fabric.spines[:1], "up")
    fabric.west.wait_routes(fabric.east, lone)


def test_a_partition_falls_quiet_and_heals(fabric):
    cuts = (fabric.spines[0], [fabric.right]), (fabric.spines[1], [fabric.left])
    for cut in cuts:
        set_links(*cut, "down")
    fabric.wait_transit(False)
    version = fabric.settled_version()
    stays(lambda: fabric.version() == version, 120)
    fabric.wait_transit(False)
    # The parts are of one size, so the better candidate's goes on.
    fabric.east.wait_ping(fabric.spines[0])
    assert ("standby", "spine2", None) in proxy.problems(fabric.right)

    set_links(*cuts[0], "up")
    fabric.wait_transit(True)
    fabric.west.wait_ping(fabric.spines[1])


@pytest.mark.parametrize("absence", [3, 60])
def test_a_leader_that_returns_issues_nothing_partial(lab, fabric, absence):
    leader, edges = fabric.spines[0], [fabric.left, fabric.right]
    out = proxy.observer(lab, fabric.left)
    wait_for(lambda: len(out.neighbors_of(proxy.ID)) == 3)
    since = time.monotonic()
    set_links(leader, edges, "down")
    time.sleep(absence)
    wait_equal(lambda: proxy.leader(fabric.left), fabric.spines[1].system_id)
    set_links(leader, edges, "up")
    wait_for(lambda: "leader" in proxy.state(leader)["roles"]
             and leader.prefix4 in out.prefixes_of(proxy.ID))
    fabric.settled_version()
    versions = out.received("lsp", since, id=pdu.lsp_id(proxy.ID))
    assert len(versions) >= 2
    assert all(len(sr.links([each])) == 3 for each in versions)


@pytest.mark.parametrize("far", ["another area", "level-2 LAN"])
def test_an_outside_link_at_level_1_2_leaks_nothing(lab, fabric, far):
    if far == "another area":
        stranger = lab.router("stranger", area="49.0009")
        link = lab.wire(fabric.left, stranger)
        capture = lab.capture(link[stranger])
        for node, port in link.ports.items():
            node.enable(port, type="point-to-point")
    else:
        stranger = lab.router("stranger", level=2)
        link = lab.lan(stranger)
        capture = lab.capture(link[stranger])
        lab.join(link, fabric.left)
    port = link[fabric.left]
    wait_for(lambda: capture.sent_by(port))
    stays(lambda: {each.kind for each in capture.sent_by(port)} == {"hello"}, 30)
    assert ("not-a-boundary", "left", port.name) in proxy.problems(fabric.left)
    assert fabric.left.last_drop(port) == "not-a-boundary"

    fabric.left.set_interface(port, level=2)
    stranger.wait_ping(fabric.east)
    assert not [id for id in stranger.lsps() if id.startswith(proxy.INSIDE) and ".00-" in id]
    assert not proxy.problems(fabric.left)


def test_without_strict_an_unprepared_router_stops_nothing(lab, fabric):
    for spine in fabric.spines:
        proxy.configure(spine, strict=False)
    with Stream(fabric.west, fabric.east, interval=0.2):
        new = proxy.inside(lab, "new", enable=False)
        lab.link(new, fabric.spines[0])
        fabric.west.wait_routes(new, fabric.left)
        stays(lambda: not any(id.startswith(proxy.INSIDE) for id in fabric.west.lsps()), 30)
    assert [each["hostname"] for each in proxy.state(fabric.left)["not-ready"]] == ["new"]

    for spine in fabric.spines:
        proxy.configure(spine, strict=True)
    fabric.wait_transit(False)


def test_the_overload_bit_of_a_leaf_is_copied_unless_that_is_off(lab):
    fabric = proxy.Fabric(lab, multi_topology=True)
    leaf = proxy.inside(lab, "leaf", multi_topology=True, overload=True)
    lab.link(leaf, fabric.spines[0])
    fabric.west.wait_route(fabric.east.prefix6, fabric.east)
    fabric.west.wait_route(fabric.east.prefix4, fabric.left)
    assert proxy.problems(fabric.spines[0]) == {("overload-copied", "leaf", None)}
    assert "\n    problem overload-copied router leaf because " in fabric.left.isis("proxy").stdout

    proxy.configure(fabric.spines[0], copy_overload=False)
    fabric.wait_transit(True)
    assert not proxy.problems(fabric.spines[0])
