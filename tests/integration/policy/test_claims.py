# SPDX-License-Identifier: GPL-2.0
"""Defaults, summaries and backups yield to real routes, and not to echoes or to each other."""

import time
from dataclasses import dataclass

import pytest

from harness.forwarding import DELIVERED, DROPPED, Removals, fate
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated


@dataclass
class Family:
    name: str
    default: str
    anywhere: str
    net: str
    in_net: str
    summary: str
    component: str
    in_summary: str


FAMILIES = [Family("ipv4", "0.0.0.0/0", "198.51.100.1", "192.0.2.0/24", "192.0.2.1",
                   "172.20.0.0/16", "172.20.1.1/32", "172.20.9.9"),
            Family("ipv6", "::/0", "2001:db9::1", "2001:db8:aa::/48", "2001:db8:aa::1",
                   "2001:db8:2000::/40", "2001:db8:2001::1/128", "2001:db8:2009::9")]
# A narrow metric has no flags to say that a prefix was leaked.
STYLES = [(FAMILIES[0], "wide"), (FAMILIES[0], "narrow"), (FAMILIES[1], "wide")]
each_family = pytest.mark.parametrize("family", FAMILIES, ids=["ipv4", "ipv6"])
each_style = pytest.mark.parametrize("family, style", STYLES, ids=["ipv4", "narrow", "ipv6"])


class Area:
    """West and east are the borders of an area with `inner` in it. Both link to the core."""

    def __init__(self, lab, style="wide"):
        self.lab = lab
        self.inner = lab.router("inner", level=1, metric_style=style)
        self.west, self.east = (lab.router(name, metric_style=style) for name in ("west", "east"))
        self.core = lab.router("core", level=2, area="49.0002", metric_style=style)
        for border in self.west, self.east:
            lab.link(self.inner, border)
            lab.link(border, self.core)
        self.core.wait_routes(self.inner, self.west, self.east)


def wait_fate(lab, address, ends):
    """`ends` is {source: (how, where)}, and has to last."""
    __tracebackhide__ = True

    def fates():
        return {source: fate(lab.nodes, source, address) for source in ends}

    wanted = {source: {end} for source, end in ends.items()}
    wait_equal(fates, wanted)
    stays(lambda: fates() == wanted, 12)


def issued(*routers):
    return sum(router.counter("lsps-originated") for router in routers)


def assert_quiet(*routers):
    before = issued(*routers)
    stays(lambda: issued(*routers) == before, 15)


def add_exit(router, prefix, metric, level, rule=""):
    """A static route out of the domain, which the router redistributes."""
    router.ip("link add wan up type dummy", f"route add {prefix} dev wan metric {metric}")
    router.batch(f"redistribute add proto static level {level} {rule}")


@each_style
def test_a_level_1_default_stays_in_level_1(lab, family, style):
    area = Area(lab, style)
    area.west.batch(f"default add {family.name} level 1")
    area.east.wait_route(family.default, area.inner)
    at_west = dict.fromkeys([area.inner, area.west, area.east], (DROPPED, area.west))
    wait_fate(lab, family.anywhere, {**at_west, area.core: (DROPPED, area.core)})

    area.east.batch(f"leak add up {family.default}")
    wait_fate(lab, family.anywhere, {**at_west, area.core: (DROPPED, area.west)})


@each_style
@pytest.mark.parametrize("leaked", [False, True], ids=["kept", "leaked"])
def test_its_originator_uses_a_real_level_2_default(lab, family, style, leaked):
    area = Area(lab, style)
    lab.link(area.west, area.east)
    area.west.batch(f"default add {family.name} level 1")
    area.east.batch(*[f"leak add up {family.default}"] * leaked)
    add_exit(area.core, family.default, 10, 2)
    everyone = dict.fromkeys([area.inner, area.west, area.east], (DELIVERED, area.core))
    wait_fate(lab, family.anywhere, everyone)

    # West's way there now leads through east, which must not prefer west's default.
    area.west.port(area.core).set("down")
    area.west.wait_route(family.default, area.east)
    wait_fate(lab, family.anywhere, everyone)


@each_family
def test_two_borders_claim_a_default_for_one_level_each(lab, family):
    area = Area(lab)
    area.west.batch(f"default add {family.name} level 1")
    area.east.batch(f"default add {family.name} level 2 metric 5")
    wait_fate(lab, family.anywhere, dict.fromkeys(lab.nodes, (DROPPED, area.east)))


