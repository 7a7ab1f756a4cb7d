# SPDX-License-Identifier: GPL-2.0
"""`make appliance`: the life of the packages in a fresh Debian guest."""

import argparse
import sys
import tarfile
import time
import traceback
from pathlib import Path

from harness.host import debian
from harness.host.common import Failure, call, locked, say
from harness.host.tally import Tally

from . import image, steps, versions
from .machine import Machine


def boot(name, base, directory, tally):
    """Take the steps of one boot. Returns whether all passed."""
    passed = True
    # Only the first boot changes the disk, so that each later one finds it as installed.
    with Machine(base, directory, name, keep_writes=name == "install") as machine:
        machine.wait_until_booted()
        for step in steps.BOOTS[name]:
            start, detail = time.monotonic(), ""
            try:
                step(machine)
            except (AssertionError, LookupError, ValueError):
                passed = False
                detail = traceback.format_exc() + machine.attempt("journalctl -b -n 20")[1]
            tally.add("failed" if detail else "passed", f"[{name}] {step.__name__}", detail,
                      time.monotonic() - start)
        machine.reboot()
    return passed


def install(base, directory, tally, options):
    with tarfile.open(directory / "packages.tar", "w", dereference=True) as archive:
        for package in options.build.glob("isis-*.deb"):
            archive.add(package, f"root/{package.name}")
        for package in versions.new_packages(directory):
            archive.add(package, f"root/new/{package.name}")
        if options.prebuilt:
            say("DKMS takes a module that is compiled outside the guest")
            for version in versions.OLD, versions.NEW:
                archive.add(versions.module(directory, image.KERNELS[options.debian], version),
                            f"root/isis-{version}.ko")
            archive.add(Path(__file__).with_name("prebuilt.conf"), "etc/dkms/isis.conf")
        else:
            say("DKMS compiles two versions under emulation, in about 25 CPU-minutes each")
    call("cp", "--sparse=always", base / "disk", directory)
    return boot("install", base, directory, tally)


def main():
    parser = argparse.ArgumentParser(prog="appliance")
    parser.add_argument("--build", type=lambda name: Path(name).resolve(), default="build")
    parser.add_argument("--debian", choices=image.KERNELS, default="12")
    parser.add_argument("--again", choices=list(steps.BOOTS)[1:], action="append",
                        help="only this boot, with the packages that the last run installed")
    parser.add_argument("--prebuilt", action="store_true",
                        help="compile the module here, and have DKMS do all but that")
    options = parser.parse_args()
    directory, tally = options.build / f"appliance-{options.debian}", Tally()
    try:
        debian.install(debian.QEMU + ["mmdebstrap", "uidmap", "fakeroot", "e2fsprogs"])
        base = image.get(options.debian)
        with locked(directory):
            directory.mkdir(exist_ok=True)
            if options.again or install(base, directory, tally, options):
                for name in options.again or list(steps.BOOTS)[1:]:
                    boot(name, base, directory, tally)
    except Failure as failure:
        tally.add("failed", "[appliance]", str(failure))
    return tally.finish()


sys.exit(main())
