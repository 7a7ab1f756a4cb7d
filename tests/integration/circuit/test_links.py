# SPDX-License-Identifier: GPL-2.0
"""Kinds of device, MTUs and addresses, and changes to them under a running circuit."""

import pytest

from harness import pdu, tlv
from harness.lab import bring_up
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

P2P = "point-to-point"


@pytest.fixture
def one(lab):
    return lab.router("one", level=2)


@pytest.fixture
def two(lab):
    return lab.router("two", level=2)


def stack(lab, lower, commands):
    """A link of devices that `commands` make on top of those of `lower`."""
    upper = lab.new_link()
    for node, below in lower.ports.items():
        port = upper.add_port(node)
        node.ip(*(each.format(name=port.name, mac=port.mac, lower=below.name, local=below.ipv4,
                              remote=next(far.ipv4 for far in lower.ports.values()
                                          if far is not below)) for each in commands))
        bring_up(port)
    return upper


VLAN = ["link add name {name} address {mac} link {lower} type vlan id 7"]
STACKS = {
    "vlan": VLAN,
    "macvlan": ["link add name {name} address {mac} link {lower} type macvlan"],
    "bridge": ["link add name {name} address {mac} type bridge",
               "link set dev {lower} master {name}"],
    # The kernel logs a "BUG" if a device is enslaved while it is checking an IPv6 address.
    "bond": ["link add name {name} address {mac} type bond", "address flush dev {lower}",
             "link set dev {lower} down", "link set dev {lower} master {name}"],
    "gretap": ["link add name {name} address {mac} type gretap local {local} remote {remote}",
               "link set dev {name} mtu 1500"],
}


@pytest.mark.stock
@pytest.mark.parametrize("kind", STACKS)
def test_ethernet_like_device(lab, one, two, kind):
    link = stack(lab, lab.wire(one, two, mtu=1600), STACKS[kind])
    for node, port in link.ports.items():
        node.enable(port)
    one.wait_route(two.prefix4, link[two])
    one.wait_ping(two)


def test_the_multicast_groups_are_joined_and_left(lab):
    router = lab.router("r")
    port = lab.link(router, lab.host("h"), type="broadcast")[router]

    def joined():
        shown = router.ip(f"maddress show dev {port.name}")
        return {group for group in (pdu.ALL_IS, *pdu.ALL_LEVEL.values()) if group in shown}

    wait_for(lambda: joined() >= set(pdu.ALL_LEVEL.values()))
    router.set_interface(port, type=P2P)
    wait_for(lambda: pdu.ALL_IS in joined())
    router.batch(f"interface del dev {port.name}")
    wait_equal(joined, set())


@pytest.mark.parametrize("tagged", [True, False], ids=["tagged", "untagged"])
def test_a_hello_counts_on_the_vlan_or_on_its_parent(lab, one, two, tagged):
    parent = lab.wire(one, two)
    vlan = stack(lab, parent, VLAN)
    one.enable(parent[one])
    one.enable(vlan[one])
    used = vlan if tagged else parent
    two.enable(used[two])
    wait_for(one.adjacencies)
    stays(lambda: [each["interface"] for each in one.show("neighbor")] == [used[one].name], 5)


def test_a_tagged_hello_for_no_vlan_of_ours_is_ignored(lab, one, two):
    parent = lab.wire(one, two)
    vlan = stack(lab, parent, VLAN)
    one.ip(f"link del dev {vlan[one].name}")
    one.enable(parent[one])
    two.enable(vlan[two])
    stays(lambda: not one.show("neighbor"), 5)


@pytest.mark.parametrize("mtu", [1501, 1517, 1535, 1536, 9000])
def test_the_length_field_never_exceeds_1500(lab, one, two, mtu):
    link = lab.wire(one, two, mtu=mtu)
    capture = lab.capture(link[two])
    for node, port in link.ports.items():
        node.enable(port)
    one.wait_routes(two, two)
    fields = {int.from_bytes(each.frame[12:14], "big") for each in capture.pdus}
    assert fields and all(field <= 1500 or field == pdu.JUMBO_LLC for field in fields)


