# SPDX-License-Identifier: GPL-2.0
"""The version to upgrade to: a copy of the source with a higher number."""

import re
import shutil

from harness.host import kernels
from harness.host.common import CPUS, TOP, call

HEADER = "kmod/version.h"
OLD = re.search(r'ISIS_VERSION "(.*)"', (TOP / HEADER).read_text())[1]
NEW = f"{OLD}.1"


def _copy(directory, version):
    """The time stamps are kept, so that only what includes the header is compiled again."""
    tree = directory / "source"
    shutil.rmtree(tree, ignore_errors=True)
    tree.mkdir()
    call("cp", "-r", "--preserve=timestamps", "Kbuild", "Makefile", "README.md", "Documentation",
         "kmod", "uapi", "userspace", tree, cwd=TOP)
    (tree / HEADER).write_text((TOP / HEADER).read_text().replace(f'"{OLD}"', f'"{version}"'))
    return tree


def new_packages(directory):
    call("env", f"OBJECTS={directory}/tools",
         _copy(directory, NEW) / "userspace/packaging/build-deb.sh", directory / "new")
    return list((directory / "new").glob("isis-*.deb"))


def module(directory, kernel_name, version):
    """The next call overwrites the file."""
    kernel = kernels.get(kernel_name)
    call("make", "-C", _copy(directory, version), f"-j{CPUS}", "module", f"KDIR={kernel.headers}",
         f"MODDIR={directory}/module", *kernel.make_flags)
    return directory / "module/isis.ko"
