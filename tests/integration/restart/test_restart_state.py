# SPDX-License-Identifier: GPL-2.0
"""The saved state: its file, what becomes of a bad one, and a restart that does not end."""

import json
import stat
import time
from pathlib import Path

import pytest

from harness import doctor, libc, module, mpls, protected, proxy, restart, tlv
from harness.faults import failing_allocations
from harness.mutate import Mutator, rounds, seed
from harness.netlink import Netlink, Refusal, attribute, enum
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

COMMAND = enum("isis_command")
GONE = "192.0.2.1/32"
RELEASED = Path(__file__).parent / "states"


@pytest.fixture
def other(lab, router):
    """A neighbour. `router` has groups, inline routes, labels and BFD sessions."""
    other = lab.router("other", level=2)
    lab.link(router, other, bfd=True, bfd_interval="1s")
    other.ip(f"address add {GONE} dev lo", "address add 192.0.3.1/24 dev lo")
    mpls.allow(router, other)
    for each in router, other:
        each.batch("sr set enable on", f"sid add {each.prefix4} index {each.number}")
    router.set(inline_nexthops="host")
    protected.settle(router, other)
    left = restart.leftovers(router)
    assert all(word in left for word in ("192.0.2.1", "nhid", "16002", "15000"))
    return other


def change(**fields):
    def spoil(path):
        state = restart.State(path.read_bytes())
        vars(state).update(fields)
        path.write_bytes(bytes(state))

    return spoil


def flip(offset):
    def spoil(path):
        data = bytearray(path.read_bytes())
        data[offset] ^= 1
        path.write_bytes(data)

    return spoil


SPOILERS = {
    "stale": (lambda path: time.sleep(121), "stale", "is stale"),
    "other-boot": (change(boot_id=b"x"), "other-boot", "is from another boot"),
    "version": (change(version=2), "unknown-version", "has an unknown version"),
    "record": (flip(-20), "damaged", "is damaged"),
    "header": (flip(30), "damaged", "is damaged"),
    "cut": (lambda path: path.write_bytes(path.read_bytes()[:200]), "damaged", "is damaged"),
    "empty": (lambda path: path.write_bytes(b""), "damaged", "is damaged"),
    "writable": (lambda path: path.chmod(0o666), "damaged", "is damaged"),
    "missing": (Path.unlink, "none", "is missing"),
}


@pytest.mark.parametrize("name", SPOILERS)
def test_a_bad_state_gives_a_cold_start_that_cleans_up(router, other, name):
    spoil, verdict, message = SPOILERS[name]
    config = restart.prepare(router)
    spoil(restart.state_file(router))
    assert router.json("restart show")["state"] == verdict
    other.ip(f"address del {GONE} dev lo")
    restart.resume(router, config, f"the saved state {message}; starting cold")
    router.wait_ping(other)
    router.wait_route(GONE)
    wait_for(lambda: 16002 in mpls.routes(router))
    doctor.content(router, other)
    assert router.json("restart show") == {"state": "none"}
    router.isis("router del")
    assert restart.leftovers(router) == ""


@pytest.mark.parametrize("name", ["fresh", "stale", "version", "empty"])
def test_cancel_removes_all_that_was_left(router, other, name):
    restart.prepare(router)
    if name != "fresh":
        SPOILERS[name][0](restart.state_file(router))
    router.isis("restart cancel")
    assert (restart.leftovers(router), router.json("restart show")) == ("", {"state": "none"})
    if name == "fresh":
        other.wait_up(timeout=1)
    router.isis("restart cancel")
    router.start(level=2)


def test_a_damaged_state_spares_the_labels_of_another_isis_daemon(router, other):
    router.set(route_protocol=99)
    router.settle()
    router.run("ip", "-M", "route", "add", "16500", "dev", "lo", "proto", "isis")
    restart.prepare(router)
    restart.state_file(router).write_bytes(b"")
    router.isis("restart cancel")
    assert 16500 in mpls.routes(router) and not router.fib()


@pytest.mark.stock
def test_cancel_needs_no_module_and_spares_a_running_router(router, other):
    before = restart.leftovers(router)
    router.isis("restart cancel")
    assert restart.leftovers(router) == before
    restart.prepare(router)
    module.unload()
    assert "expires-in" in router.isis("restart").stdout
    router.isis("restart cancel")
    assert restart.leftovers(router) == "" and not module.loaded()