@pytest.mark.parametrize("framing", [{"pad_to": 1497}, {"pad_to": 8997}, {"jumbo": True}],
                         ids=["length", "large-8870", "small-8870"])
def test_both_framings_are_accepted_at_mtu_9000(lab, router, framing):
    peer = lab.peer("p", **framing)
    lab.link(router, peer, mtu=9000)
    router.wait_up(peer)
    peer.originate()
    router.wait_routes(peer, peer)


@pytest.mark.parametrize("type", [P2P, "broadcast"])
def test_different_mtus(lab, type):
    one, two = (lab.router(name, level=2, lsp_mtu=1300) for name in ("one", "two"))
    link = lab.wire(one, two)
    link[two].set("mtu 1400")
    for node, port in link.ports.items():
        node.enable(port, type=type)
    stays(lambda: not one.adjacencies() and not two.adjacencies(), 15)
    assert "mtu-mismatch" in {node.last_drop(port) for node, port in link.ports.items()}
    for node, port in link.ports.items():
        node.set_interface(port, padding=False)
    one.wait_ping(two)


def test_lsp_mtu_must_leave_room_for_llc(lab):
    one, two = (lab.router(name, level=2, lsp_mtu=1473) for name in ("one", "two"))
    lab.link(one, two, mtu=1476)
    one.wait_routes(two, two)
    assert "MTU" in one.refused("router set lsp-mtu 1476")
    assert "MTU" in one.refused("router set lsp-mtu 1474")
    assert one.status()["lsp-mtu"] == 1473


@pytest.mark.parametrize("padding, sizes", [(True, range(1496, 1498)), (False, range(200))])
def test_hello_padding(lab, router, padding, sizes):
    peer = lab.peer("p", silent=True)
    lab.link(router, peer, padding=padding)
    assert len(peer.last_hello().data) in sizes


@pytest.mark.stock
@pytest.mark.parametrize("addresses", [(None, None), ("192.0.2.1/24", "198.51.100.2/24")],
                         ids=["unnumbered", "different-subnets"])
def test_traffic_passes_without_a_common_subnet(lab, one, two, addresses):
    link = lab.link(one, two, numbered=False)
    for port, address in zip(link.ports.values(), addresses):
        if address:
            port.node.ip(f"address add {address} dev {port.name}")
    one.wait_ping(two)
    assert "onlink" in one.ip("nexthop show")


def test_pseudonode_ids_do_not_come_from_the_interface_index(lab, one, two):
    ports = []
    for index in 256, 257, 512, 513:
        link = lab.new_link()
        near, far = link.add_port(one), link.add_port(two)
        one.ip(f"link add name {near.name} index {index} address {near.mac} type veth "
               f"peer name {far.name} address {far.mac} netns {two}")
        for port in near, far:
            bring_up(port)
        one.enable(near, priority=100)
        two.enable(far)
        ports.append(far)
    one.wait_route(two.prefix4, *ports)
    lan_ids = {two.lan_id(port) for port in ports}
    assert len(lan_ids) == 4
    assert all(each.startswith(one.system_id) and not each.endswith(".00") for each in lan_ids)


def test_an_interface_may_be_configured_before_its_device_exists(lab, one, two):
    for node in one, two:
        node.isis("interface add dev eth1 hello-interval 1")
    assert one.interface("eth1")["state"] == "absent"
    lab.wire(one, two)
    one.wait_ping(two)


@pytest.mark.stock
def test_a_device_is_renamed(lab, one, two):
    port = lab.link(one, two)[one]
    one.wait_routes(two, two)
    one.ip(f"link set dev {port.name} down", f"link set dev {port.name} name renamed up")
    wait_equal(lambda: one.interface(port)["state"], "absent")
    one.wait_routes(two)
    one.ip("link set dev renamed down", f"link set dev renamed name {port.name} up")
    one.wait_routes(two, two)
    one.wait_ping(two)


