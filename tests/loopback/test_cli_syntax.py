# SPDX-License-Identifier: GPL-2.0
"""What `isis` answers without asking the kernel: help, and wrong command lines."""

import re
import shlex
import subprocess
from pathlib import Path

import pytest

DOCUMENTATION = Path(__file__).parents[2] / "Documentation"
OBJECTS = ["router", "interface", "neighbor", "database", "route", "topology", "monitor", "leak",
           "summary", "redistribute", "default", "capability", "interas", "te", "sr", "sid",
           "proxy", "key", "bfd", "config", "log", "hostname", "doctor", "metrics",
           "restart"]
NET = "49.0001.0000.0000.0001.00"

# Each command, and what its message must hold.
WRONG = {
    "bogus": 'unknown object "bogus"',
    "''": 'unknown object ""',
    "router frob": 'unknown command "frob"; try "isis router help"',
    "router show now": 'unknown word "now"',
    "router add": '"net" is missing',
    "router add net": '"net" needs a value',
    "router add net 49.0001": 'net "49.0001" is not a NET',
    "router add net 49.001.0000.0000.0001.00": "is not a NET",
    f"router add net {'11' * 12}{NET}": "is not a NET",
    "router add net 49.0001.0000.0000.0001.01": "does not end in 00",
    f"router add net {NET} net 49.0002.0000.0000.0002.00": "another system ID",
    "router add" + "".join(f" net 4{n}{NET[2:]}" for n in range(4)): "one more than the 3",
    "router set level 3": 'level "3" is not 1, 2 or 1-2',
    "router set level 1-": 'level "1-" is not',
    "router set level 1 level 2": '"level" is given twice',
    "router set spf 1": '"spf" is ambiguous: spf-initial spf-short',
    "router set overl o": 'overload "o" is not on or off',
    "router set overload-on x": 'overload-on-startup "x" is not a time',
    "router show vrf": '"vrf" needs a value',
    "vrf a router show vrf b": '"vrf" is given twice',
    "vrf a": "an object is missing",
    "config apply": '"FILE" is missing',
    "router set overload o": 'overload "o" is not on or off',
    "router set table -1": 'table "-1" is not a 32-bit number or main',
    "router set route-metric 4294967296": 'route-metric "4294967296" is not',
    "router set route-metric 18446744073709551617": "is not a 32-bit number",
    "router set route-metric 1x": 'route-metric "1x" is not',
    "router set lsp-lifetime 1500ms": 'lsp-lifetime "1500ms" is not a multiple of 1s',
    "router set spf-short 5parsecs": 'spf-short "5parsecs" is not a time',
    "router set spf-short 9999999h": "is too long a time",
    "router set flood-interval 0.5us": "is not a time",
    "router set router-id ::1": 'router-id "::1" is not an IPv4 address',
    "router set router-id6 10.0.0.1": "is not an IPv6 address",
    f"router set hostname {'x' * 256}": "is longer than 255 bytes",
    "interface add metric 5": '"dev" is missing',
    "interface add dev abcdefghijklmnop": "is longer than 15 bytes",
    "interface add dev e type nbma": 'type "nbma" is not broadcast or point-to-point',
    "interface del dev e metric 1": 'unknown word "metric"',
    "interface set dev e bandwidth 1.5bit": 'bandwidth "1.5bit" is not a rate',
    "interface set dev e delay none delay 1ms": '"delay" is given twice',
    "interface set dev e" + " srlg 1" * 129: "one more than the 128",
    "interas add dev e remote-id 10.0.0.1": '"remote-as" is missing',
    "interas set dev e neighbor ::1 neighbor ::2": "a second address of the same family",
    "interas set dev e reverse neighbor ::1": 'unknown word "neighbor"',
    "te path from a": '"to" is missing',
    "te path to asbr a": 'asbr "a" is not an IPv4 or IPv6 address',
    "sr set srgb 16000": 'srgb "16000" is not a range',
    "sr set srlb 200-100": 'srlb "200-100" is not a range',
    "sid add 10.0.0.1/32": '"index" is missing',
    "proxy set system-id 0000.0000": 'system-id "0000.0000" is not',
    "proxy set area-sid 10.0.0.1/32": '"index" is missing',
    "proxy set area-sid none index 1": '"index" needs a value for "area-sid"',
    "database show level 1-2": 'level "1-2" is not 1 or 2',
    "database show a b": 'unknown word "b"',
    "route get": '"ADDRESS" is missing',
    "route get 10.0.0.0/8": '"10.0.0.0/8" is not an IPv4 or IPv6 address',
    "route show 10.0.0.0/33": '"10.0.0.0/33" is not a prefix',
    "route show 10.0.0.1/8": "did you mean 10.0.0.0/8?",
    "monitor everything": 'unknown word "everything"',
    "leak add sideways 10.0.0.0/8": '"sideways" is not up, down or proxy',
    "leak del up": '"PREFIX" is missing',
    "summary add 10.0.0.0/8": '"level" is missing',
    "redistribute add proto smoke level 2": 'proto "smoke" is not',
    "default add ipx level 2": '"ipx" is not ipv4 or ipv6',
    "capability add type 200 value abc": 'value "abc" is not',
    f"capability add type 200 value {'00' * 256}": "is not up to 255 pairs",
    "'\x1b[2J'": r'unknown object "\x1b[2J"',
    "-bogus router": 'unknown option "-bogus"',
    "-color=pink router": '-color "pink" is not always, auto or never',
    "-json=1 router": 'unknown option "-json=1"',
    "config import x": 'unknown word "x"',
    "config apply x confirm soon": 'confirm "soon" is not a time',
    "route show root 10.0.0.1/8": "did you mean 10.0.0.0/8?",
    "-netns": '"-netns" needs a value',
    "-netns nowhere router": 'cannot open network namespace "nowhere"',
    "-netns ../x router": '"../x" is not the name of a network namespace',
    "-batch /nonexistent": 'cannot open "/nonexistent"',
    "-batch / ": 'cannot read "/"',
    "-batch - router": '"router" cannot follow',
}


