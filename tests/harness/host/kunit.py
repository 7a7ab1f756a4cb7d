# SPDX-License-Identifier: GPL-2.0
"""The KUnit suites, which run as the module is loaded, and their KTAP output."""

import re

from .guest import Guest

RESULT = re.compile(r"^( *)(ok|not ok) \d+ (?:- )?(.*?)( # SKIP.*)?$")


def parse(log):
    """Yield (outcome, name, messages) for each case; a case's parameters count with it."""
    suite, messages, case_failed = None, [], False
    for line in log.splitlines():
        line = re.sub(r"^\[[ \d.]+\] ", "", line)
        subtest = re.match(r"    # Subtest: (\S+)", line)
        result = RESULT.match(line)
        if subtest:
            suite, messages, case_failed = subtest[1], [], False
        elif not result or len(result[1]) > 4:
            messages.append(line)
        elif result[1] or (result[2] == "not ok" and not case_failed):
            # A suite's own line counts only when no case explains its failure.
            outcome = "failed" if result[2] == "not ok" else "skipped" if result[4] else "passed"
            case_failed |= outcome == "failed"
            yield outcome, f"{suite}: {result[3]}", "\n".join(messages[-40:])
            messages = []


def run(build, tally, guest_name="uml"):
    guest = Guest(guest_name, build, variant="kunit")
    problems = guest.run("true", patience=600)
    cases = list(parse(guest.read("dmesg") or guest.read("console")))
    for outcome, name, messages in cases:
        tally.add(outcome, f"[kunit] {name}", messages if outcome == "failed" else "")
    if not cases:
        problems.append("no KUnit case ran")
    if problems:
        tally.add("failed", f"[kunit] {guest.directory}", "\n".join(problems))
    else:
        guest.remove()
