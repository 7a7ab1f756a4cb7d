# SPDX-License-Identifier: GPL-2.0
"""`isis` with the module: settings, refusals, what is shown, and the monitor."""

import ctypes
import json
import pty
import re
import signal
import subprocess

import pytest

from harness import module, pdu, tlv
from harness.wait import wait_equal, wait_for

FAR = "0000.0000.00f1"
HOSTILE = b'a"b\\ \x1b[2J\n\xff&lt;'
HOSTILE_SHOWN = r'a"b\x5c \x1b[2J\x0a\xff&lt;'

ROUTER = {
    "level 2": ("level-type", "2"),
    "hostname core-1": ("hostname", "core-1"),
    "metric-style transition": ("metric-type", "transition"),
    "multi-topology on": ("multi-topology", True),
    "overload on": ("overload", True),
    "router-id 192.0.2.1": ("ipv4-router-id", "192.0.2.1"),
    "router-id6 2001:db8::1": ("ipv6-router-id", "2001:db8::1"),
    "table 100": ("table", 100),
    "route-metric 20": ("route-metric", 20),
    "maximum-paths 4": ("paths", 4),
    "lsp-mtu 1400": ("lsp-mtu", 1400),
    "lsp-lifetime 3600s": ("lsp-lifetime", 3600),
    "lsp-refresh 1800s": ("lsp-refresh", 1800),
    "spf-initial 1ms": ("initial-delay", 1),
    "spf-short 20ms": ("short-delay", 20),
    "spf-long 3s": ("long-delay", 3000),
    "spf-learn 400ms": ("time-to-learn", 400),
    "spf-holddown 5s": ("hold-down", 5000),
    "flood-burst 7": ("flood-burst", 7),
    "flood-interval 1500us": ("flood-interval", 1500),
}
INTERFACE = {
    "type point-to-point": ("interface-type", "point-to-point"),
    "level 1": ("level-type", "1"),
    "metric 33": ("metric", 33),
    "passive on": ("passive", True),
    "ipv4 on": ("ipv4", True),
    "ipv6 off": ("ipv6", False),
    "hello-interval 250ms": ("hello-interval", 0.25),
    "hello-multiplier 8": ("hello-multiplier", 8),
    "padding off": ("hello-padding", False),
    "priority 99": ("priority", 99),
}
RULES = {
    "leak add down 10.0.0.0/8 ge 16 le 24 deny":
        {"direction": "down", "prefix": "10.0.0.0/8", "ge": 16, "le": 24, "deny": True},
    "summary add 2001:db8:aa00::/40 level 2 metric 5":
        {"prefix": "2001:db8:aa00::/40", "level": 2, "metric": 5, "components": 0},
    "redistribute add proto static level 1-2 172.16.0.0/12 le 32 metric 7 metric-type external":
        {"protocol": "static", "level-type": "1-2", "prefix": "172.16.0.0/12", "le": 32,
         "metric": 7, "metric-type": "external", "deny": False},
    "default add ipv6 level 1 metric 3": {"address-family": "ipv6", "level-type": "1", "metric": 3},
}


def shown(router, command):
    return router.isis(command).stdout


def refusal(node, command):
    done = node.run("isis", *command.split(), check=False)
    assert (done.returncode, done.stdout) == (2, ""), done.stderr
    return done.stderr


def announce(peer, far_name=b"far"):
    """The peer, and a router behind it that offers one of the peer's prefixes at a higher cost."""
    peer.originate(tlv.hostname("p"), tlv.prefixes({"192.0.2.0/24": 5}),
                   links={peer.last_hello().source: 10, FAR: 7})
    peer.flood(peer.make_lsp(FAR, tlv.raw(137, far_name), tlv.neighbors({peer: 9}),
                             tlv.prefixes({"192.0.2.0/24": 1, "198.51.100.0/24": 1})))


@pytest.fixture
def pair(lab):
    router, peer = lab.router("r", level=2), lab.peer("p")
    lab.link(router, peer)
    wait_equal(lambda: [each["state"] for each in router.json("neighbor")], ["up"])
    return router, peer


@pytest.fixture
def converged(pair):
    router, peer = pair
    announce(peer)
    router.wait_route("198.51.100.0/24", peer)
    return pair


