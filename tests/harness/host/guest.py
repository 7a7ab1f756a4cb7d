# SPDX-License-Identifier: GPL-2.0
"""One boot of a guest: run a command in it, watch it, and judge its kernel log."""

import contextlib
import os
import select
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from .. import kernel_log, releases
from . import build as product
from . import debian, kernels
from .common import CACHE, ENV, GUEST_FILES, TOP

# The kernel that each guest boots.
GUESTS = {"uml": "uml", "uml-sim": "uml", "fast-sim": "fast", "6.1": "6.1", "6.12": "6.12",
          "newest": "newest", "small": "6.12", "debug": "debug", "newest-uml": "newest-uml",
          "newest-uml-sim": "newest-uml"}
# Their kernels take minutes to build, so `make check` does without them.
NOT_IN_CHECK = "fast-sim", "debug", "newest-uml", "newest-uml-sim"
BOOTS = 3


def packages(name):
    kernel = GUESTS[name]
    return (debian.BUILD + debian.GUEST + debian.KERNEL * (kernel not in kernels.STOCK)
            + debian.QEMU * (kernel not in ("uml", "fast", "newest-uml")))


def frr_environment(version):
    return {"ISIS_FRR": str(CACHE / f"debian-{releases.of_frr(version)}")}


class Guest:
    """`directory` is /run/out inside, the only place where the guest can write to the host."""

    def __init__(self, name, build, memory=None, variant="plain", bare=False):
        self.name = name
        self.memory = memory or (256 if name == "small" else 2048)
        self.kernel = kernels.get(GUESTS[name])
        module = None if bare else product.module(build, self.kernel.name, variant)
        tools = [] if bare else product.tools(build)

        (build / "guests").mkdir(parents=True, exist_ok=True)
        self.directory = Path(tempfile.mkdtemp(prefix=f"{name}-", dir=build / "guests"))
        self.directory.chmod(0o755)
        self.console = self.directory / "console"
        # Copies, so that a build which runs meanwhile cannot change them under the guest.
        (self.directory / "bin").mkdir()
        for tool in tools:
            shutil.copy(tool, self.directory / "bin")
        if module:
            shutil.copy(module, self.directory / "isis.ko")
        if self.kernel.root:
            modprobe = self.directory / "bin/modprobe"
            modprobe.write_text("#!/bin/sh\nexec /sbin/modprobe -C /dev/null "
                                f'-d {shlex.quote(str(self.kernel.root))} "$@"\n')
            modprobe.chmod(0o755)

        data = os.environ.get("ISIS_TEST_DATA")
        self.environment = {
            "ISIS_GUEST": name,
            "ISIS_MODULE": "/run/out/isis.ko" if module else "",
            "ISIS_CACHE": str(CACHE),
            **frr_environment(os.environ.get("FRR")),
            "ISIS_BGP": str(CACHE / "bgp"),
            "ISIS_TEST_DATA": str(Path(data).resolve()) if data else "",
            **{name: value for name, value in os.environ.items() if name.startswith("ISIS_FUZZ_")},
            "PYTHONPATH": str(TOP / "tests"),
            "PYTHONDONTWRITEBYTECODE": "1",
            "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
            "TERM": os.environ.get("TERM", "dumb"),
        }

    def run(self, command, patience=None, watch=None, show=False, interactive=False):
        """Boot, run the shell command and power off. Returns what went wrong, as a list.

        The guest counts as hung after `patience` seconds in which `watch()` saw no progress.
        """
        exports = [f"export {name}={shlex.quote(value)}\n"
                   for name, value in self.environment.items()]
        (self.directory / "environment").write_text(
            "".join(exports) + f"cd {shlex.quote(str(TOP))}\n")
        (self.directory / "command").write_text(command + "\n")
        argv = self._qemu() if self.kernel.root else self._uml(interactive)
        argv[-1] += " quiet" if show or interactive else " ignore_loglevel"

        if interactive:
            self.console.touch()
            status = subprocess.run(argv, env=ENV).returncode
        else:
            for _ in range(BOOTS):
                status = self._supervise(argv, patience, watch or (lambda: False), show)
                if not self._emulator_broke_the_boot():
                    break
        return self._verdict(f"hung: no progress for {patience} s" if status is None
                             else f"died with status {status}")

    def _emulator_broke_the_boot(self):
        """With two threads, QEMU can run a breakpoint that the kernel has patched away again.

        Only a death before the first process counts, when nothing of ours has run.
        """
        console = self.read("console")
        return "int3: 0000" in console and "Run /init" not in console

    def read(self, name):
        path = self.directory / name
        return path.read_text(errors="replace") if path.exists() else ""

    def remove(self):
        shutil.rmtree(self.directory)

    def _uml(self, interactive):
        simulated = ["time-travel=inf-cpu"] if self.name.endswith("-sim") else []
        return [str(self.kernel.image), f"mem={self.memory}M", f"uml_dir={self.directory}",
                "con=null", f"con0={'fd:0' if interactive else 'null'},fd:1", *simulated,
                f"rootfstype=hostfs rootflags=/ ro init={GUEST_FILES / 'init'} "
                f"ISIS_HOSTFS={self.directory} log_buf_len=4M"]

    def _qemu(self):
        machine = ["-accel", "kvm", "-cpu", "host"] if os.environ.get("ISIS_KVM") \
            else ["-accel", "tcg,thread=multi"]
        share = "local,security_model=none,multidevs=remap"
        # Emulated under KASAN, these are too slow; ACPI even gives up on routing interrupts.
        spared = "kmemleak=off no_debug_objects pci=noacpi " * (self.name == "debug")
        return ["qemu-system-x86_64", *machine, "-smp", "2", "-m", str(self.memory),
                "-nodefaults", "-no-reboot", "-display", "none",
                "-chardev", "stdio,id=console,signal=off", "-serial", "chardev:console",
                "-virtfs", f"{share},mount_tag=root,path=/,readonly=on",
                "-virtfs", f"{share},mount_tag=out,path={self.directory}",
                "-kernel", str(self.kernel.image),
                "-initrd", str(self.kernel.root / "initramfs.cpio"),
                "-append", "console=ttyS0 panic=-1 oops=panic mitigations=off cryptomgr.notests "
                f"{spared}no_timer_check log_buf_len=4M ISIS_INIT={GUEST_FILES / 'init'}"]

    def _supervise(self, argv, patience, watch, show):
        """Returns the exit status, or None if the guest hung."""
        # A session of its own: User-Mode Linux signals its whole process group as it exits.
        # It must not outlive us even so.
        machine = subprocess.Popen(["setpriv", "--pdeathsig", "TERM", *argv],
                                   stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                   stderr=subprocess.STDOUT, env=ENV, start_new_session=True)
        progress = time.monotonic()
        try:
            with open(self.console, "wb", buffering=0) as console:
                while machine.poll() is None or select.select([machine.stdout], [], [], 0)[0]:
                    if select.select([machine.stdout], [], [], 0.2)[0]:
                        chunk = os.read(machine.stdout.fileno(), 65536).replace(b"\r\n", b"\n")
                        if not chunk:
                            break
                        console.write(chunk)
                        if show:
                            sys.stdout.buffer.write(chunk)
                            sys.stdout.flush()
                    if watch():
                        progress = time.monotonic()
                    if patience and time.monotonic() - progress > patience:
                        return None
            return machine.wait()
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(machine.pid, signal.SIGKILL)
            machine.wait()
            watch()

    def _verdict(self, ending):
        console = self.read("console")
        status = self.read("status").strip()
        problems = []
        if not status:
            tail = "\n".join(console.splitlines()[-30:])
            problems.append(f"the guest {ending}. Console:\n{tail}")
        elif status != "0":
            problems.append(f"exit status {status}")
        report = kernel_log.first_report((self.read("dmesg") or console).splitlines())
        if report:
            problems.append(f"the kernel reported:\n{report}")
        if self.read("kmemleak"):
            problems.append(f"kmemleak reported:\n{self.read('kmemleak')[:6000]}")
        return problems
