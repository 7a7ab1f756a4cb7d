# SPDX-License-Identifier: GPL-2.0
"""The disk of a fresh Debian with FRR, and with what the packages depend on."""

import shlex
from pathlib import Path

from harness.host import archive
from harness.host.common import cached, call, say

# Debian 12 has the oldest kernel that we support, and Debian 13 is given the newest.
KERNELS = {"12": "6.1", "13": "newest"}
BACKPORTS = "Package: linux-*\nPin: release a=*-backports\nPin-Priority: 990\n"
OVERLAY = Path(__file__).with_name("root")
# The guest has no network to fetch from later.
PACKAGES = ["systemd-sysv", "udev", "dbus", "initramfs-tools",
            "linux-image-amd64", "linux-headers-amd64", "dkms", "openssl", "libmnl0", "libjson-c5",
            "libpcap0.8", "bash-completion", "iproute2", "iputils-ping", "passwd", "frr"]
# Under emulation, depmod would spend minutes on drivers for hardware that is not there.
MODULES = "*/lib/modules/*/kernel"
FILTERS = [f"path-exclude={MODULES}/{name}/*" for name in ("drivers", "sound", "fs")] + [
    f"path-include={MODULES}/{name}" for name in (
        "drivers/virtio/*", "drivers/block/virtio_blk.*", "drivers/net/veth.*", "drivers/net/vrf.*",
        "fs/ext4/*", "fs/jbd2/*", "fs/mbcache.*", "fs/autofs/*")]
SETUP = """
    echo appliance > /etc/hostname
    echo '/dev/vda / ext4 defaults 0 0' > /etc/fstab
    sed -i s/^isisd=no/isisd=yes/ /etc/frr/daemons
    systemctl enable agent.service lab.service
    systemctl mask getty.target apt-daily.timer apt-daily-upgrade.timer dpkg-db-backup.timer
"""


def _fill(release, directory):
    say("Installing Debian into a disk image; this takes a few minutes, once")
    call("mmdebstrap", "--variant=apt", f"--include={','.join(PACKAGES)}",
         *(f"--dpkgopt={line}" for line in FILTERS),
         f'--setup-hook=printf %s {shlex.quote(BACKPORTS)} > "$1/etc/apt/preferences"',
         f"--essential-hook=sync-in {shlex.quote(str(OVERLAY))} /",
         f'--customize-hook=chroot "$1" sh -ec {shlex.quote(SETUP)}',
         archive.SUITES[release][0], "root.tar", *archive.sources(release), cwd=directory)
    call("fakeroot", "sh", "-ec", """
         mkdir root
         tar -xpf root.tar --numeric-owner -C root
         cp root/boot/vmlinuz-* vmlinuz
         cp root/boot/initrd.img-* initrd
         mke2fs -q -t ext4 -d root disk 3G
         rm -rf root root.tar""", cwd=directory)


def get(release):
    """A directory with `disk`, `vmlinuz` and `initrd`."""
    recipe = [Path(__file__), *sorted(path for path in OVERLAY.rglob("*") if path.is_file())]
    return cached(f"appliance-{release}", "".join(path.read_text() for path in recipe),
                  lambda directory: _fill(release, directory))
