# SPDX-License-Identifier: GPL-2.0
"""Waiting for conditions. A time-out bounds a failure; a passing test never waits it out."""

import inspect
import pprint
import time

TIMEOUT = 60


def _polls(seconds, step=0.03):
    """Yield at growing intervals, the last time after `seconds` have passed."""
    start = time.monotonic()
    while True:
        elapsed = time.monotonic() - start
        yield
        if elapsed >= seconds:
            return
        time.sleep(min(max(step, elapsed / 8), max(1, step, seconds / 100), seconds - elapsed))


def _describe(condition):
    try:
        return " ".join(inspect.getsource(condition).split())
    except (OSError, TypeError):
        return repr(condition)


def wait_for(condition, timeout=TIMEOUT):
    """Return the first true value of `condition()`."""
    __tracebackhide__ = True
    for _ in _polls(timeout):
        value = condition()
        if value:
            return value
    raise AssertionError(f"still {value!r} after {timeout} s: {_describe(condition)}")


def _difference(got, wanted):
    if isinstance(got, dict) and isinstance(wanted, dict):
        keys = [key for key in {**got, **wanted} if got.get(key) != wanted.get(key)]
        return f"{len(keys)} entries differ\n" + "\n".join(
            f"{key}: got {got.get(key)}, wanted {wanted.get(key)}" for key in keys[:12])
    return f"got {pprint.pformat(got)[:2000]}\nwanted {pprint.pformat(wanted)[:2000]}"


def wait_equal(read, wanted, timeout=TIMEOUT, step=0.03):
    """Wait until `read()` equals `wanted`. A longer `step` suits a read that is dear."""
    __tracebackhide__ = True
    for _ in _polls(timeout, step):
        got = read()
        if got == wanted:
            return
    raise AssertionError(f"after {timeout} s: {_difference(got, wanted)}")


def stays(condition, seconds):
    """Check that `condition()` remains true: the way to show that something does not happen."""
    __tracebackhide__ = True
    start = time.monotonic()
    for _ in _polls(seconds):
        if not condition():
            raise AssertionError(
                f"false after {time.monotonic() - start:.1f} s: {_describe(condition)}")
