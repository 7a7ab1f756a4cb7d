# SPDX-License-Identifier: GPL-2.0
"""Situations that have broken other routers, as far as the tests of each feature leave them out."""

import re
from pathlib import Path

import pytest

from harness import dissect, mpls, pdu, proxy, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

KIB = 1024
EMPTY_SUB_TLVS = {"192.0.2.0/24": 1, "2001:db8:aa::/48": 1}


def test_hellos_are_padded_to_a_new_mtu(lab, router):
    peer = lab.peer("p")
    link = lab.link(router, peer)
    for mtu in 4000, 1500:
        for port in link.ports.values():
            port.set(f"mtu {mtu}")
        wait_equal(lambda: len(peer.last_hello().data), mtu - len(pdu.LLC), timeout=5)
    router.wait_up(peer)


@pytest.mark.parametrize("how", ["renamed", "moved"])
def test_nothing_holds_a_device_that_has_left_its_circuit(lab, router, peer, how):
    port = router.port(peer)
    owner = lab.host("away") if how == "moved" else router
    router.ip(f"link set dev {port.name} down",
              f"link set dev {port.name} name gone" + f" netns {owner}" * (how == "moved"))
    # This returns only once nothing holds the device.
    owner.run("ip", "link", "del", "dev", "gone", timeout=9)
    assert router.interface(port)["state"] == "absent"
    router.wait_up()


def test_we_are_the_dis_and_change_our_lan_id(lab, router):
    other, watcher = lab.router("other", level=2), lab.peer("w")
    lan = lab.lan(other, watcher)
    port = lab.join(lan, router, priority=100)

    def followed():
        lan_id = router.lan_id(port)
        return lan_id and len(watcher.neighbors_of(lan_id)) == 3 and all(
            watcher.neighbors_of(node) == [(lan_id, 10)] for node in (router, other)) and lan_id

    old = wait_for(followed)
    # The spare interface takes the pseudonode number that has become free.
    router.batch(f"interface del dev {port.name}", "interface add dev spare")
    router.enable(port, priority=100)
    new = wait_for(followed)
    assert new != old and new.startswith(router.system_id)
    wait_for(lambda: not watcher.lsps(old))
    stays(lambda: not watcher.lsps(old), 80)
    assert all(pdu.lsp_id(old) not in node.lsps() for node in (router, other))
    other.wait_routes(router, router)


def test_no_change_breaks_the_silence_after_the_last_sequence_number(lab):
    lifetime = 40
    router = lab.router("r", level=2, lsp_lifetime=lifetime, lsp_refresh=10)
    peer, own = lab.attach(router, "p"), pdu.lsp_id(router)
    peer.send(pdu.lsp(2, own, 0xFFFFFFFE, lifetime=lifetime))
    last = wait_for(lambda: peer.received("lsp", id=own, sequence=0xFFFFFFFF))[0]
    for name in "first", "second":
        router.set(hostname=name)
        stays(lambda: peer.lsp(router).sequence == 0xFFFFFFFF, 45)
    first = wait_for(lambda: peer.received("lsp", last.time, id=own, sequence=1))[0]
    assert first.time - last.time >= lifetime + 60
    assert first.values(137) == [b"second"]
    assert not peer.received("lsp", sequence=0)


def allocated():
    """Bytes in use from kmalloc and vmalloc. Shrinking a cache also empties KASAN's quarantine."""
    caches = list(Path("/sys/kernel/slab").glob("kmalloc-[0-9]*"))
    for cache in caches:
        (cache / "shrink").write_text("1")
    slab = sum(int((cache / "objects").read_text().split()[0])
               * int((cache / "object_size").read_text()) for cache in caches)
    return slab + KIB * int(re.search(r"VmallocUsed: +(\d+)", Path("/proc/meminfo").read_text())[1])


def test_the_smallest_lsp_mtu_with_the_largest_tlvs(router, peer):
    """All that wants to be in fragment 0 is at its largest, and so is the signature."""
    count, hostname, capability = 300, "x" * 255, bytes(range(200))
    mpls.allow(router)
    empty = allocated()
    nets = " ".join(f"net 49.{n:024x}.{router.system_id}.00" for n in range(3))
    router.batch(f"router set {nets} hostname {hostname} multi-topology on te on",
                 "sr set enable on", f"capability add type 200 value {capability.hex()}",
                 f"interface set dev {router.port(peer).name} bandwidth 1gbit delay 1ms "
                 + " ".join(f"srlg {n}" for n in range(128)),
                 "key add level 2 id 1 algorithm hmac-sha-512 secret sesame")
    router.ip(*(f"address add 172.16.{n >> 8}.{n & 255}/32 dev lo" for n in range(count)))

    def values(code):
        return [value for lsp in peer.lsps(router) for value in lsp.values(code)]

    def originate(size):
        router.set(lsp_mtu=size)
        wait_for(lambda: values(14) == [size.to_bytes(2, "big")]
                 and all(len(lsp.data) <= size for lsp in peer.lsps(router))
                 and b"".join(values(135)).count(bytes([172, 16])) == count)
        issued = router.counter("lsps-originated")
        stays(lambda: router.counter("lsps-originated") == issued, 2)
        assert values(137) == [hostname.encode()] and len(values(1)[0]) == 3 * 14
        assert any(capability in value for value in values(242))
        assert sum(len(value) - 16 for value in values(138)) == 4 * 128
        assert values(22) and router.status()["omitted"] == 0
        assert len(peer.lsps(router)) < 16

    originate(1400)
    before = allocated()
    assert before - empty > 64 * KIB, "the measure does not see the router"
    for size in [512, 1400] * 3 + [512]:
        originate(size)
    assert allocated() - before < 16 * KIB


@pytest.mark.parametrize("setting", ["overload on", "overload-on-startup 60s"])
def test_sequence_number_1_has_the_overload_bit(router, setting):
    """A neighbour can see only a later version, as the adjacency itself is a change."""
    router.batch("router del", f"router add net 49.0001.{router.system_id}.00 {setting}")
    wait_equal(lambda: [(each["level"], each["sequence"], each["overload"])
                        for each in router.show("database show")], [(1, 1, True), (2, 1, True)])


def passed_on(peer, node):
    """The sub-TLVs that the prefixes of EMPTY_SUB_TLVS have now; None if the bit is clear."""
    def found():
        return [reach.sub_tlvs for reach in dissect.prefixes(peer.lsps(node))
                if reach.prefix in EMPTY_SUB_TLVS]

    wait_equal(lambda: len(found()), len(EMPTY_SUB_TLVS))
    return found()


def test_an_empty_list_of_sub_tlvs_is_not_leaked(make_border):
    border, inside, outside = make_border()
    inside.originate(tlv.prefixes(EMPTY_SUB_TLVS, sub_tlvs=b""))
    assert {} not in passed_on(outside, border)


def test_an_empty_list_of_sub_tlvs_is_not_copied_into_the_proxy_lsp(lab):
    leader = proxy.inside(lab, "leader", 64)
    vendor = lab.attach(leader, "vendor", level="1-2", system_id=proxy.inside_id(2))
    vendor.originate(tlv.prefixes(EMPTY_SUB_TLVS, sub_tlvs=b""), level=1)
    vendor.originate(proxy.READY, level=2)
    assert {} not in passed_on(proxy.observer(lab, leader), proxy.ID)
