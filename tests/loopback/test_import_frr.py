# SPDX-License-Identifier: GPL-2.0
"""`isis config import frr`, which needs no module."""

import json
import random
import re
import subprocess
from pathlib import Path

import pytest

from harness.manual import listing
from harness.wait import TIMEOUT

EDGE = (Path(__file__).parent / "frr/edge.conf").read_text()
NET = "49.0001.0000.0000.0001.00"
ROUTER = f"router add net {NET} level 2 hostname r"
INTERFACE = "interface add dev e"
NOTE = re.compile(r"# not carried over, line (\d+): (.*)")


def isis(*words, given=b""):
    return subprocess.run(["isis", *map(str, words)], input=given, capture_output=True,
                          timeout=TIMEOUT)


class Imported:
    def __init__(self, text):
        done = isis("config", "import", "frr", "-",
                    given=text if isinstance(text, bytes) else text.encode())
        assert done.returncode == 0, done.stderr
        self.text, self.errors = done.stdout.decode(), done.stderr.decode()
        assert all(each.isprintable() or each == "\n" for each in self.text + self.errors)
        lines = self.text.splitlines()
        self.commands = [line for line in lines if not NOTE.match(line)]
        self.notes = {int(found[1]): found[2] for found in map(NOTE.match, lines) if found}
        assert re.fullmatch(rf"isis: {len(self.notes)} line.*\n" if self.notes else "", self.errors)


def config(router="", interface=None):
    """Lines are separated by "; ". Those of the router start at line 5."""
    lines = ["hostname r", "router isis T", "is-type level-2-only", f"net {NET}", router]
    if interface is not None:
        lines += "interface e", "ip router isis T", "ipv6 router isis T", interface
    return "\n".join(lines).replace("; ", "\n") + "\n"


def assert_parses(imported):
    """A command that parses gets as far as missing the module."""
    errors = isis("-force", "-batch", "-", given=imported.text.encode()).stderr.splitlines()
    assert [b"is not loaded" in each for each in errors] == [True] * len(imported.commands), errors


def test_a_whole_configuration():
    imported = Imported(EDGE)
    assert imported.commands == [
        "router add net 49.0001.0100.0000.0001.00 net 49.0002.0100.0000.0001.00 hostname edge1"
        " multi-topology on te on router-id 10.0.0.1 router-id6 2001:db8::1"
        " overload-on-startup 120s lsp-mtu 1400 lsp-lifetime 3600s lsp-refresh 3000s"
        " spf-initial 50ms spf-short 200ms spf-long 5s spf-holddown 10s spf-learn 500ms"
        " fast-reroute ti-lfa protect node",
        "key add level 1 id 1 algorithm cleartext secret area-secret check off",
        "key add level 2 id 1 algorithm hmac-md5 secret domain-secret",
        "key add dev eth0 id 1 algorithm hmac-md5 secret link-secret",
        "key add dev eth1 id 1 algorithm cleartext secret lan-secret",
        "sr set enable on srgb 20000-20999 srlb 30000-30999",
        "sid add 10.0.0.1/32 index 1 php off",
        "sid add 2001:db8::1/128 index 101 php off explicit-null on",
        "default add ipv4 level 1 metric 5",
        "default add ipv6 level 1 metric 0 conditional on",
        "redistribute add proto connected level 1 0.0.0.0/0 ge 1 metric 0",
        "redistribute add proto connected level 2 0.0.0.0/0 ge 1 metric 20",
        "redistribute add proto ospf level 2 ::/0 ge 1 metric 0",
        "interface add dev eth0 type point-to-point level 2 metric 100 hello-interval 1s"
        " hello-multiplier 4 padding off bfd on bfd-interval 50ms bfd-multiplier 5 te-metric 20"
        " bandwidth 10gbit reservable 8gbit unreserved 4gbit admin-group 0x10 delay 1500us",
        "interface add dev eth1 ipv6 off metric-1 10 metric-2 30 priority-1 100 priority-2 64"
        " bfd on bfd-interval 300ms",
        "interface add dev lo passive on",
        "router add vrf red net 49.0099.0100.0000.0001.00 level 1 metric-style transition"
        " use-attached off",
        "interface add vrf red dev eth3 ipv4 off"]
    assert [EDGE.splitlines()[number - 1].strip() for number in imported.notes] == [
        "isis fast-reroute ti-lfa node-protection", "packet-loss 0.1", "isis csnp-interval 5",
        "router isis CORE", "area-password clear area-secret",
        "redistribute ipv4 bgp level-2 route-map CUSTOMERS", "segment-routing srv6",
        "locator main", "interface sr0"]
    assert "secret" not in "".join(imported.notes.values())


