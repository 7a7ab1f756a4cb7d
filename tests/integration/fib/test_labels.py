# SPDX-License-Identifier: GPL-2.0
"""Label routes stay right, whatever the kernel does to them."""

import pytest

from harness import mpls, sr, tlv
from harness.wait import wait_equal, wait_for

pytestmark = pytest.mark.simulated

stock = pytest.mark.stock


def start(*routers, settings=""):
    mpls.allow(*routers)
    for router in routers:
        router.batch(f"sr set enable on {settings}")


@stock
def test_all_return_after_the_label_table_shrank(router, peer):
    start(router)
    entries = [sr.prefix(f"172.16.{n >> 8}.{n & 255}/32", n) for n in range(1400)]
    peer.flood(*(peer.make_lsp(peer, *entries[n:n + 50], fragment=1 + n // 50)
                 for n in range(0, len(entries), 50)))
    wait_equal(lambda: len(mpls.routes(router)), 1402)
    before = mpls.routes(router)
    router.sysctl("mpls/platform_labels", 100)
    assert not mpls.routes(router)
    router.sysctl("mpls/platform_labels", 32000)
    wait_equal(lambda: mpls.routes(router), before)


@stock
def test_a_route_that_lost_a_device_is_still_ours(lab):
    one, two = lab.router("one", level=2), lab.router("two", level=2)
    links = [lab.link(one, two) for _ in range(3)]
    start(one, two)
    two.batch(f"sid add {two.prefix4} index 2")

    def devices():
        return {device for device, _ in mpls.routes(one).get(16002, ())}

    wait_equal(devices, {"eth1", "eth2", "eth3"})
    one.ip("link del dev eth1")
    one.wait_routes(two, links[1][two], links[2][two])
    one.set_interface(links[1][one], metric=50)
    wait_equal(devices, {"eth3"})
    one.batch("router del")
    assert not mpls.routes(one)


def test_an_adjacency_gets_the_label_that_another_gives_up(router, peer, other):
    start(router, settings="srlb 15000-15001")
    wait_equal(lambda: mpls.routes(router), dict.fromkeys([15000, 15001], {("eth1", mpls.POP)}))
    peer.change(deaf=True)
    wait_equal(lambda: mpls.routes(router), dict.fromkeys([15000, 15001], {("eth2", mpls.POP)}))


@pytest.mark.parametrize("multi_topology, label", [(False, 16006), (True, 16007)])
@pytest.mark.parametrize("order", [1, -1], ids=["236-first", "237-first"])
def test_a_prefix_has_the_sid_of_its_topology(lab, multi_topology, label, order):
    router, both = lab.router("r", level=2, multi_topology=multi_topology), tlv.topologies(0, 2)
    peer = lab.attach(router, "p", hello_tlvs=both)
    start(router)
    entries = [sr.prefix("2001:db8:aa::1/128", 6), sr.prefix("2001:db8:aa::1/128", 7, topology=2)]
    peer.originate(both, tlv.neighbors({router: 10}, 2), *entries[::order])
    assert wait_for(lambda: set(mpls.routes(router)) & {16006, 16007}) == {label}
