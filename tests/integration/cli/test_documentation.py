# SPDX-License-Identifier: GPL-2.0
"""The worked examples of the manual, run as they are written."""

import re
import subprocess
import textwrap

import pytest

from harness.manual import DOCUMENTATION
from harness.wait import wait_equal

pytestmark = pytest.mark.simulated


def shell(script, check=True):
    done = subprocess.run(["sh", "-ec", script], capture_output=True, text=True, timeout=300)
    assert not (check and done.returncode), f"{script}\n{done.stderr}"
    return done.stdout


@pytest.mark.parametrize("page", ["quick-start", "configuration", "two-levels", "bgp-ls",
                                  "traffic-engineering", "segment-routing", "area-proxy",
                                  "fast-reroute"])
def test_the_example(lab, page):
    """An `sh` block must succeed; each command of a `console` block must come to its output."""
    lab.callback(shell, "ip -all netns del")
    blocks = re.findall(r"^\.\. code-block:: (sh|console)\n\n((?:    .*\n|\n)+)",
                        (DOCUMENTATION / f"{page}.rst").read_text(), re.M)
    assert {kind for kind, _ in blocks} == {"sh", "console"}
    for kind, text in blocks:
        text = textwrap.dedent(text)
        if kind == "sh":
            shell(text)
            continue
        for exchange in re.split(r"^# ", text, flags=re.M)[1:]:
            command, _, output = exchange.partition("\n")
            wait_equal(lambda: " ".join(shell(command, check=False).split()),
                       " ".join(output.split()), step=2)
    assert shell("ip netns") == "", "the next example would trip over these"
