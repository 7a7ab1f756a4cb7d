# SPDX-License-Identifier: GPL-2.0
"""Ways to look at a router: tables, colours, filters, every VRF, names, metrics and events."""

import json
import os
import re
import subprocess
import time
from pathlib import Path

import pytest

from harness import pdu, tlv
from harness.wait import wait_equal, wait_for

HOSTILE = 'a"b\\c\n\x1b[2J{d="e"}\xe9'
UNIT = Path(__file__).parents[3] / "userspace/packaging/isis-metrics.service.in"


def shown(router, command):
    return router.isis(command).stdout


def prefixes(router, words):
    return {each["prefix"] for each in router.json(words)}


@pytest.mark.simulated
def test_tables_and_colours(router, peer, other):
    peer.originate(tlv.hostname("caf\xe9"))
    heading, first, second = shown(router, "-brief neighbor").splitlines()
    assert heading.split() == ["NEIGHBOR", "INTERFACE", "LEVEL", "STATE", "FOR", "HOLD", "FLAPS"]
    assert first.split()[:4] == ["caf\xe9", "eth1", "2", "up"]
    assert heading.index("STATE") == first.index(" up") + 1 == second.index(" up") + 1
    assert shown(router, f"-br route show {peer.prefix4}").splitlines()[1].split() \
        == [peer.prefix4, "2", "10", "caf\xe9", peer.own_port.ipv4, "eth1"]
    for name, rows in ("interface", 3), ("database", 3), ("topology", 3), ("hostname", 2):
        table = shown(router, f"-brief {name}").splitlines()
        assert len(table) == 1 + rows and len({len(line.split()) for line in table}) == 1, table
    assert shown(router, "-brief bfd") == ""
    assert router.json("-brief hostname") == router.json("hostname")

    for command in "route", "-brief route":
        coloured = shown(router, f"-color {command}")
        assert f"\x1b[35m{peer.prefix4}\x1b[0m" in coloured
        assert re.sub("\x1b\\[\\d+m", "", coloured) == shown(router, command) \
            == shown(router, f"-color=auto {command}") == shown(router, f"-c=never {command}")
    assert "\x1b" not in shown(router, "-color -json neighbor")


@pytest.mark.simulated
def test_route_filters(make_border):
    border, inside, outside = make_border()
    outside.originate(tlv.hostname("out"), tlv.prefixes({"192.0.2.0/25": 1, "192.0.3.0/24": 1}))
    border.wait_route("192.0.2.0/25", outside)
    border.wait_routes(inside, inside)
    theirs = {outside.prefix4, outside.prefix6, "192.0.2.0/25", "192.0.3.0/24"}
    for words in "dev eth2", "from out", f"from {outside.system_id}":
        assert prefixes(border, f"route show {words}") == theirs
    assert prefixes(border, "-6 route show from out") == {outside.prefix6}
    assert prefixes(border, "-4 route show dev eth1 level 1") == {inside.prefix4}
    assert prefixes(border, "route show dev eth1 level 2") == set()
    assert prefixes(border, "route show root 192.0.2.0/24") == {"192.0.2.0/25"}
    assert prefixes(border, "-4 -6 route show") == set(border.routes())
    assert "no device is called" in border.refused("route show dev eth9")
    assert "no router is called" in border.refused("route show from nobody")

    border.batch("default add ipv4 level 1", "default add ipv6 level 1")
    assert [each["address-family"] for each in border.json("-6 default")] == ["ipv6"]


@pytest.mark.simulated
def test_every_vrf_at_once(router, peer):
    router.ip("link add red up type vrf table 10")
    router.batch("router add vrf red net 49.0002.0000.0000.0009.00",
                 "interface add vrf red dev red")
    assert [(each["vrf"], each["name"]) for each in router.json("interface show vrf all")] \
        == [("default", "lo"), ("default", "eth1"), ("red", "red")]
    assert [each["vrf"] for each in router.json("vrf all router show")] == ["default", "red"]
    assert "one for each VRF" in router.isis("monitor vrf all", check=False).stderr
    assert re.findall(r"^vrf (\S+) net", shown(router, "router show vrf all"), re.M) \
        == ["default", "red"]
    assert [line.split()[:2] for line in shown(router, "-br interface vrf all").splitlines()] \
        == [["VRF", "INTERFACE"], ["default", "lo"], ["default", "eth1"], ["red", "red"]]
    assert len(router.json("interface show dev eth1 vrf all")) == 1
    for name in "config", "restart":
        assert router.json(f"{name} show vrf all") == router.json(f"{name} show")
    for name in re.findall(r"[a-z]+", shown(router, "help").split("{")[2].split("}")[0]):
        if name not in ("monitor", "metrics", "restart"):
            assert isinstance(router.json(f"{name} vrf all"), list), name


