# SPDX-License-Identifier: GPL-2.0
"""A restart that nothing notices, and one that has changes to catch up with."""

import contextlib
import time

import pytest

from harness import doctor, mpls, pdu, protected, proxy, restart, tlv
from harness.forwarding import OTHER_PROTOCOL, Removals
from harness.traffic import Stream
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

NET, NET6 = "192.0.2.0/24", "2001:db8:aa::/48"


def edit(config, old, new):
    assert old in config.read_text()
    config.write_text(config.read_text().replace(old, new))


@contextlib.contextmanager
def unnoticed(router, *others):
    """No FIB is written, no adjacency or BFD session changes, and no LSP is issued."""
    def signs():
        return [(each.counter("adjacency-changes"), each.database(),
                 [(session["local-discriminator"], session["remote-discriminator"],
                   session["down-count"], session["detection-time"], session["state"])
                  for session in each.show("bfd show")]) for each in others]

    before = signs()
    with contextlib.ExitStack() as stack:
        writes = [stack.enter_context(restart.Writes(each)) for each in (router, *others)]
        yield
        time.sleep(130)
        assert [each.take() for each in writes] == [[]] * len(writes)
    assert signs() == before


@pytest.mark.parametrize("inline", ["off", "all"])
@pytest.mark.parametrize("type, priority", [("point-to-point", 64), ("broadcast", 0),
                                            ("broadcast", 127)])
def test_nothing_notices(lab, type, priority, inline):
    """With keys, SR, BFD and fast reroute. A second restart starts from what the first adopted."""
    routers = [lab.router(f"r{n}", fast_reroute="ti-lfa", inline_nexthops=inline) for n in range(4)]
    router, left, far, right = routers
    # Circuit IDs, pseudonodes and labels then differ from those that the file would give.
    router.batch("interface add dev gone")
    links = [lab.link(one, other, type=type, bfd=True, bfd_interval="300ms", hello_multiplier=3,
                      metric=metric) for one, other, metric
             in zip(routers, routers[1:] + routers, (10, 10, 30, 10))]
    router.batch("interface del dev gone")
    for each in routers:
        each.batch(restart.key("level 1", "one"), restart.key("level 2", "two"),
                   *(restart.key(f"dev {port.name}", "hello") for port in each.ports))
    router.batch("summary add 10.255.0.0/24 level 2")
    for port in router.ports:
        router.set_interface(port, priority=priority)
    protected.start_sr(*routers)
    router.isis(f"neighbor clear dev {links[0][router].name}")
    router.isis(f"router set source {router.ipv4} source6 {router.ipv6}")
    protected.settle(*routers)
    assert router.backup(far.prefix4)["outgoing-interface"] == links[3][router].name
    labels, neighbors = router.show("sid show"), router.adjacencies()

    with unnoticed(router, left, far, right):
        for _ in range(2):
            with Stream(right, left, interval=0.1), restart.gap(router):
                assert left.show("neighbor show")[0]["restart"] == "planned"
                time.sleep(20)
            assert router.counter("fib-route-writes") == 0
    assert (router.show("sid show"), router.adjacencies()) == (labels, neighbors)
    assert min(each["age"] for each in router.show("neighbor show")) > 130
    doctor.content(*routers)

    links[0].silence()
    router.wait_routes(far, right, timeout=5)
    router.isis("router del")
    assert restart.leftovers(router) == ""


@pytest.mark.parametrize("inline", ["off", "all"])
@pytest.mark.parametrize("type", ["point-to-point", "broadcast"])
def test_what_changed_in_the_gap_is_right_afterwards(lab, type, inline):
    router = lab.router("r", inline_nexthops=inline)
    inside, core = lab.router("inside", level=1), lab.router("core", level=2, area="49.0002")
    main, spare = (lab.link(inside, router, type=type, metric=metric) for metric in (10, 20))
    lab.link(router, core, type=type)
    router.batch("redistribute add proto static level 2")
    inside.ip("address add 192.0.2.1/32 dev lo", "address add 2001:db8:aa::1/128 dev lo")
    router.ip("route add blackhole 198.51.100.0/24 proto static")
    for prefix in "192.0.2.1/32", "2001:db8:aa::1/128", "198.51.100.0/24":
        core.wait_route(prefix, router)
    protected.settle(router, inside, core)

    with Removals(core) as removals, Removals(router) as own, restart.gap(router):
        inside.ip("address del 192.0.2.1/32 dev lo", "address add 192.0.2.2/32 dev lo",
                  "address del 2001:db8:aa::1/128 dev lo", "address add 2001:db8:aa::2/128 dev lo")
        router.ip("route del 198.51.100.0/24", "route add blackhole 203.0.113.0/24 proto static",
                  f"route del {core.prefix4}")
        main[inside].set("down")
        own.take()
        # Longer than a purge is kept.
        time.sleep(70)
        assert not own.take()
        removals.take()
    for gone in "192.0.2.1/32", "2001:db8:aa::1/128", "198.51.100.0/24":
        core.wait_route(gone)
        router.wait_route(gone)
    for new in "192.0.2.2/32", "2001:db8:aa::2/128":
        router.wait_route(new, spare[inside])
        core.wait_route(new, router)
    core.wait_route("203.0.113.0/24", router)
    core.wait_ping(inside)
    router.isis("router del")
    assert restart.leftovers(router) == ""


