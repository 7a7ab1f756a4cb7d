# SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note
#
# "make netlink" writes uapi/linux/isis.h and kmod/netlink/generated.c from this
# file. Only append to a list: the place of an entry is its number.

name: isis
protocol: genetlink-legacy
version: 1
kernel-policy: per-op
uapi-header: linux/isis.h
c-family-name: isis-genl-name
c-version-name: isis-genl-version

doc: |
  Configures and queries the IS-IS routers of the socket's network namespace. A
  message with the attribute vrf is about the router of that VRF, and one
  without it about the router outside every VRF. If that router does not exist,
  the error is ENOENT.

  A reply carries the command of its request, and a notification has the format
  of a dump entry. The routers of all VRFs notify the groups whose names start
  with "vrf-". A released name or number never changes.

  A change takes effect whole or not at all. It needs CAP_NET_ADMIN in the
  initial user namespace or, with the module parameter user_namespaces=1, in the
  one that owns the network namespace. Anyone may read.

  A switch is a u32 that is 0 or 1. An address is 4 or 16 bytes in network
  order. A system ID, a node ID and an LSP ID are 6, 7 and 8 bytes as on the
  wire.

definitions:
  -
    type: const
    name: inherit
    doc: As a level's metric or priority, it means that of the interface.
    value: 0xffffffff
  -
    type: const
    name: system-id-len
    value: 6
  -
    type: const
    name: node-id-len
    value: 7
  -
    type: const
    name: lsp-id-len
    value: 8
  -
    type: const
    name: area-max-len
    value: 13
  -
    type: const
    name: max-areas
    value: 3
  -
    type: const
    name: hostname-max-len
    value: 255
  -
    type: const
    name: max-srlgs
    value: 128
  -
    type: const
    name: secret-max-len
    value: 255
  -
    type: const
    name: password-max-len
    doc: Of a cleartext secret.
    value: 64
  -
    type: const
    name: key-origin-max-len
    value: 255
  -
    type: const
    name: max-paths
    value: 256
  -
    type: const
    name: lsp-mtu-min
    value: 512
  -
    type: const
    name: lsp-mtu-max
    doc: Also the largest LSP that the router accepts.
    value: 16384
  -
    type: const
    name: nexthop-id-first
    doc: Our nexthop objects have IDs from here, far from those of other programs.
    value: 1870000000
  -
    type: const
    name: nexthop-ids
    value: 10000000
  -
    type: const
    name: settings-nest-min
    doc: |
      From this type up, each attribute of a router, interface or inter-AS link
      is a nest with the settings of one feature, and no state. A request
      changes the members that it has.
    value: 64
  -
    type: enum
    name: levels
    doc: A set of levels.
    entries: [ none, "1", "2", "1-2", proxy ]
  -
    type: enum
    name: metric-style
    name-prefix: isis-metric-
    doc: Which reachability TLVs are sent. Both kinds are always read.
    entries:
      - wide
      - narrow
      -
        name: transition
        doc: Both.
  -
    type: enum
    name: drop
    doc: Why a PDU was dropped. Also the attribute types in the nest drops.
    render-max: true
    entries: [
      none, queue-full, no-memory, truncated, bad-header, version-skew,
      id-len-mismatch, max-areas-mismatch, unknown-type, tlv-truncated,
      tlv-malformed, bad-checksum, too-large, circuit-type-mismatch,
      level-mismatch, area-mismatch, mtu-mismatch, duplicate-system-id,
      no-common-family, no-common-topology, wrong-neighbor, no-adjacency,
      adjacency-limit, other-instance, database-full, proxy-pending,
      auth-missing, auth-failed, not-a-boundary, bfd-down ]
  -
    type: flags
    name: router-flag
    name-prefix: isis-router-f-
    doc: The conditions that a router is in.
    entries:
      -
        name: attached
        doc: It sets the attached bit.
      -
        name: attached-ipv6
        doc: It does so in the IPv6 topology.
      -
        name: duplicate-id
        doc: Another router has its system ID.
      -
        name: sequence-wait
        doc: A fragment has used up its sequence numbers and is silent.
      -
        name: converging
        doc: The FIB is behind the database.
      -
        name: over-limit
        doc: A limit was passed, so it is overloaded.
      -
        name: starting
        doc: It is overloaded until startup-overload has passed.
      -
        name: vrf-absent
        doc: No VRF has the name, and table is 0.
      -
        name: fragments-full
        doc: Some entries fit in none of its fragments.
      -
        name: max-redistributed
        doc: The limit of redistribution keeps some prefixes back.
  -
    type: enum
    name: inline-nexthops
    name-prefix: isis-inline-
    doc: The routes that have their gateways in them, and no nexthop object.
    entries: [ "off", host, all ]
  -
    type: enum
    name: attached
    name-prefix: isis-attached-
    doc: When a level 1-2 router sets the attached bit.
    entries:
      -
        name: auto
        doc: While it reaches another area.
      - never
      - always
  -
    type: enum
    name: spf-state
    name-prefix: isis-spf-
    doc: The states of RFC 8405.
    entries: [ quiet, short-wait, long-wait ]
  -
    type: enum
    name: run-kind
    name-prefix: isis-run-
    doc: What a route computation had to do.
    entries:
      -
        name: spf
        doc: The topology had changed.
      -
        name: prefix
        doc: Only prefixes had changed.
  -
    type: enum
    name: run-cause
    name-prefix: isis-cause-
    doc: What started a route computation.
    entries: [ lsp, adjacency, configuration, local-prefix ]
  -
    type: enum
    name: interface-type
    name-prefix: isis-interface-
    doc: The kind of circuit.
    entries: [ broadcast, point-to-point ]
  -
    type: enum
    name: interface-state
    name-prefix: isis-interface-
    doc: Whether IS-IS runs on an interface, or why not.
    entries:
      -
        name: absent
        doc: No device has the name.
      - down
      - up
      -
        name: passive
        doc: Only its prefixes are advertised.
      -
        name: unsupported
        doc: The device is neither like Ethernet nor a GRE tunnel.
      -
        name: mtu-too-small
        doc: An LSP of lsp-mtu bytes would not fit.
      -
        name: no-level
        doc: It has no level in common with the router.
      -
        name: proxy-pending
        doc: A boundary that is silent, for want of a proxy ID or to be drained.
      -
        name: other-vrf
        doc: The device is not in the router's VRF.
      -
        name: shutdown
        doc: The router is shut down.
  -
    type: flags
    name: te-unset
    doc: The TE attributes to forget. The bit of each is 1 << its type.
    value-start: 1
    entries: [
      metric, bandwidth, reservable, unreserved, admin-group, srlgs, delay,
      neighbor, neighbor6 ]
  -
    type: enum
    name: interas-state
    name-prefix: isis-interas-
    doc: Whether an inter-AS link is advertised, or why not.
    entries:
      -
        name: absent
        doc: No device has the name.
      - down
      - advertised
      - te-off
      - no-router-id
      -
        name: no-level
        doc: It has no level in common with the router.
      -
        name: suppressed
        doc: It is up, but has been flapping.
  -
    type: enum
    name: adj-state
    name-prefix: isis-adj-
    doc: The state of an adjacency, with the values of RFC 5303.
    entries: [ up, init, down ]
  -
    type: enum
    name: adj-reason
    name-prefix: isis-adj-
    doc: Why an adjacency changed.
    entries:
      -
        name: hello
        doc: The handshake moved it.
      - hold-expired
      - interface-down
      - cleared
      - reconfigured
      -
        name: neighbor-changed
        doc: The neighbour has a new ID, circuit or level.
      -
        name: rejected
        doc: Its hellos are no longer acceptable.
      -
        name: bfd-down
        doc: Its BFD session has failed.
      -
        name: resumed
        doc: It was restored from the state that was saved before a restart.
  -
    type: flags
    name: lsp-flag
    name-prefix: isis-lsp-f-
    doc: What the router knows of an LSP.
    entries:
      -
        name: own
        doc: It has our system ID.
      -
        name: reachable
        doc: The last SPF reached its node, in any topology.
      -
        name: blanked
        doc: |
          The secret part of TLV 10 is zeros, so the checksum fails. After a
          password that is zero too, but in a dump with CAP_NET_ADMIN.
  -
    type: enum
    name: route-source
    name-prefix: isis-source-
    doc: Where a prefix comes from.
    entries:
      - connected
      - redistributed
      -
        name: default
        doc: A rule of the kind default.
      -
        name: summary
        doc: The discard route of a summary.
      - lsp
      -
        name: attached
        doc: The default route that the attached bit gives.
  -
    type: flags
    name: prefix-flag
    name-prefix: isis-prefix-f-
    doc: The bits that a prefix is advertised with.
    entries:
      -
        name: down
        doc: The up/down bit.
      - external
      - external-metric
      -
        name: readvertised
        doc: The R flag of RFC 7794.
      -
        name: node
        doc: The N flag of RFC 7794.
  -
    type: enum
    name: fib-state
    name-prefix: isis-fib-
    doc: Whether the kernel has a route.
    entries:
      -
        name: none
        doc: The prefix is our own, so there is nothing to install.
      - pending
      - installed
      - refused
  -
    type: enum
    name: verdict
    doc: How a candidate for a route compares with the winner.
    entries:
      - best
      - unreachable
      - worse-source
      - worse-class
      - worse-metric
      -
        name: farther
        doc: The external metrics are equal, and it is farther away.
      -
        name: not-used
        doc: An ignored attached bit, or a detour that may loop.
      -
        name: farther-inside
        doc: The metrics outside a proxied area are equal.
  -
    type: flags
    name: node-flag
    name-prefix: isis-node-f-
    doc: What SPF knows of a node.
    entries: [ self, overload, attached ]
  -
    type: enum
    name: rule-kind
    name-prefix: isis-rule-
    doc: |
      What a rule does. Each kind says which attributes name a rule, and which
      others it takes.
    entries:
      - unspec
      -
        name: leak
        doc: |
          Filters what passes into the one level in levels. Named by levels,
          prefix, prefix-len and any ge, le and tag. Takes deny.
      -
        name: summary
        doc: |
          Named by the one level in levels, prefix and prefix-len. Takes metric.
      -
        name: redistribute
        doc: |
          Named by protocol, levels and any prefix, prefix-len, ge and le. Takes
          metric, external-metric, deny and tag.
      -
        name: default
        doc: |
          Named by levels and a prefix of zeros. Takes metric and conditional.
      -
        name: capability
        doc: A sub-TLV of TLV 242. Named by type, value and any scope.
      -
        name: sid
        doc: |
          Named by prefix and prefix-len. Needs index, and takes php and
          explicit-null.
  -
    type: enum
    name: scope
    doc: How far an advertisement is flooded.
    entries: [ area, domain ]
  -
    type: enum
    name: sid-kind
    name-prefix: isis-sid-
    doc: What a segment leads to.
    entries: [ prefix, area, adjacency ]
  -
    type: enum
    name: sid-state
    name-prefix: isis-sid-
    doc: Whether a segment is installed, or why not.
    entries:
      - installed
      - pending
      - refused
      -
        name: conflict
        doc: Another prefix has won its index, or the prefix has two.
      -
        name: out-of-range
        doc: The index is outside our SRGB.
      -
        name: no-path
        doc: No next hop has a label for it.
  -
    type: flags
    name: proxy-role
    name-prefix: isis-proxy-
    doc: A router's roles in Area Proxy. It has none while that is off.
    entries: [ inside, edge, candidate, leader ]
  -
    type: enum
    name: proxy-problem
    name-prefix: isis-problem-
    doc: What is wrong with a router of a proxied area.
    entries:
      -
        name: isolated
        doc: It has no level-2 path to any other router inside.
      -
        name: standby
        doc: It leads a part of the area that has given way to another leader.
      -
        name: cut-off
        doc: It has LSPs at level 1, but no link connects it.
      -
        name: not-a-boundary
        doc: The interface runs level 1-2, and a router outside is on it.
      -
        name: overloaded-edge
        doc: It is an edge, and overloaded. The interface, if any, is drained.
      -
        name: overloaded
        doc: It is overloaded, and the area cannot be crossed.
      -
        name: not-crossable
        doc: It is an edge that has no path to the other edges.
      -
        name: level-1-only
        doc: The interface, or each of its links inside, lacks level 2.
      -
        name: maximum-metric
        doc: The interface is inside, and has the maximum metric.
      -
        name: overload-copied
        doc: Its O bit stops all IPv6 transit through the area.
      -
        name: one-family
        doc: It lacks an address family that the Proxy LSP lists.
      -
        name: level-1-default
        doc: It has a default route at level 1, which stays inside.
      -
        name: sid-conflict
        doc: One of its SIDs has no label, because of a conflict.
  -
    type: enum
    name: key-algorithm
    name-prefix: isis-key-
    doc: How a key signs.
    entries: [
      cleartext, hmac-md5, hmac-sha-1, hmac-sha-256, hmac-sha-384,
      hmac-sha-512, hmac-sha-224 ]
  -
    type: enum
    name: bfd-state
    name-prefix: isis-bfd-
    doc: The state of a BFD session, numbered as in RFC 5880 4.1.
    entries: [ admin-down, down, init, up ]
  -
    type: enum
    name: bfd-diag
    name-prefix: isis-bfd-diag-
    doc: Why a BFD session last left the state up, numbered as in RFC 5880 4.1.
    entries: [
      none, expired, echo-failed, neighbor-down, forwarding-reset, path-down,
      concatenated-down, admin-down, reverse-concatenated-down ]
  -
    type: enum
    name: fast-reroute
    name-prefix: isis-frr-
    doc: How backup next hops are found.
    entries: [ "off", lfa, ti-lfa ]
  -
    type: enum
    name: protect
    name-prefix: isis-protect-
    doc: The failure that a backup is to survive.
    entries: [ link, node ]
  -
    type: enum
    name: protection
    name-prefix: isis-protection-
    doc: What keeps a route working when its first link fails, or why nothing does.
    entries:
      -
        name: lfa
        doc: A loop-free alternate (RFC 5286).
      -
        name: ti-lfa
        doc: The path after convergence, with any labels that it needs (RFC 9855).
      -
        name: ecmp
        doc: It has next hops on several links.
      -
        name: pending
        doc: The backups are being computed.
      -
        name: no-path
        doc: No other link leads there.
      -
        name: no-lfa
        doc: Every other neighbour would send the packets back.
      -
        name: no-sid
        doc: A router on the other path lacks a SID that the repair needs.
      -
        name: too-many-labels
      -
        name: refused
        doc: The kernel would not take the backup.
      -
        name: limit
        doc: The computation would take too much memory.
  -
    type: enum
    name: log-kind
    name-prefix: isis-log-
    doc: The logs of a router.
    entries:
      -
        name: neighbor
        doc: Adjacencies that came up or went down.
      -
        name: lsp
        doc: New versions of LSPs.
      -
        name: spf
        doc: Route computations.
  -
    type: flags
    name: lsp-change
    name-prefix: isis-change-
    doc: How a version of an LSP differs from the last. A refresh has none.
    entries:
      -
        name: new
      -
        name: purged
      -
        name: links
      -
        name: prefixes
      -
        name: overload
        doc: The overload bit was set or cleared.
      -
        name: attached
        doc: The attached bit was set or cleared.
      -
        name: other
        doc: Any other TLV or bit.
  -
    type: enum
    name: difference
    name-prefix: isis-difference-
    doc: What became of a link or a prefix in a new version of an LSP.
    entries:
      -
        name: none
      -
        name: added
      -
        name: removed
      -
        name: metric
      -
        name: attributes
        doc: Its flags or sub-TLVs have changed.
  -
    type: enum
    name: authentication
    name-prefix: isis-authentication-
    doc: Whether received PDUs are checked.
    entries:
      -
        name: "off"
        doc: There is no key.
      -
        name: optional
        doc: A key has check off, so unsigned PDUs are taken.
      -
        name: required
  -
    type: enum
    name: restart-phase
    name-prefix: isis-restart-
    doc: Where a router is in a restart of its own.
    entries:
      - none
      -
        name: announced
        doc: Its hellos and BFD packets ask the neighbours to wait.
      -
        name: leaving
        doc: It is being removed in silence.
      -
        name: loading
        doc: It sends and receives nothing, and takes restart-load.
      -
        name: syncing
        doc: It waits for the neighbours' LSPs.
      -
        name: computing
        doc: It computes its routes.
      -
        name: electing
        doc: It holds the election of Area Proxy.
      -
        name: adopting
        doc: It reads the routes that were left in the FIB.
      -
        name: issuing
        doc: It issues its LSPs. After that it writes to the FIB again.
  -
    type: enum
    name: neighbor-restart
    name-prefix: isis-neighbor-restart-
    doc: What a neighbour's Restart TLV says (RFC 8706).
    entries:
      -
        name: absent
        doc: Its hellos have no such TLV.
      - capable
      -
        name: planned
        doc: It has set PR.
      -
        name: restarting
        doc: It has set RR.
  -
    type: enum
    name: election-state
    name-prefix: isis-election-
    doc: The state of a router in the election of Area Proxy.
    entries:
      - "off"
      -
        name: isolated
        doc: It uses no proxy ID.
      -
        name: syncing
        doc: From here on it uses the leader's.
      -
        name: standby
        doc: From here on it says that it is a candidate.
      -
        name: follower
        doc: From here on it may offer the ID.
      - elected
      -
        name: leader
        doc: It issues the Proxy LSP.
  -
    type: enum
    name: saved-kind
    name-prefix: isis-saved-
    doc: |
      The records of a saved state, in the order of a dump. Files hold them, so
      a later release takes every record that an earlier one has made.
    entries:
      -
        name: routes
        doc: table, metric and protocol; with Segment Routing, the two blocks.
      -
        name: router
        doc: system-id, age, starting and partial.
      -
        name: proxy
        doc: election, offering, leader, source and offer.
      -
        name: lsp
        doc: pdu and filter.
      -
        name: layout
        doc: level, fragment and some of that fragment's entries, in order.
      -
        name: interface
        doc: From name to goodbye, and the system-id that it speaks with.
      -
        name: neighbor
        doc: name, snpa, age, a hello in pdu, and from label4 on.

