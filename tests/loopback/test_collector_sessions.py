# SPDX-License-Identifier: GPL-2.0
"""The command line, the control socket, and the collector as a BGP speaker."""

import os
import random
import socket
import stat
import time

import pytest

from harness import bgp
from harness.bgp import announce, attribute, message, reach, tlv, update
from harness.wait import wait_equal, wait_for

SPEAKER = "local-as 1 router-id 192.0.2.1"


def node_nlri(number):
    return bgp.nlri(bgp.NODE, bgp.node(65001, f"0000.0000.{number:04x}"))


def held(collector):
    """{the last digits of each node's system ID: the types in its attribute}"""
    return {int(route["descriptors"][0]["sub-tlvs"][1]["value"][-4:], 16):
            [each["type"] for each in route["attribute"]] for route in collector.json("nlri")}


def test_a_wrong_command_line_names_the_word(bgpls, tmp_path):
    (tmp_path / "long").write_text("x" * 81)
    peer = f"collect {SPEAKER} listen 127.0.0.1 peer 127.0.0.2"
    for words, complaint in {
        "frobnicate": '"frobnicate"',
        "collect local-as 1": '"router-id" is missing',
        "collect local-as 0": 'local-as "0"',
        "collect local-as 4294967296": 'local-as "4294967296"',
        "collect router-id 0.0.0.0": 'router-id "0.0.0.0"',
        "collect hold-time 2": 'hold-time "2"',
        "collect hold-time 65536": 'hold-time "65536"',
        "collect remote-as 1": '"remote-as" must follow "peer"',
        "collect l 1": 'ambiguous word "l"',
        "collect \x1b[2J 1": r'"\x1b[2J"',
        f"collect {SPEAKER} listen 127.0.0.1": '"peer" is missing',
        peer: '"remote-as" is missing',
        f"{peer} remote-as": '"remote-as" needs',
        f"{peer} remote-as 1 inter-as on": 'unknown word "inter-as"',
        f"{peer} remote-as 1 peer 127.0.0.2 remote-as 2": "given twice",
        f"{peer} remote-as 1 peer ::1 remote-as 2": "another family",
        f"{peer} password-file {tmp_path}/none": "No such file",
        f"{peer} password-file {tmp_path}/long": "1 to 80 bytes",
        f"{peer} ttl-security 0": 'ttl-security "0"',
        f"{peer} ttl-security 255": 'ttl-security "255"',
        f"{peer} passive maybe": 'passive "maybe"',
        f"{peer} pass {tmp_path}/none": "No such file",
        f"{peer} remote-as 1 source 127.0.0.9": "the address to listen on",
        f"{peer} port 1 peer 127.0.0.3 port 2": 'share one "port"',
        f"collect {SPEAKER} peer 127.0.0.2 remote-as 1": '"listen" is missing',
        "collect port 1": '"port" must follow',
        "export l 0": 'local-as "0"',
        "path from a": '"to" is missing',
        "path from a to b bandwidth fast": 'bandwidth "fast"',
    }.items():
        done = bgpls("-socket", tmp_path / "socket", *words.split())
        assert done.returncode == 1 and complaint in done.stderr, words
    assert "inter-as BOOL" in bgpls("help").stdout
    assert bgpls("-socket", tmp_path / "socket", "peers").returncode == 2


def test_the_socket_is_its_owners_and_survives_a_crash(collector, bgpls):
    assert stat.S_IMODE(collector.path.stat().st_mode) == 0o600
    second = bgpls("-socket", collector.path, *collector.words.split())
    assert second.returncode == 2 and "another isis-bgpls runs" in second.stderr

    collector.process.kill()
    collector.process.wait()
    assert collector.path.exists()
    collector.start()
    session = collector.establish(2)
    wait_for(lambda: "peer 127.0.0.2 remote-as 65001 established" in collector.text("peers"))

    collector.process.terminate()
    assert session.notification() == (6, 2, b"")
    assert collector.process.wait() == 0 and not collector.path.exists()


@pytest.mark.skipif(os.geteuid(), reason="needs to become another user")
def test_another_user_gets_no_answer_whatever_the_mode(collector):
    collector.path.parent.chmod(0o755)
    collector.path.chmod(0o666)
    with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as client:
        client.settimeout(10)
        os.seteuid(65534)
        try:
            client.connect(str(collector.path))
        finally:
            os.seteuid(0)
        # The owner's connection would stay open, waiting for the query.
        assert client.recv(1) == b""


