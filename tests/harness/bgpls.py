# SPDX-License-Identifier: GPL-2.0
"""isis-bgpls in a node of the lab, and the peers that it exports to."""

import json
import os
import socket
import subprocess
import tempfile
from pathlib import Path

from . import bgp
from .wait import TIMEOUT, wait_for

AS = 65001


class Bgpls:
    """A running program. What it logs is shown if the test fails."""

    def __init__(self, node, words, options="", **popen):
        self.node, self.options = node, options.split()
        self.process = node.spawn("isis-bgpls", *self.options, *words.split(), stderr=1, **popen)

    def ask(self, query, check=True):
        return self.node.run("isis-bgpls", *self.options, *query.split(), check=check)

    def json(self, query):
        return json.loads(self.ask(f"-json {query}").stdout)

    def resident_kb(self):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.partition("RssAnon:")[2].split()[0])


def export(router, words, asn=AS, **settings):
    return Bgpls(router, f"export local-as {asn} router-id {router.ipv4} {words}", **settings)


class Listener:
    """A scripted peer in the exporter's own namespace. `words` configure it there."""

    def __init__(self, lab, node, asn=AS, address="127.0.0.1", receive_buffer=None):
        self.lab, self.asn = lab, asn
        self.socket = lab.enter_context(
            node.socket(socket.AF_INET6 if ":" in address else socket.AF_INET))
        if receive_buffer:
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, receive_buffer)
        self.socket.bind((address, 0))
        self.socket.listen()
        self.socket.settimeout(2 * TIMEOUT)
        self.words = f"peer {address} port {self.socket.getsockname()[1]} remote-as {asn}"

    def accept(self):
        return bgp.Session(self.lab.enter_context(self.socket.accept()[0]))

    def establish(self, **fields):
        session = self.accept()
        session.establish(self.asn, **fields)
        return session


class Daemon:
    """One of the unpacked Debian packages, waiting on 127.0.0.1 for a peer of `AS`."""

    def __init__(self, lab, node):
        self.node = node
        self.root = Path(os.environ["ISIS_BGP"])
        self.directory = Path(lab.enter_context(tempfile.TemporaryDirectory()))
        self.log = self.directory / "log"

    def start(self, *argv, **options):
        with open(self.log, "w") as log:
            self.node.spawn(*argv, stdin=subprocess.DEVNULL, stdout=log, stderr=log, **options)
        wait_for(self._listens, 3 * TIMEOUT)

    def _listens(self):
        with self.node.entered():
            return f":{self.port:04X} 00000000:0000 0A" in Path(
                "/proc/thread-self/net/tcp").read_text()

    @property
    def words(self):
        return f"peer 127.0.0.1 port {self.port} remote-as {AS}"


class Gobgp(Daemon):
    port = 1791

    def __init__(self, lab, node, client=None):
        """It reflects its routes to a second peer, which connects from the address `client`."""
        def neighbor(address, **more):
            return {"config": {"neighbor-address": address, "peer-as": AS},
                    "transport": {"config": {"passive-mode": True}},
                    "afi-safis": [{"config": {"afi-safi-name": "ls"}}], **more}

        super().__init__(lab, node)
        neighbors = [neighbor("127.0.0.1")]
        if client:
            neighbors.append(neighbor(client, **{"route-reflector": {"config": {
                "route-reflector-client": True, "route-reflector-cluster-id": "192.0.2.91"}}}))
        config = self.directory / "gobgpd.json"
        config.write_text(json.dumps({
            "global": {"config": {"as": AS, "router-id": "192.0.2.91", "port": self.port,
                                  "local-address-list": ["127.0.0.1"]}},
            "neighbors": neighbors}))
        self.start(self.root / "usr/bin/gobgpd", "-t", "json", "-f", config, "--pprof-disable",
                   "--api-hosts", "127.0.0.1:50051", "-l", "debug")

    def routes(self):
        """{each NLRI in its RIB, as text: its reading of the latest BGP-LS Attribute}

        The client of version 3.10 cannot show the attribute, so that comes from the log.
        """
        shown = self.node.run(self.root / "usr/bin/gobgp", "-j", "global", "rib", "-a", "ls").stdout
        read = {}
        for line in self.log.read_text().split("\n")[:-1]:
            attributes = {each["type"]: each for each in json.loads(line).get("attributes") or []}
            for nlri in attributes.get(14, {}).get("value") or []:
                read[nlri["nlri"]] = attributes[29]
        return {nlri: read[nlri] for nlri in json.loads(shown)}


class Exabgp(Daemon):
    port = 1792

    def __init__(self, lab, node):
        super().__init__(lab, node)
        config = self.directory / "exabgp.conf"
        config.write_text(f"""
            neighbor 127.0.0.1 {{
                router-id 192.0.2.92;
                local-address 127.0.0.1;
                local-as {AS};
                peer-as {AS};
                passive;
                family {{
                    bgp-ls bgp-ls;
                }}
            }}
        """)
        settings = {"tcp_bind": "127.0.0.1", "tcp_port": str(self.port), "daemon_user": "root",
                    "daemon_drop": "false", "api_cli": "false", "log_all": "true",
                    "log_level": "DEBUG"}
        self.start("/usr/bin/python3", "-u", "-m", "exabgp", config, env={
            "PYTHONPATH": str(self.root / "usr/lib/python3/dist-packages"), "PATH": "/usr/bin",
            **{f"exabgp_{name}": value for name, value in settings.items()}})
