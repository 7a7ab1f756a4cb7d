# SPDX-License-Identifier: GPL-2.0
"""The count of results, printed as they come."""

import collections
import textwrap
import threading

from .common import say


class Tally:
    def __init__(self):
        self._lock = threading.Lock()
        self._counts = collections.Counter()
        self._failed = []

    def add(self, outcome, name, detail="", seconds=None):
        """`outcome` is passed, failed or skipped."""
        line = f"{dict(passed='ok  ', failed='FAIL', skipped='skip')[outcome]} {name}"
        if seconds is not None:
            line += f" ({seconds:.1f} s)"
        with self._lock:
            self._counts[outcome] += 1
            if outcome == "failed":
                self._failed.append((name, detail))
            say(f"{line}\n{textwrap.indent(detail, '     ')}".rstrip())

    def finish(self):
        """Print the closing line and return the exit status."""
        counts = self._counts
        # A log is often read by its end alone.
        for name, detail in self._failed:
            lines = detail.splitlines()
            say("\n     ".join([f"FAILED {name}", *lines[:3], *lines[3:][-9:]]))
        skipped = f", {counts['skipped']} skipped" if counts["skipped"] else ""
        say(f"{counts['passed']} passed, {counts['failed']} failed{skipped}")
        return 1 if counts["failed"] or not counts["passed"] else 0
