# make          the programs, in build/bin
# make setup    install what the build and the tests need
# make demo     the main job on all three machines
# make install  into PREFIX, /usr/local unless it is given, under any DESTDIR; also `make uninstall`
# make dist     a source archive; `make deb`, a Debian package
# make test     all tests; ONLY=word picks the files whose path holds the word
# make web      the page for browsers, build/web/isere.html (after `make setup-web`); also test-web, bench-web
# make vsix     the extension for VS Code; it needs node and npm
# make test-editors   both servers under real clients (after `make setup-editors`)
# make fuzz     each fuzzer for ten minutes, or for SECONDS; ONLY=name picks some
# make coverage the share of lines that the tests run
# make mutants  which one-line changes the tests would miss; COUNT, SEED, BUDGET, AGAIN=1
# make fields   which fields of a saved room the tests would miss, if they were left out
# make bench    speed, beside the peers; FILES=... times real tapes and sources
# make growth   time and memory at ten times the usual input
# make rates    the UCB's simulated rates, beside the thesis's
# make syntax   only the compiler's warnings, as errors; ONLY=path picks the sources
# make lint     formatting and static checks (after `make setup-lint`)
#
# WERROR=1 makes warnings errors. SANITIZE=1 builds with ASan and UBSan, in build/sanitize.

# Before 4.2, the function `file` cannot read.
ifneq ($(filter 3.% 4.0 4.0.% 4.1 4.1.%,$(MAKE_VERSION)),)
$(error GNU make 4.2 or later is needed, and this is $(MAKE_VERSION); a newer one may be named gmake)
endif

ifdef SANITIZE
BUILD ?= build/sanitize
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
HARNESS := $(BUILD)/objects/tests/leaks.o
# A short run is mostly its start. At a fixed address, the sanitizers' tables need no relocation.
LDFLAGS += -no-pie
ifeq ($(findstring clang,$(shell $(CC) --version)),)
CFLAGS ?= -O1 -g
LDFLAGS += -static-libasan -static-libubsan
else
CFLAGS ?= -O1 -g1
SANITIZERS += -D__SANITIZE_ADDRESS__ -fno-pie
endif
endif
BUILD ?= build
CFLAGS ?= -O2 -g

BIN := $(BUILD)/bin
SHARE := $(BUILD)/share/isere
GENERATED := $(BUILD)/generated

# glibc and musl show POSIX only if it is asked for. macOS and the BSDs show everything unless it is.
SYSTEM := $(shell uname -s)
ifeq ($(SYSTEM),Darwin)
FEATURES := -Dst_mtim=st_mtimespec
else ifeq ($(filter %BSD DragonFly,$(SYSTEM)),)
FEATURES := -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64
endif

LANGUAGE := -std=c11 $(FEATURES) -I. -I$(GENERATED)
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
            -Wwrite-strings $(if $(WERROR),-Werror)
COMPILE = $(CC) $(LANGUAGE) $(CPPFLAGS) $(CFLAGS) $(SANITIZERS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(SANITIZERS) $(LDFLAGS)

FOLDERS := $(wildcard lib asm360 asmpdp8 asm8x300 linker loader sim station workbench)
files = $(sort $(foreach folder,$1,$(wildcard $(folder)/*.$2 $(folder)/*/*.$2)))
objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(call files,$1,c)) \
          $(patsubst %.y,$(GENERATED)/%.tab.o,$(call files,$1,y)) \
          $(patsubst %.l,$(GENERATED)/%.lex.o,$(call files,$1,l))

GENERATED_HEADERS := $(patsubst %.y,$(GENERATED)/%.tab.h,$(call files,$(FOLDERS),y)) \
                     $(patsubst %.l,$(GENERATED)/%.lex.h,$(call files,$(FOLDERS),l))

# The library touches no host. A program adds its command line to it, and the frame of lib/tool.
LIBRARY := $(BUILD)/libisere.a
FRAME := $(BUILD)/libisere-tool.a
LIBRARY_NEEDS := -lelf -lz -lbz2
LIBRARY_FOLDERS := lib asm360 asmpdp8 asm8x300 linker loader sim workbench/launch workbench/check
LIBRARY_OBJECTS := $(filter-out %/main.o $(call objects,lib/tool loader/commands sim/host), \
                                $(call objects,$(LIBRARY_FOLDERS)))
UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/test_*.c))