def test_the_output_parses(no_module):
    assert_parses(Imported(EDGE))


def test_the_example_of_the_manual():
    assert Imported(listing("migrating", "frr.conf")).text == listing("migrating", "isis.conf")


def test_json_says_the_same():
    text = EDGE.replace("link-secret", 'a\\b"c')
    imported = Imported(text)
    entries = json.loads(isis("-json", "config", "import", "frr", "-", given=text.encode()).stdout)
    assert {tuple(each) for each in entries} == {("command",), ("line", "text", "reason")}
    assert [each["command"] for each in entries if "command" in each] == imported.commands
    assert {each["line"]: f"{each['text']}: {each['reason']}"
            for each in entries if "line" in each} == imported.notes


# FRR's lines, what they add to the output, and a part of the note if there is one.
ROUTER_CASES = [
    ("set-overload-bit", " overload on", None),
    ("set-overload-bit; no set-overload-bit", "", None),
    ("no attached-bit send", " attached never", None),
    ("advertise-high-metrics", " drain on", "neighbours"),
    ("metric-style narrow; mpls-te on", " metric-style narrow", "needs metric-style wide"),
    ("metric-style narrow; segment-routing on", " metric-style narrow", "needs metric-style wide"),
    ("topology ipv6-unicast overload", " multi-topology on", "overload bit"),
    ("topology ipv4-multicast", "", "only extra topology"),
    ("lsp-mtu 256", "", "at least 512"),
    ("max-lsp-lifetime level-1 2000; max-lsp-lifetime level-2 3000", " lsp-lifetime 3000s", None),
    ("lsp-refresh-interval 1200", "", "less than the lifetime"),
    ("lsp-timers gen-interval 1 refresh-interval 60 max-lifetime 1200", " lsp-refresh 60s",
     "only gen-interval"),
    ("spf-delay-ietf init-delay 1 short-delay 1 long-delay 1 holddown 5 time-to-learn 5", "",
     "holddown must be more"),
    ("mpls-te router-address ::1", "", "not an address"),
    (f"net {NET}", "", None),
    ("net 49.0002.0000.0000.0002.00", "", "another system ID"),
    ("net 49.0002.0000.0000.0001.01", "", "and 00"),
    ("area-password md5 x", "", "does not run that level"),
    ("domain-password md5 validate", "\nkey add level 2 id 1 algorithm hmac-md5 secret validate"
     " check off", "also unsigned LSPs"),
    ("domain-password md5 x authenticate snp send-only",
     "\nkey add level 2 id 1 algorithm hmac-md5 secret x", "must sign"),
    ("redistribute ipv4 kernel level-2",
     "\nredistribute add proto boot level 2 0.0.0.0/0 ge 1 metric 0", "DHCP"),
    ("redistribute ipv6 static level-2 metric 7",
     "\nredistribute add proto static level 2 ::/0 ge 1 metric 7", "ip route add"),
    ("redistribute ipv4 bgp level-2 metric 5 route-map M", "", "route maps"),
    ("redistribute ipv4 bgp level-2 route-map M metric 5", "", "route maps"),
    ("redistribute ipv4 bgp level-2; redistribute ipv4 bgp level-2 route-map M", "", "route maps"),
    ("redistribute ipv4 bgp level-2 route-map", "", "unknown"),
    ("redistribute ipv4 bgp level-2; no redistribute ipv4 bgp level-2", "", None),
    ("redistribute ipv4 bgp level-1", "", "does not run that level"),
    ("redistribute ipv4 table 10 level-2", "", "another table"),
    ("redistribute ipv4 nhrp level-2", "", "no name"),
    ("default-information originate ipv4 level-2 always route-map M", "", "route maps"),
    ("segment-routing prefix 10.0.0.1/32 index 8000", "", "outside the global block"),
    ("segment-routing prefix 10.0.0.1/32 absolute 100", "", "outside the global block"),
    ("segment-routing prefix 10.0.0.1/32 algorithm 128 index 1", "", "Flexible Algorithm"),
    ("segment-routing prefix 10.0.0.1/24 index 1; segment-routing prefix ::1/128 index 1",
     "\nsid add 10.0.0.0/24 index 1", "same prefix or index"),
    ("segment-routing on; segment-routing global-block 15500 16500",
     "\nsr set enable on srgb 16000-23999 srlb 15000-15999", "overlap"),
    ("frobnicate; set-overload-bit", " overload on", "unknown"),
    ("ip forwarding; router openfabric 1; set-overload-bit; hostname dynamic", "", None),
]