@pytest.mark.stock
def test_only_what_differs_is_written(lab, router, peer, other):
    """The first route of each group is one that changes."""
    prefixes = [f"20.0.{n}.0/24" for n in range(40)] \
        + [f"2001:db8:a:{n:x}::/64" for n in range(1, 41)]
    moved, gone = prefixes[0::40], prefixes[1::40]
    peer.originate(tlv.prefixes(dict.fromkeys(prefixes, 1)))
    router.wait_route(prefixes[-1], peer)
    with Removals(router) as removals:
        router.isis(f"config apply {restart.prepare(router)}")
        for each, own in (peer, set(prefixes) - {*moved, *gone}), (other, moved):
            each.originate(tlv.prefixes(dict.fromkeys(own, 1)))
        restart.wait_resumed(router)
        assert removals.take() == set(gone)
    for prefix in moved:
        router.wait_route(prefix, other, timeout=0)
    assert router.counter("fib-route-writes") == 4


@pytest.mark.stock
def test_the_routes_of_others_are_left_alone(lab, router, peer):
    via = f"via {peer.own_port.ipv4} dev eth1"
    peer.originate(tlv.prefixes({NET: 1, NET6: 1}))
    router.wait_route(NET6, peer)
    mpls.allow(router)
    router.batch("sr set enable on")
    others = [f"route add 198.51.100.0/24 {via} proto isis metric 20",
              f"route add 198.51.101.0/24 {via} proto static metric 115",
              f"route add 198.51.102.0/24 {via} proto isis metric 115 table 7",
              f"nexthop add id 5 {via} proto isis",
              "route add 198.51.103.0/24 nhid 5 proto isis metric 115",
              f"nexthop add id 1870009000 {via} proto static",
              f"route replace {NET} {via} proto static metric 115",
              f"route replace {NET6} dev eth1 proto static metric 115"]
    config = restart.prepare(router)
    router.ip(*others)
    router.run("ip", "-M", "route", "add", "16500", "dev", "lo", "proto", "static")
    router.run("ip", "-M", "route", "add", "30000", "dev", "lo", "proto", "isis")

    def theirs():
        return [line for line in router.excerpt(
            "(ip route show table all; ip nexthop; ip -M route)").splitlines()
            if any(word in line for word in ("198.51", "static", "id 5 ", "30000"))]

    before = theirs()
    restart.resume(router, config)
    assert {each["prefix"] for each in router.show("route show")
            if each.get("fib") == "refused"} == {NET, NET6}
    restart.prepare(router)
    router.isis("restart cancel")
    assert theirs() == before and len(before) >= 10
    assert router.fib().keys() == {"198.51.100.0/24", "198.51.103.0/24"}


@pytest.mark.parametrize("setting", [f"route-protocol {OTHER_PROTOCOL}", "inline-nexthops all",
                                     "fast-reroute lfa", "source 10.255.0.1", "route-metric 30",
                                     "table 7"])
def test_a_new_style_of_routes_takes_effect(lab, router, setting):
    other = lab.router("other", level=2)
    lab.link(router, other)
    router.wait_routes(other, other)
    twin = restart.prepare(router)
    restart.resume(router, twin)
    router.isis(f"router set {setting}")
    router.settle()

    def shape():
        return sorted(" ".join(word for word in line.split() if not word.startswith("1870"))
                      for line in router.excerpt("(ip route show table all; ip nexthop)")
                      .splitlines())

    wanted = shape()
    router.isis(f"config apply {twin}")
    router.settle()
    with Removals(router) as removals:
        with restart.gap(router) as config:
            config.write_text(f"{config.read_text()}router set {setting}\n")
        assert bool(removals.take()) == setting.startswith(("route-metric", "table"))
    assert shape() == wanted


