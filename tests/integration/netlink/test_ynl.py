# SPDX-License-Identifier: GPL-2.0
"""The netlink spec: that it says what the header and the module do, and that ynl can use it."""

import gc
import importlib
import json
import os
import re
import runpy
import struct
from pathlib import Path

import pytest

from harness import bfd, mpls, netlink, pdu, tlv
from harness.manual import DOCUMENTATION
from harness.netlink import attribute, attributes
from harness.wait import wait_for

pytestmark = pytest.mark.simulated

SPEC = DOCUMENTATION / "netlink/specs/isis.yaml"
LINUX = Path(os.environ["ISIS_CACHE"]) / "linux-source"
YNL = LINUX / "tools/net/ynl"

CTRL_CMD_GETPOLICY, CTRL_ATTR_POLICY, CTRL_ATTR_OP_POLICY = 10, 8, 9
POLICY_TYPE, POLICY_NEST = 1, 8
POLICY_TYPES = {1: "flag", 4: "u32", 5: "u64", 10: "binary", 12: "string", 13: "nest"}
POLICY_CHECKS = {4: "min", 5: "max", 6: "min-len", 7: "max-len"}
NO_CHECK = 0, 2 ** 32 - 1, 2 ** 64 - 1


@pytest.fixture(scope="module")
def ynl():
    """The library behind cli.py."""
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(YNL)
        # The parser in C is much faster.
        yaml = importlib.import_module("yaml")
        patch.setattr(yaml, "SafeLoader", yaml.CSafeLoader)
        yield importlib.import_module("lib")


@pytest.fixture(scope="module")
def spec(ynl):
    """Reading it checks it against the kernel's schema."""
    return ynl.SpecFamily(str(SPEC), str(LINUX / "Documentation/netlink/genetlink-legacy.yaml"))


@pytest.fixture(autouse=True)
def forget_families(ynl):
    """Each load of the module gives the family a new ID."""
    ynl.ynl.genl_family_name_to_id = None


def header_names():
    """{C name: value}, without the bounds of each enum."""
    text = re.sub(r"/\*.*?\*/", "", netlink.HEADER.read_text(), flags=re.S)
    names = {name: value.strip('"') if '"' in value else int(value.rstrip("U"), 0)
             for name, value in re.findall(r"^#define (ISIS_\w+)\s+(.*\S)", text, re.M)}
    for body in re.findall(r"^enum \w+ {(.*?)}", text, re.S | re.M):
        names |= netlink.enum_members(body)
    return without_bounds(names)


def spec_names(spec):
    """The same, by the rules of ynl's C generator."""
    names = [(spec["c-family-name"], spec["name"]), (spec["c-version-name"], spec["version"])]
    names += [(f"isis-mcgrp-{name}", name) for name in spec.mcast_groups]
    names += [(spec["operations"]["name-prefix"] + name, op.value)
              for name, op in spec.msgs.items()]
    for name, const in spec.consts.items():
        if const["type"] == "const":
            names.append((f"isis-{name}", const["value"]))
        else:
            names += [(const.get("name-prefix", f"isis-{name}-") + entry.name, entry.user_value())
                      for entry in const.entries.values()]
    for space in spec.attr_sets.values():
        names += [(attr.get("name-prefix", space.yaml["name-prefix"]) + name, attr.value)
                  for name, attr in space.items()]
    assert len(set(names)) == len(dict(names)), "a name has two values"
    return without_bounds({name.upper().replace("-", "_"): value for name, value in names})


def without_bounds(names):
    return {name: value for name, value in names.items()
            if not name.startswith("__") and not name.endswith("_UNSPEC")}


def test_names_and_numbers_are_those_of_the_header(spec):
    assert spec_names(spec) == header_names()
    assert all("vrf" in op.attr_set for op in spec.msgs.values())


def number(data):
    return struct.unpack("=Q" if len(data) == 8 else "=I", data)[0]