@pytest.mark.stock
def test_each_setting_is_shown_as_it_was_typed(lab):
    router = lab.router("r")
    router.batch(f"interface add dev later {' '.join(INTERFACE)}", f"router set {' '.join(ROUTER)}")
    for command, settings, got in [
            ("router show", ROUTER, router.json("router show")),
            ("interface show dev later", INTERFACE, router.json("interface show dev later")[0])]:
        assert {key: got[key] for key, _ in settings.values()} == dict(settings.values())
        text = shown(router, command)
        assert [words for words in settings if words not in text] == []


def test_settings_can_be_taken_back(lab):
    router = lab.router("r")
    router.batch("interface set dev lo level 1", "interface set dev lo level auto",
                 "router set hostname ''")
    assert "level-type" not in router.json("interface")[0]
    assert "hostname" not in router.json("router")


def test_several_nets_and_abbreviations(lab):
    router = lab.router("r")
    router.isis("router se n 49.00AB.0000.0000.0001.00 n 39.0000.0000.0001.00 metric-s n lsp-l 1h")
    got = json.loads(shown(router, "-j -p router s"))
    assert sorted(got["area-address"]) == ["39", "49.00ab"]
    assert (got["metric-type"], got["lsp-lifetime"]) == ("narrow", 3600)
    assert "net 49.00ab.0000.0000.0001.00" in shown(router, "router")


def test_rules_are_added_shown_and_deleted(lab):
    router = lab.router("r")
    router.batch(*RULES)
    for command, wanted in RULES.items():
        name, _, words = command.split(" ", 2)
        assert router.json(name) == [wanted]
        assert shown(router, name).startswith(words)
        router.isis(f"{name} del {words}")
        assert router.json(name) == []
        assert "no router" not in refusal(router, f"{name} del {words}")


def test_a_refusal_names_the_word_and_changes_nothing(lab):
    router = lab.router("r")

    def settings():
        state = router.json("router")
        return [state[key] for key in ("hostname", "paths")], router.json("interface")

    before = settings()
    assert re.search(r'maximum-paths "99999": .* \(1 to \d+\)',
                     refusal(router, "router set hostname other maximum-paths 99999"))
    assert re.search(r'priority "128": .* \(0 to 127\)',
                     refusal(router, "interface set dev lo metric 5 priority 128"))
    assert re.search(r'hello-interval "0": .* \(\d+m?s to \d+m?s\)',
                     refusal(router, "interface add dev new hello-interval 0"))
    assert "no router" not in refusal(router, "interface del dev absent")
    assert router.isis("router set hostname other level 3", check=False).returncode == 1
    assert settings() == before


def test_no_router_no_module_and_no_privilege(lab):
    host = lab.host("h")
    for command in "router", "-json neighbor", "database", "route", "interface add dev lo":
        assert "no router in this network namespace" in refusal(host, command)
    done = host.run("isis", "router", "add", "net", "49.0000.0000.0001.00", check=False,
                    preexec_fn=drop_privilege)
    assert done.returncode == 2 and "CAP_NET_ADMIN" in done.stderr
    module.unload()
    assert "module is not loaded" in refusal(host, "router")


def drop_privilege():
    """Root stays root, and so can read the program, but gains no capability by exec."""
    pr_set_securebits, secbit_noroot = 28, 1
    assert ctypes.CDLL(None).prctl(pr_set_securebits, secbit_noroot) == 0


def test_netns_chooses_the_router(lab):
    one, _ = lab.router("one"), lab.router("two")
    one.isis("-n two router set overload on")
    assert one.json("-netns two router")["overload"] and not one.json("router")["overload"]


def test_a_batch_stops_at_a_refusal_unless_forced(lab):
    router = lab.router("r")
    lines = "interface add dev a\ninterface del dev absent\ninterface add dev b\n"
    for options, names in [([], {"lo", "a"}), (["-force"], {"lo", "a", "b"})]:
        done = router.run("isis", *options, "-batch", "-", input=lines, check=False)
        assert done.returncode == 2 and "-:2: " in done.stderr
        assert {each["name"] for each in router.json("interface")} == names


