# SPDX-License-Identifier: GPL-2.0
"""The tests that need no module. They run on this machine's loopback, under ASan and UBSan."""

import contextlib
import functools
import os
from xml.etree import ElementTree

from . import build as product
from .common import TOP, Failure, call, locked

CFLAGS = "-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all"


def run(build, tally, pattern=""):
    directory = build / "sanitized"
    program, report = directory / "isis-bgpls", directory / "report.xml"
    pytest = functools.partial(call, "env", f"ISIS_BGPLS={program}",
                               f"PATH={directory}:{os.environ['PATH']}", "/usr/bin/python3", "-B",
                               "-m", "pytest", "-c", "tests/loopback/pytest.ini", cwd=TOP)
    with locked(directory):
        product.make(build, "-C", "userspace", f"O={directory}", f"CFLAGS={CFLAGS}", program,
                     directory / "isis", directory / "isis-decode")
        report.unlink(missing_ok=True)
        # The report says what failed.
        with contextlib.suppress(Failure):
            pytest("tests/loopback", "-k", pattern, f"--junitxml={report}")
        if not report.exists():
            raise Failure("pytest wrote no report")
        cases = list(ElementTree.parse(report).iter("testcase"))
    for case in cases:
        problems = [each.text or "" for each in case if each.tag in ("failure", "error")]
        skipped = [each.get("message") for each in case.iter("skipped")]
        tally.add("failed" if problems else "skipped" if skipped else "passed",
                  f"[loopback] {case.get('classname')}.py::{case.get('name')}",
                  "\n".join(problems or skipped), float(case.get("time")))
