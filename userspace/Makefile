# SPDX-License-Identifier: GPL-2.0

TOP	:= ..
O	?= $(TOP)/build/userspace
PREFIX	?= /usr/local
SBINDIR	?= $(PREFIX)/sbin
MANDIR	?= $(PREFIX)/share/man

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
objects	= $(patsubst %.c,$(O)/obj/%.o,$(1))

LIB	:= $(call sources,kmod/wire) $(call sources,userspace/lib)
ISIS	:= $(call sources,userspace/isis) $(call sources,userspace/isis/config)
BGPLS	:= $(call sources,userspace/bgpls)
DECODE	:= $(call sources,tests/decode)
BENCH	:= $(call sources,tests/bench)
BENCH_BGPLS := $(call sources,tests/bench/bgpls) \
	   $(patsubst %,tests/bench/%.c,lab machine map peers) \
	   $(patsubst %,userspace/bgpls/%.c,message nlri update)
FUZZ	:= $(call sources,tests/fuzz)
FUZZERS	:= $(addprefix $(O)/fuzz-,pdu bgp command)

.PHONY: all bench install uninstall tidy clean

all: $(O)/isis $(O)/isis-bgpls $(O)/isis-decode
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
$(O)/fuzz-pdu $(O)/fuzz-command: $(call objects,$(filter-out %/main.c,$(ISIS)))
$(O)/fuzz-bgp: $(call objects,$(patsubst %,userspace/bgpls/%.c,decode map message nlri table \
	topology update))
$(FUZZERS): $(O)/fuzz-%: $(call objects,tests/fuzz/%.c tests/fuzz/fuzz.c $(LIB))
	$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(O)/obj/%.o: $(TOP)/%.c Makefile
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

install: $(O)/isis $(O)/isis-bgpls
	install -D -m 755 $(O)/isis $(DESTDIR)$(SBINDIR)/isis
	install -D -m 644 $(TOP)/Documentation/man/isis.8 $(DESTDIR)$(MANDIR)/man8/isis.8
	install -D -m 755 $(O)/isis-bgpls $(DESTDIR)$(SBINDIR)/isis-bgpls
	install -m 644 $(TOP)/Documentation/man/isis-bgpls.8 $(DESTDIR)$(MANDIR)/man8

uninstall:
	rm -f $(DESTDIR)$(SBINDIR)/isis-bgpls $(DESTDIR)$(MANDIR)/man8/isis-bgpls.8
	rm -f $(DESTDIR)$(SBINDIR)/isis $(DESTDIR)$(MANDIR)/man8/isis.8

# One process for each file: the analyzer's va_list check goes wrong from the second file on.
tidy: $(addprefix tidy/,$(LIB) $(ISIS) $(BGPLS) $(DECODE) $(FUZZ))

tidy/%:
	@$(CLANG_TIDY) --quiet $(TOP)/$* -- $(FLAGS)

clean:
	rm -rf $(O)

-include $(patsubst %.o,%.d,$(call objects,$(LIB) $(ISIS) $(BGPLS) $(DECODE) $(BENCH)))
-include $(patsubst %.o,%.d,$(call objects,$(BENCH_BGPLS) $(FUZZ)))
