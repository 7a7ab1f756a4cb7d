# SPDX-License-Identifier: GPL-2.0
"""Paths, commands and the cache of things that are slow to make."""

import contextlib
import fcntl
import os
import shutil
import subprocess
from pathlib import Path

TOP = Path(__file__).resolve().parents[3]
GUEST_FILES = TOP / "tests/harness/guest"
CACHE = Path(os.environ.get("ISIS_CACHE")
             or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "isis").resolve()
STAMP = ".version-cached"
CPUS = len(os.sched_getaffinity(0))

# Variables given to the make that started us must not reach the kernel's, nor the guests.
ENV = {name: value for name, value in os.environ.items()
       if name not in ("MAKEFLAGS", "MAKELEVEL", "MAKEOVERRIDES", "MFLAGS", "KDIR", "MODDIR")}
ENV["PATH"] += ":/usr/sbin:/sbin"


class Failure(Exception):
    """A step failed; the message is all that the user needs."""


def say(text):
    print(text + "\n", end="", flush=True)


def call(*argv, **options):
    """Run a command and return its output, which is shown only if it fails."""
    argv = [str(word) for word in argv]
    done = subprocess.run(argv, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace", env=ENV, **options)
    if done.returncode:
        raise Failure(f"{done.stdout[-20000:]}\n{' '.join(argv)[:300]}: status {done.returncode}")
    return done.stdout


@contextlib.contextmanager
def locked(path):
    """Keep other threads and other runs of the harness away from `path`."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path.with_name(f".{path.name}.lock"), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(name, version, fill, incremental=False):
    """Return the cache directory `name`, after `fill(directory)` unless it holds `version`."""
    path = CACHE / name
    stamp = path / STAMP
    with locked(path):
        if not stamp.exists() or stamp.read_text() != version:
            stamp.unlink(missing_ok=True)
            if not incremental:
                shutil.rmtree(path, ignore_errors=True)
            path.mkdir(exist_ok=True)
            fill(path)
            stamp.write_text(version)
    return path
