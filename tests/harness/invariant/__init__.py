# SPDX-License-Identifier: GPL-2.0
"""Random networks under random events, judged by where packets go.

`network` is what the operator has set up, `generator` makes and changes one, `policy` says what
it must deliver, and `trial` runs it and judges. `proxied` does the second and the third for
networks with Area Proxy.
"""
