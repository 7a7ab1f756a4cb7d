# SPDX-License-Identifier: GPL-2.0
"""pytest inside a guest: which tests run here, the fixtures, and the reports to the host."""

import itertools
import json
import os
import time
from pathlib import Path

import pytest

from . import kernel_log, module, releases
from .lab import Lab

OUT = Path("/run/out")
GUEST = os.environ.get("ISIS_GUEST", "")
SIMULATED = GUEST.endswith("-sim")
IN_SIMULATION = {"simulated", "ageing"}


def pytest_addoption(parser):
    parser.addoption("--anywhere", action="store_true",
                     help="also run the tests that belong in another guest")
    parser.addoption("--whole", action="store_true",
                     help="on a stock kernel, also run the tests that need no simulated time")


def pytest_configure(config):
    if not GUEST:
        raise pytest.UsageError("these tests run in a guest: use `make test`")
    config.pluginmanager.register(Reporter())


def belongs_here(item):
    marks = {mark.name for mark in item.iter_markers()}
    if "small" in marks or GUEST == "small":
        return "small" in marks and GUEST == "small"
    if "matrix" in marks and not item.config.getoption("whole"):
        return False
    if "uml" not in GUEST and not SIMULATED:
        return "stock" in marks or item.config.getoption("whole") and not marks & IN_SIMULATION
    return bool(marks & IN_SIMULATION) == SIMULATED


def pytest_collection_modifyitems(config, items):
    if not config.getoption("anywhere"):
        items[:] = filter(belongs_here, items)
    for item in items:
        if item.get_closest_marker("ageing") and not SIMULATED:
            item.add_marker(pytest.mark.skip(reason="needs GUEST=uml-sim"))
        if item.get_closest_marker("matrix") and not releases.root("unstable").exists():
            item.add_marker(pytest.mark.skip(reason="needs FRR=newest"))


def tell(event, **fields):
    with open(OUT / "events", "a") as events:
        events.write(json.dumps({"event": event, **fields}) + "\n")


class Reporter:
    """Talks to harness.host.integration through files in the guest's directory."""

    def __init__(self):
        self.reports = []

    def pytest_collectreport(self, report):
        if report.failed:
            self.pytest_runtest_logstart(report.nodeid)
            self.pytest_runtest_logreport(report)
            self.pytest_runtest_logfinish(report.nodeid)

    def pytest_runtestloop(self, session):
        files = {}
        for item in session.items:
            files.setdefault(item.path.name, []).append(item)
        for request in itertools.count(1):
            tell("request", files=list(files))
            answer = OUT / f"answer-{request}"
            while not answer.exists():
                time.sleep(0.02)
            items = files.get(json.loads(answer.read_text()))
            if not items:
                return True
            for item, following in itertools.zip_longest(items, items[1:]):
                item.ihook.pytest_runtest_protocol(item=item, nextitem=following)

    def pytest_runtest_logstart(self, nodeid):
        self.reports = []
        tell("start", test=nodeid.removeprefix("integration/"))

    def pytest_runtest_logreport(self, report):
        self.reports.append(report)

    def pytest_runtest_logfinish(self, nodeid):
        failed = [report for report in self.reports if report.failed]
        skipped = [report for report in self.reports if report.skipped]
        outcome, detail = "passed", ""
        if failed:
            outcome = "failed"
            detail = "\n".join([report.longreprtext for report in failed]
                               + [failed[-1].capstdout[-4000:]])
        elif skipped:
            outcome, detail = "skipped", skipped[0].longrepr[2]
        tell("result", test=nodeid.removeprefix("integration/"), outcome=outcome, detail=detail)

    def pytest_sessionfinish(self, session):
        # The host has counted each failure already.
        if session.exitstatus in (pytest.ExitCode.TESTS_FAILED, pytest.ExitCode.NO_TESTS_COLLECTED):
            session.exitstatus = pytest.ExitCode.OK


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item, call):
    report = (yield).get_result()
    if call.when == "call" and report.failed and "lab" in item.funcargs:
        name = "".join(letter if letter.isalnum() else "_" for letter in item.name)
        (OUT / f"{name[:200]}.state").write_text(item.funcargs["lab"].describe())


@pytest.fixture(autouse=True)
def klog():
    """The kernel log of this test. An oops, a warning or a sanitizer's report fails the test."""
    log = kernel_log.KernelLog()
    yield log
    report = kernel_log.first_report(log.lines())
    log.close()
    if report:
        pytest.fail(f"the kernel reported:\n{report}", pytrace=False)


@pytest.fixture
def lab(klog):
    """An empty laboratory, and a module that has seen no other test."""
    with Lab() as lab:
        yield lab
    # Unloading waits for the namespaces' teardown, so that its faults count against this test.
    if module.PATH:
        module.reload()


@pytest.fixture
def progress():
    """Tells the host that a long test is alive. The last text is printed with the result."""
    return lambda text: tell("progress", text=text)
