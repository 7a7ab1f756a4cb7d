# SPDX-License-Identifier: GPL-2.0
"""What an operator does, in order. FRR is at the other end of `wan`: see root/etc/systemd."""

import contextlib
import itertools
import re
import time

from harness import kernel_log
from harness.wait import stays, wait_equal, wait_for

from .versions import NEW, OLD

CONFIG = "/etc/isis/isis.conf"
ROUTER = """\
router add net 49.0001.0000.0000.0001.00 hostname appliance level 2
interface add dev lo passive on
interface add dev wan type point-to-point
key add dev wan id 1 algorithm hmac-md5 secret-file wan.key
sr set enable on
router add vrf blue net 49.0002.0000.0000.0001.00
"""
FRR = """\
router isis lab
 lsp-gen-interval 1
 spf-interval 1
 is-type level-2-only
 net 49.0001.0000.0000.0002.00
interface lo
 ip router isis lab
 isis passive
interface wan
 ip router isis lab
 isis network point-to-point
 isis password md5 sesame
"""
# A second router of ours. Its only way to FRR leads through the first.
FAR = """\
ip netns add far
ip link add lan up type veth peer name lan netns far
ip address add 203.0.113.1/24 dev lan
ip -n far address add 203.0.113.3/24 dev lan
ip -n far address add 198.51.100.3/32 dev lo
ip -n far link set lo up
ip -n far link set lan up
echo 1 > /proc/sys/net/ipv4/ip_forward
isis -netns far router add net 49.0001.0000.0000.0003.00 hostname far level 2
isis -netns far interface add dev lo passive on
isis -netns far interface add dev lan
"""
PING = "ip netns exec far ping -n -I 198.51.100.3 198.51.100.2"
HOLDING_TIME = 30
SPEAKERS = {
    "export": "export local-as 65001 router-id 198.51.100.1\n"
              "      peer 127.0.0.1 remote-as 65000 password-file peer",
    "collect": "collect local-as 65000 router-id 198.51.100.9 listen 127.0.0.1\n"
               "      peer 127.0.0.1 remote-as 65001 password-file peer",
}
UNITS = " ".join(f"isis-bgpls@{name}.service" for name in SPEAKERS)
APT = "DEBIAN_FRONTEND=noninteractive apt-get -y"
FILES = ("find / /run -xdev -ipath '*isis*' ! -path '/var/log/*' ! -path '/run/frr/*' "
         "! -path '/var/tmp/frr/*' ! -path '/root/*' | sort")
DKMS_PATIENCE = 2 * 3600


def loaded(guest):
    return guest.attempt("test -d /sys/module/isis")[0] == 0


def our_routes(guest):
    return {route["dst"] for route in guest.json("ip -json route show proto isis")}


def frr_metric(guest):
    """Of FRR's route to our loopback address."""
    routes = guest.json("vtysh -c 'show ip route isis json'").get("198.51.100.1/32", [])
    return next((route["metric"] for route in routes if route.get("installed")), None)


def wait_until_peered(guest):
    wait_for(lambda: "198.51.100.2" in our_routes(guest) and frr_metric(guest), 180)


def flaps(guest):
    """How often FRR has seen the adjacency come up."""
    text = guest.run("vtysh -c 'show isis neighbor detail'")
    assert "State: Up" in text, text
    return int(re.search(r"Adjacency flaps: (\d+)", text)[1])


def speakers(guest):
    return guest.run(f"systemctl show --value -p MainPID {UNITS}").split()


def loaded_version(guest):
    return guest.run("cat /sys/module/isis/version")


def ages(guest):
    """For how many seconds each adjacency of our routers has been up."""
    return {(each["interface"], each["neighbor-sysid"]): each["age"]
            for isis in ("isis", "isis -netns far")
            for each in guest.json(f"{isis} -json neighbor show") if each["state"] == "up"}