def test_neighbors_routes_and_topology_in_text(converged):
    router, peer = converged
    assert re.match(r"p +dev eth1 level 2 state up for \S+ hold \S+\n$", shown(router, "neighbor"))
    assert router.json("neighbor show dev lo") == []
    assert shown(router, "route show 198.51.100.0/24") \
        == "198.51.100.0/24 level 2 metric 18 from far via 10.0.1.2 dev eth1\n"
    assert re.search(r"^level 2 far\.00 +distance 17 via p dev eth1$", shown(router, "topology"),
                     re.M)
    assert router.json("topology show level 1") == []


def test_route_get_says_why_the_winner_won(converged):
    router, peer = converged
    route = router.json("route get 192.0.2.77")
    assert route["prefix"] == "192.0.2.0/24"
    assert [(each["hostname"], each["metric"], each["verdict"]) for each in route["candidates"]] \
        == [("p", 15, "best"), ("far", 18, "worse-metric")]
    assert "best because it has the lowest metric" in shown(router, "route get 192.0.2.77")
    assert "no router" not in refusal(router, "route get 203.0.113.1")


def test_the_database_by_id_and_by_name(converged):
    router, peer = converged
    peer.flood(peer.make_lsp(FAR, tlv.raw(10, b"\x01hunter2"), fragment=1))
    both = [f"{FAR}.00-00", f"{FAR}.00-01"]
    for words, wanted in {"far": both, FAR.upper(): both, f"{FAR}.00": both, "far.00-01": both[1:],
                          both[0]: both[:1], "level 2 far": both, "far level 1": [],
                          "fa": []}.items():
        assert [lsp["lsp-id"] for lsp in router.json(f"database show {words}")] == wanted, words
    text = shown(router, "-details database show far")
    assert "\n        p.00 metric 9\n" in text and "authentication cleartext\n" in text
    everything = text + shown(router, "-json -details database")
    assert "hunter2" not in everything and b"hunter2".hex() not in everything


def test_statistics_and_the_latest_drop(lab):
    router, peer = lab.router("r", level=1), lab.peer("p", level=1, areas=["49.0999"])
    lab.link(router, peer)
    wait_for(lambda: "last drop area-mismatch" in shown(router, "interface show dev eth1"))
    assert "compare the NETs" in shown(router, "interface")
    assert re.search(r"^ +area-mismatch +[1-9]", shown(router, "-s interface"), re.M)
    peer.change(areas=["49.0001"])
    wait_for(lambda: router.json("interface show dev eth1")[0]["adjacency-number"])
    peer.originate()
    wait_for(lambda: re.search(r"spf-runs +[1-9].*ago +full", shown(router, "-s router"), re.S))


def test_capabilities_of_reachable_routers_only(converged):
    router, peer = converged
    router.isis("capability add type 200 value c0ffee scope domain")
    usable = tlv.raw(242, tlv.address("192.0.2.9") + b"\0" + tlv.raw(201, b"\x01"))
    peer.flood(peer.make_lsp(FAR, usable, tlv.raw(242, bytes(5)), fragment=1),
               peer.make_lsp("0000.0000.00f2", usable))
    configured, *advertised = router.json("capability")
    assert configured == {"source": "configured", "type": 200, "value": "c0ffee", "scope": "domain"}
    assert [(each["system-id"], each["router-id"]) for each in advertised
            if each["system-id"] != router.system_id] == [(FAR, "192.0.2.9")]


def test_dot_draws_each_link_once(converged):
    router, peer = converged
    ids = [f'"L2 {system}.00"' for system in (router.system_id, peer.system_id, FAR)]
    wait_equal(lambda: re.findall(r"^\s*(.* -- .*);$", shown(router, "topology show dot"), re.M),
               [f'{ids[0]} -- {ids[1]} [label="10"]', f'{ids[1]} -- {ids[2]} [label="7/9"]'])
    assert shown(router, "topology show level 1 dot") == "graph isis {\n}\n"


def test_a_hostile_hostname_stays_text(pair):
    router, peer = pair
    announce(peer, HOSTILE)
    peer.originate(tlv.raw(137, HOSTILE), links={router: 10, FAR: 7})
    router.wait_route("198.51.100.0/24", peer)
    for command in "neighbor", "database", "topology", "route", "route get 198.51.100.1":
        text = shown(router, f"-details {command}")
        assert HOSTILE_SHOWN in text and text.replace("\n", "").isprintable(), command
        assert json.dumps(HOSTILE_SHOWN) in json.dumps(router.json(command)), command
    # Two routers have this name, so each has its system ID behind it.
    assert (rf'[label="a\"b\\x5c \\x1b[2J\\x0a\\xff&amp;lt;({FAR})"];'
            in shown(router, "topology show dot"))