def test_the_file_is_private_and_has_no_secret(router, other):
    secret = "correct horse"
    for each in router, other:
        each.batch(restart.key("level 2", secret), restart.key("dev eth1", secret))
    protected.settle(router, other)
    restart.prepare(router, "hold-time 10min")
    path = restart.state_file(router)
    state = restart.State(path.read_bytes())
    assert (stat.S_IMODE(path.stat().st_mode), path.stat().st_uid) == (0o600, 0)
    assert secret.encode() not in path.read_bytes() and bytes(state) == path.read_bytes()
    assert (state.version, round((state.expires - state.saved) / 10000)) == (1, 60)
    assert list(path.parent.glob(f"{path.stem}.*")) == [path]


def test_only_an_administrator_can_read_the_state(router, other):
    done = router.run("setpriv", "--bounding-set=-net_admin", "isis", "restart", "prepare",
                      check=False)
    assert done.returncode == 2 and "CAP_NET_ADMIN" in done.stderr
    script = "from harness.netlink import *; import types, socket\n" \
        "list(Netlink(types.SimpleNamespace(socket=socket.socket))" \
        f".dump({COMMAND['ISIS_CMD_RESTART_GET']}))"
    assert "CAP_NET_ADMIN" in router.run("setpriv", "--bounding-set=-net_admin", "python3", "-Bc",
                                         script, check=False).stderr


def test_the_router_goes_on_if_the_file_cannot_be_written(lab, router, other):
    Path("/run/isis").mkdir(exist_ok=True)
    libc.call("mount", "none", "/run/isis", "tmpfs", 0, "size=4k")
    lab.callback(libc.call, "umount2", "/run/isis", libc.MNT_DETACH)
    Path("/run/isis/filler").write_bytes(bytes(4096))
    assert "No space left on device; the routers go on running" in router.refused("restart prepare")
    assert not list(Path("/run/isis").glob("restart*")) and router.status()["restart"] == "none"
    wait_for(lambda: (each := other.show("neighbor show")[0])["restart"] == "capable"
             and each["hold-timer"] <= 10, 2)
    wait_equal(lambda: {each["detection-time"] for each in other.show("bfd show")}, {3000000}, 5)
    assert other.counter("adjacency-changes") == 1


def test_an_announcement_that_nothing_follows_is_taken_back(router, other):
    with Netlink(router) as netlink:
        with pytest.raises(Refusal, match="not announced"):
            netlink.request(COMMAND["ISIS_CMD_RESTART_LEAVE"])
        with pytest.raises(Refusal, match="not waiting"):
            netlink.request(COMMAND["ISIS_CMD_RESTART_RESUME"])
        netlink.request(COMMAND["ISIS_CMD_RESTART_ANNOUNCE"])
    assert router.status()["restart"] == "announced"
    stays(lambda: other.counter("adjacency-changes") == 1, 200)
    assert router.status()["restart"] == "none"


def test_a_refused_file_leaves_the_state_for_the_next(router, other, tmp_path):
    config, bad = restart.prepare(router), tmp_path / "bad"
    assert "a restart is prepared" in router.isis("doctor", check=False).stderr
    with restart.Writes(router) as writes:
        bad.write_text(config.read_text() + "interface add dev eth9 level 1\n")
        router.refused(f"config apply {bad}")
        bad.write_text("")
        assert router.isis(f"config apply {bad}", check=False).returncode == 1
        for command in "router add net 49.0001.0000.0000.0001.00", "restart prepare":
            error = json.loads(router.isis(f"-json {command}", check=False).stderr)
            assert error["code"] == "restart" and "isis restart cancel" in error["message"]
        restart.resume(router, config)
        assert writes.take() == [] and other.counter("adjacency-changes") == 1