@contextlib.contextmanager
def adjacencies_stay(guest):
    """Ages outlast the module, so one of ours that had fallen would be younger than the block."""
    frr, start, before = flaps(guest), time.monotonic(), ages(guest)
    assert len(before) == 3, before
    yield
    after, elapsed = ages(guest), time.monotonic() - start
    assert flaps(guest) == frr
    assert after.keys() == before.keys() and min(after.values()) > elapsed, (after, elapsed)


def assert_no_packet_was_lost(guest):
    """Every request until now has its reply, and more replies follow."""
    def replies():
        return int(guest.attempt("grep -c 'bytes from' /run/replies")[1])

    so_far = replies()
    wait_for(lambda: replies() > so_far + 10)
    numbers = guest.run(r"sed -n 's/.*bytes from.*icmp_seq=\([0-9]*\) .*/\1/p' /run/replies")
    gaps = [(one, other) for one, other in itertools.pairwise([0, *map(int, numbers.split())])
            if other != (one + 1) % 65536]
    assert not gaps, f"no replies between these sequence numbers: {gaps}"


def packages_install_and_dkms_builds(guest):
    guest.run(f"tar -xf /dev/vdb --no-overwrite-dir -C /; {FILES} > /root/before")
    guest.run(f"{APT} install /root/*.deb", DKMS_PATIENCE)
    status = guest.run("dkms status isis")
    assert status.endswith(": installed"), status
    log = guest.run("cat /var/lib/dkms/isis/*/$(uname -r)/*/log/make.log")
    assert "warning" not in log, log


def dkms_signs_the_module(guest):
    assert guest.run("modinfo -F signer isis") == "DKMS module signing key"


def first_command_loads_the_module(guest):
    assert not loaded(guest)
    assert guest.run("isis config show") == ""
    assert loaded(guest)


def example_is_private_and_configures_nothing(guest):
    assert guest.run(f"stat -c %a {CONFIG}") == "600"
    assert guest.run("systemctl is-enabled isis") == "enabled"
    assert guest.run("systemctl start isis; isis config show") == ""


def example_is_valid_without_its_comment_signs(guest):
    lines = guest.run(rf"""cd $(mktemp -d); echo sesame > eth0.key
                           sed 's/^#\(\w\)/\1/' {CONFIG} > example
                           isis config apply example; isis config show""")
    assert "hostname r1" in lines and "vrf blue" in lines, lines


def units_are_valid(guest):
    assert guest.run(f"systemd-analyze verify --man=no isis.service {UNITS}") == ""
    # Out of 100, where a service with no sandbox has 96.
    guest.run("systemd-analyze security --threshold=20 isis-bgpls@export.service")


def networkd_is_told_to_leave_our_routes(guest):
    settings = guest.run("systemd-analyze cat-config systemd/networkd.conf").splitlines()
    assert {"ManageForeignRoutes=no", "ManageForeignNextHops=no"} <= set(settings)


def configuration_is_saved(guest):
    guest.write(CONFIG, ROUTER)
    guest.write("/etc/frr/frr.conf", FRR)
    # On a busy host watchfrr would end the start after 20 s, before the configuration is read.
    guest.run("echo 'watchfrr_options=\"--restart-timeout=600\"' >> /etc/frr/daemons")
    guest.write("/etc/modules-load.d/mpls.conf", "mpls_router\n")
    guest.write("/etc/sysctl.d/mpls.conf", "net.mpls.platform_labels = 24000\n")
    guest.run("umask 077; echo sesame | tee /etc/isis/wan.key > /etc/isis/peer.password")
    for name, words in SPEAKERS.items():
        guest.write(f"/etc/isis/bgpls-{name}.conf", f'ARGS="{words}"\n')
        drop_in = f"/etc/systemd/system/isis-bgpls@{name}.service.d"
        guest.write(f"{drop_in}/override.conf",
                    "[Service]\nLoadCredential=peer:/etc/isis/peer.password\n")
    guest.run(f"systemctl enable {UNITS}")
    assert "hostname appliance" in guest.run(f"cd /etc/isis; isis config check {CONFIG}")


