# SPDX-License-Identifier: GPL-2.0
"""The exporter as a BGP speaker, and as a follower of the module."""

import fcntl
import json
import select
import signal
import socket
import tempfile
import termios
import time
from pathlib import Path

import pytest

from harness import bgp, module, pdu, tlv
from harness.bgpls import Bgpls, Listener, export
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

WIDE_AS = 4200000001
NOBODY = 65534


def first_route(session):
    wait_for(lambda: session.poll() and session.end_of_rib)
    assert session.end_of_rib == len(session.routes)
    return session.updates[0]


def path_of(update):
    return {code: (flags, value.hex()) for code, (flags, value) in update.attributes.items()
            if code not in (14, 29)}


def test_each_kind_of_peer_gets_its_path_attributes(lab, router, peer):
    internal, external = Listener(lab, router, WIDE_AS), Listener(lab, router, 4200000002, "::1")
    old = Listener(lab, router, 64512)
    exporter = export(router, f"{internal.words} source 127.0.0.7 {external.words} {old.words}",
                      asn=WIDE_AS)
    sessions = [internal.accept(), external.establish(), old.establish(as4=False)]
    assert sessions[0].establish(WIDE_AS) == bytes.fromhex(
        "04 5ba0 005a 0aff0001 10 020e 010440040047 0200 4104fa56ea01")

    updates = [first_route(each) for each in sessions]
    assert [each.next_hop for each in updates] \
        == [tlv.address(each) for each in ("127.0.0.7", "::1", "127.0.0.1")]
    assert [path_of(each) for each in updates] == [
        {1: (0x40, "00"), 2: (0x40, ""), 5: (0x40, "00000064")},
        {1: (0x40, "00"), 2: (0x40, "0201fa56ea01")},
        {1: (0x40, "00"), 2: (0x40, "02015ba0"), 17: (0xC0, "0201fa56ea01")}]
    assert sessions[0].routes == sessions[1].routes == sessions[2].routes
    assert [(each["state"], each["nlri"]) for each in exporter.json("peers")["peers"]] \
        == [("established", len(sessions[0].routes))] * 3

    exporter.process.terminate()
    assert [each.notification() for each in sessions] == [(6, 2, b"")] * 3
    assert exporter.process.wait() == 0


def test_sighup_ends_no_session(lab, router, peer):
    listener = Listener(lab, router)
    exporter = export(router, listener.words)
    session = listener.establish()
    exporter.process.send_signal(signal.SIGHUP)
    peer.originate(tlv.prefixes({"192.0.2.0/24": 1}))
    wait_for(lambda: any(each.endswith(bgp.prefix("192.0.2.0/24")) for each in session.poll()))
    assert exporter.json("peers")["peers"][0]["sessions"] == 1


def test_timers(lab, router):
    """Hold times of 3 s, 0 and 65535 s, and the back-off."""
    listener = Listener(lab, router)
    exporter = export(router, f"hold-time 65535 {listener.words}")

    session, times = listener.establish(hold_time=3), []
    while len(times) < 10:
        if session.receive()[0] == bgp.KEEPALIVE:
            times.append(time.monotonic())
            session.send(bgp.message(bgp.KEEPALIVE))
    assert all(0.7 < later - earlier < 1.1 for earlier, later in zip(times, times[1:]))
    assert session.notification() == (4, 0, b"")
    assert time.monotonic() - times[-1] == pytest.approx(3, abs=0.2)

    for wanted in 1, 2, 4, 8, 16, 32, 64, 64:
        ended = time.monotonic()
        session = listener.accept()
        assert 0.7 * wanted < time.monotonic() - ended < 1.05 * wanted
        session.send(bgp.open_message(64999))
        assert session.notification() == (2, 2, b"")
    assert exporter.json("peers")["peers"][0]["last-error"] == "sent NOTIFICATION 2/2 (bad peer AS)"

    session = listener.establish(hold_time=0)
    first_route(session)
    heard = len(session.stream)
    stays(lambda: session.poll() and len(session.stream) == heard, 300)

    # A session that has lasted starts the back-off again, and its successor gets everything.
    session.send(bgp.message(bgp.NOTIFICATION, b"\6\4"))
    ended = time.monotonic()
    successor = listener.establish(hold_time=65535)
    assert time.monotonic() - ended < 1.1
    successor.wait_routes(session.routes)
    assert exporter.json("peers")["peers"][0]["hold-time"] == 65535