def test_only_peers_get_in_and_only_once(collector):
    assert collector.connect(9).receive() is None
    assert collector.json("peers")["strangers-refused"] == 1

    abandoned = collector.connect(4)
    assert abandoned.receive() == (bgp.OPEN, bytes.fromhex(
        "04 fde8 005a c0000201 10 020e 010440040047 0200 41040000fde8"))
    collector.feed(4, announce(node_nlri(1)))
    assert abandoned.notification() == (6, 7, b"")
    assert collector.connect(4).notification() == (6, 7, b"")
    assert (collector.peer(4)["state"], collector.peer(4)["nlri"]) == ("established", 1)


def test_each_bad_opening_gets_its_notification(collector):
    good = bgp.open_message(65000)
    established = good + message(bgp.KEEPALIVE)
    for data, wanted in [
        (bytes(19), (1, 1, b"")),
        (bgp.MARKER + b"\x00\x12\x04", (1, 2, b"\x00\x12")),
        (bgp.MARKER + b"\x10\x01\x02", (1, 2, b"\x10\x01")),
        (message(bgp.KEEPALIVE, b"\0"), (1, 2, b"\x00\x14")),
        (message(9), (1, 3, b"\x09")),
        (bgp.open_message(65000, version=3), (2, 1, b"\x00\x04")),
        (bgp.open_message(65009), (2, 2, b"")),
        (bgp.open_message(65000, router_id="0.0.0.0"), (2, 3, b"")),
        (bgp.open_message(65000, router_id="192.0.2.1"), (2, 3, b"")),
        (good[:29] + b"\x01" + good[30:], (2, 4, b"")),
        (bgp.open_message(65000, hold_time=2), (2, 6, b"")),
        (bgp.open_message(65000, capabilities=b"\x01\x04\0\1\0\1"), (2, 7, bgp.FAMILY_CAPABILITY)),
        (bgp.open_message(65000, capabilities=b"\x01\x09"), (2, 0, b"")),
        (message(bgp.KEEPALIVE), (5, 1, b"")),
        (good + bgp.withdraw(), (5, 2, b"")),
        (established + good, (5, 3, b"")),
    ]:
        session = collector.connect(5)
        session.send(data)
        assert session.notification() == wanted, data.hex()

    # RFC 9072's long lengths, a byte at a time.
    session = collector.connect(5)
    for byte in message(bgp.OPEN, good[19:28] + b"\xff\xff\0\x09\x02\0\x06"
                        + bgp.FAMILY_CAPABILITY) + message(bgp.KEEPALIVE):
        session.send(bytes([byte]))
        time.sleep(0.001)
    wait_equal(lambda: collector.peer(5)["state"], "established")


def test_routes_go_with_their_session(collector):
    unknown = tlv(99, b"\x01 no TLVs here")
    stays = collector.feed(2, announce(node_nlri(1)), announce(unknown, tlv(65000, b"\xab")))
    goes = collector.feed(3, announce(node_nlri(2) + node_nlri(3)), bgp.withdraw(node_nlri(3)))
    assert {"type": 99, "hex": unknown[4:].hex(),
            "attribute": [{"type": 65000, "hex": "ab"}]} in collector.json("nlri")
    stays.send(bgp.withdraw(unknown), announce(node_nlri(1), tlv(1026, b"new")))
    wait_equal(lambda: collector.peer(2)["updates"], 4)
    assert held(collector) == {1: [1026], 2: []}

    goes.send(message(bgp.NOTIFICATION, b"\x06\x04"))
    wait_equal(lambda: held(collector), {1: [1026]})
    assert collector.peer(3)["last-error"] == "received NOTIFICATION 6/4 (administrative reset)"

    greedy = collector.feed(5, *(announce(node_nlri(100 + each)) for each in range(20)))
    greedy.send(announce(node_nlri(99)))
    assert greedy.notification() == (6, 1, b"")
    assert held(collector) == {1: [1026]}
    stays.socket.close()
    wait_equal(lambda: held(collector), {})


