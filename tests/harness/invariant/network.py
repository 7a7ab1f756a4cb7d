# SPDX-License-Identifier: GPL-2.0
"""A network as its operator knows it, and the commands that bring it about.

A command is (program, namespace, words). Router n has the addresses that harness.lab gives node
n, a passive interface `stub`, and a device `wan` that its static routes leave by. Link k is the
device ethk with the index 100 + k; a LAN is also the bridge brk in the namespace `switch`.
"""

from dataclasses import dataclass, field

from ..router import words

ROUTERS_MAX = 12
SWITCH = "switch"
STUB_INDEX, WAN_INDEX, FIRST_LINK_INDEX = 98, 99, 100
HOLD_TIME = 9
HELLOS = {"hello_interval": 3, "hello_multiplier": 3, "padding": False}
SRGB_FIRST, LABELS = 1000, 1300
# Of every address on lo, and of every static route.
TAG = 7

DEFAULT = {4: "0.0.0.0/0", 6: "::/0"}
EXTERNAL = {4: "192.0.2.0/24", 6: "2001:db8:aa::/48"}
ANYCAST = {4: "10.254.0.1/32", 6: "2001:db8:fffe::1/128"}
LOOPBACKS = {4: "10.255.0.0/16", 6: "2001:db8:ffff::/48"}
LINKS = {4: "10.0.0.0/16", 6: "2001:db8::/40"}


def family_of(prefix):
    return 6 if ":" in prefix else 4


def area_range(area, family):
    """Holds the stubs of one area."""
    return f"172.{20 + area}.0.0/16" if family == 4 else f"2001:db8:{area}000::/40"


def spell_levels(levels):
    return "-".join(map(str, sorted(levels)))


@dataclass(frozen=True)
class Rule:
    """`level` is the one that a leak, summary or default goes into. A redistribution denies."""

    kind: str
    prefix: str
    level: str
    longer: bool = False
    deny: bool = False
    metric: int = None
    tagged: bool = False
    conditional: bool = False

    def command(self, verb):
        family = family_of(self.prefix)
        if self.kind == "leak":
            longer = f" le {32 if family == 4 else 128}" * self.longer
            direction = {"1": "down", "2": "up"}.get(self.level, self.level)
            return f"leak {verb} {direction} {self.prefix}{longer}" + " deny" * self.deny \
                + f" ge 1 tag {TAG}" * self.tagged
        if self.kind == "redistribute":
            return f"redistribute {verb} proto static level {self.level} {self.prefix} deny"
        if self.level == "proxy":
            return f"summary {verb} {self.prefix} proxy"
        subject = f"ipv{family}" if self.kind == "default" else self.prefix
        return f"{self.kind} {verb} {subject} " + words(
            {"level": self.level, "metric": self.metric if verb == "add" else None}) \
            + " conditional on" * (self.conditional and verb == "add")


@dataclass(eq=False)
class Router:
    number: int
    area: int
    levels: set
    families: set
    redistributes: set          # the levels that its static routes go into
    external_metric: int = 0
    exists: bool = True
    shutdown: bool = False
    attached: str = "auto"
    style: dict = field(default_factory=dict)       # settings that change no path
    repair: dict = field(default_factory=dict)      # likewise, for fast reroute
    proxy: dict = field(default_factory=dict)       # the words of `proxy set`
    overloaded: bool = False
    drained: bool = False
    anycast: bool = False
    wan_carrier: bool = True
    statics: dict = field(default_factory=dict)     # {prefix: kernel metric}
    rules: list = field(default_factory=list)
    ports: list = field(default_factory=list)

    def __repr__(self):
        return f"r{self.number}"

    @property
    def running(self):
        return self.exists and not self.shutdown

    def loopback(self, family):
        return f"10.255.0.{self.number}/32" if family == 4 \
            else f"2001:db8:ffff::{self.number:x}/128"

    def stub(self, family):
        return f"172.{20 + self.area}.{self.number}.0/24" if family == 4 \
            else f"2001:db8:{self.area}00{self.number:x}::/64"

    def router_id(self):
        """Left to itself, it may be the anycast address, which on a LAN names no one router."""
        if any(port.link.lan and not port.link.numbered for port in self.ports):
            return self.loopback(4).partition("/")[0]
        return None

    def label(self, family):
        return SRGB_FIRST + self.number + 50 * (family == 6)

    def ip(self, *commands):
        return [("ip", str(self), each) for each in commands]

    def isis(self, *commands):
        """Nothing while it is deleted; it starts again with what is set meanwhile."""
        return [("isis", str(self), each) for each in commands if self.exists]

    def anycast_commands(self):
        verb = "add" if self.anycast else "del"
        return self.ip(*(f"address {verb} {ANYCAST[each]} dev lo" for each in self.families))

    def static_command(self, verb, prefix):
        return self.ip(f"route {verb} {prefix} dev wan proto static metric {self.statics[prefix]}")

    def plug_in(self):
        commands = self.ip(f"link add stub index {STUB_INDEX} up type dummy",
                           f"link add wan index {WAN_INDEX} up type dummy")
        for family in self.families:
            address = self.stub(family).replace(".0/", ".1/").replace("::/", "::1/")
            commands += self.ip(f"address add {self.loopback(family)} dev lo",
                                f"address add {address} dev stub")
        for prefix in self.statics:
            commands += self.static_command("add", prefix)
        return commands + self.anycast_commands() * self.anycast


