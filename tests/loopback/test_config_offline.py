# SPDX-License-Identifier: GPL-2.0
"""isis config check FILE offline."""

import json
import subprocess

import pytest

ROUTER = "router add net 49.0001.0000.0000.0001.00"


@pytest.fixture
def check(tmp_path):
    def run(*lines, **options):
        (tmp_path / "isis.conf").write_text("\n".join(lines))
        done = subprocess.run(["isis", "config", "check", "isis.conf", "offline"], cwd=tmp_path,
                              capture_output=True, text=True, **options)
        assert (done.returncode, done.stdout) == (1 if done.stderr else 0, "")
        return done.stderr

    return run


def test_a_good_file_needs_no_module_and_no_secret(check):
    assert check(ROUTER, "key add level 1 id 1 algorithm hmac-md5 secret-file /nowhere",
                 "interface add dev eth0 priority 127 metric-1 auto",
                 "leak add down 10.0.0.0/8 ge 8 le 32") == ""
    assert "is empty" in check("", " ")


@pytest.mark.parametrize("line, message", {
    "interface add dev e priority 200": 'priority "200" is out of range (0 to 127)',
    "interface add dev e priority-2 128": "(0 to 127)",
    "interface add dev e bfd-interval 1ms": "(3300us to 10s)",
    "interface add dev e te-metric 16777216": "(0 to 16777215)",
    "interas add dev e remote-as 1 remote-id 192.0.2.1 reverse delay 17s": "is out of range",
    "router set hostname 'a b'": "is not printable ASCII",
    "sr set srgb 1-100": 'srgb "1-100" is out of range (16 to 1048575)',
    "key add level 1 id 65536 algorithm hmac-md5 secret x": "(0 to 65535)",
    f"key add level 1 id 1 algorithm cleartext secret {'x' * 65}": "at most 64 bytes",
    "leak add down 10.0.0.0/8 ge 16 le 12": 'le "12" is out of range (16 to 32)',
    "redistribute add proto static level 2 metric 64 metric-type external": "(0 to 63)",
    "capability add type 256 value 00": "(0 to 255)",
}.items())
def test_a_value_out_of_range(check, line, message):
    said = check(ROUTER, line)
    assert said.startswith("isis: isis.conf:2: ") and message in said


def test_an_error_as_json(tmp_path):
    done = subprocess.run(["isis", "-json", "-batch", "-"], input="\n\x1b", capture_output=True,
                          text=True)
    assert json.loads(done.stderr) == {
        "code": "usage", "file": "-", "line": 2,
        "message": r'isis: -:2: unknown object "\x1b"; try "isis help"'}
