# SPDX-License-Identifier: GPL-2.0
"""Bash completion. It runs the programs only for their help, so no module is involved."""

import os
import re
import select
import subprocess
from pathlib import Path

import pytest

from harness.host import build
from harness.host.common import TOP
from harness.wait import TIMEOUT

SCRIPT = TOP / "userspace/packaging/completion.bash"
# What completes devices and namespaces, as it prints them.
IP = """
ip() {
    case $* in
    'netns list') printf '%s\\n' 'left (id: 0)' right ;;
    '-brief link show') printf '%s  UP\\n' lo eth0 eth1@if7 blue '$(true)' ;;
    '-brief link show type vrf') echo 'blue  UP' ;;
    '-netns left -brief link show') echo 'inside0  DOWN' ;;
    esac
}
"""
SERVER = """
while IFS= read -r COMP_LINE; do
    COMP_POINT=${#COMP_LINE}
    _isis "${COMP_LINE%% *}"
    echo "${COMPREPLY[*]}"
done
"""


@pytest.fixture(scope="module")
def environment():
    """The sanitized program's build directory also has the plain ones, which start faster."""
    tools = build.tools(Path(os.environ["ISIS_BGPLS"]).parents[1])
    return {"PATH": f"{tools[0].parent}:/usr/bin:/bin:/usr/sbin", "TERM": "dumb"}


@pytest.fixture(scope="module")
def offers(environment):
    script = f'set -u; . "$0"; compopt() {{ COMPREPLY=(FILES); }}; {IP} {SERVER}'
    with subprocess.Popen(["bash", "-c", script, SCRIPT], env=environment, text=True, bufsize=1,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT) as bash:
        def ask(line):
            print(line, file=bash.stdin)
            if not select.select([bash.stdout], [], [], TIMEOUT)[0]:
                bash.kill()
            answer = bash.stdout.readline()
            assert answer and SCRIPT.name not in answer, answer
            return set(answer.split())

        yield ask


@pytest.mark.parametrize("line, wanted", {
    "isis r": "route router redistribute restart",
    "isis -": "-json -pretty -details -statistics -netns -help -Version -force -batch "
              "-brief -color -4 -6",
    "isis -json -netns ": "left right",
    "isis -batch ": "FILES",
    "isis config ": "show apply check save confirm import help",
    "isis config apply ": "FILES",
    "isis config import frr ": "FILES",
    "isis log show ": "neighbor lsp spf vrf",
    "isis config show ": "vrf",
    "isis database show level 2 file ": "FILES",
    "isis interface add ": "dev",
    "isis interface add dev ": r"lo eth0 eth1 blue \$\(true\)",
    "isis interface add dev e": "eth0 eth1",
    "isis -n left interface del dev ": "inside0",
    "isis interface del dev eth0 ": "vrf",
    "isis int a d eth0 ty ": "broadcast point-to-point",
    "isis interface set dev eth0 level ": "1 2 1-2 auto",
    "isis interface set dev eth0 metric ": "",
    "isis interface set dev eth0 delay 1ms pa": "passive padding",
    "isis interface set dev eth0 neighbor 2001:db8::1 passive ": "on off",
    "isis interface add type broadcast dev e": "eth0 eth1",
    "isis neighbour clear d": "dev",
    "isis router set hostname level level ": "1 2 1-2",
    "isis router set lsp-lifetime ": "",
    "isis redistribute add proto ": "connected static bgp",
    "isis redistribute add proto babel ": "level",
    "isis key add level 1 id 1 algorithm hmac-sha-2": "hmac-sha-224 hmac-sha-256",
    r"isis key add level 1 id 1 algorithm cleartext secret a\ b send ": "on off",
    "isis vrf ": "blue",
    "isis vrf blue neighbor show ": "dev",
    "isis route show vrf ": "blue",
    "isis nonsense ": "",
    "isis router nonsense ": "",
    "isis-bgpls ": "export collect peers nlri topology path monitor help",
    "isis-bgpls -socket ": "FILES",
    "isis-bgpls -json topology ": "dot",
    "isis-bgpls export local-as 1 router-id 192.0.2.1 vrf ": "blue",
    "isis-bgpls collect local-as 1 router-id 192.0.2.1 listen :: peer ::1 remote-as 2 ":
        "port source passive password-file ttl-security max-nlri peer",
}.items())
def test_offers(offers, line, wanted):
    assert offers(line) == set(wanted.split())


def keywords(usage):
    """The lower-case words of a usage, less its prose and what spells a single value."""
    usage = re.sub(r"^(?!Usage)[A-Z][a-z].*|;.*|as in ip route|^\w+ := (NUMBER|AREA).*", "", usage,
                   flags=re.M)
    return set(re.findall(r"(?<!\S)[a-z][\w-]*(?!\S)", usage)) - {"isis", "isis-bgpls", "where"}


def explore(offers, line, missing, skipped):
    """Takes from `missing` what is offered after `line`, breadth first."""
    lines, met = [line], set()
    while lines and missing:
        line = lines.pop(0)
        found = frozenset(offers(f"{line} ")) - {"help"}
        missing -= found
        # Where a value is due, the offers do not tell one place from another.
        place = found, line.split()[-1] if len(found) < 2 or "eth0" in found else None
        if place not in met:
            met.add(place)
            words = set() if "eth0" in found else found - skipped
            lines += [f"{line} {word}" for word in [*sorted(words), "9"]]


def test_every_word_of_every_usage_is_offered(offers, environment):
    def usage(*words):
        return subprocess.check_output([*words, "help"], env=environment, text=True)

    objects = keywords(usage("isis"))
    assert offers("isis ") == objects and len(objects) > 10
    for line in ["isis-bgpls"] + [f"isis {name}" for name in objects - {"help"}]:
        commands = offers(f"{line} ") - {"help", "vrf"}
        text = usage(*line.split())
        missing = keywords(text) - commands - set(line.split())
        # Options that lead to no more words, to save time.
        skipped = {"FILES", "vrf", *re.findall(r"\[ (\S+) (?:N|TIME|RATE|MASK|BYTES) \]", text)}
        for command in sorted(commands):
            explore(offers, f"{line} {command}", missing, skipped)
        assert not missing, line


def test_at_a_terminal(environment, tmp_path):
    """Real Tabs, for what readline does itself, and the real ip."""
    (tmp_path / "my router.conf").touch()
    ours, theirs = os.openpty()
    with subprocess.Popen(["bash", "--rcfile", SCRIPT, "-i"], env=environment, cwd=tmp_path,
                          stdin=theirs, stdout=theirs, stderr=theirs,
                          start_new_session=True) as bash:
        try:
            for keys, wanted in (("isis conf\tap\tmy\t", r"isis config apply my\ router.conf "),
                                 ("isis nei\tsh\td\tlo\t", "isis neighbor show dev lo")):
                # Ctrl-A, to print the line rather than run it.
                os.write(ours, f"{keys}\x01echo '\x05' > {tmp_path}/line; echo $((6 * 7))done\n"
                         .encode())
                screen = b""
                while b"42done" not in screen:
                    assert select.select([ours], [], [], TIMEOUT)[0], screen
                    screen += os.read(ours, 4096)
                assert (tmp_path / "line").read_text().startswith(wanted)
        finally:
            bash.kill()
            os.close(ours)
            os.close(theirs)
