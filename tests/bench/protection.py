# SPDX-License-Identifier: GPL-2.0
"""In the guest of `make bench`: python3 -m bench.protection JSON

The time to compute backups, and the BFD sessions that last through a cold start.
"""

import json
import os
import statistics
import sys
from pathlib import Path

from growth.meter import Clock
from harness import module
from harness.bfd import failures_in_a_cold_start
from harness.isp import Isp
from harness.lab import Lab

# Routers of AS 1239: one with the median number of links, and the one with the most.
VANTAGES = 13, 25
SESSIONS = 500, 400, 300, 200, 100


def backups(data, number):
    with Lab() as lab:
        isp, meter = Isp(lab, data, number, fast_reroute="ti-lfa", protect="node"), Clock()
        # A new setting has every backup computed again, and leaves the FIB as it is.
        for delay in range(1, 6):
            with meter.working():
                isp.router.set(microloop_delay=f"{delay}s")
        result = {"links": len(isp.neighbors), "ms": statistics.median(meter.samples),
                  **isp.router.status()["protection"]}
    module.reload()
    print("backups in AS 1239, at a router with {links} links: {ms:.1f} ms; "
          "{protected-routes} of {total-routes} routes are protected".format(**result), flush=True)
    return result


def most_sessions():
    for sessions in SESSIONS:
        with Lab() as lab:
            failures = failures_in_a_cold_start(lab, sessions)
        module.reload()
        print(f"{sessions} BFD sessions at 100 ms, in a cold start of 200,000 routes: "
              f"{failures} failures; target 0 with {SESSIONS[0]}{'  MISSED' * bool(failures)}",
              flush=True)
        if not failures:
            return sessions
    return 0


def main(report):
    data = Path(os.environ.get("ISIS_TEST_DATA", "/nonexistent"))
    if not data.exists():
        print("skipping AS 1239: its map is not in ISIS_TEST_DATA")
    Path(report).write_text(json.dumps({
        "backups": [backups(data, number) for number in VANTAGES if data.exists()],
        "bfd-sessions": most_sessions()}, indent=1))


main(*sys.argv[1:])
