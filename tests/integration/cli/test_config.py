# SPDX-License-Identifier: GPL-2.0
"""Configuration files: isis config show, check and apply."""

import json
import re
from pathlib import Path

import pytest

from harness import dissect, mpls
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

RELEASED = sorted((Path(__file__).parent / "configs").glob("*.conf"))
ROUTER = "router add net 49.0001.0000.0000.0001.00 level 2 hostname r"
LO = "interface add dev lo passive on"
ETH1 = "interface add dev eth1 type point-to-point hello-interval 1s"
ETH2 = ETH1.replace("eth1", "eth2")
BASE = [ROUTER, LO, ETH1, ETH2]
KEY = "key add level 2 id 1 algorithm hmac-sha-256"


@pytest.fixture
def config(router, tmp_path):
    """Runs `isis config VERB FILE` on lines or bytes, and returns what it said."""
    def run(verb, content, status=0):
        path = tmp_path / "isis.conf"
        path.write_bytes(content if isinstance(content, bytes) else "\n".join(content).encode())
        done = router.isis(f"config {verb} {path}", check=False)
        assert done.returncode == status, done.stderr
        return (done.stdout + done.stderr).replace(str(path), "FILE")

    return run


def shown(router):
    return [each["command"] for each in router.show("config show")]


def settings(router):
    """Without `config show`: what the other commands show, less what changes by itself."""
    state = {"lsps", "routes", "current-state", "flags", "system-counters", "spf-log", "source",
             "extended-circuit-id", "pseudonode", "roles", "leader", "inside-routers", "damped",
             "uptime"}
    found = []
    for name in ("router", "sr", "interface", "interas", "key", "leak", "summary", "redistribute",
                 "default", "router vrf red", "interface vrf red"):
        reply = router.show(name)
        found += [{key: value for key, value in each.items() if key not in state}
                  for each in (reply if isinstance(reply, list) else [reply])]
    return found


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.name)
def test_a_released_file_means_what_its_commands_do(router, config, path):
    mpls.allow(router)
    text = path.read_text()
    router.run("isis", "-batch", "-", input="router del\n" + text.replace("\\\n", ""))
    by_commands, printed = settings(router), router.isis("config show").stdout
    assert not re.search("two words|secret", printed)
    assert "bandwidth 1234567.891kbit" in printed and 'hostname "#1"' in printed
    assert config("check", [text]) == config("check", [printed]) == ""

    config("apply", ["# None."])
    assert shown(router) == []
    config("apply", [text])
    assert settings(router) == by_commands and router.isis("config show").stdout == printed

    # Every setting returns to its default when its word is taken out.
    config("apply", BASE)
    assert shown(router) == BASE


def test_applying_what_is_shown_changes_nothing(lab, router, config):
    other = lab.router("other", level=2)
    link = lab.link(router, other)
    for node in router, other:
        node.batch(f"{KEY} secret one",
                   f"key add dev {link[node].name} id 1 algorithm hmac-md5 secret two",
                   "summary add 10.255.0.0/24 level 1")
    router.wait_routes(other, other)
    wait_for(lambda: router.database() == other.database())
    stays(lambda: router.levels_with(other), 2)
    before = router.database(), router.status()["system-counters"]

    config("apply", shown(router))
    stays(lambda: (router.database(), router.status()["system-counters"]) == before, 40)
    other.set(hostname="renamed")
    wait_for(lambda: router.database() == other.database() != before[0])


def test_only_what_differs_is_touched(router, peer, other, config):
    router.batch("leak add up 10.0.0.0/8", "default add ipv4 level 2", "interface add dev old")
    wanted = [ROUTER + " overload on", LO, ETH1 + " metric 30", ETH2, "interface add dev new",
              "default add ipv4 level 2 metric 9"]
    before = shown(router)
    assert config("check", wanted).splitlines() == [
        "- leak add up 10.0.0.0/8", "- default add ipv4 level 2", "- interface add dev old",
        f"- {ROUTER}", f"+ {ROUTER} overload on", f"- {ETH1}",
        "+ interface add dev eth1 type point-to-point metric 30 hello-interval 1s",
        "+ interface add dev new", "+ default add ipv4 level 2 metric 9"]
    assert shown(router) == before
    wait_for(lambda: "0.0.0.0/0" in peer.prefixes_of(router))
    seen = len(peer.received("lsp"))

    assert config("apply", wanted) == ""
    wait_for(lambda: peer.prefixes_of(router)["0.0.0.0/0"].metric == 9)
    wait_equal(lambda: router.metric(peer.prefix4), 30)
    assert config("check", wanted) == ""
    assert router.counter("adjacency-changes") == 2
    # A rule that changes is never absent.
    assert all("0.0.0.0/0" in {each.prefix for each in dissect.prefixes([lsp])}
               for lsp in peer.received("lsp")[seen:] if lsp.id.startswith(router.system_id))


