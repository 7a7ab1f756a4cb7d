# SPDX-License-Identifier: GPL-2.0
"""The kernels: Debian's three stock ones, and those that are built here."""

import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import archive, debian
from .common import CPUS, ENV, GUEST_FILES, STAMP, Failure, cached, call, say

# Exact versions leave the archive; these meta-packages name the current ones.
STOCK = {"6.1": ("12", "amd64"), "6.12": ("12", "6.12-amd64"), "newest": ("13", "amd64")}
SOURCE = "linux-source-6.12"
ROOT_MODULES = ["virtio_pci", "9pnet_virtio", "9p"]

# Edits to User-Mode Linux: (file, a line of it, what takes its place).
SET_XSAVE = "if (ptrace(PTRACE_SETREGSET, pid, NT_X86_XSTATE, &iov) < 0)"
EDITS = [
    # A host hands out the first part of a process's XSAVE area, but takes back only the whole.
    # Before 6.13 there is room for 2,696 bytes, so a CPU with AMX needs them padded.
    ("arch/x86/um/os-Linux/registers.c", SET_XSAVE, """static char whole[16384];
     iov = (struct iovec){ __builtin_memcpy(whole, fp_regs, iov.iov_len), sizeof(whole) };
     """ + SET_XSAVE),
    # The sanitizers record a stack for each allocation. Looking up every word on it, and not
    # only the return addresses, takes most of a guest's time.
    ("arch/um/kernel/stacktrace.c", "if (__kernel_text_address(addr)) {",
     "if ((unsigned long)sp == bp + sizeof(long) && __kernel_text_address(addr)) {"),
]


@dataclass
class Kernel:
    name: str
    image: Path
    headers: Path
    make_flags: list
    root: Path = None   # of a kernel for QEMU: holds initramfs.cpio, and any lib/modules


def get(name):
    built = {"uml": uml, "fast": fast, "debug": debug, "newest-uml": newest_uml}
    return stock(name) if name in STOCK else built[name]()


def stock(name):
    debian_release, flavour = STOCK[name]
    # Debugging information is slow to make, and BTF would need pahole too.
    flags = ["W=1", "KCFLAGS=-Werror -g0", "CONFIG_DEBUG_INFO_BTF_MODULES="]
    tools = archive.userland(debian_release) if name == "newest" else None
    if tools:
        flags += [f"CROSS_COMPILE={tools}/usr/bin/x86_64-linux-gnu-", "PAHOLE=true",
                  f"CC={tools}/usr/bin/x86_64-linux-gnu-gcc-14"]
    root = cached(f"stock-{name}", (GUEST_FILES / "initramfs-init").read_text(),
                  lambda root: _unpack_stock(debian_release, flavour, tools, root))
    release = _release(root)
    image = f"lib/modules/{release}/vmlinuz" if tools else f"boot/vmlinuz-{release}"
    return Kernel(name, root / image, root / f"usr/src/linux-headers-{release}", flags, root)


def _release(root):
    return next((root / "lib/modules").iterdir()).name


def _unpack_stock(debian_release, flavour, tools, root):
    """`tools` is the root of the libraries that its build tools need, unless the host's do."""
    def parts(package, pattern):
        return archive.dependencies(debian_release, package, f"linux-(?:{pattern})-\\d")

    image, = parts(f"linux-image-{flavour}", "image")
    headers, = parts(f"linux-headers-{flavour}", "headers")
    packages = [headers, *parts(headers, "headers|kbuild")]
    packages += parts(image, "base|binary|modules") if tools else [image]
    archive.unpack(debian_release, packages, root)
    if tools:
        (root / "lib").symlink_to("usr/lib")
        archive.relocate(root.glob("usr/lib/linux-kbuild-*/**/*"), tools)
    release = _release(root)

    makefile = root / f"usr/src/linux-headers-{release}/Makefile"
    makefile.write_text(makefile.read_text().replace("/usr/src/", f"{root}/usr/src/"))

    # A guest has no hardware, and depmod would spend most of its time on the drivers for it.
    drivers = root / f"lib/modules/{release}/kernel/drivers"
    for path in [*drivers.iterdir(), *(drivers / "net").iterdir(), drivers.parent / "sound"]:
        if path.is_dir() and path.name not in ("virtio", "net", "bonding"):
            shutil.rmtree(path)
    call("depmod", "-b", root, release)
    plan = call("modprobe", "-d", root, "-S", release, "--show-depends", "-a", *ROOT_MODULES)
    _make_initramfs(root, dict.fromkeys(line.split()[1] for line in plan.splitlines()
                                        if line.startswith("insmod")))


def _make_initramfs(root, modules=()):
    """Busybox, and the modules that mount the host's root, numbered in the order of loading."""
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


def _extract(tarball, directory):
    # Fresh time stamps, so that objects built from an older version are made again.
    call("tar", "-xmf", tarball, "--strip-components=1", "-C", directory)
    for name, old, new in EDITS:
        (directory / name).write_text((directory / name).read_text().replace(old, new))


def source():
    def fill(directory):
        say(f"Unpacking {SOURCE}")
        _extract(f"/usr/src/{SOURCE}.tar.xz", directory)

    return cached("linux-source", f"{debian.installed_version(SOURCE)} {EDITS}", fill)


def newest_source():
    def fill(directory):
        package, = archive.dependencies("13", "linux-source", "linux-source-")
        with tempfile.TemporaryDirectory(dir=directory) as unpacked:
            archive.unpack("13", [package], unpacked)
            _extract(f"{unpacked}/usr/src/{package}.tar.xz", directory)

    return cached("linux-source-newest", str(EDITS), fill)


def _built(name, parts, make_flags, finish=lambda directory: None, tree=None):
    """The build directory of a kernel with base.config and those that `parts` name."""
    tree = tree or source()
    wanted = "".join((GUEST_FILES / f"{part}.config").read_text() for part in ("base", *parts))

    def fill(directory):
        say(f"Building the {name} kernel; this takes several minutes, once")
        make = ["make", "-C", tree, *make_flags, f"O={directory}"]
        (directory / ".config").write_text(wanted)
        call(*make, "olddefconfig")
        got = (directory / ".config").read_text().splitlines()
        lost = [line for line in wanted.splitlines()
                if line.startswith("CONFIG_") and line not in got]
        if lost:
            raise Failure(f"{name}.config: these did not take: {' '.join(lost)}")
        call(*make, f"-j{CPUS}")
        finish(directory)

    return cached(name, (tree / STAMP).read_text() + wanted, fill, incremental=True)


def uml():
    directory = _built("uml", ["sanitizers", "uml"], ["ARCH=um"])
    return Kernel("uml", directory / "linux", directory, ["ARCH=um", "KCFLAGS=-g"])


def newest_uml():
    directory = _built("newest-uml", ["sanitizers", "uml", "newest"], ["ARCH=um"],
                       tree=newest_source())
    return Kernel("newest-uml", directory / "linux", directory, ["ARCH=um", "KCFLAGS=-g"])


def fast():
    directory = _built("fast", ["uml"], ["ARCH=um"])
    return Kernel("fast", directory / "linux", directory, ["ARCH=um"])


def debug():
    directory = _built("debug", ["sanitizers", "debug"], [], _make_initramfs)
    return Kernel("debug", directory / "arch/x86/boot/bzImage", directory, [], directory)
