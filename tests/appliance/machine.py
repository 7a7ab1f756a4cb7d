# SPDX-License-Identifier: GPL-2.0
"""One boot of the appliance. It has two disks and two serial ports, and nothing else."""

import base64
import json
import os
import shlex
import socket
import subprocess

from harness.host.common import ENV, Failure

PATIENCE = 600


class Machine:
    """`directory` holds `disk`, and `packages.tar`, which the guest sees as /dev/vdb."""

    def __init__(self, image, directory, name, keep_writes):
        self.console = directory / f"{name}.console"
        self._socket, theirs = socket.socketpair()
        self._answers = self._socket.makefile()
        with theirs:
            self._qemu = subprocess.Popen(
                ["setpriv", "--pdeathsig", "TERM", "qemu-system-x86_64",
                 "-accel", "tcg,thread=multi", "-smp", "2", "-m", "2048",
                 "-nodefaults", "-no-reboot", "-display", "none",
                 "-serial", f"file:{self.console}",
                 "-chardev", f"socket,id=agent,fd={theirs.fileno()}", "-serial", "chardev:agent",
                 "-drive", "file=disk,format=raw,if=virtio,cache=unsafe,"
                 f"snapshot={'off' if keep_writes else 'on'}",
                 "-drive", "file=packages.tar,format=raw,if=virtio,readonly=on",
                 "-kernel", image / "vmlinuz", "-initrd", image / "initrd",
                 "-append", "root=/dev/vda rw console=ttyS0 panic=-1 oops=panic mitigations=off "
                 "cryptomgr.notests no_timer_check noresume"],
                cwd=directory, env=ENV, stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()],
                start_new_session=True)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self._qemu.kill()
        self._qemu.wait()
        self._socket.close()

    def _read(self, seconds):
        self._socket.settimeout(seconds)
        try:
            line = self._answers.readline()
        except OSError:
            line = ""
        if not line:
            raise Failure(f"the guest has hung or died: see {self.console}")
        return line

    def _send(self, command):
        self._socket.sendall(base64.b64encode(command.encode()) + b"\n")

    def wait_until_booted(self):
        self._read(PATIENCE)
        self.attempt("systemctl is-system-running --wait")

    def reboot(self):
        """QEMU ends at the reset. The next Machine is the next boot."""
        self._send("systemctl reboot")
        try:
            self._qemu.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            raise Failure(f"the guest does not shut down: see {self.console}") from None

    def attempt(self, command, seconds=PATIENCE):
        """The status and the output of a script for bash -e."""
        self._send(command)
        status, _, output = self._read(seconds).partition(" ")
        return int(status), base64.b64decode(output).decode(errors="replace").strip()

    def run(self, command, seconds=PATIENCE):
        status, output = self.attempt(command, seconds)
        assert status == 0, f"{command}: status {status}\n{output}"
        return output

    def json(self, command):
        return json.loads(self.run(command))

    def write(self, path, text):
        self.run(f"mkdir -p {shlex.quote(os.path.dirname(path))}\n"
                 f"printf %s {shlex.quote(text)} > {shlex.quote(path)}")