@pytest.mark.parametrize("before, after", [
    ([ROUTER, "interface add dev x metric 100"],
     [ROUTER + " metric-style narrow", "interface add dev x metric 20"]),
    ([ROUTER, "interface add dev x metric 100"], [ROUTER + " metric-style narrow"]),
    ([ROUTER, "interface add dev x"], [ROUTER, "interas add dev x remote-as 2 remote-id 10.0.0.2"]),
    ([ROUTER, "sid add 10.0.0.1/32 index 1", "sid add 10.0.0.2/32 index 2"],
     [ROUTER, "sid add 10.0.0.1/32 index 2", "sid add 10.0.0.2/32 index 1"]),
    ([ROUTER, "default add ipv4 level 1", "default add ipv4 level 2"],
     [ROUTER, "default add ipv4 level 1-2"]),
    ([ROUTER, "interface add dev x level 2"],
     [ROUTER.replace("level 2", "level 1"), "interface add dev x level 1"]),
], ids=["metric", "removal", "interas", "sids", "levels", "level"])
def test_changes_that_depend_on_each_other(router, config, before, after):
    for lines in before, after, before:
        config("apply", lines)
        assert sorted(shown(router)) == sorted(lines)


REFUSED = [
    ("interface add dev x metric 99999999", 2, 'metric "99999999": .*to 16777215'),
    ("interface add dev x level 1", 2, 'level "1": The router does not run that level'),
    ("router set lsp-refresh 5000", 2, 'lsp-refresh "5000": lsp-refresh must be less than'),
    ("sr set enable on", 2, 'enable "on": sr needs .*platform_labels'),
    ("summary add 10.0.0.1/32 level 2", 2, '"10.0.0.1/32": A summary cannot be a host route'),
    ("router add vrf eth1 net 49.0001.0000.0000.0001.00", 2, 'vrf "eth1": .* not a vrf'),
    (f"key add level 1 id 1 algorithm cleartext secret {'s3' * 40}", 2, "secret: .*64 bytes"),
    ("interface add dev x metric ten", 1, 'metric "ten" is not a 32-bit number'),
    ("interface add dev x metrik 1", 1, 'unknown word "metrik"'),
    ("interface add dev eth1", 1, '"interface add" repeats line 3'),
    ("interface set dev x metric 1", 1, '"interface set" has no "interface add"'),
    ("interface add vrf red dev x", 1, '"interface add" needs a "router add vrf red"'),
    ("interface del dev eth1", 1, '"delete" is not a setting'),
    ("key add level 1 id 1 algorithm hmac-md5", 1, '"secret" is missing'),
    ("key add level 1 id 1 algorithm hmac-md5 secret s3 s3", 1, "the word after the secret"),
    ("key add level 1 id 1 algorithm hmac-md5 secret-file /none", 1, 'cannot read "/none"'),
    ("key add level 1 id 1 algorithm hmac-md5 secret \u201cs3\u201d", 1,
     "the secret has a typographic quotation mark"),
    ("interface add dev x level 1\u20132", 1, r'"1\u20132" has a typographic dash \(U\+2013\)'),
    ("interface add dev x\u200b", 1, ".* has an invisible character"),
    ("interface add dev 'x", 1, "a quotation mark is not closed"),
    ("interface add dev x \\", 1, "the file ends with a backslash"),
]


