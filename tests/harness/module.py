# SPDX-License-Identifier: GPL-2.0
"""Loading and unloading isis.ko. Only a guest's init sets the path."""

import os

from . import libc

PATH = os.environ.get("ISIS_MODULE")


def loaded():
    return os.path.isdir("/sys/module/isis")


def read():
    with open(PATH, "rb") as file:
        return file.read()


def load(parameters="", image=None):
    image = image or read()
    libc.call("init_module", image, len(image), parameters)


def unload():
    libc.call("delete_module", "isis", os.O_NONBLOCK)


def reload(parameters=""):
    if loaded():
        unload()
    load(parameters)
