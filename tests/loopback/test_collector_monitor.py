# SPDX-License-Identifier: GPL-2.0
"""isis-bgpls monitor"""

import json
import select
import struct
from pathlib import Path

import pytest

from harness import bgp
from harness.bgp import announce, tlv, u32, withdraw
from harness.wait import TIMEOUT, wait_equal


def end(number, code=256, asn=65001, more=b""):
    return bgp.node(asn, f"0000.0000.{number:04x}", code, more)


def node(number):
    return bgp.nlri(bgp.NODE, end(number))


def stub(asn, id, remote_as, remote_id):
    return bgp.nlri(bgp.STUB_LINK, end(1, asn=asn, more=tlv(1028, id)), tlv(270, u32(remote_as)),
                    tlv(271, remote_id))


LINK = bgp.nlri(bgp.LINK, end(1), end(2, 257))
PREFIX = bgp.nlri(bgp.PREFIX4, end(2), bgp.prefix("192.0.2.0/24"))


class Monitor:
    def __init__(self, process):
        self.process, self.buffer = process, b""
        assert "listening" in self.line()

    def line(self):
        while b"\n" not in self.buffer:
            assert select.select([self.process.stdout], [], [], TIMEOUT)[0], "no event"
            chunk = self.process.stdout.read(65536)
            assert chunk, self.process.stderr.read()
            self.buffer += chunk
        line, _, self.buffer = self.buffer.partition(b"\n")
        return line.decode()

    def expect(self, event, **values):
        found = json.loads(self.line())
        assert (found["event"], {key: found[key] for key in values}) == (event, values)
        return found


@pytest.fixture
def monitor(collector):
    processes = []

    def start(options="-json"):
        processes.append(collector.spawn(f"{options} monitor"))
        return Monitor(processes[-1])

    yield start
    for process in processes:
        process.kill()
        process.communicate()


def test_each_change_of_the_map_is_one_event(collector, monitor):
    """Each step is one UPDATE, so no round can see half of it."""
    session = collector.feed(2, announce(node(1), tlv(1026, b"one") + tlv(1028, "10.1.0.1")))
    events = monitor()
    session.send(announce(LINK, bgp.metric(10)))
    events.expect("node", **{"node-id": "0000.0000.0002.00", "as": 65001})
    link = events.expect("link", metric=10)
    shown, = collector.json("topology")["links"]
    assert shown.items() <= link.items()

    # Neither the same again nor a second peer's copy is a change. The smallest step is.
    copy = collector.feed(5, announce(LINK, bgp.metric(10)))
    session.send(announce(LINK, bgp.metric(10)))
    for rate in 2 ** 24, 2 ** 24 + 2:
        session.send(announce(LINK, tlv(1089, struct.pack("!f", rate)) + bgp.metric(10)))
        events.expect("link", **{"max-bandwidth": rate})
    copy.socket.close()
    wait_equal(lambda: collector.peer(5)["state"], "active")
    session.send(announce(PREFIX))
    events.expect("prefix", prefix="192.0.2.0/24")
    session.send(withdraw(LINK, PREFIX))
    for kind in "prefix", "link", "node":
        events.expect(f"{kind}-deleted")

    session.send(announce(stub(65001, "10.1.0.1", 65002, "10.2.0.1")))
    events.expect("inter-as-link", state="unpaired")
    other = collector.feed(3, announce(stub(65002, "10.2.0.1", 65001, "10.1.0.1")))
    events.expect("node", **{"as": 65002})
    for asn in 65001, 65002:
        events.expect("inter-as-link", state="paired", **{"as": asn})
    other.socket.close()
    events.expect("inter-as-link-deleted", **{"as": 65002})
    events.expect("node-deleted", **{"as": 65002})
    events.expect("inter-as-link", state="unpaired")


def test_text_stays_text_and_the_monitor_ends_with_the_program(collector, monitor):
    events = monitor("")
    collector.feed(2, announce(node(1), tlv(1026, b"x\x1b[2J\n")))
    assert events.line().split()[1:] \
        == ["node", r"x\x1b[2J\x0a", "0000.0000.0001", "as", "65001", "level", "2"]
    collector.process.terminate()
    assert events.process.wait(TIMEOUT) == 2
    assert events.process.stderr.read().decode() == f"isis-bgpls: no answer from {collector.path}\n"
    assert collector.process.wait(TIMEOUT) == 0


def test_a_stalled_monitor_holds_up_nobody_and_catches_up(collector, monitor):
    """The events of one generation are more than a pipe holds."""
    def names_after(events, generation):
        names = {}
        while list(names.values()) != [str(generation)] * 600:
            found = events.expect("node")
            names[found["node-id"]] = found["hostname"]

    stalled, reading = monitor(), monitor()
    session = collector.feed(2)
    for generation in range(4):
        session.send(*(announce(b"".join(map(node, range(first, first + 100))),
                                tlv(1026, b"%d" % generation)) for first in range(0, 600, 100)))
        names_after(reading, generation)
    names_after(stalled, 3)

    # The children that wait for a change go with their clients.
    for each in stalled, reading:
        each.process.kill()
    wait_equal(lambda: children(collector.process.pid), [])


def children(pid):
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            if int(path.read_bytes().rpartition(b")")[2].split()[1]) == pid:
                found.append(path.parent.name)
        except (OSError, IndexError):
            pass
    return found
