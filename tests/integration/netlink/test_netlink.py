# SPDX-License-Identifier: GPL-2.0
"""The netlink family: policies, reasons, privilege, long dumps and events."""

import errno
import json
import subprocess

import pytest

from harness import pdu, tlv
from harness.netlink import Netlink, Refusal, attribute, enum
from harness.wait import wait_equal, wait_for

pytestmark = pytest.mark.simulated

COMMAND, ROUTER = enum("isis_command"), enum("isis_router_attr")
INTERFACE, LSP = enum("isis_interface_attr"), enum("isis_lsp_attr")
NOBODY = 65534
NLA_F_NESTED = 0x8000


def configuration(router):
    volatile = "flags", "current-state", "lsps", "routes"
    settings = {key: value for key, value in router.json("router").items() if key not in volatile}
    return settings, router.json("interface")


def refusal(netlink, command, body=b""):
    with pytest.raises(Refusal) as raised:
        netlink.request(COMMAND[f"ISIS_CMD_{command}"], body)
    assert raised.value.message, f"{command} {body.hex()}: errno {raised.value.errno}, no reason"
    return raised.value


def test_the_router_policy_is_strict(router):
    def bad(name, value):
        return attribute(ROUTER[f"ISIS_A_ROUTER_{name}"], value)

    before = configuration(router)
    with Netlink(router) as netlink:
        for body in (
            attribute(999, 1), attribute(0, 1), b"\x03\0\x01\0", bad("ROUTES", 1),
            bad("SYSTEM_ID", bytes(5)), bad("SYSTEM_ID", bytes(7)), bad("AREA", b""),
            bad("AREA", bytes(14)), b"".join(bad("AREA", bytes([n])) for n in range(1, 5)),
            bad("LEVELS", 0), bad("LEVELS", 4), bad("LEVELS", b"\x01"), bad("METRIC_STYLE", 3),
            bad("HOSTNAME", b"x" * 256 + b"\0"), bad("ROUTER_ID", bytes(3)),
            bad("ROUTER_ID6", bytes(4)), bad("MULTI_TOPOLOGY", 2), bad("MAX_PATHS", 0),
            bad("MAX_PATHS", 1 << 20), bad("LSP_MTU", 100), bad("LSP_MTU", 1 << 20),
            bad("LSP_LIFETIME", 65536), bad("LSP_REFRESH", 0), bad("LSP_REFRESH", 1200),
        ):
            # Beside a good change, which must not be made either.
            refusal(netlink, "ROUTER_SET", bad("OVERLOAD", 1) + body)
    assert configuration(router) == before


def test_a_nest_changes_only_the_settings_that_it_has(router):
    fib = enum("isis_router_fib_attr")

    def nest(*members):
        return attribute(ROUTER["ISIS_A_ROUTER_FIB"] | NLA_F_NESTED, b"".join(
            attribute(fib.get(f"ISIS_A_ROUTER_FIB_{name}", name), value)
            for name, value in members))

    def settings():
        shown = router.json("router")
        return shown["route-protocol"], shown["inline-nexthops"], shown["use-attached"]

    router.set(route_protocol=200, use_attached=False)
    with Netlink(router) as netlink:
        netlink.request(COMMAND["ISIS_CMD_ROUTER_SET"],
                        nest(("INLINE_NEXTHOPS", 2), ("INLINE_NEXTHOPS", 1)))
        netlink.request(COMMAND["ISIS_CMD_ROUTER_SET"], nest())
        assert settings() == (200, "host", False)
        for bad in ("PROTOCOL", 4), ("PROTOCOL", b"\xc8"), ("SOURCE", bytes(16)), (0, 1), (99, 1):
            refusal(netlink, "ROUTER_SET", nest(("INLINE_NEXTHOPS", 2), bad))
    assert 'route-protocol "4"' in router.refused("router set source none route-protocol 4")
    assert settings() == (200, "host", False)


