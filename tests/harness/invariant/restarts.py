# SPDX-License-Identifier: GPL-2.0
"""Graceful restarts: now and then, an event happens while one router is away."""

import random

from .network import HOLD_TIME

CONFIG = "/run/resume.conf"


class Restarts(random.Random):
    def __init__(self, network, seed):
        super().__init__(f"restarts {seed}")
        self.network = network

    def _running(self):
        return [router for router in self.network.routers if router.running]

    def _gap(self, router, commands):
        """What the commands would have told the router is in the file that it resumes with."""
        config = "\n".join(words for _, _, words in self.network.start(router))
        return [("isis", str(router), f"restart prepare hold-time {HOLD_TIME}s"),
                *(each for each in commands if each[:2] != ("isis", str(router))),
                ("write", CONFIG, config), ("isis", str(router), f"config apply {CONFIG}")]

    def around(self, make_event):
        running = self._running()
        event = make_event()
        if not running or not event.hitless or self.random() > 0.15:
            return event
        router = self.choice(running)
        return event._replace(name=f"{event.name} while {router} restarts",
                              commands=self._gap(router, event.commands))

    def alone(self):
        """The commands of a restart during which nothing changes."""
        running = self._running()
        return self._gap(self.choice(running), []) if running else []