# `make -j setup test` must not start to build before setup has ended.
AFTER_SETUP := $(filter setup setup-lint setup-compilers setup-editors setup-web setup-mutants, \
                        $(MAKECMDGOALS))

MAKEFLAGS += --no-builtin-rules
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY: $(GENERATED_HEADERS:.h=.c)
.PRECIOUS: $(BUILD)/guest/%.obj $(BUILD)/guest/%.elf
.PHONY: all setup setup-lint setup-compilers demo test coverage fields bench growth rates \
        setup-mutants mutants syntax lint clean

# $(call step,VERB) opens a recipe. V=1 shows the commands themselves.
QUIET := $(if $(V),,@)
step = @mkdir -p $(@D)$(if $(V),,; printf '  %-9s %s\n' '$1' '$@')

# Programs

# $(call program,NAME,FOLDER,LIBRARIES,OTHER OBJECTS)
define program
PROGRAMS += $(if $(call files,$2,c),$(BIN)/$1)
$(BIN)/$1: $(filter-out $(LIBRARY_OBJECTS),$(call objects,$2)) $4 $(HARNESS) $(FRAME) $(LIBRARY)
	$$(call step,link)
	$(QUIET)$$(LINK) -o $$@ $$^ $(LIBRARY_NEEDS) $3 $$(LDLIBS)
endef
$(eval $(call program,isere,workbench,-ledit -ljansson,$(filter-out %/main.o,$(call objects,sim/host))))
$(eval $(call program,asm360,asm360))
$(eval $(call program,asmpdp8,asmpdp8))
$(eval $(call program,asm8x300,asm8x300))
$(eval $(call program,isere-link,linker))
$(eval $(call program,isere-load,loader))
$(eval $(call program,isere-sim,sim,-ledit))
$(eval $(call program,isere-rje,station))

$(LIBRARY): $(LIBRARY_OBJECTS)
$(FRAME): $(call objects,lib/tool)
$(LIBRARY) $(FRAME):
	$(call step,archive)
	$(QUIET)rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/objects/%.o: %.c $(BUILD)/flags | $(GENERATED_HEADERS)
	$(call step,compile)
	$(QUIET)$(COMPILE) $(WARNINGS) -c -o $@ $<

# What flex and bison write is not ours to keep free of every warning.
$(GENERATED)/%.o: $(GENERATED)/%.c $(BUILD)/flags | $(GENERATED_HEADERS)
	$(call step,compile)
	$(QUIET)$(COMPILE) -Wall -Wno-unused-function $(if $(WERROR),-Werror) -c -o $@ $<

$(GENERATED)/%.tab.c $(GENERATED)/%.tab.h: %.y | $(AFTER_SETUP)
	$(call step,bison)
	$(QUIET)sh scripts/bison.sh -Wall $(if $(WERROR),-Werror) -d -o $(GENERATED)/$*.tab.c $<

$(GENERATED)/%.lex.c $(GENERATED)/%.lex.h: %.l | $(AFTER_SETUP)
	$(call step,flex)
	$(QUIET)flex --header-file=$(GENERATED)/$*.lex.h -o $(GENERATED)/$*.lex.c $<

# Changes when the compiler's options do, and so has everything compiled again.
FLAGS := $(COMPILE) $(WARNINGS) $(LDFLAGS)
$(BUILD)/flags: $(if $(subst $(strip $(file < $(BUILD)/flags)),,$(strip $(FLAGS))),changed) | $(AFTER_SETUP)
	@mkdir -p $(@D) && printf '%s\n' '$(subst ','\'',$(FLAGS))' > $@
.PHONY: changed

-include $(patsubst %.o,%.d,$(call objects,$(FOLDERS) tests/unit tests/bench tests/fuzz))

# The programs' data. Guest programs are built by our own tools: a folder's guest.mk adds to DATA.

COPIES := $(addprefix $(SHARE)/,README.md LICENSE $(filter-out %.mk,$(wildcard \
              docs/*.* examples/*.sh examples/*/* loader/*.s systems/*/*)))