def test_the_lines_of_a_file_add_up_in_a_nest(router, tmp_path):
    lines = router.isis("config show").stdout + (
        "router set route-protocol 200 inline-nexthops all\n"
        "router set inline-nexthops host\n"
        "interface set dev lo tag 7\n"
        "interface set dev lo advertise off\n")
    (tmp_path / "conf").write_text(lines)
    router.isis(f"config apply {tmp_path}/conf")
    shown = router.isis("config show").stdout
    assert "route-protocol 200 inline-nexthops host" in shown and "advertise off tag 7" in shown
    assert router.isis(f"config check {tmp_path}/conf").stdout == ""


def test_the_interface_policy_is_strict(router):
    def bad(name, value):
        return attribute(INTERFACE[f"ISIS_A_INTERFACE_{name}"], value)

    before = configuration(router)
    with Netlink(router) as netlink:
        for body in b"", bad("NAME", b"\0"), bad("NAME", b"x" * 16 + b"\0"):
            refusal(netlink, "INTERFACE_ADD", body)
        for body in (bad("TYPE", 2), bad("LEVELS", 4), bad("METRIC", 1 << 24), bad("PRIORITY", 128),
                     bad("HELLO_INTERVAL", 0), bad("HELLO_MULTIPLIER", 0), bad("STATE", 1),
                     bad("PASSIVE", 2)):
            refusal(netlink, "INTERFACE_ADD", bad("NAME", b"eth9\0") + body)
            refusal(netlink, "INTERFACE_SET", bad("NAME", b"lo\0") + bad("METRIC", 5) + body)
        assert refusal(netlink, "INTERFACE_ADD", bad("NAME", b"lo\0")).errno == errno.EEXIST
        refusal(netlink, "INTERFACE_SET", bad("NAME", b"eth9\0"))
        refusal(netlink, "INTERFACE_DEL", bad("NAME", b"eth9\0"))
    assert configuration(router) == before


def test_without_a_router_every_request_says_so(lab):
    name = attribute(INTERFACE["ISIS_A_INTERFACE_NAME"], b"lo\0")
    with Netlink(lab.host("h")) as netlink:
        for command, body in (("ROUTER_SET", b""), ("ROUTER_DEL", b""), ("ROUTER_GET", b""),
                              ("INTERFACE_ADD", name), ("NEIGHBOR_CLEAR", b"")):
            assert refusal(netlink, command, body).errno == errno.ENOENT
        for dump in "INTERFACE", "NEIGHBOR", "LSP", "ROUTE", "NODE", "RULE":
            with pytest.raises(Refusal, match="router") as raised:
                list(netlink.dump(COMMAND[f"ISIS_CMD_{dump}_GET"]))
            assert raised.value.errno == errno.ENOENT
        refusal(netlink, "ROUTER_ADD")


@pytest.mark.stock
def test_changes_need_cap_net_admin(router, peer):
    before = router.json("router")["overload"], router.counter("adjacency-changes")
    for command in ("router set overload on", "router del", "interface add dev eth9",
                    "interface set dev lo metric 5", "interface del dev lo", "neighbor clear",
                    "router add net 49.0001.0000.0000.0009.00", "default add ipv4 level 2"):
        done = router.run("isis", *command.split(), user=NOBODY, check=False)
        assert done.returncode == 2, command
    assert (router.json("router")["overload"], router.counter("adjacency-changes")) == before
    assert peer.system_id in router.run("isis", "-json", "neighbor", user=NOBODY).stdout