@pytest.mark.stock
def test_a_device_moves_to_another_namespace_and_back(lab, one, two):
    port, away = lab.link(one, two)[one], lab.host("away")
    one.wait_routes(two, two)
    port.set(f"netns {away}")
    away.ip(f"link set dev {port.name} up")
    wait_equal(lambda: one.interface(port)["state"], "absent")
    one.wait_routes(two)
    assert "01:80:c2" not in away.ip("maddress show") and "09:00:2b" not in away.ip("maddress show")
    away.ip(f"link set dev {port.name} netns {one}")
    bring_up(port)
    one.wait_ping(two)


@pytest.mark.stock
def test_a_device_is_deleted_and_made_again(lab, one, two):
    near, far = lab.link(one, two).ports.values()
    for _ in range(2):
        one.wait_routes(two, two)
        # This returns only once nothing holds the device.
        one.run("ip", "link", "del", "dev", near.name, timeout=9)
        one.wait_up()
        one.ip(f"link add name {near.name} address {near.mac} type veth "
               f"peer name {far.name} address {far.mac} netns {two}")
        for port in near, far:
            bring_up(port)
    one.wait_ping(two)


@pytest.mark.parametrize("type", [P2P, "broadcast"])
def test_the_mac_address_changes(lab, one, two, type):
    port = lab.link(one, two, type=type)[one]
    two.wait_routes(one, one)
    port.set("address 02:00:00:00:ff:ff")
    wait_equal(lambda: [(each["neighbor-snpa"], each["state"]) for each in two.show("neighbor")],
               [("02:00:00:00:ff:ff", "up")])
    two.wait_routes(one, one)
    one.wait_routes(two, two)


def test_the_mtu_changes(router, peer):
    port = router.port(peer)
    port.set("mtu 1300")
    wait_equal(lambda: router.interface(port)["state"], "mtu-too-small")
    router.wait_routes(peer)
    peer.change(silent=True)
    for each in port, peer.own_port:
        each.set("mtu 4000")
    wait_for(lambda: len(peer.last_hello().data) >= 1497)
    assert router.interface(port)["mtu"] == 4000
    peer.change(silent=False)
    router.wait_routes(peer, peer)


def test_an_address_changes(lab, one, two):
    port = lab.link(one, two)[two]
    one.wait_routes(two, two)
    two.ip(f"address del {port.ipv4}/24 dev {port.name}",
           f"address add 192.0.2.2/24 dev {port.name}",
           f"address del {port.link_local}/64 dev {port.name}",
           f"address add fe80::99/64 dev {port.name}",
           f"address add 2001:db8:99::2/64 dev {port.name}")
    wanted = {two.prefix4: {("eth1", "192.0.2.2")}, "192.0.2.0/24": {("eth1", "192.0.2.2")},
              two.prefix6: {("eth1", "fe80::99")}, "2001:db8:99::/64": {("eth1", "fe80::99")}}
    wait_equal(one.fib, wanted)


def test_a_passive_interface_is_advertised_and_silent(lab, router, peer):
    quiet = lab.peer("quiet")
    link = lab.link(router, quiet, passive=True, metric=7)
    wait_for(lambda: {link.prefix4, link.prefix6} <= set(peer.prefixes_of(router)))
    assert peer.prefixes_of(router)[link.prefix4].metric == 7
    stays(lambda: not quiet.received("hello") and not router.levels_with(quiet), 5)
    link[router].set("down")
    wait_for(lambda: not {link.prefix4, link.prefix6} & set(peer.prefixes_of(router)))


def test_hellos_carry_the_addresses_of_the_interface(router, peer):
    port, hello = router.port(peer), peer.last_hello()
    assert hello.values(132) == [tlv.address(port.ipv4)]
    assert hello.values(232) == [tlv.address(port.link_local)]
