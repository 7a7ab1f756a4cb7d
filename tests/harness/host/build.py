# SPDX-License-Identifier: GPL-2.0
"""The product, built through the top Makefile for each kernel."""

import functools
import shutil

from . import kernels
from .common import CPUS, TOP, call, locked


def make(build, *words):
    return call("make", "-C", TOP, f"-j{CPUS}", f"BUILD={build}", *words)


def make_module(build, kernel, *flags, name="plain"):
    """Variants share their objects and differ in the link, so each is kept under its `name`."""
    directory = build / kernel.name
    with locked(directory):
        output = make(build, "module", f"KDIR={kernel.headers}", f"MODDIR={directory}",
                      *kernel.make_flags, *flags)
        shutil.copy(directory / "isis.ko", directory / "copy")
        return (directory / "copy").replace(directory / f"isis.ko.{name}"), output


@functools.cache
def module(build, kernel_name, variant="plain"):
    flags = {"plain": [], "kunit": ["ISIS_KUNIT=y"], "gcov": ["GCOV_PROFILE=y"]}[variant]
    kernel = kernels.get(kernel_name)
    if "ARCH=um" in kernel.make_flags:
        flags.append("ISIS_METER=y")
    return make_module(build, kernel, *flags, name=variant)[0]


@functools.cache
def tools(build):
    directory = build / "userspace"
    with locked(directory):
        make(build, "tools")
    return [path for path in directory.glob("isis*") if path.is_file() and not path.suffix]
