# SPDX-License-Identifier: GPL-2.0
"""pytest in guests. The other half is harness.plugin.

Guests of one kind share the work: each asks for a test file before running it, and the first
to ask gets it. When one dies, another is booted for the files that nobody has had.
"""

import json
import shlex
import shutil
import threading
import time

from . import coverage
from .guest import Guest

# Seconds without a test starting or ending, after which a guest counts as hung.
PATIENCE = 420
TESTS = "tests/integration"
SMALL_TESTS = f"{TESTS}/robustness/test_small_machine.py"


class Session:
    """The tests of one kind of guest; `work` may be called from several threads."""

    def __init__(self, name, build, tally, arguments=(), bare=False, variant="plain",
                 environment=()):
        self.name = name
        self.build = build
        self.tally = tally
        self.arguments = list(arguments)
        self.bare = bare
        self.variant = variant
        self.environment = dict(environment)
        self._lock = threading.Lock()
        self._taken = set()
        self._exhausted = False

    def work(self):
        while not self._exhausted:
            _Boot(self).run()

    def take(self, files):
        """The first of `files` that no guest has had."""
        with self._lock:
            left = [name for name in files if name not in self._taken]
            self._taken.update(left[:1])
            self._exhausted = len(left) <= 1
            return left[0] if left else None

    def give_up(self):
        self._exhausted = True


class _Boot:
    def __init__(self, session):
        self.session = session
        self.guest = Guest(session.name, session.build, None, session.variant, session.bare)
        self.guest.environment.update(session.environment)
        self.events = self.guest.directory / "events"
        self.events.touch()
        self.offset = 0
        self.requests = 0
        self.running = None
        self.progress = ""
        self.since = None
        self.failed = False

    def run(self):
        # Importing every test, and scapy, would take half of the small guest's memory.
        tests = SMALL_TESTS if self.session.name == "small" else TESTS
        command = shlex.join(["python3", "-m", "pytest", "-c", "tests/pytest.ini", tests,
                              *self.session.arguments])
        problems = self.guest.run(f"{command} > /run/out/pytest.log 2>&1", PATIENCE, self.watch)
        if (self.guest.directory / "gcov").exists():
            shutil.move(self.guest.directory / "gcov",
                        coverage.counters(self.session.build) / self.guest.directory.name)
        if not self.requests:
            self.session.give_up()
            problems.append(self.guest.read("pytest.log") or self.guest.read("console")[-3000:])
        if problems:
            self.session.tally.add("failed", f"[{self.session.name}] {self.running or 'guest'}",
                                   "\n".join(problems + [f"logs: {self.guest.directory}"]))
        elif not self.failed:
            self.guest.remove()

    def watch(self):
        with open(self.events, "rb") as events:
            events.seek(self.offset)
            lines = [line for line in events if line.endswith(b"\n")]
        for line in lines:
            self.offset += len(line)
            event = json.loads(line)
            getattr(self, f"on_{event.pop('event')}")(**event)
        return bool(lines)

    def on_request(self, files):
        self.requests += 1
        answer = self.guest.directory / "answer"
        answer.write_text(json.dumps(self.session.take(files)))
        answer.rename(answer.with_name(f"answer-{self.requests}"))

    def on_progress(self, text):
        self.progress = text

    def on_start(self, test):
        self.running, self.since = test, time.monotonic()

    def on_result(self, test, outcome, detail):
        if outcome == "failed":
            self.failed = True
            detail += f"\nlogs: {self.guest.directory}"
        self.session.tally.add(outcome, f"[{self.session.name}] {test}", detail or self.progress,
                               time.monotonic() - self.since)
        self.running, self.progress = None, ""
