# SPDX-License-Identifier: GPL-2.0
"""A scripted IS-IS neighbour on one port.

It keeps an adjacency up, acknowledges and records; it floods nothing unless told to. A test
makes it misbehave by changing its attributes, which count from the next hello.
"""

import collections
import struct
import time

from . import dissect, pdu, tlv
from .capture import Capture
from .node import Node
from .wait import TIMEOUT, wait_for

CIRCUIT_TYPES = {"1": 1, "2": 2, "1-2": 3}
WINDOW = 100


class Peer(Node):
    level = 2
    areas = ("49.0001",)
    protocols = (tlv.IPV4, tlv.IPV6)
    narrow = False          # the metric style of our own LSP
    hello_interval = 1
    holding_time = 30
    hello_tlvs = b""        # more TLVs for each hello
    pad_to = 0              # the length of a hello
    jumbo = False           # type 0x8870 in place of a length, whatever the size
    silent = False          # no hellos
    acknowledges = True
    three_way = 15          # the length of TLV 240 once the neighbour is known: 15, 1 or 0
    deaf = False            # hellos never show that the neighbour was heard
    circuit_id = 1
    priority = 0
    lan_id = None           # if None, the one that the neighbour announces

    _wire = None

    def start(self, **attributes):
        self.change(**attributes)
        self.state = pdu.DOWN
        self.heard = {}     # the latest hello, by (MAC address, level or None)
        self.database = {1: {}, 2: {}}
        self._sequences = collections.Counter()
        self._confirmed = {}
        self._to_acknowledge = {1: [], 2: []}
        self._next_hello = 0

    def change(self, **attributes):
        for name, value in attributes.items():
            assert hasattr(self, name), name
            setattr(self, name, value)
        if self._wire:
            self.send_hellos()

    def enable(self, port, type="broadcast", **settings):
        self.own_port = port
        self.lan = type == "broadcast"
        self._wire = _Wire(self, port)

    @property
    def levels(self):
        return [int(level) for level in str(self.level).split("-")]

    # Sending

    def send(self, *pdus):
        """Put PDUs, given as bytes, on the wire once."""
        for data in pdus:
            group = pdu.ALL_IS
            if self.lan:
                group = pdu.ALL_LEVEL[1 if data[4:5] in b"\x0f\x12\x18\x1a" else 2]
            self.send_frame(pdu.frame(self.own_port.mac, group, data, self.jumbo))

    def send_frame(self, frame):
        self._wire.send_frame(frame)

    def hello(self, level=None):
        """The hello that is due, for `level` on a LAN."""
        port = self.own_port
        tlvs = tlv.areas(*self.areas) + tlv.protocols(*self.protocols) + self.hello_tlvs
        if tlv.IPV4 in self.protocols:
            tlvs += tlv.raw(132, tlv.address(port.ipv4))
        if tlv.IPV6 in self.protocols:
            tlvs += tlv.raw(232, tlv.address(port.link_local))
        heard = [] if self.deaf else [each for each in list(self.heard.values())
                                      if each.level == level]
        fixed = self.system_id, CIRCUIT_TYPES[str(self.level)], self.holding_time
        if self.lan:
            tlvs += tlv.packed(6, [tlv.identifier(each.mac) for each in heard])
            lan_id = self.lan_id or (heard[0].lan_id if heard else f"{self.system_id}.01")
            return pdu.lan_hello(level, *fixed, self.priority, lan_id,
                                 tlvs + tlv.padding(self.pad_to - 27 - len(tlvs)))
        if self.three_way:
            value = struct.pack("!BI", self.state if heard else pdu.DOWN, self.circuit_id)
            if heard and self.state != pdu.DOWN:
                value += tlv.identifier(heard[-1].source) + heard[-1].values(240)[0][1:5]
            tlvs += tlv.raw(240, value[:self.three_way])
        return pdu.p2p_hello(*fixed, tlvs + tlv.padding(self.pad_to - 20 - len(tlvs)),
                             self.circuit_id & 0xFF)

    def send_hellos(self):
        if not self.silent:
            self.send(*map(self.hello, self.levels if self.lan else [None]))

    def restart(self, **attributes):
        """Forget the adjacency and the database."""
        self.state = pdu.DOWN
        self.heard, self.database = {}, {1: {}, 2: {}}
        self.change(**attributes)

    def make_lsp(self, node, *tlvs, level=None, fragment=0, basics=True, **header):
        """The next version of any system's LSP; fragment 0 gets the areas and the protocols."""
        level = level or self.levels[-1]
        id = pdu.lsp_id(node, fragment)
        self._sequences[level, id] += 1
        if basics and id.endswith(".00-00"):
            tlvs = tlv.areas(*self.areas), tlv.protocols(*self.protocols), *tlvs
        return pdu.lsp(level, id, self._sequences[level, id], b"".join(tlvs), **header)

    def skip_to(self, id, sequence, level):
        """The next version of that LSP will be above `sequence`."""
        self._sequences[level, id] = max(self._sequences[level, id], sequence)

    def flood(self, *lsps):
        """Send LSPs; on a point-to-point link, again and again until each is acknowledged."""
        if self.lan:
            return self.send(*lsps)
        waiting, flying = collections.deque(map(pdu.Pdu, lsps)), {}
        for lsp in waiting:
            self._confirmed.pop((lsp.level, lsp.id), None)
        progress = time.monotonic()
        while waiting or flying:
            now = time.monotonic()
            assert now - progress < TIMEOUT, f"{self}: not acknowledged: {list(flying)[:5]}"
            while waiting and len(flying) < WINDOW:
                flying[waiting.popleft()] = 0
            for lsp, due in list(flying.items()):
                if self._confirmed.get((lsp.level, lsp.id), -1) >= lsp.sequence:
                    del flying[lsp]
                    progress = now
                elif due <= now:
                    self.send(lsp.data)
                    flying[lsp] = now + 5
            time.sleep(0.01)

    def originate(self, *tlvs, links=None, level=None, **header):
        """Flood our own LSP: our loopbacks, `tlvs`, and `links`, by default the one we are on."""
        for each in [level] if level else self.levels:
            if links is None:
                hello = self.last_hello(each)
                adjacent = {(self.lan_id or hello.lan_id) if self.lan else hello.source: 10}
            self.flood(self.make_lsp(self, self._own_tlvs(adjacent if links is None else links),
                                     *tlvs, level=each, **header))

    def _own_tlvs(self, links):
        if self.narrow:
            return tlv.narrow_neighbors(links) + tlv.narrow_prefixes({self.prefix4: 0})
        return tlv.neighbors(links) + tlv.prefixes({self.prefix4: 0, self.prefix6: 0})

    # Receiving

    def on_pdu(self, received):
        if received.kind == "hello":
            self._on_hello(received)
            return
        for entry in [received] if received.kind == "lsp" else received.entries:
            self._confirmed[received.level, entry.id] = entry.sequence
        if received.kind == "lsp":
            self.database[received.level][received.id] = received
            if self.acknowledges and not self.lan:
                self._to_acknowledge[received.level].append(received)
        elif received.kind == "csnp" and self.acknowledges:
            known = self.database[received.level]
            self._to_acknowledge[received.level] += [
                entry._replace(sequence=0) for entry in received.entries
                if entry.lifetime and (received.level, entry.id) not in self._sequences
                and (entry.id not in known or known[entry.id].sequence < entry.sequence)]

    def _on_hello(self, hello):
        before = self.state, len(self.heard)
        self.heard[hello.mac, hello.level] = hello
        for value in hello.values(240):
            if value[0] == pdu.DOWN:
                self.state = pdu.INITIALIZING
            elif value[0] == pdu.INITIALIZING or self.state != pdu.DOWN or self.three_way < 15:
                self.state = pdu.UP
        if before != (self.state, len(self.heard)):
            self._next_hello = 0

    def on_idle(self):
        if time.monotonic() >= self._next_hello:
            self._next_hello = time.monotonic() + self.hello_interval
            self.send_hellos()
        for level, entries in self._to_acknowledge.items():
            while entries:
                self.send(pdu.psnp(level, self, entries[:60]))
                del entries[:60]
        return max(self._next_hello - time.monotonic(), 0)

    # What was received

    def received(self, kind, since=0, **attributes):
        """The PDUs of one kind that came after time `since` and have these attributes."""
        return [each for each in list(self._wire.pdus) if each.kind == kind and each.time >= since
                and all(getattr(each, name) == value for name, value in attributes.items())]

    def last_hello(self, level=None):
        level = (level or self.levels[-1]) if self.lan else None
        return wait_for(lambda: self.received("hello", level=level))[-1]

    def lsp(self, node, level=None, fragment=0):
        """The latest copy that we were sent, or None."""
        return self.database[level or self.levels[-1]].get(pdu.lsp_id(node, fragment))

    def lsps(self, node, level=None):
        """The fragments of a node's LSP that are not purged."""
        start = pdu.lsp_id(node)[:-2]
        return [lsp for id, lsp in sorted(self.database[level or self.levels[-1]].copy().items())
                if id.startswith(start) and lsp.lifetime]

    def neighbors_of(self, node, level=None, code=22):
        return dissect.neighbors(self.lsps(node, level), code)

    def prefixes_of(self, node, level=None):
        """{prefix: Reach}, for a node that advertises each prefix once."""
        return {reach.prefix: reach for reach in dissect.prefixes(self.lsps(node, level))}

    def describe(self):
        pdus = self._wire.pdus if self._wire else []
        return "\n".join(f"{each.time:.3f} {each} {each.data[:120].hex()}" for each in pdus[-60:])

    def close(self):
        try:
            if self._wire:
                self._wire.close()
        finally:
            super().close()


class _Wire(Capture):
    def __init__(self, peer, port):
        self.on_pdu, self.on_idle = peer.on_pdu, peer.on_idle
        # The thread sends a hello at once, through the peer.
        peer._wire = self
        super().__init__(port)
