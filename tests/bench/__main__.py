# SPDX-License-Identifier: GPL-2.0
"""`make bench`: boot the stock 6.12 guest, run isis-bench in it and keep the JSON."""

import argparse
import shlex
import sys
from pathlib import Path

from harness.host import build, debian, guest
from harness.host.common import Failure, say

GUEST = "6.12"


def bench(directory, bare, arguments):
    debian.install(guest.packages(GUEST) + debian.FRR_LIBRARIES)
    debian.frr()
    build.make(directory, "-C", "userspace", f"O={directory}/userspace", "bench")
    machine = guest.Guest(GUEST, directory, bare=bare)
    driver = [f"{directory}/userspace/bench/isis-bench", "-j", "/run/out/bench.json", *arguments]
    problems = machine.run(f"uname -sr; sh tests/bench/router.sh version; {shlex.join(driver)}",
                           show=True)
    if machine.read("bench.json"):
        (directory / "bench.json").write_text(machine.read("bench.json"))
        say(f"The same as JSON: {directory / 'bench.json'}")
    if problems:
        raise Failure("\n".join(problems + [f"logs: {machine.directory}"]))
    machine.remove()


def main():
    parser = argparse.ArgumentParser(prog="bench", add_help=False, allow_abbrev=False)
    parser.add_argument("--build", type=lambda name: Path(name).resolve(), default="build")
    parser.add_argument("--bare", action="store_true")
    options, arguments = parser.parse_known_args()
    try:
        bench(options.build, options.bare, arguments)
    except Failure as failure:
        sys.exit(str(failure))


main()
