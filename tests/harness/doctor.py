# SPDX-License-Identifier: GPL-2.0
"""Going through a fault as an operator would: reading the doctor, and running what it prints."""

from .wait import wait_equal, wait_for

# Longer than any flag outlasts its cause.
PATIENCE = 200


def content(*routers):
    __tracebackhide__ = True
    for router in routers:
        wait_equal(lambda: router.show("doctor"), [], PATIENCE, step=0.5)


def finding(router, fault, saying=""):
    """Waits for it."""
    __tracebackhide__ = True
    return wait_for(lambda: [each for each in router.show("doctor") if each["fault"] == fault
                             and saying in each["problem"]] or None, PATIENCE)[0]


def apply_fix(router, found):
    assert found["fix"], found
    router.run("bash", "-ec", "\n".join(found["fix"]))


def cure(router, fault, saying=""):
    """Sees the fault named, runs its fix, and sees a healthy router."""
    __tracebackhide__ = True
    found = finding(router, fault, saying)
    apply_fix(router, found)
    content(router)
    return found
