# SPDX-License-Identifier: GPL-2.0
"""The line coverage of kmod/, from the gcov counters that the guests leave."""

import collections
import json
import shutil

from .common import call, say


def counters(build):
    """Holds a directory for each guest, laid out as kmod/ is."""
    (build / "counters").mkdir(parents=True, exist_ok=True)
    return build / "counters"


def _lines(build):
    """{file under kmod/: {line number: times run}}"""
    files = collections.defaultdict(collections.Counter)
    for guest in counters(build).iterdir():
        for data in guest.rglob("*.gcda"):
            notes = data.relative_to(guest).with_suffix(".gcno")
            shutil.copy(build / "uml/kmod" / notes, guest / notes)
            for each in json.loads(call("gcov", "--json-format", "--stdout", data))["files"]:
                name = each["file"].partition(f"{build}/uml/kmod/")[2]
                for line in each["lines"] if name else ():
                    files[name][line["line_number"]] += line["count"]
    return files


def report(build):
    """Print the share for each folder, and write the lines that never ran to a file."""
    folders, missed = collections.defaultdict(list), []
    for name, lines in sorted(_lines(build).items()):
        for folder in f"kmod/{name.rpartition('/')[0]}", "total":
            folders[folder] += lines.values()
        text = (build / "uml/kmod" / name).read_text().splitlines()
        missed += [f"kmod/{name}:{number}: {text[number - 1].strip()}\n"
                   for number in sorted(lines) if not lines[number]]
    for folder, counts in sorted(folders.items()):
        run = sum(map(bool, counts))
        say(f"{folder:14} {run:5} of {len(counts):5} lines  {run / len(counts):.1%}")
    (build / "missed").write_text("".join(missed))
    say(f"The lines that never ran are in {build / 'missed'}")
