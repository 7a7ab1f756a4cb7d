# SPDX-License-Identifier: GPL-2.0
"""Area Proxy (RFC 9666): readiness, the election, the boundary, and the routes inside."""

import time

import pytest

from harness import pdu, proxy, sr, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated


def offered(peer, router):
    """The sub-TLVs of the router's Area Proxy TLV."""
    return dict(tlv.split(b"".join(peer.lsp(router, 2).values(20))))


def everything_sent(peer):
    return [each for kind in ("hello", "lsp", "csnp", "psnp") for each in peer.received(kind)]


def insider(lab, router, name="vendor"):
    """A scripted inside router that is not ready yet."""
    return lab.attach(router, name, level="1-2", system_id=proxy.inside_id(len(lab.nodes) + 1))


def test_the_proxy_starts_when_all_are_ready_and_stops_after_a_delay(lab):
    leader, edge = proxy.inside(lab, "leader"), proxy.inside(lab, "edge")
    lan = lab.lan(leader, edge)
    vendor, out = insider(lab, leader), lab.peer("out", areas=["49.0002"])
    port = proxy.boundary(lab, edge, out)[edge]
    vendor.originate(proxy.READY, level=1)
    wait_equal(lambda: proxy.state(leader)["inside-routers"], 3)
    assert proxy.leader(edge) is None

    proxy.configure(leader, system_id=proxy.ID, hostname="fabric")
    wait_equal(lambda: proxy.state(edge), {
        "enabled": True, "priority": 64, "roles": ["inside", "edge"], "inside-routers": 3,
        "leader": {"system-id": leader.system_id, "hostname": "leader"},
        "boundaries": [port.name], "not-ready": [{"system-id": vendor.system_id}],
        "conflicting-ids": [], "srgb-mismatch": False, "strict": True, "copy-overload": True,
        "problems": []})
    stays(lambda: not everything_sent(out) and not offered(vendor, leader), 30)
    assert edge.interface(port)["state"] == edge.last_drop(port) == "proxy-pending"
    assert f"not-ready {vendor.system_id}\n" in edge.isis("proxy").stdout

    vendor.originate(proxy.READY, level=2)
    edge.wait_up(leader, out)
    assert offered(vendor, leader) == {1: tlv.identifier(proxy.ID)}
    assert proxy.state(leader)["roles"] == ["inside", "candidate", "leader"]
    assert proxy.state(edge)["proxy-id"] == proxy.ID
    assert {each.source for each in out.received("hello")} == {proxy.ID}
    assert not wait_for(lambda: out.lsp(proxy.ID)).values(20)
    wait_for(lambda: vendor.lsp(proxy.ID))

    assert {id for id, lsp in vendor.database[2].items() if lsp.values(20)} == {
        pdu.lsp_id(leader), pdu.lsp_id(edge), pdu.lsp_id(edge.lan_id(lan[edge]))}
    assert not any(lsp.values(20) for lsp in vendor.database[1].values())
    assert sr.capabilities(vendor.lsps(leader))[27] == bytes([64, 0])
    assert 27 not in sr.capabilities(vendor.lsps(edge))

    vendor.originate(level=2)
    stays(lambda: offered(vendor, leader), 8)
    vendor.originate(proxy.READY, level=2)
    stays(lambda: offered(vendor, leader) and edge.levels_with(out), 20)

    vendor.originate(level=2)
    stays(lambda: offered(vendor, leader), 9)
    wait_for(lambda: not offered(vendor, leader), timeout=3)
    edge.wait_up(leader)
    assert edge.interface(port)["state"] == "proxy-pending"
    assert not proxy.leaks(everything_sent(out))


def test_the_settings(lab, router):
    assert "level 1-2" in router.attempt("proxy set enable on")
    assert "priority" in router.attempt("proxy set priority 256")
    router.set(level="1-2")
    assert "system-id" in router.attempt(f"proxy set enable on system-id {router.system_id}")
    blank = proxy.state(router)
    assert (blank["enabled"], blank["roles"]) == (False, [])

    settings = f"system-id {proxy.ID} hostname f priority 7 area-sid 192.0.2.1/32 index 9"
    router.batch(f"proxy set {settings}")
    assert router.isis("proxy").stdout == f"enable off {settings}\n"
    router.batch("proxy set system-id none hostname '' priority 64 area-sid none")
    assert proxy.state(router) == blank


def test_the_election(lab, klog):
    """By priority and then by system ID, among those that can be reached."""
    low, high, edge = (proxy.inside(lab, name, priority)
                       for name, priority in (("low", 64), ("high", 64), ("edge", None)))
    for candidate in low, high:
        lab.link(candidate, edge)
    wait_equal(lambda: [proxy.leader(each) for each in (low, high, edge)], [high.system_id] * 3)
    proxy.configure(low, priority=65)
    wait_equal(lambda: [proxy.leader(each) for each in (low, high, edge)], [low.system_id] * 3)

    other_id = "0000.0000.00bb"
    proxy.configure(high, system_id=other_id)
    wait_equal(lambda: proxy.state(low)["conflicting-ids"], [other_id])
    stays(lambda: proxy.state(edge)["proxy-id"] == proxy.state(high)["proxy-id"] == proxy.ID, 15)
    assert any(other_id in line for line in klog.lines())

    low.ports[0].set("down")
    wait_equal(lambda: (proxy.leader(edge), proxy.state(edge).get("proxy-id")),
               (high.system_id, other_id))
    assert pdu.lsp_id(low) in edge.lsps(1)


