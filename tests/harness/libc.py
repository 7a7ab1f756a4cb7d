# SPDX-License-Identifier: GPL-2.0
"""System calls that Python lacks."""

import ctypes
import os

CLONE_NEWNET, MS_BIND, MNT_DETACH = 0x40000000, 0x1000, 2

_libc = ctypes.CDLL(None, use_errno=True)


def call(name, *arguments):
    """Text and paths go as C strings."""
    arguments = [os.fsencode(each) if isinstance(each, (str, os.PathLike)) else each
                 for each in arguments]
    if getattr(_libc, name)(*arguments):
        raise OSError(ctypes.get_errno(), f"{name}: {os.strerror(ctypes.get_errno())}")