def router_peers_with_frr_from_its_file(guest):
    state = guest.attempt("systemctl is-system-running")[1]
    assert state == "running", guest.run("systemctl --failed")
    wait_until_peered(guest)
    guest.run("ping -c 1 -I 198.51.100.1 198.51.100.2")
    running = guest.run("isis config show")
    assert "sr set enable on" in running and "vrf blue" in running, running


def reload_keeps_the_adjacency(guest):
    before, metric = flaps(guest), frr_metric(guest)
    guest.write(CONFIG, ROUTER.replace("passive on", "passive on metric 15"))
    guest.run("systemctl reload isis")
    wait_equal(lambda: frr_metric(guest), metric + 5)
    assert flaps(guest) == before


def failed_reload_changes_nothing(guest):
    before = guest.run("isis config show"), flaps(guest)
    # The program refuses the first, and the kernel the second.
    for line in "interface add dev eth9 metrik 5", "interface add dev eth9 hello-multiplier 0":
        guest.write(CONFIG, f"{ROUTER}{line}\n")
        assert guest.attempt("systemctl reload isis")[0]
        assert guest.run("systemctl is-active isis") == "active"
        assert (guest.run("isis config show"), flaps(guest)) == before
    wait_for(lambda: re.search(r"isis\.conf:7.*metrik", guest.run("journalctl -b -t isis")))
    guest.write(CONFIG, ROUTER)
    guest.run("systemctl reload isis")


def bgpls_exports_and_collects(guest):
    def nodes():
        return len(guest.json("isis-bgpls -json topology")["nodes"])

    assert guest.json("isis-bgpls -json peers")["role"] == "collect"
    wait_equal(nodes, 2, 180)
    guest.run("isis router set hostname renamed")
    wait_for(lambda: "renamed" in guest.run("isis-bgpls topology"))


def bgpls_is_confined(guest):
    for pid in speakers(guest):
        status = dict(re.findall(r"(\w+):\s+(\S+)", guest.run(f"cat /proc/{pid}/status")))
        assert status["Name"] == "isis-bgpls" and status["Uid"] != "0", status
        assert (status["NoNewPrivs"], status["Seccomp"]) == ("1", "2"), status
        assert int(status["CapBnd"], 16) == 1 << 10, "more than CAP_NET_BIND_SERVICE"
        assert guest.run(f"ls -A /proc/{pid}/root/etc/isis") == ""


def one_speaker_stops_without_the_other(guest):
    guest.run("systemctl stop isis-bgpls@collect")
    assert guest.json("isis-bgpls -json peers")["role"] == "export"
    guest.run("systemctl start isis-bgpls@collect")
    wait_equal(lambda: guest.json("isis-bgpls -json peers")["role"], "collect")


def stop_removes_the_routers_and_start_restores_them(guest):
    assert guest.run("systemctl stop isis; isis config show") == ""
    assert not our_routes(guest)
    guest.run("systemctl start isis")
    wait_until_peered(guest)


def module_is_replaced_without_a_reboot(guest):
    guest.run("rmmod isis")
    stays(lambda: not loaded(guest), 3)
    guest.run("systemctl restart isis")
    wait_until_peered(guest)


def traffic_flows_through_the_router(guest):
    guest.write(CONFIG, f"{ROUTER}interface add dev lan\n")
    guest.run(f"{FAR}systemctl reload isis")
    wait_until_peered(guest)
    wait_for(lambda: guest.attempt(f"{PING} -c 1 -W 1")[0] == 0, 180)
    guest.run(f"systemd-run -u traffic -p StandardOutput=file:/run/replies {PING} -i 0.02")
    assert_no_packet_was_lost(guest)


def new_packages_suggest_the_upgrade_and_restart_nothing(guest):
    before = speakers(guest), guest.run(f"cat {CONFIG}")
    with adjacencies_stay(guest):
        output = guest.run(f"{APT} install /root/new/*.deb", DKMS_PATIENCE)
    assert re.search(r"old isis module keeps running.*\s+isis restart upgrade", output), output
    assert guest.run("modinfo -F version isis") == NEW
    assert guest.run("isis -Version").startswith(f"isis {NEW},")
    assert loaded_version(guest) == OLD
    assert (speakers(guest), guest.run(f"cat {CONFIG}")) == before
    assert_no_packet_was_lost(guest)