@pytest.mark.parametrize("loss", ["outranked", "cut off", "deleted"])
def test_a_new_leader_looks_like_an_update(lab, loss):
    old, new = proxy.inside(lab, "old", 100), proxy.inside(lab, "new", 50)
    edge = proxy.inside(lab, "edge")
    for one, other in (old, edge), (new, edge):
        lab.link(one, other, numbered=False)
    spare = lab.link(old, new, numbered=False)
    old.rtnetlink.bring_up("lo", [f"2001:db8:a::{number:x}/128" for number in range(1, 100)])
    out = proxy.observer(lab, edge)
    wait_for(lambda: len(out.lsps(proxy.ID)) > 1 and new.prefix4 in out.prefixes_of(proxy.ID)
             and out.neighbors_of(proxy.ID))
    time.sleep(20)

    since, inside_sequence = time.monotonic(), edge.lsps()[pdu.lsp_id(new)]["sequence"]
    for state in "down", "up":
        spare[old].set(state)
        stays(lambda: not out.received("lsp", since), 15)
    assert edge.lsps()[pdu.lsp_id(new)]["sequence"] >= inside_sequence + 2

    before = {lsp.id: lsp.sequence for lsp in out.lsps(proxy.ID)}
    if loss == "outranked":
        proxy.configure(new, priority=200)
    elif loss == "cut off":
        old.ip(*(f"link set dev {port.name} down" for port in old.ports))
    else:
        old.batch("router del")
    wait_for(lambda: all(out.database[2][id].sequence > before[id] for id in before))
    assert proxy.leader(edge) == new.system_id
    wait_equal(lambda: old.prefix4 in out.prefixes_of(proxy.ID), loss == "outranked")
    time.sleep(20)
    settled = time.monotonic()
    stays(lambda: not out.received("lsp", settled), 60)

    assert all(lsp.lifetime for lsp in out.received("lsp"))
    assert {each.values(240)[0][0] for each in out.received("hello", since)} == {pdu.UP}
    assert out.neighbors_of(proxy.ID) == [(f"{out.system_id}.00", 10)]
    assert not proxy.leaks(everything_sent(out))


def test_nothing_of_the_inside_crosses_a_boundary(lab):
    edge = proxy.inside(lab, "edge", 64)
    vendor = insider(lab, edge)
    vendor.originate(proxy.READY, level=2)
    out = proxy.observer(lab, edge)

    # An outside LSP does cross, which shows that there was something to filter with.
    far = "0000.0000.0f0f"
    vendor.flood(vendor.make_lsp(far, tlv.areas("49.0003"), level=2, basics=False))
    wait_for(lambda: out.lsp(far))

    # Newcomers: known by level 1 alone, by TLV 20 alone, and each by the wrong LSP first.
    by_level, by_tlv, late, tail = map(proxy.inside_id, range(0x100, 0x104))
    vendor.flood(vendor.make_lsp(by_level, level=1), vendor.make_lsp(by_level, level=2),
                 vendor.make_lsp(by_tlv, proxy.READY, level=2),
                 vendor.make_lsp(by_tlv, level=2, fragment=1),
                 vendor.make_lsp(f"{by_tlv}.01", proxy.READY, level=2),
                 vendor.make_lsp(late, level=2), vendor.make_lsp(tail, level=2, fragment=1))
    time.sleep(1)
    vendor.flood(vendor.make_lsp(late, level=1))
    time.sleep(10)
    vendor.flood(vendor.make_lsp(tail, proxy.READY, level=2))

    def pry():
        """Ask for each inside LSP, claim to lack them all, and offer stale copies."""
        ids = [id for id in edge.lsps() if id.startswith(proxy.INSIDE)]
        assert len(ids) == 9
        since = time.monotonic()
        out.send(pdu.psnp(2, out, [pdu.Entry(id, 0, 100, 1) for id in ids]))
        out.send(pdu.csnp(2, out, []))
        out.send(pdu.lsp(2, pdu.lsp_id(edge), 1))
        out.send(pdu.csnp(2, out, [pdu.Entry(id, 1000, 100, 1) for id in ids]))
        wait_for(lambda: out.received("lsp", since, id=pdu.lsp_id(far)))
        out.restart()
        wait_for(lambda: out.received("csnp", since) and out.lsp(proxy.ID))
        stays(lambda: not proxy.leaks(everything_sent(out)), 10)

    pry()
    # They leave: their level-1 LSPs are purged and forgotten, and later their level-2 LSPs.
    vendor.flood(*(pdu.purge(1, pdu.lsp_id(each), 9) for each in (by_level, late)))
    wait_for(lambda: pdu.lsp_id(late) not in edge.lsps(1), timeout=120)
    pry()
    vendor.flood(*(pdu.purge(2, pdu.lsp_id(each), 9) for each in (by_level, by_tlv)))
    pry()
    # The rest run out of lifetime, while the two that remain keep theirs.
    for _ in range(2):
        vendor.originate(proxy.READY)
        out.originate()
        time.sleep(650)
    assert pdu.lsp_id(tail) not in edge.lsps()
    assert out.received("lsp", id=pdu.lsp_id(far), lifetime=0)
    assert not proxy.leaks(everything_sent(out))
    assert {each.source for kind in ("csnp", "psnp") for each in out.received(kind)} == {proxy.ID}


