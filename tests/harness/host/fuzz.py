# SPDX-License-Identifier: GPL-2.0
"""The libFuzzer targets of tests/fuzz/, under ASan and UBSan."""

import re
import shutil
import time

from .. import seeds
from . import build as product
from .common import Failure, call, locked

CFLAGS = ("-O1 -gline-tables-only -fsanitize=fuzzer-no-link,address,undefined "
          "-fno-sanitize-recover=all")
# name: (its seeds, the executions of a short run)
TARGETS = {
    "pdu": (seeds.pdus, 10000),
    "bgp": (seeds.bgp_messages, 10000),
    "command": (seeds.commands, 50000),
    "state": (seeds.states, 10000),
}
# Longer than any BGP message or netlink request. The printers' output is thrown away.
OPTIONS = ["-max_len=5000", "-timeout=60", "-close_fd_mask=1"]


def _fill(directory, inputs):
    shutil.rmtree(directory, ignore_errors=True)
    directory.mkdir(parents=True)
    for number, data in enumerate(inputs):
        (directory / f"{number:04}").write_bytes(data)
    return directory


def _arguments(home, name, seconds):
    """A short run starts from the seeds alone; a long one also from what the last ones found."""
    inputs, runs = TARGETS[name]
    words = [_fill(home / "seeds", inputs()), f"-artifact_prefix={home}/", *OPTIONS]
    if name == "command":
        (home / "words").write_text("".join(f'" {word} "\n' for word in seeds.keywords()))
        words.append(f"-dict={home}/words")
    if not seconds:
        return [_fill(home / "scratch", []), *words, "-seed=1", f"-runs={runs}", "-reload=0"]
    (home / "corpus").mkdir(exist_ok=True)
    return [home / "corpus", *words, f"-max_total_time={seconds}"]


def run(name, build, tally, seconds=None):
    directory = build / "fuzz"
    program, home = directory / f"fuzz-{name}", directory / name
    with locked(directory):
        product.make(build, "-C", "userspace", f"O={directory}", "CC=clang",
                     f"CFLAGS={CFLAGS}", program)
    with locked(home):
        start = time.monotonic()
        try:
            output = call("env", "UBSAN_OPTIONS=print_stacktrace=1", program,
                          *_arguments(home, name, seconds))
        except Failure as failure:
            # The lines of progress would bury the report.
            raise Failure(re.sub(r"(?m)^(#\d+\t|\tNEW_FUNC).*\n", "", str(failure))) from None
    counts = re.search(r"#(\d+)\s+DONE\s+cov: (\d+) ft: (\d+)", output)
    if not counts:
        raise Failure(f"{output[-2000:]}\n{program} did not finish")
    detail = "{} executions, {} edges, {} features".format(*counts.groups())
    tally.add("passed", f"[fuzz] {name}", detail if seconds else "", time.monotonic() - start)