DATA := $(patsubst asm8x300/%,$(SHARE)/%,$(wildcard asm8x300/targets/*)) $(COPIES)
include $(wildcard loader/guest.mk systems/*/guest.mk) scripts/install.mk

$(SHARE)/targets/%: asm8x300/targets/%
	$(call step,copy)
	$(QUIET)cp $< $@

$(COPIES): $(SHARE)/%: %
	$(call step,copy)
	$(QUIET)cp $< $@

# An ELF file names its source's folder, which on the machine of the build is no use to anyone.
NO_BUILD_PATH := --debug-prefix-map "$$(pwd -P)=."

$(BUILD)/guest/%.obj: %.s $(BIN)/asm360
	$(call step,asm360)
	$(QUIET)$(BIN)/asm360 $(LIBRARIES) -o $@ -l $(@:.obj=.lst) $<

$(BUILD)/guest/%.elf: %.s $(BIN)/asm8x300 $(SHARE)/targets/ucb.gage $(SHARE)/targets/fields.inc
	$(call step,asm8x300)
	$(QUIET)$(BIN)/asm8x300 $(NO_BUILD_PATH) -o $@ -l $(@:.elf=.lst) $<

$(SHARE)/%.obj: $(BUILD)/guest/%.obj
	$(call step,copy)
	$(QUIET)cp $< $@

$(SHARE)/%.elf: $(BUILD)/guest/%.elf
	$(call step,copy)
	$(QUIET)cp $< $@

# Goals

all: $(PROGRAMS) $(DATA)

setup:
	@echo "setup: GNU make $(MAKE_VERSION) (4.2 or later is needed)"
	@CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' sh scripts/setup.sh

setup-lint: | $(filter setup,$(MAKECMDGOALS))
	@sh scripts/setup.sh lint

setup-compilers: | $(filter setup setup-lint,$(MAKECMDGOALS))
	@sh scripts/setup.sh compilers

setup-mutants:
	@sh scripts/setup.sh mutants

demo: all
	@sh examples/demo.sh $(BIN) $(BUILD)/demo

BARE_HOST := $(BUILD)/objects/tests/unit/bare_host.o
$(UNIT_TESTS): $(BUILD)/tests/%: $(BUILD)/objects/tests/unit/%.o $(BUILD)/objects/tests/unit/unit.o \
                                 $(BARE_HOST) $(LIBRARY)
	$(call step,link)
	$(QUIET)$(LINK) -o $@ $^ $(LIBRARY_NEEDS) $$(pkg-config --libs check) $(LDLIBS)

test: all $(UNIT_TESTS)
	@ISERE_BUILD=$(BUILD) python3 tests/run.py $(ONLY)

include tests/fuzz/fuzz.mk workbench/node.mk workbench/web/web.mk

fields: all
	@ISERE_BUILD=$(BUILD) python3 -B -m tests.rooms.drop_fields $(ONLY)

$(BUILD)/bench/past: $(BUILD)/objects/tests/bench/past.o $(BUILD)/objects/sim/host/wall.o \
                     $(BARE_HOST) $(FRAME) $(LIBRARY)
	$(call step,link)
	$(QUIET)$(LINK) -o $@ $^ $(LIBRARY_NEEDS) $(LDLIBS)

bench: all $(BUILD)/bench/past
	@ISERE_BUILD=$(BUILD) python3 -B -m tests.bench.bench $(ONLY)

growth: all
	@ISERE_BUILD=$(BUILD) python3 -B -m tests.bench.growth

coverage:
	@[ ! -d $(BUILD)/coverage ] || find $(BUILD)/coverage -name '*.gcda' -delete
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/coverage CFLAGS='-O1 --coverage' test
	@sh scripts/coverage.sh $(BUILD)/coverage

mutants: | $(AFTER_SETUP)
	@ISERE_BUILD=$(BUILD) python3 -B -m tests.mutants.run $(COUNT:%=--count %) $(SEED:%=--seed %) \
	    $(BUDGET:%=--budget %) $(if $(AGAIN),--again)

rates: all
	@ISERE_BUILD=$(BUILD) python3 -B -m tests.bench.rates

# It writes no objects, so another CC or CFLAGS leaves the build as it is.
syntax: $(GENERATED_HEADERS) | $(AFTER_SETUP)
	@find $(or $(ONLY),$(FOLDERS) tests/unit tests/bench) -name '*.c' | \
	    xargs -n 16 -P "$$(getconf _NPROCESSORS_ONLN)" \
	    $(CC) $(LANGUAGE) $(CPPFLAGS) $(CFLAGS) $(WARNINGS) -Werror -fsyntax-only

lint: $(GENERATED_HEADERS) | $(AFTER_SETUP)
	@sh scripts/lint.sh '$(LANGUAGE)' $(or $(ONLY),$(FOLDERS) tests)

clean:
	rm -rf $(BUILD)
