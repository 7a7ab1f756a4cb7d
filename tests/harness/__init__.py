# SPDX-License-Identifier: GPL-2.0
"""The test harness. `host` builds and boots guests; the other modules run inside one."""