def star(router, peer, count):
    """`count` routers behind the peer, each with a prefix."""
    ids = [f"0000.0001.{n:04x}" for n in range(count)]
    peer.flood(*(peer.make_lsp(peer, tlv.neighbors(dict.fromkeys(ids[n:n + 100], 1)),
                               fragment=1 + n // 100) for n in range(0, count, 100)),
               *(peer.make_lsp(id, tlv.neighbors({peer: 1}),
                               tlv.prefixes({f"172.16.{n >> 8}.{n & 255}/32": 1}))
                 for n, id in enumerate(ids)))
    wait_equal(lambda: router.status()["routes"], count + 2)
    return ids


def test_long_dumps_resume(router, peer):
    ids = star(router, peer, 1500)
    router.batch(*(f"interface add dev spare{n}" for n in range(200)))
    for command, key, count in (("database", "lsp-id", 1500 + 15 + 2),
                                ("topology", "node-id", 1502), ("interface", "name", 202)):
        keys = [each[key] for each in router.json(command)]
        assert len(keys) == len(set(keys)) == count, command
    learnt = [each["prefix"] for each in router.json("route") if each["source"] == "lsp"]
    assert len(learnt) == len(set(learnt)) == len(ids) + 2


def test_a_long_configuration_is_dumped_whole(router):
    lines = [line for n in range(1, 701) for line in (
        f"key add level 1 id {n} algorithm cleartext secret x send off",
        f"leak add up 10.{n >> 8}.{n & 255}.0/24",
        f"interas add dev far{n} remote-as {n} remote-id 192.0.2.1")[:2 + (n <= 300)]]
    lines += [f"router add vrf v{n} net 49.0001.0000.0000.0001.00" for n in range(40)]
    router.run("isis", "-batch", "-", input="\n".join(lines))
    assert sorted(each["command"] for each in router.json("config show")[1:]) \
        == sorted(["interface add dev lo passive on",
                   *(line.replace(" secret x", "") for line in lines)])


def test_a_dump_survives_changes_between_its_parts(router, peer):
    ids = star(router, peer, 1500)
    with Netlink(router) as netlink:
        dump = netlink.dump(COMMAND["ISIS_CMD_LSP_GET"])
        seen = [next(dump)]
        peer.flood(*(pdu.purge(2, pdu.lsp_id(id), 1) for id in ids[::2]))
        wait_equal(lambda: router.status()["lsps"], 750 + 15 + 2, timeout=90)
        seen += dump
    seen = [pdu.id_text(each[LSP["ISIS_A_LSP_ID"]]) for each in seen]
    assert seen == sorted(set(seen))
    assert set(seen) >= {pdu.lsp_id(id) for id in ids[1::2]}


@pytest.mark.parametrize("dump", ["LSP", "ROUTE", "NODE"])
def test_the_router_is_deleted_during_a_dump(router, peer, dump):
    star(router, peer, 1500)
    with Netlink(router) as netlink:
        entries = netlink.dump(COMMAND[f"ISIS_CMD_{dump}_GET"])
        next(entries)
        router.isis("router del")
        with pytest.raises(Refusal):
            list(entries)


def test_a_jumbo_lsp_is_dumped_whole(lab, router):
    peer = lab.peer("p")
    lab.link(router, peer, mtu=9000)
    router.wait_up(peer)
    data = pdu.lsp(2, "0000.0000.0000.00-01", 1, tlv.raw(199, bytes(255)) * 34)
    peer.flood(data)
    shown = router.json("-details database show")[0]
    assert bytes.fromhex(shown["raw-data"])[12:] == data[12:]


@pytest.mark.stock
def test_events(lab, router, tmp_path):
    def monitor(node):
        path = tmp_path / node.name
        with open(path, "w") as output:
            node.spawn("isis", "-json", "monitor", stdout=output, stdin=subprocess.DEVNULL)

        def events(kind, **wanted):
            lines = [json.loads(line) for line in path.read_text().split("\n")[:-1]]
            return [each for each in lines if each["event"] == kind
                    and all(each.get(key) == value for key, value in wanted.items())]

        wait_for(lambda: events("listening"))
        return events

    events, elsewhere = monitor(router), monitor(lab.router("elsewhere"))
    peer = lab.attach(router, "p")
    wait_for(lambda: events("neighbor", state="up", **{"neighbor-sysid": peer.system_id}))
    wait_for(lambda: events("lsp", **{"lsp-id": pdu.lsp_id(peer)}))
    wait_for(lambda: events("route", prefix=peer.prefix6))
    peer.change(holding_time=1)
    peer.change(silent=True)
    wait_for(lambda: events("neighbor", state="down", reason="hold-expired"))
    wait_for(lambda: events("route-deleted", prefix=peer.prefix4))
    router.isis("router del")
    wait_for(lambda: events("router-deleted"))
    assert not elsewhere("neighbor") and not elsewhere("router-deleted")
