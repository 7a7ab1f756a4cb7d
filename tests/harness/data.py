# SPDX-License-Identifier: GPL-2.0
"""The pytest plugin for other projects' data, in guests and on the host."""

import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def test_data():
    """The directory of captures and maps; the test is skipped without it."""
    name = os.environ.get("ISIS_TEST_DATA")
    if not name or not Path(name).is_dir():
        pytest.skip("ISIS_TEST_DATA is not a directory")
    return Path(name)
