# SPDX-License-Identifier: GPL-2.0
"""Keys: against Python's hmac, against FRR, and between two routers of ours."""

import hashlib
import hmac
import json
import struct

import pytest

from harness import pdu, proxy, tlv
from harness.forwarding import Removals
from harness.netlink import Netlink, enum
from harness.wait import stays, wait_equal, wait_for

HASHES = {"hmac-md5": "md5", "hmac-sha-1": "sha1", "hmac-sha-224": "sha224",
          "hmac-sha-256": "sha256", "hmac-sha-384": "sha384", "hmac-sha-512": "sha512"}
# Longer than the digests of SHA-1 and SHA-256, which RFC 5310 treats apart.
SECRET = "correct-horse-battery-staple-0123456789"
KEY_ID = 513


def sign(data, algorithm, secret=SECRET):
    """The PDU with TLV 10 as its first, in place of any that it had there."""
    header, tlvs = bytearray(data[:data[1]]), data[data[1]:]
    if tlvs[:1] == b"\x0a":
        tlvs = tlvs[2 + tlvs[1]:]
    key, name = secret.encode(), HASHES.get(algorithm)
    lead, standin = b"\x01", key
    if name == "md5":
        lead, standin = b"\x36", bytes(16)
    elif name:
        size = hashlib.new(name).digest_size
        lead, standin = struct.pack("!BH", 3, KEY_ID), bytes.fromhex("878fe1f3") * (size // 4)
        key = hashlib.new(name, key).digest() if len(key) > size else key

    is_lsp = data[4] in pdu.LSP.values()
    struct.pack_into("!H", header, 17 if data[4] <= pdu.P2P_HELLO else 8,
                     len(header) + 2 + len(lead + standin + tlvs))
    if is_lsp:
        header[10:12] = header[24:26] = bytes(2)
    proof = hmac.digest(key, header + tlv.raw(10, lead + standin) + tlvs, name) if name else key
    body = tlv.raw(10, lead + proof) + tlvs
    if not is_lsp:
        return bytes(header) + body
    lsp = pdu.Pdu(data)
    return pdu.lsp(lsp.level, lsp.id, lsp.sequence, body, lsp.lifetime, lsp.flags & ~3)


def add_keys(router, port, algorithm, id=KEY_ID, secret=SECRET, send="on"):
    router.batch(*(f"key add {scope} id {id} algorithm {algorithm} secret {secret} send {send}"
                   for scope in (f"dev {port.name}", "level 2")))


@pytest.mark.simulated
@pytest.mark.parametrize("algorithm", ["cleartext", *(
    pytest.param(name, marks=[pytest.mark.stock] * name.endswith("512")) for name in HASHES)])
def test_every_pdu_is_signed_and_checked_as_python_does_it(lab, router, algorithm):
    peer = lab.peer("p")
    link = lab.wire(router, peer)
    port, send_unsigned = link[router], peer.send
    add_keys(router, port, algorithm)
    peer.send = lambda *pdus: send_unsigned(*(sign(each, algorithm) for each in pdus))
    for node in router, peer:
        node.enable(link[node], type="point-to-point")
    router.wait_up(peer)
    peer.originate()
    router.wait_routes(peer, peer)

    # A purge of ours: its originator, and nothing else.
    peer.send(peer.make_lsp(router, fragment=9))
    purge = wait_for(lambda: peer.lsp(router, fragment=9))
    assert purge.tlvs[1:] == [(13, b"\x01" + tlv.identifier(router.system_id))]
    for kind in "hello", "lsp", "csnp", "psnp":
        for each in wait_for(lambda: peer.received(kind)):
            assert each.data == sign(each.data, algorithm), each

    # None of these changes anything.
    before = router.database()
    live = sign(peer.make_lsp(peer, tlv.prefixes({"192.0.2.0/24": 1})), algorithm)
    signed_purge = sign(peer.make_lsp(peer, tlv.raw(13, bytes(7)), basics=False), algorithm)
    peer.change(silent=True)
    peer.state = pdu.DOWN
    send_unsigned(peer.hello(), peer.make_lsp(peer), pdu.purge(2, pdu.lsp_id(peer), 99),
                  sign(peer.hello(), algorithm, SECRET.upper()),
                  sign(peer.make_lsp(peer), algorithm, SECRET[:-1]),
                  live[:10] + bytes(2) + live[12:], signed_purge)
    wait_equal(lambda: {reason: count for reason, count in router.drops(port).items()
                        if reason != "no-adjacency"},
               {"authentication-missing": 3, "authentication-failed": 4})
    assert router.database() == before and router.levels_with(peer) == {2}

    # RFC 6233 3: a purge may hold a TLV that we do not know, but none that is not for purges.
    def purge_with(code):
        data = sign(peer.make_lsp(peer, tlv.raw(13, bytes(7)), tlv.raw(code), basics=False),
                    algorithm)
        return data[:10] + bytes(2) + data[12:]

    send_unsigned(purge_with(135))
    wait_equal(lambda: router.drops(port)["authentication-failed"], 5)
    send_unsigned(purge_with(199))
    router.wait_routes(peer)


@pytest.mark.simulated
def test_the_proxy_lsp_and_a_boundary_are_signed(lab):
    leader, peer = proxy.inside(lab, "leader", 64), lab.peer("out", areas=["49.0002"])
    send_unsigned = peer.send
    peer.send = lambda *pdus: send_unsigned(*(sign(each, "hmac-sha-1") for each in pdus))
    for scope in "dev eth1", "level 2":
        leader.batch(f"key add {scope} id {KEY_ID} algorithm hmac-sha-1 secret {SECRET}")
    proxy.boundary(lab, leader, peer)
    leader.wait_up(peer)
    peer.originate()
    leader.wait_routes(peer, peer)
    wait_for(lambda: peer.neighbors_of(proxy.ID))
    for kind in "hello", "lsp", "psnp":
        for each in wait_for(lambda: peer.received(kind)) + peer.received("csnp"):
            assert each.data == sign(each.data, "hmac-sha-1"), each

    leader.batch(f"key add level 2 id 7 algorithm hmac-md5 secret {SECRET}")
    wait_for(lambda: peer.lsp(proxy.ID).data == sign(peer.lsp(proxy.ID).data, "hmac-md5"))


@pytest.mark.simulated
def test_rollover_drops_nothing(lab, router):
    other = lab.router("other", level=2)
    link = lab.wire(router, other)
    for node in router, other:
        add_keys(node, link[node], "hmac-md5", id=1)
        node.enable(link[node], type="broadcast", hello_multiplier=3)
    router.wait_routes(other, other)

    def everywhere(command):
        for node in router, other:
            node.batch(*(command.format(scope) for scope in (f"dev {link[node].name}", "level 2")))
            stays(lambda: other.prefix4 in router.fib(), 2)

    everywhere("key add {} id 2 algorithm hmac-sha-256 secret second send off")
    everywhere("key set {} id 2 send on")
    everywhere("key del {} id 1")
    router.set(hostname="renamed")
    wait_for(lambda: other.database() == router.database())
    for node in router, other:
        assert not any("authentication" in reason for reason in node.drops(link[node]))
        assert node.counter("adjacency-changes") == 1
    keys = router.json("key show")
    assert all(key.pop("accepted") > 0 and key.pop("accepted-age") >= 0 for key in keys)
    assert keys == [
        {**scope, "key-id": 2, "crypto-algorithm": "hmac-sha-256", "send": True, "check": True}
        for scope in ({"interface": link[router].name}, {"level": 2})]


@pytest.mark.simulated
def test_a_secret_never_comes_out(router, peer, klog, tmp_path):
    (tmp_path / "secret").write_text(SECRET + "\r\n")
    router.isis(f"key add level 2 id 1 secret-file {tmp_path}/secret algorithm cleartext")
    wait_for(lambda: peer.lsp(router).values(10) == [b"\x01" + SECRET.encode()])

    said = router.refused(f"key add level 2 id 1 algorithm cleartext secret {SECRET}")
    said += router.refused(f"key add level 1 id 1 algorithm cleartext secret {SECRET * 2}")
    said += router.isis("key show").stdout + "\n".join(klog.lines())
    assert "already" in said and "64 bytes" in said and SECRET not in said
    with Netlink(router) as netlink:
        commands = enum("isis_command")
        dumped = b"".join(value for name in ("ISIS_CMD_LSP_GET", "ISIS_CMD_KEY_GET")
                          for reply in netlink.dump(commands[name]) for value in reply.values())
    assert tlv.raw(10, b"\x01" + bytes(len(SECRET))) in dumped and SECRET.encode() not in dumped

    # A checksum over the password would help to guess it.
    theirs = router.run("setpriv", "--reuid=1000", "isis", "-json", "database", "show").stdout
    assert json.loads(theirs)[0]["checksum"] == 0
    assert router.lsps()[pdu.lsp_id(router)]["checksum"] == peer.lsp(router).checksum


@pytest.mark.simulated
def test_a_short_lifetime_is_raised_to_the_minimum(router, peer):
    router.set(min_lifetime=1200)
    peer.originate(lifetime=3)
    stays(lambda: peer.prefix4 in router.fib(), 10)
    assert 1180 <= router.lsps()[pdu.lsp_id(peer)]["remaining-lifetime"] <= 1190


@pytest.mark.parametrize("algorithm, theirs", [("cleartext", "clear"), ("hmac-md5", "md5")])
def test_frr(lab, router, algorithm, theirs):
    frr = lab.frr("frr", level=2,
                  extra=[f"domain-password {theirs} {SECRET} authenticate snp validate"])
    link = lab.wire(router, frr)
    add_keys(router, link[router], algorithm)
    # FRR first: it sends hellos, unsigned, before it has read the line with the password.
    frr.enable(link[frr], type="point-to-point", extra=[f"isis password {theirs} {SECRET}"])
    router.enable(link[router], type="point-to-point")
    router.wait_ping(frr)
    wait_for(lambda: frr.database() == router.database())
    assert not [reason for reason in router.drops(link[router]) if "authentication" in reason]


@pytest.mark.simulated
def test_check_off_takes_unsigned_pdus_but_no_wrong_ones(router, peer):
    port, send_unsigned = router.port(peer), peer.send
    router.batch(*(f"key add {scope} id {KEY_ID} algorithm hmac-md5 secret {SECRET} check off"
                   for scope in (f"dev {port.name}", "level 2")))
    peer.originate(tlv.prefixes({"192.0.2.0/24": 1}))
    router.wait_route("192.0.2.0/24", peer)
    stays(lambda: router.levels_with(peer) and not router.drops(port), 2 * peer.holding_time)
    assert peer.last_hello().data == sign(peer.last_hello().data, "hmac-md5")

    send_unsigned(sign(peer.make_lsp("0000.0000.0099"), "hmac-md5", "wrong"))
    wait_equal(lambda: router.drops(port), {"authentication-failed": 1})
    router.batch(f"key set dev {port.name} id {KEY_ID} check on")
    router.wait_up()


def test_the_first_key_comes_into_a_running_network(lab):
    """The manual's procedure, with one of ours on either side of FRR."""
    left, frr, right = lab.router("left", level=2), lab.frr("frr", level=2), \
        lab.router("right", level=2)
    ours = {node: lab.link(node, frr)[node] for node in (left, right)}

    def keys(verb, words):
        for node, port in ours.items():
            node.batch(*(f"key {verb} {scope} id 1 {words}"
                         for scope in (f"dev {port.name}", "level 2")))

    def check_flooding(prefix):
        left.ip(f"address add {prefix} dev lo")
        right.wait_route(prefix, frr)
        wait_for(lambda: left.database() == frr.database() == right.database())

    check_flooding("192.0.2.1/32")
    right.wait_ping(left)
    changes = [node.counter("adjacency-changes") for node in ours]
    with Removals(right) as removals:
        keys("add", f"algorithm hmac-md5 secret {SECRET} check off")
        check_flooding("192.0.2.2/32")
        frr.configure("router isis lab", f"domain-password md5 {SECRET} authenticate snp validate")
        for port in frr.ports:
            frr.configure(f"interface {port.name}", f"isis password md5 {SECRET}")
        check_flooding("192.0.2.3/32")
        keys("set", "check on")
        check_flooding("192.0.2.4/32")
        # Longer than the holding time.
        stays(lambda: len(frr.neighbors()) == 2, 12)
        assert not removals.take()
    assert [node.counter("adjacency-changes") for node in ours] == changes
