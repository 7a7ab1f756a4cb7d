# SPDX-License-Identifier: GPL-2.0
"""Random networks under random events: no loop, nothing lost, nothing stale, no churn, no gap."""

import os

import pytest

from harness.invariant import trial
from harness.mutate import parse_seeds

pytestmark = pytest.mark.ageing

SEEDS = "1-40"
SCRIPTS_SHOWN = 3


def test_invariants(lab, klog, progress):
    testbed, violations, deliveries = trial.Testbed(lab), [], 0
    for count, seed in enumerate(parse_seeds(os.environ.get("ISIS_FUZZ_SEEDS") or SEEDS), 1):
        each = trial.Trial(testbed, seed)
        try:
            each.run()
        except trial.Violation as violation:
            violations.append(str(violation))
        deliveries += each.deliveries
        # Before the log wraps.
        klog.lines()
        progress(f"{count} seeds, {deliveries} deliveries checked")
    if violations:
        pytest.fail("\n".join(violations[:SCRIPTS_SHOWN]
                              + [each.partition("\n")[0] for each in violations]), pytrace=False)
    assert deliveries
