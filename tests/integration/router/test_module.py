# SPDX-License-Identifier: GPL-2.0
"""Loading, one router per namespace, and the three ways for a router to end."""

import re
import select
import subprocess
from pathlib import Path

import pytest

from harness import module, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.stock

STATE = "address show", "maddress show", "route show table all", "nexthop show", "rule show"


def test_loading_alone_changes_nothing(lab):
    module.unload()
    host, peer = lab.host("h"), lab.peer("p")
    lab.link(host, peer)
    wait_for(lambda: "tentative" not in host.ip("address show") and "fe80" in host.ip("address"))
    before = host.ip(*STATE)
    module.load()
    stays(lambda: not peer.received("hello"), 2)
    assert host.ip(*STATE) == before
    assert host.run("isis", "router", "show", check=False).returncode == 2


def test_each_namespace_has_its_own_router(lab):
    one, two = lab.router("one", level=1), lab.router("two", level=2, area="49.0002")
    assert (one.status()["system-id"], one.status()["level-type"]) == (one.system_id, "1")
    assert (two.status()["system-id"], two.status()["level-type"]) == (two.system_id, "2")
    assert one.refused("router add net 49.0001.0000.0000.0009.00")
    one.isis("router del")
    assert one.refused("router show")
    assert two.status()["area-address"] == ["49.0002"]


@pytest.mark.parametrize("type", ["point-to-point", "broadcast"])
def test_router_del_tells_the_neighbour_and_leaves_nothing(lab, type):
    one, two = lab.router("one"), lab.router("two")
    link = lab.link(one, two, type=type, hello_multiplier=100)
    one.wait_ping(two)
    one.isis("router del")
    assert one.fib() == {}
    assert one.ip_json("nexthop show") == [[]]
    groups = one.ip(f"maddress show dev {link[one].name}")
    assert "01:80:c2" not in groups and "09:00:2b" not in groups
    # Long before the holding time of 100 s.
    two.wait_up(timeout=20)
    two.wait_routes(one, timeout=20)


def test_namespace_exit_tells_the_neighbour(lab):
    # Across a bridge, so that the neighbour cannot learn of it from the carrier.
    one, two = lab.router("one"), lab.router("two")
    lab.lan(one, two, hello_multiplier=100)
    two.wait_routes(one, one)
    one.close()
    two.wait_up(timeout=20)
    two.wait_routes(one, timeout=20)


def test_rmmod_tells_the_neighbour_and_leaves_nothing(lab, router, peer):
    module.unload()
    assert router.fib() == {}
    assert router.ip_json("nexthop show") == [[]]
    assert "isis" not in Path("/proc/net/ptype").read_text()
    wait_for(lambda: peer.last_hello().values(240)[0][0] != 0 or
             peer.last_hello().holding_time <= 1, timeout=10)


@pytest.mark.simulated
def test_a_pager_does_not_keep_the_module_loaded(router, peer):
    count = 3000
    prefixes = [f"172.16.{i // 256}.{i % 256}/32" for i in range(count)]
    peer.originate()
    peer.flood(*(peer.make_lsp(peer, tlv.prefixes(dict.fromkeys(prefixes[at:at + 100], 1)),
                               fragment=1 + at // 100) for at in range(0, count, 100)))
    wait_for(lambda: router.status()["routes"] > count)
    tool = router.spawn("isis", "route", "show", stdout=subprocess.PIPE, text=True, pipesize=4096)
    assert select.select([tool.stdout], [], [], 60)[0]
    module.unload()
    assert tool.poll() is None
    assert tool.stdout.read().count("172.16.") == count and tool.wait() == 0


def test_a_router_can_be_made_again(lab):
    one, two = lab.router("one"), lab.router("two")
    link = lab.link(one, two)
    for _ in range(3):
        one.wait_routes(two, two)
        one.isis("router del")
        one.start()
        one.enable(link[one], type="point-to-point")
    one.wait_ping(two)
    wait_equal(lambda: one.database() == two.database(), True)


def test_a_user_namespace_needs_the_module_parameter(lab):
    def add():
        return lab.nodes[0].run("unshare", "--user", "--map-root-user", "--net", "isis", "router",
                                "add", "net", "49.0001.0000.0000.0001.00", check=False)

    lab.host("h")
    refused = add()
    assert refused.returncode == 2 and "initial user namespace" in refused.stderr
    module.reload("user_namespaces=1")
    assert add().returncode == 0


@pytest.mark.parametrize("field, value, says", [
    ("version", 2, "the isis module and this program are of different versions"),
    ("commands", 4, "the loaded module is older than this program")])
def test_a_module_of_another_age_is_explained(lab, field, value, says):
    """The module is loaded with one field of its `struct genl_family` changed."""
    image = bytearray(module.read())
    family, = re.finditer(rb"isis\0{12}(?P<version>\x01)\0{7,11}\x03(?P<commands>.)", image, re.S)
    image[family.start(field)] = value
    module.unload()
    module.load(image=bytes(image))
    try:
        done = lab.host("h").run("isis", "-batch", "-", check=False,
                                 input="router add net 49.0001.0000.0000.0001.00\nneighbor show\n")
    finally:
        module.reload()
    assert done.returncode == 2 and says in done.stderr and "rmmod isis" in done.stderr