@pytest.mark.parametrize("dis", ["edge", "outside"])
def test_a_boundary_lan(lab, dis):
    leader, edge = proxy.inside(lab, "leader", 64), proxy.inside(lab, "edge")
    lab.link(leader, edge)
    out = lab.router("out", level=2, area="49.0002")
    lan = lab.lan(out)
    capture = lab.capture(lan[out])
    port = lab.join(lan, edge, level=2, priority=100 if dis == "edge" else 0)
    out.wait_routes(leader, edge)
    leader.wait_routes(out, edge)

    lan_id = out.lan_id(lan[out])
    assert lan_id.startswith((edge if dis == "edge" else out).system_id)
    time.sleep(30)
    assert {id for _, id in out.database()} == set(map(pdu.lsp_id, (out, proxy.ID, lan_id)))
    pseudonode = [each for each in capture.pdus
                  if each.kind == "lsp" and each.id == pdu.lsp_id(lan_id)][-1]
    assert set(sr.links([pseudonode])) == {proxy.NODE, f"{out.system_id}.00"}
    assert not proxy.leaks(capture.sent_by(port), lan_id)


def test_metrics_on_which_plain_spf_would_loop(lab):
    """west -10- near -100- far -10- east, and west -30- east around the area."""
    near, far = proxy.inside(lab, "near", 64, enable=False), proxy.inside(lab, "far", enable=False)
    west, east = (lab.router(name, level=2, area="49.0002") for name in ("west", "east"))
    lab.link(near, far, metric=100)
    lab.link(west, east, metric=30)
    proxy.boundary(lab, near, west)
    proxy.boundary(lab, far, east)
    near.wait_routes(east, west)

    # Now west takes the area for free, and near must not hand the packet back.
    for router in near, far:
        proxy.configure(router, enable=True)
    west.wait_routes(east, near)
    near.wait_routes(east, far)
    for target in near, far, west, east:
        wait_equal(lambda: proxy.strays([near, far, west, east], target), [])
    west.wait_ping(east)
    nodes = {each["node-id"]: each for each in near.show("topology show level 2")}
    assert proxy.NODE not in nodes
    assert [nodes[f"{east.system_id}.00"][key] for key in ("distance", "inside-distance")] \
        == [10, 100]

    # Between equal metrics outside, the inside decides.
    for router in west, east:
        router.rtnetlink.bring_up("lo", ["192.0.2.1/32"])
    near.wait_route("192.0.2.1/32", west)
    far.wait_route("192.0.2.1/32", east)
    wait_equal(lambda: [(each["hostname"], each["verdict"])
                        for each in near.show("route get 192.0.2.1")["candidates"]],
               [("west", "best"), ("east", "farther-inside")])


@pytest.mark.parametrize("area", [pytest.param("49.0002", marks=pytest.mark.stock), "49.0001"])
def test_two_proxied_areas_are_neighbors(lab, area):
    """west - (a1 - a2) = (b1 - b2) - east, where a1 and b2 also have a link."""
    other_id = "0000.0000.00bb"
    a1, a2 = proxy.inside(lab, "a1", 64), proxy.inside(lab, "a2")
    b1 = proxy.inside(lab, "b1", 64, other_id, area=area)
    b2 = proxy.inside(lab, "b2", area=area)
    west, east = (lab.router(name, level=2, area="49.0003") for name in ("west", "east"))
    lab.link(a1, a2)
    lab.link(b1, b2)
    for edge, outside in (a1, west), (b2, east), (a2, b1):
        proxy.boundary(lab, edge, outside)
    second = proxy.boundary(lab, a1, b2, metric=20)

    def converged():
        for target in lab.nodes:
            wait_equal(lambda: proxy.strays(lab.nodes, target), [])

    a1.wait_routes(east, a2)
    converged()
    west.wait_ping(east)
    common = set(map(pdu.lsp_id, (west, east, proxy.ID, other_id)))
    for router, own in (west, ()), (east, ()), (a2, (a1, a2)), (b1, (b1, b2)):
        assert set(router.lsps()) == common | set(map(pdu.lsp_id, own))

    a2.port(b1).set("down")
    a1.wait_routes(east, second[b2])
    converged()