@pytest.mark.simulated
def test_two_routers_with_one_name(router, peer, other):
    router.set(te=True)
    for each in peer, other:
        each.originate(tlv.hostname("twin"))
    router.settle()
    for command in ("neighbor", "database", "route", "topology", "topology show dot", "log",
                    "te", "-brief neighbor"):
        text = shown(router, command)
        assert all(f"twin({each.system_id})" in text for each in (peer, other)), command
    assert [(each["hostname"], each["system-id"], each["duplicate"])
            for each in router.json("hostname")] \
        == [("r", router.system_id, False), ("twin", peer.system_id, True),
            ("twin", other.system_id, True)]
    assert "2 routers are called" in router.refused("neighbor clear twin")

    other.originate(tlv.hostname("q"))
    assert "twin(" not in shown(router, "neighbor")
    assert "no adjacency with" in router.refused("neighbor clear dev eth1 q")
    router.isis("neighbor clear q")
    router.wait_up(peer, other)
    assert [each["flaps"] for each in router.show("neighbor show")] == [0, 1]


@pytest.mark.simulated
def test_the_router_shows_its_uptime_counts_and_ids(router, peer):
    time.sleep(100)
    status = router.status()
    assert 100 < status["uptime"] < 200
    assert [status[each] for each in ("interfaces", "adjacencies", "active-ipv4-router-id",
                                      "active-ipv6-router-id")] == [2, 1, router.ipv4, router.ipv6]


@pytest.mark.simulated
def test_monitor_has_interfaces_settings_and_the_fib(router, peer, tmp_path):
    def events(kind):
        found = map(json.loads, (tmp_path / "events").read_text().split("\n")[:-1])
        return [each for each in found if each["event"] == kind]

    with open(tmp_path / "events", "w") as file:
        router.spawn("isis", "-json", "monitor", "interface", "config", "route", stdout=file)
    wait_for(lambda: events("listening"))
    commands = ["interface set dev eth1 metric 20 bfd off", "interface set dev eth1 tag none",
                "interface set dev eth1 delay none", "proxy set priority 9",
                "leak add down 10.0.0.0/8 le 32", "key add level 1 id 1 algorithm hmac-md5",
                "key delete level 1 id 1", "interface add dev d0"]
    router.batch(*(each + " secret sesame" * ("key add" in each) for each in commands))
    router.refused("interface set dev eth1 priority 200")
    router.ip("link add d0 type dummy")
    wait_for(lambda: events("interface"))
    router.ip("link set d0 up")
    wait_equal(lambda: [(each["name"], each["state"]) for each in events("interface")],
               [("d0", "down"), ("d0", "up")])
    assert [(each["program"], each["command"]) for each in events("config")] \
        == [("isis", each) for each in commands]

    def states():
        return [each["fib"] for each in events("route") if each["prefix"] == "192.0.2.0/24"]

    router.ip("route add 192.0.2.0/24 dev eth1 metric 115")
    peer.originate(tlv.prefixes({"192.0.2.0/24": 1}))
    wait_equal(states, ["refused"])
    router.ip("route del 192.0.2.0/24 metric 115")
    wait_equal(states, ["refused", "installed"])
    wait_for(lambda: events("fib") and events("fib")[-1]["routes"] == len(router.fib()) == 3)


def test_metrics(lab, router, peer, tmp_path):
    peer.flood(peer.make_lsp(peer, tlv.raw(137, HOSTILE.encode("latin-1")), fragment=1))
    router.ip("link add red up type vrf table 10")
    router.batch("router add vrf red net 49.0002.0000.0000.0009.00 hostname 'x\"\\'",
                 "interface add vrf red dev 'e\"1'", "interface set dev eth1 bfd on",
                 "key add level 1 id 1 algorithm hmac-md5 secret x", "router set fast-reroute lfa")
    wait_for(router.bfd)
    peer.send(pdu.psnp(1, peer, []))
    wait_for(lambda: router.drops("eth1").get("no-adjacency"))

    # As systemd would run it.
    script = re.search(r"ExecStart=/bin/sh -ec '(.*?)'", UNIT.read_text(), re.S)[1]
    router.run("sh", "-ec", script.replace("$$", "$").replace("@SBINDIR@/", ""),
               env={**os.environ, "DIRECTORY": str(tmp_path)})
    text = (tmp_path / "isis.prom").read_text()
    done = subprocess.run([Path(os.environ["ISIS_CACHE"], "prometheus/usr/bin/promtool"), "check",
                           "metrics"], input=text, capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stdout + done.stderr) == (0, "")

    samples = dict(line.rsplit(" ", 1) for line in text.splitlines() if line[0] != "#")
    assert len(samples) == sum(line[0] != "#" for line in text.splitlines())
    assert {line.split()[2] for line in text.splitlines() if line[0] == "#"} \
        == {name.partition("{")[0] for name in samples}
    neighbor = f'vrf="default",interface="eth1",system_id="{peer.system_id}",' \
        f'snpa="{peer.own_port.mac}",level="2"'
    escaped = r'a\"b\\x5cc\\x0a\\x1b[2J{d=\"e\"}\\xe9'
    assert samples[f"isis_neighbor_up{{{neighbor}}}"] == "1" \
        == samples[f'isis_neighbor_info{{{neighbor},hostname="{escaped}"}}'] \
        == samples['isis_interface_state{vrf="red",interface="e\\"1",state="absent"}']
    assert (samples['isis_routes{vrf="default"}'], samples['isis_routes{vrf="red"}']) == ("2", "0")
