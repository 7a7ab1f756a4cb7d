# SPDX-License-Identifier: GPL-2.0
"""The Debian releases whose daemons harness.host.archive unpacks, and where a guest finds them."""

import os
from pathlib import Path

ALL = "12", "13"
FRR = {"8": "12", "10": "13", "newest": "unstable"}


def of_frr(version):
    """By the values of the make variable FRR."""
    return FRR[version or "8"]


def root(release):
    return Path(os.environ["ISIS_CACHE"], f"debian-{release}")
