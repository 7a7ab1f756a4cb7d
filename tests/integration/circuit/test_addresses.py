# SPDX-License-Identifier: GPL-2.0
"""Addresses that do not make their subnet connected."""

import pytest

from harness import dissect, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = [pytest.mark.simulated, pytest.mark.stock]


@pytest.fixture
def stub(lab, router):
    """The router's port on a link to a host."""
    return lab.wire(router, lab.host("host"), numbered=False)[router]


@pytest.mark.parametrize("how", ["interface add dev eth2 passive on",
                                 "redistribute add proto connected level 2"],
                         ids=["passive", "redistributed"])
def test_an_address_is_advertised_once_it_proves_unique(lab, router, peer, stub, how):
    host = lab.nodes[-1]
    host.ip("address add 2001:db8:bad::1/64 dev eth2")
    wait_for(lambda: "tentative" not in host.ip("address show"))
    router.sysctl("ipv6/conf/eth2/accept_dad", 1)
    router.batch(how)
    router.ip(*(f"address add 2001:db8:{each}::1/64 dev eth2" for each in ("bad", "900d")))
    wait_for(lambda: "2001:db8:900d::/64" in peer.prefixes_of(router))
    wait_for(lambda: "dadfailed" in router.ip("address show"))
    assert "2001:db8:bad::/64" not in {
        each.prefix for lsp in peer.received("lsp") for each in dissect.prefixes([lsp])}


@pytest.mark.parametrize("address, subnet, host", [
    ("192.0.2.1/24", "192.0.2.0/24", "192.0.2.1/32"),
    ("2001:db8:aa::1/64", "2001:db8:aa::/64", "2001:db8:aa::1/128")], ids=["ipv4", "ipv6"])
@pytest.mark.parametrize("passive", [False, True], ids=["plain", "passive"])
def test_noprefixroute_is_connected_only_with_a_route(router, peer, stub, address, subnet, host,
                                                      passive):
    def advertised():
        return set(peer.prefixes_of(router)) & {subnet, host}

    router.batch(*["interface add dev eth2 passive on"] * passive)
    peer.originate(tlv.prefixes({subnet: 1}))
    router.wait_route(subnet, peer)
    router.ip(f"address add {address} dev eth2 noprefixroute")
    stays(lambda: subnet in router.fib(), 2)
    for _ in range(2):
        wait_equal(advertised, {host} if passive else set())
        # As NetworkManager adds it.
        router.ip(f"route add {subnet} dev eth2 proto kernel metric 600")
        router.wait_route(subnet)
        wait_equal(advertised, {subnet} if passive else set())
        router.ip(f"route del {subnet} metric 600")
        router.wait_route(subnet, peer)
