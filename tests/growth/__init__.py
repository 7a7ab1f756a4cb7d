# SPDX-License-Identifier: GPL-2.0
"""Changes whose cost must not grow with something else, each written once for two uses.

`make bench` times a case at its full sizes. test_growth.py counts its work at smaller ones.
A case is a function of a lab, a size and a meter. It builds the network, and makes the
change inside `with meter.working():` or `with meter.waiting():`, as often as it likes.
"""

import importlib
import pkgutil
from dataclasses import dataclass

# What ten times the size may cost.
FLAT, LINEAR = 2, 15


@dataclass
class Case:
    name: str
    run: callable
    sizes: tuple
    test_sizes: tuple
    growth: float
    unit: str
    limit: float

    @property
    def title(self):
        return self.run.__doc__.splitlines()[0]


_CASES = []


def case(sizes, test_sizes=None, growth=FLAT, unit="ms", limit=None):
    """Without `test_sizes` only the benchmark runs it. `limit` is a target in `unit`.

    With a `growth` of None, that is the only target.
    """
    def register(run):
        _CASES.append(Case(run.__name__, run, sizes, test_sizes, growth, unit, limit))
        return run

    return register


def cases():
    for module in pkgutil.iter_modules(__path__):
        if not module.name.startswith("_"):
            importlib.import_module(f"{__name__}.{module.name}")
    return _CASES
