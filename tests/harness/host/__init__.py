# SPDX-License-Identifier: GPL-2.0
"""What runs on the build machine: set-up, builds, linters and the guests' life cycle."""
