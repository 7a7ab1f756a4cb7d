# SPDX-License-Identifier: GPL-2.0
"""Restarting a router as an operator would, and watching for any sign of it."""

import contextlib
import socket
import struct
import tempfile
import zlib
from pathlib import Path

from . import module, tlv
from .node import PROTOCOLS
from .traffic import SO_RCVBUFFORCE
from .wait import wait_equal

RR, RA, SA, PR, PA = (1 << bit for bit in range(5))
SOL_NETLINK, NETLINK_ADD_MEMBERSHIP = 270, 1
RTNLGRP_IPV4_ROUTE, RTNLGRP_IPV6_ROUTE, RTNLGRP_MPLS_ROUTE, RTNLGRP_NEXTHOP = 7, 11, 27, 32
RTM_DELNEXTHOP = 105
FOOTPRINT_LEN, BOOT_ID_LEN = 44, 36


def signal(flags, remaining=None, neighbor=None):
    """TLV 211"""
    time = b"" if remaining is None else remaining.to_bytes(2, "big")
    return tlv.raw(211, bytes([flags]) + time
                   + (tlv.identifier(neighbor.system_id) if neighbor else b""))


def flags(hello):
    value, = hello.values(211)
    return value[0]


def key(scope, secret, algorithm="hmac-sha-256"):
    """The command for a key that `config save` can find again."""
    with tempfile.NamedTemporaryFile("w", delete=False) as file:
        file.write(secret)
    return f"key add {scope} id 1 algorithm {algorithm} secret-file {file.name}"


def state_file(router):
    return Path(router.json("restart show")["file"])


def prepare(router, words=""):
    """Returns the file with its configuration."""
    config = Path(tempfile.mkdtemp()) / "isis.conf"
    router.isis(f"config save {config}")
    done = router.isis(f"restart prepare {words}")
    assert (done.stdout, done.stderr) == ("", "")
    return config


def reload(*routers):
    """The module's family has another number afterwards, so a batch must start anew."""
    module.reload()
    for router in routers:
        router.session = None


def wait_resumed(router, timeout=90):
    __tracebackhide__ = True
    wait_equal(lambda: router.status()["restart"], "none", timeout)
    router.settle()


def resume(router, config, saying=None):
    said = router.isis(f"config apply {config}").stderr
    assert saying in said if saying else not said, said
    wait_resumed(router)


@contextlib.contextmanager
def gap(router, words=""):
    """The router is away during the block, which gets the file that it resumes with."""
    config = prepare(router, words)
    yield config
    resume(router, config)


def leftovers(router):
    """All that is in the kernel with our protocol."""
    number = PROTOCOLS.get(router.protocol, router.protocol)
    return router.excerpt(
        f"(ip route show table all proto {number}; ip nexthop show proto {number})")


class State:
    """The file, taken apart as the manual describes it, and checked by zlib."""

    def __init__(self, data):
        assert data[:8] == b"ISISSTAT" and data[-4:] == zlib.crc32(data[:-4]).to_bytes(4, "big")
        end = 12 + FOOTPRINT_LEN * int.from_bytes(data[8:12], "big")
        self.head = data[:end]
        checksum, self.version, self.boot_id, self.saved, self.expires = struct.unpack_from(
            f"!II{BOOT_ID_LEN}sQQ", data, end)
        assert checksum == zlib.crc32(self.head)
        self.records, rest = [], data[end + 24 + BOOT_ID_LEN:-4]
        while rest:
            length = 4 + int.from_bytes(rest[:4], "big")
            self.records.append(rest[4:length])
            rest = rest[length:]

    def __bytes__(self):
        records = [each + bytes(-len(each) % 4) for each in self.records]
        data = self.head + struct.pack(f"!II{BOOT_ID_LEN}sQQ", zlib.crc32(self.head), self.version,
                                       self.boot_id, self.saved, self.expires) \
            + b"".join(len(each).to_bytes(4, "big") + each for each in records)
        return data + zlib.crc32(data).to_bytes(4, "big")


def deletes_next_hop(message):
    return bytes.fromhex(message).startswith(struct.pack("=H", RTM_DELNEXTHOP))


class Writes(contextlib.AbstractContextManager):
    """What the kernel announces of a node's routes, labels and next hops."""

    def __init__(self, node):
        self._socket = node.socket(socket.AF_NETLINK, socket.SOCK_RAW, socket.NETLINK_ROUTE)
        self._socket.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 1 << 24)
        self._socket.bind((0, 0))
        for group in RTNLGRP_IPV4_ROUTE, RTNLGRP_IPV6_ROUTE, RTNLGRP_MPLS_ROUTE, RTNLGRP_NEXTHOP:
            self._socket.setsockopt(SOL_NETLINK, NETLINK_ADD_MEMBERSHIP, group)

    def __exit__(self, *error):
        self._socket.close()

    def take(self):
        """The messages since the last call, in hex."""
        found = []
        with contextlib.suppress(BlockingIOError):
            while True:
                found.append(self._socket.recv(65536, socket.MSG_DONTWAIT)[4:].hex())
        return found
