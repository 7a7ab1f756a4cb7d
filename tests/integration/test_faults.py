# SPDX-License-Identifier: GPL-2.0
"""Routes end up right although allocations fail and others meddle with the FIB."""

import contextlib
import itertools
import random
import re
import time
from pathlib import Path

import pytest

from harness import mpls, tlv
from harness.mutate import rounds, seed
from harness.wait import wait_equal, wait_for

pytestmark = pytest.mark.simulated

FAILSLAB = Path("/sys/kernel/debug/failslab")


def set_failslab(start, end, settings=()):
    """Allocations count, even those that may wait, if called from between these addresses."""
    for name, value in {"require-start": hex(start), "require-end": hex(end), "verbose": 0,
                        "ignore-gfp-wait": "N", **dict(settings)}.items():
        (FAILSLAB / name).write_text(str(value))


@contextlib.contextmanager
def failing_allocations(interval):
    """Every so many of those that the module makes, or that the kernel makes on its behalf."""
    size, start = re.search(r"^isis (\d+) .* (0x\w+)", Path("/proc/modules").read_text(),
                            re.M).groups()
    set_failslab(int(start, 16), int(start, 16) + int(size),
                 {"stacktrace-depth": 32, "times": -1, "interval": interval, "probability": 100})
    try:
        yield
    finally:
        (FAILSLAB / "probability").write_text("0")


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
        return {(router, key): hops for router in routers
                for key, hops in {**router.fib(), **mpls.routes(router)}.items()
                if not isinstance(key, int) or key >= 16000}

    configure(lambda router, command: router.batch(command))
    a.wait_routes(c, b)
    time.sleep(20)
    expected = forwarding()
    assert set(expected) >= {(a, d.prefix4), (d, "172.16.0.0/16"), (b, "172.64.149.0/24"),
                             (d, 16002)}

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
        differs = router.show(f"config check {old if said else new}")
        assert "back in full" in said or not differs, (nth, said, differs)
        assert refused or all(each["new-secret"] for each in differs), (nth, said, differs)
        undone += "emory" in said and not differs
        warned += bool(differs)
        if left:
            break
        router.batch(f"config apply {old}")
    assert undone and warned
