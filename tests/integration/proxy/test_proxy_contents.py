# SPDX-License-Identifier: GPL-2.0
"""What an area of our routers lets out: families, defaults, summaries, and domain-wide TLVs."""

import time

import pytest

from harness import dissect, mpls, proxy, sr, te, tlv
from harness.forwarding import DROPPED, fate
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated


@pytest.fixture
def fabric(lab):
    return proxy.Fabric(lab)


def test_a_new_leader_keeps_each_entry_in_its_fragment(lab):
    old, new = proxy.inside(lab, "old", 100), proxy.inside(lab, "new", 50)
    lab.link(old, new)
    out = proxy.observer(lab, new)
    # In an order that is neither that of the routers nor that of the prefixes.
    for router, block in (new, 9), (old, 5), (new, 1), (old, 7):
        router.rtnetlink.bring_up("lo", [f"172.16.{block}.{host}/32" for host in range(1, 150)]
                                  + [f"2001:db8:a{block}::{host}/128" for host in range(1, 30)])
        wait_for(lambda: f"172.16.{block}.149/32" in out.prefixes_of(proxy.ID))
    time.sleep(10)

    def places(lsps):
        return {lsp.id: {each.prefix for each in dissect.prefixes([lsp])} for lsp in lsps}

    before, since = places(out.lsps(proxy.ID)), time.monotonic()
    assert len(before) > 4
    proxy.configure(new, priority=200)
    wait_for(lambda: "leader" in proxy.state(new)["roles"])
    time.sleep(20)
    versions = [lsp for lsp in out.received("lsp", since) if lsp.id in before]
    assert versions
    for lsp in versions:
        assert places([lsp]) == {lsp.id: before[lsp.id]}


def test_leaves_of_one_family_each(lab):
    spine = proxy.inside(lab, "spine", 64, multi_topology=True)
    out = proxy.observer(lab, spine)
    for name, lacking in ("four", "ipv6"), ("six", "ipv4"):
        leaf = lab.peer(name, level="1-2", system_id=proxy.inside_id(len(lab.nodes) + 1),
                        protocols=[tlv.IPV4 if lacking == "ipv6" else tlv.IPV6])
        lab.link(spine, leaf)
        wait_for(lambda: spine.levels_with(leaf))
        leaf.originate(proxy.READY)
        wait_for(lambda: leaf.prefix4 in out.prefixes_of(proxy.ID))
        assert ("one-family", leaf.system_id, None) in proxy.problems(spine)
    assert set(*out.lsp(proxy.ID).values(129)) == {tlv.IPV4, tlv.IPV6}


def test_only_a_level_2_default_leaves_the_area(fabric):
    defaults = {"ipv4": "0.0.0.0/0", "ipv6": "::/0"}
    for family, prefix in defaults.items():
        fabric.right.batch(f"default add {family} level 1")
        wait_for(lambda: prefix in fabric.left.fib())
    stays(lambda: not set(defaults.values()) & set(fabric.west.fib()), 10)
    assert proxy.problems(fabric.left) == {("level-1-default", "right", None)}
    for family, prefix in defaults.items():
        fabric.spines[1].batch(f"default add {family} level 2")
        fabric.west.wait_route(prefix, fabric.left)


def test_what_has_domain_scope_reaches_the_outside(lab, fabric):
    out, source = proxy.observer(lab, fabric.left), fabric.right
    for router in lab.nodes[:6]:
        router.set(te=True)
    port = lab.wire(source, lab.host("asbr"))[source]
    source.batch(f"interas add dev {port.name} remote-as 65002 remote-id 192.0.2.9 scope domain",
                 "capability add type 200 value 0a0b scope domain",
                 "capability add type 201 value 0c scope area")

    def copied():
        capabilities = sr.capabilities(out.lsps(proxy.ID))
        return len(te.sent(out, proxy.ID, 141)), capabilities.get(200), capabilities.get(201)

    wait_equal(copied, (1, b"\x0a\x0b", None))
    wait_for(lambda: "no path" not in fabric.west.attempt("te path to as 65002"))
    assert fabric.west.show("te path to as 65002")["hops"][-1]["remote-as"] == 65002
    source.batch("router del")
    wait_equal(copied, (0, None, None))
    wait_for(lambda: "no path" in fabric.west.attempt("te path to as 65002"))


