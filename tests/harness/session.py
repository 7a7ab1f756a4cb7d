# SPDX-License-Identifier: GPL-2.0
"""A program in batch mode that stays, as a new process is slow in a guest."""

import subprocess

# Not a command. The complaint about it marks the end of the reply before it.
END = "end-of-reply"


class Session:
    def __init__(self, node, *argv):
        self._name = f"{node}: {argv[0]}"
        self._process = node.spawn(*argv, "-force", "-batch", "-", stdin=subprocess.PIPE,
                                   stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        self.pid = self._process.pid
        # ip and tc follow a complaint with the number of its line.
        self._trailer = argv[0] != "isis"

    def ask(self, command):
        """Its output and its errors."""
        self._process.stdin.write(f"{command}\n{END}\n")
        self._process.stdin.flush()
        reply = ""
        while END not in (line := self._process.stdout.readline()):
            assert line, f"{self._name} ended during: {command}\n{reply}"
            reply += line
        if self._trailer:
            self._process.stdout.readline()
        return reply