def test_a_prefix_and_an_interface_that_are_taken_out_meanwhile(lab, router):
    kept, goes, passive = (lab.router(name, level=2) for name in ("kept", "goes", "passive"))
    for other in kept, goes, passive:
        link = lab.wire(router, other)
        for node in router, other:
            node.batch(restart.key(f"dev {link[node].name}", "x"))
            node.enable(link[node], type="point-to-point", bfd=other is kept)
    router.batch("default add ipv4 level 2")
    kept.wait_route("0.0.0.0/0", router)
    kept.wait_bfd(2)
    for other in goes, passive:
        kept.wait_routes(other, router)
    with Stream(kept, router, interval=0.1), restart.gap(router) as config:
        config.write_text("".join(line for line in config.read_text().splitlines(True)
                                  if "eth2" not in line and "default" not in line))
        edit(config, "interface add dev eth3", "interface add dev eth3 passive on")
        edit(config, " bfd on", "")
    for other in goes, passive:
        other.wait_up(timeout=0)
        kept.wait_routes(other)
        router.wait_routes(other)
    kept.wait_route("0.0.0.0/0")
    stays(lambda: kept.counter("adjacency-changes") == 1, 130)


def test_no_lsp_leaves_half_configured(router, peer):
    with restart.gap(router) as config:
        since = time.monotonic()
        config.write_text(config.read_text() + "default add ipv4 level 2\nrouter set overload on\n")
    lsp, = peer.received("lsp", since, id=pdu.lsp_id(router))
    assert lsp.flags & pdu.OVERLOAD and peer.neighbors_of(router)


def test_a_restart_is_no_start_up(lab):
    router = lab.router("r", level=2, overload_on_startup="60s")
    peer = lab.attach(router, "p")
    with restart.gap(router):
        pass
    assert peer.lsp(router).flags & pdu.OVERLOAD
    wait_for(lambda: not peer.lsp(router).flags & pdu.OVERLOAD, 62)
    sequence = peer.lsp(router).sequence
    with restart.gap(router):
        pass
    assert peer.lsp(router).sequence == sequence


def test_a_dis_that_redistributes_outlives_its_lsps(lab):
    """Its entries return to their fragments, whatever the order in which it meets them."""
    router = lab.router("r", level=2, lsp_lifetime=100, lsp_refresh=60, lsp_mtu=512)
    others = [lab.router(name, level=2) for name in "ab"]
    lan = lab.lan(router, *others)
    router.set_interface(lan[router], priority=100)
    router.batch("redistribute add proto static level 2")
    for block in 3, 1, 2:
        router.ip(*(f"route add blackhole 20.{block}.{n}.0/24 proto static" for n in range(150)))
        others[0].wait_route(f"20.{block}.149.0/24", router)
    time.sleep(45)

    def fragments():
        return {id: lsp["length"] for id, lsp in others[0].lsps().items()
                if id.startswith(router.system_id) and lsp["remaining-lifetime"]}

    before, routes = fragments(), others[0].fib()
    with Removals(others[0]) as removals:
        with restart.gap(router):
            time.sleep(65)
        assert fragments() == before and router.counter("lsps-originated") < len(before) + 1
        with restart.gap(router):
            router.ip(*(f"route del 20.2.{n}.0/24" for n in range(150)))
        wait_for(lambda: len(fragments()) < len(before))
        time.sleep(250)
        assert removals.take() <= {f"20.2.{n}.0/24" for n in range(150)}
    assert others[0].fib() == {prefix: hops for prefix, hops in routes.items()
                               if not prefix.startswith("20.2.")}
    assert [each.counter("lsps-expired") for each in others] == [0, 0]


def test_a_pseudonode_that_is_no_longer_ours_is_purged(lab, router):
    other = lab.router("other", level=2)
    lan = lab.lan(router, other)
    router.set_interface(lan[router], priority=100)
    wait_for(lambda: (other.lan_id(lan[other]) or "").startswith(router.system_id))
    protected.settle(router, other)
    with restart.gap(router) as config:
        edit(config, "dev eth1", "dev eth1 passive on")
    lab.link(router, other)
    wait_equal(lambda: [id for _, id in other.database() if id.startswith(router.system_id)],
               [pdu.lsp_id(router)])