INTERFACE_CASES = [
    ("", "isis metric 5; isis metric level-1 7", " metric 5", None),
    ("", "isis metric 5; no isis metric", "", None),
    ("", "isis metric 16777216", "", "a value is wrong"),
    ("metric-style transition", "isis metric 64", " metric 63", "63 is used"),
    ("", "isis circuit-type level-1", "", "does not run that level"),
    ("", "no ip router isis T", " ipv4 off", None),
    ("advertise-passive-only", "", " advertise off", None),
    ("advertise-passive-only", "isis passive", " passive on", None),
    ("", "isis hello padding during-adjacency-formation", "", "stay padded"),
    ("", "no isis three-way-handshake", "", "three-way"),
    ("", "isis fast-reroute lfa", "", None),
    ("", "isis bfd; isis bfd profile p", " bfd on bfd-interval 300ms", "no such profile"),
    ("", "isis bfd; isis bfd profile p; bfd; profile p; receive-interval 400",
     " bfd on bfd-interval 400ms", "the longer one"),
    ("", "link-params; enable; admin-grp 0x5; isis passive", " passive on admin-group 0x5", None),
    ("", "link-params; no enable; metric 5", "", None),
    ("", "link-params; max-bw nan", "", "not a bandwidth"),
    ("", "link-params; unrsv-bw 3 1000", " unreserved 8kbit", "all priorities"),
    ("", "link-params; affinity blue", "", "no affinity-map"),
    ("", "exit; isis passive", "", "out of place"),
]


def assert_note(imported, part):
    assert [part in note for note in imported.notes.values()] == [True] * bool(part), imported.notes


@pytest.mark.parametrize("lines, added, note", ROUTER_CASES, ids=[each[0] for each in ROUTER_CASES])
def test_a_line_of_the_router(lines, added, note):
    imported = Imported(config(lines))
    assert "\n".join(imported.commands) == ROUTER + added
    assert_note(imported, note)


@pytest.mark.parametrize("router, lines, added, note", INTERFACE_CASES)
def test_a_line_of_an_interface(router, lines, added, note):
    imported = Imported(config(router, lines))
    assert imported.commands[1:] == [INTERFACE + added]
    assert_note(imported, note)


def test_one_value_for_both_levels():
    imported = Imported(config("is-type level-1-2", "isis passive; isis hello-interval level-2 5"))
    assert imported.commands[1] == f"{INTERFACE} passive on hello-interval 5s"
    assert_note(imported, "that of level 2")


def test_a_file_without_a_hostname():
    assert_note(Imported(config().partition("\n")[2]), "no hostname line")


def test_a_second_area_tag_is_not_merged():
    imported = Imported(config(f"router isis U; net {NET}; interface f; ip router isis U; "
                               "interface g; ip router isis V; interface h; isis passive"))
    assert imported.commands == [ROUTER]
    assert list(imported.notes) == [5, 6, 7, 8, 9, 10, 12]


def test_one_tag_in_two_vrfs():
    imported = Imported(config(
        f"router isis T vrf red; net {NET}; is-type level-2-only; segment-routing on; "
        "interface f vrf red; ip router isis T; interface red vrf red; ip router isis T", ""))
    assert imported.commands == [
        ROUTER, INTERFACE, ROUTER.replace("add", "add vrf red"),
        "interface add vrf red dev f ipv6 off", "interface add vrf red dev red passive on ipv6 off"]
    in_vrf, ambiguous = imported.notes.values()
    assert "cannot run in a VRF" in in_vrf and "several VRFs" in ambiguous


@pytest.mark.parametrize("encode", [
    lambda text: text.replace("\n", "\r\n").encode(),
    lambda text: text.replace("\n", "\r").encode(),
    lambda text: text.encode("utf-8-sig"),
    lambda text: text.encode("utf-16"),
    lambda text: ("\ufeff" + text).encode("utf-16-be"),
    lambda text: text.replace(" ", "\u00a0").encode(),
    lambda text: text.replace(" ", " \t").encode(),
    lambda text: re.sub(r"(?m)^ +", "", text).rstrip().encode(),
    lambda text: text.replace("to core1", "to Malm\xf6").encode("latin-1"),
], ids="crlf cr utf-8-mark utf-16-le utf-16-be no-break tabs unindented latin-1".split())
def test_the_form_of_the_file(encode):
    text = EDGE[EDGE.index("hostname"):]
    assert Imported(encode(text)).text == Imported(text).text