def test_what_can_be_skipped_is_and_the_session_stays(collector):
    """RFC 9552 8.2.2: NLRI discard and attribute discard. RFC 7606: treat-as-withdraw."""
    name, asn, id = tlv(1026, b"name"), tlv(512, bgp.u32(1)), tlv(515, bytes(6))
    link_state = attribute(0x80, 29, name)
    malformed = [
        tlv(bgp.NODE, b"\x02\0\0"),
        bgp.nlri(bgp.NODE, tlv(256, asn + id)[:-1]),
        bgp.nlri(bgp.NODE, tlv(256, asn + id[:-1])),
        bgp.nlri(bgp.NODE, tlv(256, id + asn)),
        bgp.nlri(bgp.NODE, tlv(256, asn + asn + id)),
        bgp.nlri(bgp.LINK, tlv(257, id), tlv(256, id)),
        bgp.nlri(bgp.STUB_LINK, tlv(256, id), tlv(259, "192.0.2.2"), tlv(259, "192.0.2.1")),
    ]
    bad_paths = [
        bgp.ORIGIN,
        bgp.EMPTY_PATH,
        attribute(0x40, 1, b"\x03") + bgp.EMPTY_PATH,
        attribute(0xC0, 1, b"\0") + bgp.EMPTY_PATH,
        bgp.ORIGIN + attribute(0x40, 2, b"\x02\x02" + bgp.u32(1)),
        bgp.ORIGIN + bgp.EMPTY_PATH + attribute(0x40, 5, b"\0"),
    ]
    path = bgp.ORIGIN + bgp.EMPTY_PATH
    collector.feed(
        5,
        announce(node_nlri(1) + b"".join(malformed) + node_nlri(2), name),
        announce(node_nlri(3), name),
        announce(node_nlri(3), name + tlv(1028, "192.0.2.1")[:-1]),
        announce(node_nlri(4), name + tlv(1034, bytes(5) + tlv(1161, bytes(3))[:-1])),
        update(reach(node_nlri(5)), path, attribute(0xC0, 29, name)),
        # Wrong lengths of fixed TLVs, disorder and a repeated attribute are no errors.
        update(reach(node_nlri(6)), path, attribute(0x80, 29, tlv(1028, b"\1") + name), link_state),
        *(announce(node_nlri(10 + index)) + update(reach(node_nlri(10 + index)), each, link_state)
          for index, each in enumerate(bad_paths)),
        update(attribute(0x80, 14, b"\0\2\1 another family"), path),
    )
    assert held(collector) == {1: [1026], 2: [1026], 3: [], 4: [], 5: [], 6: [1028, 1026]}
    peer = collector.peer(5)
    assert (peer["nlri-discarded"], peer["attributes-discarded"], peer["treated-as-withdraw"]) \
        == (len(malformed), 3, len(bad_paths))
    assert "discarded a malformed NLRI of type 7" in collector.log.read_text()


def test_what_cannot_be_skipped_resets_the_session(collector):
    path, good = bgp.ORIGIN + bgp.EMPTY_PATH, node_nlri(2)
    for data, wanted in [
        (message(bgp.UPDATE, b"\0\x09\0\0"), (3, 1)),
        (message(bgp.UPDATE, b"\0\0\0\x09"), (3, 1)),
        (update(reach(good), path, attribute(0x80, 29, b"four")[:-1]), (3, 1)),
        (update(reach(good), reach(good), path), (3, 1)),
        (update(reach(good), path, attribute(0x40, 200, b"")), (3, 2)),
        (update(reach(good[:-1]), path), (3, 9)),
        (update(reach(good, next_hop=bytes(5)), path), (3, 9)),
        (bgp.withdraw(good + b"\0"), (3, 9)),
    ]:
        session = collector.establish(2)
        session.send(announce(node_nlri(1)), data)
        assert session.notification()[:2] == wanted, data.hex()
        assert collector.json("nlri") == []


def test_mutated_updates_crash_nothing(collector):
    """Values of every length under every code, and then bytes changed anywhere."""
    rng = random.Random(9552)
    codes = [*range(256, 273), *range(512, 516), *range(1024, 1038), *range(1088, 1121),
             *range(1152, 1172), 1252]

    def tlvs(choices):
        return b"".join(tlv(code, rng.randbytes(rng.choice([*range(18), 22, 28, 32])))
                        for code in sorted(rng.sample(choices, 6)))

    def route():
        ends = [bgp.node(rng.randrange(2), f"0000.0000.000{rng.randrange(8)}", code)
                for code in (256, 257)]
        return announce(bgp.nlri(rng.randrange(1, 9), *ends, tlvs(codes[2:17]),
                                 level=rng.randrange(1, 4)), tlvs(codes))

    def mutated(data):
        data = bytearray(data)
        for _ in range(rng.randrange(1, 4)):
            data[rng.randrange(19, len(data))] = rng.choice([0, 1, 255, rng.randrange(256)])
        return data

    collector.feed(2, *(route() for _ in range(3000)))
    assert len(collector.json("nlri")) > 2500
    assert collector.json("topology")["inter-as-links"]
    for query in "nlri", "-details topology", "topology dot":
        assert not any(letter < " " for letter in collector.text(query).replace("\n", "")
                       .replace("\t", ""))
    assert collector.ask("path from 0000.0000.0001@1 to 0000.0000.0002@1").returncode in (0, 2)

    outcomes = set()
    for _ in range(400):
        session = collector.establish(3)
        session.send(*(mutated(route()) for _ in range(10)), message(9))
        outcomes.add(session.notification()[:2])
        session.socket.close()
    assert {(1, 3), (3, 1), (3, 9)} <= outcomes
    assert collector.peer(2)["state"] == "established"
