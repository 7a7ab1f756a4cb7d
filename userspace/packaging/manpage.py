# SPDX-License-Identifier: GPL-2.0
"""Write isis(8) from the command reference; with --check, only say whether it is current.

It knows the reStructuredText that the reference uses: headings, paragraphs, literal blocks
and simple tables of two columns. rst2man would make the checked-in page depend on the version
of docutils, and would set the tables as tables, which a terminal has no room for.
"""

import re
import sys
import textwrap
from pathlib import Path

DOCUMENTATION = Path(__file__).resolve().parents[2] / "Documentation"
SOURCE = DOCUMENTATION / "cli.rst"
PAGE = DOCUMENTATION / "man/isis.8"

HEAD = r""".\" SPDX-License-Identifier: GPL-2.0
.\" Do not edit: "make man" writes this page from Documentation/cli.rst.
.TH ISIS 8 "" "isis" "Linux"
.nh
.ad l
.SH NAME
isis \- show and configure the kernel's IS-IS router
"""
TAIL = r""".SH SEE ALSO
.BR isis\-bgpls (8),
.BR ip (8),
.BR ip\-route (8),
.BR ip\-nexthop (8)
.PP
The \fI.rst\fR files are in the manual, \fI/usr/share/doc/isis\-tools\fR on Debian.
"""
# Words in capitals are placeholders; brackets and bars are grammar; the rest is typed as it is.
TOKEN = re.compile(r"(?P<placeholder>\b[A-Z][A-Z0-9-]*\b)|[^\s\[\]{}|]+(?<!\.\.\.)")


def escape(text):
    return text.replace("\\", r"\e").replace("-", r"\-")


def literal(text):
    def style(found):
        if not found[0].strip("."):
            return found[0]
        return rf"\f{'I' if found['placeholder'] else 'B'}{escape(found[0])}\fR"

    return TOKEN.sub(style, text)


def guard(line):
    """A line that starts with a dot or a quote would be a request."""
    return rf"\&{line}" if line.startswith((".", "'")) else line


def prose(lines):
    """A sentence to a line, as roff wants it."""
    parts = re.split(r"``(.+?)``|:doc:`(.+?)`", " ".join(" ".join(lines).split()))
    text = ""
    for plain, code, page in zip(parts[::3], parts[1::3] + [None], parts[2::3] + [None]):
        if "`" in plain or "*" in plain:
            sys.exit(f"{SOURCE}: markup that {Path(__file__).name} does not know: {plain}")
        text += plain.replace("\\", r"\e").replace(". ", ".\n")
        text += literal(code) if code else rf"\fI{escape(page)}.rst\fR" if page else ""
    return [guard(line) for line in text.splitlines()]


def table(lines):
    """A list of tagged paragraphs. A row goes on while its first column is empty."""
    rule = lines[0]
    if len(rule.split()) != 2 or lines[-1] != rule:
        sys.exit(f"{SOURCE}: a table needs two columns, and no empty line: {lines[1]}")
    split = rule.rindex(" ") + 1
    rows = []
    for line in lines[3 if lines[2] == rule else 1:-1]:
        if line[:split].strip():
            rows.append((line[:split], []))
        rows[-1][1].append(line[split:])
    return [line for tag, text in rows for line in (".TP", *prose([tag]), *prose(text))]


def convert(source):
    blocks = [block.splitlines() for block in re.split(r"\n\n+", source.strip())]
    output, in_literal = [], False
    # The first two are the licence and the title.
    for lines in blocks[2:]:
        paragraph = [] if output and output[-1].startswith((".SH", ".SS")) else [".PP"]
        if in_literal and lines[0].startswith(" "):
            text = textwrap.dedent("\n".join(lines)).splitlines()
            output += [*paragraph, ".nf", *(guard(literal(line)) for line in text), ".fi"]
            continue
        in_literal = lines == ["::"]
        if re.fullmatch(r"=+ +=[= ]+", lines[0]):
            output += table(lines)
        elif len(lines) == 2 and set(lines[1]) == {"="}:
            output.append(f".SH {escape(lines[0].upper())}")
        elif len(lines) == 2 and set(lines[1]) == {"-"}:
            output.append(f".SS {escape(lines[0])}")
        elif lines[0].startswith((" ", "..", "- ")):
            sys.exit(f"{SOURCE}: a block that {Path(__file__).name} does not know: {lines[0]}")
        elif not in_literal:
            output += paragraph + prose(lines)
    return HEAD + "".join(f"{line}\n" for line in output) + TAIL


if __name__ == "__main__":
    page = convert(SOURCE.read_text())
    if sys.argv[1:] != ["--check"]:
        PAGE.write_text(page)
    elif PAGE.read_text() != page:
        sys.exit(f"{PAGE} is not what {SOURCE.name} gives: run \"make man\"")