def test_a_bad_line_is_named_and_leaves_all_as_it_was(router, peer, other, config):
    router.batch("key add dev spare id 1 algorithm cleartext secret kept",
                 "leak add up 10.0.0.0/8", "default add ipv4 level 2")
    before = shown(router)
    # Each of these lines, and each one that is missing, is a change.
    good = [ROUTER.replace("hostname r", "hostname s"), LO, ETH1 + " metric 30",
            "default add ipv4 level 2 metric 4", "interface add dev new",
            "key add dev spare id 2 algorithm cleartext secret next"]
    for line, status, message in REFUSED:
        said = config("apply", [*good, line], status)
        assert re.fullmatch(f"isis: FILE:7: {message}.*\n", said) and "s3" not in said, said
        assert sorted(shown(router)) == sorted(before), line
    assert "FILE:4: " in config("apply", [*good, "default add ipv4 level 2 metric 5"], 2)
    assert sorted(shown(router)) == sorted(before)
    assert router.counter("adjacency-changes") == 2
    assert "secret" not in config("check", [ROUTER, "key add dev spare id 1 algorithm cleartext "
                                                    "secret kept"])

    # With no router before it, none is left.
    config("apply", ["# None."])
    config("apply", [ROUTER, REFUSED[0][0]], 2)
    assert shown(router) == []


BORDER = "interas add dev a remote-as 2 remote-id 10.0.0.2"
SID = "sid add 10.0.0.1/32 index"


@pytest.mark.parametrize("setting, spoil, wanted", [
    ("interface add dev a level 1", "isis router set level 2", [ROUTER, "interface add dev a"]),
    (f"{BORDER} level 1", "isis router set level 2", [ROUTER, BORDER]),
    ("interface add dev a", "ip link set dev a mtu 1000",
     [ROUTER, "interface add dev a passive on"]),
    ("interface add dev a", "ip link set dev a mtu 1000", [ROUTER + " lsp-mtu 900"]),
    (f"{SID} 500", "isis sr set srgb 16000-16099", [ROUTER, "sr set srgb 16000-16099", f"{SID} 5"]),
    ("sr set enable on", "sysctl net.mpls.platform_labels=100", [ROUTER]),
], ids=["level", "interas", "device", "lsp-mtu", "index", "labels"])
def test_a_setting_that_had_ceased_to_work_is_put_back(router, config, setting, spoil, wanted):
    mpls.allow(router)
    router.ip("link add dev a type veth")
    router.batch("router set level 1-2", setting)
    router.run(*spoil.split())
    before = shown(router)
    # A clash is found only after every other change.
    said = config("apply", [*wanted, "default add ipv4 level 2 metric 4",
                            "default add ipv4 level 2 metric 5"], 2)
    assert re.fullmatch(f"isis: FILE:{len(wanted) + 1}: .* names the same rule\n", said), said
    assert sorted(shown(router)) == sorted(before)


def test_a_file_that_cannot_be_read_removes_nothing(router, config):
    before = shown(router)
    for content in (b"", b"\n \t\r\n\n", b"\xef\xbb\xbf", b"\xef\xbb\xbf\r\n", b"\xff\xfe",
                    "\n\u00a0\n".encode("utf-16")):
        assert '"FILE" is empty' in config("apply", content, 1), content
    done = router.run("sh", "-c", "ulimit -v 65536; tr '\\0' x < /dev/zero | isis config apply -",
                      check=False)
    assert done.returncode == 1 and "-:1: the line is longer than" in done.stderr
    for path in "/none", "/tmp":
        done = router.isis(f"config apply {path}", check=False)
        assert done.returncode == 1 and f'"{path}"' in done.stderr
    assert shown(router) == before


def test_keys_follow_the_file(router, peer, config, tmp_path):
    def password():
        return peer.lsp(router).values(10)

    clear = "key add level 2 id {} algorithm cleartext"
    (tmp_path / "secret").write_text("three\n")
    config("apply", [*BASE, f"{clear.format(1)} secret one"])
    wait_equal(password, [b"\x01one"])
    signed = len(peer.received("lsp"))

    changed = [*BASE, f"{clear.format(1)} secret two"]
    assert config("check", changed) == f"+ {clear.format(1)} send on # with a new secret\n"
    config("apply", changed)
    wait_equal(password, [b"\x01two"])
    config("apply", [*BASE, clear.format(1),
                     f"{clear.format(2)} secret-file {tmp_path}/secret send off"])
    stays(lambda: password() == [b"\x01two"], 2)
    config("apply", [*BASE, clear.format(2)])
    wait_equal(password, [b"\x01three"])
    assert all(lsp.values(10) for lsp in peer.received("lsp")[signed:])
    config("apply", BASE)
    wait_equal(password, [])


