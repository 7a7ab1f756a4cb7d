# SPDX-License-Identifier: GPL-2.0
"""Routes end up right although allocations fail and others meddle with the FIB."""

import itertools
import random
import time
from pathlib import Path

import pytest

from harness import mpls, tlv
from harness.faults import failing_allocations, set_failslab
from harness.mutate import rounds, seed
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated


def is_adjacency_label(entry):
    return isinstance(entry[1], int) and entry[1] < 16000


def insist(router, command):
    def done():
        reply = router.attempt(command)
        assert not reply or "emory" in reply or "started" in reply, reply
        return not reply

    wait_for(done, 600)


@pytest.mark.parametrize("interval", [31, 97])
def test_allocations_fail(lab, interval):
    """a - b = c - d, where = is a LAN and a link; a is at level 1, and d in another area."""
    routers = a, b, c, d = [lab.router(name) for name in "abcd"]
    links = [lab.wire(a, b), lab.wire(b, c), lab.wire(c, d), lab.wire(b, c)]
    mpls.allow(*routers)
    for router in routers:
        # Far apart, or a trie node would need vmalloc(), whose failure the kernel warns of.
        router.ip(*(f"route add blackhole 172.{16 * router.number}.{n}.0/24" for n in range(150)))

    def configure(run):
        for router in routers:
            area, level = {a: (1, 1), d: (2, 2)}.get(router, (1, "1-2"))
            for command in [
                    "router del",
                    f"router add net 49.000{area}.{router.system_id}.00 level {level} te on "
                    "multi-topology on lsp-mtu 512",
                    "key add level 2 id 1 algorithm hmac-sha-256 secret abc",
                    "interface add dev lo", "sr set enable on",
                    f"sid add {router.prefix4} index {router.number}",
                    f"redistribute add proto static level {level}",
                    "leak add down 10.255.0.0/16 le 32", "summary add 172.16.0.0/16 level 2",
                    "capability add type 200 value 01 scope domain",
                    *(f"interface add dev {port.name} hello-interval 1 type "
                      + ("broadcast" if port.link is links[-1] else "point-to-point")
                      for port in router.ports)]:
                run(router, command)

    def forwarding():
        """Which adjacency has which label depends on the order in which they came up."""
        found = {(router, key): hops for router in routers
                 for key, hops in {**router.fib(), **mpls.routes(router)}.items()}
        for router, key in list(filter(is_adjacency_label, found)):
            hop, = found.pop((router, key))
            found[router, hop] = found.get((router, hop), 0) + 1
        return found

    configure(lambda router, command: router.batch(command))
    a.wait_routes(c, b)
    time.sleep(20)
    expected = forwarding()
    assert set(expected) >= {(a, d.prefix4), (d, "172.16.0.0/16"), (b, "172.64.149.0/24"),
                             (d, 16002)}
    assert expected[a, ("eth1", mpls.POP)] == 2

    rng, failures = random.Random(seed(interval)), 0
    for _ in rounds(1):
        with failing_allocations(interval):
            configure(insist)
            for link in rng.sample(links, 3):
                time.sleep(5)
                port = rng.choice(list(link.ports.values()))
                for state in "down", "up":
                    port.set(state)
                    time.sleep(1)
            time.sleep(5)
        wait_equal(forwarding, expected, step=2)
        failures += sum(router.counter("alloc-failures") for router in routers)
    assert failures > 10


def test_an_lsp_that_finds_no_memory_is_a_counted_drop(router, peer):
    port, lsp = router.port(peer), peer.make_lsp(peer, tlv.prefixes({"172.16.0.0/24": 1}),
                                                 fragment=1)
    router.wait_routes(peer, peer)
    with failing_allocations(1):
        peer.send(lsp)
        time.sleep(1)
    assert router.drops(port).get("no-memory") and "172.16.0.0/24" not in router.fib()
    peer.flood(lsp)
    wait_for(lambda: "172.16.0.0/24" in router.fib())


