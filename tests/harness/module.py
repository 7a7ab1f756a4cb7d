# SPDX-License-Identifier: GPL-2.0
"""Loading and unloading isis.ko. Only a guest's init sets the path."""

import os
import subprocess

PATH = os.environ.get("ISIS_MODULE")


def loaded():
    return os.path.isdir("/sys/module/isis")


def load(*parameters):
    subprocess.run(["insmod", PATH, *parameters], check=True)


def unload():
    subprocess.run(["rmmod", "isis"], check=True)


def reload(*parameters):
    if loaded():
        unload()
    load(*parameters)
