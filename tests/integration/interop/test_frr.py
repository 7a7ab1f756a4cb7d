# SPDX-License-Identifier: GPL-2.0
"""FRR - isis - FRR."""

import pytest

from harness.wait import wait_equal, wait_for

stock = pytest.mark.stock


def wait_lost(frr, target):
    frr.wait_computed(target, False)
    if frr.fib_follows:
        frr.wait_routes(target)


def converged(left, router, right, again=False):
    left.wait_computed(right, True, timeout=90)
    right.wait_computed(left, True, timeout=90)
    if left.fib_follows or not again:
        left.wait_ping(right, timeout=90)
    router.wait_routes(left, left)
    router.wait_routes(right, right)
    wait_for(lambda: left.database() == router.database() == right.database())


@pytest.mark.parametrize("level", [1, 2, pytest.param("1-2", marks=stock)])
def test_point_to_point(lab, level):
    left, router = lab.frr("left", level=level), lab.router("r", level=level)
    right = lab.frr("right", level=level)
    lab.link(left, router)
    link = lab.link(router, right)
    converged(left, router, right)
    assert {name for name, _ in left.neighbors()} == {"r"}
    assert {each["hostname"] for each in router.show("neighbor")} == {"left", "right"}

    link[right].set("down")
    router.wait_routes(right)
    wait_lost(left, right)
    wait_lost(right, left)
    # The kernel has flushed right's routes. If the link returned before SPF had run at both
    # levels, FRR 8.4 might never install them again.
    wait_equal(lambda: right.paths(left), {})
    link[right].set("up")
    converged(left, router, right, again=True)


@pytest.mark.parametrize("level, dis", [
    (1, "frr"), pytest.param(1, "isis", marks=stock), pytest.param(2, "frr", marks=stock),
    (2, "isis"), ("1-2", "frr"), ("1-2", "isis")])
def test_lan(lab, level, dis):
    left, router = lab.frr("left", level=level), lab.router("r", level=level)
    right = lab.frr("right", level=level)
    lans = [lab.lan(left), lab.lan(right)]
    for lan in lans:
        lab.join(lan, router, priority=100 if dis == "isis" else 1)
    converged(left, router, right)
    for lan, frr in zip(lans, (left, right)):
        for each in str(level).split("-"):
            assert router.lan_id(lan[router], int(each)).startswith(
                (router if dis == "isis" else frr).system_id)

    # The bridge keeps the carrier from FRR, which has only its holding time to go by.
    lans[1][router].set("down")
    wait_lost(left, right)
    wait_lost(right, left)
    lans[1][router].set("up")
    converged(left, router, right, again=True)


def test_the_dis_changes_sides_on_one_lan(lab):
    left, router = lab.frr("left", level=2), lab.router("r", level=2)
    right = lab.frr("right", level=2)
    port = lab.lan(left, router, right)[router]
    for priority, dis in (1, right), (100, router), (1, right):
        router.set_interface(port, priority=priority)
        wait_equal(lambda: {id[:14] for _, id in left.database() if id[15:17] != "00"},
                   {dis.system_id})
        left.wait_routes(router, router)
        converged(left, router, right)


def test_narrow_metrics(lab):
    left = lab.frr("left", level=2, metric_style="narrow")
    router = lab.router("r", level=2, metric_style="narrow")
    lab.link(left, router)
    router.wait_route(left.prefix4, left)
    left.wait_route(router.prefix4, router)


def test_frr_follows_our_attached_bit(lab):
    inner, border = lab.frr("inner", level=1), lab.router("border")
    outer = lab.frr("outer", level=2, area="49.0002")
    lab.link(inner, border)
    lab.link(border, outer)
    inner.wait_route("0.0.0.0/0", border)
    inner.wait_ping(outer)


def test_frr_reads_our_fragments(lab):
    frr, router = lab.frr("frr", level=2), lab.router("r", level=2)
    prefixes = {f"172.16.{n >> 8}.{n & 255}/32" for n in range(400)}
    router.ip(*(f"address add {prefix} dev lo" for prefix in prefixes))
    lab.link(frr, router)
    wait_for(lambda: prefixes <= set(frr.fib()))
