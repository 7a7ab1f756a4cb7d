# SPDX-License-Identifier: GPL-2.0
"""Figure 1 of the draft: two domains of real routers, an exporter in each, and a collector."""

import pytest

from harness.bgpls import Bgpls, export
from harness.manual import DOCUMENTATION
from harness.wait import wait_equal

MANUAL = DOCUMENTATION / "bgp-ls.rst"
PICTURE = MANUAL.with_name("bgp-ls-lab.dot")
DOMAINS = {65001: "S1 S2 SB1 SB3 S3 S4", 65002: "T2 T1 TB2 TB4 T3 T4"}
RING_METRICS = 10, 10, 20, 10, 10, 10
BORDERS = {("SB1", "TB2"): "1gbit", ("SB3", "TB4"): "10gbit"}
UPPER, LOWER = "S1 S2 SB1 TB2 T1 T2", "S1 S4 S3 SB3 TB4 T3 T4 T2"


def build(lab):
    routers, asn_of = {}, {}
    for asn, names in DOMAINS.items():
        ring = [lab.router(name, level=2, te=True, **{"as": asn}) for name in names.split()]
        for one, other, metric in zip(ring, ring[1:] + ring[:1], RING_METRICS):
            lab.link(one, other, metric=metric, hello_interval=10, bandwidth="100gbit")
            routers[one.name], asn_of[one] = one, asn
    for names, rate in BORDERS.items():
        ends = [routers[name] for name in names]
        wire = lab.wire(*ends)
        for near, far in ends, ends[::-1]:
            near.batch(f"interas add dev {wire[near].name} remote-as {asn_of[far]} "
                       f"remote-id {far.ipv4} bandwidth {rate} neighbor {wire[far].ipv4}")
    return routers


@pytest.mark.simulated
def test_a_path_crosses_the_border_and_moves_when_its_link_is_cut(lab):
    routers, controller = build(lab), lab.host("controller")
    s2, t1 = routers["S2"], routers["T1"]
    to_a, to_b = lab.wire(controller, s2), lab.wire(controller, t1)
    collector = Bgpls(controller, "collect local-as 65000 router-id 192.0.2.1 listen :: "
                      f"peer {to_a[s2].ipv4} remote-as 65001 peer {to_b[t1].ipv6} remote-as 65002")
    export(s2, f"instance-id 1 peer {to_a[controller].ipv4} remote-as 65000 inter-as on", 65001)
    export(t1, f"instance-id 2 peer {to_b[controller].ipv6} remote-as 65000 inter-as on", 65002)

    def borders():
        return [(link["state"], *(half["from"].get("hostname") for half in link["halves"]))
                for link in collector.json("topology")["inter-as-links"]]

    def path(constraint=""):
        return " ".join(hop["hostname"]
                        for hop in collector.json(f"path from S1 to T2 {constraint}")["hops"])

    for router in routers.values():
        wait_equal(lambda: len(router.database()), 6)
    wait_equal(lambda: collector.ask("topology dot", check=False).stdout, PICTURE.read_text())
    assert borders() == [("paired", *names) for names in BORDERS]
    assert (path(), path("bandwidth 5gbit")) == (UPPER, LOWER)
    assert collector.ask("path from S1 to T2").stdout.split() \
        == MANUAL.read_text().partition("path from S1 to T2\n")[2].partition("\n\n")[0].split()

    port = routers["SB1"].port(routers["TB2"])
    port.set("down")
    wait_equal(borders, [("paired", "SB3", "TB4")])
    assert path() == LOWER
    port.set("up")
    wait_equal(path, UPPER)