def test_a_file_without_exit():
    text = re.sub(r"(?m)^ *exit.*\n", "", EDGE)
    assert Imported(text).commands == Imported(EDGE).commands


@pytest.mark.parametrize("secret, written", [
    ("#x", '"#x"'), ('"x"', '"""x"""'), ("'", '"\'"'), ("\\", '"\\"'), ("a\\x1b", "a\\x1b"),
    ("gr\xfcn", '"gr\xfcn"'), ("vrf", "vrf"), ("help", "help"), ("%s%n", "%s%n")])
def test_a_secret_stays_one_word(no_module, secret, written):
    imported = Imported(config("", f"isis password md5 {secret}"))
    assert imported.commands[1:] == [
        f"key add dev e id 1 algorithm hmac-md5 secret {written}", INTERFACE]
    assert_parses(imported)


@pytest.mark.parametrize("name", ["#", "\\", '"', "vrf", "help", "a'b"])
def test_a_name_stays_one_word(no_module, name):
    imported = Imported(f"hostname {name}\nrouter isis T vrf {name}\nnet {NET}\n"
                        f"interface {name}\nip router isis T\n")
    assert len(imported.commands) == 2
    assert_parses(imported)


@pytest.mark.parametrize("line", [
    b"domain-password md5 hunter2 extra", b"domain-password hunter2", b"domain-password=hunter2",
    b"domain-pasword md5 hunter2", b"domain-password sha hunter2", b"hunter2",
    b"hunter2 authenticate snp validate", b"isis pasword md5 hunter2", b"isis password md5 hunter2",
    b"spf prefix-priority high A domain-password md5 hunter2", b"domain-password md5 hunter2\x1b",
    b"domain-password md5 hunter2\0x", b"domain-password md5 hunter2\xff",
    b"domain-password clear " + b"hunter2" * 10, b"domain-password md5 " + b"hunter2" * 40,
    b"router isis U\ndomain-password md5 hunter2", b"interface f\nisis password md5 hunter2",
], ids=lambda line: repr(line[:50]))
def test_no_note_has_a_password(line):
    imported = Imported(config().encode() + line)
    assert imported.commands == [ROUTER]
    assert imported.notes and "hunter" not in imported.text


@pytest.mark.parametrize("word", [
    b"\x1b[2J", b"a\x0brouter\x0cdel", b"\xc2\x9b", b"\xe2\x80\xae", b"\xe2\x80\xa8", b"a\0b",
    b"\xff", b"x" * 100000], ids=lambda word: repr(word[:12]))
def test_text_that_no_command_can_hold(word):
    imported = Imported(config(
        "hostname @; net @; spf prefix-priority high @; interface @; ip router isis T; "
        f"router isis U vrf @; net {NET}").encode().replace(b"@", word))
    assert imported.commands == [ROUTER.removesuffix(" hostname r")]
    assert list(imported.notes) == list(range(5, 12)) and len(imported.text) < 2000


def test_damaged_files(no_module):
    chance = random.Random(1)
    lines = [line.split() for line in EDGE.splitlines()]
    words = [word for line in lines for word in line] + ["no", "0", "\x1b", "\\", '"', "#", "-1"]
    for _ in range(25):
        damaged = [list(line) for line in lines]
        for line in chance.sample(damaged, 40):
            start = chance.randint(0, len(line))
            line[start:start + chance.randint(0, 2)] = chance.sample(words, chance.choice(
                [0, 0, 1, 1, 20]))
        assert_parses(Imported("\n".join(map(" ".join, damaged)) + "\n" + config()))


def test_a_path(tmp_path):
    (tmp_path / "frr.conf").write_text(config())
    assert isis("config", "import", "frr", tmp_path / "frr.conf").stdout.decode() == ROUTER + "\n"


@pytest.mark.parametrize("options", [[], ["-json"]])
@pytest.mark.parametrize("path, given, message", [
    ("/nonexistent", b"", "cannot open"), ("/", b"", "cannot read"),
    ("-", b"", 'has no "router isis"'), ("-", b"router ospf\n", 'has no "router isis"'),
    ("-", b"\xff\xfe\x00\xd8", "neither UTF-8 nor UTF-16"),
    ("-", config().encode() + b"x" * (5 << 20), "longer than"),
], ids="missing directory empty ospf broken-utf-16 long-line".split())
def test_a_file_that_is_refused(options, path, given, message):
    done = isis(*options, "config", "import", "frr", path, given=given)
    said = json.loads(done.stderr)["message"] if options else done.stderr.decode()
    assert (done.returncode, done.stdout) == (1, b"") and message in said
