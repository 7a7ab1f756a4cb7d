# SPDX-License-Identifier: GPL-2.0
"""Allocations that fail on demand."""

import contextlib
import re
from pathlib import Path

FAILSLAB = Path("/sys/kernel/debug/failslab")


def set_failslab(start, end, settings=()):
    """Allocations count if they are called from between these addresses."""
    for name, value in {"require-start": hex(start), "require-end": hex(end), "verbose": 0,
                        **dict(settings)}.items():
        (FAILSLAB / name).write_text(str(value))


def _module():
    size, start = re.search(r"^isis (\d+) .* (0x\w+)", Path("/proc/modules").read_text(),
                            re.M).groups()
    return int(start, 16), int(start, 16) + int(size)


def _function(name):
    found = re.search(rf"^(\w+) [tT] {name}\n(\w+)", Path("/proc/kallsyms").read_text(), re.M)
    return [int(each, 16) for each in found.groups()]


@contextlib.contextmanager
def failing_allocations(interval, under=None):
    """Every so many of those made by or for the module, or `under` one function of the kernel."""
    set_failslab(*(_function(under) if under else _module()),
                 {"stacktrace-depth": 32, "times": -1, "interval": interval, "probability": 100})
    try:
        yield
    finally:
        (FAILSLAB / "probability").write_text("0")
