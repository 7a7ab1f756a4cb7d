# SPDX-License-Identifier: GPL-2.0

TOP	:= ..
O	?= $(TOP)/build/userspace
PREFIX	?= /usr/local
SBINDIR	?= $(PREFIX)/sbin
MANDIR	?= $(PREFIX)/share/man
INCLUDEDIR ?= $(PREFIX)/include
UNITDIR	?= $(PREFIX)/lib/systemd/system
NETWORKDDIR ?= $(PREFIX)/lib/systemd/networkd.conf.d
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions

PKG_CONFIG	?= pkg-config
CLANG_TIDY	?= clang-tidy
PACKAGES	:= libmnl json-c

# CFLAGS, CPPFLAGS and LDFLAGS are the builder's; what the code needs is kept apart.
CFLAGS	?= -O2 -g
FLAGS	:= -std=gnu11 -D_GNU_SOURCE -I. -I$(TOP)/kmod -I$(TOP)/uapi \
	   $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES))) \
	   -Wall -Wextra -Wshadow -Wmissing-prototypes -Wformat=2 \
	   -Wno-unused-parameter -Wno-missing-field-initializers
LDLIBS	+= $(shell $(PKG_CONFIG) --libs $(PACKAGES))

# Sources are named from the top of the tree, and their objects likewise under $(O)/obj.
sources	= $(patsubst $(TOP)/%,%,$(wildcard $(TOP)/$(1)/*.c))
tree	= $(call sources,$(1)) $(call sources,$(1)/*)
objects	= $(patsubst %.c,$(O)/obj/%.o,$(1))

LIB	:= $(call sources,kmod/wire) $(call tree,userspace/lib)
ISIS	:= $(call tree,userspace/isis)
BGPLS	:= $(call tree,userspace/bgpls)
DECODE	:= $(call sources,tests/decode)
BENCH	:= $(call sources,tests/bench)
BENCH_BGPLS := $(call sources,tests/bench/bgpls) \
	   $(patsubst %,tests/bench/%.c,lab lsp machine map peers) \
	   $(call sources,userspace/bgpls/codec)
FUZZ	:= $(call sources,tests/fuzz)
FUZZERS	:= $(addprefix $(O)/fuzz-,pdu bgp command state)

PROGRAMS := isis isis-bgpls
UNITS	:= isis.service isis-bgpls@.service isis-metrics.service isis-metrics.timer
CONFIG	:= $(DESTDIR)/etc/isis/isis.conf

.PHONY: all programs bench install uninstall tidy clean

all: programs $(O)/isis-decode
programs: $(addprefix $(O)/,$(PROGRAMS))
bench: $(O)/bench/isis-bench $(O)/bench/isis-bench-bgpls

$(O)/isis: $(call objects,$(ISIS) $(LIB))
$(O)/isis-bgpls: $(call objects,$(BGPLS) $(LIB))
$(O)/isis-decode: $(call objects,$(DECODE) $(filter-out %/main.c,$(ISIS)) $(LIB))
$(O)/bench/isis-bench: $(call objects,$(BENCH) $(LIB))
$(O)/bench/isis-bench-bgpls: $(call objects,$(BENCH_BGPLS) $(LIB))

$(O)/isis $(O)/isis-bgpls $(O)/isis-decode $(O)/bench/isis-bench $(O)/bench/isis-bench-bgpls:
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

# These need clang, and -fsanitize=fuzzer-no-link in CFLAGS: see tests/harness/host/fuzz.py.
$(O)/fuzz-pdu $(O)/fuzz-command $(O)/fuzz-state: $(call objects,$(filter-out %/main.c,$(ISIS)))
$(O)/fuzz-bgp: $(call objects,$(call sources,userspace/bgpls/codec) \
	$(patsubst %,userspace/bgpls/collect/%.c,direct domain map merge sids) \
	$(patsubst %,userspace/bgpls/%.c,query/decode query/topology session/table))
$(FUZZERS): $(O)/fuzz-%: $(call objects,tests/fuzz/%.c tests/fuzz/fuzz.c $(LIB))
	$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(O)/obj/%.o: $(TOP)/%.c Makefile
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

install: programs
	install -D -m 755 -t $(DESTDIR)$(SBINDIR) $(addprefix $(O)/,$(PROGRAMS))
	install -D -m 644 -t $(DESTDIR)$(MANDIR)/man8 $(PROGRAMS:%=$(TOP)/Documentation/man/%.8)
	install -D -m 644 -t $(DESTDIR)$(INCLUDEDIR)/linux $(TOP)/uapi/linux/isis.h
	install -D -m 644 packaging/completion.bash $(DESTDIR)$(COMPLETIONDIR)/isis
	ln -sf isis $(DESTDIR)$(COMPLETIONDIR)/isis-bgpls
	install -D -m 644 packaging/networkd.conf $(DESTDIR)$(NETWORKDDIR)/50-isis.conf
	set -e; for unit in $(UNITS); do \
		install -D -m 644 packaging/$$unit.in $(DESTDIR)$(UNITDIR)/$$unit; \
		sed -i 's|@SBINDIR@|$(SBINDIR)|' $(DESTDIR)$(UNITDIR)/$$unit; \
	done
	test -e $(CONFIG) || test -L $(CONFIG) || install -D -m 600 packaging/isis.conf $(CONFIG)

# A configuration that was edited stays.
uninstall:
	rm -f $(PROGRAMS:%=$(DESTDIR)$(SBINDIR)/%) $(PROGRAMS:%=$(DESTDIR)$(MANDIR)/man8/%.8)
	rm -f $(PROGRAMS:%=$(DESTDIR)$(COMPLETIONDIR)/%) $(UNITS:%=$(DESTDIR)$(UNITDIR)/%)
	rm -f $(DESTDIR)$(INCLUDEDIR)/linux/isis.h $(DESTDIR)$(NETWORKDDIR)/50-isis.conf
	if cmp -s packaging/isis.conf $(CONFIG); then \
		rm $(CONFIG) && rmdir --ignore-fail-on-non-empty $(dir $(CONFIG)); \
	fi

# One process for each file: the analyzer's va_list check goes wrong from the second file on.
tidy: $(addprefix tidy/,$(LIB) $(ISIS) $(BGPLS) $(DECODE) $(FUZZ))

tidy/%:
	@$(CLANG_TIDY) --quiet $(TOP)/$* -- $(FLAGS)

clean:
	rm -rf $(O)

-include $(patsubst %.o,%.d,$(call objects,$(LIB) $(ISIS) $(BGPLS) $(DECODE) $(BENCH)))
-include $(patsubst %.o,%.d,$(call objects,$(BENCH_BGPLS) $(FUZZ)))
