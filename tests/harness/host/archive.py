# SPDX-License-Identifier: GPL-2.0
"""Packages of Debian 12, 13 and unstable, whichever this machine runs.

apt gets sources and a state of its own, and the packages are only unpacked, into the cache.
"""

import functools
import os
import re
import tempfile
from pathlib import Path

from .. import releases
from . import debian
from .common import CACHE, Failure, cached, call, locked, say

SUITES = {"12": ("bookworm", "bookworm-updates", "bookworm-security"),
          "13": ("trixie", "trixie-updates", "trixie-security", "trixie-backports"),
          "unstable": ("sid",)}
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
LIBRARIES = ("lib/x86_64-linux-gnu", "usr/lib/x86_64-linux-gnu", "usr/lib/x86_64-linux-gnu/frr",
             "usr/lib/x86_64-linux-gnu/systemd")

DAEMONS = ["frr", "bird2", "systemd"]
# Debian 13 also brings what the newest kernel's modules are built with.
PACKAGES = {"12": DAEMONS, "13": DAEMONS + ["gcc-14", "libelf1t64", "libssl3t64"],
            "unstable": ["frr"]}
PROGRAMS = ("usr/lib/frr/*", "usr/sbin/bird*", "usr/bin/vtysh", "**/systemd/systemd-networkd",
            "usr/bin/x86_64-linux-gnu-*", "usr/libexec/gcc/*/*/*")


@functools.cache
def _mirror(security):
    label = "Debian-Security" if security else "Debian"
    debian.update()
    found = call("apt-get", "indextargets", "--format", "$(REPO_URI)", "Origin: Debian",
                 f"Label: {label}").split()
    if not found:
        raise Failure(f"apt has no source with the label {label}")
    return found[0]


def sources(release):
    """Lines for apt, with this machine's mirrors."""
    return [f"deb [signed-by={KEYRING}] {_mirror(suite.endswith('-security'))} {suite} main"
            for suite in SUITES[release]]


@functools.cache
def _options(release):
    home = CACHE / f"apt-{release}"
    settings = {"Dir::Etc::sourcelist": home / "sources.list", "Dir::Etc::sourceparts": "-",
                "Dir::State::lists": home / "lists", "Dir::State::status": home / "status",
                "Dir::Cache": home, "APT::Sandbox::User": "root", "Debug::NoLocking": 1,
                "APT::Install-Recommends": 0, "Acquire::Languages": "none"}
    options = [f"-o{name}={value}" for name, value in settings.items()]
    with locked(home):
        (home / "lists/partial").mkdir(parents=True, exist_ok=True)
        (home / "status").touch()
        (home / "sources.list").write_text("\n".join(sources(release)) + "\n")
        call("apt-get", *options, "update")
    return options


def dependencies(release, package, pattern):
    """Those that the newest version of `package` depends on, of the names that match."""
    versions = call("apt-cache", *_options(release), "show", package)
    depends = re.search(r"^Depends: (.*)", versions, re.M)
    found = re.findall(rf"(?:^|, )((?:{pattern})[^ ,]*)", depends[1]) if depends else []
    if not found:
        raise Failure(f"{package} of Debian {release} depends on no {pattern}")
    return found


def unpack(release, packages, directory, with_dependencies=False):
    say(f"Unpacking {' '.join(packages)} of Debian {release}")
    with tempfile.TemporaryDirectory(dir=directory) as downloads:
        verb = ["-y", "-d", f"-oDir::Cache::archives={downloads}", "install"] \
            if with_dependencies else ["download"]
        call("apt-get", *_options(release), *verb, *packages, cwd=downloads)
        for archive in Path(downloads).glob("*.deb"):
            call("dpkg-deb", "-x", archive, directory)


def relocate(paths, root):
    """Have the programs among `paths` run on the loader and the libraries below `root`."""
    loader = next(root.glob("**/x86_64-linux-gnu/ld-linux-x86-64.so.2"))
    search = ":".join(str(root / each) for each in LIBRARIES)
    for path in paths:
        if path.is_symlink() or not path.is_file() or not os.access(path, os.X_OK):
            continue
        if b"/ld-linux-x86-64.so.2\0" in path.read_bytes()[:4096]:
            call("patchelf", "--set-interpreter", loader, path)
            call("patchelf", "--force-rpath", "--set-rpath", search, path)


def userland(release):
    """The root of that release's daemons with their libraries, which run where they lie."""
    packages = PACKAGES[release]

    def fill(root):
        debian.install(["patchelf"])
        unpack(release, packages, root, with_dependencies=True)
        relocate([path for pattern in PROGRAMS for path in root.glob(pattern)], root)
        # A search path of a library's own would hide the program's.
        for directory in LIBRARIES[2:]:
            for library in (root / directory).rglob("*.so*"):
                if not library.is_symlink():
                    call("patchelf", "--remove-rpath", library)

    return cached(f"debian-{release}", " ".join([*packages, *PROGRAMS]), fill)


def prepare():
    """The daemons that a guest may run."""
    for release in {*releases.ALL, releases.of_frr(os.environ.get("FRR"))}:
        userland(release)
