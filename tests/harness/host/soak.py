# SPDX-License-Identifier: GPL-2.0
"""Long runs of the seeded tests, which `make check` runs briefly."""

import itertools
import time

from .integration import Session

# The fuzzers that need a guest: name, and the test that it is.
SENDERS = {"frames": "test_mutation and test_pdus", "requests": "test_mutation and test_requests"}
SENDER_SCALE = 10
CHAOS_SEEDS = range(1, 4)


def _run(guest, pattern, build, tally, scale, seed=0):
    Session(guest, build, tally, ["-k", pattern, "--anywhere"],
            environment={"ISIS_FUZZ_SCALE": str(scale), "ISIS_FUZZ_SEED": str(seed)}).work()


def send(name, build, tally, seconds):
    """A guest for each seed, until the time is up: inside one, the clock is simulated."""
    end = time.monotonic() + seconds
    for seed in itertools.count(1):
        if time.monotonic() >= end:
            return
        _run("uml-sim", SENDERS[name], build, tally, SENDER_SCALE, seed)


def churn(build, tally, scale):
    _run("debug", "test_churn and come_and_go", build, tally, scale)


def chaos(build, tally, seed):
    _run("uml-sim", "test_chaos or test_allocations_fail", build, tally, 4, seed)
