# SPDX-License-Identifier: GPL-2.0
"""The systemd-networkd of Debian 12 and 13, and others who delete what we have installed."""

import shutil
import subprocess

import pytest

from harness import accounts, manual, releases
from harness.forwarding import Removals
from harness.traffic import Stream
from harness.wait import wait_equal, wait_for

pytestmark = pytest.mark.simulated

DROP_IN = manual.DOCUMENTATION.parent / "userspace/packaging/networkd.conf"
# With /sys read-only it does not wait for udev.
START = """mkdir -p /run/systemd; mount --bind "$1" /run/systemd
           [ ! -d /etc/systemd ] || mount -t tmpfs none /etc/systemd
           mount -t sysfs -o ro sysfs /sys; exec "$0"
        """


class Networkd:
    """It manages the router's IS-IS interface, and a device that IS-IS has no part in."""

    def __init__(self, router, release, directory, tamed):
        accounts.add()
        self.router, self.directory = router, directory
        (directory / "network").mkdir()
        port = router.ports[0]
        text = manual.listing("other-software", "eth1.network")
        assert f"Name={port.name}" in text and f"Address={port.ipv4}/24" in text
        if tamed:
            (directory / "networkd.conf.d").mkdir()
            shutil.copy(DROP_IN, directory / "networkd.conf.d")
        else:
            text = text.replace("KeepConfiguration", "#")
        (directory / "network/10-eth1.network").write_text(text)
        (directory / "network/20-other.network").write_text(
            text.replace(port.name, "other").replace(port.ipv4, "192.0.2.1")
            .replace(port.ipv6, "2001:db8:aa::1"))
        directory.chmod(0o755)
        self.program = next(releases.root(release).glob("**/systemd/systemd-networkd"))

    def _wait_configured(self, name):
        state = self.directory / f"netif/links/{self.router.rtnetlink.index(name)}"
        wait_for(lambda: state.exists() and "ADMIN_STATE=configured" in state.read_text())

    def run(self):
        """It starts, configures a device that comes and goes, and stops."""
        shutil.rmtree(self.directory / "netif", ignore_errors=True)
        process = self.router.spawn("unshare", "--mount", "sh", "-ec", START, self.program,
                                    self.directory, stdin=subprocess.DEVNULL)
        self._wait_configured("eth1")
        self.router.ip("link add other type dummy")
        self._wait_configured("other")
        self.router.ip("link del other")
        process.terminate()
        assert process.wait(60) == 0


@pytest.fixture
def far(lab, router):
    far = lab.router("far", level=2)
    link = lab.wire(router, far, numbered=False)
    for node, port in link.ports.items():
        # As networkd has it. Version 252 never stops correcting one without a broadcast address.
        node.ip(f"address add {port.ipv4}/24 broadcast + dev {port.name}",
                f"address add {port.ipv6}/64 dev {port.name}")
        node.enable(port, type="point-to-point")
    router.wait_routes(far, far)
    return far


@pytest.mark.parametrize("inline", ["off", "host"])
@pytest.mark.parametrize("release", releases.ALL)
def test_with_our_settings_it_deletes_nothing(router, far, tmp_path, release, inline):
    router.set(inline_nexthops=inline)
    router.settle()
    networkd = Networkd(router, release, tmp_path, tamed=True)
    with Stream(router, far), Removals(router) as removals:
        for _ in range(2):
            networkd.run()
        assert not removals.take()
    assert router.counter("fib-deletions") == 0


@pytest.mark.parametrize("release", releases.ALL)
def test_without_them_the_log_names_it_and_the_settings(router, far, tmp_path, klog, release):
    Networkd(router, release, tmp_path, tamed=False).run()
    line = wait_for(lambda: [line for line in klog.lines() if '"systemd-network" has' in line])[0]
    assert "ManageForeignNextHops=no" in line and "KeepConfiguration" in line
    assert router.counter("fib-deletions")
    router.wait_routes(far, far)


@pytest.mark.stock
def test_deletions_are_counted_but_not_those_of_a_failing_link(lab, router, far, klog):
    for port in router.port(far), far.port(router):
        port.set("down")
        router.wait_routes(far)
        # The kernel removes them first. Until SPF has run, we would put them back.
        router.wait_up()
        router.settle()
        port.set("up")
        router.wait_routes(far, far)
    # Nor the next hops of others.
    router.ip("nexthop add id 5 blackhole", "nexthop del id 5")
    router.settle()
    assert router.counter("fib-deletions") == 0

    def group():
        return router.ip_json(f"route show {far.prefix4}")[0][0]["nhid"]

    for count, command in enumerate((f"route del {far.prefix4}", f"route del {far.prefix6}",
                                     f"nexthop del id {group()}"), 1):
        router.ip(command)
        wait_equal(lambda: router.counter("fib-deletions"), count)
        router.wait_routes(far, far)
        router.settle()
    assert [line for line in klog.lines() if '"ip" has deleted 1 of our routes' in line]
