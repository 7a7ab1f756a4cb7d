# SPDX-License-Identifier: GPL-2.0
"""The work that a change causes does not grow with what the change leaves alone."""

import pytest

from growth import cases
from growth.meter import Counter


@pytest.mark.ageing
@pytest.mark.parametrize("case", [each for each in cases() if each.test_sizes],
                         ids=lambda case: case.name)
def test_growth(case, progress):
    small, large = (Counter().measure(case, size) for size in case.test_sizes)
    progress(f"{small:.0f}, and at ten times the size {large:.0f}")
    assert 0 < small and large <= case.growth * small
