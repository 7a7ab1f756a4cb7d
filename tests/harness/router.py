# SPDX-License-Identifier: GPL-2.0
"""Our router, driven through the `isis` command as an operator would."""

import json
import re
import shlex

from .node import Node
from .session import Session
from .wait import TIMEOUT, wait_equal, wait_for


def words(settings):
    """metric_style="wide", overload=True becomes `metric-style wide overload on`."""
    def value(each):
        return {True: "on", False: "off"}[each] if isinstance(each, bool) else each

    return " ".join(f"{name.replace('_', '-')} {value(each)}"
                    for name, each in settings.items() if each is not None)


class Router(Node):
    session = None

    def start(self, area="49.0001", system_id=None, **settings):
        """Make the router, with its loopback passive."""
        self.protocol = settings.get("route_protocol", self.protocol)
        self.system_id = system_id or self.system_id
        settings = {"net": f"{area}.{self.system_id}.00", "hostname": self.name, **settings}
        self.batch(f"router add {words(settings)}", "interface add dev lo passive on")

    def isis(self, command, check=True):
        """One command line, in a process of its own."""
        return self.run("isis", *shlex.split(command), check=check)

    def attempt(self, command):
        """Output, and the messages of errors, from an `isis -batch` that stays."""
        self.session = self.session or Session(self, "isis", "-json", "-statistics")
        return re.sub(r'(?m)^\{"code":.*', lambda error: json.loads(error[0])["message"],
                      self.session.ask(command))

    def _ask(self, command):
        reply = self.attempt(command)
        assert "isis: -:" not in reply, f"{self}: {command}: {reply[-500:]}"
        return reply

    def batch(self, *commands):
        for command in commands:
            self._ask(command)

    def show(self, command):
        """As `isis -json -statistics`, and cheap enough to poll."""
        return json.loads(self._ask(command))

    def json(self, command):
        return json.loads(self.isis(f"-json {command}").stdout)

    def set(self, **settings):
        self.batch(f"router set {words(settings)}")
        self.protocol = settings.get("route_protocol", self.protocol)

    def enable(self, port, hello_interval=1, **settings):
        self.batch(f"interface add dev {port.name} "
                   + words({"hello_interval": hello_interval, **settings}))

    def set_interface(self, port, **settings):
        self.batch(f"interface set dev {getattr(port, 'name', port)} {words(settings)}")

    def refused(self, command):
        """The kernel's reason for refusing a command."""
        done = self.isis(command, check=False)
        assert done.returncode == 2, f"{command}: status {done.returncode}: {done.stderr}"
        return done.stderr

    def status(self):
        return self.show("router show")

    def counter(self, name):
        return self.status()["system-counters"][name]

    def interface(self, port):
        """By its port or by its name."""
        name = getattr(port, "name", port)
        return next(each for each in self.show("interface show")
                    if each["name"] == name)

    def drops(self, port):
        """{reason: count}, without the zeros."""
        return {reason: count for reason, count in self.interface(port)["drops"].items() if count}

    def last_drop(self, port):
        return self.interface(port).get("last-drop", {}).get("reason")

    def lan_id(self, port, level=2):
        return next((each["lan-id"] for each in self.interface(port)["dis"]
                     if each["level"] == level), None)

    def adjacencies(self):
        """{(system ID, device, level)} of those that are up."""
        return {(each["neighbor-sysid"], each["interface"], int(level))
                for each in self.show("neighbor show") if each["state"] == "up"
                for level in each["usage"].split("-")}

    def levels_with(self, node):
        return {level for system_id, _, level in self.adjacencies() if system_id == node.system_id}

    def wait_up(self, *nodes, timeout=TIMEOUT):
        """Wait until exactly these nodes are adjacent."""
        __tracebackhide__ = True
        wait_equal(lambda: {each[0] for each in self.adjacencies()},
                   {node.system_id for node in nodes}, timeout)

    def lsps(self, level=2):
        """{LSP ID: what `database show` says of it}, purges included."""
        return {each["lsp-id"]: each for each in self.show(f"database show level {level}")}

    def database(self):
        """{(level, LSP ID): (sequence number, checksum)}, without purges."""
        return {(each["level"], each["lsp-id"]): (each["sequence"], each["checksum"])
                for each in self.show("database show") if each["remaining-lifetime"]}

    def routes(self):
        """{prefix: what `route show` says of it}"""
        return {each["prefix"]: each for each in self.show("route show")}

    def backup(self, prefix):
        """What `route show` says of its backup, or of why it has none."""
        route, = self.show(f"route show {prefix}")
        return route.get("backup") or route.get("unprotected")

    def bfd(self):
        """{(device, peer's address): what `bfd show` says of the session}"""
        return {(each["interface"], each["dest-addr"]): each for each in self.show("bfd show")}

    def wait_bfd(self, count):
        """Wait until there are so many sessions, and all are up."""
        __tracebackhide__ = True
        wait_equal(lambda: [each["state"] for each in self.show("bfd show")], ["up"] * count)

    def faults(self):
        """The names of what `isis doctor` finds."""
        return {each["fault"] for each in self.show("doctor")}

    def log(self, kind=""):
        return self.show(f"log show {kind}")

    def metric(self, prefix):
        return self.routes().get(prefix, {}).get("metric")

    def settle(self):
        """Wait until the FIB follows from the database."""
        wait_for(lambda: "converging" not in self.status()["flags"])

    def describe(self):
        shown = [self.excerpt(f"isis -details -statistics {what} show")
                 for what in ("router", "interface", "neighbor", "database", "route", "bfd",
                              "log")]
        return "\n".join([*shown, super().describe()])
