# SPDX-License-Identifier: GPL-2.0
"""isis restart upgrade: a new module under every namespace at once."""

import time
from pathlib import Path

import pytest

from harness import module, protected, restart
from harness.traffic import Stream

pytestmark = pytest.mark.simulated


@pytest.fixture
def ring(lab):
    routers, _ = protected.ring(lab, [10] * 3, link_settings={"bfd": True, "bfd_interval": "1s",
                                                              "hello_multiplier": 3})
    for each in routers:
        each.batch(restart.key("level 2", "x"))
    protected.settle(*routers)
    return routers


def upgrade(routers, image=module.PATH):
    for each in routers:
        each.session = None
    return routers[0].isis(f"restart upgrade module {image}", check=False)


def test_every_namespace_carries_on(lab, ring):
    router = ring[0]
    router.ip("link add red up type vrf table 10")
    router.batch("router add vrf red net 49.0001.0000.0000.0009.00")
    # As a container's, this one is known by its process alone.
    container = lab.host("container")
    container.run("isis", "router", "add", "net", "49.0001.0000.0000.0008.00")
    process = container.spawn("unshare", "--net", "sh", "-c",
                              "isis router add net 49.0001.0000.0000.0007.00; exec sleep 9999")
    time.sleep(1)
    configs, database = [each.isis("config show").stdout for each in ring], router.database()
    instance = Path("/sys/module/isis").stat().st_ino

    with Stream(ring[1], ring[2], interval=0.1), restart.Writes(router) as writes:
        done = upgrade(ring)
        assert (done.returncode, done.stderr) == (0, "")
        time.sleep(130)
        assert writes.take() == []
    assert Path("/sys/module/isis").stat().st_ino != instance
    assert [each.isis("config show").stdout for each in ring] == configs
    assert router.database() == database
    assert [each.counter("adjacency-changes") for each in ring] == [0] * 3
    assert "0008" in container.run("isis", "router").stdout
    assert "0007" in router.run("nsenter", f"--net=/proc/{process.pid}/ns/net", "isis",
                                "router").stdout


def test_a_module_that_does_not_load(ring, tmp_path):
    broken = tmp_path / "isis.ko"
    assert "nothing was changed" in upgrade(ring, broken).stderr
    broken.write_bytes(b"not a module")
    with Stream(ring[1], ring[2], interval=0.1):
        done = upgrade(ring, broken)
        assert done.returncode == 2 and "the new module does not load" in done.stderr
        assert "/run/netns/r1: its routes still forward, and its neighbors wait for 1m5" \
            in done.stderr
        assert not module.loaded()
        time.sleep(30)
        done = upgrade(ring)
        assert (done.returncode, done.stderr) == (0, "")
        for each in ring:
            restart.wait_resumed(each)
    assert [each.counter("adjacency-changes") for each in ring] == [0] * 3


def test_nothing_stops_if_a_secret_would_be_lost(ring):
    ring[2].batch("key add level 1 id 1 algorithm hmac-md5 secret typed")
    before = set(Path("/run/isis").glob("restart-*"))
    done = upgrade(ring)
    assert done.returncode == 2 and "no file has the secret" in done.stderr
    assert all(each.status()["uptime"] > 15 and each.counter("adjacency-changes") for each in ring)
    assert set(Path("/run/isis").glob("restart-*")) == before


def test_nothing_stops_if_the_routers_could_not_start_again(ring):
    ring[1].ip("link set eth1 mtu 1280")
    done = upgrade(ring)
    assert done.returncode == 2 and "would be refused" in done.stderr
    assert "nothing was changed" in done.stderr and ring[0].status()["uptime"] > 15


def test_the_module_stays_for_a_router_that_cannot_be_found(ring):
    """A descriptor alone holds its namespace."""
    holder = ring[0].spawn("unshare", "--net", "sh", "-c",
                           "isis router add net 49.0001.0000.0000.0007.00; exec sleep 9999")
    time.sleep(1)
    instance = Path("/sys/module/isis").stat().st_ino
    with open(f"/proc/{holder.pid}/ns/net"):
        holder.kill()
        holder.wait()
        done = upgrade(ring)
        assert done.returncode == 2 and "a namespace that cannot be found" in done.stderr
        assert Path("/sys/module/isis").stat().st_ino == instance
        assert Path("/sys/module/isis/parameters/routers").read_text() == "4\n"
    for each in ring:
        restart.wait_resumed(each)
    assert [each.counter("adjacency-changes") for each in ring] == [0] * 3
