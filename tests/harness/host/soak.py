# SPDX-License-Identifier: GPL-2.0
"""Long runs of the seeded tests, which `make check` runs briefly."""

import itertools
import os
import time
from concurrent.futures import ThreadPoolExecutor

from ..mutate import parse_seeds
from . import kernels
from .common import CPUS
from .integration import Session

# The fuzzers that need a guest: name, and the test that it is.
SENDERS = {"frames": "test_mutation and (test_pdus or test_bfd_packets)",
           "requests": "test_mutation and test_requests"}
SENDER_SCALE = 10
CHURN_GUESTS = "6.12", "debug"
CHAOS_SEEDS = range(1, 4)
INVARIANT_SEEDS, SEEDS_PER_GUEST = "1-2000", 100


def _run(guest, pattern, build, tally, **settings):
    Session(guest, build, tally, ["-k", pattern, "--anywhere"], environment={
        f"ISIS_FUZZ_{name.upper()}": str(value) for name, value in settings.items()}).work()


def send(name, build, tally, seconds):
    """A guest for each seed, until the time is up: inside one, the clock is simulated."""
    end = time.monotonic() + seconds
    for seed in itertools.count(1):
        if time.monotonic() >= end:
            return
        _run("uml-sim", SENDERS[name], build, tally, scale=SENDER_SCALE, seed=seed)


def churn(guest, build, tally, seconds):
    _run(guest, "test_churn and come_and_go", build, tally, time=seconds)


def chaos(build, tally, seed):
    _run("uml-sim", "test_chaos or test_allocations_fail", build, tally, scale=2, seed=seed)


def invariants(build, tally):
    """Without the sanitizers, which would take several times as long."""
    def run(part):
        _run("fast-sim", "test_invariants", build, tally, seeds=",".join(map(str, part)))

    seeds = parse_seeds(os.environ.get("ISIS_FUZZ_SEEDS") or INVARIANT_SEEDS)
    kernels.fast()
    with ThreadPoolExecutor(CPUS) as pool:
        list(pool.map(run, (seeds[first:first + SEEDS_PER_GUEST]
                            for first in range(0, len(seeds), SEEDS_PER_GUEST))))
