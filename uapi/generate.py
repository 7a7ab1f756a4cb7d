# SPDX-License-Identifier: GPL-2.0
"""Write the uapi header, the module's policies and the tool's ranges from the netlink spec.

The kernel's ynl-gen cannot: it refuses an attribute set that is both a message and a nest.
"""

import argparse
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

TOP = Path(__file__).resolve().parents[1]
SPEC = "Documentation/netlink/specs/isis.yaml"
NOTICE = f'Generated from {SPEC} by "make netlink". Do not edit.'
WIDTH = 100
COMMENT_COLUMN = 40
INLINE_LIMIT = 2 ** 15 - 1      # struct nla_policy holds a limit in an s16

Node = dict[str, Any]
Member = tuple[str, str]        # of an enum: its C text, and its comment


def upper(name: str) -> str:
    return name.upper().replace("-", "_")


def lower(name: str) -> str:
    return name.replace("-", "_")


def literal(value: int | str) -> str:
    if isinstance(value, str):
        return f'"{value}"'
    return f"{value:#x}U" if value >= 2 ** 31 else str(value)


class Spec:
    """The YAML, with the numbers that it leaves implicit."""

    def __init__(self, root: Node) -> None:
        self.root = root
        self.definitions: Node = {each["name"]: each for each in root["definitions"]}
        self.sets: Node = {each["name"]: each for each in root["attribute-sets"]}
        self.operations: list[Node] = root["operations"]["list"]
        self.groups: list[str] = [each["name"] for each in root["mcast-groups"]["list"]]
        for name, space in self.sets.items():
            value = 0
            for attr in space["attributes"]:
                if attr.setdefault("value", value + 1) <= value:
                    sys.exit(f"{SPEC}: {name}: the number of {attr['name']} is out of order")
                value = attr["value"]
                if value >= self.number("settings-nest-min") and attr["type"] != "nest":
                    sys.exit(f"{SPEC}: {name}: {attr['name']} belongs in the nest of a feature")

    def number(self, limit: int | str) -> int:
        """A check holds a number, or the name of a constant."""
        return int(self.definitions[limit]["value"] if isinstance(limit, str) else limit)

    def requested(self, space: Node) -> set[str]:
        """The attributes that any command takes. The commands of a set share one policy."""
        return {name for op in self.operations if op.get("attribute-set") == space["name"]
                for name in request_of(op)}


def request_of(op: Node) -> set[str]:
    return {name for mode in ("do", "dump")
            for name in op.get(mode, {}).get("request", {}).get("attributes", [])}


def attr_name(space: Node, attr: Node) -> str:
    return upper(attr.get("name-prefix", space["name-prefix"]) + attr["name"])


def op_name(spec: Spec, op: Node) -> str:
    return upper(spec.root["operations"]["name-prefix"] + op["name"])


def entries(definition: Node) -> Iterator[tuple[int, Node]]:
    for value, entry in enumerate(definition["entries"], definition.get("value-start", 0)):
        yield value, entry if isinstance(entry, dict) else {"name": entry}


# The uapi header

def comment(text: str, indent: str = "") -> list[str]:
    room = WIDTH - len(indent.expandtabs()) - len("/*  */")
    lines = "\n\n".join(textwrap.fill(" ".join(each.split()), room, break_on_hyphens=False)
                        for each in text.strip().split("\n\n")).splitlines()
    if len(lines) < 2:
        return [f"{indent}/* {line} */" for line in lines]
    return [f"{indent}/*", *(f"{indent} * {line}".rstrip() for line in lines), f"{indent} */"]


