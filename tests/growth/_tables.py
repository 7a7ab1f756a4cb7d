# SPDX-License-Identifier: GPL-2.0
"""Many prefixes and many rules, for the cases of policy, SR and Area Proxy."""

from harness import tlv
from harness.wait import wait_for

PATIENCE = 600


def subnet(number):
    return f"20.{number >> 8}.{number & 255}.0/24"


def host(number):
    return f"30.0.{number >> 8}.{number & 255}/32"


def configure(router, commands):
    router.run("isis", "-batch", "-", input="".join(f"{each}\n" for each in commands),
               timeout=PATIENCE)


def flood_entries(peer, node, entries, per_fragment=70, level=None):
    """Floods TLVs as the fragments of `node` from 1 on."""
    peer.flood(*(peer.make_lsp(node, *entries[at:at + per_fragment], level=level,
                               fragment=1 + at // per_fragment)
                 for at in range(0, len(entries), per_fragment)))


def flood_subnets(peer, count):
    flood_entries(peer, peer, [tlv.prefixes({subnet(n): 1}) for n in range(count)], 140)


def settle(router):
    wait_for(lambda: "converging" not in router.status()["flags"], PATIENCE)
