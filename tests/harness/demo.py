# SPDX-License-Identifier: GPL-2.0
"""`make demo`: four routers in a ring converge, lose a link and converge again."""

import os
import subprocess
import sys

from .lab import Lab

PICTURE = """
Four routers, each a network namespace of this guest. No daemon runs.

    a (10.255.0.1) ---- eth1 ---- b (10.255.0.2)
    |                             |
   eth2                          eth3
    |                             |
    c (10.255.0.3) ---- eth4 ---- d (10.255.0.4)
"""

HINTS = """
You are in the guest; `exit` powers it off. Try:

    isis -netns a -details database show
    isis -netns a topology show
    isis -netns a monitor &
    ip -netns b link set eth3 down
    ip -netns a route
"""


def show(node, command):
    print(f"{node}# {command}")
    print(node.run(*command.split()).stdout, end="")


def step(text):
    print(f"\n--- {text}")


def main():
    print(f"isis.ko is loaded in Linux {os.uname().release}.\n{PICTURE}")
    with Lab() as lab:
        a, b, c, d = nodes = [lab.host(name) for name in "abcd"]
        links = [lab.wire(*pair) for pair in ((a, b), (a, c), (b, d), (c, d))]

        step("Configure a; the others are alike")
        for node in nodes:
            for command in (
                f"isis router add net 49.0001.{node.system_id}.00 level 2 hostname {node}",
                "isis interface add dev lo passive on",
                *(f"isis interface add dev {port.name} type point-to-point" for port in node.ports)
            ):
                if node is a:
                    show(node, command)
                else:
                    node.run(*command.split())

        a.wait_routes(d, b, c)
        d.wait_routes(a, b, c)
        step("The network has converged, with two equal paths from a to d")
        for command in "isis neighbor", "isis database", "ip route show proto isis":
            show(a, command)
        ping = f"ping -n -c 2 -i 0.2 -I {a.ipv4} {d.ipv4}"
        a.wait_ping(d)
        show(a, ping)

        step("Cut the link between b and d")
        cut = links[2][b]
        show(b, f"ip link set {cut.name} down")
        a.wait_routes(d, c)
        d.wait_routes(a, c)
        show(a, f"ip route show {d.ipv4}")
        show(a, ping)

        step("Mend it")
        show(b, f"ip link set {cut.name} up")
        a.wait_routes(d, b, c)
        show(a, f"ip route show {d.ipv4}")

        if "--shell" in sys.argv:
            print(HINTS)
            subprocess.run(["bash", "--norc"], env={**os.environ, "PS1": "guest# "})


if __name__ == "__main__":
    main()
