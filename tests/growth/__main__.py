# SPDX-License-Identifier: GPL-2.0
"""In the guest of `make bench`: python3 -m growth JSON [CASE ...]"""

import json
import sys
from pathlib import Path

from . import cases
from .meter import Clock


def measure(case):
    small, large = (Clock().measure(case, size) for size in case.sizes)
    growth = large / max(small, 0.001)
    met = (not case.growth or growth <= case.growth) and (case.limit is None or large <= case.limit)
    target = " and ".join([f"{case.growth}"] * bool(case.growth)
                          + [f"{case.limit} {case.unit}"] * bool(case.limit))
    print(f"{case.name}: {case.title}\n"
          f"  N = {case.sizes[0]}: {small:.1f} {case.unit}, "
          f"N = {case.sizes[1]}: {large:.1f} {case.unit}, growth {growth:.1f}; "
          f"target {target}{'' if met else '  MISSED'}", flush=True)
    return {"case": case.name, "sizes": case.sizes, "unit": case.unit, "costs": [small, large],
            "growth": growth, "target": case.growth, "limit": case.limit, "met": met}


def main(report, *names):
    chosen = [case for case in cases() if not names or case.name in names]
    if len(chosen) < len(names):
        sys.exit(f"The cases are: {' '.join(case.name for case in cases())}")
    Path(report).write_text(json.dumps([measure(case) for case in chosen], indent=1))


main(*sys.argv[1:])
