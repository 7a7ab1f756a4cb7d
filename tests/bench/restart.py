# SPDX-License-Identifier: GPL-2.0
"""In the guest of `make bench`: python3 -m bench.restart JSON

The length of the gap when the module is reloaded under 200,000 routes.
"""

import json
import statistics
import sys
import tempfile
import time
from pathlib import Path

from harness import module, restart, tlv
from harness.lab import Lab
from harness.wait import wait_for

ROUTERS, ROUTES_EACH = 2000, 100
REPETITIONS = 3
PATIENCE = 600
POLL = 0.02
MOMENTS = {"saved": "`restart prepare` has returned", "reloaded": "the module is loaded again",
           "running": "`config apply` has returned", "hello": "the neighbour has the first hello",
           "resumed": "the router has resumed"}


def learn(router, peer):
    """A tree of routers behind the peer, in which each has eight children."""
    nodes = [f"0000.0001.{number:04x}" for number in range(ROUTERS)]
    peer.flood(*(peer.make_lsp(node, tlv.neighbors({
        nodes[(n - 1) // 8] if n else peer: 1, **dict.fromkeys(nodes[8 * n + 1:8 * n + 9], 1)
    }), tlv.prefixes({f"20.{n >> 8}.{n & 255}.{2 * each}/31": 1 for each in range(ROUTES_EACH)}))
        for n, node in enumerate(nodes)))
    peer.originate(links={router: 1, nodes[0]: 1})
    wait_for(lambda: router.status()["routes"] >= ROUTERS * ROUTES_EACH, PATIENCE)
    wait_for(lambda: "converging" not in router.status()["flags"], PATIENCE)


def trial(router, peer, config):
    """The seconds from the start of `restart prepare` until each moment, and the writes."""
    image, routes, moments = module.read(), router.status()["routes"], {}
    with restart.Writes(router) as announced:
        start = time.monotonic()
        router.isis("restart prepare")
        moments["saved"] = time.monotonic()
        module.unload()
        module.load(image=image)
        router.session = None
        moments["reloaded"] = time.monotonic()
        complaint = router.isis(f"config apply {config}").stderr
        moments["running"] = time.monotonic()
        assert not complaint, complaint
        while router.status()["restart"] != "none":
            assert time.monotonic() < start + PATIENCE, "the router does not resume"
            time.sleep(POLL)
        moments["resumed"] = time.monotonic()
        moments["hello"] = wait_for(lambda: peer.received("hello", moments["reloaded"]))[0].time
        # The FIB is written only from now on.
        router.settle()
        time.sleep(3)
        assert router.status()["routes"] == routes
        return {**{name: moment - start for name, moment in moments.items()},
                "route-writes": router.counter("fib-route-writes"),
                "announced": len(announced.take())}


def main(report):
    with Lab() as lab, tempfile.TemporaryDirectory() as directory:
        router, config = lab.router("r", level=2), f"{directory}/isis.conf"
        peer = lab.attach(router, "p", holding_time=PATIENCE)
        learn(router, peer)
        router.isis(f"config save {config}")
        routes = router.status()["routes"]
        trials = [trial(router, peer, config) for _ in range(REPETITIONS)]
    Path(report).write_text(json.dumps({"routes": routes, "trials": trials}, indent=1))
    print(f"a restart with {routes:,} routes, from the start of `restart prepare` until")
    for name, meaning in MOMENTS.items():
        samples = [each[name] for each in trials]
        print(f"  {meaning:36}{statistics.median(samples):.2f} s "
              f"({min(samples):.2f}-{max(samples):.2f})")
    writes, announced = (sum(each[name] for each in trials)
                         for name in ("route-writes", "announced"))
    print(f"routes written: {writes}; changes that the kernel announced: {announced}")
    if writes or announced:
        sys.exit("resuming must leave the FIB as it is")


main(*sys.argv[1:])