def module_policies(node):
    """{(command, "do" or "dump"): {attribute: (type, checks or the policy of its nest)}}"""
    policies, commands = {}, {}
    with netlink.Socket(node, netlink.NETLINK_GENERIC) as socket:
        request = bytes([CTRL_CMD_GETPOLICY, 1, 0, 0]) \
            + attribute(netlink.CTRL_ATTR_FAMILY_NAME, b"isis\0")
        for reply in socket.exchange(netlink.GENL_ID_CTRL, netlink.DUMP, request):
            reply = attributes(reply[4:])
            for command, modes in attributes(reply.get(CTRL_ATTR_OP_POLICY)).items():
                for mode, index in attributes(modes).items():
                    commands[command, {1: "do", 2: "dump"}[mode]] = number(index)
            for index, policy in attributes(reply.get(CTRL_ATTR_POLICY)).items():
                policies.setdefault(index, {}).update(attributes(policy))

    def describe(fields):
        kind = POLICY_TYPES[number(fields[POLICY_TYPE])]
        if kind == "nest":
            return kind, expand(number(fields[POLICY_NEST]))
        return kind, {name: number(fields[key]) for key, name in POLICY_CHECKS.items()
                      if key in fields and number(fields[key]) not in NO_CHECK}

    def expand(index):
        return {attr: describe(attributes(data)) for attr, data in policies[index].items()}

    return {key: expand(index) for key, index in commands.items()}


def spec_policy(spec, space, names):
    def describe(attr):
        if attr.type == "nest":
            inner = spec.attr_sets[attr["nested-attributes"]]
            return attr.type, spec_policy(spec, inner, inner)
        checks = {name: spec.consts[value]["value"] if value in spec.consts else value
                  for name, value in attr.get("checks", {}).items()}
        if "exact-len" in checks:
            checks = dict.fromkeys(["min-len", "max-len"], checks["exact-len"])
        # The kernel does not report a binary attribute's maximum that comes without a minimum.
        return attr.type, {} if attr.type == "binary" and "min-len" not in checks else checks

    return {space[name].value: describe(space[name]) for name in names}


def test_requests_have_the_types_and_ranges_that_the_module_checks(lab, spec):
    policies = module_policies(lab.host("h"))
    assert set(policies) == {(op.value, mode) for op in spec.ops.values() for mode in op.modes}
    # Commands share a policy, and each lists only the part of it that it reads.
    taken, listed = {}, {}
    for op in spec.ops.values():
        for mode in op.modes:
            policy = policies[op.value, mode]
            ours = spec_policy(spec, op.attr_set, op[mode].get("request", {}).get("attributes", []))
            assert ours == {attr: policy.get(attr) for attr in ours}, op.name
            taken.setdefault(op.attr_set.name, set()).update(policy)
            listed.setdefault(op.attr_set.name, set()).update(ours)
    assert listed == taken


