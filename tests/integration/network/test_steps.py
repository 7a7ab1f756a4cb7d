# SPDX-License-Identifier: GPL-2.0
"""Work on a large table takes many steps, and ends as one step would. This needs a real clock."""

from growth._tables import flood_entries, flood_subnets, host, settle, subnet
from growth.proxy import Area
from harness import mpls, proxy, sr, tlv
from harness.wait import wait_equal, wait_for


def subnets_in(lsps):
    """Those that start as `subnet()` does, from TLV 135. Scapy would take seconds."""
    found = set()
    for rest in (value for lsp in lsps for value in lsp.values(135)):
        while rest:
            length = rest[4] & 63
            end = 5 + (length + 7) // 8
            if rest[5:end].startswith(b"\x14"):
                found.add(".".join(map(str, rest[5:end].ljust(4, b"\0"))) + f"/{length}")
            rest = rest[end + (1 + rest[end] if rest[4] & 64 else 0):]
    return found


def wait_subnets(peer, node, wanted):
    __tracebackhide__ = True
    wait_equal(lambda: sorted(subnets_in(peer.lsps(node)) ^ wanted)[:5], [], 60, step=0.2)


def test_a_rule_reaches_every_route_that_it_covers(lab):
    router = lab.router("r")
    inner, outer = lab.attach(router, "inner", level=1), lab.attach(router, "outer", level=2)
    flood_subnets(inner, 4096)
    everything = {subnet(n) for n in range(4096)}
    wait_subnets(outer, router, everything)
    router.batch("summary add 20.0.0.0/8 level 2", "leak add up 20.15.0.0/16 le 24 deny")
    wait_subnets(outer, router, {"20.0.0.0/8"})
    settle(router)
    assert [each["components"] for each in router.show("summary show")] == [4096 - 256]
    router.batch("summary del 20.0.0.0/8 level 2")
    wait_subnets(outer, router, {subnet(n) for n in range(4096 - 256)})


def test_every_label_follows_the_blocks(lab):
    def wait_labels(ours, theirs):
        wait_equal(lambda: {label: out for label, hops in mpls.routes(router).items()
                            for _, out in hops if label >= sr.BASE},
                   {ours + n: theirs + n for n in range(500)}, 60, step=0.2)

    router = lab.router("r", level=2)
    peer = lab.attach(router, "p")
    mpls.allow(router)
    router.batch("sr set enable on")
    peer.originate(tlv.capability(peer.ipv4, sr.srgb()))
    flood_entries(peer, peer, [sr.prefix(host(n), n, sr.P) for n in range(500)])
    wait_labels(sr.BASE, sr.BASE)
    peer.originate(tlv.capability(peer.ipv4, sr.srgb(20000)))
    wait_labels(sr.BASE, 20000)
    router.batch("sr set srgb 16200-23999")
    wait_labels(16200, 20000)


def test_no_part_of_the_proxy_lsp_leaves_before_the_rest_is_made(lab):
    area = Area(lab, 100)
    flood_subnets(area.vendor, 1500)
    everything = {subnet(n) for n in range(1500)}
    wait_subnets(area.out, proxy.ID, everything)
    for verb, wanted in ("add", {"20.0.0.0/8"}), ("del", everything):
        before = {lsp.id: lsp.sequence for lsp in area.out.lsps(proxy.ID)}
        area.leader.batch(f"summary {verb} 20.0.0.0/8 proxy")
        wait_subnets(area.out, proxy.ID, wanted)
        assert {lsp.sequence - before.get(lsp.id, 0) for lsp in area.out.lsps(proxy.ID)} <= {0, 1}

    # A new leader finds each entry in its fragment.
    area.vendor.flood(area.vendor.make_lsp(area.vendor, tlv.prefixes({subnet(2000): 1}),
                                           fragment=200))
    wait_for(lambda: subnet(2000) in subnets_in(area.out.lsps(proxy.ID)))
    last = area.out.lsp(proxy.ID)
    area.out.skip_to(last.id, last.sequence, 2)
    places = {lsp.id: subnets_in([lsp]) for lsp in area.out.lsps(proxy.ID) if lsp is not last}
    area.out.flood(area.out.make_lsp(proxy.ID))
    wait_for(lambda: area.out.lsp(proxy.ID).sequence > last.sequence + 1)
    wait_subnets(area.out, proxy.ID, everything | {subnet(2000)})
    assert all(places.get(lsp.id, set()) <= subnets_in([lsp]) for lsp in area.out.lsps(proxy.ID))