attribute-sets:
  -
    name: router
    name-prefix: isis-a-router-
    enum-name: isis-router-attr
    doc: A router's settings and state.
    attributes:
      -
        name: system-id
        type: binary
        checks: { exact-len: system-id-len }
      -
        name: area
        doc: An area address. Those of a request replace all others.
        type: binary
        multi-attr: true
        checks: { min-len: 1, max-len: area-max-len }
      -
        name: levels
        type: u32
        enum: levels
        checks: { min: 1, max: 3 }
      -
        name: hostname
        doc: Printable ASCII without spaces, or empty for none.
        type: string
        checks: { max-len: hostname-max-len }
      -
        name: metric-style
        type: u32
        enum: metric-style
        checks: { max: 2 }
      -
        name: multi-topology
        doc: IPv6 has a topology of its own (RFC 5120).
        type: u32
        checks: { max: 1 }
      -
        name: overload
        type: u32
        checks: { max: 1 }
      -
        name: router-id
        doc: Zero lets the router choose.
        type: binary
        display-hint: ipv4
        checks: { exact-len: 4 }
      -
        name: router-id6
        doc: Zero lets the router choose.
        type: binary
        display-hint: ipv6
        checks: { exact-len: 16 }
      -
        name: table
        doc: The routing table. Refused in a VRF, whose table is used.
        type: u32
        checks: { min: 1 }
      -
        name: route-metric
        doc: The kernel's metric of our routes.
        type: u32
        checks: { min: 1 }
      -
        name: max-paths
        doc: Next hops of one route.
        type: u32
        checks: { min: 1, max: max-paths }
      -
        name: lsp-mtu
        doc: The largest LSP that we originate, in bytes.
        type: u32
        checks: { min: lsp-mtu-min, max: lsp-mtu-max }
      -
        name: lsp-lifetime
        doc: In seconds.
        type: u32
        checks: { min: 2, max: 65535 }
      -
        name: lsp-refresh
        doc: In seconds, and less than lsp-lifetime.
        type: u32
        checks: { min: 1, max: 65534 }
      -
        name: spf-initial
        doc: INITIAL_SPF_DELAY of RFC 8405, in milliseconds.
        type: u32
        checks: { max: 600000 }
      -
        name: spf-short
        doc: SHORT_SPF_DELAY, in milliseconds.
        type: u32
        checks: { max: 600000 }
      -
        name: spf-long
        doc: LONG_SPF_DELAY, in milliseconds.
        type: u32
        checks: { max: 600000 }
      -
        name: spf-learn
        doc: TIME_TO_LEARN_INTERVAL, in milliseconds.
        type: u32
        checks: { max: 600000 }
      -
        name: spf-holddown
        doc: HOLDDOWN_INTERVAL, in milliseconds.
        type: u32
        checks: { max: 600000 }
      -
        name: flood-burst
        doc: LSPs sent at once to a neighbour that advertises no pace.
        type: u32
        checks: { min: 1, max: 65535 }
      -
        name: flood-interval
        doc: Microseconds between the LSPs after that burst.
        type: u32
        checks: { max: 1000000 }
      -
        name: as
        doc: Our AS number, or 0 for none.
        type: u32
      -
        name: te
        doc: Advertise traffic engineering attributes.
        type: u32
        checks: { max: 1 }
      -
        name: sr
        doc: Segment Routing (RFC 8667).
        type: u32
        checks: { max: 1 }
      -
        name: srgb-first
        doc: The first label for prefix SIDs.
        type: u32
        checks: { min: 16, max: 1048575 }
      -
        name: srgb-last
        type: u32
        checks: { min: 16, max: 1048575 }
      -
        name: srlb-first
        doc: The first label for adjacency SIDs.
        type: u32
        checks: { min: 16, max: 1048575 }
      -
        name: srlb-last
        type: u32
        checks: { min: 16, max: 1048575 }
      -
        name: proxy
        doc: Area Proxy (RFC 9666).
        type: u32
        checks: { max: 1 }
      -
        name: proxy-system-id
        doc: Unless it is zero, the router is a candidate for leader.
        type: binary
        checks: { exact-len: system-id-len }
      -
        name: proxy-hostname
        doc: Of the Proxy LSP, or empty for none.
        type: string
        checks: { max-len: hostname-max-len }
      -
        name: proxy-priority
        doc: To become the leader.
        type: u32
        checks: { max: 255 }
      -
        name: area-sid-prefix
        doc: |
          An address, which needs the next two attributes; or empty for no Area
          SID.
        type: binary
        checks: { max-len: 16 }
      -
        name: area-sid-prefix-len
        type: u32
        checks: { max: 128 }
      -
        name: area-sid-index
        type: u32
      -
        name: max-lsps
        doc: LSPs at both levels.
        type: u32
        checks: { min: 1, max: 2147483647 }
      -
        name: max-database
        doc: Bytes of LSPs.
        type: u32
        checks: { min: 1, max: 2147483647 }
      -
        name: max-routes
        doc: Prefix entries of LSPs.
        type: u32
        checks: { min: 1, max: 2147483647 }
      -
        name: max-adjacencies
        type: u32
        checks: { min: 1, max: 2147483647 }
      -
        name: max-queue
        doc: LSPs and SNPs that may wait on one interface.
        type: u32
        checks: { min: 32, max: 16384 }
      -
        name: min-lifetime
        doc: |
          The least lifetime that a received LSP is given, in seconds (RFC
          7987). It is 0, or at least lsp-lifetime.
        type: u32
        checks: { max: 65535 }
      -
        name: flags
        type: u32
        enum: router-flag
      -
        name: spf-state
        type: u32
        enum: spf-state
      -
        name: lsps
        doc: In the databases of both levels.
        type: u32
      -
        name: routes
        doc: In the kernel's FIB.
        type: u32
      -
        name: omitted
        doc: Entries that fit in none of our fragments.
        type: u32
      -
        name: counters
        type: nest
        nested-attributes: counters
      -
        name: run
        doc: The recent route computations, oldest first.
        type: nest
        nested-attributes: run
        multi-attr: true
      -
        name: startup-overload
        doc: Seconds after router-add for which the router is overloaded.
        type: u32
        checks: { max: 86400 }
      -
        name: protectable
        doc: With fast-reroute, the routes in the FIB that have a next hop.
        type: u32
      -
        name: protected
        doc: Those of them that have a backup, or several links.
        type: u32
      -
        name: status
        type: nest
        nested-attributes: status
      -
        name: resume
        doc: |
          For router-add. The router stays silent and leaves the FIB alone until
          restart-resume. If it is removed before that, it leaves no trace.
        type: flag
      # New state goes here. New settings go in the nests, from 64 up.
      - &force
        name: force
        name-prefix: isis-a-
        doc: |
          Take a setting that cannot work at present, as a running router keeps
          one: a level that it does not run, a device that cannot carry LSPs,
          labels outside the kernel's table or the SRGB. Not for router-add.
        value: 61
        type: flag
      - &replace
        name: replace
        name-prefix: isis-a-
        doc: |
          A set of a router, interface or inter-AS link returns what it does not
          name to the default. An add of a rule or key takes the place of one
          with the same name.
        value: 62
        type: flag
      - &vrf
        name: vrf
        name-prefix: isis-a-
        doc: In any message, the VRF whose router it is about.
        value: 63
        type: string
        checks: { max-len: 15 }
      -
        name: fib
        value: 64
        type: nest
        nested-attributes: router-fib
      -
        name: attached
        type: nest
        nested-attributes: router-attached
      -
        name: redistribute
        type: nest
        nested-attributes: router-redistribute
      -
        name: maintenance
        type: nest
        nested-attributes: router-maintenance
      -
        name: area-proxy
        type: nest
        nested-attributes: router-area-proxy
      -
        name: repair
        type: nest
        nested-attributes: router-repair
  -
    name: router-fib
    name-prefix: isis-a-router-fib-
    enum-name: isis-router-fib-attr
    doc: How routes are written into the kernel.
    attributes:
      -
        name: protocol
        doc: The protocol number (RTPROT_*) of our routes and next hops.
        type: u32
        checks: { min: 5, max: 255 }
      -
        name: inline-nexthops
        doc: Which routes are written without a nexthop object.
        type: u32
        enum: inline-nexthops
        checks: { max: 2 }
      -
        name: source
        doc: The preferred source of our IPv4 routes; zero for none.
        type: binary
        checks: { exact-len: 4 }
      -
        name: source6
        doc: The preferred source of our IPv6 routes; zero for none.
        type: binary
        checks: { exact-len: 16 }
      -
        name: ipv4-via-ipv6
        doc: IPv4 uses IPv6 next hops on links with no IPv4 address.
        type: u32
        checks: { max: 1 }
  -
    name: router-attached
    name-prefix: isis-a-router-attached-
    enum-name: isis-router-attached-attr
    doc: The attached bit.
    attributes:
      -
        name: mode
        doc: When the router sets it.
        type: u32
        enum: attached
        checks: { max: 2 }
      -
        name: use
        doc: The router follows the attached bits of others.
        type: u32
        checks: { max: 1 }
  -
    name: router-redistribute
    name-prefix: isis-a-router-redistribute-
    enum-name: isis-router-redistribute-attr
    doc: What holds for all redistribution rules together.
    attributes:
      -
        name: limit
        doc: So many prefixes are redistributed at most; 0 for no limit.
        type: u32
  -
    name: router-maintenance
    name-prefix: isis-a-router-maintenance-
    enum-name: isis-router-maintenance-attr
    doc: Taking a router out of service.
    attributes:
      -
        name: shutdown
        doc: The router is stopped, and keeps its settings.
        type: u32
        checks: { max: 1 }
      -
        name: drain
        doc: Every interface is drained.
        type: u32
        checks: { max: 1 }
  -
    name: router-repair
    name-prefix: isis-a-router-repair-
    enum-name: isis-router-repair-attr
    doc: Fast reroute.
    attributes:
      -
        name: fast-reroute
        type: u32
        enum: fast-reroute
        checks: { max: 2 }
      -
        name: protect
        type: u32
        enum: protect
        checks: { max: 1 }
      -
        name: microloop-delay
        doc: Milliseconds for which a repair outlasts the SPF (RFC 8333).
        type: u32
        checks: { max: 60000 }
  -
    name: router-area-proxy
    name-prefix: isis-a-router-area-proxy-
    enum-name: isis-router-area-proxy-attr
    doc: What a candidate for area leader does about the other routers.
    attributes:
      -
        name: strict
        doc: A router that is not ready stops a proxy that is running.
        type: u32
        checks: { max: 1 }
      -
        name: copy-overload
        doc: The O bits of topologies go into the Proxy LSP (RFC 9666 4.4.9).
        type: u32
        checks: { max: 1 }
  -
    name: counters
    name-prefix: isis-counter-
    enum-name: isis-counter
    doc: What a router has done since it was added.
    attributes:
      -
        name: spf-runs
        type: u64
      -
        name: prefix-runs
        doc: Computations that needed no SPF.
        type: u64
      -
        name: lsps-originated
        type: u64
      -
        name: lsps-expired
        type: u64
      -
        name: lsps-retransmitted
        type: u64
      -
        name: own-lsp-purges
        doc: Purges by others of an LSP that we issue.
        type: u64
      -
        name: sequence-skips
        type: u64
      -
        name: sequence-wraps
        type: u64
      -
        name: adjacency-changes
        type: u64
      -
        name: fib-route-writes
        type: u64
      -
        name: fib-group-replaces
        type: u64
      -
        name: fib-errors
        type: u64
      -
        name: alloc-failures
        type: u64
      -
        name: congestion-events
        type: u64
      -
        name: over-limit
        doc: LSPs that were refused, or read only in part.
        type: u64
      -
        name: fib-deletions
        doc: Our routes and next hops that other programs deleted.
        type: u64
  -
    name: run
    name-prefix: isis-a-run-
    enum-name: isis-run-attr
    doc: One route computation.
    attributes:
      -
        name: age
        doc: Milliseconds since it began.
        type: u64
      -
        name: kind
        type: u32
        enum: run-kind
      -
        name: cause
        type: u32
        enum: run-cause
      -
        name: lsp-id
        doc: The first LSP that caused it, if one did.
        type: binary
      -
        name: levels
        type: u32
        enum: levels
      -
        name: duration
        doc: In microseconds.
        type: u32
      -
        name: routes-changed
        type: u32
  -
    name: interface
    name-prefix: isis-a-interface-
    enum-name: isis-interface-attr
    doc: An interface's settings and state.
    attributes:
      -
        name: name
        doc: Of a device, which need not exist.
        type: string
        checks: { max-len: 15 }
      -
        name: type
        type: u32
        enum: interface-type
        checks: { max: 1 }
      -
        name: levels
        doc: With none, it has those of the router.
        type: u32
        enum: levels
        checks: { max: 3 }
      -
        name: metric
        type: u32
        checks: { max: 16777215 }
      -
        name: passive
        doc: Advertise its prefixes, and send nothing on it.
        type: u32
        checks: { max: 1 }
      -
        name: priority
        doc: To become the DIS.
        type: u32
        checks: { max: 127 }
      -
        name: padding
        doc: Pad hellos to the MTU.
        type: u32
        checks: { max: 1 }
      -
        name: hello-interval
        doc: In milliseconds.
        type: u32
        checks: { min: 10, max: 600000 }
      -
        name: hello-multiplier
        doc: The holding time, in intervals.
        type: u32
        checks: { min: 2, max: 1000 }
      -
        name: ipv4
        type: u32
        checks: { max: 1 }
      -
        name: ipv6
        type: u32
        checks: { max: 1 }
      -
        name: te
        type: nest
        nested-attributes: te
      -
        name: state
        type: u32
        enum: interface-state
      -
        name: ifindex
        doc: If the device exists.
        type: u32
      -
        name: mtu
        doc: If the device exists.
        type: u32
      -
        name: active-levels
        type: u32
        enum: levels
      -
        name: circuit-id
        doc: The extended local circuit ID.
        type: u32
      -
        name: pseudonode
        doc: The pseudonode number that we use if we are elected.
        type: u32
      -
        name: lan-id-1
        doc: A node ID, once level 1 has a DIS.
        type: binary
      -
        name: lan-id-2
        doc: A node ID, once level 2 has a DIS.
        type: binary
      -
        name: dis-levels
        doc: Where we are the DIS.
        type: u32
        enum: levels
      -
        name: adjacencies
        doc: How many are up.
        type: u32
      -
        name: received
        type: nest
        nested-attributes: pdus
      -
        name: sent
        type: nest
        nested-attributes: pdus
      -
        name: send-errors
        type: u64
      -
        name: drops
        doc: A u64 for each reason of a drop.
        type: nest
        nested-attributes: drops
      -
        name: last-drop
        doc: |
          The latest reason. For a minute no-adjacency does not replace another,
          which is likely to be its cause.
        type: u32
        enum: drop
      -
        name: last-drop-age
        doc: In milliseconds.
        type: u64
      -
        name: last-drop-snpa
        doc: The sender of that PDU.
        type: binary
        display-hint: mac
      -
        name: metric-1
        doc: The metric at level 1, up to 16777215; or inherit.
        type: u32
      -
        name: metric-2
        doc: The metric at level 2, up to 16777215; or inherit.
        type: u32
      -
        name: priority-1
        doc: The priority at level 1, up to 127; or inherit.
        type: u32
      -
        name: priority-2
        doc: The priority at level 2, up to 127; or inherit.
        type: u32
      -
        name: metric6
        doc: The metric in the IPv6 topology; or inherit.
        type: u32
      -
        name: metric-offset
        doc: What a drain, ours or the neighbour's, adds to its metric.
        type: u32
      -
        name: last-drop-current
        doc: 1 while the cause of the last drop is still there.
        type: u32
      -
        name: rejection
        doc: The senders whose PDUs are being dropped, up to 8.
        type: nest
        nested-attributes: rejection
        multi-attr: true
      -
        name: authentication
        doc: Of its hellos.
        type: u32
        enum: authentication
      -
        name: authenticated-levels
        doc: Those whose LSPs and SNPs have a key.
        type: u32
        enum: levels
      # New state goes here. New settings go in the nests, from 64 up.
      - *force
      - *replace
      - *vrf
      -
        name: prefixes
        value: 64
        type: nest
        nested-attributes: interface-prefixes
      -
        name: bfd
        type: nest
        nested-attributes: interface-bfd
      -
        name: maintenance
        type: nest
        nested-attributes: interface-maintenance
  -
    name: interface-prefixes
    name-prefix: isis-a-interface-prefixes-
    enum-name: isis-interface-prefixes-attr
    doc: How an interface's subnets are advertised.
    attributes:
      -
        name: advertise
        doc: They are in our LSPs.
        type: u32
        checks: { max: 1 }
      -
        name: tag
        doc: Their tag (RFC 5130); 0 for none.
        type: u32
  -
    name: interface-bfd
    name-prefix: isis-a-interface-bfd-
    enum-name: isis-interface-bfd-attr
    doc: BFD on an interface.
    attributes:
      -
        name: enable
        type: u32
        checks: { max: 1 }
      -
        name: interval
        doc: Microseconds between packets, in both directions.
        type: u32
        checks: { min: 3300, max: 10000000 }
      -
        name: multiplier
        doc: So many lost packets end a session.
        type: u32
        checks: { min: 1, max: 255 }
  -
    name: interface-maintenance
    name-prefix: isis-a-interface-maintenance-
    enum-name: isis-interface-maintenance-attr
    doc: Taking a link out of service (RFC 8500).
    attributes:
      -
        name: drain
        doc: The link is a last resort, in both directions.
        type: u32
        checks: { max: 1 }
      -
        name: reverse-metric
        doc: A neighbour may raise our metric towards it.
        type: u32
        checks: { max: 1 }
  -
    name: pdus
    name-prefix: isis-pdus-
    enum-name: isis-pdu-counter
    doc: PDUs of each kind.
    attributes:
      -
        name: hello
        type: u64
      -
        name: lsp
        type: u64
      -
        name: csnp
        type: u64
      -
        name: psnp
        type: u64
  -
    name: drops
    name-prefix: isis-drop-
    enum-name:
    doc: PDUs that were dropped, by reason. The types are the values of drop.
    attributes:
      -
        name: queue-full
        doc: More were waiting than max-queue allows, or 256 hellos.
        type: u64
      -
        name: no-memory
        type: u64
      -
        name: truncated
        doc: Shorter than its header or its length field.
        type: u64
      -
        name: bad-header
        doc: A fixed field has no legal value.
        type: u64
      -
        name: version-skew
        type: u64
      -
        name: id-len-mismatch
        type: u64
      -
        name: max-areas-mismatch
        type: u64
      -
        name: unknown-type
        type: u64
      -
        name: tlv-truncated
        doc: A TLV runs past the end.
        type: u64
      -
        name: tlv-malformed
        type: u64
      -
        name: bad-checksum
        type: u64
      -
        name: too-large
        doc: An LSP of more than 16384 bytes.
        type: u64
      -
        name: circuit-type-mismatch
        doc: A LAN hello on a point-to-point link, or the reverse.
        type: u64
      -
        name: level-mismatch
        type: u64
      -
        name: area-mismatch
        type: u64
      -
        name: mtu-mismatch
        type: u64
      -
        name: duplicate-system-id
        type: u64
      -
        name: no-common-family
        type: u64
      -
        name: no-common-topology
        type: u64
      -
        name: wrong-neighbor
        doc: TLV 240 names another system or circuit.
        type: u64
      -
        name: no-adjacency
        type: u64
      -
        name: adjacency-limit
        type: u64
      -
        name: other-instance
        doc: It belongs to another instance (RFC 8202).
        type: u64
      -
        name: database-full
        type: u64
      -
        name: proxy-pending
        doc: It came over a boundary before the proxy ID was known.
        type: u64
      -
        name: auth-missing
        type: u64
      -
        name: auth-failed
        type: u64
      -
        name: not-a-boundary
        doc: A router outside the proxied area spoke on an interface of level 1-2.
        type: u64
      -
        name: bfd-down
        doc: Both ends require BFD (RFC 6213), and its session is not up.
        type: u64
  -
    name: te
    name-prefix: isis-a-te-
    enum-name: isis-te-attr
    doc: |
      Traffic engineering attributes of a link. A request changes those that it
      has, and a reply has those that are set.
    attributes:
      -
        name: metric
        type: u32
        checks: { max: 16777215 }
      -
        name: bandwidth
        doc: In bit/s. Without it, the device's speed.
        type: u64
      -
        name: reservable
        doc: In bit/s. Without it, the bandwidth.
        type: u64
      -
        name: unreserved
        doc: In bit/s. Without it, the reservable bandwidth.
        type: u64
      -
        name: admin-group
        type: u32
      -
        name: srlgs
        doc: Up to max-srlgs groups, which replace all others.
        type: binary
        sub-type: u32
        checks: { max-len: 512 }
      -
        name: delay
        doc: One way, in microseconds.
        type: u32
        checks: { max: 16777215 }
      -
        name: neighbor
        doc: The far end's address.
        type: binary
        display-hint: ipv4
        checks: { exact-len: 4 }
      -
        name: neighbor6
        type: binary
        display-hint: ipv6
        checks: { exact-len: 16 }
      -
        name: unset
        doc: Only in a request.
        type: u32
        enum: te-unset
  -
    name: interas
    name-prefix: isis-a-interas-
    enum-name: isis-interas-attr
    doc: A link to another AS (RFC 9346).
    attributes:
      -
        name: name
        doc: Of a device, which need not exist.
        type: string
        checks: { max-len: 15 }
      -
        name: remote-as
        type: u32
        checks: { min: 1 }
      -
        name: remote-id
        doc: The TE Router ID of the remote ASBR, or zero for none.
        type: binary
        display-hint: ipv4
        checks: { exact-len: 4 }
      -
        name: remote-id6
        doc: Likewise. One of the two is needed.
        type: binary
        display-hint: ipv6
        checks: { exact-len: 16 }
      -
        name: levels
        doc: With none, it has those of the router.
        type: u32
        enum: levels
        checks: { max: 3 }
      -
        name: scope
        type: u32
        enum: scope
        checks: { max: 1 }
      -
        name: metric
        type: u32
        checks: { max: 16777215 }
      -
        name: te
        type: nest
        nested-attributes: te
      -
        name: reverse
        doc: |
          The direction from the remote ASBR. What it lacks is as in te. It may
          not have neighbor or neighbor6.
        type: nest
        nested-attributes: te
      -
        name: state
        type: u32
        enum: interas-state
      -
        name: damped
        doc: 1 if a change is waiting to be advertised.
        type: u32
      - *force
      - *replace
      - *vrf
  -
    name: neighbor
    name-prefix: isis-a-neighbor-
    enum-name: isis-neighbor-attr
    doc: An adjacency. A neighbour on a LAN has one for each level.
    attributes:
      -
        name: ifname
        type: string
        checks: { max-len: 15 }
      -
        name: ifindex
        type: u32
      -
        name: system-id
        type: binary
        checks: { exact-len: system-id-len }
      -
        name: hostname
        doc: The bytes of its TLV 137, which may be any.
        type: binary
      -
        name: snpa
        type: binary
        display-hint: mac
      -
        name: state
        type: u32
        enum: adj-state
      -
        name: levels
        doc: Those in use.
        type: u32
        enum: levels
      -
        name: circuit-type
        doc: Those that it offers.
        type: u32
        enum: levels
      -
        name: hold
        doc: Milliseconds left.
        type: u32
      -
        name: age
        doc: Milliseconds in this state.
        type: u64
      -
        name: priority
        doc: On a LAN.
        type: u32
      -
        name: circuit-id
        doc: From its TLV 240.
        type: u32
      -
        name: area
        type: binary
        multi-attr: true
      -
        name: ipv4
        doc: The next hop.
        type: binary
        display-hint: ipv4
      -
        name: ipv6
        doc: The next hop.
        type: binary
        display-hint: ipv6
      -
        name: topology
        doc: The MT IDs in common.
        type: u32
        multi-attr: true
      -
        name: reason
        doc: Only in a notification.
        type: u32
        enum: adj-reason
      -
        name: flood-burst
        doc: The LSP Burst Size of RFC 9681, if it advertises one.
        type: u32
      -
        name: flood-interval
        doc: Its LSP Transmission Interval, in microseconds.
        type: u32
      -
        name: flood-window
        doc: Its Receive Window.
        type: u32
      -
        name: flaps
        doc: How often it has gone down from up.
        type: u32
      -
        name: last-down
        doc: Why it last did.
        type: u32
        enum: adj-reason
      -
        name: last-down-age
        doc: In milliseconds.
        type: u64
      -
        name: address-clash
        doc: |
          An address of ours that it uses too, so that it has no next hop in
          that family.
        type: binary
        multi-attr: true
      -
        name: restart
        type: u32
        enum: neighbor-restart
      -
        name: suppressed
        doc: It has set SA, so the adjacency is neither advertised nor used.
        type: flag
      - *vrf
  -
    name: lsp
    name-prefix: isis-a-lsp-
    enum-name: isis-lsp-attr
    doc: An LSP of the database.
    attributes:
      -
        name: level
        doc: 1 or 2.
        type: u32
      -
        name: id
        doc: An LSP ID.
        type: binary
      -
        name: pdu
        doc: The whole PDU, with the lifetime that it has left.
        type: binary
      -
        name: flags
        type: u32
        enum: lsp-flag
      - *vrf
  -
    name: route
    name-prefix: isis-a-route-
    enum-name: isis-route-attr
    doc: The route that was chosen for a prefix.
    attributes:
      -
        name: prefix
        doc: An address.
        type: binary
        checks: { min-len: 4, max-len: 16 }
      -
        name: prefix-len
        type: u32
      -
        name: source
        type: u32
        enum: route-source
      -
        name: levels
        type: u32
        enum: levels
      -
        name: class
        doc: Of a learnt route, 1 to 6 as in RFC 5302 3.2. The lowest wins.
        type: u32
      -
        name: metric
        type: u32
      -
        name: flags
        type: u32
        enum: prefix-flag
      -
        name: advertiser
        doc: The system ID of the first winner.
        type: binary
      -
        name: nexthop
        type: nest
        nested-attributes: nexthop
        multi-attr: true
      -
        name: fib-state
        type: u32
        enum: fib-state
      -
        name: fib-error
        doc: The errno with which the kernel refused it.
        type: u32
      -
        name: group-id
        doc: The kernel's nexthop group.
        type: u32
      -
        name: candidate
        doc: Up to 64, with the winners first. Not in a dump.
        type: nest
        nested-attributes: candidate
        multi-attr: true
      -
        name: candidates
        doc: How many there are in all.
        type: u32
      -
        name: tag
        doc: The tags of the first winner (RFC 5130).
        type: u32
        multi-attr: true
      -
        name: backup
        doc: With fast-reroute, of a route that has a next hop.
        type: nest
        nested-attributes: backup
      - *vrf
  -
    name: nexthop
    name-prefix: isis-a-nexthop-
    enum-name: isis-nexthop-attr
    doc: A next hop of a route, a node or a segment.
    attributes:
      -
        name: ifindex
        type: u32
      -
        name: gateway
        doc: An address. Not of a node.
        type: binary
      -
        name: system-id
        doc: Only of a node.
        type: binary
      -
        name: label
        doc: The outgoing label of a segment; 3 pops.
        type: u32
  -
    name: backup
    name-prefix: isis-a-backup-
    enum-name: isis-backup-attr
    doc: How a route or a segment is protected. Without a backup next hop it has only the first.
    attributes:
      -
        name: protection
        type: u32
        enum: protection
      -
        name: ifindex
        type: u32
      -
        name: gateway
        doc: An address.
        type: binary
      -
        name: label
        doc: The outermost comes first.
        type: u32
        multi-attr: true
      -
        name: protects
        doc: Absent while the backups are being computed anew.
        type: u32
        enum: protect
      -
        name: shares-srlg
        doc: Its link shares a risk with the primary one.
        type: flag
      -
        name: active
        doc: Every primary next hop has failed.
        type: flag
  -
    name: candidate
    name-prefix: isis-a-candidate-
    enum-name: isis-candidate-attr
    doc: One advertisement of a prefix.
    attributes:
      -
        name: source
        type: u32
        enum: route-source
      -
        name: advertiser
        doc: A system ID.
        type: binary
      -
        name: levels
        type: u32
        enum: levels
      -
        name: class
        doc: If it was learnt.
        type: u32
      -
        name: metric
        doc: What is compared, if the advertiser is reachable.
        type: u32
      -
        name: prefix-metric
        doc: As it is advertised.
        type: u32
      -
        name: distance
        doc: To the advertiser, if that is reachable.
        type: u32
      -
        name: flags
        type: u32
        enum: prefix-flag
      -
        name: verdict
        type: u32
        enum: verdict
  -
    name: node
    name-prefix: isis-a-node-
    enum-name: isis-node-attr
    doc: A reachable router or pseudonode in one topology.
    attributes:
      -
        name: level
        doc: 1 or 2.
        type: u32
      -
        name: topology
        doc: The MT ID.
        type: u32
      -
        name: id
        doc: A node ID.
        type: binary
      -
        name: hostname
        doc: The bytes of its TLV 137, which may be any.
        type: binary
      -
        name: distance
        type: u32
      -
        name: flags
        type: u32
        enum: node-flag
      -
        name: nexthop
        type: nest
        nested-attributes: nexthop
        multi-attr: true
      -
        name: inside-distance
        doc: |
          The part of a level-2 path that is inside a proxied area, which
          distance leaves out (RFC 9666 3.2). Absent if it is 0.
        type: u32
      - *vrf
  -
    name: rule
    name-prefix: isis-a-rule-
    enum-name: isis-rule-attr
    doc: |
      Something that the router advertises besides its interfaces. See rule-kind
      for the attributes of each kind.
    attributes:
      -
        name: kind
        type: u32
        enum: rule-kind
        checks: { min: 1, max: 6 }
      -
        name: levels
        type: u32
        enum: levels
        checks: { min: 1, max: 4 }
      -
        name: prefix
        doc: An address. Without ge or le, the prefix matches only itself.
        type: binary
        checks: { min-len: 4, max-len: 16 }
      -
        name: prefix-len
        type: u32
        checks: { max: 128 }
      -
        name: ge
        doc: Match the prefixes under it of at least this length.
        type: u32
        checks: { max: 128 }
      -
        name: le
        doc: Match the prefixes under it of at most this length.
        type: u32
        checks: { max: 128 }
      -
        name: deny
        type: u32
        checks: { max: 1 }
      -
        name: metric
        type: u32
        checks: { max: 4261412864 }
      -
        name: external-metric
        type: u32
        checks: { max: 1 }
      -
        name: protocol
        doc: An RTPROT_* number.
        type: u32
        checks: { min: 1, max: 255 }
      -
        name: type
        doc: Of a sub-TLV of TLV 242.
        type: u32
        checks: { max: 255 }
      -
        name: value
        doc: Of that sub-TLV.
        type: binary
        checks: { max-len: 248 }
      -
        name: scope
        type: u32
        enum: scope
        checks: { max: 1 }
      -
        name: index
        doc: Into the SRGB.
        type: u32
      -
        name: php
        doc: On by default, unless explicit-null is.
        type: u32
        checks: { max: 1 }
      -
        name: explicit-null
        type: u32
        checks: { max: 1 }
      -
        name: components
        doc: How many prefixes are under a summary.
        type: u32
      -
        name: tag
        doc: A redistribution sets it, and a leak matches it (RFC 5130).
        type: u32
        checks: { min: 1 }
      -
        name: conditional
        doc: The default is advertised only while the kernel has another's.
        type: u32
        checks: { max: 1 }
      - *force
      - *replace
      - *vrf
  -
    name: sid
    name-prefix: isis-a-sid-
    enum-name: isis-sid-attr
    doc: A segment that the router forwards by, or cannot.
    attributes:
      -
        name: kind
        type: u32
        enum: sid-kind
      -
        name: prefix
        doc: An address. An adjacency has no prefix and no index.
        type: binary
      -
        name: prefix-len
        type: u32
      -
        name: index
        type: u32
      -
        name: system-id
        doc: The advertiser, or the neighbour of an adjacency.
        type: binary
      -
        name: label
        doc: The incoming label, unless the index is out of range.
        type: u32
      -
        name: state
        type: u32
        enum: sid-state
      -
        name: error
        doc: The errno with which the kernel refused it.
        type: u32
      -
        name: nexthop
        doc: With one that has no gateway, the segment ends here.
        type: nest
        nested-attributes: nexthop
        multi-attr: true
      -
        name: backup
        doc: If it has a backup next hop.
        type: nest
        nested-attributes: backup
      - *vrf
  -
    name: proxy
    name-prefix: isis-a-proxy-
    enum-name: isis-proxy-attr
    doc: The state of Area Proxy. Its settings are the router's.
    attributes:
      -
        name: roles
        type: u32
        enum: proxy-role
      -
        name: leader
        doc: A system ID, if there is a leader.
        type: binary
      -
        name: system-id
        doc: The proxy ID in use, if any.
        type: binary
      -
        name: inside-routers
        doc: Those that level 1 connects to this one, and this one.
        type: u32
      -
        name: not-ready
        doc: The system IDs of up to 256 that have no Area Proxy TLV.
        type: binary
        multi-attr: true
      -
        name: conflicting-id
        doc: Other proxy IDs that candidates offer.
        type: binary
        multi-attr: true
      -
        name: boundary
        doc: The names of up to 512 interfaces.
        type: string
        multi-attr: true
      -
        name: srgb-mismatch
        doc: 1 if the leader found SRGBs with different bases.
        type: u32
      -
        name: problem
        doc: Up to 60.
        type: nest
        nested-attributes: problem
        multi-attr: true
      - *vrf
  -
    name: problem
    name-prefix: isis-a-problem-
    enum-name: isis-problem-attr
    doc: Something that is wrong in a proxied area.
    attributes:
      -
        name: kind
        type: u32
        enum: proxy-problem
      -
        name: system-id
        type: binary
      -
        name: ifname
        doc: Only where the router is the one that was asked.
        type: string
  -
    name: key
    name-prefix: isis-a-key-
    enum-name: isis-key-attr
    doc: A key is named by id and by either ifname or level.
    attributes:
      -
        name: ifname
        doc: The key is for this interface's hellos.
        type: string
        checks: { max-len: 15 }
      -
        name: level
        doc: The key is for this level's LSPs and SNPs.
        type: u32
        checks: { min: 1, max: 2 }
      -
        name: id
        type: u32
        checks: { max: 65535 }
      -
        name: algorithm
        type: u32
        enum: key-algorithm
        checks: { max: 6 }
      -
        name: secret
        doc: Never in a reply.
        type: binary
        checks: { min-len: 1, max-len: secret-max-len }
      -
        name: send
        doc: |
          The key signs what is sent, in place of any other. It is on by
          default.
        type: u32
        checks: { max: 1 }
      -
        name: matches
        doc: 1 if the router has this key, with this secret.
        type: u32
      -
        name: check
        doc: It is on by default. If it is off, unsigned PDUs are taken too.
        type: u32
        checks: { max: 1 }
      -
        name: accepted
        doc: Received PDUs that it has authenticated.
        type: u64
      -
        name: accepted-age
        doc: Milliseconds since the last of them.
        type: u64
      -
        name: origin
        doc: |
          The file that the secret was read from. The module only keeps the
          name, and dumps it to those with CAP_NET_ADMIN.
        type: string
        checks: { max-len: key-origin-max-len }
      -
        name: retain
        doc: |
          The key that is replaced or removed is kept, out of use, until
          key-forget.
        type: flag
      -
        name: restore
        doc: |
          In place of a secret. Put back the key of that name that was retained.
        type: flag
      - *replace
      - *vrf
  -
    name: defaults
    name-prefix: isis-a-defaults-
    enum-name: isis-defaults-attr
    doc: The settings that a new object starts with.
    attributes:
      -
        name: router
        type: nest
        nested-attributes: router
      -
        name: interface
        type: nest
        nested-attributes: interface
      -
        name: interas
        type: nest
        nested-attributes: interas
      - *vrf
  -
    name: bfd
    name-prefix: isis-a-bfd-
    enum-name: isis-bfd-attr
    doc: A BFD session. Its times are in microseconds.
    attributes:
      -
        name: ifname
        type: string
      -
        name: ifindex
        type: u32
      -
        name: system-id
        doc: Of the neighbour.
        type: binary
      -
        name: hostname
        doc: The bytes of its TLV 137, which may be any.
        type: binary
      -
        name: local
        doc: An address.
        type: binary
      -
        name: peer
        doc: An address.
        type: binary
      -
        name: state
        type: u32
        enum: bfd-state
      -
        name: remote-state
        type: u32
        enum: bfd-state
      -
        name: diag
        type: u32
        enum: bfd-diag
      -
        name: remote-diag
        type: u32
        enum: bfd-diag
      -
        name: age
        doc: Milliseconds in this state.
        type: u64
      -
        name: discriminator
        type: u32
      -
        name: remote-discriminator
        type: u32
      -
        name: tx-interval
        doc: As negotiated.
        type: u32
      -
        name: rx-interval
        doc: As negotiated.
        type: u32
      -
        name: multiplier
        type: u32
      -
        name: remote-multiplier
        type: u32
      -
        name: detection-time
        type: u64
      -
        name: failures
        doc: How often it has gone from up to down.
        type: u32
      -
        name: received
        type: u64
      -
        name: sent
        type: u64
      -
        name: dropped
        doc: Packets from the neighbour that failed a check.
        type: u64
      -
        name: send-errors
        type: u64
      - *vrf
  -
    name: status
    name-prefix: isis-a-status-
    enum-name: isis-status-attr
    doc: More of the state of a router.
    attributes:
      -
        name: uptime
        doc: Milliseconds since router-add.
        type: u64
      -
        name: interfaces
        doc: How many are configured.
        type: u32
      -
        name: adjacencies
        doc: How many are up.
        type: u32
      -
        name: router-id
        doc: The one in use, if any.
        type: binary
        display-hint: ipv4
      -
        name: router-id6
        doc: The one in use, if any.
        type: binary
        display-hint: ipv6
      -
        name: limit
        doc: With the flag over-limit, the limit that was last passed.
        type: string
      -
        name: deleter
        doc: The program that last deleted a route or next hop of ours.
        type: string
      -
        name: deleter-age
        doc: In milliseconds.
        type: u64
      -
        name: restart
        type: u32
        enum: restart-phase
  -
    name: rejection
    name-prefix: isis-a-rejection-
    enum-name: isis-rejection-attr
    doc: |
      The last PDU of one type that one sender had dropped. It is forgotten when
      such a PDU is accepted, or when they stop coming.
    attributes:
      -
        name: reason
        type: u32
        enum: drop
      -
        name: age
        doc: In milliseconds.
        type: u64
      -
        name: snpa
        type: binary
        display-hint: mac
      -
        name: pdu-type
        doc: As on the wire. Absent if the header could not be read.
        type: u32
      -
        name: length
        doc: Of the PDU.
        type: u32
      -
        name: system-id
        doc: Of the sender, if it is known.
        type: binary
      -
        name: circuit-type
        doc: Of a hello.
        type: u32
        enum: levels
      -
        name: area
        doc: Of a hello.
        type: binary
        multi-attr: true
      -
        name: auth-type
        doc: The first byte of its TLV 10.
        type: u32
      -
        name: key-id
        doc: In a TLV 10 of RFC 5310.
        type: u32
  -
    name: log
    name-prefix: isis-a-log-
    enum-name: isis-log-attr
    doc: |
      A record of a log. It stands for all equal events that followed each other
      within a minute, and has the details of the last.
    attributes:
      -
        name: kind
        type: u32
        enum: log-kind
      -
        name: time
        doc: Of the last event, in microseconds since 1970.
        type: u64
      -
        name: age
        doc: Of the last event, in milliseconds.
        type: u64
      -
        name: count
        type: u32
      -
        name: span
        doc: Milliseconds from the first event to the last.
        type: u64
      -
        name: levels
        type: u32
        enum: levels
      -
        name: id
        doc: The system ID of a neighbour, or the ID of an LSP.
        type: binary
      -
        name: hostname
        doc: Of that system. It may hold any bytes.
        type: binary
      -
        name: ifname
        type: string
      -
        name: state
        type: u32
        enum: adj-state
      -
        name: reason
        type: u32
        enum: adj-reason
      -
        name: sequence
        type: u32
      -
        name: changes
        type: u32
        enum: lsp-change
      -
        name: overload
        doc: The LSP has the overload bit.
        type: flag
      -
        name: attached
        doc: The LSP has the attached bit.
        type: flag
      -
        name: difference
        doc: Of the first link that has changed, or else of the first prefix.
        type: u32
        enum: difference
      -
        name: neighbor
        doc: The node ID of that link.
        type: binary
      -
        name: prefix
        doc: An address.
        type: binary
      -
        name: prefix-len
        type: u32
      -
        name: old-metric
        type: u32
      -
        name: metric
        type: u32
      -
        name: run
        type: nest
        nested-attributes: run
      - *vrf
  -
    name: config
    name-prefix: isis-a-config-
    enum-name: isis-config-attr
    doc: A change of the settings that was made.
    attributes:
      -
        name: command
        doc: The number of the request.
        type: u32
      -
        name: request
        doc: Its attributes, without any secret. Absent if they are too long.
        type: binary
      -
        name: program
        doc: The name of the task that sent it.
        type: string
      - *vrf
  -
    name: restart
    name-prefix: isis-a-restart-
    enum-name: isis-restart-attr
    doc: The announcement of a restart.
    attributes:
      -
        name: hold-time
        doc: Seconds. A reply has what is left of them.
        type: u32
        checks: { min: 1, max: 3600 }
      -
        name: ready
        doc: The neighbours have had time to take note.
        type: flag
      - *vrf
  -
    name: saved
    name-prefix: isis-a-saved-
    enum-name: isis-saved-attr
    doc: One record of what a router needs to carry on after a restart.
    attributes:
      -
        name: kind
        type: u32
        enum: saved-kind
        checks: { max: 6 }
      -
        name: elapsed
        doc: Seconds since the record was made. Only a request has it.
        type: u32
        checks: { max: 65535 }
      -
        name: table
        type: u32
      -
        name: metric
        type: u32
      -
        name: protocol
        type: u32
        checks: { min: 5, max: 255 }
      -
        name: srgb-first
        type: u32
        checks: { max: 1048575 }
      -
        name: srgb-last
        type: u32
        checks: { max: 1048575 }
      -
        name: srlb-first
        type: u32
        checks: { max: 1048575 }
      -
        name: srlb-last
        type: u32
        checks: { max: 1048575 }
      -
        name: system-id
        type: binary
        checks: { exact-len: system-id-len }
      -
        name: age
        doc: Seconds that the router or the adjacency has been up.
        type: u32
      -
        name: starting
        doc: The overload on start-up had not ended.
        type: flag
      -
        name: partial
        doc: LSPs with a cleartext password are left out.
        type: flag
      -
        name: election
        type: u32
        enum: election-state
        checks: { max: 6 }
      -
        name: offering
        type: flag
      -
        name: leader
        type: binary
        checks: { exact-len: system-id-len }
      -
        name: source
        doc: The router whose offer is in use.
        type: binary
        checks: { exact-len: system-id-len }
      -
        name: offer
        doc: That offer, as an Area Proxy TLV.
        type: binary
        checks: { max-len: 257 }
      -
        name: pdu
        type: binary
        checks: { max-len: lsp-mtu-max }
      -
        name: filter
        doc: 1 if it is from inside a proxied area, and 2 if from outside.
        type: u32
        checks: { max: 2 }
      -
        name: level
        type: u32
        checks: { min: 1, max: 2 }
      -
        name: fragment
        type: u32
        checks: { max: 255 }
      -
        name: entry
        doc: The key of an entry. One that the router does not know is ignored.
        type: binary
        multi-attr: true
        checks: { min-len: 2, max-len: 512 }
      -
        name: name
        type: string
        checks: { max-len: 15 }
      -
        name: circuit-id
        type: u32
        checks: { min: 1, max: 2147483647 }
      -
        name: pseudonode
        type: u32
        checks: { max: 255 }
      -
        name: snpa
        type: binary
        checks: { exact-len: 6 }
      -
        name: lan
        type: flag
      -
        name: tunnel
        type: flag
      -
        name: drained
        doc: A boundary of a proxied area that is kept silent.
        type: flag
      -
        name: last-heard
        doc: The sender of the last hello.
        type: binary
        checks: { exact-len: system-id-len }
      -
        name: goodbye
        doc: A frame that would end its adjacencies. The module ignores it.
        type: binary
        multi-attr: true
        checks: { max-len: 1024 }
      -
        name: label4
        doc: The adjacency SID of each family.
        type: u32
        checks: { max: 1048575 }
      -
        name: label6
        type: u32
        checks: { max: 1048575 }
      -
        name: bfd4
        doc: The neighbour's last BFD packet in each family.
        type: binary
        checks: { exact-len: 24 }
      -
        name: bfd6
        type: binary
        checks: { exact-len: 24 }
      -
        name: blocked
        doc: The topologies that wait for BFD, as bits.
        type: u32
        checks: { max: 3 }
      - *vrf