def upgrade_loses_no_packet_and_no_adjacency(guest):
    def configurations():
        return [guest.run(f"{isis} config show") for isis in ("isis", "isis -netns far")]

    before = configurations()
    with adjacencies_stay(guest):
        guest.run("isis restart upgrade")
        assert loaded_version(guest) == NEW
        for router in "isis -json router show", "isis -json router show vrf blue", \
                "isis -json -netns far router show":
            wait_equal(lambda: guest.json(router)["restart"], "none", 180)
        # By then a neighbour that no longer accepts our hellos has given up.
        time.sleep(HOLDING_TIME + 5)
    assert configurations() == before
    assert_no_packet_was_lost(guest)


def stop_after_the_upgrade_says_goodbye_and_removes_the_routes(guest):
    assert {"198.51.100.2", "198.51.100.3"} <= our_routes(guest)
    assert guest.run("systemctl stop traffic isis; isis config show") == ""
    assert not our_routes(guest)
    assert guest.json("ip -json nexthop show") == []
    assert guest.run("ip -family mpls route") == ""
    wait_for(lambda: "State: Up" not in guest.run("vtysh -c 'show isis neighbor detail'"),
             HOLDING_TIME / 2)
    assert guest.attempt(f"{PING} -c 1 -W 1")[0], "the traffic did not depend on the router"


def removal_stops_everything_and_keeps_the_configuration(guest):
    wait_until_peered(guest)
    guest.run("ip netns add other; isis -netns other router add net 49.0003.0000.0000.0001.00")
    guest.run(f"{APT} remove isis-dkms isis-tools")
    assert not loaded(guest) and not our_routes(guest)
    assert guest.json("ip -json nexthop show") == []
    assert guest.run("ip -family mpls route") == ""
    assert guest.attempt("pidof isis-bgpls")[0]
    assert guest.run(f"cat {CONFIG}") == ROUTER.strip()


def purge_leaves_nothing(guest):
    guest.run(f"{APT} purge isis-dkms isis-tools")
    guest.run(f"{FILES} | diff /root/before -")
    assert "isis" not in guest.run("dkms status")
    assert guest.attempt("grep -w isis /lib/modules/*/modules.alias")[0] == 1
    assert guest.attempt("getent passwd isis-bgpls")[0]
    units = guest.run("systemctl list-units --no-legend 'isis*'")
    assert not units, units


def kernel_reported_nothing(guest):
    report = kernel_log.first_report(guest.run("dmesg --notime --level=emerg,alert,crit,err,warn")
                                     .splitlines())
    assert not report, report


BOOTS = {
    "install": [packages_install_and_dkms_builds, dkms_signs_the_module,
                first_command_loads_the_module, example_is_private_and_configures_nothing,
                example_is_valid_without_its_comment_signs, units_are_valid,
                networkd_is_told_to_leave_our_routes, configuration_is_saved,
                kernel_reported_nothing],
    "operate": [router_peers_with_frr_from_its_file, reload_keeps_the_adjacency,
                failed_reload_changes_nothing, bgpls_exports_and_collects, bgpls_is_confined,
                one_speaker_stops_without_the_other,
                stop_removes_the_routers_and_start_restores_them,
                module_is_replaced_without_a_reboot, kernel_reported_nothing],
    "upgrade": [traffic_flows_through_the_router,
                new_packages_suggest_the_upgrade_and_restart_nothing,
                upgrade_loses_no_packet_and_no_adjacency,
                stop_after_the_upgrade_says_goodbye_and_removes_the_routes,
                kernel_reported_nothing],
    "remove": [removal_stops_everything_and_keeps_the_configuration, purge_leaves_nothing,
               kernel_reported_nothing],
}
