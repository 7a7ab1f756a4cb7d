# SPDX-License-Identifier: GPL-2.0
"""No computation makes a session fall. It needs real time and a quiet host."""

import pytest

from harness.bfd import failures_in_a_cold_start


@pytest.mark.matrix
def test_sessions_last_through_a_cold_start_of_200000_routes(lab):
    assert failures_in_a_cold_start(lab, 20) == 0
