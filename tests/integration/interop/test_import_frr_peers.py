# SPDX-License-Identifier: GPL-2.0
"""Our router takes the place of an FRR, with the configuration that is imported from it."""

import json
from pathlib import Path

import pytest

from harness import mpls
from harness.wait import wait_equal

EDGE = Path(__file__).resolve().parents[2] / "loopback/frr/edge.conf"


def take_over(node, frr_conf):
    imported = node.run("isis", "config", "import", "frr", "-", input=frr_conf).stdout
    node.run("isis", "config", "apply", "-", input=imported)
    return imported


@pytest.mark.parametrize("type, level, password, link_password", [
    ("point-to-point", 2, "domain-password md5 #s\"1 authenticate snp validate", "md5 s2"),
    ("broadcast", 1, "area-password clear s1", "clear s2")], ids=["md5", "unsigned-snps"])
def test_in_the_place_of_frr(lab, type, level, password, link_password):
    old, peer = (lab.frr(name, level=level, extra=[password]) for name in ("old", "peer"))
    # On the LAN the peer is the DIS, so we depend on its CSNPs.
    lab.link(old, peer, type=type, metric=30, extra=[f"isis password {link_password}"])
    old.wait_routes(peer, peer, timeout=90)
    peer.wait_routes(old, old, timeout=90)
    running = old.vty("show running-config")

    old.daemons.stop("isisd")
    old.daemons.stop("zebra")
    wait_equal(old.fib, {})
    # The peer still has FRR's last LSP. This prefix is only in ours.
    old.ip("address add 192.0.2.1/32 dev lo")
    imported = take_over(old, running)

    assert imported.count("key add") == 2 and " metric 30 " in imported
    old.wait_routes(peer, peer, timeout=90)
    peer.wait_route("192.0.2.1/32", old, timeout=90)
    old.wait_ping(peer)
    assert peer.neighbors() == {("old", str(level))}
    for interface in json.loads(old.run("isis", "-json", "-stats", "interface", "show").stdout):
        drops = interface["drops"]
        assert (drops["authentication-missing"], drops["authentication-failed"]) == (0, 0)


def test_the_kernel_accepts_every_kind_of_line(lab):
    node = lab.host("edge")
    mpls.allow(node)
    imported = take_over(node, EDGE.read_text())
    shown = node.run("isis", "config", "show").stdout
    assert len(shown.splitlines()) == sum(line[0] != "#" for line in imported.splitlines())