def test_tcp_md5(lab, router):
    """Over both families to one listener. The right password differs only in its line ending."""
    directory = Path(lab.enter_context(tempfile.TemporaryDirectory()))
    for name, text in {"ours": "se cret\r\n", "right": "se cret", "wrong": "secret"}.items():
        (directory / name).write_text(text)
    sources = {"127.0.0.2": "right", router.ipv6: "right", "127.0.0.3": "wrong", "127.0.0.4": None}
    collector = Bgpls(router, "collect local-as 65000 router-id 192.0.2.1 listen :: " + " ".join(
        f"peer {source} remote-as 65001 password-file {directory}/ours" for source in sources))
    export(router, " ".join(
        f"peer {'::1' if ':' in source else f'127.0.1.{index}'} remote-as 65000 source {source}"
        + (f" password-file {directory}/{name}" if name else "")
        for index, (source, name) in enumerate(sources.items(), 1)))

    # A failure shows only as silence. In simulated time this is no wait.
    time.sleep(40)
    assert [(each["state"], each["end-of-rib"]) for each in collector.json("peers")["peers"]] \
        == [("established", True)] * 2 + [("active", False)] * 2


def of_peers(program, key):
    """None until the program answers."""
    done = program.ask("-json peers", check=False)
    return [each[key] for each in json.loads(done.stdout)["peers"]] if done.stdout else None


@pytest.mark.parametrize("listen", ["listen :: port 1790", ""])
def test_the_collector_connects_to_a_passive_exporter(lab, router, listen):
    """Over both families, with TTL security and a password, and again after a restart."""
    secret = Path(lab.enter_context(tempfile.TemporaryDirectory()), "secret")
    secret.write_text("secret")
    guards = f"ttl-security 1 password-file {secret}"
    router.settle()
    collector = Bgpls(router, "collect local-as 65000 router-id 192.0.2.1 " + " ".join(
        f"peer {address} port 1790 source {source} remote-as 65001 passive off {guards}"
        for address, source in (("127.0.0.1", "127.0.0.2"), ("::1", "::1"))))
    for sessions in 1, 2:
        exporter = export(router, listen + "".join(
            f" peer {address} remote-as 65000 passive on {guards} {'' if listen else 'port 1790'}"
            for address in ("127.0.0.2", "::1")), options="-socket /run/tmp/export")
        wait_equal(lambda: of_peers(collector, "end-of-rib"), [True] * 2, step=4)
        assert [each["hostname"] for each in collector.json("topology")["nodes"]] == [router.name]
        assert [(each["passive"], each["ttl-security"], each["sessions"])
                for each in collector.json("peers")["peers"]] == [(False, 1, sessions)] * 2
        exporter.process.terminate()
        assert exporter.process.wait() == 0
        wait_equal(lambda: collector.json("nlri"), [])


def set_ttls(connection, ttl, minimum=0):
    """IP_MINTTL is 21, and IPV6_MINHOPCOUNT 73."""
    level, send, receive = (socket.IPPROTO_IP, socket.IP_TTL, 21) \
        if connection.family == socket.AF_INET \
        else (socket.IPPROTO_IPV6, socket.IPV6_UNICAST_HOPS, 73)
    connection.setsockopt(level, send, ttl)
    connection.setsockopt(level, receive, minimum)


@pytest.mark.parametrize("address", ["127.0.0.1", "::1"])
def test_ttl_security_when_we_connect(lab, router, address):
    """The peer takes nothing below 255, and is at first one hop too far."""
    listener = Listener(lab, router, address=address)
    set_ttls(listener.socket, 253, 255)
    exporter = export(router, f"{listener.words} ttl-security 2")
    stays(lambda: not select.select([listener.socket], [], [], 0)[0], 5)
    assert of_peers(exporter, "state") == ["connect"]
    set_ttls(listener.socket, 254, 255)
    first_route(listener.establish())


@pytest.mark.parametrize("others", ["", "peer 127.0.0.9 remote-as 1"], ids=["alone", "mixed"])
@pytest.mark.parametrize("listen, address", [("127.0.0.1", "127.0.0.1"), ("::", "127.0.0.1"),
                                             ("::", "::1")])
def test_ttl_security_when_we_listen(lab, router, listen, address, others):
    """Beside a peer that has none, the kernel cannot drop the SYN for us."""
    def connect(ttl, minimum=255, source=address):
        connection = lab.enter_context(
            router.socket(socket.AF_INET6 if ":" in source else socket.AF_INET))
        set_ttls(connection, ttl, minimum)
        connection.bind((source, 0))
        connection.settimeout(5)
        connection.connect(("::1" if ":" in source else "127.0.0.1", 179))
        return bgp.Session(connection)

    def unacknowledged():
        return any(fcntl.ioctl(session.socket, termios.TIOCOUTQ, bytes(4)))

    def counter(name):
        return collector.json("peers")["peers"][0][name]

    collector = Bgpls(router, f"collect local-as 65000 router-id 192.0.2.1 listen {listen} "
                      f"peer {address} remote-as 65001 ttl-security 2 {others}")
    wait_for(lambda: of_peers(collector, "state"))
    if others:
        assert connect(253).receive() is None
        assert counter("ttl-refused") == 1
        connect(1, 0, "127.0.0.9").establish(1)
    else:
        with pytest.raises(TimeoutError):
            connect(253)

    session = connect(254)
    session.establish(65001)
    wait_equal(lambda: counter("state"), "established")
    set_ttls(session.socket, 253, 255)
    session.send(bgp.withdraw())
    stays(unacknowledged, 3)
    set_ttls(session.socket, 254, 255)
    wait_for(lambda: not unacknowledged())
    wait_for(lambda: counter("end-of-rib"))