@pytest.fixture
def cli(lab, ynl, monkeypatch, capsys):
    """Runs cli.py, and returns the JSON of each line. A new Python would take seconds to start."""
    def run(node, *words):
        monkeypatch.setattr("sys.argv", ["cli.py", "--spec", str(SPEC), "--no-schema",
                                         "--output-json", *words])
        with node.entered():
            runpy.run_path(str(YNL / "cli.py"), run_name="__main__")
        return [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    # This closes its sockets, which hold the namespace.
    lab.callback(gc.collect)
    return run


def multi(*requests):
    return [word for name, values in requests for word in ("--multi", name, json.dumps(values))]


def test_cli_py_runs_a_router(lab, cli):
    """No `isis` command is run."""
    node, peer = lab.host("r"), lab.peer("p")
    link = lab.link(node, peer)
    name, their_id = link[node].name, tlv.identifier(peer.system_id).hex()
    node.ip("link add name red up type vrf table 10")
    net = {"system-id": tlv.identifier(node.system_id).hex(), "area": ["490001", "490002"]}
    key = {"level": 1, "id": 7, "algorithm": "hmac-sha-256", "secret": b"sesame".hex()}
    (*_, check, main, red), = cli(node, *multi(
        ("router-add", {**net, "hostname": "by-ynl", "levels": "1-2"}),
        ("router-add", {**net, "vrf": "red", "metric-style": "narrow"}),
        ("interface-add", {"name": name, "type": "point-to-point", "metric": 23}),
        ("rule-add", {"kind": "default", "levels": 2, "prefix": "00000000", "metric": 5}),
        ("key-add", key), ("key-check", key), ("router-get", {}), ("router-get", {"vrf": "red"})))
    assert check == {"matches": 1}
    assert (main["area"], main["table"], main.get("vrf")) == (net["area"], 254, None)
    assert (red["metric-style"], red["table"], red["vrf"]) == ("narrow", 10, "red")

    wait_for(lambda: peer.neighbors_of(node) == [(f"{peer.system_id}.00", 23)])
    assert peer.lsp(node).values(137) == [b"by-ynl"]
    assert peer.prefixes_of(node)["0.0.0.0/0"].metric == 5
    peer.originate()
    node.wait_routes(peer, peer)

    (neighbor,), = cli(node, "--dump", "neighbor-get")
    assert [neighbor[each] for each in ("system-id", "state", "levels", "snpa", "ipv4")] \
        == [their_id, "up", "2", link[peer].mac, link[peer].ipv4]

    lsps, = cli(node, "--dump", "lsp-get")
    theirs, = (each for each in lsps if "own" not in each["flags"])
    assert (theirs["level"], theirs["flags"]) == (2, ["reachable"])
    assert pdu.Pdu(bytes.fromhex(theirs["pdu"])).id == pdu.lsp_id(peer)

    routes, = cli(node, "--dump", "route-get")
    route, = (each for each in routes if each["prefix"] == tlv.address(peer.ipv4).hex())
    assert [route[each] for each in ("prefix-len", "metric", "source", "fib-state")] \
        == [32, 23, "lsp", "installed"]
    assert [each["gateway"] for each in route["nexthop"]] == [tlv.address(link[peer].ipv4).hex()]

    # cli.py listens for a fixed time, in which the holding time runs out.
    peer.change(holding_time=10)
    peer.change(silent=True)
    (event,), = cli(node, "--subscribe", "neighbor", "--sleep", "11")
    assert event["name"] == "neighbor-ntf"
    assert [event["msg"][each] for each in ("system-id", "state", "reason")] \
        == [their_id, "down", "hold-expired"]


def connect(lab, node, ynl):
    with node.entered():
        family = ynl.YnlFamily(str(SPEC), "")
    lab.callback(family.sock.close)
    return family


def test_every_reply_and_notification_is_as_the_spec_lists_it(lab, ynl):
    """ynl itself raises an error for an unknown attribute or value, or a number of another size."""
    router = lab.router("r", te=True, fast_reroute="lfa")
    # Two sockets, as ynl fails if a notification comes between a request and its reply.
    family, listener = connect(lab, router, ynl), connect(lab, router, ynl)
    listener.ntf_subscribe("neighbor")
    for group in "database", "route", "interface", "config":
        listener.sock.setsockopt(netlink.SOL_NETLINK, ynl.Netlink.NETLINK_ADD_MEMBERSHIP,
                                 listener.nlproto.get_mcast_id(group, listener.mcast_groups))

    peer = lab.peer("p")
    port = lab.link(router, peer, type="broadcast", bandwidth="10gbit", srlg=7)[router]
    mpls.allow(router)
    router.batch("sr set enable on", f"sid add {router.prefix4} index 1",
                 "summary add 10.0.0.0/8 level 2",
                 "key add level 1 id 1 algorithm hmac-md5 secret x",
                 "interas add dev far remote-as 1 remote-id 192.0.2.1 reverse delay 1ms")
    router.wait_up(peer)
    peer.originate(tlv.hostname("p"))
    router.wait_routes(peer, peer)
    primary, alternate = lab.attach(router, "q"), lab.attach(router, "s")
    primary.originate(links={router: 10, alternate: 10})
    alternate.originate(links={router: 10, primary: 10})
    wait_for(lambda: any("backup" in each for each in family.dump("route-get", {})))
    bfd.Speaker(lab, primary.own_port, router.port(primary).ipv4)
    router.set_interface(router.port(primary), bfd=True, ipv6=False)
    router.wait_bfd(1)
    peer.send(b"\x83")
    wait_for(lambda: router.last_drop(port))
    assert family.dump("interface-get", {})[1]["te"] == {"bandwidth": 10 ** 10, "srlgs": [7]}

    requests = {"route-get": {"prefix": tlv.address(peer.ipv4)},
                "key-check": {"level": 1, "id": 1, "algorithm": "hmac-md5", "secret": b"x"}}
    router.batch("key add dev eth9 id 1 algorithm hmac-md5 secret-file /proc/version")
    for name, op in family.ops.items():
        for mode in op.modes:
            if "reply" in op[mode]:
                replies = family.dump(name, {}) if mode == "dump" \
                    else [family.do(name, requests.get(name, {}))]
                listed = set(op[mode]["reply"]["attributes"])
                assert replies and set().union(*replies) <= listed, name

    peer.flood(pdu.purge(2, pdu.lsp_id(peer), 1))
    wait_for(lambda: pdu.lsp_id(peer) not in router.lsps(), timeout=70)
    family.do("router-del", {})
    listener.check_ntf()
    assert {event["name"] for event in listener.async_msg_queue} == set(family.ntfs)
    for event in listener.async_msg_queue:
        op = family.ntfs[event["name"]]
        listed = op["event"] if "event" in op else family.ops[op["notify"]]["dump"]["reply"]
        assert set(event["msg"]) <= set(listed["attributes"]), event
