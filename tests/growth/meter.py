# SPDX-License-Identifier: GPL-2.0
"""The cost of a change: as a count of the module's basic blocks, or as time."""

import contextlib
import statistics
import time
from pathlib import Path

from harness import module
from harness.lab import Lab
from harness.wait import wait_for

BLOCKS = Path("/sys/module/isis/parameters/blocks")
# Longer than any back-off or delay that follows a change.
QUIET = 1


class Meter:
    def __init__(self):
        self.samples = []

    def record(self, value):
        """For a case that measures something itself, such as memory."""
        self.samples.append(value)

    def measure(self, case, size):
        """The median of the samples that `case` takes, in a lab of its own."""
        self.samples = []
        with Lab() as lab:
            case.run(lab, size, self)
        module.reload()
        return statistics.median(self.samples)


class Counter(Meter):
    """For simulated time, in which all work is done before the clock moves."""

    @contextlib.contextmanager
    def working(self):
        time.sleep(QUIET)
        before = int(BLOCKS.read_text())
        yield
        time.sleep(QUIET)
        self.record(int(BLOCKS.read_text()) - before)

    waiting = working


def _workers_ms():
    """The CPU time of the kernel's worker threads, by thread."""
    times = {}
    for process in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if (process / "comm").read_text().startswith("kworker/"):
                times[process] = int((process / "schedstat").read_text().split()[0]) / 1e6
    return times


def _spent(before, after):
    return sum(ms - before.get(process, 0) for process, ms in after.items())


def _idle_workers():
    """Their times, once they have used less than a twentieth of a CPU for a while."""
    def idle():
        before = _workers_ms()
        time.sleep(QUIET / 2)
        after = _workers_ms()
        return _spent(before, after) < QUIET * 25 and after

    return wait_for(idle, 600)


class Clock(Meter):
    @contextlib.contextmanager
    def working(self):
        """The CPU time that the kernel's workers spend on the change, until they are idle."""
        before = _idle_workers()
        yield
        self.record(_spent(before, _idle_workers()))

    @contextlib.contextmanager
    def waiting(self):
        """The time that the block takes."""
        _idle_workers()
        start = time.monotonic()
        yield
        self.record((time.monotonic() - start) * 1000)
