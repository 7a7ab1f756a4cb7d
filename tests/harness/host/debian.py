# SPDX-License-Identifier: GPL-2.0
"""Debian packages. Tools are installed; kernels and daemons are only unpacked, into the cache."""

import compileall
import functools
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from .common import Failure, cached, call, say

BUILD = ["build-essential", "pkg-config", "libmnl-dev", "libjson-c-dev", "libelf-dev", "xz-utils"]
GUEST = ["iproute2", "iputils-ping", "kmod", "python3"]
QEMU = ["qemu-system-x86", "busybox-static", "cpio"]
KERNEL = ["linux-source-6.12", "flex", "bison", "bc", "libssl-dev"]
FRR_LIBRARIES = ["libyang2", "libc-ares2", "libcap2", "libreadline8"]
TESTS = ["python3-pytest", "python3-scapy", "python3-yaml", "python3-jsonschema",
         "tshark"] + FRR_LIBRARIES
FUZZ = ["clang-14", "libclang-rt-14-dev", "llvm-14"]     # the last names functions in a report
DEB = ["debhelper", "dh-dkms"]
LINT = ["sparse", "clang-tidy", "flake8", "shellcheck", "perl", "lintian"] + DEB


def _apt_get(*words):
    sudo = ["sudo"] if os.geteuid() else []
    call(*sudo, "env", "DEBIAN_FRONTEND=noninteractive",
         "apt-get", "-o", "DPkg::Lock::Timeout=300", *words)


@functools.cache
def update():
    _apt_get("update")


def installed_version(package):
    status = subprocess.run(["dpkg-query", "-W", "-f", "${db:Status-Status} ${Version}\n", package],
                            capture_output=True, text=True).stdout.split()
    return status[1] if status[:1] == ["installed"] else None


def install(packages):
    missing = [package for package in packages if not installed_version(package)]
    if missing:
        say(f"Installing {' '.join(missing)}")
        update()
        _apt_get("install", "-y", "--no-install-recommends", *missing)


def dependencies(package, prefix):
    """The packages named `prefix`... that `package` depends on."""
    found = re.findall(rf"Depends: ({prefix}\S+)", call("apt-cache", "depends", package))
    if not found:
        raise Failure(f"{package} depends on no {prefix}*: are the security updates in "
                      "the package sources?")
    return found


def unpack(packages, directory):
    say(f"Unpacking {' '.join(packages)}")
    with tempfile.TemporaryDirectory(dir=directory) as downloads:
        call("apt-get", "download", *packages, cwd=downloads)
        for archive in Path(downloads).glob("*.deb"):
            call("dpkg-deb", "-x", archive, directory)


def _daemons(name, packages):
    """The root of unpacked daemons: installing them would start and enable them."""
    def fill(directory):
        update()
        unpack(packages, directory)
        # As installing would. A guest cannot write here, and would compile at every start.
        compileall.compile_dir(directory / "usr/lib/python3", quiet=2)

    return cached(name, " ".join(packages), fill)


def frr():
    return _daemons("frr", ["frr"])


def bgp_speakers():
    return _daemons("bgp", ["gobgpd", "python3-exabgp"])


# For `make deb`.
if __name__ == "__main__":
    try:
        install(BUILD + DEB)
    except Failure as failure:
        sys.exit(str(failure))
