# SPDX-License-Identifier: GPL-2.0
"""The harness's command line; the Makefile's test targets all come here."""

import argparse
import functools
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .host import (archive, coverage, debian, fuzz, guest, integration, kernels, kunit, lint,
                   loopback, soak)
from .host.common import CPUS, Failure, say
from .host.tally import Tally


def run_jobs(jobs, tally, workers=CPUS):
    """Run (name, function) pairs in their order, `workers` at a time."""
    def attempt(name, function):
        try:
            function()
        except Failure as failure:
            tally.add("failed", name, str(failure))

    with ThreadPoolExecutor(workers) as pool:
        list(pool.map(lambda job: attempt(*job), jobs))
    return tally.finish()


def lint_jobs(options, tally):
    return [(f"[lint] {name}", functools.partial(lint.run, name, options.build, tally))
            for name in lint.LINTERS]


def kunit_jobs(options, tally):
    return [("[kunit]", functools.partial(kunit.run, options.build, tally))]


def loopback_jobs(options, tally, pattern=""):
    return [("[loopback]", functools.partial(loopback.run, options.build, tally, pattern))]


def fuzz_jobs(options, tally, seconds=None):
    return [(f"[fuzz] {name}", functools.partial(fuzz.run, name, options.build, tally, seconds))
            for name in fuzz.TARGETS]


def guest_jobs(names, build, tally, variant="plain"):
    """Every kind of guest gets a worker; whoever is free at the end helps the unfinished ones."""
    sessions = [integration.Session(name, build, tally, variant=variant) for name in names]
    return [(f"[{session.name}]", session.work) for session in sessions * 2]


def prepare_tests(*guests):
    debian.install([package for name in guests for package in guest.packages(name)] + debian.TESTS)
    archive.prepare()
    debian.bgp_speakers()
    debian.promtool()


def do_setup(options):
    debian.install(debian.LINT + debian.FUZZ)
    prepare_tests("uml", "6.12")
    with ThreadPoolExecutor() as pool:
        list(pool.map(kernels.get, ["uml", *kernels.STOCK]))


def do_check(options):
    do_setup(options)
    tally = Tally()
    tests = guest_jobs([name for name in guest.GUESTS if name not in guest.NOT_IN_CHECK],
                       options.build, tally)
    return run_jobs(lint_jobs(options, tally) + kunit_jobs(options, tally) + tests
                    + loopback_jobs(options, tally) + fuzz_jobs(options, tally), tally)


def do_matrix(options):
    """Everything on the newest kernel, under the sanitizers and without, and with each FRR."""
    prepare_tests("newest-uml", "newest")
    archive.userland("unstable")
    kernels.source()
    kernels.newest_uml()
    tally = Tally()

    def with_frr(version, name, *arguments):
        session = integration.Session(name, options.build, tally, arguments,
                                      environment=guest.frr_environment(version))
        return f"[{name}, FRR {version}]", session.work

    stock = with_frr("newest", "newest", "--whole")
    return run_jobs([stock, *guest_jobs(["newest-uml-sim", "newest-uml"], options.build, tally),
                     with_frr("10", "newest-uml", "-k", "frr and not beside"),
                     ("[kunit]", functools.partial(kunit.run, options.build, tally, "newest-uml")),
                     stock], tally)


def do_lint(options):
    debian.install(guest.packages("uml") + debian.QEMU + debian.LINT)
    tally = Tally()
    return run_jobs(lint_jobs(options, tally), tally)


def do_kunit(options):
    debian.install(guest.packages("uml"))
    tally = Tally()
    return run_jobs(kunit_jobs(options, tally), tally)


def do_loopback(options):
    debian.install(debian.BUILD + ["python3-pytest", "tshark"])
    tally = Tally()
    return run_jobs(loopback_jobs(options, tally, options.k), tally)