@pytest.mark.parametrize("first", [0, 1])
def test_one_prefix_wins_a_contested_index_everywhere(lab, first):
    mpls.load()
    fabric = proxy.Fabric(lab)
    mpls.allow(*lab.nodes)
    claimants = fabric.spines[1], fabric.right
    for router in lab.nodes:
        router.batch("sr set enable on")
    for router in claimants[first], claimants[1 - first]:
        router.batch(f"sid add {router.prefix4} index 7")
        wait_for(lambda: router.prefix4 in str(fabric.west.show("sid show")))
    for router in fabric.west, fabric.left, fabric.spines[0]:
        wait_equal(lambda: {each["prefix"]: each["state"] for each in router.show("sid show")
                            if each["kind"] == "prefix"},
                   {claimants[0].prefix4: "installed", claimants[1].prefix4: "conflict"})
    assert proxy.problems(fabric.left) == {("sid-conflict", "right", None)}


def test_a_summary_stands_for_its_components(fabric):
    summaries = {"172.16.0.0/16": ["172.16.1.1/32", "172.16.2.1/32"],
                 "2001:db8:a::/48": ["2001:db8:a::1/128", "2001:db8:a::2/128"]}
    leader = fabric.spines[0]
    for summary, components in summaries.items():
        for spine in fabric.spines:
            spine.batch(f"summary add {summary} proxy metric 7")
        stays(lambda: summary not in fabric.west.fib(), 2)
        fabric.right.rtnetlink.bring_up("lo", components)
        fabric.west.wait_route(summary, fabric.left)
        assert fabric.west.metric(summary) == 17
        assert not set(components) & set(fabric.west.fib())
        wait_for(lambda: fabric.west.ping(components[0].partition("/")[0]))

    # An unused address must not follow a default route back out.
    fabric.west.batch("default add ipv4 level 2", "default add ipv6 level 2")
    wait_for(lambda: "::/0" in fabric.left.fib())
    for address in "172.16.9.9", "2001:db8:a::9":
        wait_equal(lambda: fate(fabric.lab.nodes, fabric.west, address), {(DROPPED, leader)})
    assert leader.show("summary show")[0] \
        == {"prefix": "172.16.0.0/16", "proxy": True, "metric": 7, "components": 2}

    for summary, components in summaries.items():
        fabric.right.ip(f"address del {components[0]} dev lo")
        stays(lambda: summary in fabric.west.fib(), 3)
        fabric.right.ip(f"address del {components[1]} dev lo")
        fabric.west.wait_route(summary)
        wait_for(lambda: summary not in leader.fib())


def test_hidden_links_flood_nothing_outside(fabric):
    subnets = [each for each in fabric.west.fib() if each.endswith(("/24", "/64"))]
    assert len(subnets) >= 8
    rules = "leak add proxy 10.0.0.0/8 ge 24 le 24 deny", "leak add proxy ::/0 ge 64 le 64 deny"
    for spine in fabric.spines:
        spine.batch(*rules)
    version = fabric.settled_version()
    # East still has its own end of its boundary.
    assert len(set(subnets) & set(fabric.west.fib())) == 2
    assert len(set(subnets) & set(fabric.left.fib())) >= 4
    for state in "down", "up":
        fabric.right.port(fabric.spines[1]).set(state)
        stays(lambda: fabric.version() == version, 10)
    fabric.wait_transit(True)


def test_the_new_words_survive_a_configuration_file(router, tmp_path):
    router.set(level="1-2")
    lines = ["summary add 10.0.0.0/8 proxy metric 5", "summary add 10.0.0.0/8 level 2",
             "leak add proxy 10.0.0.0/8 le 24 deny", "proxy set strict off copy-overload off"]
    router.batch(*lines)
    saved = router.isis("config show").stdout
    for line in lines:
        assert line.removeprefix("proxy set") in saved
    router.batch("router del")
    (tmp_path / "isis.conf").write_text(saved)
    router.isis(f"config apply {tmp_path / 'isis.conf'}")
    assert router.isis("config show").stdout == saved
    assert (proxy.state(router)["strict"], proxy.state(router)["copy-overload"]) == (False, False)

    router.batch("summary del 10.0.0.0/8 proxy")
    assert [each["level"] for each in router.show("summary show")] == [2]
    assert router.attempt("summary add 10.1.0.0/16 proxy level 2")
    assert router.attempt("leak add proxy 10.1.0.0/16 tag 5")