def prefix_lsps(peer, generation, count=10):
    """140 prefixes in each, all new, in a topology that costs the router no routes."""
    return [peer.make_lsp(peer, tlv.prefixes(
        {f"10.{generation}.{fragment}.{each}/32": 1 for each in range(140)}, topology=3),
        fragment=fragment) for fragment in range(1, count + 1)]


def generations(session):
    """{generation: how many of its prefixes the session has}"""
    found = [each[-3] for each in session.poll() if each[35:41] == bgp.tlv(263, b"\0\3")]
    return {each: found.count(each) for each in set(found)}


def test_a_stalled_peer_holds_up_nobody_and_costs_no_memory(lab, router, peer):
    router.sysctl("ipv4/tcp_wmem", "4096 16384 16384")
    listeners = Listener(lab, router, receive_buffer=4096), Listener(lab, router)
    exporter = export(router, " ".join(each.words for each in listeners))
    slow, fast = (each.establish() for each in listeners)

    sizes = []
    for generation in range(14):
        peer.flood(*prefix_lsps(peer, generation))
        wait_equal(lambda: generations(fast), {generation: 1400})
        sizes.append(exporter.resident_kb())
    # Keeping the ten generations in between would take 2 MB, or 1.4 MB as messages.
    assert sizes[-1] - sizes[3] < 200

    slow.wait_routes(fast.routes)
    assert len(slow.changes()[0]) < 3 * 1400 < 14 * 1400 <= len(fast.changes()[0])


def test_after_lost_events_only_the_difference_is_sent(lab, router, peer):
    """An unprivileged exporter gets a small queue, which is soon full while it is stopped."""
    listener = Listener(lab, router)
    exporter = export(router, listener.words, options="-socket /run/tmp/bgpls", user=NOBODY)
    session = listener.establish()
    peer.flood(*prefix_lsps(peer, 1, count=2))
    wait_equal(lambda: generations(session), {1: 280})
    session.changes()

    exporter.process.send_signal(signal.SIGSTOP)
    for generation in range(2, 42):
        peer.flood(*(peer.make_lsp(peer, tlv.padding(1400 - generation), fragment=fragment)
                     for fragment in range(3, 13)))
    peer.flood(peer.make_lsp(peer, tlv.prefixes({"192.0.2.0/24": 1}), fragment=2))
    exporter.process.send_signal(signal.SIGCONT)

    wait_equal(lambda: generations(session), {1: 140})
    stays(session.poll, 5)
    announced, withdrawn = session.changes()
    assert [each[35:] for each in announced] == [bgp.prefix("192.0.2.0/24")]
    assert [each[-2] for each in withdrawn] == [2] * 140
    assert exporter.json("peers")["resyncs"] == 1


def test_after_a_module_reload_only_the_difference_is_sent(lab, router, peer):
    def restart(prefix):
        peer.restart()
        router.run("isis", "-batch", "-", input=f"""
            router add net 49.0001.{router.system_id}.00 hostname r level 2
            interface add dev lo passive on
            interface add dev {router.port(peer).name} type point-to-point""")
        wait_for(lambda: peer.state == pdu.UP)
        peer.originate(tlv.prefixes({prefix: 1}))

    listener = Listener(lab, router)
    exporter = export(router, listener.words)
    session = listener.establish()
    peer.originate(tlv.prefixes({"192.0.2.0/24": 1}))
    wait_for(lambda: any(each.endswith(bgp.prefix("192.0.2.0/24")) for each in session.poll()))
    session.changes()

    module.unload()
    stays(session.poll, 3)
    status = exporter.json("peers")
    assert (status["database"], status["holding"]) == ("no-module", True)
    module.load()
    restart("198.51.100.0/24")
    stays(session.poll, 30)
    assert [[each[35:] for each in part] for part in session.changes()] \
        == [[bgp.prefix("198.51.100.0/24")], [bgp.prefix("192.0.2.0/24")]]

    # A router that does not come back is withdrawn when restart-time is over.
    router.isis("router del")
    stays(session.poll, 19)
    session.wait_routes({})
    restart("192.0.2.0/24")
    wait_for(lambda: any(each.endswith(bgp.prefix("192.0.2.0/24")) for each in session.poll()))
