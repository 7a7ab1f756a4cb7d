# SPDX-License-Identifier: GPL-2.0
"""The users, groups and directories that the daemons' packages would have made."""

import functools
import subprocess
import tempfile
from pathlib import Path

LINES = {"group": "frrvty:x:64990:root\nsystemd-network:x:64991:\n",
         "passwd": "systemd-network:x:64991:64991::/:/bin/false\n"}


@functools.cache
def add():
    for name, lines in LINES.items():
        copy = Path(tempfile.mkdtemp(), name)
        copy.write_text(lines + Path("/etc", name).read_text())
        subprocess.run(["mount", "--bind", copy, f"/etc/{name}"], check=True)
    Path("/run/frr").mkdir(exist_ok=True)
