# SPDX-License-Identifier: GPL-2.0
"""Fast reroute, BFD and drains, for half of the networks. None changes what is reachable."""

import random

from ..router import words


class Protection(random.Random):
    def __init__(self, network, seed, relays):
        super().__init__(f"protection {seed}")
        self.network, self._relays = network, relays
        self.on = self.random() < 0.5
        for router in network.routers if self.on else []:
            if self.random() < 0.8:
                router.repair = self._repair()
        for link in network.links if self.on else []:
            if self.random() < 0.4:
                for port in link.ports:
                    port.bfd = self.random() < 0.9

    def _repair(self):
        return {"fast_reroute": self.choice(["lfa", "ti-lfa", "ti-lfa"]),
                "protect": self.choice(["link", "node"]),
                "microloop_delay": self.choice(["0s", "2s"])}

    def _change_repair(self, router):
        router.repair = self._repair() if self.random() < 0.7 else {}
        return router.isis(f"router set {words(router.repair or {'fast_reroute': 'off'})}")

    def _toggle_bfd(self, router):
        for port in self.sample(router.ports, bool(router.ports)):
            port.bfd ^= True
            return router.isis(f"interface set dev {port.name} {words({'bfd': port.bfd})}")

    def _may_drain(self, ports):
        """Narrow paths would grow too long, and a LAN whose DIS relays needs one metric."""
        return ports and not self.network.narrow and not any(
            self._relays(port.link) for port in ports)

    def _toggle_link_drain(self, router):
        for port in self.sample(router.ports, bool(router.ports)):
            if self._may_drain([port]):
                port.drained ^= True
                return router.isis(
                    f"interface set dev {port.name} {words({'drain': port.drained})}")

    def _toggle_router_drain(self, router):
        if self._may_drain(router.ports):
            router.drained ^= True
            return router.isis(f"router set {words({'drain': router.drained})}")

    def change(self):
        """The commands of one more event, now and then."""
        if not self.on or self.random() > 0.25:
            return None
        happen = self.choice([self._change_repair, self._toggle_bfd, self._toggle_link_drain,
                              self._toggle_router_drain])
        return happen(self.choice(self.network.routers))

    def must_hold(self, policy):
        """With one topology, a detour may meet a link that lacks the family."""
        return self.on and not policy.may_drop
