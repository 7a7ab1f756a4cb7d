# SPDX-License-Identifier: GPL-2.0
"""A steady stream of real packets, to show that a change loses none."""

import contextlib
import socket
import threading
import time

from .wait import wait_equal, wait_for

PORT, FLOWS, SO_RCVBUFFORCE = 7000, 4, 33


class Stream(contextlib.ExitStack):
    """Numbered datagrams between two nodes' loopbacks, in both families and in several flows.

    It begins once packets arrive. Leaving it checks that all that were sent since have arrived,
    but for those of `outage` seconds.
    """

    def __init__(self, source, sink, interval=0.01, outage=0):
        super().__init__()
        self._may_lose = round(outage / interval) * 2 * FLOWS
        self._interval = interval
        self._senders, self._receivers = [], []
        self._sent, self._missing = 0, set()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._loop, daemon=True)
        source.wait_ping(sink)
        for family, near, far in ((socket.AF_INET, source.ipv4, sink.ipv4),
                                  (socket.AF_INET6, source.ipv6, sink.ipv6)):
            receiver = self.enter_context(sink.socket(family, socket.SOCK_DGRAM))
            receiver.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 1 << 24)
            receiver.bind((far, PORT))
            self._receivers.append(receiver)
            for _ in range(FLOWS):
                sender = self.enter_context(source.socket(family, socket.SOCK_DGRAM))
                sender.bind((near, 0))
                self._senders.append((sender, far))

    def _loop(self):
        while not self._stopping.is_set():
            for sender, far in self._senders:
                self._sent += 1
                self._missing.add(self._sent)
                # A missing route shows as a packet that never arrives.
                with contextlib.suppress(OSError):
                    sender.sendto(b"%d" % self._sent, (far, PORT))
            self._lost()
            time.sleep(self._interval)

    def _lost(self):
        for receiver in self._receivers:
            with contextlib.suppress(BlockingIOError):
                while True:
                    self._missing.discard(int(receiver.recv(16, socket.MSG_DONTWAIT)))
        return len(self._missing)

    def __enter__(self):
        self._thread.start()
        wait_for(lambda: self._sent)
        return self

    def __exit__(self, kind, *error):
        self._stopping.set()
        self._thread.join()
        try:
            if not kind:
                wait_equal(lambda: max(self._lost(), self._may_lose), self._may_lose, timeout=10)
        finally:
            super().__exit__(kind, *error)
