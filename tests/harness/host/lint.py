# SPDX-License-Identifier: GPL-2.0
"""The linters. Each raises Failure on a finding."""

import functools
import re
import tempfile
from pathlib import Path

from . import build as product
from . import kernels, layers
from .common import GUEST_FILES, TOP, Failure, call, locked

PACKAGING = TOP / "userspace/packaging"
UNIT = "opt/lib/systemd/system/isis.service"
INSTALLED = {
    "etc/isis/isis.conf", "opt/include/linux/isis.h", "opt/sbin/isis", "opt/sbin/isis-bgpls",
    "opt/share/man/man8/isis.8", "opt/share/man/man8/isis-bgpls.8",
    "opt/share/bash-completion/completions/isis",
    "opt/share/bash-completion/completions/isis-bgpls",
    "opt/lib/systemd/networkd.conf.d/50-isis.conf",
    UNIT, "opt/lib/systemd/system/isis-bgpls@.service",
    "opt/lib/systemd/system/isis-metrics.service", "opt/lib/systemd/system/isis-metrics.timer"}


def _sources(*directories):
    return sorted(path.relative_to(TOP) for directory in directories
                  for path in (TOP / directory).rglob("*.[ch]"))


def checkpatch(build):
    tree = kernels.source()
    # In a git tree it starts the kernel's spdxcheck.py for each file, which needs the kernel's git.
    call("env", "GIT_DIR=/nonexistent", tree / "scripts/checkpatch.pl", "--strict", "--quiet",
         "--terse", "--no-summary", "--show-types", f"--root={tree}",
         "--file", *_sources("kmod", "uapi", "tests/kunit", "tests/meter"), cwd=TOP)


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
    call("/usr/bin/python3", "-m", "flake8", "--jobs=1", PACKAGING, "tests", "uapi", cwd=TOP)


def generated(build):
    call("/usr/bin/python3", "-B", "uapi/generate.py", "--check", cwd=TOP)


def shellcheck(build):
    call("shellcheck", TOP / ".ci/run", GUEST_FILES / "init", GUEST_FILES / "initramfs-init",
         *(TOP / "tests").rglob("*.sh"), *PACKAGING.glob("*sh"), *PACKAGING.glob("debian/*.p*"))


def man_page(build):
    call("/usr/bin/python3", "-B", PACKAGING / "manpage.py", "--check")


def lintian(build):
    """The packages, around the programs that the tests use: compiling again would add nothing."""
    product.tools(build)
    with tempfile.TemporaryDirectory(dir=build) as directory:
        call("env", f"OBJECTS={build}/userspace", PACKAGING / "build-deb.sh", directory)
        call("lintian", "--fail-on=error,warning", *Path(directory).glob("*.deb"))


def make_install(build):
    """Install and uninstall below a DESTDIR, with the module that the 6.1 guest uses."""
    kernel = kernels.get("6.1")
    product.tools(build)
    with tempfile.TemporaryDirectory(dir=build) as name, locked(build / kernel.name):
        root = Path(name)
        config = root / "etc/isis/isis.conf"

        def expect(target, wanted):
            product.make(build, target, f"DESTDIR={root}", "PREFIX=/opt", f"KDIR={kernel.headers}",
                         f"MODDIR={build / kernel.name}", *kernel.make_flags)
            found = set(call("find", root, "!", "-type", "d", "-printf", "%P\n").split())
            if found != wanted:
                raise Failure(f"make {target}: missing {wanted - found}, extra {found - wanted}")

        release = kernel.headers.name.removeprefix("linux-headers-")
        installed = INSTALLED | {f"lib/modules/{release}/updates/isis.ko"}
        expect("install", installed)
        if "ExecStart=/opt/sbin/isis " not in (root / UNIT).read_text():
            raise Failure(f"{UNIT} does not follow PREFIX")
        expect("uninstall", set())

        config.parent.mkdir()
        config.write_text("# edited\n")
        expect("install", installed)
        expect("uninstall", {"etc/isis/isis.conf"})
        if config.read_text() != "# edited\n":
            raise Failure("make install has overwritten isis.conf")


LINTERS = {
    "checkpatch": checkpatch,
    "layers": layers.check,
    # Debian's sparse cannot read the newest kernel's headers.
    **{f"sparse {name}": functools.partial(sparse, name) for name in ("6.1", "6.12")},
    "clang-tidy": clang_tidy,
    "flake8": flake8,
    "generated netlink": generated,
    "shellcheck": shellcheck,
    "lintian": lintian,
    "man page": man_page,
    "make install": make_install,
}


def run(name, build, tally):
    LINTERS[name](build)
    tally.add("passed", f"[lint] {name}")
