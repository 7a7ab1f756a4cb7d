# SPDX-License-Identifier: GPL-2.0
"""The faults that the generator puts into its networks, which the doctor may therefore name."""


def _others(router, finding):
    """(our port, the port of the router that the finding names), for each link between them."""
    return [(port, other) for port in router.ports for other in port.link.ports
            if port.name == finding.get("interface") and finding.get("hostname", "") in
            ("", str(other.router)) and other is not port]


def _refuse(port, other):
    return not port.families & other.families or port.secret != other.secret


def is_real(network, router, finding):
    fault, pairs = finding["fault"], _others(router, finding)
    if fault == "level-mismatch":
        return any(not port.levels & other.levels for port, other in pairs)
    if fault == "area-mismatch":
        return any(router.area != other.router.area and port.levels & other.levels == {1}
                   for port, other in pairs)
    if fault == "no-common-family":
        return any(not port.families & other.families for port, other in pairs)
    if fault in ("authentication-failed", "authentication-missing"):
        return any(port.secret != other.secret for port, other in pairs)
    # Members of a LAN that refuse each other may elect different DISes.
    if fault == "one-way-link":
        return any(_refuse(port, other) for link in network.links if link.lan
                   for port in link.ports for other in link.ports)
    # Left to itself, a router takes the anycast address for its ID.
    if fault == "duplicate-router-id":
        return sum(each.anycast for each in network.routers) > 1
    # Labels are followed through the tables, so no device is set up to receive them.
    if fault == "mpls-input-off":
        return network.sr
    if fault == "border-overloaded":
        return any(each.overloaded and each.area == router.area and each.levels == {1, 2}
                   for each in network.routers)
    # The tests of Area Proxy check each of its problems by name.
    return fault.startswith("proxy-") and any(each.proxy for each in network.routers)
