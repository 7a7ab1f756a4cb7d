# SPDX-License-Identifier: GPL-2.0
"""The order of the module's folders: each may include only those below it."""

import re

from .common import TOP, Failure

# From the top. Folders of one layer do not know each other.
LAYERS = ["netlink", "router", "origin history", "proxy", "policy", "sr", "te", "route",
          "repair", "topology", "circuit", "lspset", "lsdb", "spf fib auth bfd", "core", "wire"]
DEPTH = {folder: depth for depth, layer in enumerate(LAYERS) for folder in layer.split()}


def findings(kmod):
    for path in sorted(kmod.rglob("*.[ch]")):
        name = path.relative_to(kmod)
        own = name.parts[0] if path.parent != kmod else None
        if own and own not in DEPTH:
            yield f"{name}: {own}/ has no place in the order of layers"
            continue
        for header in re.findall(r'^\s*#\s*include\s+"([^"]+)"', path.read_text(), re.M):
            folder, _, file = header.partition("/")
            if folder == own:
                continue
            if own and DEPTH.get(folder, -1) <= DEPTH[own]:
                yield f"{name}: {header} is not below {own}/"
            elif file == "internal.h":
                yield f"{name}: {header} is private to {folder}/"


def check(build):
    found = list(findings(TOP / "kmod"))
    if found:
        raise Failure("\n".join(found))