def isis(command, input=""):
    return subprocess.run(["isis", *shlex.split(command)], input=input, capture_output=True,
                          text=True)


def test_a_wrong_command_names_the_word(no_module):
    for command, message in WRONG.items():
        done = isis(command)
        assert (done.returncode, done.stdout) == (1, ""), command
        assert message in done.stderr and done.stderr.count("\n") == 1, command


def test_help_and_version():
    usage = isis("-help")
    assert usage.returncode == 0 and all(name in usage.stdout for name in OBJECTS)
    assert isis("h").stdout == isis("help").stdout == isis("--help").stdout == usage.stdout
    assert (isis("").returncode, isis("").stderr) == (1, usage.stdout)
    assert re.fullmatch(r"isis \d+\.\d+\.\d+, .*\n", isis("-V").stdout)
    assert isis("interface add help").stdout == isis("interface help").stdout


def test_an_abbreviation_means_the_first_object_that_it_fits():
    for short, name in {"r": "route", "router": "router", "i": "interface", "n": "neighbor",
                        "neighbour": "neighbor", "d": "database", "de": "default", "t": "topology",
                        "m": "monitor", "l": "leak", "s": "summary", "re": "redistribute",
                        "c": "capability", "lo": "log", "ho": "hostname", "do": "doctor",
                        "me": "metrics"}.items():
        assert name in isis(f"{short} h").stdout.splitlines()[0].split(), short


@pytest.mark.parametrize("page", ["cli.rst", "man/isis.8"])
def test_every_word_of_the_help_is_documented(page):
    def words(text):
        return set(re.findall(r"[a-z][a-z0-9-]+", text))

    text = re.sub(r"\\f[BIRP]", "", (DOCUMENTATION / page).read_text()).replace("\\-", "-")
    for name in OBJECTS:
        grammar = re.split(r"^\S+ :=", isis(f"{name} help").stdout, flags=re.M)[0]
        assert words(grammar.removeprefix("Usage:")) - words(text) == set(), name


def test_a_batch_names_the_line_that_is_wrong():
    lines = "# note\n\n  route help  # note\r\nroute 'a b'\nroute \"x\nroute\0\nmonitor help"
    stopped, forced = isis("-batch -", lines), isis("-force -batch -", lines)
    assert stopped.returncode == forced.returncode == 1
    assert stopped.stdout == isis("route help").stdout
    assert stopped.stderr == 'isis: -:4: unknown command "a b"; try "isis route help"\n'
    assert forced.stdout == stopped.stdout + isis("monitor help").stdout
    assert forced.stderr == stopped.stderr + ("isis: -:5: a quotation mark is not closed\n"
                                              "isis: -:6: the line holds a NUL byte; is it "
                                              "UTF-16 with no byte-order mark?\n")


@pytest.mark.parametrize("encoding, end, space", [
    ("utf-8", "\r", " "), ("utf-8", "\n", "\u00a0"), ("utf-16-le", "\r\n", "\t"),
    ("utf-16-be", "\n", " ")], ids=ascii)
def test_a_batch_as_editors_save_it(tmp_path, encoding, end, space):
    # The long comment puts a surrogate pair across the end of a buffer.
    lines = ["\ufeff# " + "\U0001f310" * 5000, f"route{space}help{space}", "", "caf\u00e9"]
    (tmp_path / "batch").write_bytes(end.join(lines).encode(encoding))
    done = isis(f"-batch {tmp_path}/batch")
    assert done.stdout == isis("route help").stdout
    assert done.stderr == isis("caf\u00e9").stderr.replace(": ", f": {tmp_path}/batch:4: ", 1)


def test_no_line_of_broken_utf16_is_run(tmp_path):
    (tmp_path / "batch").write_bytes("route help\nroute".encode("utf-16")[:-1])
    done = isis(f"-batch {tmp_path}/batch")
    assert (done.returncode, done.stdout) == (1, "") and "neither UTF-8 nor UTF-16" in done.stderr


def test_output_that_cannot_be_written_is_an_error():
    with open("/dev/full", "w") as full:
        done = subprocess.run(["isis", "help"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1 and "cannot write" in done.stderr
