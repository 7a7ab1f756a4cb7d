# SPDX-License-Identifier: GPL-2.0
"""The files that the manual prints, so that tests run what readers copy."""

import re
import textwrap
from pathlib import Path

DOCUMENTATION = Path(__file__).resolve().parents[2] / "Documentation"


def listing(page, name):
    """The code block whose caption ends with that file name."""
    found = re.search(rf"^ +:caption: .*\b{re.escape(name)}\n\n((?:    .*\n|\n)+)",
                      (DOCUMENTATION / f"{page}.rst").read_text(), re.M)
    return textwrap.dedent(found[1]).strip() + "\n"
