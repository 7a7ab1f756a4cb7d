# SPDX-License-Identifier: GPL-2.0
"""Netlink sockets; and our family without the CLI, for requests that it would never send."""

import re
import socket
import struct
from pathlib import Path

HEADER = Path(__file__).resolve().parents[2] / "uapi/linux/isis.h"
NETLINK_GENERIC, SOL_NETLINK, NETLINK_CAP_ACK, NETLINK_EXT_ACK = 16, 270, 10, 11
NLMSG_ERROR, NLMSG_DONE = 2, 3
REQUEST, ACK, DUMP = 1, 4, 0x300
GENL_ID_CTRL, CTRL_CMD_GETFAMILY, CTRL_ATTR_FAMILY_ID, CTRL_ATTR_FAMILY_NAME = 16, 3, 1, 2


def enum_members(body):
    """{name: value}, from what stands between the braces of an enum."""
    members, value = {}, -1
    for member in body.strip().rstrip(",").split(","):
        name, bit, number = re.fullmatch(r"\s*(\w+)(?: = 1 << (\d+)| = (\d+))?", member).groups()
        members[name] = value = 1 << int(bit) if bit else int(number or value + 1)
    return members


def enum(name):
    """The members of one of the header's enums."""
    text = re.sub(r"/\*.*?\*/", "", HEADER.read_text(), flags=re.S)
    return enum_members(re.search(rf"enum {name} {{(.*?)}}", text, re.S)[1])


def attribute(kind, value):
    if isinstance(value, int):
        value = struct.pack("=I", value)
    return struct.pack("=HH", 4 + len(value), kind) + value + bytes(-len(value) % 4)


def attributes(data):
    found = {}
    while data:
        length, kind = struct.unpack_from("=HH", data)
        found[kind & 0x3FFF] = data[4:length]
        data = data[length + -length % 4:]
    return found


class Refusal(Exception):
    def __init__(self, errno, message):
        super().__init__(errno, message)
        self.errno, self.message = errno, message


class Socket:
    def __init__(self, node, protocol):
        self.socket = node.socket(socket.AF_NETLINK, socket.SOCK_RAW, protocol)
        for option in NETLINK_CAP_ACK, NETLINK_EXT_ACK:
            self.socket.setsockopt(SOL_NETLINK, option, 1)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.socket.close()

    def exchange(self, kind, flags, body):
        """Yield the payload of each reply. The kernel resumes a dump only as it is read."""
        self.socket.send(struct.pack("=IHHII", 16 + len(body), kind, REQUEST | flags, 1, 0) + body)
        while True:
            data = self.socket.recv(32768)
            while data:
                length, kind = struct.unpack_from("=IH", data)
                payload, data = data[16:length], data[length + -length % 4:]
                if kind not in (NLMSG_ERROR, NLMSG_DONE):
                    yield payload
                    continue
                error, = struct.unpack_from("=i", payload)
                if error:
                    extack = attributes(payload[20 if kind == NLMSG_ERROR else 4:])
                    raise Refusal(-error, extack.get(1, b"").rstrip(b"\0").decode())
                return


class Netlink(Socket):
    """Our family. Replies are {attribute type: bytes}."""

    def __init__(self, node):
        super().__init__(node, NETLINK_GENERIC)
        self._family = GENL_ID_CTRL
        reply, = self.request(CTRL_CMD_GETFAMILY, attribute(CTRL_ATTR_FAMILY_NAME, b"isis\0"))
        self._family, = struct.unpack("=H", reply[CTRL_ATTR_FAMILY_ID])

    def request(self, command, body=b""):
        return list(self._replies(command, ACK, body))

    def dump(self, command, body=b""):
        return self._replies(command, DUMP, body)

    def _replies(self, command, flags, body):
        for reply in self.exchange(self._family, flags, bytes([command, 1, 0, 0]) + body):
            yield attributes(reply[4:])
