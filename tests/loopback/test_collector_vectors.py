# SPDX-License-Identifier: GPL-2.0
"""Other vendors' UPDATEs, from ExaBGP's decoding tests: a line of hex, and then its JSON."""

import json
import os
from pathlib import Path

import pytest

from harness import bgp

NLRI_TYPES = {"bgpls-node": 1, "bgpls-link": 2, "bgpls-prefix-v4": 3}


def flags(bits, names):
    return {**{name: bits >> 7 - index & 1 for index, name in enumerate(names)},
            "RSV": bits & 0xFF >> len(names)}


def node(descriptor):
    found = []
    for each in descriptor["sub-tlvs"]:
        value = each["value"]
        if each["name"] == "igp-id":
            psn = {"psn": str(int(value[15:], 16))} if value[15:] else {}
            found.append({"router-id": value.replace(".", ""), **psn})
        else:
            found.append({"as": {"autonomous-system": value},
                          "bgp-ls-id": {"bgp-ls-identifier": str(value)}}[each["name"]])
    return found


def their_nlri(route):
    """Our reading of an NLRI, in ExaBGP's words."""
    found = {}
    for each in route["descriptors"]:
        match each["name"]:
            case "local-node":
                found["local-" * (route["name"] == "link") + "node-descriptors"] = node(each)
            case "remote-node":
                found["remote-node-descriptors"] = node(each)
            case "interface" | "neighbor":
                found[f"{each['name']}-addresses"] = [each["value"]]
            case "topologies":
                found["multi-topology-ids"] = each["value"]
            case "link-ids":
                found["link-identifiers"] = [{"link-local-id": each["local"],
                                              "link-remote-id": each["remote"]}]
            case "prefix":
                found["ip-reachability-tlv"] = found["ip-reach-prefix"] = each["value"]
    return {"ls-nlri-type": route["type"], "l3-routing-topology": route["identifier"],
            "protocol-id": route["protocol"], **found}


def end_x(each):
    sizes, = each["sub-tlvs"]
    neighbor = {"neighbor-id": each["neighbor"].replace(".", "")} if "neighbor" in each else {}
    return {"flags": flags(each["flags"], "BSP"), **neighbor,
            **{key: each[key] for key in ("behavior", "algorithm", "weight", "sid")},
            "srv6-sid-structure": {"loc_block_len": sizes["block"], "loc_node_len": sizes["node"],
                                   "func_len": sizes["function"], "arg_len": sizes["argument"]}}


def ranges_in_hex(each):
    return f"0x{each['flags']:02X}00" + "".join(
        f"{one['size']:06X}04890003{one['first']:06X}" for one in each["ranges"])


def their_tlv(each):
    """The same for one TLV of the attribute. Lists are joined with those of the other TLVs."""
    value = each.get("value")
    match each.get("name"):
        case None:
            return {f"generic-lsid-{each['type']}": ["0x" + each["hex"].upper()]}
        case "igp-metric" | "te-metric" | "prefix-metric" | "node-name" | "sr-algorithms":
            return {each["name"]: value}
        case "admin-group":
            return {"admin-group-mask": value}
        case "bandwidth":
            return {"maximum-link-bandwidth": value}
        case "reservable":
            return {"maximum-reservable-link-bandwidth": value}
        case "unreserved":
            return {"unreserved-bandwidth": value}
        case "router-id":
            return {"local-router-ids": [value]}
        case "remote-router-id":
            return {"remote-router-ids": [value]}
        case "area":
            return {"area-ids": [str(int(value.replace(".", ""), 16))]}
        case "node-flags":
            return {"node-flags": flags(value, "OTEBRV")}
        case "prefix-flags":
            return {"sr-prefix-attribute-flags": flags(value, "XRN")}
        case "link-ids":
            return {"link-local-remote-identifiers": {"local-id": each["local"],
                                                      "remote-id": each["remote"]}}
        case "adjacency-sid":
            return {"sr-adjs": [{"flags": flags(each["flags"], "FBVLSP"), "sids": [each["sid"]],
                                 "weight": each["weight"], "undecoded-sids": []}]}
        case "end-x-sid":
            return {"srv6-endx": [end_x(each)]}
        case "lan-end-x-sid":
            return {"srv6-lan-endx-isis": [end_x(each)]}
        case "delay":
            return {"unidirectional-link-delay": {"delay-us": each["us"],
                                                  "anomalous": each["flags"] > 127}}
        case "delay-range":
            return {"minmax-unidirectional-link-delay": {
                "min-delay-us": each["min"], "max-delay-us": each["max"],
                "anomalous": each["flags"] > 127}}
        case "delay-variation":
            return {"unidirectional-delay-variation": each["us"]}
        case "sr-capabilities":
            return {"sr-capability-flags": flags(each["flags"], "IV"),
                    "sids": [[one["size"], one["first"]] for one in each["ranges"]]}
        case "sr-local-block":
            return {"generic-lsid-1036": [ranges_in_hex(each)]}
        case "node-msd":
            return {"generic-lsid-266": [
                "0x" + "".join(f"{one['type']:02X}{one['depth']:02X}" for one in value)]}
    raise AssertionError(each)


def their_attribute(route):
    found = {}
    for each in route["attribute"]:
        for key, value in their_tlv(each).items():
            found[key] = found[key] + value if key in found else value
    return found


def read_vector(number):
    path = Path(os.environ.get("ISIS_TEST_DATA", ""), f"bgp-ls/bgp-ls-{number}")
    if not path.exists():
        pytest.skip("ISIS_TEST_DATA has no bgp-ls/")
    kind, digits, expected = path.read_text().splitlines()[:3]
    data = bytes.fromhex(digits)
    if kind.startswith("nlri"):
        data = bgp.announce(data)
    elif not data.startswith(bgp.MARKER):
        data = bgp.message(bgp.UPDATE, data)
    return data, json.loads(expected)


@pytest.mark.parametrize("number", range(4, 11))
def test_an_isis_vector_decodes_to_its_values(collector, number):
    data, expected = read_vector(number)
    expected = expected["neighbor"]["message"]["update"]
    (nlri,), = expected["announce"]["bgp-ls bgp-ls"].values()
    nlri = {key: value for key, value in nlri.items() if value != [] and key != "nexthop"}
    nlri["ls-nlri-type"] = NLRI_TYPES[nlri["ls-nlri-type"]]

    collector.feed(5, data)
    route, = collector.json("nlri")
    assert their_nlri(route) == nlri
    assert their_attribute(route) == expected["attribute"]["bgp-ls"]


def test_ospf_is_kept_but_is_not_in_the_map(collector):
    collector.feed(5, *(read_vector(number)[0] for number in (1, 2, 3)))
    assert [(route["protocol"], route["descriptors"][0]["sub-tlvs"][3]["value"])
            for route in collector.json("nlri")] == [(3, "10.10.10.10"), (3, "10.1.1.1")]
    assert collector.json("topology")["nodes"] == []
