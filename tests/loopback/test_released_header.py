# SPDX-License-Identifier: GPL-2.0
"""A program that was written for a release still compiles, and means the same."""

import subprocess
from pathlib import Path

import pytest

from harness.host.common import TOP

RELEASES = sorted(Path(__file__).with_name("released").glob("*.txt"))


def condition(name, value):
    if name == "enum":
        return f"sizeof(enum {value})"
    if value.startswith('"'):
        return f"!__builtin_strcmp({name}, {value})"
    # The bound of an enum grows with it.
    return f"{name} {'>=' if name.startswith('__') else '=='} {value}"


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_every_released_name_keeps_its_number(release):
    lines = [line.split() for line in release.read_text().splitlines() if line[0] != "#"]
    source = "#include <linux/isis.h>\n" + "".join(
        f'_Static_assert({condition(name, value)}, "{name}");\n' for name, value in lines)
    done = subprocess.run(["gcc", "-fsyntax-only", f"-I{TOP}/uapi", "-xc", "-"], input=source,
                          capture_output=True, text=True)
    assert lines and done.returncode == 0, done.stderr
