# SPDX-License-Identifier: GPL-2.0
"""The linters. Each raises Failure on a finding."""

import functools
import re

from . import build as product
from . import kernels
from .common import GUEST_FILES, TOP, Failure, call


def _sources(*directories):
    return sorted(path.relative_to(TOP) for directory in directories
                  for path in (TOP / directory).rglob("*.[ch]"))


def checkpatch(build):
    tree = kernels.source()
    # In a git tree it starts the kernel's spdxcheck.py for each file, which needs the kernel's git.
    call("env", "GIT_DIR=/nonexistent", tree / "scripts/checkpatch.pl", "--strict", "--quiet",
         "--terse", "--show-types", f"--root={tree}",
         "--file", *_sources("kmod", "uapi", "tests/kunit"), cwd=TOP)


def sparse(kernel_name, build):
    output = product.make_module(build, kernels.get(kernel_name), "C=2")[1]
    # What sparse thinks of the kernel's own headers is not ours to mend.
    findings = [line for line in output.splitlines()
                if re.search(r"\b(warning|error):", line) and str(build) in line]
    if findings or "CHECK" not in output:
        raise Failure("\n".join(findings) or f"sparse did not run:\n{output}")


def clang_tidy(build):
    product.make(build, "-C", "userspace", f"O={build}/userspace", "tidy")
    bench = [path for path in _sources("tests/bench") if path.suffix == ".c"]
    if bench:
        call("clang-tidy", "--quiet", "--warnings-as-errors=*", *bench,
             "--", "-D_GNU_SOURCE", "-Iuapi", cwd=TOP)


def flake8(build):
    call("/usr/bin/python3", "-m", "flake8", "--jobs=1", "tests", cwd=TOP)


def shellcheck(build):
    call("shellcheck", TOP / ".ci/run", GUEST_FILES / "init", GUEST_FILES / "initramfs-init",
         *(TOP / "tests").rglob("*.sh"))


LINTERS = {
    "checkpatch": checkpatch,
    **{f"sparse {name}": functools.partial(sparse, name) for name in kernels.STOCK},
    "clang-tidy": clang_tidy,
    "flake8": flake8,
    "shellcheck": shellcheck,
}


def run(name, build, tally):
    LINTERS[name](build)
    tally.add("passed", f"[lint] {name}")
