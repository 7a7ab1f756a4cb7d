# SPDX-License-Identifier: GPL-2.0
"""Our router, driven through the `isis` command as an operator would."""

import json
import shlex

from .node import Node


def words(settings):
    """metric_style="wide", overload=True becomes `metric-style wide overload on`."""
    def value(each):
        return {True: "on", False: "off"}[each] if isinstance(each, bool) else each

    return " ".join(f"{name.replace('_', '-')} {value(each)}"
                    for name, each in settings.items() if each is not None)


class Router(Node):
    def start(self, area="49.0001", system_id=None, **settings):
        """Make the router, with its loopback passive."""
        self.system_id = system_id or self.system_id
        settings = {"net": f"{area}.{self.system_id}.00", "hostname": self.name, **settings}
        self.batch(f"router add {words(settings)}", "interface add dev lo passive on")

    def isis(self, command, check=True):
        return self.run("isis", *shlex.split(command), check=check)

    def batch(self, *commands):
        self.run("isis", "-batch", "-", input="\n".join(commands) + "\n")

    def json(self, command):
        return json.loads(self.isis(f"-json {command}").stdout)

    def set(self, **settings):
        self.isis(f"router set {words(settings)}")

    def enable(self, port, hello_interval=1, **settings):
        self.isis(f"interface add dev {port.name} "
                  + words({"hello_interval": hello_interval, **settings}))

    def set_interface(self, port, **settings):
        self.isis(f"interface set dev {port.name} {words(settings)}")

    def describe(self):
        shown = [self.isis(f"-details -statistics {what} show", check=False).stdout[:20000]
                 for what in ("router", "interface", "neighbor", "database", "route")]
        return "\n".join([*shown, super().describe()[:20000]])
