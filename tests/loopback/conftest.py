# SPDX-License-Identifier: GPL-2.0
"""A collector on the loopback address, whose peer n connects from 127.0.0.n."""

import json
import os
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest

from harness import bgp
from harness.wait import TIMEOUT, wait_equal, wait_for

PROGRAM = os.environ["ISIS_BGPLS"]
PEERS = {2: 65001, 3: 65002, 4: 4200000003, 5: 65000}


def run(*words):
    """The search for leaks would take most of the time."""
    return subprocess.run([PROGRAM, *map(str, words)], capture_output=True, text=True,
                          timeout=TIMEOUT, env={"ASAN_OPTIONS": "detect_leaks=0"})


class Collector:
    def __init__(self, directory):
        with socket.create_server(("127.0.0.1", 0)) as unused:
            self.port = unused.getsockname()[1]
        self.path, self.log = directory / "socket", directory / "log"
        self.sessions = []
        self.words = f"collect local-as 65000 router-id 192.0.2.1 listen 127.0.0.1 port {self.port}"
        for number, asn in PEERS.items():
            self.words += f" peer 127.0.0.{number} remote-as {asn}"
        self.words += " max-nlri 20"
        self.start()

    def start(self):
        with open(self.log, "a") as log:
            self.process = subprocess.Popen([PROGRAM, "-socket", self.path, *self.words.split()],
                                            stderr=log)
        wait_for(lambda: self.process.poll() is not None or not self.ask("peers").returncode)

    def ask(self, query):
        return run("-socket", self.path, *query.split())

    def spawn(self, query):
        return subprocess.Popen([PROGRAM, "-socket", self.path, *query.split()], bufsize=0,
                                stdout=subprocess.PIPE, stderr=subprocess.PIPE)

    def text(self, query):
        done = self.ask(query)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    def json(self, query):
        return json.loads(self.text(f"-json {query}"))

    def peer(self, number):
        return self.json("peers")["peers"][list(PEERS).index(number)]

    def connect(self, number):
        self.sessions.append(bgp.Session(socket.create_connection(
            ("127.0.0.1", self.port), source_address=(f"127.0.0.{number}", 0))))
        return self.sessions[-1]

    def establish(self, number, **fields):
        session = self.connect(number)
        session.establish(PEERS[number], **fields)
        return session

    def feed(self, number, *messages):
        """A session that has sent these and an End-of-RIB, all of which have been read."""
        session = self.establish(number)
        session.send(*messages, bgp.withdraw())
        wait_equal(lambda: self.peer(number)["end-of-rib"], True)
        return session

    def close(self):
        """The sanitizers have the last word: on the exit status, and in the log."""
        self.process.terminate()
        status = self.process.wait(TIMEOUT)
        for session in self.sessions:
            session.socket.close()
        assert status == 0 and "Sanitizer" not in self.log.read_text(), self.log.read_text()


@pytest.fixture
def collector():
    with tempfile.TemporaryDirectory() as directory:
        collector = Collector(Path(directory))
        yield collector
        collector.close()


@pytest.fixture
def bgpls():
    """Runs the program with these words."""
    return run


@pytest.fixture
def no_module():
    """For commands that could get as far as the kernel, which would load an installed module."""
    if Path("/sys/module/isis").exists() or any(Path("/lib/modules").glob("*/**/isis.ko*")):
        pytest.skip("the commands would reach this machine's own module")
