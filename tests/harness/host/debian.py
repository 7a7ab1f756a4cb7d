# SPDX-License-Identifier: GPL-2.0
"""Packages of the Debian that this machine runs. Tools are installed; daemons are only unpacked."""

import compileall
import functools
import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path

from .common import Failure, cached, call, say

BUILD = ["build-essential", "pkg-config", "libmnl-dev", "libjson-c-dev", "libpcap-dev",
         "libelf-dev", "xz-utils"]
GUEST = ["iproute2", "iputils-ping", "kmod", "mount", "python3"]
QEMU = ["qemu-system-x86", "busybox-static", "cpio", "gcc-12"]     # as 6.1 and 6.12 were built
KERNEL = ["linux-source-6.12", "flex", "bison", "bc", "libssl-dev"]
TESTS = ["python3-pytest", "python3-scapy", "python3-yaml", "python3-jsonschema", "tshark"]
FUZZ = ["clang", "libclang-rt-dev", "llvm"]     # the last names functions in a report
DEB = ["debhelper", "dh-dkms"]
LINT = ["sparse", "clang-tidy", "flake8", "shellcheck", "perl", "lintian", "python3-yaml"] + DEB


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


def _unpacked(name, *packages):
    """The root of unpacked daemons: installing them would start and enable them."""
    def fill(directory):
        update()
        say(f"Unpacking {' '.join(packages)}")
        with tempfile.TemporaryDirectory(dir=directory) as downloads:
            call("apt-get", "download", *packages, cwd=downloads)
            for archive in Path(downloads).glob("*.deb"):
                call("dpkg-deb", "-x", archive, directory)
        # As installing would. A guest cannot write here, and would compile at every start.
        compileall.compile_dir(directory, quiet=2)

    return cached(name, " ".join(packages), fill)


def bgp_speakers():
    return _unpacked("bgp", "gobgpd", "python3-exabgp")


def promtool():
    """Debian 12 has it in the package of the server."""
    bookworm = platform.freedesktop_os_release().get("VERSION_ID") == "12"
    return _unpacked("prometheus", "prometheus" if bookworm else "promtool")


# For `make deb`.
if __name__ == "__main__":
    try:
        install(BUILD + DEB)
    except Failure as failure:
        sys.exit(str(failure))
