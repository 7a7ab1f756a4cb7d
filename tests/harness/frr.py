# SPDX-License-Identifier: GPL-2.0
"""FRR's zebra and isisd, run from the unpacked Debian package."""

import contextlib
import functools
import os
import re
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from .node import Node
from .wait import wait_for

LEVELS = {"1": "level-1", "2": "level-2-only", "1-2": "level-1-2"}


@functools.cache
def _add_groups():
    """The daemons insist on the groups that the package would have made."""
    groups = Path(tempfile.mkdtemp()) / "group"
    groups.write_text("frrvty:x:64990:root\n" + Path("/etc/group").read_text())
    subprocess.run(["mount", "--bind", groups, "/etc/group"], check=True)


class Frr(Node):
    _vty = None

    def start(self, level="1-2", area="49.0001", metric_style="wide", extra=()):
        """`extra` are more lines for the `router isis` section."""
        _add_groups()
        self.directory = Path(tempfile.mkdtemp(prefix=f"frr-{self.name}-"))
        self._start_daemon("zebra")
        self._start_daemon("isisd")
        self._vty = self._connect("isisd")
        # The intervals come first: an LSP that is scheduled before them waits 30 s.
        self.configure("router isis lab", "lsp-gen-interval 1", "spf-interval 1",
                       f"is-type {LEVELS[str(level)]}", f"metric-style {metric_style}",
                       *extra, f"net {area}.{self.system_id}.00")
        self.configure("interface lo", "ip router isis lab", "ipv6 router isis lab", "isis passive")

    def _start_daemon(self, daemon):
        root = Path(os.environ["ISIS_FRR"])
        config = self.directory / f"{daemon}.conf"
        config.write_text(f"hostname {self.name}\n")
        with open(self.directory / f"{daemon}.log", "w") as log:
            self.spawn(root / "usr/lib/frr" / daemon, "-u", "root", "-g", "root", "-P", 0,
                       "-f", config, "-i", self.directory / f"{daemon}.pid", "--log", "stdout",
                       "-z", self.directory / "zserv", "--vty_socket", self.directory,
                       "--limit-fds", 256, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                       env={"LD_LIBRARY_PATH": str(root / "usr/lib/x86_64-linux-gnu/frr")})
        wait_for((self.directory / f"{daemon}.vty").exists)

    def _connect(self, daemon):
        vty = self.socket(socket.AF_UNIX)
        vty.settimeout(120)
        wait_for(lambda: not vty.connect_ex(str(self.directory / f"{daemon}.vty")))
        self.vty("enable", vty)
        return vty

    def vty(self, command, vty=None):
        """One command to isisd, in vtysh's protocol: the reply ends with 0 0 0 and a status."""
        vty = vty or self._vty
        vty.sendall(command.encode() + b"\0")
        reply = b""
        while reply[-4:-1] != b"\0\0\0":
            chunk = vty.recv(65536)
            assert chunk, f"{self}: isisd has ended"
            reply += chunk
        text = reply[:-4].decode(errors="replace")
        assert reply[-1] == 0, f"{self}: {command}: {text}"
        return text

    def configure(self, *lines, vty=None):
        for line in "configure terminal", *lines, "end":
            self.vty(line, vty)

    def configure_zebra(self, *lines):
        with self._connect("zebra") as vty:
            self.configure(*lines, vty=vty)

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
        shown = [self.vty(f"show isis {what}")
                 for what in ("interface detail", "neighbor", "database detail", "route")]
        logs = [path.read_text()[-3000:] for path in self.directory.glob("*.log")]
        return "\n".join([super().describe(), *shown, *logs])

    def close(self):
        super().close()
        if self._vty:
            self._vty.close()
            shutil.rmtree(self.directory, ignore_errors=True)
