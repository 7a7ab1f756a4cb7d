# SPDX-License-Identifier: GPL-2.0
"""BFD: a scripted end of one session over IPv4, by scapy, and many sessions under load."""

import collections
import select
import socket
import threading
import time

from scapy.contrib.bfd import BFD

from . import tlv
from .wait import wait_equal, wait_for

PORT = 3784
ADMIN_DOWN, DOWN, INIT, UP = range(4)
IP_RECVTTL = 12

Heard = collections.namedtuple("Heard", "time packet ttl port")


class Speaker:
    """It follows the handshake and answers polls. A test changes its attributes."""

    discriminator = 77
    interval = 0.1          # what it asks for and offers, and its pace
    multiplier = 3
    silent = False
    polls = False
    answers_polls = True

    def __init__(self, lab, port, address):
        self.state, self.theirs, self.heard = DOWN, 0, []
        self._address = address
        self._socket = lab.enter_context(port.node.socket(socket.AF_INET, socket.SOCK_DGRAM))
        self._socket.setsockopt(socket.SOL_IP, IP_RECVTTL, 1)
        self._socket.setsockopt(socket.SOL_IP, socket.IP_TTL, 255)
        self._socket.bind((port.ipv4, PORT))
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._loop, daemon=True)
        self._thread.start()
        lab.callback(self._thread.join)
        lab.callback(self._stopping.set)

    def packet(self, **fields):
        us = round(self.interval * 1e6)
        return bytes(BFD(**{
            "sta": self.state, "flags": "P" * self.polls, "detect_mult": self.multiplier,
            "my_discriminator": self.discriminator, "your_discriminator": self.theirs,
            "min_tx_interval": us, "min_rx_interval": us, "echo_rx_interval": 0, **fields}))

    def send(self, data, ttl=255):
        self._socket.sendmsg([data], [(socket.SOL_IP, socket.IP_TTL, ttl.to_bytes(4, "little"))],
                             0, (self._address, PORT))

    def since(self, start):
        return [each for each in list(self.heard) if each.time >= start]

    def _receive(self):
        data, (ttl,), _, source = self._socket.recvmsg(100, 100)
        packet = BFD(data)
        self.heard.append(Heard(time.monotonic(), packet, ttl[2][0], source[1]))
        if self.silent or self.state == ADMIN_DOWN:
            return
        self.theirs = packet.my_discriminator
        self.state = {(DOWN, DOWN): INIT, (DOWN, INIT): UP, (INIT, INIT): UP, (INIT, UP): UP,
                      (UP, DOWN): DOWN, (UP, ADMIN_DOWN): DOWN}.get((self.state, packet.sta),
                                                                    self.state)
        if "P" in packet.flags and self.answers_polls:
            self.send(self.packet(flags="F"))

    def _loop(self):
        due = 0
        while not self._stopping.is_set():
            if time.monotonic() >= due:
                due = time.monotonic() + self.interval
                if not self.silent:
                    self.send(self.packet())
            if select.select([self._socket], [], [], max(due - time.monotonic(), 0))[0]:
                self._receive()


def failures_in_a_cold_start(lab, sessions, routers=2000, routes_each=100):
    """How often sessions fall, at either end, while a router learns and installs a network.

    The sessions are with another of our routers, at level 1, and two are on each link.
    """
    router, far = lab.router("r", spf_initial="0ms"), lab.router("far", level=1)
    peer = lab.attach(router, "p", hello_interval=60, holding_time=600)
    nodes = [f"0000.0001.{number:04x}" for number in range(routers)]
    lsps = [peer.make_lsp(node, tlv.neighbors({
        nodes[(n - 1) // 8] if n else peer: 1, **dict.fromkeys(nodes[8 * n + 1:8 * n + 9], 1)
    }), tlv.prefixes({f"20.{n >> 8}.{n & 255}.{2 * each}/31": 1 for each in range(routes_each)}))
        for n, node in enumerate(nodes)]
    links = [lab.link(router, far, level=1, hello_interval=30) for _ in range(sessions // 2)]
    peer.originate(links={router: 1, nodes[0]: 1})
    for each in router, far:
        each.batch(*(f"interface set dev {link[each].name} bfd on" for link in links))
    wait_equal(lambda: [each["detection-time"] for each in router.show("bfd show")
                        if each["state"] == "up"], [300000] * sessions, 600, step=2)

    def failures():
        return sum(each["down-count"] for end in (router, far) for each in end.show("bfd show"))

    before = failures()
    # The root of the tree comes last, so that one SPF brings every route.
    peer.flood(*reversed(lsps))
    wait_for(lambda: router.status()["routes"] >= routers * routes_each, 600)
    wait_for(lambda: "converging" not in router.status()["flags"], 600)
    return failures() - before
