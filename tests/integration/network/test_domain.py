# SPDX-License-Identifier: GPL-2.0
"""Three areas with two border routers each, followed through the kernels' FIBs hop by hop.

    west -- i -- j -- east      in each area; a level-2 link joins its borders as well,
                                and each east is joined to the next area's west
"""

import ipaddress
import random
import time

import pytest

from harness.wait import wait_for

pytestmark = pytest.mark.simulated

LEAK_DOWN = "0.0.0.0/0 le 32", "::/0 le 128"


class Domain:
    def __init__(self, lab):
        self.areas, self.links, self.cut = [], [], set()
        for number in 1, 2, 3:
            area = west, i, j, east = [
                lab.router(f"{name}{number}", area=f"49.000{number}", level=level,
                           spf_long="500ms", spf_holddown="2s")
                for name, level in (("west", "1-2"), ("i", 1), ("j", 1), ("east", "1-2"))]
            self.areas.append(area)
            self.links += [lab.link(*pair) for pair in ((west, i), (i, j), (j, east))]
            self.links.append(lab.link(west, east, level=2, metric=50))
        for area, following in zip(self.areas, self.areas[1:] + self.areas[:1]):
            self.links.append(lab.link(area[-1], following[0]))
        self.routers = [router for area in self.areas for router in area]
        self.borders = [area[end] for area in self.areas for end in (0, -1)]

    def leak(self, verb):
        for border in self.borders:
            border.batch(*(f"leak {verb} down {rule}" for rule in LEAK_DOWN))

    def cut_only(self, links):
        print("cut:", [list(link.ports) for link in links])
        for link in self.links:
            if (link in links) != (link in self.cut):
                next(iter(link.ports.values())).set("down" if link in links else "up")
        self.cut = set(links)

    def converge(self):
        """Wait for five seconds in which no router does anything, and read the FIBs."""
        def activity():
            return [(each["flags"], each["system-counters"])
                    for each in (router.status() for router in self.routers)]

        before, deadline = None, time.monotonic() + 120
        while (now := activity()) != before or any("converging" in flags for flags, _ in now):
            assert time.monotonic() < deadline, "the domain does not come to rest"
            before = now
            time.sleep(5)
        self.fibs = {router: sorted(((ipaddress.ip_network(prefix), hops)
                                     for prefix, hops in router.fib().items()),
                                    key=lambda route: -route[0].prefixlen)
                     for router in self.routers}

    def next_routers(self, router, address):
        address = ipaddress.ip_address(address)
        hops = next((hops for network, hops in self.fibs[router] if address in network), ())
        links = [port.link for port in router.ports for device, _ in hops if device == port.name]
        assert not self.cut & set(links), f"{router} sends {address} over a dead link"
        return [node for link in links for node in link.ports if node is not router]

    def ends(self, router, address, path=()):
        """The routers at which packets for `address` stop, over all equal paths."""
        assert router not in path, f"loop for {address}: {path + (router,)}"
        arrived = address in (router.ipv4, router.ipv6)
        following = [] if arrived else self.next_routers(router, address)
        return {end for each in following
                for end in self.ends(each, address, path + (router,))} or {router}

    def check(self):
        """Never a loop; and no loss either while at most one link is down."""
        self.converge()
        for source in self.routers:
            for target in self.routers:
                for address in target.ipv4, target.ipv6:
                    ends = self.ends(source, address)
                    assert ends == {target} or len(self.cut) > 1, f"{source} to {address}: {ends}"


@pytest.fixture
def domain(lab):
    return Domain(lab)


def test_random_failures_leave_no_loop(domain):
    domain.leak("add")
    domain.check()
    rng = random.Random(5302)
    for _ in range(16):
        domain.cut_only(rng.sample(domain.links, rng.randint(1, 5)))
        domain.check()
    domain.cut_only([])
    domain.check()


def test_a_withdrawn_prefix_disappears_everywhere(domain):
    domain.leak("add")
    owner = domain.areas[0][1]
    prefixes = {"192.0.2.1/32", "2001:db8:aa::1/128"}
    others = [router for router in domain.routers if router is not owner]
    owner.ip(*(f"address add {prefix} dev lo" for prefix in prefixes))
    wait_for(lambda: all(prefixes <= set(router.fib()) for router in others))
    owner.ip(*(f"address del {prefix} dev lo" for prefix in prefixes))
    domain.converge()
    for router in domain.routers:
        assert not prefixes & set(router.fib()), router
        lsps = router.isis("-json -details database show").stdout
        assert not any(prefix in lsps for prefix in prefixes), router


def test_leaking_makes_traffic_take_the_better_exit(domain):
    (west, i, j, _), (_, target, _, _), _ = domain.areas
    for verb, following in (None, west), ("add", j), ("del", west):
        if verb:
            domain.leak(verb)
        domain.check()
        for address in target.ipv4, target.ipv6:
            assert domain.next_routers(i, address) == [following]
        i.wait_ping(target)
