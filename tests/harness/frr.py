# SPDX-License-Identifier: GPL-2.0
"""FRR's daemons, run from the unpacked Debian packages."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from . import accounts, releases
from .node import Node
from .wait import TIMEOUT, wait_equal, wait_for

LEVELS = {"1": "level-1", "2": "level-2-only", "1-2": "level-1-2"}
# FRR 10 has mgmtd configure these.
MANAGED = "zebra", "staticd"


class Daemons(contextlib.AbstractContextManager):
    """Those of one node; of the version that the run was given, unless a test names one."""

    def __init__(self, node, version=None):
        accounts.add()
        self.node = node
        self.root = releases.root(releases.of_frr(version)) if version \
            else Path(os.environ["ISIS_FRR"])
        self.has_mgmtd = (self.root / "usr/lib/frr/mgmtd").exists()
        self.directory = Path(tempfile.mkdtemp(prefix=f"frr-{node.name}-"))
        self.processes, self._sockets = {}, {}

    def start(self, daemon, *options):
        config = self.directory / f"{daemon}.conf"
        config.write_text(f"hostname {self.node.name}\n")
        # The sockets of mgmtd go by this name alone.
        options += ("-N", self.directory.name) * self.has_mgmtd
        if not self.has_mgmtd or daemon not in (*MANAGED, "mgmtd"):
            options += "-f", config
        # The newest libyang has models in files, where its package would have put them.
        wrapper = ["unshare", "--mount", "sh", "-ec", 'mount --bind "$0" /usr/share; exec "$@"',
                   self.root / "usr/share"] if self.has_mgmtd else []
        with open(self.directory / f"{daemon}.log", "w") as log:
            self.processes[daemon] = self.node.spawn(
                *wrapper, self.root / "usr/lib/frr" / daemon, "-u", "root", "-g", "root", "-P", 0,
                *options, "-i", self.directory / f"{daemon}.pid", "--log", "stdout",
                "-z", self.directory / "zserv", "--vty_socket", self.directory,
                "--limit-fds", 256, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        vty = self._sockets[daemon] = self.node.socket(socket.AF_UNIX)
        vty.settimeout(120)
        wait_for(lambda: not vty.connect_ex(str(self.directory / f"{daemon}.vty")))
        self.vty(daemon, "enable")

    def stop(self, daemon):
        self.processes[daemon].terminate()
        self.processes[daemon].wait(120)

    def vty(self, daemon, command):
        def is_answered():
            answers.append(self._ask(daemon, command))
            # mgmtd locks its configuration while a daemon connects.
            return not (answers[-1][0] and "lock" in answers[-1][1])

        answers = []
        wait_for(is_answered)
        status, text = answers[-1]
        assert not status, f"{self.node}: {command}: {text}"
        return text

    def _ask(self, daemon, command):
        """One command, in vtysh's protocol: the reply ends with 0 0 0 and a status."""
        vty = self._sockets[daemon]
        vty.sendall(command.encode() + b"\0")
        reply = b""
        while reply[-4:-1] != b"\0\0\0":
            chunk = vty.recv(65536)
            assert chunk, f"{self.node}: {daemon} has ended"
            reply += chunk
        return reply[-1], reply[:-4].decode(errors="replace")

    def configure(self, daemon, *lines):
        if self.has_mgmtd and daemon in MANAGED:
            if "mgmtd" not in self.processes:
                self.start("mgmtd")
            wait_for(lambda: daemon in self.vty("mgmtd", "show mgmt backend-adapter all"))
            daemon = "mgmtd"
        for line in "configure terminal", *lines, "end":
            self.vty(daemon, line)

    def logs(self):
        return [path.read_text()[-3000:] for path in self.directory.glob("*.log")]

    def __exit__(self, *error):
        self.close()

    def close(self):
        for vty in self._sockets.values():
            vty.close()
        shutil.rmtree(self.directory, ignore_errors=True)


