# SPDX-License-Identifier: GPL-2.0
"""The three kernels: Debian's two stock ones, and User-Mode Linux with the sanitizers."""

import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import debian
from .common import CPUS, ENV, GUEST_FILES, Failure, cached, call, say

# Exact versions leave the archive; these meta-packages name the current ones.
STOCK = {"6.1": "amd64", "6.12": "6.12-amd64"}
SOURCE = "linux-source-6.12"
ROOT_MODULES = ["virtio_pci", "9pnet_virtio", "9p"]


@dataclass
class Kernel:
    name: str
    image: Path
    headers: Path
    make_flags: list
    root: Path = None   # of a stock kernel: holds lib/modules and initramfs.cpio


def get(name):
    return stock(name) if name in STOCK else uml()


def stock(name):
    root = cached(f"stock-{name}", (GUEST_FILES / "initramfs-init").read_text(),
                  lambda root: _unpack_stock(STOCK[name], root))
    release = _release(root)
    # Debugging information is slow to make, and BTF would need pahole too.
    flags = ["W=1", "KCFLAGS=-Werror -g0", "CONFIG_DEBUG_INFO_BTF_MODULES="]
    return Kernel(name, root / f"boot/vmlinuz-{release}",
                  root / f"usr/src/linux-headers-{release}", flags, root)


def _release(root):
    return next((root / "lib/modules").iterdir()).name


def _unpack_stock(flavour, root):
    debian.update()
    image, = debian.dependencies(f"linux-image-{flavour}", "linux-image-")
    headers, = debian.dependencies(f"linux-headers-{flavour}", "linux-headers-")
    debian.unpack([image, headers] + debian.dependencies(headers, "linux-(?:headers|kbuild)-"),
                  root)
    release = _release(root)

    makefile = root / f"usr/src/linux-headers-{release}/Makefile"
    makefile.write_text(makefile.read_text().replace("/usr/src/", f"{root}/usr/src/"))

    # A guest has no hardware, and depmod would spend most of its time on the drivers for it.
    drivers = root / f"lib/modules/{release}/kernel/drivers"
    for path in [*drivers.iterdir(), *(drivers / "net").iterdir(), drivers.parent / "sound"]:
        if path.is_dir() and path.name not in ("virtio", "net", "bonding"):
            shutil.rmtree(path)
    call("depmod", "-b", root, release)
    _make_initramfs(root, release)


def _make_initramfs(root, release):
    """Busybox, and the modules that mount the host's root, numbered in the order of loading."""
    plan = call("modprobe", "-d", root, "-S", release, "--show-depends", "-a", *ROOT_MODULES)
    modules = dict.fromkeys(line.split()[1] for line in plan.splitlines()
                            if line.startswith("insmod"))
    with tempfile.TemporaryDirectory() as name:
        tree = Path(name)
        shutil.copy("/bin/busybox", tree)
        shutil.copy(GUEST_FILES / "initramfs-init", tree / "init")
        for number, module in enumerate(modules):
            with open(tree / f"{number:02}.ko", "wb") as out:
                subprocess.run(["xz", "-dcf", module], stdout=out, check=True)
        subprocess.run(["cpio", "-o", "-H", "newc", "--quiet", "-O", root / "initramfs.cpio"],
                       input="\n".join(path.name for path in tree.iterdir()), text=True,
                       cwd=tree, env=ENV, check=True)


def source():
    def fill(directory):
        say(f"Unpacking {SOURCE}")
        # Fresh time stamps, so that objects built from an older version are made again.
        call("tar", "-xmf", f"/usr/src/{SOURCE}.tar.xz", "--strip-components=1", "-C", directory)

    return cached("linux-source", debian.installed_version(SOURCE), fill)


def uml():
    tree = source()
    wanted = (GUEST_FILES / "uml.config").read_text()

    def fill(directory):
        say("Building User-Mode Linux; this takes several minutes, once")
        make = ["make", "-C", tree, "ARCH=um", f"O={directory}"]
        (directory / ".config").write_text(wanted)
        call(*make, "olddefconfig")
        got = (directory / ".config").read_text().splitlines()
        lost = [line for line in wanted.splitlines()
                if line.startswith("CONFIG_") and line not in got]
        if lost:
            raise Failure(f"uml.config: these did not take: {' '.join(lost)}")
        call(*make, f"-j{CPUS}")

    directory = cached("uml", debian.installed_version(SOURCE) + wanted, fill, incremental=True)
    return Kernel("uml", directory / "linux", directory, ["ARCH=um", "KCFLAGS=-g"])
