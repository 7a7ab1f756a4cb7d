# SPDX-License-Identifier: GPL-2.0
"""The product, built through the top Makefile for each kernel."""

import functools

from . import kernels
from .common import CPUS, TOP, call, locked


def make(build, *words):
    return call("make", "-C", TOP, f"-j{CPUS}", f"BUILD={build}", *words)


def make_module(build, kernel, *flags, variant=""):
    directory = build / (kernel.name + variant)
    with locked(directory):
        output = make(build, "module", f"KDIR={kernel.headers}", f"MODDIR={directory}",
                      *kernel.make_flags, *flags)
    return directory / "isis.ko", output


@functools.cache
def module(build, kernel_name, kunit=False):
    kernel = kernels.get(kernel_name)
    if kunit:
        return make_module(build, kernel, "ISIS_KUNIT=y", variant="-kunit")[0]
    return make_module(build, kernel)[0]


@functools.cache
def tools(build):
    directory = build / "userspace"
    with locked(directory):
        make(build, "tools")
    return [path for path in directory.glob("isis*") if path.is_file() and not path.suffix]