operations:
  enum-name: isis-command
  name-prefix: isis-cmd-
  list:
    -
      name: router-add
      doc: Make a router. It needs system-id and area.
      attribute-set: router
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [
            system-id, area, levels, hostname, metric-style, multi-topology,
            overload, router-id, router-id6, table, route-metric, max-paths,
            lsp-mtu, lsp-lifetime, lsp-refresh, spf-initial, spf-short,
            spf-long, spf-learn, spf-holddown, flood-burst, flood-interval, as,
            te, sr, srgb-first, srgb-last, srlb-first, srlb-last, proxy,
            proxy-system-id, proxy-hostname, proxy-priority, area-sid-prefix,
            area-sid-prefix-len, area-sid-index, max-lsps, max-database,
            max-routes, max-adjacencies, max-queue, min-lifetime,
            startup-overload, resume, force, replace, vrf, fib, attached,
            redistribute, maintenance, area-proxy, repair ]
    -
      name: router-set
      doc: |
        Change the settings that the request has. With replace, what it
        does not name returns to the default.
      attribute-set: router
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [
            system-id, area, levels, hostname, metric-style, multi-topology,
            overload, router-id, router-id6, table, route-metric, max-paths,
            lsp-mtu, lsp-lifetime, lsp-refresh, spf-initial, spf-short,
            spf-long, spf-learn, spf-holddown, flood-burst, flood-interval, as,
            te, sr, srgb-first, srgb-last, srlb-first, srlb-last, proxy,
            proxy-system-id, proxy-hostname, proxy-priority, area-sid-prefix,
            area-sid-prefix-len, area-sid-index, max-lsps, max-database,
            max-routes, max-adjacencies, max-queue, min-lifetime,
            startup-overload, force, replace, vrf, fib, attached, redistribute,
            maintenance, area-proxy, repair ]
    -
      name: router-del
      doc: |
        Remove a router with all that it has. It purges its LSPs, tells its
        neighbours and removes its routes.
      attribute-set: router
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [ vrf ]
    -
      name: router-get
      doc: Get one router, or dump all those of the namespace.
      attribute-set: router
      do:
        request:
          attributes: [ vrf ]
        reply:
          attributes: &router-reply [
            system-id, area, levels, hostname, metric-style, multi-topology,
            overload, router-id, router-id6, table, route-metric, max-paths,
            lsp-mtu, lsp-lifetime, lsp-refresh, spf-initial, spf-short,
            spf-long, spf-learn, spf-holddown, flood-burst, flood-interval, as,
            te, sr, srgb-first, srgb-last, srlb-first, srlb-last, proxy,
            proxy-system-id, proxy-hostname, proxy-priority, area-sid-prefix,
            area-sid-prefix-len, area-sid-index, max-lsps, max-database,
            max-routes, max-adjacencies, max-queue, min-lifetime, flags,
            spf-state, lsps, routes, omitted, counters, run, startup-overload,
            protectable, protected, status, vrf, fib, attached, redistribute,
            maintenance, area-proxy, repair ]
      dump:
        reply:
          attributes: *router-reply
    -
      name: interface-add
      doc: Run IS-IS on the device that has this name.
      attribute-set: interface
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: &interface-settings [
            name, type, levels, metric, passive, priority, padding,
            hello-interval, hello-multiplier, ipv4, ipv6, te, metric-1,
            metric-2, priority-1, priority-2, metric6, force, replace, vrf,
            prefixes, bfd, maintenance ]
    -
      name: interface-set
      doc: |
        Change the settings that the request has. With replace, what it
        does not name returns to the default.
      attribute-set: interface
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: *interface-settings
    -
      name: interface-del
      doc: Remove an interface.
      attribute-set: interface
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [ name, vrf ]
    -
      name: interface-get
      doc: Dump the interfaces.
      attribute-set: interface
      dump:
        request:
          attributes: [ vrf ]
        reply:
          attributes: &interface-reply [
            name, type, levels, metric, passive, priority, padding,
            hello-interval, hello-multiplier, ipv4, ipv6, te, state, ifindex,
            mtu, active-levels, circuit-id, pseudonode, lan-id-1, lan-id-2,
            dis-levels, adjacencies, received, sent, send-errors, drops,
            last-drop, last-drop-age, last-drop-snpa, metric-1, metric-2,
            priority-1, priority-2, metric6, metric-offset, last-drop-current,
            rejection, authentication, authenticated-levels, vrf, prefixes, bfd,
            maintenance ]
    -
      name: neighbor-get
      doc: Dump the adjacencies.
      attribute-set: neighbor
      dump:
        request:
          attributes: [ vrf ]
        reply:
          attributes: [
            ifname, ifindex, system-id, hostname, snpa, state, levels,
            circuit-type, hold, age, priority, circuit-id, area, ipv4, ipv6,
            topology, flood-burst, flood-interval, flood-window, flaps,
            last-down, last-down-age, address-clash, restart, suppressed, vrf ]
    -
      name: neighbor-clear
      doc: Take down the adjacencies that match the request, or all.
      attribute-set: neighbor
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [ ifname, system-id, vrf ]
    -
      name: neighbor-ntf
      doc: An adjacency has changed.
      attribute-set: neighbor
      event:
        attributes: [
          ifname, ifindex, system-id, hostname, snpa, state, levels,
          circuit-type, hold, age, priority, circuit-id, area, ipv4, ipv6,
          topology, reason, flood-burst, flood-interval, flood-window, flaps,
          last-down, last-down-age, address-clash, restart, suppressed, vrf ]
      mcgrp: neighbor
    -
      name: lsp-get
      doc: Dump the database, by level and then by ID.
      attribute-set: lsp
      dump:
        request:
          attributes: [ vrf ]
        reply:
          attributes: [ level, id, pdu, flags, vrf ]
    -
      name: lsp-ntf
      doc: The database has a new version of an LSP, which may be a purge.
      notify: lsp-get
      mcgrp: database
    -
      name: lsp-del-ntf
      doc: An LSP has left the database.
      notify: lsp-get
      mcgrp: database
    -
      name: route-get
      doc: |
        Get the longest match for the address in prefix, with its candidates; or
        dump the routes.
      attribute-set: route
      do:
        request:
          attributes: [ prefix, vrf ]
        reply:
          attributes: [
            prefix, prefix-len, source, levels, class, metric, flags,
            advertiser, nexthop, fib-state, fib-error, group-id, candidate,
            candidates, tag, backup, vrf ]
      dump:
        request:
          attributes: [ vrf ]
        reply:
          attributes: &route-reply [
            prefix, prefix-len, source, levels, class, metric, flags,
            advertiser, nexthop, fib-state, fib-error, group-id, tag, backup,
            vrf ]
    -
      name: route-ntf
      doc: A route is new, or has changed.
      attribute-set: route
      event:
        attributes: *route-reply
      mcgrp: route
    -
      name: route-del-ntf
      doc: A prefix no longer has a route. It has only the prefix.
      attribute-set: route
      event:
        attributes: [ prefix, prefix-len, vrf ]
      mcgrp: route
    -
      name: node-get
      doc: Dump what SPF reached.
      attribute-set: node
      dump:
        request:
          attributes: [ vrf ]
        reply:
          attributes: [
            level, topology, id, hostname, distance, flags, nexthop,
            inside-distance, vrf ]
    -
      name: rule-add
      doc: |
        Add a rule. With replace it takes the place of one with the same
        name.
      attribute-set: rule
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: &rule-settings [
            kind, levels, prefix, prefix-len, ge, le, deny, metric,
            external-metric, protocol, type, value, scope, index, php,
            explicit-null, tag, conditional, force, replace, vrf ]
    -
      name: rule-del
      doc: |
        Remove a rule. It needs kind, and enough of the rule's name to single it
        out.
      attribute-set: rule
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: *rule-settings
    -
      name: rule-get
      doc: Dump the rules, each with the attributes that it was given.
      attribute-set: rule
      dump:
        request:
          attributes: [ vrf ]
        reply:
          attributes: [
            kind, levels, prefix, prefix-len, ge, le, deny, metric,
            external-metric, protocol, type, value, scope, index, php,
            explicit-null, components, tag, conditional, vrf ]
    -
      name: router-del-ntf
      doc: |
        A router is gone with all its state. This is sent to every group.
      attribute-set: router
      event:
        attributes: [ vrf ]
      mcgrp: neighbor
    -
      name: interas-add
      doc: |
        Mark a device as a link to another AS. It needs name, remote-as and a
        remote ID.
      attribute-set: interas
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: &interas-settings [
            name, remote-as, remote-id, remote-id6, levels, scope, metric, te,
            reverse, force, replace, vrf ]
    -
      name: interas-set
      doc: |
        Change the settings that the request has. With replace, what it
        does not name returns to the default.
      attribute-set: interas
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: *interas-settings
    -
      name: interas-del
      doc: Remove an inter-AS link.
      attribute-set: interas
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [ name, vrf ]
    -
      name: interas-get
      doc: Dump the inter-AS links.
      attribute-set: interas
      dump:
        request:
          attributes: [ vrf ]
        reply:
          attributes: [
            name, remote-as, remote-id, remote-id6, levels, scope, metric, te,
            reverse, state, damped, vrf ]
    -
      name: reachability-ntf
      doc: A node has become reachable or unreachable. It has no pdu.
      attribute-set: lsp
      event:
        attributes: [ level, id, flags, vrf ]
      mcgrp: database
    -
      name: sid-get
      doc: Dump the segments.
      attribute-set: sid
      dump:
        request:
          attributes: [ vrf ]
        reply:
          attributes: [
            kind, prefix, prefix-len, index, system-id, label, state, error,
            nexthop, backup, vrf ]
    -
      name: proxy-get
      doc: Get the state of Area Proxy.
      attribute-set: proxy
      do:
        request:
          attributes: [ vrf ]
        reply:
          attributes: [
            roles, leader, system-id, inside-routers, not-ready, conflicting-id,
            boundary, srgb-mismatch, problem, vrf ]
    -
      name: key-add
      doc: |
        Add a key. With replace it takes the place of one with the same
        name.
      attribute-set: key
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: &key-settings [
            ifname, level, id, algorithm, secret, send, check, origin, retain,
            restore, replace, vrf ]
    -
      name: key-set
      doc: Change whether a key signs, and whether it is required.
      attribute-set: key
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [ ifname, level, id, send, check, vrf ]
    -
      name: key-del
      doc: Remove a key.
      attribute-set: key
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [ ifname, level, id, retain, vrf ]
    -
      name: key-get
      doc: Dump the keys, without their secrets.
      attribute-set: key
      dump:
        request:
          attributes: [ vrf ]
        reply:
          attributes: [
            ifname, level, id, algorithm, send, check, accepted, accepted-age,
            origin, vrf ]
    -
      name: key-check
      doc: |
        Ask whether the router has a key. It changes nothing, but needs the
        privilege of a change.
      attribute-set: key
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: *key-settings
        reply:
          attributes: [ matches, vrf ]
    -
      name: defaults-get
      doc: Get the default settings. It needs no router.
      attribute-set: defaults
      do:
        request:
          attributes: [ vrf ]
        reply:
          attributes: [ router, interface, interas, vrf ]
    -
      name: bfd-get
      doc: Dump the BFD sessions.
      attribute-set: bfd
      dump:
        request:
          attributes: [ vrf ]
        reply:
          attributes: &bfd-reply [
            ifname, ifindex, system-id, hostname, local, peer, state,
            remote-state, diag, remote-diag, age, discriminator,
            remote-discriminator, tx-interval, rx-interval, multiplier,
            remote-multiplier, detection-time, failures, received, sent,
            dropped, send-errors, vrf ]
    -
      name: bfd-ntf
      doc: A BFD session has changed its state.
      attribute-set: bfd
      event:
        attributes: *bfd-reply
      mcgrp: neighbor
    -
      name: log-get
      doc: Dump the records of all logs, in no particular order.
      attribute-set: log
      dump:
        request:
          attributes: [ vrf ]
        reply:
          attributes: [
            kind, time, age, count, span, levels, id, hostname, ifname, state,
            reason, sequence, changes, overload, attached, difference, neighbor,
            prefix, prefix-len, old-metric, metric, run, vrf ]
    -
      name: router-clear-counters
      doc: Clear the router's counters, those of its keys, and its deleter.
      attribute-set: router
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [ vrf ]
    -
      name: interface-clear-counters
      doc: |
        Clear the counters, the last drop and the neighbours' flaps of one
        interface, or of all.
      attribute-set: interface
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [ name, vrf ]
    -
      name: key-forget
      doc: Free the keys that were retained.
      attribute-set: key
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [ vrf ]
    -
      name: interface-ntf
      doc: An interface is in another state.
      attribute-set: interface
      event:
        attributes: *interface-reply
      mcgrp: interface
    -
      name: config-ntf
      doc: A request has changed the settings.
      attribute-set: config
      event:
        attributes: [ command, request, program, vrf ]
      mcgrp: config
    -
      name: fib-ntf
      doc: The FIB has taken or refused every route that was notified.
      attribute-set: router
      event:
        attributes: [ routes, vrf ]
      mcgrp: route
    -
      name: restart-announce
      doc: |
        Ask the neighbours to keep their adjacencies for hold-time, or for less
        if our LSPs would not live so long. Repeat it until the reply has ready.
        The router takes it back after half of that time. EBUSY while it is
        resuming.
      attribute-set: restart
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [ hold-time, vrf ]
        reply:
          attributes: [ hold-time, ready, vrf ]
    -
      name: restart-abort
      doc: |
        Take the announcement back.
      attribute-set: restart
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [ vrf ]
    -
      name: restart-get
      doc: |
        Dump the state to save. It needs the privilege of a change.
      attribute-set: saved
      flags: [ uns-admin-perm ]
      dump:
        request:
          attributes: [ vrf ]
        reply:
          attributes: [
            kind, table, metric, protocol, srgb-first, srgb-last, srlb-first,
            srlb-last, system-id, age, starting, partial, election, offering,
            leader, source, offer, pdu, filter, level, fragment, entry, name,
            circuit-id, pseudonode, snpa, lan, tunnel, drained, last-heard,
            goodbye, label4, label6, bfd4, bfd6, blocked, vrf ]
    -
      name: restart-leave
      doc: |
        Remove a router that has announced a restart. It tells nobody, and
        leaves its routes, next hops and labels in the kernel.
      attribute-set: restart
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [ vrf ]
    -
      name: restart-load
      doc: |
        Give one saved record to a router that was added with resume, and is
        configured in full. EAGAIN asks for it again shortly. After ESTALE the
        record does not fit the settings, and the router can do without it.
      attribute-set: saved
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [
            kind, elapsed, table, metric, protocol, srgb-first, srgb-last,
            srlb-first, srlb-last, system-id, age, starting, partial, election,
            offering, leader, source, offer, pdu, filter, level, fragment,
            entry, name, circuit-id, pseudonode, snpa, lan, tunnel, drained,
            last-heard, goodbye, label4, label6, bfd4, bfd6, blocked, vrf ]
    -
      name: restart-resume
      doc: |
        Let that router speak. It issues no LSP and writes no route until it has
        caught up with its neighbours.
      attribute-set: restart
      flags: [ uns-admin-perm ]
      do:
        request:
          attributes: [ vrf ]

# The routers of VRFs send the same notifications, to the groups "vrf-*".
mcast-groups:
  list:
    -
      name: neighbor
    -
      name: database
    -
      name: route
    -
      name: vrf-neighbor
    -
      name: vrf-database
    -
      name: vrf-route
    -
      name: interface
    -
      name: config
    -
      name: vrf-interface
    -
      name: vrf-config
