# SPDX-License-Identifier: GPL-2.0
"""Many things at once, which only two CPUs make into races."""

import contextlib
import random
import subprocess
import threading

import pytest

from harness import module, pdu, tlv
from harness.mutate import rounds
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.stock

COMMANDS = ["router del", "router add net 49.0001.0000.0000.0001.00", "interface del dev eth1",
            *["interface add dev eth1 type point-to-point hello-interval 100ms"] * 4,
            "interface add dev x0", "interface set dev x0 type point-to-point", "neighbor clear",
            "router set table 7", "router set table main", "router set level 2 multi-topology on",
            "router set level 1-2 multi-topology off", "redistribute add proto connected level 2",
            "redistribute del proto connected", "database show", "route show", "topology show"]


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


def test_routers_devices_and_the_module_come_and_go(lab):
    router, other, rng = lab.router("r"), lab.router("other"), random.Random(1142)
    link = lab.link(router, other)
    other.ip(*(f"route add blackhole 172.16.{n}.0/24" for n in range(250)))
    router.spawn("ping", "-q", "-i0.02", other.ipv4, stdout=subprocess.DEVNULL,
                 stderr=subprocess.DEVNULL)

    def start(program, lines):
        process = router.spawn(program, "-force", "-batch", "-", stdin=subprocess.PIPE, text=True,
                               stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        process.stdin.write("\n".join(lines) + "\n")
        process.stdin.close()
        process.stdin = None
        return process

    def restart(node):
        node.run("isis", "-batch", "-", input=(
            f"router add net 49.0001.{node.system_id}.00\nredistribute add proto static level 2\n"
            "interface add dev lo\ninterface add dev eth1 type point-to-point hello-interval 1\n"))

    for _ in rounds(3):
        processes = [start("isis", rng.choices(COMMANDS, k=150)) for _ in range(2)]
        processes.append(start("ip", ["link add x0 up type veth peer name x1", "link set x1 up",
                                      "link set eth1 down", "link set eth1 up", "link del x0"] * 8))
        processes[0].wait()
        wait_for(lambda: not subprocess.run(["rmmod", "isis"], capture_output=True).returncode)
        for process in processes:
            process.wait()
        assert not router.ip("route show table all proto isis", "nexthop show")
        module.load()
        restart(other)
    restart(router)
    wait_equal(lambda: len(router.fib()), 252)
    assert router.fib()[other.prefix4] == router.hops(link[other])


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