def do_fuzz(options):
    debian.install(debian.BUILD + debian.FUZZ)
    tally = Tally()
    jobs = fuzz_jobs(options, tally, options.seconds) + [
        (f"[fuzz] {name}",
         functools.partial(soak.send, name, options.build, tally, options.seconds))
        for name in soak.SENDERS if options.seconds]
    if options.seconds:
        prepare_tests("uml")
    return run_jobs([job for job in jobs if options.k in job[0]], tally)


def do_soak(options):
    prepare_tests("uml", "debug")
    tally = Tally()
    jobs = [(f"[churn {name}]",
             functools.partial(soak.churn, name, options.build, tally, options.seconds))
            for name in soak.CHURN_GUESTS]
    jobs += [(f"[chaos {seed}]", functools.partial(soak.chaos, options.build, tally, seed))
             for seed in soak.CHAOS_SEEDS]
    if options.k in "[invariants]":
        soak.invariants(options.build, tally)
    # One at a time, as a race needs both of a guest's CPUs to be running.
    return run_jobs([job for job in jobs if options.k in job[0]], tally, 1)


def do_coverage(options):
    prepare_tests("uml")
    build, tally = options.build / "coverage", Tally()
    shutil.rmtree(coverage.counters(build))
    status = run_jobs(guest_jobs(["uml-sim", "uml"], build, tally, "gcov"), tally)
    coverage.report(build)
    return status


def do_test(options):
    prepare_tests(options.guest)
    tally = Tally()
    # A test that is asked for by name runs in any guest that can run it.
    arguments = ["-k", options.k, "--anywhere"] if options.k else []
    session = integration.Session(options.guest, options.build, tally,
                                  arguments + options.pytest, options.bare)
    return run_jobs([(f"[{options.guest}]", session.work)] * options.jobs, tally, options.jobs)


def run_in_guest(machine, command, interactive, patience=None):
    problems = machine.run(command, patience, show=True, interactive=interactive)
    if problems:
        raise Failure("\n".join(problems + [f"logs: {machine.directory}"]))
    machine.remove()


def do_run(options):
    debian.install(guest.packages(options.guest))
    archive.prepare()
    machine = guest.Guest(options.guest, options.build, options.memory, bare=options.bare)
    run_in_guest(machine, options.command or "bash; true", not options.command, options.timeout)


def do_demo(options):
    debian.install(guest.packages("6.12"))
    say("Building isis.ko for Debian's 6.12 kernel, and booting that kernel under QEMU")
    run_in_guest(guest.Guest("6.12", options.build),
                 "python3 -m harness.demo" + (" --shell" if options.shell else ""),
                 options.shell, None if options.shell else 600)


def parse_arguments():
    parser = argparse.ArgumentParser(prog="harness")
    parser.add_argument("--build", type=lambda name: Path(name).resolve(), default="build")
    commands = parser.add_subparsers(required=True)

    def command(function):
        sub = commands.add_parser(function.__name__.removeprefix("do_"))
        sub.set_defaults(function=function)
        return sub

    for function in do_setup, do_check, do_matrix, do_lint, do_kunit, do_coverage:
        command(function)
    command(do_loopback).add_argument("-k", default="", help="pytest's pattern of test names")
    for sub in command(do_fuzz), command(do_soak):
        sub.add_argument("--seconds", type=int, help="for each run; 0 as in check")
        sub.add_argument("-k", default="", help="part of the names of those to run")
    command(do_demo).add_argument("--shell", action="store_true")

    test, run = command(do_test), command(do_run)
    for sub in test, run:
        sub.add_argument("--guest", choices=guest.GUESTS, default="uml")
        sub.add_argument("--bare", action="store_true", help="without the module and the tools")
    test.add_argument("-k", default="", help="pytest's pattern of test names")
    test.add_argument("--jobs", type=int, default=1, help="guests at a time")
    test.add_argument("pytest", nargs="*", help="more arguments for pytest, after --")
    run.add_argument("--memory", type=int, metavar="MB")
    run.add_argument("--timeout", type=int, metavar="SECONDS")
    run.add_argument("command", nargs="?")
    return parser.parse_args()


def main():
    options = parse_arguments()
    try:
        return options.function(options)
    except Failure as failure:
        print(failure, file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