def test_an_apply_that_was_killed_can_be_repeated(router, other):
    config = restart.prepare(router)
    attributes = enum("isis_router_attr")
    with Netlink(router) as netlink:
        netlink.request(COMMAND["ISIS_CMD_ROUTER_ADD"], b"".join(
            attribute(attributes[f"ISIS_A_ROUTER_{name}"], value) for name, value in (
                ("SYSTEM_ID", tlv.identifier(router.system_id)), ("AREA", b"\x49"),
                ("RESUME", b""))))
    doctor.finding(router, "restart-unfinished")
    restart.resume(router, config)
    assert (router.counter("fib-route-writes"), other.counter("adjacency-changes")) == (0, 1)


@pytest.mark.parametrize("when", ["prepared", "syncing"])
def test_stopping_says_goodbye_and_removes_the_routes(router, other, when):
    config = restart.prepare(router)
    if when == "syncing":
        other.set_interface("eth1", bfd=False)
        router.port(other).link.silence()
        router.isis(f"config apply {config}")
        assert router.status()["restart"] == "syncing"
        router.port(other).link.silence(False)
    router.isis("config apply /dev/null")
    assert restart.leftovers(router) == ""
    other.wait_up(timeout=1)


def test_another_system_id_is_another_router(router, other):
    with restart.gap(router) as config:
        config.write_text(config.read_text().replace(router.system_id, "0000.0000.0009"))
    router.system_id = "0000.0000.0009"
    other.wait_up(router)
    other.wait_ping(router)


def test_memory_that_fails_only_delays_it(router, other):
    before = restart.leftovers(router)
    for interval in 3, 7, 20:
        router.isis(f"config apply {restart.prepare(router)}")
        with failing_allocations(interval):
            time.sleep(10)
        restart.wait_resumed(router)
        router.wait_ping(other)
    wait_equal(lambda: len(restart.leftovers(router)), len(before))
    router.isis("router del")
    assert restart.leftovers(router) == ""


def test_the_state_of_each_release_still_resumes(router, other):
    """Each file was saved by the router of this test. Its times and its boot are made ours."""
    paths = sorted(RELEASED.glob("*.hex"))
    assert paths
    for path in paths:
        router.set_interface("eth1", bfd=False)
        with restart.gap(router):
            file = restart.state_file(router)
            now = restart.State(file.read_bytes())
            old = restart.State(bytes.fromhex(path.read_text()))
            old.boot_id, old.saved, old.expires = now.boot_id, now.saved, now.expires
            file.write_bytes(bytes(old))
        assert router.log("neighbor")[0]["reason"] == "resumed"
        assert (router.counter("fib-route-writes"), other.counter("adjacency-changes")) == (0, 1)


def test_mutated_records(lab, progress):
    """With every kind of record. The sanitizers are the first judge."""
    router, inside = proxy.inside(lab, "r", 100), proxy.inside(lab, "inside")
    lab.link(router, inside, type="broadcast", bfd=True, bfd_interval="1s")
    outside = lab.router("outside", level=2, area="49.0002")
    proxy.boundary(lab, router, outside)
    protected.start_sr(router, inside, same_srgb=True)
    outside.wait_routes(inside, router)
    config = restart.prepare(router)
    path = restart.state_file(router)
    state, mutator = restart.State(path.read_bytes()), Mutator(seed(1))
    records = state.records

    def mutate(record):
        parts = []
        while record:
            length, kind = int.from_bytes(record[:2], "little"), record[2]
            value, record = record[4:length], record[length + -length % 4:]
            if mutator.random() < 0.15:
                value = mutator.value(value)
            parts += [attribute(kind, value)] * mutator.choice([0, 2] + [1] * 30)
        return b"".join(parts)

    for number in rounds(40):
        state.records = [mutate(each) if mutator.random() < 0.5 else each
                         for each in records for _ in range(mutator.choice([0, 2, 1, 1, 1, 1]))]
        if number % 4 == 3:
            mutator.shuffle(state.records)
        state.saved = int(time.clock_gettime(time.CLOCK_BOOTTIME) * 1000)
        state.expires = state.saved + 100000
        path.touch(0o600)
        path.write_bytes(bytes(state))
        router.batch(f"config apply {config}")
        time.sleep(mutator.choice([0, 0.1, 2, 20]))
        router.batch("router del")
        assert restart.leftovers(router) == ""
        progress(f"{number + 1} states")
    router.isis(f"config apply {config}")
    outside.wait_ping(inside, 200)
