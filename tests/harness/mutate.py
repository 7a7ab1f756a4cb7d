# SPDX-License-Identifier: GPL-2.0
"""Seeded damage to TLVs and netlink attributes that mostly keeps their framing whole."""

import itertools
import os
import random
import time

from . import tlv

EDGES = 0, 1, 2, 3, 4, 7, 8, 16, 32, 33, 63, 64, 127, 128, 129, 254, 255


def rounds(usual):
    """ISIS_FUZZ_SCALE makes a run so many times as long, and ISIS_FUZZ_TIME so many seconds."""
    if os.environ.get("ISIS_FUZZ_TIME"):
        end = time.monotonic() + int(os.environ["ISIS_FUZZ_TIME"])
        return itertools.takewhile(lambda _: time.monotonic() < end, itertools.count())
    return range(usual * int(os.environ.get("ISIS_FUZZ_SCALE") or 1))


def seed(usual):
    """ISIS_FUZZ_SEED makes it another run."""
    return usual + int(os.environ.get("ISIS_FUZZ_SEED") or 0)


def parse_seeds(text):
    """From a list such as `7,100-199`."""
    return [each for first, _, last in (part.partition("-") for part in text.split(","))
            for each in range(int(first), int(last or first) + 1)]


class Mutator(random.Random):
    def value(self, data):
        """One change: a bit, a byte, a run of extreme bytes, or the length."""
        data, at = bytearray(data), self.randrange(len(data) + 1)
        kind = self.randrange(6) if at < len(data) else 5
        if kind == 0:
            data[at] ^= 1 << self.randrange(8)
        elif kind == 1:
            data[at] = self.choice(EDGES)
        elif kind == 2:
            size = min(self.randint(2, 4), len(data) - at)
            data[at:at + size] = self.choice([b"\0", b"\xff"]) * size
        elif kind == 3:
            del data[at:at + self.choice([1, 4, len(data)])]
        elif kind == 4:
            data += data[at:]
        else:
            data[at:at] = self.randbytes(self.randint(1, 4))
        return bytes(data)

    def tlvs(self, seeds, count):
        """`count` of the (code, value) pairs, a third of them changed."""
        parts = []
        for code, value in self.choices(seeds, k=count):
            while self.random() < 1 / 3:
                value = self.value(value)
            if self.random() < 0.03:
                code = self.choice(seeds)[0]
            parts.append(tlv.raw(code, value[:255]))
        data = b"".join(parts)
        return self.value(data) if self.random() < 0.03 else data
