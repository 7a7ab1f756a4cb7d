# SPDX-License-Identifier: GPL-2.0
"""Many things at once, which only two CPUs make into races."""

import contextlib
import random
import subprocess
import threading

import pytest

from harness import module, pdu, tlv
from harness.mutate import rounds, seed
from harness.netlink import Netlink, Refusal, enum
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.stock

COMMANDS = ["router del", "router add net 49.0001.0000.0000.0001.00", "interface del dev eth1",
            *["interface add dev eth1 type point-to-point hello-interval 100ms"] * 4,
            "interface add dev x0", "interface set dev x0 type point-to-point", "neighbor clear",
            "router set table 7", "router set table main", "router set level 2 multi-topology on",
            "router set level 1-2 multi-topology off", "redistribute add proto connected level 2",
            "redistribute del proto connected", "database show", "route show", "topology show",
            "interface add dev n0 type point-to-point", "key del level 1 id 1", "config show",
            "key add level 1 id 1 algorithm hmac-md5 secret abc", "router del vrf red",
            *["router add vrf red net 49.0001.0000.0000.0009.00", "interface add vrf red dev x1",
              "interface add vrf red dev red"] * 2]
DEVICES = """link add x0 up type veth peer name x1
link add red up type vrf table 9
link set x1 up master red
address add 10.9.0.1/24 dev x0
address add 10.9.0.2/24 dev x1
address add 10.9.1.1/32 dev red
link set eth1 down
link set eth1 up
link set x1 mtu 1400
link del red
link del x0
"""
GUEST_ROUTER = """router add net 49.0001.0000.0000.0007.00
interface add dev n1 type point-to-point
"""
COMMAND = enum("isis_command")


@contextlib.contextmanager
def repeating(action):
    done = threading.Event()

    def repeat():
        while not done.wait(0.001):
            action()

    thread = threading.Thread(target=repeat)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def configuration(node):
    return (f"router add net 49.0001.{node.system_id}.00\nredistribute add proto static level 2\n"
            "interface add dev lo\ninterface add dev eth1 type point-to-point hello-interval 1\n")


class Worker:
    """A shell that runs a script again and again, whatever becomes of it."""

    def __init__(self, node, path, script):
        self.tally, self.stop = path.with_suffix(".tally"), path.with_suffix(".stop")
        self.tally.touch()
        self.process = node.spawn(
            "sh", "-c", f"until [ -e {self.stop} ]; do {script}; echo >> {self.tally}; done",
            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, cwd=path.parent)

    def passes(self):
        return self.tally.stat().st_size

    def finish(self):
        self.stop.touch()
        self.process.wait()


def interrupt_a_dump(node, rng):
    """Its router may go while the dump waits, and the module cannot."""
    with contextlib.suppress(Refusal), Netlink(node) as netlink:
        replies = netlink.dump(COMMAND["ISIS_CMD_ROUTE_GET"])
        next(replies, None)
        if rng.random() < 0.5:
            with Netlink(node) as second:
                second.request(COMMAND["ISIS_CMD_ROUTER_DEL"])
            list(replies)


def unload():
    with contextlib.suppress(BlockingIOError):
        module.unload()
    return not module.loaded()


def test_routers_devices_and_the_module_come_and_go(lab, tmp_path, progress):
    router, other, rng = lab.router("r"), lab.router("other"), random.Random(seed(1142))
    link = lab.link(router, other)
    other.ip(*(f"route add blackhole 172.{16 + n // 250}.{n % 250}.0/24" for n in range(500)))
    router.spawn("ping", "-q", "-i0.05", "-I", router.ipv4, other.ipv4, stdout=subprocess.DEVNULL,
                 stderr=subprocess.DEVNULL)
    for name, text in {"r": configuration(router), "other": configuration(other),
                       "devices": DEVICES, "guest": GUEST_ROUTER}.items():
        (tmp_path / name).write_text(text)
    workers = {name: Worker(router, tmp_path / name, script) for name, script in {
        "commands": "isis -force -batch commands",
        "files": "isis config apply r",
        "devices": "ip -force -batch devices",
        "namespaces": "ip netns add t; ip link add n0 up type veth peer name n1 netns t; "
                      "ip -n t link set n1 up; isis -n t -batch guest; ip netns del t",
    }.items()}

    def passes():
        return sum(worker.passes() for worker in workers.values())

    for number in rounds(4):
        (tmp_path / "next").write_text("\n".join(rng.choices(COMMANDS, k=40)))
        (tmp_path / "next").rename(tmp_path / "commands")
        goal = passes() + 3
        wait_for(lambda: passes() >= goal, 300)
        interrupt_a_dump(other, rng)
        wait_for(unload)
        assert not router.fib() and not other.fib()
        module.load()
        other.isis(f"config apply {tmp_path}/other")
        progress(f"{number + 1} reloads; passes: "
                 + ", ".join(f"{name} {each.passes()}" for name, each in workers.items()))

    for worker in workers.values():
        worker.finish()
    router.isis(f"config apply {tmp_path}/r")
    wait_equal(lambda: len(router.fib()), 502)
    assert router.fib()[other.prefix4] == router.hops(link[other])
    router.wait_ping(other)
    module.unload()
    assert not router.ip("route show table all proto isis", "nexthop show")


@pytest.mark.parametrize("valid", [True, False], ids=["valid", "invalid"])
def test_a_storm_on_one_interface_spares_the_others(lab, router, peer, valid):
    other = lab.router("other", level=2)
    lab.link(router, other, hello_multiplier=5)
    router.wait_routes(other, other)
    changes = router.counter("adjacency-changes")
    lsps = [peer.make_lsp(f"0000.0001.{n % 20:04x}", tlv.raw(250, bytes(200))) for n in range(200)]
    frames = [pdu.frame(peer.own_port.mac, pdu.ALL_IS, lsp if valid else lsp[:-1] + b"\1")
              for lsp in lsps]

    with repeating(lambda: [peer.send_frame(frame) for frame in frames]):
        stays(lambda: router.levels_with(other) and other.levels_with(router), 6)
    assert router.counter("adjacency-changes") == changes
    assert ("bad-checksum" in router.drops(router.port(peer))) != valid
    assert len(router.database()) == 3 + 20 * valid
