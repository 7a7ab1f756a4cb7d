# SPDX-License-Identifier: GPL-2.0
"""tshark finds nothing wrong in what we send."""

import pytest

from harness import pdu
from harness.capture import tshark
from harness.wait import wait_for

pytestmark = pytest.mark.simulated

# This tshark is older than the Flooding Parameters TLV of RFC 9681, and says so.
UNKNOWN_TO_TSHARK = ("Dissector for IS-IS CLV (21) code not implemented, "
                     "Contact Wireshark developers if you want this supported")


def test_nothing_is_malformed(lab):
    a, b, c = routers = [lab.router(name, metric_style="transition") for name in "abc"]
    a.ip(*(f"address add 172.16.0.{n}/32 dev lo" for n in range(250)),
         "route add blackhole 198.51.100.0/24 proto static",
         "route add blackhole 2001:db8:aa::/48 proto static")
    a.batch("redistribute add proto static level 2", "default add ipv6 level 2",
            "capability add type 19 value 00 scope domain")
    b.batch("leak add down 0.0.0.0/0 le 32", "leak add down ::/0 le 128")
    p2p, lan = lab.wire(a, b), lab.wire(b, c, mtu=9000)
    captures = [lab.capture(link[b]) for link in (p2p, lan)]
    for link, type in (p2p, "point-to-point"), (lan, "broadcast"):
        for node, port in link.ports.items():
            node.enable(port, type=type)
    a.wait_ping(c)
    # The resigning DIS purges its pseudonode.
    b.set_interface(lan[b], priority=100)
    wait_for(lambda: any(each.kind == "lsp" and not each.lifetime for each in captures[0].pdus))
    for router in routers:
        router.set(multi_topology=True, metric_style="wide")
    wait_for(lambda: any(each.kind == "lsp" and each.values(237) and each.values(222)
                         for each in captures[0].pdus))

    pdus = [each for capture in captures for each in capture.pdus]
    assert {each.type for each in pdus} == {pdu.P2P_HELLO, *pdu.LAN_HELLO.values(),
                                            *pdu.LSP.values(), *pdu.CSNP.values(),
                                            *pdu.PSNP.values()}
    verdicts = tshark([each.frame for each in pdus], "isis.type", "_ws.malformed",
                      "_ws.expert.message", "isis.lsp.checksum.status")
    assert len(verdicts) == len(pdus)
    for sent, verdict in zip(pdus, verdicts):
        assert verdict["isis.type"] == str(sent.type), sent.frame.hex()
        assert not verdict["_ws.malformed"], sent.frame.hex()
        assert verdict["_ws.expert.message"] in ("", UNKNOWN_TO_TSHARK), sent.frame.hex()
        if sent.kind == "lsp" and sent.lifetime:
            assert verdict["isis.lsp.checksum.status"] == "1", sent.frame.hex()
