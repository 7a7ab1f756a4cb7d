# SPDX-License-Identifier: GPL-2.0

obj-m := isis.o

ccflags-y := -I$(src)/kmod -I$(src)/uapi -D'pr_fmt(fmt)=KBUILD_MODNAME ": " fmt'

isis-y := kmod/main.o
isis-y += $(addprefix kmod/netlink/, attr.o backup.o bfd.o config.o defaults.o family.o \
	generated.o interas.o interface.o key.o log.o lsp.o message.o neighbor.o node.o proxy.o \
	restart.o route.o router.o rule.o saved.o segment.o settings.o te.o)
isis-y += $(addprefix kmod/router/, config.o namespace.o outbox.o restart.o router.o wiring.o)
isis-y += $(addprefix kmod/history/, history.o lsp.o neighbor.o)
isis-y += $(addprefix kmod/origin/, capability.o describe.o links.o origin.o pseudonode.o \
	restart.o scope.o)
isis-y += $(addprefix kmod/proxy/, boundary.o build.o census.o change.o election.o lsp.o \
	neighbor.o prefix.o problem.o proxy.o source.o survey.o)
isis-y += $(addprefix kmod/policy/, component.o export.o index.o limit.o local.o policy.o \
	review.o rule.o summary.o)
isis-y += $(addprefix kmod/sr/, adjacency.o hops.o prefix.o segment.o sid.o sr.o)
isis-y += $(addprefix kmod/te/, interas.o interas_tlv.o speed.o te.o tlv.o)
isis-y += $(addprefix kmod/route/, advert.o advertiser.o bond.o claim.o paths.o protect.o \
	report.o rib.o select.o table.o)
isis-y += $(addprefix kmod/repair/, choose.o delay.o repair.o segments.o survey.o)
isis-y += $(addprefix kmod/topology/, backoff.o hops.o link.o node.o schedule.o seed.o \
	topology.o tree.o)
isis-y += $(addprefix kmod/circuit/, address.o adjacency.o beacon.o circuit.o device.o \
	dis.o drain.o frame.o gateway.o hello.o helper.o lan.o liveness.o lookup.o notifier.o \
	p2p.o rejection.o restart.o router_id.o saved.o tracker.o vrf.o)
isis-y += $(addprefix kmod/lspset/, issue.o layout.o lspset.o)
isis-y += $(addprefix kmod/lsdb/, flood.o lookup.o lsdb.o pace.o sets.o snp.o sync.o update.o)
isis-y += $(addprefix kmod/spf/, graph.o spf.o)
isis-y += $(addprefix kmod/fib/, attrs.o audit.o backup.o bundle.o event.o fib.o foreign.o \
	group.o hopset.o label.o lookup.o message.o mirror.o monitor.o rtnl.o scan.o \
	takeover.o watch.o writer.o)
isis-y += $(addprefix kmod/bfd/, bfd.o hook.o send.o session.o table.o)
isis-y += $(addprefix kmod/auth/, key.o sign.o)
isis-y += $(addprefix kmod/core/, listener.o loop.o memory.o status.o)
isis-y += $(addprefix kmod/wire/, bfd.o checksum.o hello.o pdu.o prefix.o proxy.o reach.o \
	scope.o sr.o system.o te.o tlv.o)

ifeq ($(ISIS_KUNIT),y)
include $(src)/tests/kunit/Kbuild
endif
ifeq ($(ISIS_METER),y)
include $(src)/tests/meter/Kbuild
endif
