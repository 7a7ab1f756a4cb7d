# SPDX-License-Identifier: GPL-2.0
"""`make bench`: boot the stock 6.12 guest, run isis-bench in it and keep the JSON."""

import argparse
import shlex
import sys
from pathlib import Path

from harness.host import archive, build, debian, guest
from harness.host.common import Failure, say

GUEST = "6.12"


def bench(directory, bare, name, *driver):
    """Run a command that writes /run/out/`name`.json."""
    debian.install(guest.packages(GUEST))
    archive.prepare()
    archive.userland("unstable")
    build.make(directory, "-C", "userspace", f"O={directory}/userspace", "bench")
    machine = guest.Guest(GUEST, directory, bare=bare)
    problems = machine.run(f"uname -sr; sh tests/bench/router.sh version; {shlex.join(driver)}",
                           show=True)
    report = f"{name}.json"
    if machine.read(report):
        (directory / report).write_text(machine.read(report))
        say(f"The same as JSON: {directory / report}")
    if problems:
        raise Failure("\n".join(problems + [f"logs: {machine.directory}"]))
    machine.remove()


def main():
    parser = argparse.ArgumentParser(prog="bench", add_help=False, allow_abbrev=False)
    parser.add_argument("--build", type=lambda name: Path(name).resolve(), default="build")
    parser.add_argument("--bare", action="store_true")
    parser.add_argument("--bgp-ls", action="store_true")
    parser.add_argument("--protection", action="store_true")
    parser.add_argument("--restart", action="store_true")
    parser.add_argument("--growth", action="store_true")
    options, arguments = parser.parse_known_args()
    drivers = f"{options.build}/userspace/bench"
    chosen = options.bgp_ls or options.growth or options.protection or options.restart
    everything = not (arguments or options.bare or chosen)
    try:
        if not chosen:
            bench(options.build, options.bare, "bench", f"{drivers}/isis-bench",
                  "-j", "/run/out/bench.json", *arguments)
        if options.growth or everything:
            bench(options.build, False, "bench-growth", "python3", "-m", "growth",
                  "/run/out/bench-growth.json", *arguments)
        if options.protection or everything:
            bench(options.build, False, "bench-protection", "python3", "-m", "bench.protection",
                  "/run/out/bench-protection.json")
        if options.restart or everything:
            bench(options.build, False, "bench-restart", "python3", "-m", "bench.restart",
                  "/run/out/bench-restart.json")
        if options.bgp_ls or everything:
            bench(options.build, False, "bench-bgpls", f"{drivers}/isis-bench-bgpls",
                  "/run/out/bench-bgpls.json")
    except Failure as failure:
        sys.exit(str(failure))


main()