@dataclass(eq=False)
class Port:
    router: Router
    link: "Link"
    families: set
    metric: int
    priority: int = 64
    metric6: int = None
    up: bool = True
    bfd: bool = False
    drained: bool = False
    secret: str = None

    @property
    def name(self):
        return f"eth{self.link.number}"

    @property
    def levels(self):
        return self.router.levels & self.link.levels

    def device(self):
        return f"name {self.name} index {self.link.index} netns {self.router} " \
            f"address 02:00:00:00:{self.link.number:02x}:{self.router.number:02x}"

    def shape(self):
        netem = f"delay {self.link.delay}ms loss {100 * self.link.silent}%"
        return [("tc", str(self.router), f"qdisc replace dev {self.name} root netem {netem}")]

    def plug_in(self):
        number = self.router.number
        commands = self.router.ip(*(
            f"address add {self.link.prefix(family).replace('.0/', f'.{number}/')} dev {self.name}"
            .replace("::/", f"::{number:x}/") for family in self.families if self.link.numbered))
        return commands + self.shape() * bool(self.link.delay) \
            + self.router.ip(f"link set {self.name} up")

    def key_command(self):
        return f"key add dev {self.name} id 1 algorithm hmac-md5 secret {self.secret}" \
            + " check off" * self.link.half_keyed

    def configure(self):
        settings = {"type": "broadcast" if self.link.lan else "point-to-point",
                    "level": spell_levels(self.levels) if self.link.levels != {1, 2} else None,
                    "metric": self.metric, "priority": self.priority if self.link.lan else None,
                    "metric6": self.metric6, "advertise": self.link.advertised,
                    "bfd": self.bfd, "bfd_interval": "1s", "drain": self.drained,
                    **{f"ipv{each}": False for each in {4, 6} - self.families}, **HELLOS}
        return [self.key_command()] * bool(self.secret) \
            + [f"interface add dev {self.name} {words(settings)}"]


@dataclass(eq=False)
class Link:
    number: int
    lan: bool
    levels: set
    numbered: bool = True
    advertised: bool = True
    half_keyed: bool = False    # one end has a key, with `check off`
    delay: int = 0              # ms, each way
    silent: bool = False        # it has a carrier, but carries nothing
    hub: Router = None          # of a LAN whose other members cannot hear each other
    ports: list = field(default_factory=list)

    @property
    def index(self):
        return FIRST_LINK_INDEX + self.number

    def prefix(self, family):
        return f"10.0.{self.number}.0/24" if family == 4 else f"2001:db8:{self.number:x}::/64"

    def has_carrier(self, port):
        return port.up if self.lan else all(each.up for each in self.ports)

    def hears(self, port, other):
        return port is not other and not self.silent and self.has_carrier(port) \
            and self.has_carrier(other) and self.hub in (None, port.router, other.router)

    def plug_in(self):
        if self.lan:
            commands = [f"link add br{self.number} index {self.index} up type bridge"]
            for port in self.ports:
                name, index = f"br{self.number}{port.router}", 16 * self.index + port.router.number
                commands.append(f"link add {name} index {index} up master br{self.number} "
                                f"type veth peer {port.device()}")
                if self.hub not in (None, port.router):
                    commands.append(f"link set {name} type bridge_slave isolated on")
        else:
            commands = [f"link add {self.ports[0].device()} type veth "
                        f"peer {self.ports[1].device()}"]
        return [("ip", SWITCH, each) for each in commands] \
            + [each for port in self.ports for each in port.plug_in()]


@dataclass
class Network:
    multi_topology: bool
    narrow: bool
    sr: bool
    keyed: bool
    use_attached: bool
    routers: list = field(default_factory=list)
    links: list = field(default_factory=list)
    contested: set = field(default_factory=set)     # proxied areas that have had two leaders

    def start(self, router):
        commands = ["router add " + words({
            "net": f"49.000{router.area}.0000.0000.{router.number:04x}.00", "hostname": router,
            "level": spell_levels(router.levels), "multi_topology": self.multi_topology,
            "metric_style": "narrow" if self.narrow else "wide", "overload": router.overloaded,
            "router_id": router.router_id(), "shutdown": router.shutdown,
            "attached": router.attached, "use_attached": self.use_attached,
            # Just enough, so that a prefix which is counted twice is missed.
            "max_redistributed": 2 * len(router.families), "drain": router.drained,
            **router.style, **router.repair})]
        if router.proxy:
            commands.append(f"proxy set {words(router.proxy)}")
        if self.keyed:
            commands += [f"key add level {level} id 1 algorithm {algorithm} secret level{level}"
                         for level, algorithm in ((1, "hmac-sha-224"), (2, "hmac-sha-256"))]
        if self.sr:
            commands.append(f"sr set enable on srgb {SRGB_FIRST}-1099 srlb 1100-{LABELS - 1}")
            commands += [f"sid add {router.loopback(each)} index {router.label(each) - SRGB_FIRST}"
                         for each in router.families]
        commands += [f"interface add dev lo tag {TAG}", "interface add dev stub passive on"]
        commands += [each for port in router.ports for each in port.configure()]
        commands.append(f"redistribute add proto static level {spell_levels(router.redistributes)} "
                        f"metric {router.external_metric} tag {TAG}")
        return router.isis(*commands, *(rule.command("add") for rule in router.rules))

    def build(self):
        return [command for part in (*self.routers, *self.links) for command in part.plug_in()] \
            + [command for router in self.routers for command in self.start(router)]

    def stop(self):
        return [command for router in self.routers for command in router.isis("router del")]

    def unplug(self):
        commands = [("ip", SWITCH, f"link del br{link.number}") for link in self.links if link.lan]
        for link in self.links:
            for port in link.ports if link.lan else link.ports[:1]:
                commands += port.router.ip(f"link del {port.name}")
        for router in self.routers:
            commands += router.ip("link del stub", "link del wan",
                                  "address flush dev lo scope global")
        return commands
