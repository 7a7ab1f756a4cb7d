# SPDX-License-Identifier: GPL-2.0

obj-m := isis.o

ccflags-y := -I$(src)/kmod -I$(src)/uapi -D'pr_fmt(fmt)=KBUILD_MODNAME ": " fmt'

isis-y := $(addprefix kmod/, main.o config.o listener.o loop.o memory.o namespace.o router.o)
isis-y += $(addprefix kmod/wire/, checksum.o hello.o pdu.o prefix.o proxy.o reach.o \
	scope.o sr.o system.o te.o tlv.o)
isis-y += $(addprefix kmod/auth/, key.o sign.o)
isis-y += $(addprefix kmod/circuit/, address.o adjacency.o beacon.o border.o circuit.o \
	device.o dis.o frame.o gateway.o hello.o lan.o p2p.o speed.o te.o vrf.o)
isis-y += $(addprefix kmod/lsdb/, boundary.o flood.o lookup.o lsdb.o pace.o snp.o update.o)
isis-y += $(addprefix kmod/route/, advert.o backoff.o claim.o graph.o hops.o node.o paths.o \
	rib.o segment.o select.o spf.o table.o)
isis-y += $(addprefix kmod/origin/, area.o capability.o describe.o export.o interas.o \
	issue.o limit.o links.o local.o lspset.o origin.o proxy.o proxy_prefix.o pseudonode.o rule.o \
	scope.o summary.o te.o)
isis-y += $(addprefix kmod/fib/, audit.o bundle.o fib.o foreign.o group.o hopset.o label.o \
	lookup.o rtnl.o style.o watch.o writer.o)
isis-y += $(addprefix kmod/netlink/, attr.o defaults.o family.o generated.o interas.o \
	interface.o key.o lsp.o message.o neighbor.o node.o proxy.o route.o router.o rule.o \
	segment.o settings.o te.o)

ifeq ($(ISIS_KUNIT),y)
include $(src)/tests/kunit/Kbuild
endif