def test_a_cleartext_password_is_not_saved_and_the_database_comes_back(lab, router):
    other, far = lab.router("other", level=2), lab.router("far", level=2)
    lab.link(router, other)
    lab.link(other, far)
    for each in router, other, far:
        each.batch(restart.key("level 2", "sesame", "cleartext"),
                   *(restart.key(f"dev {port.name}", "sesame", "cleartext") for port in each.ports))
    protected.settle(router, other, far)
    with unnoticed(router, other, far), restart.gap(router):
        assert b"sesame" not in restart.state_file(router).read_bytes()
    assert router.database() == other.database()


@pytest.mark.parametrize("who", ["leader", "edge", "both"])
def test_the_outside_of_a_proxied_area_sees_nothing(lab, who):
    fabric = proxy.Fabric(lab)
    leader = fabric.spines[0]
    if who == "both":
        proxy.configure(fabric.left, system_id=proxy.ID, hostname="fabric", priority=200)
        leader = fabric.left
    wait_equal(lambda: proxy.leader(fabric.right), leader.system_id)
    fabric.settled_version()
    router = fabric.left if who == "edge" else leader
    capture = lab.capture(fabric.west.port(fabric.left))
    with unnoticed(router, fabric.west, fabric.east), \
            Stream(fabric.west, fabric.east, interval=0.5), restart.gap(router):
        time.sleep(30)
    assert not proxy.leaks(capture.pdus)
    assert proxy.leader(router) == leader.system_id

    with restart.gap(router):
        fabric.right.ip("address add 192.0.2.1/32 dev lo")
    fabric.west.wait_route("192.0.2.1/32", fabric.left)
    assert not proxy.leaks(capture.pdus)


def test_the_routers_of_vrfs_resume_together_or_one_by_one(lab, router, peer, tmp_path):
    other = lab.router("other", level=2)
    link = lab.wire(router, other)
    other.enable(link[other], type="point-to-point")
    router.ip("link add red up type vrf table 10", f"link set {link[router].name} master red")
    router.batch("router add vrf red net 49.0001.0000.0000.0009.00 level 2",
                 f"interface add vrf red dev {link[router].name} type point-to-point")
    wait_for(lambda: {other.prefix4, other.prefix6} <= router.fib(10).keys())
    time.sleep(15)
    files = {vrf: tmp_path / vrf for vrf in ("red", "default")}
    for vrf, path in files.items():
        router.isis(f"config save {path} vrf {vrf}")
    with unnoticed(router, other):
        with restart.gap(router):
            assert router.json("restart show")["routers"] == 2
        restart.prepare(router)
        for left, (vrf, path) in zip((1, None), files.items()):
            assert not router.isis(f"config apply {path} vrf {vrf}").stderr
            assert router.json("restart show").get("routers") == left

    with restart.gap(router) as config:
        config.write_text(files["default"].read_text())
    other.wait_up(timeout=0)
    assert not router.fib(10)
    router.wait_routes(peer, peer, timeout=0)


def test_a_tunnel_and_an_unnumbered_link(lab, router):
    other = lab.router("other", level=2)
    lab.link(router, other, numbered=False, bfd=True)
    under = lab.wire(router, other)
    for near, far in (router, other), (other, router):
        near.set(lsp_mtu=1400)
        near.ip(f"link add t0 up type gre local {under[near].ipv4} remote {under[far].ipv4} ttl 9")
        near.batch("interface add dev t0 hello-interval 1s")
    wait_equal(lambda: len(router.adjacencies()), 2)
    protected.settle(router, other)
    with unnoticed(router, other), restart.gap(router):
        time.sleep(40)
    restart.prepare(router)
    router.isis("restart cancel")
    other.wait_up(timeout=2)


def test_thousands_of_routes_are_adopted_without_a_write(router, peer):
    nodes = [f"0000.0001.{n:04x}" for n in range(100)]
    peer.flood(*(peer.make_lsp(node, tlv.neighbors({peer: 1}), tlv.prefixes(
        {f"20.{n}.{each}.0/24": 1 for each in range(50)}
        | {f"2001:db8:{n + 4096:x}:{each + 1:x}::/64": 1 for each in range(30)}))
        for n, node in enumerate(nodes)))
    peer.originate(links={router: 1, **dict.fromkeys(nodes, 1)})
    wait_equal(lambda: router.status()["routes"], 8002)
    with restart.Writes(router) as writes:
        with restart.gap(router):
            restart.reload(router)
        assert writes.take() == [] and router.status()["routes"] == 8002
    peer.originate()
    wait_equal(lambda: router.fib().keys(), {peer.prefix4, peer.prefix6})
