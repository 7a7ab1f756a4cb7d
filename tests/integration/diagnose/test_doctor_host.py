# SPDX-License-Identifier: GPL-2.0
"""isis doctor: how it answers, and the faults of the machine that the router runs on."""

import json
import shutil

import pytest

from harness import doctor, mpls, sr, tlv

pytestmark = pytest.mark.simulated


def test_it_is_silent_until_something_is_wrong(lab, router, peer):
    done = router.isis("doctor")
    assert (done.stdout, done.stderr) == ("", "")
    router.sysctl("ipv4/ip_forward", 0)
    outside = lab.host("outside")
    done = outside.run("isis", "-netns", "r", "doctor", check=False)
    assert (done.returncode, done.stderr) == (3, "")
    fault, problem, fix = done.stdout.splitlines()
    assert (fault, problem) == ("forwarding-off", "    IPv4 forwarding is off, so transit "
                                "traffic is dropped")
    assert fix == "    fix: ip netns exec r sysctl -w net.ipv4.conf.all.forwarding=1"
    outside.run("sh", "-c", fix.removeprefix("    fix: "))
    assert router.isis("doctor").stdout == ""
    done = outside.run("isis", "-json", "doctor", check=False)
    assert (done.returncode, json.loads(done.stderr)["code"]) == (2, "no-router")


def test_forwarding(router, peer):
    for key, family in (("ipv4/ip_forward", "IPv4"), ("ipv4/conf/eth1/forwarding", "IPv4"),
                        ("ipv6/conf/all/forwarding", "IPv6")):
        router.sysctl(key, 0)
        doctor.cure(router, "forwarding-off", family)
    router.sysctl("ipv4/ip_forward", 0)
    router.set(overload=True)
    assert router.faults() == set()


def test_mpls(router, peer):
    mpls.allow(router)
    router.batch("sr set enable on", f"sid add {router.prefix4} index 1")
    doctor.content(router)
    for device in "eth1", "lo":
        router.sysctl(f"mpls/conf/{device}/input", 0)
        assert doctor.cure(router, "mpls-input-off")["interface"] == device

    router.run("ip", "-M", "route", "add", "16002", "dev", "lo")
    peer.originate(tlv.capability(peer.ipv4, sr.srgb()), sr.prefix("192.0.2.1/32", 2))
    doctor.finding(router, "label-refused", "16002")
    router.run("ip", "-M", "route", "del", "16002")
    doctor.content(router)
    for fault, saying, index in ("duplicate-sid", "index 1", 1), ("sid-out-of-range", "9000", 9000):
        peer.originate(tlv.capability(peer.ipv4, sr.srgb()), sr.prefix("192.0.2.1/32", index))
        doctor.finding(router, fault, saying)
        peer.originate()
        doctor.content(router)


@pytest.mark.parametrize("kind", ["bridge", "bond"])
def test_a_port(lab, router, kind):
    other = lab.router("other", level=2)
    port = lab.link(router, other, metric=7)[router]
    router.wait_up(other)
    router.ip(f"link add m0 up type {kind}", f"link set {port.name} down",
              f"link set {port.name} master m0", f"link set {port.name} up",
              f"address flush dev {port.name}",
              f"address add {port.ipv4}/24 dev m0")
    key = "id 1 algorithm hmac-md5 secret x"
    router.batch(f"key add dev {port.name} {key}")
    assert not doctor.finding(router, "enslaved", "first add its keys")["fix"]
    router.batch(f"key del dev {port.name} id 1")
    doctor.cure(router, "enslaved", f"port of the {kind} m0")
    router.wait_up(other)
    assert router.interface("m0")["metric"] == 7


def test_rp_filter_on_an_unnumbered_link(lab, router, peer):
    router.sysctl("ipv4/conf/all/rp_filter", 2)
    assert router.faults() == set()
    other = lab.router("other", level=2)
    port = lab.link(router, other, numbered=False)[router]
    router.sysctl(f"ipv4/conf/{port.name}/rp_filter", 1)
    assert len(doctor.cure(router, "rp-filter")["fix"]) == 2
    router.wait_ping(other)


def test_a_route_without_carrier_that_hides_ours(lab, router, peer):
    other = lab.router("other", level=2)
    link = lab.link(router, other)
    link[other].set("down")
    doctor.apply_fix(router, doctor.finding(router, "linkdown-routes", "IPv4"))
    doctor.cure(router, "linkdown-routes", "IPv6")

    link[other].set("up")
    router.wait_up(peer, other)
    router.sysctl("ipv4/conf/all/ignore_routes_with_linkdown", 0)
    router.sysctl("ipv4/conf/eth2/ignore_routes_with_linkdown", 0)
    doctor.content(router)
    router.batch("redistribute add proto static level 2")
    doctor.cure(router, "linkdown-routes", "IPv4")


def test_a_fix_is_safe_to_paste_and_names_its_vrf(router, tmp_path):
    name = "$(>x)\x1b.'"
    router.ip("link add red up type vrf table 10")
    router.batch("router add vrf red net 49.0001.0000.0000.0009.00")
    router.run("isis", "key", "add", "vrf", "red", "dev", name, "id", "1", "algorithm",
               "hmac-md5", "secret", "x")
    assert "\x1b" not in router.isis("doctor", check=False).stdout
    assert router.show("doctor vrf default") == []
    found = doctor.finding(router, "unused-key")
    assert found["vrf"] == "red"
    router.run("bash", "-ec", found["fix"][0], cwd=tmp_path)
    assert router.faults() == set() and not list(tmp_path.iterdir())

    router.ip("link del red")
    doctor.finding(router, "vrf-absent")
    router.ip("link add red up type vrf table 10")
    doctor.content(router)


def test_a_refused_route(router, peer):
    for prefix in "192.0.2.0/24", "2001:db8:aa::/48":
        router.ip(f"route add {prefix} dev eth1 metric 115")
        peer.originate(tlv.prefixes({prefix: 1}))
        doctor.cure(router, "route-refused", prefix)
        router.wait_route(prefix, peer)


def test_a_program_that_deletes_our_routes(router, peer, tmp_path):
    zebra = shutil.copy(shutil.which("ip"), tmp_path / "zebra")
    # Under another name, ip takes the rest of that name for its object.
    router.run("bash", "-c", f"exec -a ip {zebra} route del {peer.prefix4}")
    doctor.cure(router, "routes-deleted", '"zebra"')
    assert router.status()["route-protocol"] == 99
    router.protocol = 99
    router.wait_routes(peer, peer)

    router.ip(f"route del {peer.prefix4}")
    assert not doctor.finding(router, "routes-deleted", '"ip"')["fix"]
    router.batch("router clear-counters")
    doctor.content(router)
