# SPDX-License-Identifier: GPL-2.0
"""A network in namespaces: nodes, and the links and LANs between them.

Node n has the system ID 0000.0000.n, and 10.255.0.n and 2001:db8:ffff::n on its loopback.
On link k it has 10.0.k.n/24, 2001:db8:k::n/64 and the MAC address 02:00:00:00:k:n.
"""

import contextlib

from . import rtnetlink
from .capture import Capture
from .frr import Frr
from .node import Node, Port
from .peer import Peer
from .router import Router
from .wait import wait_for


class Link:
    """`link[node]` is that node's port."""

    def __init__(self, number, bridge=None):
        self.number = number
        self.bridge = bridge
        self.prefix4, self.prefix6 = f"10.0.{number}.0/24", f"2001:db8:{number:x}::/64"
        self.ports = {}

    def __getitem__(self, node):
        return self.ports[node]

    def silence(self, silent=True):
        """It keeps its carrier, and carries nothing."""
        for node, port in self.ports.items():
            node.run("tc", "qdisc", "replace", "dev", port.name, "root", "netem", "loss",
                     f"{100 * silent}%")

    def add_port(self, node, name=None):
        port = Port(node, name or f"eth{self.number}",
                    f"02:00:00:00:{self.number:02x}:{node.number:02x}",
                    f"10.0.{self.number}.{node.number}",
                    f"2001:db8:{self.number:x}::{node.number:x}", self)
        self.ports[node] = port
        node.ports.append(port)
        return port


def bring_up(port, numbered=True):
    """Give a port its addresses and start it."""
    addresses = [f"{port.ipv4}/24", f"{port.ipv6}/64"] if numbered else []
    port.node.rtnetlink.bring_up(port.name, addresses)


def add_veth(node, near, far, mtu=None):
    """A pair from the device that the link message `near` describes in `node` to port `far`."""
    with open(far.node.path) as namespace:
        node.rtnetlink.add_veth(near, rtnetlink.link(far.name, mac=far.mac, mtu=mtu,
                                                     namespace=namespace))


class Lab(contextlib.ExitStack):
    def __init__(self):
        super().__init__()
        self.nodes = []
        self.links = []

    def _add(self, kind, name, **settings):
        node = kind(name, len(self.nodes) + 1)
        self.nodes.append(node)
        self.callback(node.close)
        if kind is not Node:
            node.start(**settings)
        return node

    def host(self, name):
        """A namespace with no router in it."""
        return self._add(Node, name)

    def router(self, name, **settings):
        """Our router; the settings are those of `isis router add`, and `area`."""
        return self._add(Router, name, **settings)

    def frr(self, name, **settings):
        return self._add(Frr, name, **settings)

    def peer(self, name, **settings):
        """A scripted neighbour."""
        return self._add(Peer, name, **settings)

    def new_link(self, bridge=None):
        """A link without devices, for tests that make their own."""
        self.links.append(Link(len(self.links) + 1, bridge))
        return self.links[-1]

    def wire(self, one, other, mtu=1500, numbered=True):
        """A veth pair on which nothing routes yet."""
        link = self.new_link()
        near, far = link.add_port(one), link.add_port(other)
        add_veth(one, rtnetlink.link(near.name, mac=near.mac, mtu=mtu), far, mtu)
        for port in near, far:
            bring_up(port, numbered)
        return link

    def link(self, one, other, mtu=1500, numbered=True, type="point-to-point", **settings):
        """A veth pair with IS-IS on both ends; the settings are those of `isis interface add`."""
        link = self.wire(one, other, mtu, numbered)
        for node, port in link.ports.items():
            node.enable(port, type=type, **settings)
        return link

    def attach(self, router, name, metric=10, **attributes):
        """A scripted point-to-point neighbour of `router` that is up and has sent its LSP."""
        peer = self.peer(name, **attributes)
        self.link(router, peer, metric=metric)
        wait_for(lambda: router.levels_with(peer))
        peer.originate()
        return peer

    def lan(self, *nodes, **settings):
        """A bridge, in a namespace of its own, that the nodes join."""
        bridge = Node(f"lan{len(self.links) + 1}", 254)
        self.callback(bridge.close)
        bridge.rtnetlink.add_bridge(rtnetlink.link("bridge", up=True))
        lan = self.new_link(bridge)
        for node in nodes:
            self.join(lan, node, **settings)
        return lan

    def join(self, lan, node, **settings):
        port = lan.add_port(node)
        master = lan.bridge.rtnetlink.index("bridge")
        add_veth(lan.bridge, rtnetlink.link(f"port{node.number}", up=True, master=master), port)
        bring_up(port)
        node.enable(port, type="broadcast", **settings)
        return port

    def capture(self, port):
        """Record the IS-IS frames that pass a port, in both directions."""
        capture = Capture(port)
        self.callback(capture.close)
        return capture

    def describe(self):
        """The state of every node, to read after a failure."""
        parts = []
        for node in self.nodes:
            try:
                parts.append(f"===== {node}\n{node.describe()}")
            except (AssertionError, OSError) as error:
                parts.append(f"===== {node}: {error}")
        return "\n".join(parts)
