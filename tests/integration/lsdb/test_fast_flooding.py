# SPDX-License-Identifier: GPL-2.0
"""RFC 9681. Time is simulated, so the times here are those of the router's timers."""

import struct
import time

import pytest

from harness import pdu, tlv
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.ageing

SIZES = {"burst": (1, "!I"), "interval": (2, "!I"), "per_psnp": (3, "!H"),
         "psnp_interval": (5, "!H"), "window": (6, "!H")}


def parameters(**values):
    return tlv.raw(21, b"".join(tlv.raw(SIZES[name][0], struct.pack(SIZES[name][1], value))
                                for name, value in values.items()))


def make_lsps(peer, count):
    return [peer.make_lsp(f"0000.0001.{n:04x}") for n in range(count)]


def arrivals(peer):
    """When each of those LSPs first came."""
    first = {}
    for lsp in peer.received("lsp"):
        if lsp.id.startswith("0000.0001."):
            first.setdefault(lsp.id, lsp.time)
    return sorted(first.values())


def test_we_advertise_parameters_and_keep_to_them(router, peer):
    sub_tlvs = dict(tlv.split(peer.last_hello().values(21)[0]))
    ours = {name: struct.unpack(format, sub_tlvs[code])[0]
            for name, (code, format) in SIZES.items()}
    assert ours == {"burst": 512, "interval": 50, "per_psnp": 16, "psnp_interval": 20,
                    "window": 512}

    wait_for(lambda: peer.received("psnp"))
    start = time.monotonic()
    peer.send(*make_lsps(peer, 40))
    wait_equal(lambda: [len(each.entries) for each in peer.received("psnp", start)], [16, 16, 8])
    delays = [each.time - start for each in peer.received("psnp", start)]
    assert delays[1] < 0.010 and delays[2] < 0.030


@pytest.mark.parametrize("advertised, settings, burst, interval", [
    ({}, {}, 10, 0.002),
    ({}, {"flood_burst": 3, "flood_interval": "33ms"}, 3, 0.033),
    ({"burst": 25, "interval": 10000}, {}, 25, 0.010),
], ids=["default", "configured", "advertised"])
def test_the_pace(lab, advertised, settings, burst, interval):
    router = lab.router("r", level=2, **settings)
    source = lab.attach(router, "p")
    sink = lab.attach(router, "q", hello_tlvs=advertised and parameters(**advertised) or b"")
    stays(lambda: not arrivals(sink), 2)
    source.flood(*make_lsps(source, 100))
    wait_equal(lambda: len(arrivals(sink)), 100)

    times = arrivals(sink)
    for index, each in enumerate(times):
        assert each - times[0] >= (index + 1 - burst) * interval - 0.001
    assert times[-1] - times[0] < 1.1 * (100 - burst) * interval


def test_the_receive_window_is_never_overrun(lab, router, peer):
    sink = lab.attach(router, "q", hello_tlvs=parameters(window=40, burst=1000, interval=1))
    stays(lambda: not arrivals(sink), 2)
    sink.acknowledges = False
    peer.flood(*make_lsps(peer, 300))

    # The congestion window lets a few more go each time that it gives up waiting.
    wait_equal(lambda: len(arrivals(sink)), 40)
    stays(lambda: len(arrivals(sink)) == 40, 12)
    assert router.counter("congestion-events") > 0 and router.counter("lsps-retransmitted") >= 40

    # Each acknowledgment makes room for one more.
    sink.send(pdu.psnp(2, sink, sink.received("lsp")[-5:]))
    wait_equal(lambda: len(arrivals(sink)), 45)
    sink.acknowledges = True
    wait_equal(lambda: len(arrivals(sink)), 300)


@pytest.mark.parametrize("refusal", ["wrong-key", "full-database"])
def test_refused_lsps_do_not_hold_up_the_others(lab, refusal):
    router, far = lab.router("r"), lab.router("far")
    source = lab.attach(router, "p", level="1-2")
    lab.link(router, far)
    far.wait_routes(source, router)
    wait_equal(far.database, router.database())
    if refusal == "wrong-key":
        far.batch("key add level 2 id 1 algorithm hmac-md5 secret wrong")
    else:
        far.set(max_lsps=far.status()["lsps"])
    source.flood(*make_lsps(source, 600))

    # While the window fills, just after that, and in the long run.
    for number, pause in enumerate([1, 6, 60]):
        time.sleep(pause)
        for level in [1] if refusal == "wrong-key" else [1, 2]:
            source.originate(tlv.prefixes({f"172.16.{number}.{level}/32": 1}), level=level)
            far.wait_route(f"172.16.{number}.{level}/32", router, timeout=5)

    far.batch("key del level 2 id 1" if refusal == "wrong-key" else "router set max-lsps 50000")
    wait_for(lambda: far.database() == router.database())


def test_a_backlog_passes_refused_lsps_in_the_end(lab, router, peer):
    sink = lab.attach(router, "q", hello_tlvs=parameters(window=40))
    sink.acknowledges = False
    peer.flood(*make_lsps(peer, 100))
    wait_equal(lambda: len(arrivals(sink)), 100, timeout=40)


@pytest.mark.parametrize("type", ["point-to-point", "broadcast"])
def test_databases_converge_with_loss_and_delay(lab, router, peer, type):
    far = lab.router("far", level=2)
    link = lab.link(router, far, type=type)
    for node in router, far:
        node.run("tc", "qdisc", "add", "dev", link[node].name, "root", "netem", "loss", "5%",
                 "delay", "20ms", "limit", "2000")
    wait_for(lambda: far.levels_with(router))
    peer.flood(*make_lsps(peer, 1000))
    wait_for(lambda: far.status()["lsps"] >= 1003, timeout=120)
    wait_for(lambda: far.database() == router.database())
    assert router.interface(link[router])["packet-counters"]["lsp"]["out"] > 1000
