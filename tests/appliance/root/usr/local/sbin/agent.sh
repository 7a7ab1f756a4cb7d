#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Runs the host's commands. Each is a line of base64; the answer is the status and the output.
exec <>/dev/ttyS1 >&0
stty raw -echo
echo ready
while read -r command; do
	bash -ec "$(echo "$command" | base64 -d)" </dev/null >/run/agent.out 2>&1
	echo "$? $(base64 -w0 /run/agent.out)"
done