def test_an_adjacency_label_that_finds_no_memory_is_tried_again(router, peer):
    mpls.allow(router)
    with failing_allocations(1, under="__xa_alloc"):
        router.batch("sr set enable on")
        stays(lambda: not mpls.routes(router), 3)
    wait_equal(lambda: len(mpls.routes(router)), 2)


@pytest.mark.parametrize("pattern, writer", [("172.16.{}.0/24", "inet_rtm_newroute"),
                                             ("2001:db8:a:{}::/64", "inet6_rtm_newroute")],
                         ids=["ipv4", "ipv6"])
def test_a_refused_route_does_not_move_with_its_group(lab, router, peer, other, pattern, writer):
    third, most, few = lab.attach(router, "third"), "0000.0001.0001", "0000.0001.0002"
    stray, *others = (pattern.format(n) for n in range(1, 60))
    for id, prefixes in (most, others), (few, [stray]):
        peer.flood(peer.make_lsp(id, tlv.neighbors(dict.fromkeys([peer, other, third], 1)),
                                 tlv.prefixes(dict.fromkeys(prefixes, 1))))
    for each, behind in (peer, {most: 1, few: 1}), (other, {most: 5}), (third, {few: 5}):
        each.originate(links={router: 10, **behind})
    router.wait_route(stray, peer)
    router.wait_route(others[-1], peer)
    old = router.fib()[stray]

    with failing_allocations(1, under=writer):
        peer.originate()
        wait_for(lambda: router.routes()[stray].get("fib") == "refused")
        stays(lambda: router.fib()[stray] == old, 5)
    router.wait_route(stray, third)
    router.wait_route(others[-1], other)
    router.batch("router del")
    assert router.ip_json("nexthop show") == [[]]


def test_what_is_removed_comes_back(router, peer):
    peer.originate(tlv.prefixes({f"172.16.{n}.0/24": 1 for n in range(50)}))
    wait_equal(lambda: len(router.fib()), 52)
    expected = router.fib()
    for command in (lambda: "route del 172.16.7.0/24", lambda: f"route del {peer.prefix6}",
                    lambda: "nexthop flush groups",
                    lambda: f"nexthop del id {router.ip_json('nexthop show')[0][0]['id']}",
                    lambda: "nexthop flush"):
        writes = router.counter("fib-route-writes")
        router.ip(command())
        wait_for(lambda: router.counter("fib-route-writes") > writes, 5)
        wait_equal(router.fib, expected, 5)


@pytest.mark.parametrize("refused", ["", "summary add 10.0.0.1/32 level 2"], ids=["good", "bad"])
def test_an_apply_without_memory_is_undone_or_warns(router, tmp_path, refused):
    """Each of its allocations fails in turn, and with a refused line those of the undoing too."""
    def write(name, number, last=""):
        (tmp_path / name).write_text("\n".join([
            f"router add net 49.0001.{router.system_id}.00 hostname {name}",
            *(f"key add level {level} id 1 algorithm hmac-md5 secret {name}" for level in (1, 2)),
            f"interface add dev {name}", f"default add ipv4 level 2 metric {number}", last]))
        return tmp_path / name

    old, new = write("old", 1), write("new", 2, refused)
    router.batch(f"config apply {old}")
    # UML's backtraces hold stale addresses, so a count of the module's alone would waver.
    set_failslab(0, 2**64 - 1)
    countdown, undone, warned = Path(f"/proc/{router.session.pid}/fail-nth"), 0, 0
    for nth in itertools.count(1):
        countdown.write_text(str(nth))
        said = router.attempt(f"config apply {new}")
        left = int(countdown.read_text())
        countdown.write_text("0")
        differs = router.show(f"config check {old if 'isis: ' in said else new}")
        assert "only partly restored" in said or not differs, (nth, said, differs)
        assert refused or all(each["new-secret"] for each in differs), (nth, said, differs)
        undone += "emory" in said and not differs
        warned += bool(differs)
        if left:
            break
        router.batch(f"config apply {old}")
    assert undone and warned
