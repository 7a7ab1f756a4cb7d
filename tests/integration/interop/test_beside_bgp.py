# SPDX-License-Identifier: GPL-2.0
"""iBGP between loopbacks, with FRR or BIRD on the same machine, set up as the manual has it."""

import subprocess

import pytest

from harness import manual, releases
from harness.forwarding import Removals
from harness.frr import Daemons
from harness.wait import stays, wait_equal, wait_for

PAGE = "other-software"
CUSTOMERS = {"203.0.113.0/24": "203.0.113.1", "2001:db8:cc::/48": "2001:db8:cc::1"}
VERSIONS = "8", "10", pytest.param("newest", marks=pytest.mark.matrix)
# zebra 10.7 removes the next hops that it takes for its own after 180 s, unless told to hurry.
SWEEP_DELAY, KEEP = 3, 1


class Core:
    """West and east are nodes 1 and 2, as in the manual. The way by north is the cheaper."""

    def __init__(self, lab):
        self.edges = self.west, self.east = [lab.router(name, level=2) for name in ("west", "east")]
        self.north, self.south = lab.router("north", level=2), lab.router("south", level=2)
        self.links = [(lab.wire(edge, middle), metric) for edge in self.edges
                      for middle, metric in ((self.north, 10), (self.south, 20))]
        self.east.ip("link add customers up type dummy",
                     *(f"address add {address}/{prefix.partition('/')[2]} dev customers"
                       for prefix, address in CUSTOMERS.items()))
        # As if the core ran BGP too.
        for middle in self.north, self.south:
            port = self.east.port(middle)
            middle.ip(*(f"route add {prefix} via {port.ipv6 if ':' in prefix else port.ipv4}"
                        for prefix in CUSTOMERS))

    def start(self, as_the_manual_says=True, protected=False):
        for edge in self.edges if as_the_manual_says else []:
            edge.batch(manual.listing(PAGE, "isis.conf").strip())
            edge.protocol = 99
            # The backup by south must carry none of BGP's routes.
            edge.set(fast_reroute="lfa" if protected else "off")
        for link, metric in self.links:
            for node, port in link.ports.items():
                node.enable(port, type="point-to-point", metric=metric)
        self.west.wait_routes(self.east, self.north)
        self.west.settle()

    def listing(self, name, edge):
        """The manual has west's. East's is its mirror image."""
        text = manual.listing(PAGE, name)
        if edge is self.east:
            for near, far in zip(*((each.ipv4, each.ipv6) for each in self.edges)):
                text = far.join(part.replace(far, near) for part in text.split(near))
        return text

    def wait_carried_by(self, protocol, *middles):
        west = self.west
        wait_equal(lambda: west.fib(protocol=protocol),
                   {prefix: west.hops(*middles, version=6 if ":" in prefix else 4)
                    for prefix in CUSTOMERS}, timeout=200, step=0.5)

    def check_that_bgp_follows(self, protocol):
        west, north, south = self.west, self.north, self.south
        self.wait_carried_by(protocol, north)
        for address in CUSTOMERS.values():
            wait_for(lambda: west.ping(address))
        for metric, middles in (30, [north, south]), (40, [south]), (10, [north]):
            west.set_interface(west.port(north), metric=metric)
            self.wait_carried_by(protocol, *middles)
        north.port(west).set("down")
        self.wait_carried_by(protocol, south)
        for address in CUSTOMERS.values():
            wait_for(lambda: west.ping(address))


def start_frr(lab, node, version, *names):
    daemons = lab.enter_context(Daemons(node, version))
    daemons.start("zebra", f"-K{SWEEP_DELAY}")
    if daemons.has_mgmtd:
        for line in "configure terminal", f"zebra nexthop-group keep {KEEP}", "end":
            daemons.vty("zebra", line)
    for name in names:
        daemons.start(name)
    return daemons


@pytest.mark.parametrize("first", ["frr", "isis"])
@pytest.mark.parametrize("version", VERSIONS)
def test_frr_resolves_over_our_routes_and_leaves_them_alone(lab, version, first):
    core = Core(lab)
    if first == "isis":
        core.start(protected=True)
    with Removals(core.west) as removals:
        frr = {edge: start_frr(lab, edge, version, "bgpd") for edge in core.edges}
        for edge, daemons in frr.items():
            daemons.configure("bgpd", *core.listing("frr.conf", edge).splitlines())
        frr[core.east].configure("bgpd", "router bgp 65001", *(
            line for family, prefix in zip(("ipv4", "ipv6"), CUSTOMERS)
            for line in (f"address-family {family} unicast", f"network {prefix}", "exit")))
        if first == "frr":
            core.start()
            removals.take()
        core.wait_carried_by("bgp", core.north)
        stays(lambda: not removals.take(), 2 * (SWEEP_DELAY + KEEP))
    core.check_that_bgp_follows("bgp")

    routes = core.west.fib()
    with Removals(core.west) as removals:
        for daemon in "bgpd", "zebra":
            frr[core.west].stop(daemon)
        assert not removals.take()
    assert core.west.fib() == routes and core.west.counter("fib-deletions") == 0


@pytest.mark.matrix
def test_the_log_names_zebra_and_the_setting(lab, klog):
    core = Core(lab)
    core.start(as_the_manual_says=False)
    routes = core.west.fib()
    start_frr(lab, core.west, "newest")
    line = wait_for(lambda: [line for line in klog.lines() if '"zebra' in line])[0]
    assert "set route-protocol" in line
    assert core.west.counter("fib-deletions")
    wait_equal(core.west.fib, routes)


@pytest.mark.parametrize("version", VERSIONS)
def test_the_routes_of_staticd_are_static(lab, router, peer, version):
    prefixes = set(CUSTOMERS)
    router.set(route_protocol=99)
    router.batch("redistribute add proto static level 2")
    frr = start_frr(lab, router, version, "staticd")
    lines = [f"{'ipv6' if ':' in prefix else 'ip'} route {prefix} blackhole" for prefix in prefixes]
    frr.configure("staticd", *lines)
    wait_equal(lambda: prefixes & set(peer.prefixes_of(router)), prefixes)
    assert set(router.fib(protocol=196)) == prefixes
    frr.configure("staticd", *(f"no {line}" for line in lines))
    wait_equal(lambda: prefixes & set(peer.prefixes_of(router)), set())


@pytest.mark.simulated
@pytest.mark.parametrize("first", ["bird", "isis"])
@pytest.mark.parametrize("release", releases.ALL)
def test_bird_resolves_over_our_routes_and_leaves_them_alone(lab, tmp_path, release, first):
    core = Core(lab)
    if first == "isis":
        core.start(protected=True)
    birds = []
    for edge in core.edges:
        config = tmp_path / f"{edge}.conf"
        config.write_text(core.listing("bird.conf", edge) + "".join(
            f"protocol static {{ {family}; route {prefix} via \"customers\"; }}\n"
            for family, prefix in zip(("ipv4", "ipv6"), CUSTOMERS) if edge is core.east))
        birds.append(edge.spawn(releases.root(release) / "usr/sbin/bird", "-f", "-c", config,
                                "-s", tmp_path / f"{edge}.ctl", stdin=subprocess.DEVNULL))
    if first == "bird":
        core.start()
    core.check_that_bgp_follows("bird")

    routes = core.west.fib()
    birds[0].terminate()
    birds[0].wait(120)
    assert core.west.fib() == routes and core.west.counter("fib-deletions") == 0
