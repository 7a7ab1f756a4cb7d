# SPDX-License-Identifier: GPL-2.0
"""Other vendors' PDUs, read by our parser and TLV printer and by tshark, field by field."""

import collections
import ipaddress
import json
import re
import subprocess
from xml.etree import ElementTree

import pytest

from harness import tlv

KINDS = {15: "hello", 16: "hello", 17: "hello", 18: "lsp", 20: "lsp",
         24: "csnp", 25: "csnp", 26: "psnp", 27: "psnp"}
LEVELS = {"1": 1, "2": 2, "1-2": 3}
NLPIDS = {"ipv4": tlv.IPV4, "ipv6": tlv.IPV6, "clnp": 0x81}

# tshark's fields that have no counterpart in our output. Any other must be compared.
NOT_COMPARED = re.compile("|".join([
    r"^isis\.(irpd|len|version2?|sysid_len|max_area_adr)$",     # checked, not shown
    r"reserved$|is_virtual|(delay|error|expense)_metric|neighbors\.default_metric_ie",
    r"lsp\.default_metric|checksum\.status|bad_checksum",
    r"subclvs_length|reachability\.subtlv|originator_id\.num",  # implied by what follows them
    r"restart|sid\.|sr_|spb|mcid|digest|mtid|mt_cap|subtlv\.unknown",   # shown in hex
]))

Packet = collections.namedtuple("Packet", "name ours theirs")


def output(*argv, **options):
    return subprocess.run(argv, capture_output=True, check=True, **options).stdout


def number_or_text(text):
    return int(text, 0) if re.fullmatch(r"0x[0-9a-f]+|0|[1-9][0-9]*", text) else text


def tshark_fields(packet):
    fields = collections.defaultdict(list)
    for field in packet.iter("field"):
        name = field.get("name")
        if name == "isis.lsp.ip_reachability.ipv4_prefix":
            fields[name].append(field.get("showname").split()[-1])
        elif name.startswith("isis."):
            fields[name].append(number_or_text(field.get("show")))
        elif field.get("show", "").startswith("Administrative group(s)"):
            fields["admin-group"].append(int(field.get("value")[4:], 16))
    return fields


@pytest.fixture(scope="module")
def packets(test_data, tmp_path_factory):
    """Every IS-IS packet. tshark starts slowly, so it reads all the files as one."""
    files = sorted((test_data / "captures").glob("*.pcap*"))
    merged = tmp_path_factory.mktemp("captures") / "all.pcapng"
    output("mergecap", "-a", "-w", merged, *files)
    counts = output("capinfos", "-Trc", *files, text=True).splitlines()
    names = [f"{file.name}:{number + 1}" for file, line in zip(files, counts)
             for number in range(int(line.split()[-1]))]
    trees = ElementTree.fromstring(output("tshark", "-nr", merged, "-Tpdml"))
    frames = json.loads(output("tshark", "-nr", merged, "-Tjsonraw", "-jframe"))
    assert len(names) == len(trees) == len(frames)

    found = []
    for name, tree, frame in zip(names, trees, frames):
        for isis in tree.findall("proto[@name='isis']"):
            data = frame["_source"]["layers"]["frame_raw"][0][2 * int(isis.get("pos")):]
            found.append((name, data, tshark_fields(tree)))
    decoded = output("isis-decode", input="".join(f"{data}\n" for _, data, _ in found), text=True)
    return [Packet(name, json.loads(line), theirs)
            for (name, _, theirs), line in zip(found, decoded.splitlines(), strict=True)]


def header_fields(kind, pdu):
    yield "pdu_length", pdu["length"]
    if kind == "hello":
        yield "circuit_type", LEVELS[pdu["circuit-type"]]
        yield from renamed(pdu, {"source": "source_id", "hold-time": "holding_timer",
                                 "priority": "priority", "lan-id": "lan_id",
                                 "circuit-id": "local_circuit_id"})
    elif kind == "lsp":
        yield "is_type", LEVELS[pdu["is-type"]]
        yield from renamed(pdu, {"lsp-id": "lsp_id", "sequence": "sequence_number",
                                 "checksum": "checksum", "remaining-lifetime": "remaining_life",
                                 "partition": "partition_repair", "attached": "att",
                                 "overload": "overload"})
    else:
        yield "source_id", pdu["source"][:14]
        yield "source_circuit", pdu["source"][15:]
        yield from renamed(pdu, {"first": "start_lsp_id", "last": "end_lsp_id"})


def renamed(entry, names, stem=""):
    """Our values under tshark's names; a list gives one value for each element."""
    for ours, theirs in names.items():
        value = entry.get(ours, [])
        for each in value if isinstance(value, list) else [value]:
            yield stem + theirs, each


def link_fields(link):
    stem = "ext_is_reachability."
    yield from renamed(link, {"neighbor-id": "is_neighbor_id", "metric": "metric"}, stem)
    for sub in link.get("sub-tlvs", []):
        yield from renamed(sub, {"type": "code", "length": "length",
                                 "local-if-ipv4-addr": "ipv4_interface_address",
                                 "link-local-id": "link_local_identifier",
                                 "link-remote-id": "link_remote_identifier"}, stem)
        yield from renamed(sub, {"admin-group": "/admin-group"})
        for name, rate in renamed(sub, {"max-bandwidth": "maximum_link_bandwidth",
                                        "max-reservable-bandwidth": "reservable_link_bandwidth",
                                        "unreserved-bandwidths": "unrsv_bw.priority_level"}):
            yield name, rate * 8 / 1e6