@each_style
def test_a_level_1_summary_keeps_its_discard_route(lab, family, style):
    area = Area(lab, style)
    area.west.ip(f"address add {family.component} dev lo")
    area.west.batch(f"summary add {family.summary} level 1")
    area.core.wait_route(family.summary, area.east)
    wait_fate(lab, family.in_summary, dict.fromkeys(lab.nodes, (DROPPED, area.west)))
    assert area.west.fib()[family.summary] == "blackhole"


@each_style
@pytest.mark.parametrize("level", [1, 2])
def test_a_backup_yields_only_to_a_real_route(lab, family, style, level):
    area = Area(lab, style)
    area.east.batch(f"leak add down {family.net}")
    add_exit(area.west, family.net, 250, level)
    by_backup = dict.fromkeys(lab.nodes, (DELIVERED, area.west))
    wait_fate(lab, family.in_net, by_backup)
    assert_quiet(*lab.nodes)

    add_exit(area.core, family.net, 10, 2)
    wait_fate(lab, family.in_net, dict.fromkeys(lab.nodes, (DELIVERED, area.core)))
    area.core.ip(f"route del {family.net}")
    wait_fate(lab, family.in_net, by_backup)
    assert_quiet(*lab.nodes)


@pytest.mark.parametrize("prefix, metric", [
    ("192.0.2.0/24", 250), ("2001:db8:aa::/48", 250), ("0.0.0.0/0", 1024)])
@pytest.mark.parametrize("delay, level, apart", [(75, 2, False), (120, 1, False), (120, 1, True)],
                         ids=["level-2", "level-1", "two-areas"])
def test_two_backups_settle(lab, prefix, metric, delay, level, apart):
    """Apart, each is a border of its own area, and the other border of that area leaks for it."""
    one, middle, two = routers = [
        lab.router(name, level="1-2" if apart else level, area=f"49.000{area if apart else 1}")
        for name, area in (("one", 3), ("middle", 2), ("two", 1))]
    for exit, area in (one, 3), (two, 1):
        if apart:
            border = lab.router(f"{exit}-border", area=f"49.000{area}")
            border.batch(f"leak add up {prefix}")
            lab.link(exit, border)
        for node, port in lab.link(border if apart else exit, middle).ports.items():
            node.run("tc", "qdisc", "add", "dev", port.name, "root", "netem", "delay", f"{delay}ms")
        add_exit(exit, prefix, metric, level)
    # The primary's system ID is the highest, so the backups are slow to yield to it.
    primary = lab.router("primary", level=2 if apart else level)
    lab.link(primary, middle)
    add_exit(primary, prefix, 10, 2 if apart else level)

    for _ in range(2):
        middle.wait_route(prefix, primary)
        wait_for(lambda: all(prefix in each.fib() for each in routers))
        assert_quiet(*routers)
        primary.ip(f"route del {prefix}")
        wait_for(lambda: middle.fib().get(prefix, set()) - middle.hops(
            primary, version=6 if ":" in prefix else 4))
        with Removals(middle) as removals:
            time.sleep(5)
            assert_quiet(*routers)
            assert not removals.take() and [prefix in each.fib() for each in (one, two)].count(True)
        primary.ip(f"route add {prefix} dev wan metric 10")


@each_family
@pytest.mark.stock
@pytest.mark.parametrize("first", ["rule", "route"])
def test_a_static_route_beats_one_that_was_learnt_before(lab, family, first):
    router, far, watcher = (lab.router(name, level=2) for name in ("r", "far", "watcher"))
    lab.link(router, far)
    lab.link(router, watcher)
    add_exit(far, family.net, 10, 2)
    router.wait_route(family.net, far)
    router.ip("link add wan up type dummy")
    steps = [lambda: router.batch("redistribute add proto static level 2"),
             lambda: router.ip(f"route add {family.net} dev wan")]
    for step in steps if first == "rule" else reversed(steps):
        step()
        router.settle()
    wait_equal(lambda: watcher.routes()[family.net]["advertiser"], router.system_id)
    router.wait_route(family.net)
    router.ip(f"route del {family.net}")
    router.wait_route(family.net, far)
