# SPDX-License-Identifier: GPL-2.0
"""A network namespace, with its ports, its processes and its view of the kernel's FIB."""

import contextlib
import ipaddress
import json
import os
import socket
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from . import libc
from .rtnetlink import Rtnetlink
from .wait import TIMEOUT, wait_equal, wait_for

MAIN_TABLE = 254
EXCERPT = 20000
PROTOCOLS = {"static": 4, "bird": 12, "bgp": 186, "isis": 187}
SYSCTLS = {
    "ipv4/ip_forward": 1,
    "ipv4/icmp_ratelimit": 0,
    "ipv6/conf/all/forwarding": 1,
    "ipv6/conf/all/accept_dad": 0,
    "ipv6/conf/default/accept_dad": 0,
    "ipv6/conf/all/keep_addr_on_down": 1,
}
THIS_NAMESPACE = "/proc/thread-self/ns/net"


@contextlib.contextmanager
def _returning():
    """Come back to this namespace afterwards."""
    home = os.open(THIS_NAMESPACE, os.O_RDONLY)
    try:
        yield
    finally:
        libc.call("setns", home, libc.CLONE_NEWNET)
        os.close(home)


@dataclass(eq=False)
class Port:
    """One end of a link. `ipv4` and `ipv6` are its addresses, without the prefix length."""

    node: "Node"
    name: str
    mac: str
    ipv4: str = None
    ipv6: str = None
    link: object = field(default=None, repr=False)

    @property
    def link_local(self):
        mac = bytes.fromhex(self.mac.replace(":", ""))
        eui64 = bytes([mac[0] ^ 2]) + mac[1:3] + b"\xff\xfe" + mac[3:]
        return str(ipaddress.ip_address(b"\xfe\x80" + bytes(6) + eui64))

    def set(self, words):
        """As `ip link set`."""
        self.node.ip(f"link set dev {self.name} {words}")


class Node:
    """A plain host. Routers of every kind build on it."""

    protocol = "isis"       # of the routes that `fib` reads

    def __init__(self, name, number):
        self.name = name
        self.number = number
        self.system_id = f"0000.0000.{number:04x}"
        self.ipv4 = f"10.255.0.{number}"
        self.ipv6 = f"2001:db8:ffff::{number:x}"
        self.prefix4, self.prefix6 = f"{self.ipv4}/32", f"{self.ipv6}/128"
        self.ports = []
        self._processes = []

        # As `ip netns add` does, so that `ip -netns` and `isis -netns` know the name.
        self.path = Path("/run/netns", name)
        self.path.parent.mkdir(exist_ok=True)
        self.path.touch(exist_ok=False)
        with _returning():
            libc.call("unshare", libc.CLONE_NEWNET)
            libc.call("mount", THIS_NAMESPACE, self.path, None, libc.MS_BIND, None)
            for key, value in SYSCTLS.items():
                Path("/proc/sys/net", key).write_bytes(b"%d" % value)
        self.rtnetlink = Rtnetlink(self)
        self.rtnetlink.bring_up("lo", [self.prefix4, self.prefix6])

    def __repr__(self):
        return self.name

    @contextlib.contextmanager
    def entered(self):
        """Move this thread into the namespace: far cheaper than `ip netns exec`."""
        with _returning(), open(self.path, "rb", buffering=0) as namespace:
            libc.call("setns", namespace.fileno(), libc.CLONE_NEWNET)
            yield

    def run(self, *argv, check=True, timeout=300, **options):
        """Run a command to its end; returns subprocess's result, with text."""
        argv = [str(word) for word in argv]
        with self.entered():
            done = subprocess.run(argv, capture_output=True, text=True, timeout=timeout, **options)
        if check and done.returncode:
            raise AssertionError(f"{self}: {' '.join(argv)}: status {done.returncode}: "
                                 f"{done.stderr or done.stdout}")
        return done

    def spawn(self, *argv, **options):
        """Start a command, which is killed when the test ends."""
        with self.entered():
            self._processes.append(subprocess.Popen([str(word) for word in argv], **options))
        return self._processes[-1]

    def socket(self, *arguments):
        with self.entered():
            return socket.socket(*arguments)

    def sysctl(self, key, value):
        with self.entered():
            Path("/proc/sys/net", key).write_text(str(value))

    def ip(self, *commands):
        """Run `ip` commands in one batch."""
        return self.run("ip", "-batch", "-", input="\n".join(commands) + "\n").stdout

    def ip_json(self, *commands):
        """One list for each `ip` command."""
        output = self.run("ip", "-json", "-batch", "-", input="\n".join(commands) + "\n").stdout
        return [json.loads(line) for line in output.splitlines()]

    def enable(self, port, **settings):
        """Start routing on a port; a host has nothing to start."""

    def port(self, neighbor):
        """Our port on the first link that we share with `neighbor`."""
        return next(port for port in self.ports if neighbor in port.link.ports)

    def hops(self, *neighbors, version=4):
        """The next hops, as `fib` gives them, that lead to these nodes or to these ports."""
        far = [each if isinstance(each, Port) else each.port(self) for each in neighbors]
        return {(port.link[self].name, port.ipv4 if version == 4 else port.link_local)
                for port in far}

    def fib(self, table=MAIN_TABLE, protocol=None):
        """{prefix: {(device, gateway), ...}}; a route that discards has its type instead."""
        protocol = protocol or self.protocol
        return self.rtnetlink.routes(table, PROTOCOLS.get(protocol, protocol))

    def wait_route(self, prefix, *neighbors, timeout=TIMEOUT):
        """Wait until the FIB sends `prefix` to exactly these neighbours; none means no route."""
        __tracebackhide__ = True
        wanted = self.hops(*neighbors, version=6 if ":" in prefix else 4) or None
        wait_equal(lambda: {prefix: self.fib().get(prefix)}, {prefix: wanted}, timeout)

    def wait_routes(self, target, *neighbors, timeout=TIMEOUT):
        """The same for both of a node's loopback addresses."""
        __tracebackhide__ = True
        for prefix in target.prefix4, target.prefix6:
            self.wait_route(prefix, *neighbors, timeout=timeout)

    def ping(self, address):
        """From our loopback address, so that the reply needs a route too."""
        source = self.ipv6 if ":" in address else self.ipv4
        return not self.run("ping", "-nq", "-c1", "-W1", "-I", source, address,
                            check=False).returncode

    def wait_ping(self, target, timeout=TIMEOUT):
        """Wait until `target` answers over IPv4 and over IPv6."""
        __tracebackhide__ = True
        for address in target.ipv4, target.ipv6:
            wait_for(lambda: self.ping(address), timeout)

    def excerpt(self, command):
        """The start of a command's output. All of a large database would not fit a small guest."""
        return self.run("sh", "-c", f"{command} 2>&1 | head -c {EXCERPT}", errors="replace").stdout

    def describe(self):
        return "".join(self.excerpt(f"ip {words}") for words in (
            "address show", f"route show table all proto {self.protocol}", "nexthop show"))

    def close(self):
        """End the processes and delete the namespace."""
        for process in self._processes:
            process.kill()
            process.communicate()
        self._processes.clear()
        if self.path.exists():
            self.rtnetlink.socket.close()
            libc.call("umount2", self.path, libc.MNT_DETACH)
            self.path.unlink()