def prefix_fields(code, reach):
    if code == 135:
        stem = "ext_ip_reachability."
        address, length = reach["prefix"].split("/")
        yield stem + "ipv4_prefix", address
        yield stem + "prefix_length", int(length)
        yield stem + "metric", reach["metric"]
        for sub in reach.get("sub-tlvs", []):
            yield from renamed(sub, {"type": "code", "length": "length"}, stem)
    else:
        stem = "ip_reachability."
        yield from renamed(reach, {"prefix": "ipv4_prefix", "metric": "default_metric"}, stem)
        yield stem + "default_metric_ie", "external-metric" in reach["flags"]
    yield stem + "distribution", "down" in reach["flags"]


def tlv_fields(kind, entry):
    yield from renamed(entry, {
        "type": "clv.type", "length": "clv.length", "snpas": "is_neighbor",
        "ipv4-addresses": "clv_ipv4_int_addr", "dynamic-hostname": "hostname",
        "ipv4-te-routerid": "clv_te_router_id", "lsp-buffer-size": "originating_lsp_buffer_size",
        "originator": "purge_originator_id.system_id",
        "received-from": "purge_originator_id.system_id",
        "extended-circuit-id": "extended_local_circuit_id", "neighbor-sysid": "neighbor_systemid",
        "neighbor-extended-circuit-id": "neighbor_extended_local_circuit_id"})
    # tshark files what both kinds of SNP have under the CSNP.
    snp = "/isis.csnp." if kind == "psnp" else ""
    if entry["type"] == 7:
        yield from renamed(entry, {"instance-id": "iid", "topologies": "supported_itid"}, snp)
    for each in entry.get("lsp-entries", []):
        yield from renamed(each, {"lsp-id": "lsp_id", "sequence": "lsp_seq_num",
                                  "remaining-lifetime": "lsp_remain_life",
                                  "checksum": "lsp_checksum"}, snp)
    for area in map(tlv.identifier, entry.get("area-address", [])):
        yield "area_address", (bytes([len(area)]) + area).hex(":")
    for name in entry.get("protocol-supported", []):
        yield "clv_nlpid.nlpid", NLPIDS.get(name) or int(name)
    for link in entry.get("neighbors", []):
        yield from link_fields(link) if entry["type"] == 22 else renamed(
            link, {"neighbor-id": "is_neighbor", "metric": "default_metric"}, "eis_neighbors.")
    for reach in entry.get("prefixes", []):
        yield from prefix_fields(entry["type"], reach)
    if entry["type"] == 240:
        yield "adjacency_state", ["up", "init", "down"].index(entry["state"])
    if entry["type"] == 242:
        yield "rt_capable.router_id", int(ipaddress.ip_address(entry["router-id"]))
        yield "rt_capable.flag_s", entry["scope"] == "domain"
        yield "rt_capable.flag_d", entry["down"]


def as_tshark(pdu):
    """Our reading, under tshark's names. Those that start with a slash are whole already."""
    kind = KINDS[pdu["pdu-type"]]
    pairs = [("/isis.type", pdu["pdu-type"]), *header_fields(kind, pdu)]
    for entry in pdu["tlvs"]:
        pairs += tlv_fields(kind, entry)
        # tshark also decodes TLV 144 (RFC 6329), and reuses a name for its overload bit.
        if entry["type"] == 144:
            pairs.append(("overload", int(entry["value"][:2], 16) >> 7))
    fields = collections.defaultdict(list)
    for name, value in pairs:
        fields[name[1:] if name[0] == "/" else f"isis.{kind}.{name}"].append(value)
    return dict(fields)


def test_every_pdu_decodes_as_in_tshark(packets):
    assert {packet.ours["pdu-type"] for packet in packets} == set(KINDS)
    for name, ours, theirs in packets:
        wanted = {field: values for field, values in theirs.items()
                  if not NOT_COMPARED.search(field)}
        got = as_tshark(ours)
        if ours.get("remaining-lifetime") == 0:
            # tshark does not read a purge's checksum, and shows 0.
            got["isis.lsp.checksum"] = [0]
        assert got == wanted, name
        assert "malformed" not in json.dumps(ours), name


def test_what_is_refused(packets):
    def fault(theirs):
        if "isis.lsp.bad_checksum" in theirs:
            return "bad-checksum"
        # RFC 3719 3.2. The bridges of spb.pcap allow one area.
        return None if theirs["isis.max_area_adr"] in ([0], [3]) else "max-area-addresses-mismatch"

    drops = {name: ours.get("drop") for name, ours, _ in packets}
    assert drops == {name: fault(theirs) for name, _, theirs in packets}
    assert [name for name in drops if drops[name] == "bad-checksum"] == ["isis_sid.pcap:1"]
