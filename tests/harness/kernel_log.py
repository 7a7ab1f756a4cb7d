# SPDX-License-Identifier: GPL-2.0
"""The kernel log, and what in it means that the kernel has been harmed."""

import os
import re

REPORT = re.compile(r"\b(BUG:|WARNING:|Oops|UBSAN:|KASAN:|ODEBUG:|Kernel panic|Call Trace:"
                    r"|general protection fault|INFO: (task|rcu|trying to register)"
                    r"|unregister_netdevice: waiting|ref_tracker:|new suspected memory leaks)")


def first_report(lines):
    """The first oops, warning or sanitizer report with the lines after it, or None."""
    for number, line in enumerate(lines):
        if REPORT.search(line):
            return "\n".join(lines[max(number - 2, 0):number + 100])
    return None


class KernelLog:
    """The messages that were logged since this object was made."""

    def __init__(self):
        self._fd = os.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK)
        os.lseek(self._fd, 0, os.SEEK_END)
        self._lines = []

    def lines(self):
        while True:
            try:
                record = os.read(self._fd, 8192).decode(errors="replace")
            except BlockingIOError:
                return self._lines
            self._lines.append(record.partition(";")[2].partition("\n")[0])

    def close(self):
        os.close(self._fd)
