# SPDX-License-Identifier: GPL-2.0
"""Proxied areas (RFC 9666): building them, and the two things that must never happen."""

import time

from . import tlv
from .router import Router, words
from .wait import wait_for

ID = "0000.0000.00aa"
NODE = f"{ID}.00"
READY = tlv.raw(20)
# Inside system IDs start so, which lets them be sought in every byte of a PDU.
INSIDE = "1d1d.1d1d"


def inside_id(number):
    return f"{INSIDE}.{number:04x}"


def configure(router, **settings):
    router.batch(f"proxy set {words(settings)}")


def inside(lab, name, priority=None, proxy_id=ID, enable=True, **settings):
    """An inside router; with a priority, a candidate."""
    router = lab.router(name, system_id=inside_id(len(lab.nodes) + 1), **settings)
    configure(router, enable=enable)
    if priority is not None:
        configure(router, system_id=proxy_id, hostname="fabric", priority=priority)
    return router


def boundary(lab, edge, outside, metric=10):
    link = lab.wire(edge, outside)
    for node, port in link.ports.items():
        level = {"level": 2} if isinstance(node, Router) else {}
        node.enable(port, type="point-to-point", metric=metric, **level)
    return link


def observer(lab, edge, name="out"):
    """A scripted outside neighbour that is up and has sent its LSP."""
    peer = lab.peer(name, areas=["49.0002"])
    boundary(lab, edge, peer)
    wait_for(lambda: edge.levels_with(peer))
    peer.originate()
    return peer


def state(router):
    return router.show("proxy show")


def leader(router):
    return state(router).get("leader", {}).get("system-id")


def leaks(pdus, lan_id=None):
    """Those of an edge's PDUs that give the inside away, or are SNPs with nothing in them."""
    def leaking(each):
        data = each.data.replace(tlv.node_id(lan_id), b"") if lan_id else each.data
        return tlv.identifier(INSIDE) in data or bool(each.values(20)) \
            or each.kind.endswith("snp") and not each.entries

    return list(filter(leaking, pdus))


def strays(nodes, target):
    """Every way to `target` from `nodes`, over all equal paths, that loops or stops short."""
    fibs = {node: node.fib() for node in nodes}
    found = []

    def follow(path, prefix, good):
        node = path[-1]
        hops = fibs.get(node, {}).get(prefix)
        if node in good:
            return
        if node in path[:-1] or not hops:
            found.append((prefix, path))
            return
        for port in node.ports:
            for far in port.link.ports.values():
                if hops & {(port.name, far.ipv4), (port.name, far.link_local)}:
                    follow([*path, far.node], prefix, good)
        good.add(node)

    for prefix in target.prefix4, target.prefix6:
        good = {target}
        for node in nodes:
            follow([node], prefix, good)
    return found


def problems(router):
    """{(problem, hostname or system ID, interface or None)}, which the doctor must name too."""
    def shown():
        return {(each["problem"], each.get("hostname", each["system-id"]), each.get("ifname"))
                for each in state(router)["problems"]}

    def diagnosed():
        return {(each["fault"].removeprefix("proxy-"), each.get("hostname", each.get("system-id")),
                 each.get("interface")) for each in router.show("doctor")}

    return wait_for(lambda: (found := shown()) <= diagnosed() and [found])[0]


class Fabric:
    """west - left = two spines = right - east, and a dearer bypass from west to east."""

    def __init__(self, lab, numbered=True, **settings):
        self.lab = lab
        self.spines = [inside(lab, f"spine{number}", 100 - number, **settings) for number in (1, 2)]
        self.left, self.right = (inside(lab, name, **settings) for name in ("left", "right"))
        self.west, self.east = (lab.router(name, level=2, area="49.0002", **settings)
                                for name in ("west", "east"))
        for spine in self.spines:
            for edge in self.left, self.right:
                lab.link(spine, edge, numbered=numbered)
        boundary(lab, self.left, self.west)
        boundary(lab, self.right, self.east)
        lab.link(self.west, self.east, metric=100)
        self.wait_transit(True)

    def wait_transit(self, crossing):
        """Until west and east reach each other through the area, or else by the bypass."""
        self.west.wait_routes(self.east, self.left if crossing else self.east)
        self.east.wait_routes(self.west, self.right if crossing else self.west)
        self.west.wait_ping(self.east)

    def version(self):
        """Of the Proxy LSP, as west has it."""
        return {id: lsp["sequence"] for id, lsp in self.west.lsps().items() if id.startswith(ID)}

    def settled_version(self):
        def is_settled():
            version = self.version()
            time.sleep(15)
            return version == self.version()

        wait_for(is_settled, timeout=90)
        return self.version()
