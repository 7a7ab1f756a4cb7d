# SPDX-License-Identifier: GPL-2.0
"""Random networks under random events: no loop, nothing lost, nothing stale, no churn, no gap."""

import os

import pytest

from harness.invariant import trial
from harness.invariant.generator import Generator
from harness.invariant.proxied import ProxiedGenerator
from harness.mutate import parse_seeds

pytestmark = pytest.mark.ageing

SCRIPTS_SHOWN = 3


@pytest.mark.parametrize("generator, seeds", [
    pytest.param(Generator, "1-40", id="plain"),
    pytest.param(ProxiedGenerator, "1-16,85,231,334,570,671,876", id="proxied")])
def test_invariants(lab, klog, progress, generator, seeds):
    testbed, violations, deliveries, repairs = trial.Testbed(lab), [], 0, 0
    for count, seed in enumerate(parse_seeds(os.environ.get("ISIS_FUZZ_SEEDS") or seeds), 1):
        each = trial.Trial(testbed, seed, generator)
        try:
            each.run()
        except trial.Violation as violation:
            violations.append(str(violation))
        deliveries += each.deliveries
        repairs += each.repairs
        # Before the log wraps.
        klog.lines()
        progress(f"{count} seeds, {deliveries} deliveries and {repairs} backups checked")
    if violations:
        pytest.fail("\n".join(violations[:SCRIPTS_SHOWN]
                              + [each.partition("\n")[0] for each in violations]), pytrace=False)
    assert deliveries