PLAIN = f"""{ROUTER.replace("0001.00 ", "00ab.00 ")}
# A comment, by Jos\u00e9
capability add type 200 value c0ffee scope area
interface add dev eth1 metric 20
"""
SAVED = {
    "CRLF": PLAIN.replace("\n", "\r\n").encode(),
    "CR": PLAIN.replace("\n", "\r").encode(),
    "BOM": PLAIN.encode("utf-8-sig"),
    "UTF-16": PLAIN.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16, big-endian": ("\ufeff" + PLAIN).encode("utf-16-be"),
    "Latin-1 in a comment": PLAIN.encode("latin-1"),
    "tabs": PLAIN.replace(" ", "\t").encode(),
    "trailing spaces": PLAIN.replace("\n", " \t\n  ").encode(),
    "no-break spaces": PLAIN.replace(" add ", "\u00a0add\u202f").encode(),
    "no last newline": PLAIN.strip().encode(),
    "upper-case hex": PLAIN.replace("c0ffee", "C0FFEE").replace("00ab", "00AB").encode(),
    "from a shell": re.sub("(?m)^(?=[a-z])", "isis ", PLAIN).encode(),
    "with sudo": re.sub("(?m)^(?=[a-z])", "$ sudo isis ", PLAIN).encode(),
    "continued": PLAIN.replace(" metric", " \\\r\n\tmetric").encode(),
}


def test_a_file_as_people_save_it(router, config):
    for form, data in SAVED.items():
        router.batch("router del")
        config("apply", data)
        assert shown(router) == [line for line in PLAIN.splitlines() if line[0] != "#"], form
    assert "FILE:1: the line holds a NUL byte; is it UTF-16" in config(
        "apply", PLAIN.encode("utf-16-le"), 1)
    assert "has a byte that is not UTF-8" in config(
        "apply", PLAIN.replace(" dev ", " dev\u00a0").encode("latin-1"), 1)


def test_a_file_for_one_vrf_leaves_the_others(router, config):
    before = shown(router)
    config("apply vrf red", [ROUTER, "interface add dev x vrf red"])
    red = [ROUTER.replace("add", "add vrf red"), "interface add vrf red dev x"]
    assert shown(router) == before + red
    assert router.isis("config show vrf red").stdout.splitlines() == red
    assert 'FILE:1: vrf "blue"' in config("apply vrf red", [ROUTER + " vrf blue"], 1)
    config("apply vrf default", ["# None."])
    assert shown(router) == red


def test_check_tells_by_its_status_on_request(router, config, tmp_path):
    path = tmp_path / "isis.conf"
    for lines, status, changes in (shown(router), 0, 0), ([*shown(router), ETH2], 3, 1):
        config("check", lines)
        done = router.isis(f"-json config check {path} exit-code", check=False)
        assert (done.returncode, len(json.loads(done.stdout))) == (status, changes)


@pytest.mark.parametrize("words, sender", [
    (["", "", ""], 3), (["send on", "", ""], 1), (["", "send on", ""], 2),
    (["send on", "send on", ""], 2), (["", "send off", "send off"], 1)])
def test_an_explicit_send_wins_over_a_later_default(router, config, words, sender):
    config("apply", [ROUTER, *(f"key add level 2 id {id} algorithm hmac-md5 secret s {each}"
                               for id, each in enumerate(words, 1))])
    assert [each["key-id"] for each in router.show("key show") if each["send"]] == [sender]


def test_a_secret_file_as_editors_save_it(router, config, tmp_path):
    path, secret = tmp_path / "secret", " gr\u00fcn "
    config("apply", [ROUTER, f'{KEY} secret "{secret}"'])
    for encoding in "utf-8", "utf-8-sig", "utf-16":
        for end in "", "\n", "\r\n", "\r", "\n\n", "\r\n \t\r\n ":
            path.write_bytes((secret + end).encode(encoding))
            assert config("check", [ROUTER, f"{KEY} secret-file {path}"]) == "", (encoding, end)
    path.write_text(secret.strip())
    assert "new secret" in config("check", [ROUTER, f"{KEY} secret-file {path}"])