def pad(text: str) -> str:
    return text + "\t" * max(1, (COMMENT_COLUMN - len(text.expandtabs()) + 7) // 8)


def define(name: str, value: int | str, doc: str = "") -> list[str]:
    line = pad(f"#define {upper(name)}") + literal(value)
    return ["", *comment(doc), line, ""] if doc else [line]


def enum(name: str, doc: str, members: list[Member], count_prefix: str = "") -> list[str]:
    lines = ["", *comment(doc), f"enum {lower(name)} {{"]
    for member, text in members:
        beside = pad(f"\t{member},") + f"/* {' '.join(text.split())} */"
        if text and len(beside.expandtabs()) <= WIDTH:
            lines.append(beside)
        else:
            lines += [*comment(text, "\t"), f"\t{member},"]
    if count_prefix:
        lines += ["", f"\t__{upper(count_prefix)}MAX"]
    return [*lines, "};"]


def definition_enum(spec: Spec, definition: Node) -> list[str]:
    prefix = definition.get("name-prefix", f"isis-{definition['name']}-")
    # A nest of counters may have an enum's values as its types, and then it describes them.
    docs = {attr["name"]: attr.get("doc", "") for space in spec.sets.values()
            if space["name-prefix"] == prefix for attr in space["attributes"]}
    members = [(upper(prefix + entry["name"])
                + (f" = 1 << {value}" if definition["type"] == "flags" else ""),
                entry.get("doc", docs.get(entry["name"], "")))
               for value, entry in entries(definition)]
    return enum(f"isis-{definition['name']}", definition["doc"], members,
                prefix if definition.get("render-max") else "")


def describe(spec: Spec, attr: Node, reply_only: bool = False) -> str:
    checks = attr.get("checks", {})
    words = [attr["type"]]
    if "enum" in attr:
        words.append(f"enum isis_{lower(attr['enum'])}")
    elif attr["type"] == "nest":
        inner = spec.sets[attr["nested-attributes"]]["enum-name"]
        words += [f"enum {lower(inner)}"] if inner else []
    elif checks == {"max": 1}:
        words = ["bool"]
    elif "exact-len" in checks:
        words = [f"{spec.number(checks['exact-len'])} bytes"]
    words += ["multi"] * attr.get("multi-attr", False) + ["reply"] * reply_only
    return ", ".join(words) + (f": {attr['doc']}" if "doc" in attr else "")


def attribute_enum(spec: Spec, space: Node) -> list[str]:
    members, last = [(upper(space["name-prefix"] + "unspec"), "")], 0
    requested = spec.requested(space)
    for attr in space["attributes"]:
        if "name-prefix" not in attr:
            jump = f" = {attr['value']}" if attr["value"] != last + 1 else ""
            members.append((attr_name(space, attr) + jump, describe(
                spec, attr, bool(requested) and attr["name"] not in requested)))
            last = attr["value"]
    return enum(space["enum-name"], space["doc"], members, space["name-prefix"])


def command_enum(spec: Spec) -> list[str]:
    prefix = spec.root["operations"]["name-prefix"]
    members = [(upper(prefix + "unspec"), "")]
    for op in spec.operations:
        modes = ", ".join(mode for mode in ("do", "dump") if mode in op)
        members.append((op_name(spec, op), f"{modes or 'group ' + op['mcgrp']}: {op['doc']}"))
    return enum(spec.root["operations"]["enum-name"], "", members, prefix)


def header(spec: Spec) -> list[str]:
    root = spec.root
    legend = ('Below, "bool" is a switch, a "multi" attribute may be repeated, and no request '
              'takes a "reply" attribute. The spec has the range of each number.')
    lines = ["/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */", *comment(NOTICE),
             *comment(f"{root['doc']}\n{legend}"),
             "#ifndef _UAPI_LINUX_ISIS_H", "#define _UAPI_LINUX_ISIS_H", "",
             *define(root["c-family-name"], root["name"]),
             *define(root["c-version-name"], root["version"]), ""]
    for group in spec.groups:
        lines += define(f"isis-mcgrp-{group}", group)
    # An attribute with a prefix of its own has one number in every set.
    shared = {attr_name(space, attr): attr for space in spec.sets.values()
              for attr in space["attributes"] if "name-prefix" in attr}
    for name, attr in shared.items():
        lines += define(name, attr["value"], describe(spec, attr))
    for name, each in spec.definitions.items():
        if each["type"] == "const":
            lines += define(f"isis-{name}", each["value"], each.get("doc", ""))
    lines += command_enum(spec)
    for each in spec.definitions.values():
        if each["type"] != "const":
            lines += definition_enum(spec, each)
    for space in spec.sets.values():
        if space["enum-name"]:
            lines += attribute_enum(spec, space)
    return [*lines, "", "#endif /* _UAPI_LINUX_ISIS_H */"]


# The module's policies and operations

class Policies:
    """Each is written when it is first named, and so ahead of its users."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.ranges: dict[str, str] = {}
        self.tables: dict[str, list[str]] = {}

    def of_command(self, op: Node) -> str:
        space = self.spec.sets[op["attribute-set"]]
        if request_of(op) <= {"vrf"}:
            return self.table("vrf", space, {"vrf"})
        return self.table(space["name"], space, self.spec.requested(space))

    def table(self, name: str, space: Node, taken: set[str]) -> str:
        name = f"{lower(name)}_policy"
        rows = {attr["name"]: f"\t[{attr_name(space, attr)}] = {self.rule(attr)},"
                for attr in space["attributes"] if attr["name"] in taken}
        if taken - set(rows):
            sys.exit(f"{SPEC}: {space['name']} has no attribute {min(taken - set(rows))}")
        self.tables[name] = ["", f"static const struct nla_policy {name}[] = {{",
                             *rows.values(), "};"]
        return name

    def rule(self, attr: Node) -> str:
        kind, checks = f"NLA_{upper(attr['type'])}", attr.get("checks", {})
        text = {key: f"ISIS_{upper(limit)}" if isinstance(limit, str) else literal(limit)
                for key, limit in checks.items()}
        definition = self.spec.definitions.get(attr.get("enum"), {})
        match attr["type"], sorted(checks):
            case "nest", []:
                space = self.spec.sets[attr["nested-attributes"]]
                members = {each["name"] for each in space["attributes"]}
                return f"NLA_POLICY_NESTED({self.table(space['name'], space, members)})"
            case "u32", [] if definition.get("type") == "flags":
                mask = sum(1 << bit for bit, _ in entries(definition))
                return f"NLA_POLICY_MASK({kind}, {mask:#x})"
            case "flag" | "u32" | "u64", [] if not definition:
                return f"{{ .type = {kind} }}"
            case "u32", ["max"] | ["min"] | ["max", "min"]:
                low = self.spec.number(checks.get("min", 0))
                high = self.spec.number(checks.get("max", 2 ** 32 - 1))
                if high > INLINE_LIMIT:
                    return f"NLA_POLICY_FULL_RANGE({kind}, &{self.range(low, high)})"
                if low:
                    return f"NLA_POLICY_RANGE({kind}, {text['min']}, {text['max']})"
                return f"NLA_POLICY_MAX({kind}, {text['max']})"
            case "string", ["max-len"]:
                return f"{{ .type = NLA_NUL_STRING, .len = {text['max-len']} }}"
            case "binary", ["exact-len"]:
                return f"NLA_POLICY_EXACT_LEN({text['exact-len']})"
            case "binary", ["max-len"]:
                return f"NLA_POLICY_MAX({kind}, {text['max-len']})"
            case "binary", ["max-len", "min-len"]:
                return f"NLA_POLICY_RANGE({kind}, {text['min-len']}, {text['max-len']})"
        sys.exit(f"{SPEC}: {attr['name']}: no policy for a {attr['type']} with the checks {checks}")

    def range(self, low: int, high: int) -> str:
        name = f"range_{low}_{high}"
        self.ranges[name] = f"static ISIS_POLICY_RANGE {name} = {{ {low}, {literal(high)} }};"
        return name


OPERATION_MACROS = """
#define DO\t\t.doit = isis_nl_doit
#define DO_ADMIN\t.doit = isis_nl_doit_admin
#define DUMP\t\t.start = isis_nl_dump_start, .dumpit = isis_nl_dumpit
#define DUMP_ADMIN\t.start = isis_nl_dump_start_admin, .dumpit = isis_nl_dumpit
#define TAKES(table)\t.policy = (table), .maxattr = sizeof(table) / sizeof(struct nla_policy) - 1
"""

FAMILY = """
struct genl_family isis_family __ro_after_init = {
\t.name = ISIS_GENL_NAME,
\t.version = ISIS_GENL_VERSION,
\t.module = THIS_MODULE,
\t.netnsok = true,
\t.parallel_ops = true,
\t.ops = ops,
\t.n_ops = ARRAY_SIZE(ops),
\t.mcgrps = groups,
\t.n_mcgrps = ARRAY_SIZE(groups),
};"""


def operation(spec: Spec, op: Node, policy: str) -> str:
    # Not GENL_UNS_ADMIN_PERM, whose refusal gives no reason.
    admin = bool(op.get("flags"))
    modes = [mode.upper() + "_ADMIN" * admin for mode in ("do", "dump") if mode in op]
    return f"\t{{ .cmd = {op_name(spec, op)}, {', '.join(modes)}, TAKES({policy}) }},"


def group(name: str) -> str:
    index = upper(f"isis-nl-group-{name.removeprefix('vrf-')}")
    offset = "ISIS_NL_GROUPS + " if name.startswith("vrf-") else ""
    return f"\t[{offset}{index}] = {{ .name = ISIS_MCGRP_{upper(name)} }},"


def source(spec: Spec) -> list[str]:
    policies = Policies(spec)
    ops = [operation(spec, op, policies.of_command(op))
           for op in spec.operations if "do" in op or "dump" in op]
    return ["// SPDX-License-Identifier: GPL-2.0", *comment(NOTICE),
            "#include <linux/module.h>", "", '#include "netlink/internal.h"', "",
            *policies.ranges.values(),
            *(line for table in policies.tables.values() for line in table),
            OPERATION_MACROS, "static const struct genl_ops ops[] = {", *ops, "};", "",
            "static const struct genl_multicast_group groups[] = {",
            *map(group, spec.groups), "};", FAMILY]


# The ranges that `isis config check` knows

def ranges_of(spec: Spec, space: Node, taken: set[str], nest: str = "") -> Iterator[str]:
    for attr in space["attributes"]:
        name, checks = attr_name(space, attr), attr.get("checks", {})
        if attr["name"] in taken and attr["type"] == "nest":
            inner = spec.sets[attr["nested-attributes"]]
            yield from ranges_of(spec, inner, {each["name"] for each in inner["attributes"]}, name)
        elif attr["name"] in taken and attr["type"] == "u32" and checks and "enum" not in attr \
                and checks != {"max": 1}:
            low, high = (literal(spec.number(checks.get(key, default)))
                         for key, default in (("min", 0), ("max", 2 ** 32 - 1)))
            row = f"\t{{ {f'ATTR_IN({nest}, {name})' if nest else name},"
            yield row + ("\n\t " if len(row) > WIDTH - 35 else "") + f" {low}, {high} }},"


def ranges(spec: Spec) -> list[str]:
    lines = ["// SPDX-License-Identifier: GPL-2.0", *comment(NOTICE),
             '#include "isis/config/range.h"']
    for space in map(spec.sets.__getitem__, ("router", "key", "rule", "interas", "interface")):
        lines += ["", f"const struct range {space['name']}_ranges[] = {{",
                  *ranges_of(spec, space, spec.requested(space)), "\t{}", "};"]
    return lines


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="only fail if a file is out of date")
    check = parser.parse_args().check
    spec = Spec(yaml.safe_load((TOP / SPEC).read_text()))
    outputs = {"uapi/linux/isis.h": header(spec), "kmod/netlink/generated.c": source(spec),
               "userspace/isis/config/generated.c": ranges(spec)}
    for name, lines in outputs.items():
        path, text = TOP / name, "\n".join(lines).replace("\n\n\n", "\n\n") + "\n"
        if path.exists() and path.read_text() == text:
            continue
        if check:
            sys.exit(f'{name} does not follow {SPEC}; run "make netlink"')
        path.write_text(text)


if __name__ == "__main__":
    main()