class Frr(Node):
    daemons = None

    def start(self, level="1-2", area="49.0001", metric_style="wide", extra=(), version=None):
        """`extra` are more lines for the `router isis` section."""
        self.daemons = Daemons(self, version)
        # At level 1-2, FRR 10.7 does not always tell zebra of a change, also among its own kind.
        self.fib_follows = str(level) != "1-2" or self.daemons.root != releases.root("unstable")
        self.daemons.start("zebra")
        self.daemons.start("isisd")
        # The intervals come first: an LSP that is scheduled before them waits 30 s.
        self.configure("router isis lab", "lsp-gen-interval 1", "spf-interval 1",
                       f"is-type {LEVELS[str(level)]}", f"metric-style {metric_style}",
                       *extra, f"net {area}.{self.system_id}.00")
        self.configure("interface lo", "ip router isis lab", "ipv6 router isis lab", "isis passive")

    def vty(self, command):
        return self.daemons.vty("isisd", command)

    def configure(self, *lines):
        self.daemons.configure("isisd", *lines)

    def enable(self, port, type="broadcast", metric=10, priority=64, extra=()):
        """isisd can miss the addresses of a device that has just come up; it is then told anew."""
        def has_addresses():
            shown = self.vty("show isis interface detail").partition(f"Interface: {port.name},")[2]
            return re.search("IP Prefix|Link-Locals", shown.partition("Interface:")[0])

        network = ["isis network point-to-point"] if type == "point-to-point" else []
        for _ in range(10):
            self.configure(f"interface {port.name}", "ip router isis lab", "ipv6 router isis lab",
                           *network, "isis hello-interval 1", f"isis metric {metric}",
                           f"isis priority {priority}", *extra)
            with contextlib.suppress(AssertionError):
                return wait_for(has_addresses, 5)
            self.configure(f"interface {port.name}", "no ip router isis lab",
                           "no ipv6 router isis lab")
        raise AssertionError(f"{self}: isisd has no address on {port.name}")

    def paths(self, target):
        """{prefix: devices} for the loopbacks of `target` that isisd's SPF trees hold.

        A path has no device between the loss of its adjacency and the next SPF, nor behind a
        LAN's lost DIS. `show isis route` would not do: at level 1-2, FRR 8.4 goes on listing a
        route that it has withdrawn from the kernel.
        """
        devices, found = {port.name for port in self.ports}, {}
        for row in map(str.split, self.vty("show isis topology").splitlines()):
            if row and row[0] in (target.prefix4, target.prefix6):
                found.setdefault(row[0], set()).update(devices.intersection(row))
        return found

    def wait_computed(self, target, reached, timeout=TIMEOUT):
        """Wait until isisd has a next hop to both loopbacks of `target`, or to neither."""
        __tracebackhide__ = True
        wait_equal(lambda: {prefix for prefix, devices in self.paths(target).items() if devices},
                   {target.prefix4, target.prefix6} if reached else set(), timeout)

    def neighbors(self):
        """{(hostname or system ID, level)} of the adjacencies that are up."""
        return set(re.findall(r"^ *(\S+) +\S+ +(\d) +Up", self.vty("show isis neighbor"), re.M))

    def database(self):
        """{(level, LSP ID): (sequence number, checksum)}, without purges."""
        names = {name: system_id for system_id, name in re.findall(
            r"([0-9a-f.]{14}) +(\S+)", self.vty("show isis hostname"))}
        found = {}
        for level, text in re.findall(r"Level-(\d) link-state database:(.*?)\d+ LSPs",
                                      self.vty("show isis database"), re.S):
            for name, rest, sequence, checksum in re.findall(
                    r"^(\S+)(\.\w\w-\w\w) +\*? +\d+ +(0x\w+) +(0x\w+) +\d", text, re.M):
                found[int(level), names.get(name, name) + rest] = (int(sequence, 16),
                                                                   int(checksum, 16))
        return found

    def describe(self):
        shown = [self.vty(f"show isis {what}") for what in (
            "interface detail", "neighbor", "database detail", "topology", "route")]
        return "\n".join([super().describe(), *shown, *self.daemons.logs()])

    def close(self):
        super().close()
        if self.daemons:
            self.daemons.close()