class Monitor:
    """Writes to a file, where only a flush after each line lets us see it."""

    def __init__(self, router, path, *words):
        self.path = path
        with open(path, "w") as file:
            self.process = router.spawn("isis", *words, stdout=file, stderr=subprocess.PIPE)
        wait_for(lambda: "listening" in path.read_text())

    def events(self, event=None):
        found = map(json.loads, self.path.read_text().split("\n")[:-1])
        return [each for each in found if event in (None, each["event"])]


@pytest.mark.stock
def test_monitor(lab, tmp_path):
    router, peer = lab.router("r", level=2), lab.peer("p")
    everything = Monitor(router, tmp_path / "all", "-json", "monitor")
    text = Monitor(router, tmp_path / "text", "monitor", "neighbor")
    lab.link(router, peer)
    announce(peer)
    wait_for(lambda: any(each["prefix"] == "198.51.100.0/24" and each["hostname"] == "far"
                         for each in everything.events("route")))
    peer.flood(pdu.purge(2, f"{FAR}.00-00", 2))
    wait_for(lambda: everything.events("route-deleted"))
    assert [each["remaining-lifetime"] > 0 for each in everything.events("lsp")
            if each["lsp-id"].startswith(FAR)] == [True, False]
    assert everything.events("neighbor")[-1]["state"] == "up"

    router.isis("router del")
    module.unload()
    for monitor in everything, text:
        assert b"unloaded" in monitor.process.communicate(timeout=60)[1]
        assert monitor.process.returncode == 2
    assert len(everything.events("router-deleted")) == 1
    lines = text.path.read_text()
    assert re.search(r"^\d{4}-\d\d-\d\dT[\d:]{8}\.\d{6}Z neighbor .* state up reason hello$", lines,
                     re.M)
    assert {line.split()[1] for line in lines.splitlines()} \
        == {"listening", "neighbor", "router-deleted"}


def test_monitor_tells_of_a_new_advertiser_on_the_same_path(converged, tmp_path):
    router, peer = converged
    monitor = Monitor(router, tmp_path / "events", "-json", "monitor", "route")

    # At 8 the peer ties with the router behind it, and its lower ID is shown.
    for metric, advertiser in (8, peer.system_id), (9, FAR):
        peer.originate(tlv.prefixes({"192.0.2.0/24": metric}), links={router: 10, FAR: 7})
        wait_equal(lambda: [(each["advertiser"], each["metric"])
                            for each in monitor.events("route")][-1:], [(advertiser, 18)])


def test_monitor_says_when_it_missed_events(converged, tmp_path):
    router, peer = converged
    monitor = Monitor(router, tmp_path / "events", "-json", "monitor", "route")
    monitor.process.send_signal(signal.SIGSTOP)
    count = 100 * 150
    peer.flood(*(peer.make_lsp(FAR, tlv.prefixes({f"100.64.{n}.{m}/32": 1 for m in range(150)}),
                               fragment=n) for n in range(1, 101)))
    wait_for(lambda: router.json("router")["routes"] > count)
    monitor.process.send_signal(signal.SIGCONT)
    wait_for(lambda: monitor.events("missed"))
    assert sum(route["prefix"].startswith("100.64.") for route in router.json("route")) == count


def test_an_unknown_interface_is_an_error(router):
    assert '"eth9" is not an IS-IS interface' in router.refused("interface show dev eth9")


def test_a_prompt_needs_the_whole_word_to_delete_a_router(router):
    def at_a_terminal(script):
        master, slave = pty.openpty()
        with open(master), open(slave) as terminal:
            return router.run("setsid", "--ctty", "--wait", "sh", "-c", script, stdin=terminal,
                              check=False)

    done = at_a_terminal("exec isis router d")
    assert done.returncode == 1 and 'type "delete" in full' in done.stderr
    for script in "exec isis router del", "isis router d; exit", "exec isis router d < /dev/null":
        assert router.status()
        assert at_a_terminal(script).returncode == 0, script
        router.refused("router show")
        router.start()
