# SPDX-License-Identifier: GPL-2.0
"""The arrangements that most tests start from. harness.plugin has `lab` and `klog`."""

import pytest


@pytest.fixture
def router(lab):
    """A level-2 router."""
    return lab.router("r", level=2)


@pytest.fixture
def peer(lab, router):
    """A scripted neighbour of `router`, with routes to it in place."""
    peer = lab.attach(router, "p")
    router.wait_routes(peer, peer)
    return peer


@pytest.fixture
def other(lab, router, peer):
    """A second one."""
    other = lab.attach(router, "q")
    router.wait_routes(other, other)
    return other


@pytest.fixture
def make_border(lab):
    """Makes a level 1-2 router and two scripted neighbours: one in its area, one in another."""
    def make(**settings):
        border = lab.router("border", **settings)
        narrow = settings.get("metric_style") == "narrow"
        inside = lab.attach(border, "inside", level=1, narrow=narrow)
        outside = lab.attach(border, "outside", level=2, narrow=narrow, areas=["49.0002"])
        return border, inside, outside

    return make
