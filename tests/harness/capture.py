# SPDX-License-Identifier: GPL-2.0
"""IS-IS frames on a port: sending them, recording them, and handing the record to tshark."""

import errno
import select
import socket
import struct
import subprocess
import tempfile
import threading
import time

from . import pdu

ETH_P_ALL = 3
SO_RCVBUFFORCE = 33


class Capture:
    """`pdus` grows as frames pass; `sent_by` tells whose they are."""

    def __init__(self, port):
        self.pdus = []
        self._error = None
        self._wake, self._waker = socket.socketpair()
        self._socket = port.node.socket(socket.AF_PACKET, socket.SOCK_RAW, 0)
        self._socket.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 64 << 20)
        self._socket.bind((port.name, ETH_P_ALL))
        self._thread = threading.Thread(target=self._loop, daemon=True)
        self._thread.start()

    def on_pdu(self, received):
        """Called in the capture's thread."""

    def on_idle(self):
        """Called when no frame waits; returns the seconds until it is next due, or None."""

    def _loop(self):
        try:
            while self._wake not in select.select([self._socket, self._wake], [], [],
                                                  self.on_idle())[0]:
                self._drain()
        except Exception as error:
            self._error = error

    def _drain(self):
        for _ in range(64):
            try:
                frame = self._socket.recv(65536, socket.MSG_DONTWAIT)
            except OSError as error:
                if error.errno in (errno.EAGAIN, errno.ENETDOWN):
                    return
                raise
            if pdu.is_isis(frame):
                self.pdus.append(pdu.Pdu(frame[17:], frame, time.monotonic()))
                self.on_pdu(self.pdus[-1])

    def send_frame(self, frame):
        """As on a real wire, a frame that cannot be carried is lost without a word."""
        try:
            self._socket.send(frame)
        except OSError as error:
            if error.errno not in (errno.ENETDOWN, errno.ENXIO, errno.ENOBUFS):
                raise

    def sent_by(self, port):
        return [each for each in self.pdus if each.mac == port.mac]

    def close(self):
        self._waker.close()
        self._thread.join()
        self._wake.close()
        self._socket.close()
        error, self._error = self._error, None
        if error:
            raise error


def tshark(frames, *fields):
    """For each frame, tshark's value of each field, as text."""
    with tempfile.NamedTemporaryFile(suffix=".pcap") as pcap:
        pcap.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1))
        for frame in frames:
            pcap.write(struct.pack("<IIII", 0, 0, len(frame), len(frame)) + frame)
        pcap.flush()
        output = subprocess.run(["tshark", "-n", "-r", pcap.name, "-T", "fields",
                                 *(f"-e{field}" for field in fields)],
                                capture_output=True, text=True, check=True).stdout
    return [dict(zip(fields, line.split("\t"))) for line in output.splitlines()]
