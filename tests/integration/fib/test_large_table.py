# SPDX-License-Identifier: GPL-2.0
"""Beside a table of other routes that is large, or that never stands still."""

import pytest

from harness import bgptable, tlv
from harness.wait import wait_equal, wait_for

LEARNT = {4: "192.0.2.0/24", 6: "2001:db8:aa::/48"}
STATIC = {4: "203.0.113.0/24", 6: "3fff:1::/48"}


@pytest.mark.stock
@pytest.mark.parametrize("version, vrf", [(4, "red"), (6, "")])
def test_a_router_that_starts_under_churn_redistributes_and_heals(lab, version, vrf):
    router, peer, host = lab.router("r", level=2), lab.peer("p"), lab.host("stub")
    router.batch("router del")
    link, stub = lab.wire(router, peer), lab.wire(router, host)[host]
    table, where = (10, f"vrf {vrf} ") if vrf else (254, "")
    if vrf:
        router.ip(f"link add {vrf} up type vrf table {table}",
                  *(f"link set {port.name} master {vrf}" for port in router.ports))
    bgptable.load(router, stub, version, 1500, table)
    router.ip(f"route add {STATIC[version]} via {bgptable.gateway(stub, version)} table {table}")
    churn = bgptable.churn(router, stub, version, table)

    router.batch(f"router add {where}net 49.0001.{router.system_id}.00 level 2",
                 f"{where}redistribute add proto static level 2",
                 f"{where}interface add dev {link[router].name} type point-to-point "
                 "hello-interval 1")
    peer.enable(link[peer], type="point-to-point")
    wait_for(lambda: STATIC[version] in peer.prefixes_of(router))
    peer.originate(tlv.prefixes({LEARNT[version]: 1}))
    # Each deletion that succeeds shows that the route was there.
    for _ in range(2):
        wait_for(lambda: not router.run("ip", "route", "del", LEARNT[version], "table", table,
                                        check=False).returncode)
    assert churn.poll() is None


@pytest.mark.simulated
def test_a_small_group_is_not_replaced_where_the_kernel_would_walk_a_large_table(lab):
    """The walk is of all IPv4 tables, whether their routes came before the router or after."""
    router, host = lab.router("r", level=2), lab.host("stub")
    router.batch("router del")
    stub = lab.wire(router, host)[host]
    bgptable.load(router, stub, 4, 2500)
    router.start(level=2)
    near, far = lab.attach(router, "p"), lab.attach(router, "q")
    prefixes = [each for n in range(17) for each in (f"172.16.0.{n}/32", f"3fff::{n + 1}/128")]
    node = "0000.0001.0001"
    near.flood(near.make_lsp(node, tlv.neighbors({near: 10, far: 10}),
                             tlv.prefixes(dict.fromkeys(prefixes, 1))))
    far.originate(links={router: 10, node: 10})

    def operations():
        router.settle()
        return [router.counter(name) for name in ("fib-group-replaces", "fib-route-writes")]

    def reroute(metric):
        """The groups that are replaced, of one for each family, and the routes written."""
        before = operations()
        near.originate(links={router: 10, node: metric})
        wait_equal(lambda: router.metric(prefixes[0]), 11 + min(metric, 10))
        return [after - each for each, after in zip(before, operations())]

    def there_and_back():
        reroute(5)
        # The loopback of the neighbour that they leave stays behind, which is one more write.
        replaces, writes = reroute(20)
        return replaces, writes >= 17

    assert there_and_back() == (2, False)
    bgptable.load(router, stub, 4, 2500, table=7)
    assert there_and_back() == (1, True)
    router.sysctl("ipv4/nexthop_compat_mode", 0)
    assert there_and_back() == (2, False)
