# SPDX-License-Identifier: GPL-2.0

KDIR	?= /lib/modules/$(shell uname -r)/build
PREFIX	?= /usr/local
BUILD	?= build
PYTHON	?= /usr/bin/python3
GUEST	?= uml
FUZZ_TIME ?= 900

KRELEASE = $(shell cut -s -d'"' -f2 $(KDIR)/include/generated/utsrelease.h 2>/dev/null)
MODDIR	?= $(BUILD)/$(KRELEASE)
MODDEST	 = $(DESTDIR)/lib/modules/$(KRELEASE)/updates
TOOLS	 = -C userspace O=$(abspath $(BUILD))/userspace PREFIX=$(PREFIX)
RUN	 = PYTHONPATH=$(CURDIR)/tests $(PYTHON) -B -m
HARNESS	 = $(RUN) harness --build $(BUILD)

MAKEFLAGS += --no-print-directory

.PHONY: all headers module tools netlink install uninstall deb clean help
.PHONY: man check matrix lint kunit loopback fuzz soak coverage test run setup demo bench appliance

all: module tools

headers:
	@test -n "$(KRELEASE)" || { \
		echo "No kernel headers in $(KDIR): install them, or set KDIR." >&2; exit 1; }

# Kbuild writes beside the sources, so each kernel gets its own tree of links to them.
module: headers
	@mkdir -p $(MODDIR)/tests
	@find $(MODDIR) -xtype l -delete
	@cp -rsf $(abspath Kbuild kmod uapi) $(MODDIR)
	@$(if $(ISIS_KUNIT),cp -rsf $(abspath tests/kunit) $(MODDIR)/tests)
	@$(if $(ISIS_METER),cp -rsf $(abspath tests/meter) $(MODDIR)/tests)
	$(MAKE) -C $(KDIR) M=$(abspath $(MODDIR)) modules

tools:
	$(MAKE) $(TOOLS)

man:
	$(PYTHON) -B userspace/packaging/manpage.py

# Its output is checked in, so that a build needs no Python.
netlink:
	$(PYTHON) -B uapi/generate.py

install: all
	install -D -m 644 $(MODDIR)/isis.ko $(MODDEST)/isis.ko
	$(if $(DESTDIR),,depmod $(KRELEASE))
	$(MAKE) $(TOOLS) install

uninstall: headers
	rm -f $(MODDEST)/isis.ko
	$(if $(DESTDIR),,depmod $(KRELEASE))
	$(MAKE) $(TOOLS) uninstall

deb:
	@$(RUN) harness.host.debian
	userspace/packaging/build-deb.sh $(BUILD)

clean:
	rm -rf $(BUILD)

check matrix lint kunit setup coverage:
	@$(HARNESS) $@

# K and CMD travel in the environment as typed, so that neither make nor a shell expands them.
override CMD := $(value CMD)
export CMD

test:
	@$(HARNESS) test --guest $(GUEST) -k "$$K" $(ARGS)

loopback:
	@$(HARNESS) loopback -k "$$K"

fuzz:
	@$(HARNESS) fuzz --seconds $(FUZZ_TIME) -k "$$K"

soak:
	@$(HARNESS) soak --seconds $(FUZZ_TIME) -k "$$K"

run:
	@$(HARNESS) run --guest $(GUEST) $(ARGS) "$$CMD"

demo:
	@$(HARNESS) demo $(if $(SHELL_IN),--shell)

bench:
	@$(RUN) bench --build $(BUILD) $(ARGS)

appliance: deb
	@$(RUN) appliance --build $(BUILD) $(ARGS)

help:
	@echo 'make [KDIR=DIR]                  build the module and the tools'
	@echo 'make install | uninstall         [KDIR=DIR] [DESTDIR=DIR] [PREFIX=DIR]'
	@echo 'make deb                         build the Debian packages'
	@echo 'make netlink                     write the header and the policies from isis.yaml'
	@echo 'make demo [SHELL_IN=1]           boot a guest and watch a network converge'
	@echo 'make check                       set up, lint and run every test'
	@echo 'make setup | lint | kunit        one part of that'
	@echo 'make matrix                      every test on the newest kernel, with each FRR'
	@echo 'make test [GUEST=G] [K=PATTERN]  integration tests in one guest'
	@echo 'make loopback [K=PATTERN]        the tests that need no guest'
	@echo 'make fuzz [FUZZ_TIME=SECONDS]    run each fuzzer, for 900 s by default'
	@echo 'make soak [FUZZ_TIME=SECONDS]    2,000 random networks, long churn, and chaos'
	@echo 'make coverage                    the line coverage of kmod/'
	@echo 'make run [GUEST=G] [CMD=TEXT]    a command, or a shell, in a guest'
	@echo 'make bench [ARGS=-h]             measure convergence beside FRR'
	@echo 'make appliance [ARGS=-h]         install the packages in a fresh Debian guest'
	@echo 'make man                         write the man page of isis from cli.rst'
	@echo 'make clean'
	@echo
	@echo 'G := { uml | uml-sim | fast-sim | 6.1 | 6.12 | newest | newest-uml | newest-uml-sim |'
	@echo '       small | debug }.  FRR={ 8 | 10 | newest }.  BUILD=DIR moves all output.'
