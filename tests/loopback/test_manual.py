# SPDX-License-Identifier: GPL-2.0
"""What the manual names must exist: its tests, and its commands."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from harness.host import build
from harness.wait import TIMEOUT

TOP = Path(__file__).resolve().parents[2]


def literals(page):
    text = (TOP / "Documentation" / page).read_text()
    return [" ".join(each.split()) for each in re.findall(r"``(.+?)``", text, re.S)]


def test_the_tests_of_each_standard_exist():
    existing = set()
    for path in TOP.glob("tests/**/test_*.py"):
        existing |= {path.name, *(f"{path.name}::{name}" for name in re.findall(
            r"^def (test_\w+)", path.read_text(), re.M))}
    named = {each for each in literals("standards.rst") if each.startswith("test_")}
    assert named and not named - existing


@pytest.fixture
def isis(no_module):
    """Runs a command line."""
    directory = Path(os.environ["ISIS_BGPLS"]).parents[1]
    program, = (path for path in build.tools(directory) if path.name == "isis")
    return lambda line: subprocess.run([program, *shlex.split(line)[1:]], capture_output=True,
                                       text=True, timeout=TIMEOUT)


def test_the_commands_for_those_who_migrate_parse(isis):
    """A command that parses gets as far as missing the module."""
    assert isis("isis interface set dev eth0 metric-3 20").returncode == 1
    # FRR has commands that start with "isis" too. Ours are in the last column.
    rows = re.findall(r"^   \* - .*\n(?:     .*\n)+",
                      (TOP / "Documentation/migrating.rst").read_text(), re.M)
    cells = [" ".join(row.split("\n     - ")[2].split()).strip("`") for row in rows]
    commands = [cell for cell in cells if cell != "isis"]
    assert commands
    for command in commands:
        done = isis(command)
        assert done.returncode == 2 and "is not loaded" in done.stderr, (command, done.stderr)
